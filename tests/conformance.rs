//! Every documented example and every trap gives its exact bytes and status on every route.
//!
//! A *trap* is a program that a careless implementation gets wrong. A *route* is a way to run a
//! program, such as `--via c --readable`. The lists in `tests/data` are written out as trycmd
//! cases, one for each route. Warnings from the compilers are errors.

mod common;

use common::cases::{self, Case};
use common::{ESOX, PATIENCE, Scratch, first_bytes, require_compilers, strict_compilers};
use serde_json::json;

/// The options of `esox run` that choose a route.
type Route = &'static str;

const INTERPRETED: [Route; 3] =
    ["--via interpreter", "--via interpreter --precompute 100000", "--via interpreter --readable"];
/// Every loop is compiled at once here.
const JIT: [Route; 2] = ["", "--readable"];
const C: [Route; 2] = ["--via c", "--via c --precompute 0"];
const RUST: [Route; 2] = ["--via rust", "--via rust --precompute 0"];
const PYTHON: [Route; 2] = ["--via python", "--via python --precompute 0"];
const READABLE: [Route; 3] =
    ["--via c --readable", "--via python --readable", "--via rust --readable"];

const VARIABLES: [Route; 3] =
    ["--via c --variables", "--via python --variables", "--via rust --variables"];

/// The path of the real Python. `python3` may be a version manager's stand-in, which takes longer
/// to start than a case takes to run.
fn python() -> String {
    std::env::var("PYTHON").unwrap_or_else(|_| {
        let mut command = std::process::Command::new("python3");
        let path = common::run(command.args(["-c", "import sys; print(sys.executable)"]), b"");
        String::from_utf8(path.success()).unwrap().trim_end().into()
    })
}

fn conform(cases: &[Case], routes: &[Route]) {
    require_compilers();
    let scratch = Scratch::new();
    let suite = trycmd::TestCases::new();
    suite.register_bin("esox", std::path::Path::new(ESOX)).timeout(common::DEADLINE);
    for (variable, setting) in strict_compilers() {
        suite.env(variable, setting);
    }
    suite.env("PYTHON", python()).env(PATIENCE, "none");
    for (index, case) in cases.iter().enumerate() {
        let program = scratch.write(&format!("{index}-{}", case.file), &case.source);
        let is_literal = |route: &Route| route.contains("readable") || route.contains("variables");
        for route in routes.iter().filter(|route| !(case.needs_optimiser && is_literal(route))) {
            let mut arguments = vec!["run", program.to_str().unwrap()];
            arguments.extend(case.arguments.iter().map(String::as_str));
            arguments.extend(route.split_whitespace());
            let name = format!("{} {route}", case.name);
            // trycmd waits for the end, so an endless program is run here and cut short.
            if case.is_endless {
                let mut command = scratch.esox(arguments);
                let outcome =
                    first_bytes(command.env(PATIENCE, "none"), &case.input, case.output.len());
                assert_eq!(outcome.stderr, "", "{name}");
                assert_eq!(outcome.success(), case.output, "{name}");
                continue;
            }
            let stem = format!(
                "{index}-{}",
                name.replace(|character: char| !character.is_alphanumeric(), "-")
            );
            let (arguments, status) = (json!(arguments), case.status);
            let settings = format!(
                "bin.name = 'esox'\nargs = {arguments}\nstatus.code = {status}\nbinary = true"
            );
            scratch.write(&format!("{stem}.stdin"), &case.input);
            scratch.write(&format!("{stem}.stdout"), &case.output);
            suite.case(scratch.write(&format!("{stem}.toml"), settings));
        }
    }
    suite.run();
}

#[test]
fn every_example_has_a_case() {
    let cases = cases::examples();
    for entry in std::fs::read_dir(common::project("examples")).unwrap() {
        let name = entry.unwrap().file_name();
        assert!(name == "README.md" || cases.iter().any(|case| *case.file == name), "{name:?}");
    }
}

#[test]
fn examples_interpreted() {
    conform(&cases::examples(), &INTERPRETED);
}

#[test]
fn examples_and_traps_as_machine_code() {
    conform(&cases::examples(), &JIT);
    conform(&cases::traps(), &JIT);
}

#[test]
fn examples_in_c() {
    conform(&cases::examples(), &C);
}

#[test]
fn examples_in_rust() {
    conform(&cases::examples(), &RUST);
}

#[test]
fn examples_in_python() {
    conform(&cases::examples(), &PYTHON);
}

#[test]
fn traps_interpreted() {
    conform(&cases::traps(), &INTERPRETED);
}

#[test]
fn traps_in_c() {
    conform(&cases::traps(), &C);
}

/// Rust is slow to compile, and precomputation is the same for every target.
#[test]
fn traps_in_rust() {
    conform(&cases::traps(), &RUST[1..]);
}

#[test]
fn traps_in_python() {
    conform(&cases::traps(), &PYTHON);
}

#[test]
fn examples_in_readable_code() {
    conform(&cases::examples(), &READABLE);
}

#[test]
fn traps_in_readable_c_and_python() {
    conform(&cases::traps(), &READABLE[..2]);
}

/// `.ci/run` also takes these through Rust and the other styles.
#[test]
fn dialects() {
    conform(&cases::dialects(), &[INTERPRETED[0], JIT[0], JIT[1], C[1], READABLE[1]]);
}

/// The other languages give the same code as with `--readable`.
#[test]
fn brainfuck_with_variables() {
    let is_brainfuck = |case: &Case| case.file.ends_with(".b");
    conform(&Vec::from_iter(cases::examples().into_iter().filter(is_brainfuck)), &VARIABLES);
    conform(&Vec::from_iter(cases::traps().into_iter().filter(is_brainfuck)), &VARIABLES[..2]);
}
