//! What a warning calls certain never turns out otherwise when a random program is run.

use super::{Scope, warnings};
use crate::eval::{Code, Machine, Memory, Stop};
use crate::front::{self, Language, Origin};
use crate::options::Options;
use crate::source::{Source, Span};

/// Calls `judge` with the place of each warning that says `words`, and the places of each two
/// steps in a row. Returns how many such warnings there were.
fn try_programs(
    language: Language,
    pieces: &[&str],
    words: &str,
    judge: impl Fn(Span, Span, Span) -> bool,
) -> usize {
    let (mut random, options, mut count) = (fastrand::Rng::with_seed(1), Options::default(), 0);
    for _ in 0..20_000 {
        let text: String =
            (0..random.usize(2..12)).filter_map(|_| random.choice(pieces)).copied().collect();
        let source = Source::new("random", &text);
        let Ok(program) = front::parse(&source, language, &options) else { continue };
        let origin = Origin { source: &source, language, options: &options };
        let found = warnings(&program, origin, Scope::Everything);
        for warning in found.iter().filter(|warning| warning.message.contains(words)) {
            count += 1;
            let (code, input) = (Code::compile(&program), [random.u8(..4), random.u8(..4)]);
            let (mut machine, mut host) = (Machine::new(&code), Memory::new(Some(&input), 1 << 16));
            for _ in 0..1000 {
                let before = machine.span();
                if !matches!(machine.run(&mut host, 1), Stop::OutOfSteps) {
                    break;
                }
                assert!(judge(warning.labels[0].0, before, machine.span()), "{text} on {input:?}");
            }
        }
    }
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

#[test]
fn a_print_that_must_fail_is_never_passed() {
    let pieces = ["+", "-", "-", "$", "?", "\n", "A?b-aB", "C?d-$+$cD", "E", "?e", "?f", "F"];
    let count =
        try_programs(Language::Dollar, &pieces, "must fail", |warned, from, _| from != warned);
    assert!(count > 200, "{count}");
}
