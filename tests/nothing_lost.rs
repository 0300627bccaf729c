//! Files, pipes and child processes, when something goes wrong.

#![cfg(unix)]

mod common;

use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use common::{Scratch, esox, eventually, first_bytes, run, start, wait};
use rustix::process::{Pid, Signal, kill_process};

const ROUTES: [&[&str]; 4] = [&[], &["--via=c"], &["--via=rust"], &["--via=python"]];
const CAT: [&str; 4] = ["--from", "bf", "-e", ",[.,]"];

fn translate_cat(scratch: &Scratch, output: &str) -> Command {
    let mut command = scratch.esox(["translate", "--to", "c", "-o", output]);
    command.args(CAT);
    command
}

fn cat_in_c() -> Vec<u8> {
    run(esox(["translate", "--to", "c"]).args(CAT), b"").success()
}

#[test]
fn a_failure_leaves_the_old_output_as_it_was() {
    let scratch = Scratch::new();
    scratch.write("out.c", "old");
    run(&mut scratch.esox(["translate", "--from", "bf", "-e", "[", "-o", "out.c"]), b"").failure(1);
    let mut build = scratch.esox(["build", "-o", "out.c"]);
    run(build.args(CAT).env("CC", "false"), b"").failure(1);
    assert_eq!(scratch.read("out.c"), b"old");
    assert_eq!(scratch.names(), ["out.c"]);
}

#[test]
fn the_output_is_replaced_whole_and_keeps_its_permissions() {
    let scratch = Scratch::new();
    let path = scratch.write("out.c", "old");
    fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
    let mut earlier_reader = File::open(&path).unwrap();
    run(&mut translate_cat(&scratch, "out.c"), b"").success();
    assert_eq!(std::io::read_to_string(&mut earlier_reader).unwrap(), "old");
    assert_eq!(scratch.read("out.c"), cat_in_c());
    assert_eq!(fs::metadata(path).unwrap().mode() & 0o777, 0o640);
    assert_eq!(scratch.names(), ["out.c"]);
}

#[test]
fn a_symbolic_link_is_written_through_even_if_it_dangles() {
    let scratch = Scratch::new();
    symlink("real.c", scratch.path("link.c")).unwrap();
    for _ in ["dangling", "whole"] {
        run(&mut translate_cat(&scratch, "link.c"), b"").success();
        assert!(scratch.path("link.c").is_symlink());
        assert_eq!(scratch.read("real.c"), cat_in_c());
    }
}

#[test]
fn dev_stdout_works_for_a_pipe_and_for_a_file_that_is_appended_to() {
    let scratch = Scratch::new();
    assert_eq!(run(&mut translate_cat(&scratch, "/dev/stdout"), b"").success(), cat_in_c());
    let log = File::options().append(true).open(scratch.write("log", "earlier\n")).unwrap();
    assert!(translate_cat(&scratch, "/dev/stdout").stdout(log).status().unwrap().success());
    assert_eq!(scratch.read("log"), [b"earlier\n", &cat_in_c()[..]].concat());
}

#[test]
fn the_source_is_never_overwritten_under_any_of_its_names() {
    let scratch = Scratch::new();
    let source = scratch.write("cat", ",[.,]");
    symlink("cat", scratch.path("soft")).unwrap();
    fs::hard_link(source, scratch.path("hard")).unwrap();
    let commands = [
        "translate cat --to c -o ./cat",
        "translate cat --to c -o soft",
        "translate cat --to c -o hard",
        "translate -e , --input-file cat --to c -o cat",
        "explain cat -o cat",
        "build cat",
    ];
    for command in commands {
        let stderr = run(scratch.esox(command.split(' ')).args(["--from", "bf"]), b"").failure(1);
        assert!(stderr.contains("would overwrite the source"), "{command}: {stderr}");
        assert_eq!(scratch.read("cat"), b",[.,]");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_with_a_message() {
    let mut commands = vec![vec!["--help"], vec!["man"], vec!["completions", "bash"]];
    commands.push(vec!["translate", "examples/hello.b", "--to", "c"]);
    commands.push(vec!["translate", "examples/hello.b", "--to", "c", "-o", "/dev/full"]);
    commands.extend(ROUTES.map(|route| [&["run", "examples/hello.b"], route].concat()));
    for arguments in commands {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let outcome = esox(&arguments).stdout(full).output().unwrap();
        let stderr = String::from_utf8(outcome.stderr).unwrap();
        assert_eq!(outcome.status.code(), Some(1), "{arguments:?}");
        assert!(stderr.contains("cannot write"), "{arguments:?}: {stderr}");
        assert!(!stderr.contains("Traceback") && !stderr.contains("panicked"), "{stderr}");
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let source = ",.>".repeat(20_000);
    let outcome = first_bytes(&mut esox(["inspect", "--from", "bf", "-"]), source.as_bytes(), 1);
    assert_eq!((outcome.status, &*outcome.stderr), (Some(0), ""));
}

#[test]
fn a_prompt_shows_before_the_program_waits() {
    for route in ROUTES {
        let mut command = esox(["run", "--from", "bf", "-e", "+++.,+.,+."]);
        let mut child = start(command.args(route).stdin(Stdio::piped()).stdout(Stdio::piped()));
        let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let conversation = std::thread::spawn(move || {
            [b"a", b"x", b"."].map(|answer| {
                let mut byte = [0];
                output.read_exact(&mut byte).unwrap();
                _ = input.write_all(answer);
                byte[0]
            })
        });
        assert!(wait(&mut child).success(), "{route:?}");
        assert_eq!(&conversation.join().unwrap(), b"\x03by", "{route:?}");
    }
}

#[test]
fn build_names_its_executable_after_the_source_and_no_shell_sees_either() {
    let scratch = Scratch::new();
    scratch.write("-$(touch x); é.b", ",+.");
    let wrapper = scratch.write("a wrapper", "echo used >used; exec \"$@\"");
    let mut command = scratch.esox(["build", "--", "-$(touch x); é.b"]);
    run(command.env("CC", format!("sh '{}' cc -DX=$(touch)", wrapper.display())), b"").success();
    assert_eq!(scratch.names(), ["-$(touch x); é", "-$(touch x); é.b", "a wrapper", "used"]);
    assert_eq!(run(&mut Command::new(scratch.path("-$(touch x); é")), b"a").success(), b"b");
}

#[test]
fn a_missing_compiler_is_named_with_its_variable() {
    for (via, variable) in [("c", "CC"), ("rust", "RUSTC"), ("python", "PYTHON")] {
        let mut command = esox(["run", "examples/hello.b", "--via", via]);
        let stderr = run(command.env(variable, "no-such-tool --flag"), b"").failure(1);
        assert!(stderr.contains("`no-such-tool`") && stderr.contains(&format!("${variable}")));
    }
}

/// The stand-in tools hold a named pipe open, so its end shows that they and their children are gone.
#[test]
fn an_interrupt_leaves_no_process_and_no_file() {
    let compiler = "exec 3>alive; touch \"$TMPDIR/half-done\"; sleep 600 & echo >&3; wait";
    let interpreter = "exec 3>alive; echo >&3; exec sleep 600";
    let cases = [
        ("build -o out", "CC", compiler, Signal::INT),
        ("run --via c", "CC", compiler, Signal::TERM),
        ("run --via c", "CC", compiler, Signal::HUP),
        ("run --via python", "PYTHON", interpreter, Signal::INT),
    ];
    for (arguments, variable, body, signal) in cases {
        let (scratch, temporary) = (Scratch::new(), Scratch::new());
        scratch.write("tool", body);
        run(Command::new("mkfifo").arg(scratch.path("alive")), b"").success();
        let mut command = scratch.esox(arguments.split(' '));
        command.args(CAT).env(variable, "sh tool").env("TMPDIR", temporary.path(""));
        let mut child = start(&mut command);
        let (pid, pipe) = (Pid::from_child(&child), scratch.path("alive"));
        let watcher = std::thread::spawn(move || {
            let mut alive = File::open(pipe).unwrap();
            alive.read_exact(&mut [0]).unwrap();
            kill_process(pid, signal).unwrap();
            alive.read_to_end(&mut Vec::new()).unwrap();
        });
        assert_eq!(wait(&mut child).signal(), Some(signal.as_raw()), "{arguments}");
        eventually(|| watcher.is_finished().then_some(())).expect("a process is left");
        assert_eq!(temporary.names(), [""; 0], "{arguments}");
        assert_eq!(scratch.names(), ["alive", "tool"], "{arguments}");
    }
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    for route in ["--via=c", "--via=python", "--dump"] {
        let mut shell = Command::new("sh");
        shell
            .args(["-c", "trap '' INT HUP; exec \"$@\"", "sh", common::ESOX, "run", route])
            .args(CAT);
        std::os::unix::process::CommandExt::process_group(&mut shell, 0);
        let mut child =
            start(shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()));
        let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        for signal in [Signal::INT, Signal::HUP, Signal::INT] {
            input.write_all(b"a").unwrap();
            output.read_exact(&mut [0]).unwrap();
            rustix::process::kill_process_group(Pid::from_child(&child), signal).unwrap();
        }
        drop(input);
        assert!(wait(&mut child).success(), "{route}");
    }
}

#[test]
fn a_file_system_that_cannot_sync_still_takes_the_output() {
    let scratch = Scratch::new();
    scratch.write(
        "share.c",
        "#include <errno.h>\nint fsync(int file) { (void)file; errno = ENOTSUP; return -1; }",
    );
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "share.c", "-o", "share.so"]).current_dir(scratch.path(""));
    run(&mut compiler, b"").success();
    run(translate_cat(&scratch, "out.c").env("LD_PRELOAD", scratch.path("share.so")), b"")
        .success();
    assert_eq!(scratch.read("out.c"), cat_in_c());
}
