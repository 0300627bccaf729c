//! Readable code as a program: its errors, its pipes, its loops, and the user's text in it.

mod common;

use std::io::{Read, Write};
use std::process::Stdio;

use common::{Scratch, cases, esox, first_bytes, run, start, wait};

const TARGETS: [&str; 3] = ["python", "c", "rust"];

fn readable(target: &str, language: &str, code: &str) -> std::process::Command {
    esox(["run", "--readable", "--via", target, "--from", language, "-e", code])
}

#[test]
fn an_example_in_python_has_at_most_eighty_lines_that_are_not_the_program() {
    for case in cases::examples() {
        let path = format!("examples/{}", case.file);
        let code = run(&mut esox(["translate", &path, "--readable", "--to", "python"]), b"");
        let code = String::from_utf8(code.success()).unwrap();
        let (above, rest) = code.split_once("def main() -> None:\n").unwrap();
        let lines: Vec<&str> = rest.lines().collect();
        let is_unindented = |line: &&str| !line.is_empty() && !line.starts_with(' ');
        let after_main = lines.iter().position(is_unindented).unwrap();
        let in_main = lines[..after_main].iter().rposition(|line| !line.is_empty()).unwrap() + 1;
        let others = above.lines().count() + lines.len() - in_main;
        assert!(others <= 80, "{path} has {others}");
    }
}

#[test]
fn a_fault_names_its_place_after_the_output() {
    let faults = [
        ("dollar", "+\n\n--\n+", "\x01\x01", "<code>:3:3: error: cannot print a negative value\n"),
        ("dollar", "+\n-?q", "\x01", "<code>:2:3: error: there is no label `Q` for this jump\n"),
        (
            "bf",
            "+.<>\n[>>+]",
            "\x01",
            "<code>:2:2: error: the tape grew past its limit of 9 cells\n",
        ),
    ];
    for target in TARGETS {
        for (language, code, output, message) in faults {
            let outcome = run(readable(target, language, code).args(["--tape-limit", "9"]), b"");
            assert_eq!(outcome.stdout, output.as_bytes(), "{target}: {code}");
            let stderr = outcome.failure(1);
            assert!(stderr.contains(&format!("{message}hint: ")), "{target}: {stderr}");
        }
    }
}

#[test]
fn the_tape_may_reach_its_limit_and_an_idiom_that_does_not_run_goes_nowhere() {
    for target in TARGETS {
        let mut command = readable(target, "bf", ",[<<<+>>>-]<+>>+.,[>]");
        assert_eq!(run(command.args(["--tape-limit", "3"]), b"").success(), b"\x01");
    }
}

#[test]
fn output_comes_before_a_read_and_a_closed_pipe_ends_the_program_quietly() {
    for target in TARGETS {
        let mut command = readable(target, "bf", "+.,[.]");
        let mut child = start(command.stdin(Stdio::piped()).stdout(Stdio::piped()));
        let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let conversation = std::thread::spawn(move || {
            let mut bytes = [0; 3];
            output.read_exact(&mut bytes[..1]).and_then(|()| input.write_all(b"a")).unwrap();
            output.read_exact(&mut bytes[1..]).map(|()| bytes).unwrap()
        });
        assert!(wait(&mut child).success(), "{target}");
        assert_eq!(&conversation.join().unwrap(), b"\x01aa");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_write_is_an_error() {
    for target in TARGETS {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let outcome = readable(target, "bf", "+.").stdout(full).output().unwrap();
        let stderr = String::from_utf8(outcome.stderr).unwrap();
        assert_eq!(outcome.status.code(), Some(1), "{target}");
        assert!(stderr.starts_with("error: ") && stderr.contains("No space"), "{target}: {stderr}");
    }
}

/// A compiler that removed the loop would end these at once, so a slow machine cannot fail this.
#[test]
fn a_silent_endless_loop_stays_endless() {
    let scratch = Scratch::new();
    let mut children = Vec::new();
    for target in ["c", "rust"] {
        let programs = [
            ("--readable", "dollar", "+A?b+aB"),
            ("--readable", "bf", ",+[++]"),
            ("--variables", "bf", ",+[++]"),
        ];
        for (style, language, code) in programs {
            let name = format!("{target}-{language}{style}");
            let build = ["build", style, "--via", target, "--from", language, "-e", code];
            run(scratch.esox(build).args(["-o", &name]), b"").success();
            let mut command = std::process::Command::new(scratch.path(&name));
            children.push((name, start(command.stdin(Stdio::null()))));
        }
    }
    std::thread::sleep(std::time::Duration::from_millis(200));
    let still_runs = |(name, mut child): (String, std::process::Child)| {
        let is_running = child.try_wait().unwrap().is_none();
        child.kill().and_then(|()| child.wait()).unwrap();
        (name, is_running)
    };
    let outcomes: Vec<_> = children.into_iter().map(still_runs).collect();
    assert!(outcomes.iter().all(|(_, is_running)| *is_running), "{outcomes:?}");
}

#[test]
#[cfg(unix)]
fn text_from_the_source_and_its_name_stays_a_comment() {
    let scratch = Scratch::new();
    let name = "*\"\"\"\\N{ ??/'coding:x\n\u{202e}\\".replace('/', "") + ".b";
    let text =
        "coding: rot13\n*/ \"\"\" \\\n??/\n\0\u{202e}\u{2028}\x0c type: int\n,. \\\n[>+] ??/";
    scratch.write(&name, text);
    for target in TARGETS {
        let arguments = ["run", "--readable", "--via", target, "--tape-limit", "2", &name];
        let outcome = first_bytes(&mut scratch.esox(arguments), b"a", 9);
        assert_eq!(outcome.stdout, b"a", "{target}: {}", outcome.stderr);
        assert!(outcome.failure(1).contains(&format!("{name}:6:2: error")), "{target}");
    }
}

#[test]
fn a_thousand_nested_loops_compile() {
    let code = format!(",{}{}", "[.,".repeat(1000), "]".repeat(1000));
    for target in TARGETS {
        assert_eq!(run(&mut readable(target, "bf", &code), &[b'A'; 1000]).success(), [b'A'; 1000]);
    }
}
