use super::*;
use crate::convert::brainfuck::compile;
use crate::eval::{Code, Machine, Memory};
use crate::ir::{Arithmetic, Encoding, Kind, Place};
use crate::source::Span;

/// The program's own steps, where `convert` might have chosen a printer.
fn compiled(program: &Program) -> Converted {
    let compiled = compile(program).unwrap();
    Converted::new(Language::Brainfuck, &compiled.code.unwrap(), &compiled.warnings)
}

/// Checks the promise with both ends of input, and that the result keeps right of its start.
fn check_portable(mut result: Converted, source: &Case) {
    for end_of_input in [EndOfInput::Zero, EndOfInput::Unchanged] {
        result.program.end_of_input = end_of_input;
        result.check(source);
    }
    let code = Code::compile(&result.program);
    let mut machine = Machine::new(&code);
    machine.run(&mut Memory::new(Some(&source.input), usize::MAX), WATCHED_STEPS);
    assert_eq!(machine.tape().pointer as isize, machine.position(), "{source:?} went left");
}

#[test]
fn every_dialect_of_brainfuck_compiles() {
    let sources = seeds(300).map(|mut rng| {
        let mut source = random_case(Language::Brainfuck, &mut rng);
        if rng.bool() {
            source = Case { input: source.input, ..small_brainfuck(&mut rng, 12) };
            source.options.input = rng.bool().then(|| source.input.clone());
        }
        source
    });
    for_all(sources, |source| {
        let (result, mut source) = (compiled(&source.program()), source.clone());
        if result.remarks.contains("NUL") {
            source.input.retain(|byte| *byte != 0);
        }
        check_portable(result, &source);
    });
}

#[test]
fn the_tape_grows_to_the_left_with_its_data() {
    // Leaves a trail far to the left, and prints it on the way back.
    let source = Case::new(Language::Brainfuck, ",[[-<+>]+<-]>[.>]", b"0");
    assert_eq!(interpret(&source, SOURCE_STEPS).output, [1; b'0' as usize]);
    check_portable(compiled(&source.program()), &source);
}

#[test]
fn programs_on_registers_compile() {
    for_all(on_registers(150), |source| check_portable(compiled(&source.program()), source));
}

#[test]
fn every_language_converts() {
    for language in crate::front::LANGUAGES.iter().map(|it| it.language) {
        for_all(seeds(8).map(|mut rng| random_case(language, &mut rng)), |source| {
            let mut source = source.clone();
            source.options.precompute = Some(BUDGET);
            source.input.retain(|byte| *byte != 0);
            check_portable(convert(&source, Language::Brainfuck).unwrap(), &source);
        });
    }
}

#[test]
fn a_line_is_decoded_as_the_source_would() {
    let bytes = b"\0\n\r\x3f\x40\x7f\x80\x8f\x90\x9f\xa0\xbf\xc1\xc2\xdf\xe0\xe1\xed\xef\xf0\xf1\xf4\xf5\xff";
    let edges = [
        '\x7f',
        '\u{80}',
        '\u{7ff}',
        '\u{800}',
        '\u{fff}',
        '\u{1000}',
        '\u{d7ff}',
        '\u{e000}',
        '\u{ffff}',
        '\u{10000}',
        '\u{4d800}',
        '\u{100000}',
        char::MAX,
    ];
    let mut source = Case::new(Language::Dollar, "\n$", &[]);
    let result = compiled(&source.program());
    for mut rng in seeds(400) {
        let piece = |_| match rng.u8(..5) {
            0 => pick(&mut rng, &edges).to_string().into_bytes(),
            1 => rng.char(..).to_string().into_bytes(),
            _ => vec![pick(&mut rng, bytes)],
        };
        source.input = (0..5).flat_map(piece).collect();
        source.input.truncate(rng.usize(..12));
        result.check(&source);
    }
}

#[test]
fn registers_are_exact_far_outside_their_digits() {
    let place = Place::Variable(1);
    let output = |amounts: &[i64]| {
        let additions = amounts.iter().map(|amount| Kind::Add { place, amount: *amount });
        let body = additions.chain([Kind::print(Encoding::Character, place)]);
        let body = body.map(|kind| kind.at(Span::default())).collect();
        let program = Program::with_variables(Arithmetic::Unbounded, &["first", "second"], body);
        String::from_utf8(evaluate(&compiled(&program).program, &[], u64::MAX).output).unwrap()
    };
    let far = 5 << 24;
    assert_eq!(output(&[far + 70, -1, -far]), "E");
    assert_eq!(output(&[-far, -1, 2 * far, 70 - far]), "E");
    assert_eq!(output(&[0xD800]), "\u{fffd}");
    assert_eq!(output(&[0xDFFF]), "\u{fffd}");
    for unprintable in [-1, 0x11_0000, 0x14_0000, far + 70, 70 - far] {
        assert_eq!(output(&[unprintable]), "", "{unprintable}");
    }
}
