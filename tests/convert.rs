//! Conversion between the esolangs, as a user sees it.
//!
//! The messages are in `tests/cmd/convert`, and the property tests in `src/convert/tests`.

mod common;

use std::process::Command;

use common::cases::{self, Case};
use common::{Outcome, Scratch, first_bytes, run};

const EXTENSIONS: [&str; 5] = ["b", "dollar", "pom2", "pom", "semihash"];

/// Converts a case to the file `result.EXTENSION`.
fn convert(scratch: &Scratch, case: &Case, extension: &str, fixes_input: bool) -> Outcome {
    scratch.write(&case.file, &case.source);
    scratch.write("input", &case.input);
    let mut command = scratch.esox(["translate", &case.file, "-o", &format!("result.{extension}")]);
    command.args(&case.arguments);
    if fixes_input {
        command.args(["--input-file", "input"]);
    }
    run(&mut command, b"")
}

fn assert_behaves_as(command: &mut Command, input: &[u8], case: &Case, context: &str) {
    let count = if case.is_endless { case.output.len() } else { usize::MAX };
    assert_eq!(
        first_bytes(command, input, count).success(),
        case.output,
        "{}, {context}",
        case.name
    );
}

/// Why the target cannot express an example, worked out from the case and not from the program.
fn reason_to_refuse(case: &Case, extension: &str, fixes_input: bool) -> Option<&'static str> {
    let reads = case.file.ends_with(".dollar") || case.file == "echo-one.b";
    let highest = if extension == "semihash" { '~' } else { 'ÿ' };
    let is_too_high = case.file == "all-of-unicode.dollar"
        || String::from_utf8_lossy(&case.output).chars().any(|character| character > highest);
    match extension {
        "b" | "dollar" => None,
        _ if reads && !fixes_input => Some("the program reads input"),
        _ if is_too_high => Some("prints nothing above"),
        "pom" | "semihash" if case.is_endless => Some("the program never ends"),
        _ => None,
    }
}

fn convert_examples(fixes_input: bool) {
    for case in cases::examples() {
        for extension in EXTENSIONS {
            let (scratch, result) = (Scratch::new(), format!("result.{extension}"));
            let outcome = convert(&scratch, &case, extension, fixes_input);
            if let Some(reason) = reason_to_refuse(&case, extension, fixes_input) {
                let message = outcome.failure(1);
                assert!(message.contains(reason), "{} to {extension}: {message}", case.name);
                assert!(!scratch.names().contains(&result), "{} to {extension}", case.name);
            } else {
                outcome.success();
                // A program that reads nothing must ignore what it is given.
                let may_read = case.file.ends_with(".dollar") || !case.input.is_empty();
                let input = if may_read && !fixes_input { &case.input[..] } else { b"zz" };
                assert_behaves_as(&mut scratch.esox(["run", &result]), input, &case, extension);
            }
        }
    }
}

#[test]
fn every_example_converts_or_is_refused_for_its_reason() {
    convert_examples(false);
}

#[test]
fn every_example_with_fixed_input_converts_or_is_refused_for_its_reason() {
    convert_examples(true);
}

#[test]
#[ignore = "needs Debian's beef; .ci/run runs it"]
fn the_brainfuck_runs_on_beef() {
    // beef garbles any other output.
    let is_printable = |byte: &u8| byte.is_ascii_graphic() || b" \n".contains(byte);
    for case in cases::examples() {
        if case.is_endless || !case.output.iter().all(is_printable) {
            continue;
        }
        let scratch = Scratch::new();
        convert(&scratch, &case, "b", false).success();
        for end_of_input in ["--store=zero", "--store=same"] {
            let mut beef = Command::new("beef");
            beef.arg(end_of_input).arg(scratch.path("result.b"));
            assert_behaves_as(&mut beef, &case.input, &case, end_of_input);
        }
    }
}
