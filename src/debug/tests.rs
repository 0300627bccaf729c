//! What the debugger shows is what a run of one command at a time would show.

use std::collections::BTreeMap;

use super::{Debugger, Instrumented, Watching, profile};
use crate::diagnostic::Diagnostic;
use crate::eval::{MemoryHost, Stop};
use crate::front::{LANGUAGES, Language};
use crate::options::CellBits;
use crate::source::Span;
use crate::testing::programs::random_case;
use crate::testing::{Case, Ending, for_all, literal, seeds};

const EVERYTHING: Watching = Watching { end: true, checkpoints: true, loops: true };

fn instrumented(case: &Case, watching: Watching) -> Instrumented {
    Instrumented::new(case.program(), case.source(), case.language, &case.options, watching)
}

/// Runs a program that ends, a few steps at a time, and shows each `#` to `see`.
fn run_to_end<'a>(
    program: &'a Instrumented,
    host: &mut MemoryHost,
    mut see: impl FnMut(&Debugger),
) -> (Debugger<'a>, Stop) {
    let mut debugger = Debugger::new(program);
    loop {
        match debugger.run(host, 7) {
            Stop::Interrupted if debugger.is_at_checkpoint() => see(&debugger),
            Stop::OutOfSteps => {}
            stop => return (debugger, stop),
        }
    }
}

/// The cells that are compared at each `#`, by their distance from the pointer.
const NEAR: [i32; 5] = [-2, -1, 0, 1, 2];

/// The state at a `#`.
#[derive(Debug, PartialEq)]
struct Sighting {
    source_offset: usize,
    pointer: isize,
    cells: [u64; NEAR.len()],
}

/// What is seen of a brainfuck program without input when it runs one command at a time.
#[derive(Default)]
struct Literal {
    sightings: Vec<Sighting>,
    /// How often the command at each offset ran.
    runs: Vec<u128>,
}

fn literally(text: &[u8]) -> Option<Literal> {
    let mut literal = Literal { runs: vec![0; text.len()], ..Literal::default() };
    let (mut at, mut pointer, mut tape) = (0, 0, BTreeMap::<isize, u8>::new());
    let depth_change = |at: usize| i32::from(text[at] == b'[') - i32::from(text[at] == b']');
    for _ in 0..20_000 {
        let Some(&command) = text.get(at) else { return Some(literal) };
        literal.runs[at] += u128::from(command != b'#');
        let cell = tape.entry(pointer).or_default();
        match command {
            b'+' => *cell = cell.wrapping_add(1),
            b'-' => *cell = cell.wrapping_sub(1),
            b'>' => pointer += 1,
            b'<' => pointer -= 1,
            b'#' => {
                let cell = |offset: i32| {
                    tape.get(&(pointer + offset as isize)).copied().unwrap_or(0).into()
                };
                literal.sightings.push(Sighting {
                    source_offset: at,
                    pointer,
                    cells: NEAR.map(cell),
                });
            }
            // A `[` on zero, or a `]` on anything else, jumps to its partner.
            _ if (command == b'[') == (*cell == 0) => {
                let mut depth = depth_change(at);
                while depth != 0 {
                    at = at.wrapping_add_signed(depth.signum() as isize);
                    depth += depth_change(at);
                }
            }
            _ => {}
        }
        at += 1;
    }
    None
}

#[test]
fn checkpoints_and_counts_are_those_of_one_command_at_a_time() {
    let pieces = [
        "+", "+++", "-", ">", "<", "#", "[", "]", "[-]", "[->++<]", "[+++<->]", "[-#]", "[>]", "-]",
    ];
    let cases = seeds(6000).map(|mut rng| {
        let text: String =
            (0..rng.usize(2..14)).filter_map(|_| rng.choice(pieces)).collect::<String>() + "#";
        Case::new(Language::Brainfuck, &text, b"")
    });
    let mut loops_counted = 0;
    for_all(cases, |case| {
        let is_program = crate::front::parse(&case.source(), case.language, &case.options).is_ok();
        let Some(expected) = is_program.then(|| literally(case.text.as_bytes())).flatten() else {
            return;
        };
        let (program, mut sightings) = (instrumented(case, EVERYTHING), Vec::new());
        let (debugger, _) = run_to_end(&program, &mut MemoryHost::new(None, 0), |debugger| {
            let machine = debugger.machine();
            sightings.push(Sighting {
                source_offset: machine.span().range().start,
                pointer: machine.position(),
                cells: NEAR.map(|offset| machine.cell_at(offset)),
            });
        });
        assert_eq!(sightings, expected.sightings);

        let next_operation = debugger.machine().operation();
        let profile = profile::count(&program.outline, &debugger.records, next_operation);
        assert_eq!(profile.commands, expected.runs.iter().sum());
        for count in profile.loops {
            loops_counted += 1;
            assert_eq!(count.total, expected.runs[count.span.range()].iter().sum());
            assert_eq!(count.rounds, expected.runs[count.span.range().end - 1]);
        }
    });
    assert!(loops_counted > 500, "{loops_counted}");
}

#[test]
fn watching_changes_nothing_in_any_language() {
    for description in LANGUAGES {
        for_all(seeds(150).map(|mut rng| random_case(description.language, &mut rng)), |case| {
            let expected = literal::interpret(case, 10_000);
            if !expected.has_ended() {
                return;
            }
            let checkpoints = !matches!(case.language, Language::Semihash | Language::PlusOrMinus2);
            let program = instrumented(case, Watching { checkpoints, ..EVERYTHING });
            let mut host = MemoryHost::new(Some(&case.input), usize::MAX);
            let (debugger, stop) = run_to_end(&program, &mut host, |_| {});
            assert_eq!(host.output, expected.output);
            assert_eq!(stop == Stop::Finished, expected.ending == Ending::Finished);
            assert!(debugger.state().starts_with("state at"));
            assert!(debugger.profile().starts_with("profile of"));
        });
    }
}

#[test]
fn a_run_that_is_cut_short_counts_only_what_has_run() {
    let program = instrumented(&Case::new(Language::Brainfuck, "+[>+<]", b""), EVERYTHING);
    for steps in 0..20 {
        let mut debugger = Debugger::new(&program);
        debugger.run(&mut MemoryHost::new(None, 0), steps);
        let next_operation = debugger.machine().operation();
        assert_eq!(
            profile::count(&program.outline, &debugger.records, next_operation).commands,
            steps.into()
        );
    }
}

#[test]
fn a_wide_cell_is_counted_down_at_once() {
    let mut case = Case::new(Language::Brainfuck, "-[->+<]>", b"");
    case.options.cell_bits = CellBits::SixtyFour;
    let program = instrumented(&case, EVERYTHING);
    let (debugger, _) = run_to_end(&program, &mut MemoryHost::new(None, 0), |_| {});
    assert_eq!(debugger.machine().cell(), u64::MAX);
    assert!(debugger.profile().contains(&format!(" {} ", u64::MAX)));
}

#[test]
fn the_loop_that_is_blamed_is_the_one_whose_rounds_add_the_cells() {
    let blamed = |text: &'static str| {
        let mut case = Case::new(Language::Brainfuck, text, b"");
        case.options.tape_limit = 40;
        let program = instrumented(&case, Watching::default());
        let (debugger, stop) = run_to_end(&program, &mut MemoryHost::new(None, 0), |_| {});
        assert!(matches!(stop, Stop::Failed(..)), "{text}");
        debugger.drift().map(|drift| &text[drift.span.range()])
    };
    assert_eq!(blamed("+[<+]"), Some("[<+]"));
    assert_eq!(blamed("+[>+[>+]]"), Some("[>+]"));
    assert_eq!(blamed("+[[>]+]"), Some("[[>]+]"));
    assert_eq!(blamed("+[[>]+[<]>]"), Some("[[>]+[<]>]"));
    assert_eq!(blamed("+[[->>+<<]>>]"), Some("[[->>+<<]>>]"));
    assert_eq!(blamed("+[[->+<]+[>-]+]"), Some("[[->+<]+[>-]+]"));
    // The tape was all but used up before the loop began.
    assert_eq!(blamed(">>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>+++[[->+<]>-]"), None);
}

#[test]
fn a_repeat_that_gives_up_blames_only_a_loop_around_the_error() {
    let case = Case::new(Language::Brainfuck, "+[>+]+[<+]", b"");
    let program = instrumented(&case, Watching::default());
    let mut debugger = Debugger::new(&program);
    assert_eq!(debugger.run(&mut MemoryHost::new(None, 0), 100), Stop::OutOfSteps);
    let blamed = |offset| {
        let error = Diagnostic::error("").at(Span::new(offset, offset + 1));
        debugger.blame_early_drift(error).map(|error| error.labels[1].0.range())
    };
    assert_eq!([2, 7].map(blamed), [Some(1..5), None]);
}
