//! What a warning calls certain never turns out otherwise when a random program is run.

use super::{Scope, warnings};
use crate::eval::{Code, Machine, Memory, Stop};
use crate::front::{self, Language, Origin};
use crate::options::EndOfInput;
use crate::source::Span;
use crate::testing::{Case, for_all, seeds};

/// Calls `judge` with the place of each warning that says `words`, and the places of each two
/// steps in a row. Returns how many such warnings there were.
fn try_programs(
    language: Language,
    pieces: &[&str],
    words: &str,
    judge: impl Fn(Span, Span, Span) -> bool,
) -> usize {
    let cases = seeds(20_000).map(|mut rng| {
        let text: String =
            (0..rng.usize(2..12)).filter_map(|_| rng.choice(pieces)).copied().collect();
        Case::new(language, &text, &[rng.u8(..4), rng.u8(..4)])
    });
    let mut count = 0;
    for_all(cases, |case| {
        let (source, options) = (&case.source(), &case.options);
        let Ok(program) = front::parse(source, language, options) else { return };
        let origin = Origin { source, language, options };
        let found = warnings(&program, origin, Scope::Everything);
        for warning in found.iter().filter(|warning| warning.message.contains(words)) {
            count += 1;
            let code = Code::compile(&program);
            let (mut machine, mut host) =
                (Machine::new(&code), Memory::new(Some(&case.input), 1 << 16));
            for _ in 0..1000 {
                let before = machine.span();
                if !matches!(machine.run(&mut host, 1), Stop::OutOfSteps) {
                    break;
                }
                assert!(judge(warning.labels[0].0, before, machine.span()));
            }
        }
    });
    count
}

#[test]
fn a_loop_that_is_called_endless_is_never_left() {
    let pieces = ["+", "-", "--", ">", "<", "[", "]", "+[", ",[", "]", ",", "[-]", "[>]", "[<+>-]"];
    let count = try_programs(Language::Brainfuck, &pieces, "never ends", |warned, from, to| {
        let is_inside = |span: Span| warned.join(span) == warned && !span.is_empty();
        from.start == warned.start || !is_inside(from) || is_inside(to)
    });
    assert!(count > 200, "{count}");
}

/// Where each warning about a brainfuck program starts.
fn warned_at(text: &str, end_of_input: EndOfInput) -> Vec<u32> {
    let mut case = Case::new(Language::Brainfuck, text, &[]);
    case.options.end_of_input = end_of_input;
    let origin = Origin { source: &case.source(), language: case.language, options: &case.options };
    let found = warnings(&case.program(), origin, Scope::Everything);
    found.iter().map(|warning| warning.labels[0].0.start).collect()
}

#[test]
fn the_loop_that_is_blamed_is_the_one_that_goes_round() {
    assert_eq!(warned_at("+[[]]+[]", EndOfInput::Zero), [2]);
    assert_eq!(warned_at("+[[-][A comment.]+]", EndOfInput::Zero), [1]);
    assert_eq!(warned_at(",[.,.,]", EndOfInput::Unchanged), [1]);
    assert_eq!(warned_at(",[>,.<,]", EndOfInput::Unchanged), [1]);
}

#[test]
fn only_the_start_of_a_huge_program_is_walked() {
    let count = |text: &str| warned_at(text, EndOfInput::Zero).len();
    let (mistake, filler) = (",[>+<]", "><".repeat(30_000));
    assert_eq!(count(&format!("{mistake}{filler}")), 1);
    assert_eq!(count(&format!("{filler}{mistake}[A comment, and a safe one.]")), 0);
}

#[test]
fn a_print_that_must_fail_is_never_passed() {
    let pieces = ["+", "-", "-", "$", "?", "\n", "A?b-aB", "C?d-$+$cD", "E", "?e", "?f", "F"];
    let count =
        try_programs(Language::Dollar, &pieces, "must fail", |warned, from, _| from != warned);
    assert!(count > 200, "{count}");
}
