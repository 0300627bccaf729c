//! What a warning calls certain never turns out otherwise when a random program is run.

use super::{Scope, warnings};
use crate::diagnostic::Diagnostic;
use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::front::{self, Language, Origin};
use crate::options::{EndOfInput, Io, Options, Overflow, TapeShape};
use crate::source::Span;
use crate::testing::{Case, for_all, seeds};

/// Runs random programs made of `pieces`. For each warning that contains `words`, `judge` must
/// accept every step of the run. It is given the warning's span, and the spans from which and to
/// which the step goes. Returns how many such warnings there were.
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
                (Machine::new(&code), MemoryHost::new(Some(&case.input), 1 << 16));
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

/// Whether a step does not go from inside the `warned` loop to outside it. To skip the loop at its
/// `[` is allowed.
fn is_not_left(warned: Span, from: Span, to: Span) -> bool {
    let is_inside = |span: Span| warned.join(span) == warned && !span.is_empty();
    from.start == warned.start || !is_inside(from) || is_inside(to)
}

#[test]
fn a_loop_that_is_called_endless_is_never_left() {
    let pieces = ["+", "-", "--", ">", "<", "[", "]", "+[", ",[", "]", ",", "[-]", "[>]", "[<+>-]"];
    let count = try_programs(Language::Brainfuck, &pieces, "never ends", is_not_left);
    assert!(count > 200, "{count}");
}

#[test]
fn a_loop_that_is_said_to_run_off_the_tape_is_never_left() {
    let pieces = ["+", "-", ">", "<", ">>", "[", "]", "+[", "+]", "-]", ",", "[-]", "+[>", "-<"];
    let count = try_programs(Language::Brainfuck, &pieces, "off the tape", is_not_left);
    assert!(count > 100, "{count}");
}

#[test]
fn a_loop_that_is_said_never_to_run_is_never_entered() {
    let pieces = ["+", "-", ">", "<", "[", "]", ",", ",[", "[-]", "[>]", "[<+>-]", "[>+<-]", ">-]"];
    let count = try_programs(Language::Brainfuck, &pieces, "never run", |warned, from, to| {
        from.start != warned.start || to.is_empty() || warned.join(to) != warned
    });
    assert!(count > 200, "{count}");
}

fn warnings_of(case: &Case) -> Vec<Diagnostic> {
    let origin = Origin { source: &case.source(), language: case.language, options: &case.options };
    warnings(&case.program(), origin, Scope::Everything)
}

/// Where each warning about a brainfuck program starts.
fn warned_at(text: &str, end_of_input: EndOfInput) -> Vec<u32> {
    let mut case = Case::new(Language::Brainfuck, text, &[]);
    case.options.end_of_input = end_of_input;
    warnings_of(&case).iter().map(|warning| warning.labels[0].0.start).collect()
}

#[test]
fn the_loop_that_is_blamed_is_the_one_that_goes_round() {
    assert_eq!(warned_at("+[[]]+[]", EndOfInput::Zero), [2]);
    assert_eq!(warned_at("+[[-][A comment.]+]", EndOfInput::Zero), [1]);
    assert_eq!(warned_at(",[.,.,]", EndOfInput::Unchanged), [1]);
    assert_eq!(warned_at(",[>,.<,]", EndOfInput::Unchanged), [1]);
}

#[test]
fn idle_loops_are_reported_unless_they_look_meant() {
    let warned = |text: &str| warned_at(text, EndOfInput::Zero);
    assert_eq!(warned("[>+<-]"), [0]);
    assert_eq!(warned("+++[-][.]"), [6]);
    assert_eq!(warned(",[>[->+<]<-]"), [3]);
    assert_eq!(warned(",[->+<][->+<]"), [7]);
    let (pasted, generated) = (",[->+<]".repeat(3) + "[->+<]", "[.][,][.>.<][,>,<]");
    for meant in ["[]", "[-]", "[[-]]", "[>]", "[1 + 1]", "[é.]", &pasted, generated] {
        assert_eq!(warned(meant), [0; 0], "{meant}");
    }
}

#[test]
fn a_comment_loop_is_advised_only_where_it_is_skipped() {
    let is_advised = |text: &str| {
        let found = warnings_of(&Case::new(Language::Brainfuck, text, &[]));
        found[0].hint.as_ref().unwrap().contains("in a loop")
    };
    assert!(is_advised("Adds three, no more\n+++") && is_advised(",[-] wipe it out."));
    // In the last, the cell is 0 in every round only thanks to the stray `-`.
    for text in ["+++ add three.", ",[ print it.\n-]", ",[> a well-known trick +<-]"] {
        assert!(!is_advised(text), "{text}");
    }
}

#[test]
fn a_loop_that_an_error_can_end_is_not_called_endless() {
    let warnings_under = |text: &str, set_rule: fn(&mut Options)| {
        let mut case = Case::new(Language::Brainfuck, text, &[]);
        let usually = warnings_of(&case).len();
        set_rule(&mut case.options);
        (usually, warnings_of(&case).len())
    };
    assert_eq!(warnings_under("+[<+>]", |options| options.tape = TapeShape::Right), (1, 0));
    assert_eq!(warnings_under("+[>,<]", |options| options.io = Io::Numbers), (1, 0));
    assert_eq!(warnings_under("+[>+<]", |options| options.overflow = Overflow::Error), (1, 0));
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
