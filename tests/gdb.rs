//! `esox build --debug` under gdb. These need gdb, so they run only with `--ignored`.

mod common;

use std::process::Command;

use common::{Scratch, run};

const DOUBLE: &str = "\
,           read
[
  >++<-     double it
]
>.          print
";

/// What gdb says when it is given `commands` for the program built from `source`.
fn session(name: &str, source: &str, options: &[&str], commands: &[&str]) -> String {
    let scratch = Scratch::new();
    scratch.write(name, source);
    scratch.write("input", "!");
    run(scratch.esox(["build", "--debug", name, "-o", "built"]).args(options), b"").success();
    let mut gdb = Command::new("gdb");
    gdb.current_dir(scratch.path("")).args(["-batch", "-nx", "./built"]);
    gdb.args(commands.iter().flat_map(|command| ["-ex", command]));
    String::from_utf8(run(&mut gdb, b"").success()).unwrap()
}

/// The numbers of the lines of source that gdb has shown, in order.
fn lines_shown(session: &str) -> Vec<u32> {
    session.lines().filter_map(|line| line.split_once('\t')?.0.parse().ok()).collect()
}

#[test]
#[ignore = "needs gdb"]
fn gdb_breaks_and_steps_in_the_source_and_never_in_a_helper() {
    let commands = ["start < input", "step", "print/d tape[pointer]", "step", "step", "step"];
    let session = session("double.b", DOUBLE, &[], &commands);
    assert_eq!(lines_shown(&session), [1, 2, 3, 5], "{session}");
    assert!(session.contains("3\t  >++<-     double it\n") && session.contains("$1 = 33\n"));
}

#[test]
#[ignore = "needs gdb"]
fn variables_go_by_their_names() {
    let options = ["--variables", "--names", "byte,twice"];
    let commands = ["break double.b:5", "run < input", "print/d twice", "continue"];
    let session = session("double.b", DOUBLE, &options, &commands);
    assert!(session.contains("$1 = 66\n") && session.contains("exited normally"), "{session}");
}

#[test]
#[ignore = "needs gdb"]
fn registers_and_an_awkward_file_name_are_found() {
    let commands = ["break 2", "run < input", "print first"];
    let session = session("a \"b\" é.dollar", "+\n+A?b-aB-\n", &[], &commands);
    assert!(session.contains("2\t+A?b-aB-\n") && session.contains("$1 = 34\n"), "{session}");
}
