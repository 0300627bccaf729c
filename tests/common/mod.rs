//! What the integration tests share: running `esox`, scratch folders, and the lists of cases.

// Each test crate uses its own part of this module.
#![allow(dead_code)]

pub mod cases;

use std::ffi::OsStr;
use std::fs;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

pub const ESOX: &str = env!("CARGO_BIN_EXE_esox");
/// The variable that makes `esox run` compile loops sooner.
pub const PATIENCE: &str = "ESOX_JIT_PATIENCE";
/// Not a measure of speed: it only turns a hang into a failure.
pub const DEADLINE: Duration = Duration::from_secs(120);

/// Compiler settings under which any warning about generated code is an error.
pub fn strict_compilers() -> [(&'static str, String); 2] {
    let setting = |variable, default: &str, flags| {
        (variable, format!("{} {flags}", std::env::var(variable).unwrap_or(default.into())))
    };
    [
        setting("CC", "cc", "-std=c11 -Wall -Wextra -pedantic -Werror"),
        setting("RUSTC", "rustc", "-Dwarnings"),
    ]
}

/// A path in the project.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// `esox` with these arguments, to be run in the project's root with strict compilers.
pub fn esox<I: IntoIterator<Item: AsRef<OsStr>>>(arguments: I) -> Command {
    let mut command = Command::new(ESOX);
    command.args(arguments).current_dir(project("")).envs(strict_compilers());
    command.env_remove("CLICOLOR_FORCE");
    command
}

/// Fails the test unless the C compiler, the Rust compiler and Python can be started.
pub fn require_compilers() {
    for (variable, default) in [("CC", "cc"), ("RUSTC", "rustc"), ("PYTHON", "python3")] {
        let found = Command::new(default).arg("--version").output().is_ok();
        let is_set = std::env::var_os(variable).is_some();
        assert!(found || is_set, "the tests need `{default}`: install it, or set ${variable}");
    }
}

/// How a process ended.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Outcome {
    /// Standard output, after checking that the process succeeded.
    #[track_caller]
    pub fn success(self) -> Vec<u8> {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// Standard error, after checking that the process succeeded.
    #[track_caller]
    pub fn messages_of_success(self) -> String {
        self.failure(0)
    }

    /// Standard error, after checking the exit status.
    #[track_caller]
    pub fn failure(self, status: i32) -> String {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        self.stderr
    }
}

/// Runs `command` to its end.
pub fn run(command: &mut Command, input: &[u8]) -> Outcome {
    first_bytes(command, input, usize::MAX)
}

/// Reads `count` bytes of output at most, closes the pipe as `head` does, and awaits the end.
pub fn first_bytes(command: &mut Command, input: &[u8], count: usize) -> Outcome {
    let mut given = tempfile::tempfile().unwrap();
    given.write_all(input).and_then(|()| given.rewind()).unwrap();
    let mut child = start(command.stdin(given).stdout(Stdio::piped()).stderr(Stdio::piped()));
    let stdout = read_in_background(child.stdout.take().unwrap().take(count as u64));
    let stderr = read_in_background(child.stderr.take().unwrap());
    let status = wait(&mut child).code();
    let stderr = String::from_utf8_lossy(&stderr.join().unwrap()).into_owned();
    Outcome { status, stdout: stdout.join().unwrap(), stderr }
}

fn read_in_background(mut pipe: impl Read + Send + 'static) -> thread::JoinHandle<Vec<u8>> {
    thread::spawn(move || {
        let mut bytes = Vec::new();
        pipe.read_to_end(&mut bytes).unwrap();
        bytes
    })
}

/// Lets the children of a test be ended by Ctrl-C or a hang-up. If the tests run as a shell's
/// background job, they ignore Ctrl-C, and a child would inherit that. A handler is not inherited,
/// so this installs one that does what the signal does by default.
#[cfg(unix)]
fn stop_ignoring_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT};
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        for signal in [SIGINT, SIGHUP] {
            let always = std::sync::Arc::new(true.into());
            signal_hook::flag::register_conditional_default(signal, always).unwrap();
        }
    });
}

pub fn start(command: &mut Command) -> Child {
    #[cfg(unix)]
    stop_ignoring_signals();
    let name = command.get_program().to_owned();
    command.spawn().unwrap_or_else(|cause| panic!("the tests need {name:?}: {cause}"))
}

pub fn wait(child: &mut Child) -> ExitStatus {
    eventually(|| child.try_wait().unwrap()).unwrap_or_else(|| {
        child.kill().unwrap();
        panic!("a process did not end");
    })
}

/// Asks again and again until there is an answer, or the deadline has passed.
pub fn eventually<T>(mut ask: impl FnMut() -> Option<T>) -> Option<T> {
    let started = Instant::now();
    while started.elapsed() < DEADLINE {
        if let Some(answer) = ask() {
            return Some(answer);
        }
        thread::sleep(Duration::from_millis(2));
    }
    None
}

/// A folder that goes when it is dropped.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names in the folder, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `esox` with these arguments, to be run in this folder.
    pub fn esox<I: IntoIterator<Item: AsRef<OsStr>>>(&self, arguments: I) -> Command {
        let mut command = esox(arguments);
        command.current_dir(&self.0);
        command
    }
}
