//! The public API, as another crate sees it.

mod common;

use esox::{Error, Language, Options, Severity, Target, translate};

#[test]
fn it_gives_what_the_command_gives() {
    let file = "examples/parity.dollar";
    let source = std::fs::read(common::project(file)).unwrap();
    let targets = [
        ("c", Target::C),
        ("rust", Target::Rust),
        ("python", Target::Python),
        ("brainfuck", Target::Esolang(Language::Brainfuck)),
    ];
    for (name, target) in targets {
        let translation = translate(file, &source, Language::Dollar, target, &Options::default());
        let printed = common::run(&mut common::esox(["translate", file, "--to", name]), b"");
        assert_eq!(translation.unwrap().code.into_bytes(), printed.success(), "{name}");
    }
}

#[test]
fn warnings_come_with_the_code() {
    let options = Options::default();
    let translation = translate("a.b", "\n+[]", Language::Brainfuck, Target::C, &options).unwrap();
    let [warning] = &translation.reports[..] else { panic!("{:?}", translation.reports) };
    assert_eq!((warning.severity(), warning.position()), (Severity::Warning, Some((2, 2))));
    assert!(warning.to_string().contains("--> a.b:2:2") && warning.coloured().contains('\x1b'));
}

#[test]
fn errors_tell_a_bad_program_from_a_refusal() {
    let target = Target::Esolang(Language::Semihash);
    let convert =
        |source| translate("a.b", source, Language::Brainfuck, target, &Options::default());
    assert!(matches!(convert("]"), Err(Error::Invalid(_))));
    assert!(matches!(convert(",."), Err(Error::Refused(_))));
}

#[test]
fn deep_nesting_needs_no_stack_from_the_caller() {
    let source = format!(",{}{}", "[.,".repeat(10_000), "]".repeat(10_000));
    let work =
        move || translate("a.b", source, Language::Brainfuck, Target::C, &Options::default());
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap();
    assert!(thread.join().unwrap().is_ok());
}
