//! What esox does on a terminal, and does not do in a pipe.

#![cfg(unix)]

mod common;

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};

use common::{DEADLINE, Scratch, esox, run, start, wait};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

/// A process whose three streams are one terminal.
struct OnTerminal {
    child: Child,
    keyboard: File,
    shown: Receiver<u8>,
    screen: Vec<u8>,
}

impl OnTerminal {
    fn start(mut command: Command) -> Self {
        let keyboard = File::from(pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap());
        pty::grantpt(&keyboard).and_then(|()| pty::unlockpt(&keyboard)).unwrap();
        let name = pty::ptsname(&keyboard, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let side = || rustix::fs::open(&name, flags, Mode::empty()).unwrap();
        let child = start(command.env("TERM", "xterm").stdin(side()).stdout(side()).stderr(side()));
        let (sender, shown) = channel();
        let bytes = std::io::BufReader::new(keyboard.try_clone().unwrap()).bytes();
        std::thread::spawn(move || {
            bytes.map_while(Result::ok).try_for_each(|byte| sender.send(byte))
        });
        Self { child, keyboard, shown, screen: Vec::new() }
    }

    /// Waits until the terminal has shown `text`.
    #[track_caller]
    fn expect(&mut self, text: &str) {
        while !self.screen.ends_with(text.as_bytes()) {
            let Ok(byte) = self.shown.recv_timeout(DEADLINE) else {
                panic!("{text:?} is not in {:?}", String::from_utf8_lossy(&self.screen));
            };
            self.screen.push(byte);
        }
    }
}

impl Drop for OnTerminal {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let unmatched = || esox(["run", "--from", "bf", "-e", "["]);
    assert!(!run(&mut unmatched(), b"").stderr.contains('\x1b'));
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let mut command = unmatched();
        command.env("NO_COLOR", no_color);
        let mut terminal = OnTerminal::start(command);
        terminal.expect("comments too");
        assert_eq!(terminal.screen.contains(&0x1b), is_coloured);
    }
}

#[test]
fn dollar_says_what_it_waits_for_on_a_terminal_only() {
    for route in [&[][..], &["--via=c"], &["--via=rust"], &["--via=python"]] {
        let sum = || esox([&["run", "examples/a-plus-b.dollar"], route].concat());
        let mut terminal = OnTerminal::start(sum());
        terminal.expect("two characters");
        terminal.keyboard.write_all(b"34\n").unwrap();
        terminal.expect("\n7");
        assert!(wait(&mut terminal.child).success());
        assert_eq!(run(&mut sum(), b"34\n").stderr, "");
    }
}

#[test]
fn a_run_that_starts_over_asks_for_its_input_once() {
    let mut terminal = OnTerminal::start(esox(["run", "--from", "dollar", "-e", "-"]));
    terminal.expect("two characters");
    terminal.keyboard.write_all(b"\n").unwrap();
    terminal.expect("error");
    assert_eq!(String::from_utf8_lossy(&terminal.screen).matches("two characters").count(), 1);
}

#[test]
fn output_shows_without_a_line_end_while_a_program_spins() {
    let scratch = Scratch::new();
    for target in ["c", "rust", "python"] {
        for style in ["--precompute=0", "--readable", "--variables"] {
            let program = ["--from", "bf", "-e", ",+.>+[>+[>+<+++]<]", style];
            let command = if target == "python" {
                run(scratch.esox(["translate", "-o", "spin.py"]).args(program), b"").success();
                let mut python = Command::new("python3");
                python.arg(scratch.path("spin.py"));
                python
            } else {
                run(scratch.esox(["build", "--via", target, "-o", "spin"]).args(program), b"")
                    .success();
                Command::new(scratch.path("spin"))
            };
            let mut terminal = OnTerminal::start(command);
            terminal.keyboard.write_all(b"a\n").unwrap();
            terminal.expect("b");
        }
    }
}

#[test]
fn the_state_starts_on_a_line_of_its_own() {
    let mut terminal =
        OnTerminal::start(esox(["run", "--from", "dollar", "-e+", "--input=A", "--dump"]));
    terminal.expect("B\r\nstate at the end");
}

#[test]
fn a_slow_compile_shows_progress_on_a_terminal_only() {
    let scratch = Scratch::new();
    scratch.write("patient", "until [ -e seen ]; do sleep 0.1; done; sleep 0.6; exec cc \"$@\"");
    let build = || {
        let mut command = scratch.esox(["build", "--from", "bf", "-e", ",.", "-o", "echo"]);
        command.env("CC", "sh patient");
        command
    };
    let mut terminal = OnTerminal::start(build());
    terminal.expect("compiling with sh");
    scratch.write("seen", "");
    assert!(wait(&mut terminal.child).success());
    assert_eq!(run(&mut build(), b"").messages_of_success(), "");
}

#[test]
fn completions_and_the_manual_cover_the_subcommands_and_their_options() {
    for arguments in ["completions bash", "completions zsh", "completions fish", "man"] {
        let text = run(&mut esox(arguments.split(' ')), b"").success();
        let text = String::from_utf8(text).unwrap().replace("\\-", "-");
        for word in ["translate", "stacked-labels", "deny-warnings", "plusorminus2"] {
            assert!(text.contains(word), "{arguments} lacks {word}");
        }
    }
}
