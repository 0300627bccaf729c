//! Under other rules for the tape, overflow and I/O, a conversion is right or is refused.

use super::*;
use crate::testing::programs::in_random_dialect;

/// Returns how many were not refused.
fn convert_random_dialects(target: Language, count: u64) -> usize {
    let sources = seeds(count).map(|mut rng| {
        let mut case = in_random_dialect(small_brainfuck(&mut rng, 2), &mut rng);
        case.options.portable = true;
        case.options.for_inputs = (target == Language::Dollar).then(|| "[-01x ]*".into());
        case
    });
    let mut converted = 0;
    for_all(sources, |source| {
        let Ok(result) = convert(source, target) else { return };
        converted += 1;
        for input in ["", "1", "-1", "0 ", "x1", "10"] {
            result.check(&Case { input: input.into(), ..source.clone() });
        }
    });
    converted
}

#[test]
fn to_dollar() {
    assert!(convert_random_dialects(Language::Dollar, 80) > 30);
}

#[test]
fn to_brainfuck_and_ook_under_the_usual_rules() {
    for target in [Language::Brainfuck, Language::Ook] {
        assert!(convert_random_dialects(target, 80) > 20);
    }
}

#[test]
fn minifying_keeps_the_commands_that_can_fail() {
    let mut source = Case::new(Language::Brainfuck, "<> fails ,.", &[]);
    source.options.tape = crate::TapeShape::Right;
    let result = convert(&source, Language::Brainfuck).unwrap();
    assert_eq!(result.case.text, "<>,.");
    assert!(result.remarks.contains("--tape right"), "{}", result.remarks);
}
