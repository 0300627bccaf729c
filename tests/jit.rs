//! The machine code of `esox run`, as the system sees it.

mod common;

use std::process::Command;

use common::{ESOX, PATIENCE, run};

/// Each goes on to the right until it meets the tape's limit. Each starts with a read, so that the
/// optimiser cannot know what it will do.
const RUNAWAYS: [&str; 8] = [
    ",[>+]",
    ",[[>]+]",
    ",[[>>>>>>>>>]+]",
    ",[->+]",
    ",[->>>>>>>>>+]",
    // A sweep, there and back, over an array that grows.
    ",[[>++>]+[<<]>>]",
    ",[[->+<]>[->+<]>]",
    ",[<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<+>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>+]",
];

/// The same program, going to the left.
fn mirrored(text: &str) -> String {
    text.replace('<', "(").replace('>', "<").replace('(', ">")
}

fn arguments<'a>(text: &'a str, bits: &'a str) -> [&'a str; 9] {
    ["run", "--from", "bf", "-e", text, "--cell-bits", bits, "--tape-limit", "6000"]
}

#[test]
fn a_tape_error_is_that_of_the_interpreter() {
    for text in RUNAWAYS.into_iter().flat_map(|text| [text.to_owned(), mirrored(text)]) {
        let compiled = run(common::esox(arguments(&text, "8")).env(PATIENCE, "none"), b"a");
        let interpreted =
            run(common::esox(arguments(&text, "8")).args(["--via", "interpreter"]), b"a");
        assert_eq!(compiled, interpreted, "{text}");
        assert!(compiled.failure(1).contains("past its limit of 6000 cells"), "{text}");
    }
}

/// The loops in the middle outlast the run of the program as written, so it is optimised and
/// started over.
#[test]
fn starting_over_repeats_no_output_and_loses_no_input() {
    let text = ",.,.>,[>-[>-[>+>[-]<<-]<-]<-]<.,[.,]";
    let mut esox = common::esox(["run", "--from", "bf", "-e", text]);
    assert_eq!(run(esox.env_remove(PATIENCE), b"ab~cde").success(), b"abbcde");
}

#[test]
fn an_error_in_the_run_as_written_is_reported_once() {
    let mut esox = common::esox(arguments(",.[>+]", "8"));
    let outcome = run(esox.env_remove(PATIENCE), b"a");
    assert_eq!(outcome.stdout, b"a");
    assert_eq!(outcome.failure(1).matches("past its limit").count(), 1);
}

#[test]
#[ignore = "needs valgrind; .ci/run runs it"]
fn machine_code_touches_nothing_outside_the_tape() {
    for (text, bits) in RUNAWAYS.into_iter().zip(["8", "16", "8", "64"].into_iter().cycle()) {
        for text in [text.to_owned(), mirrored(text)] {
            let mut valgrind = Command::new("valgrind");
            valgrind.args(["--quiet", "--error-exitcode=99", "--redzone-size=4096"]);
            valgrind.args(["--partial-loads-ok=no", "--undef-value-errors=no", ESOX]);
            let outcome = run(valgrind.args(arguments(&text, bits)).env(PATIENCE, "none"), b"a");
            assert!(outcome.failure(1).contains("past its limit"), "{text}");
        }
    }
}

/// From Linux 6.3 on, a process can give up making memory executable, for itself and what it runs.
#[test]
#[cfg(target_os = "linux")]
fn the_interpreter_does_it_all_where_executable_memory_is_refused() {
    // This is `prctl(PR_SET_MDWE, PR_MDWE_REFUSE_EXEC_GAIN)`.
    let refuse = "import ctypes, os, sys\nctypes.CDLL(None).prctl(65, 1, 0, 0, 0)\nos.execv(sys.argv[1], sys.argv[1:])";
    let mut python = Command::new("python3");
    python.args(["-c", refuse, ESOX]).args(arguments(",[+.,]", "8")).env(PATIENCE, "none");
    let outcome = run(&mut python, b"HAL");
    assert_eq!(outcome.stderr, "");
    assert_eq!(outcome.success(), b"IBM");
}
