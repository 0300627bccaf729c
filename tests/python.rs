//! Generated Python where students run it: with streams that take only text, in a session that goes
//! on afterwards, and after they have changed it. `tests/notebook` tries a real Jupyter kernel.

mod common;

use std::process::Command;

use common::{Outcome, Scratch, run};

const STYLES: [&str; 3] = ["--precompute=0", "--readable", "--variables"];

fn translated(style: &str, language: &str, code: &str) -> Scratch {
    let scratch = Scratch::new();
    let arguments = ["translate", style, "--from", language, "-e", code, "-o", "program.py"];
    run(scratch.esox(arguments).arg("--tape-limit=9"), b"").success();
    scratch
}

fn python(scratch: &Scratch, arguments: &[&str], input: &[u8]) -> Outcome {
    let mut python = Command::new(std::env::var("PYTHON").unwrap_or("python3".into()));
    run(python.args(arguments).current_dir(scratch.path("")).env("PYTHONUTF8", "1"), input)
}

/// IDLE's streams are text streams without a `buffer`, as these are.
#[test]
fn streams_that_take_only_text_are_used_and_left_open() {
    let host = "
import io, runpy, sys
sys.stdin, sys.stdout = io.StringIO('\\xe9\\u20ac\\nno line end'), io.StringIO()
runpy.run_path('program.py', run_name='__main__')
print('<' + sys.stdout.getvalue() + '>', sys.stdin.closed, file=sys.__stdout__)";
    for style in STYLES {
        for (language, code, printed) in [("bf", ",[.,]", "é€\nno line end"), ("dollar", "$", "€")]
        {
            let outcome = python(&translated(style, language, code), &["-c", host], b"not this");
            assert_eq!(outcome.success(), format!("<{printed}> False\n").as_bytes(), "{style}");
        }
    }
}

#[test]
fn an_interactive_session_can_still_print_afterwards() {
    for style in STYLES {
        let scratch = translated(style, "bf", "++++++++[>++++++++<-]>+.");
        let outcome = python(&scratch, &["-i", "program.py"], "print('é')\n".as_bytes());
        assert!(!outcome.stderr.contains("Error"), "{style}: {}", outcome.stderr);
        assert_eq!(outcome.success(), "Aé\n".as_bytes(), "{style}");
    }
}

#[test]
fn added_lines_print_in_order_and_leave_errors_their_place() {
    for (style, place) in [("--readable", "2:2"), ("--variables", "2:1")] {
        let scratch = translated(style, "bf", "+.\n[>+]");
        let code = String::from_utf8(scratch.read("program.py")).unwrap();
        let head = "def main() -> None:\n";
        scratch.write("program.py", code.replace(head, &format!("{head}    print('mine')\n")));
        let outcome = python(&scratch, &["program.py"], b"");
        assert_eq!(outcome.stdout, b"mine\n\x01", "{style}");
        let stderr = outcome.failure(1);
        assert!(stderr.starts_with(&format!("<code>:{place}: error: the tape grew")), "{stderr}");
    }
}
