//! `--variables` on the command line and in the library. Its code is tested in `src`.

mod common;

use common::{cases, esox, project, run};
use esox::{Error, Language, Options, Target};

#[test]
fn the_other_languages_give_what_readable_gives() {
    for case in cases::examples().iter().filter(|case| !case.file.ends_with(".b")) {
        let path = format!("examples/{}", case.file);
        let code = |style| run(&mut esox(["translate", &path, style, "--to", "c"]), b"").success();
        assert_eq!(code("--variables"), code("--readable"), "{path}");
    }
}

fn with_names(names: &[&str]) -> Result<String, Error> {
    let mut options = Options::default();
    options.variables = true;
    options.names = names.iter().map(|name| name.to_string()).collect();
    let program = ",>,>,<<[.>.>.<<-]";
    Ok(esox::translate("test.b", program, Language::Brainfuck, Target::Python, &options)?.code)
}

#[test]
fn a_cell_without_a_name_does_not_take_one_that_is_given() {
    let code = with_names(&["c", "cell_2"]).unwrap();
    assert!(code.contains("    cell_2_ = read_byte()") && code.contains("while c != 0"), "{code}");
}

#[test]
fn a_name_that_some_target_cannot_take_is_a_wrong_call() {
    let names = ["while", "int", "fn", "None", "print_byte", "tape", "part_1", "SIZE_MAX", "unix"];
    for name in names.into_iter().chain(["", "2nd", "_", "a b", "é", "a=1;b", "a"]) {
        assert!(matches!(with_names(&["a", name]), Err(Error::BadOption(_))), "{name}");
        let arguments = ["translate", "examples/hello.b", "--to", "c", "--variables", "--names"];
        let stderr = run(esox(arguments).arg(format!("a,{name}")), b"").failure(2);
        assert!(stderr.contains(&format!("`{name}` cannot name a cell")), "{stderr}");
    }
}

#[test]
fn names_from_the_libraries_of_the_targets_are_harmless() {
    let names = "errno,EOF,exit,stdin,print,input,sys,u8,Vec,X";
    let code = format!("{}{}[>[>]<.[-]<]", ",>".repeat(10), "<.".repeat(10));
    for target in ["c", "rust", "python"] {
        let mut command = esox(["run", "--from", "bf", "-e", &code, "--via", target]);
        let output = run(command.args(["--variables", "--names", names]), b"\x00123456789");
        assert_eq!(output.success(), b"987654321\x00", "{target}");
    }
}

#[test]
fn a_loop_that_runs_away_fails_and_one_that_reaches_the_limit_does_not() {
    for target in ["c", "rust", "python"] {
        let limited = |code| {
            let mut command = esox(["run", "--variables", "--via", target, "--tape-limit=5"]);
            run(command.args(["--from", "bf", "-e", code]), b"abcd")
        };
        assert_eq!(limited(",[>>>>[<<<<<<<<+>>>>>>>>-]<<<<.[-]]").success(), b"a", "{target}");
        assert_eq!(limited(",[>,]<.").success(), b"d", "{target}");
        // The second comes back to the same cell after every round.
        for code in ["+[<+]", "+[[>]+[<]>]"] {
            let stderr = limited(code).failure(1);
            assert!(
                stderr.contains("<code>:1:2: error: the tape grew past its limit of 5"),
                "{stderr}"
            );
        }
    }
}

#[test]
fn the_page_shows_the_variables_and_names_their_cells() {
    let arguments =
        ["explain", "docs/lesson/multiply.b", "--input=23", "--variables", "--names=x,y"];
    let page = String::from_utf8(run(&mut esox(arguments), b"").success()).unwrap();
    assert!(page.contains("<i>x</i><i>y</i><i>c</i></template>"), "{page}");
    assert!(page.contains("(c + y) % 256"), "{page}");
}

#[test]
fn the_lesson_shows_its_program_as_it_is() {
    let read = |path| std::fs::read_to_string(project(path)).unwrap();
    assert!(read("docs/teaching.md").contains(&read("docs/lesson/first-try.b")));
}
