//! What a transcript cannot show of debugging: the two streams apart, pipes, and Ctrl-C.

mod common;

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use common::{Scratch, esox, run, start, wait};

fn brainfuck(command: &str, code: &str) -> Command {
    let mut esox = esox(command.split(' '));
    esox.args(["--from", "bf", "-e", code]);
    esox
}

#[test]
fn watching_adds_nothing_to_standard_output() {
    let outcome = run(&mut brainfuck("run --dump --debug --profile", ",[.#,]"), b"hi");
    let count = |words| outcome.stderr.matches(words).count();
    assert_eq!(["state at <code>:1:4", "state at the end", "profile of"].map(count), [2, 1, 1]);
    assert_eq!(outcome.success(), b"hi");
}

#[test]
fn a_tape_error_is_explained_from_the_same_input_and_prints_nothing_twice() {
    for style in ["", " --readable", " --dump"] {
        let mut command = brainfuck(&format!("run --tape-limit 5000{style}"), ",.>,[>+]");
        let outcome = run(&mut command, b"AB");
        assert_eq!(outcome.stdout, b"A");
        let stderr = outcome.failure(1);
        assert!(stderr.contains("each round of this loop ends one cell to the right"), "{stderr}");
        assert!(stderr.contains("pointer on cell 4999") && stderr.contains("65   66"), "{stderr}");
    }
}

#[test]
fn a_tape_error_after_more_input_than_is_kept_asks_for_a_dump() {
    let mut command = brainfuck("run --tape-limit 5000", ",[,]+[>+]");
    let stderr = run(&mut command, &vec![b'a'; 17 << 20]).failure(1);
    assert!(stderr.contains("limit of 5000") && stderr.contains("with --dump"), "{stderr}");
    assert!(!stderr.contains("state at"), "{stderr}");
}

#[cfg(unix)]
#[test]
fn ctrl_c_shows_the_state_whatever_the_program_is_doing() {
    use std::os::unix::process::ExitStatusExt;

    use rustix::process::{Pid, Signal, kill_process};

    // It works, does nothing, waits for input, and waits for its reader.
    for activity in ["[>+<]", "[]", ",", "[.]"] {
        let mut command = brainfuck("run --dump --profile", &format!("+++++++.{activity}"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = start(&mut command);
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        assert_eq!(wait(&mut child).signal(), Some(Signal::INT.as_raw()), "{activity}");
        let stderr = std::io::read_to_string(child.stderr.take().unwrap()).unwrap();
        assert!(stderr.contains("state at <code>:1:") && stderr.contains('7'), "{stderr}");
        assert!(stderr.contains("profile of") && !stderr.contains("error"), "{stderr}");
    }
}

/// What `esox explain` says when it is given `+,` through a pipe.
fn said_of_a_pipe(arguments: &str) -> String {
    let scratch = Scratch::new();
    let mut command = scratch.esox(["explain", "-o", "page.html", "--from", "bf"]);
    command.args(arguments.split(' ')).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = start(&mut command);
    _ = child.stdin.take().unwrap().write_all(b"+,");
    assert!(wait(&mut child).success());
    std::io::read_to_string(child.stderr.take().unwrap()).unwrap()
}

#[test]
fn explain_says_when_it_ignores_input_that_the_program_would_read() {
    let warning = "standard input is ignored";
    assert!(said_of_a_pipe("-e ,.").contains(warning));
    for arguments in ["-e +.", "-e ,. --input a", "-e ,. --input-file -", "-"] {
        assert_eq!(said_of_a_pipe(arguments), "", "{arguments}");
    }
    let said_of_a_file = |content| run(&mut brainfuck("explain", ",."), content).stderr;
    assert!(said_of_a_file(b"a").contains(warning));
    assert_eq!(said_of_a_file(b""), "");
}
