//! Compiles and runs generated code, with every warning an error.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use wait_timeout::ChildExt;

use super::{Ending, MOST_OUTPUT, Outcome};
use crate::back::Backend;

/// Generated Rust must build in every edition. The length of each program picks one of these.
const EDITIONS: [&str; 3] = ["--edition=2015", "--edition=2021", "--edition=2024"];
/// Wrong code may neither end nor print, and must not hold up the tests for ever.
const TIME_LIMIT: Duration = Duration::from_secs(60);
/// A program that has printed this many bytes is taken to print without end.
const MOST_READ: usize = 4 * MOST_OUTPUT;

/// The program that the environment `variable` names, or else the `usual` one.
fn tool(variable: &str, usual: &str) -> Command {
    Command::new(std::env::var(variable).unwrap_or(usual.into()))
}

fn compile(compiler: &mut Command, code: &str) {
    let done = compiler
        .output()
        .unwrap_or_else(|error| panic!("the tests need {:?}: {error}", compiler.get_program()));
    assert!(done.status.success(), "{code}\n{}", String::from_utf8_lossy(&done.stderr));
}

/// Saves `code` in `folder`, compiles it if it needs that, and gives the command that runs it.
fn prepare(backend: Backend, code: &str, folder: &Path) -> Command {
    let source = folder.join(if backend == Backend::C { "program.c" } else { "program.txt" });
    let binary = folder.join("program");
    fs::write(&source, code).unwrap();
    match backend {
        Backend::C => compile(
            tool("CC", "cc")
                .args(["-std=c11", "-O2", "-Wall", "-Wextra", "-pedantic", "-Werror", "-o"])
                .args([&binary, &source]),
            code,
        ),
        Backend::Rust => compile(
            tool("RUSTC", "rustc")
                .args([EDITIONS[code.len() % EDITIONS.len()], "-Dwarnings", "-o"])
                .args([&binary, &source]),
            code,
        ),
        Backend::Python => {
            let mut python = tool("PYTHON", "python3");
            python.arg(source);
            return python;
        }
    }
    Command::new(binary)
}

/// Runs a program that ends or prints without end. Closing its output stops the second kind.
pub fn run(backend: Backend, code: &str, input: &[u8]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input"), input).unwrap();
    let mut command = prepare(backend, code, folder.path());
    command
        .stdin(fs::File::open(folder.path().join("input")).unwrap())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command
        .spawn()
        .unwrap_or_else(|error| panic!("the tests need {:?}: {error}", command.get_program()));
    let mut pipe = child.stdout.take().unwrap().take(MOST_READ as u64);
    let reader = thread::spawn(move || {
        let mut output = Vec::new();
        pipe.read_to_end(&mut output).unwrap();
        output
    });
    if child.wait_timeout(TIME_LIMIT).unwrap().is_none() {
        child.kill().unwrap();
    }
    let output = reader.join().unwrap();
    let done = child.wait_with_output().unwrap();
    let complaint = String::from_utf8_lossy(&done.stderr);
    let ending = match done.status.code() {
        _ if output.len() == MOST_READ => Ending::Unknown,
        Some(0) if complaint.is_empty() => Ending::Finished,
        Some(1) if complaint.starts_with("case:") => Ending::Failed,
        _ => panic!("{code}\n{}: {complaint}", done.status),
    };
    Outcome { output, ending }
}
