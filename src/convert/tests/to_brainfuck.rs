//! Conversion to brainfuck, whose result must be portable as well as right.

use super::*;
use crate::convert::brainfuck::dispatcher;
use crate::eval::{Code, Machine, MemoryHost};
use crate::graph::{BasicBlock, Exit, Graph};
use crate::ir::{Arithmetic, Encoding, Kind, Place};
use crate::source::Span;

/// The program's own steps, where a printer might have been chosen.
fn compiled(source: &Case) -> Converted {
    let mut source = source.clone();
    (source.options.readable, source.options.portable) = (true, true);
    convert(&source, Language::Brainfuck).unwrap()
}

/// Checks the promise with both ends of input, and that the result keeps right of its start.
fn check_portable(mut result: Converted, source: &Case) {
    for end_of_input in [EndOfInput::Zero, EndOfInput::Unchanged] {
        result.program.end_of_input = end_of_input;
        result.check(source);
    }
    let code = Code::compile(&result.program);
    let mut machine = Machine::new(&code);
    machine.run(&mut MemoryHost::new(Some(&source.input), usize::MAX), WATCHED_STEPS);
    assert_eq!(machine.tape().pointer as isize, machine.position(), "{source:?} went left");
}

#[test]
fn every_width_and_end_of_input_compiles() {
    let sources = seeds(300).map(|mut rng| {
        let mut source = random_case(Language::Brainfuck, &mut rng);
        if rng.bool() {
            source = Case { input: source.input, ..small_brainfuck(&mut rng, 12) };
            source.options.input = rng.bool().then(|| source.input.clone());
        }
        source
    });
    for_all(sources.filter(|source| source.options.unusual_rules().is_empty()), |source| {
        let (result, mut source) = (compiled(source), source.clone());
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
    check_portable(compiled(&source), &source);
}

#[test]
fn programs_on_registers_compile() {
    for_all(on_registers(150), |source| check_portable(compiled(source), source));
}

#[test]
fn every_language_converts() {
    for language in crate::front::LANGUAGES.iter().map(|description| description.language) {
        for_all(seeds(8).map(|mut rng| random_case(language, &mut rng)), |source| {
            let mut source = source.clone();
            (source.options.precompute, source.options.portable) = (Some(BUDGET), true);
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
    let result = compiled(&source);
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
        let statements = body.map(|kind| kind.at(Span::NOWHERE)).collect();
        let start =
            Program::with_variables(Arithmetic::Unbounded, &["first", "second"], Vec::new());
        let graph = Graph { start, blocks: vec![BasicBlock { statements, exit: Exit::Halt }] };
        let code = dispatcher::compile(&graph, false).code.unwrap();
        let program = Case::new(Language::Brainfuck, &code, &[]).program();
        String::from_utf8(evaluate(&program, &[], u64::MAX).output).unwrap()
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

fn narrowed(text: &str, pattern: &str) -> (Case, Converted) {
    let mut source = Case::new(Language::Dollar, text, &[]);
    (source.options.for_inputs, source.options.readable) = (Some(pattern.into()), true);
    let result = convert(&source, Language::Brainfuck).unwrap();
    (source, result)
}

/// Checks a line with each line end, and with more text after it.
fn check_line(result: &Converted, source: &Case, line: &[u8]) {
    for end in ["", "\n", "\r\n", "\nmore"] {
        let source = Case { input: [line, end.as_bytes()].concat(), ..source.clone() };
        check_portable(Converted::new(Language::Brainfuck, &result.case.text, &[]), &source);
    }
}

#[test]
fn few_inputs_make_for_little_brainfuck() {
    let (flip, result) = narrowed(include_str!("../../../examples/flip-input.dollar"), "[ -~]*");
    assert!(result.case.text.len() < 100, "{}", result.case.text);
    for line in ["", "a", "~ ", "abc"] {
        check_line(&result, &flip, line.as_bytes());
    }
    let (sum, result) = narrowed(include_str!("../../../examples/a-plus-b.dollar"), "[0-9][0-9]");
    assert!(result.case.text.len() < 150, "{}", result.case.text);
    for number in 0..100 {
        check_line(&result, &sum, format!("{number:02}").as_bytes());
    }
}

#[test]
fn a_register_that_outgrows_a_byte_is_not_narrowed() {
    let reaches_256 = format!("{}?a$A", "+".repeat(256 - 97));
    for (text, pattern) in [(reaches_256.as_str(), "a."), ("+", "\x7f"), ("-", "a?"), ("", ".")] {
        assert!(!narrowed(text, pattern).1.remarks.contains("narrowed"), "{text} for {pattern}");
    }
}

#[test]
fn random_jumps_are_narrowed() {
    let mut count = 0;
    let pieces = ["+", "-", "-", "$", "$", "?", "\n", "A", "?a", "B", "?b", "C?d-cD", "E?f-$+$eF"];
    let sources = seeds(150).map(|mut rng| {
        let text: String = (0..rng.usize(1..12)).map(|_| pick(&mut rng, &pieces)).collect();
        Case::new(Language::Dollar, &text, &[])
    });
    for_all(sources, |source| {
        let (source, mut result) = narrowed(&source.text, "[\x02\x0501]?[\x03a]?");
        if result.remarks.contains("narrowed") {
            count += 1;
            result.program.end_of_input = EndOfInput::Unchanged;
            for line in ["", "\x02", "a\r\n", "0\x03\n", "1a", "\x05\n"] {
                result.check(&Case { input: line.into(), ..source.clone() });
            }
        }
    });
    assert!(count >= 30, "{count}");
}
