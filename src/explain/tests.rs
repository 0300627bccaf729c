//! A trace agrees with a literal interpreter, and a page shows its source as it is.

use super::trace::{self, Ending, Event, MOST_STEPS, Step, Trace};
use super::{Backend, Grid, Origin, page, panes, readable};
use crate::back::readable::Listing;
use crate::front::plusorminus2::Pointer;
use crate::front::{LANGUAGES, Language};
use crate::options::CellBits;
use crate::source::Span;
use crate::testing::programs::random_case;
use crate::testing::{self, Case, for_all, literal, seeds};

fn explained(case: &Case) -> (Listing, Trace) {
    let origin = Origin { source: &case.source(), language: case.language, options: &case.options };
    let listing = readable::listing(case.program(), Backend::Python, origin).unwrap();
    let grid = (case.language == Language::PlusOrMinus2).then(|| Grid::cut(&case.text));
    let trace = trace::record(&listing, &case.input, grid.as_ref());
    (listing, trace)
}

fn page_of(case: &Case) -> String {
    let origin = Origin { source: &case.source(), language: case.language, options: &case.options };
    page(case.program(), &case.input, Backend::Python, origin).unwrap()
}

fn trace_of(language: Language, text: &str) -> Trace {
    explained(&Case::new(language, text, b"")).1
}

#[test]
fn random_traces_print_and_end_as_their_source_does() {
    for description in &LANGUAGES {
        let cases = seeds(40).map(|mut rng| {
            let mut case = random_case(description.language, &mut rng);
            case.options.input = None;
            case
        });
        for_all(cases, |case| {
            let (expected, (listing, trace)) = (literal::interpret(case, 10_000), explained(case));
            let shared = expected.output.len().min(trace.output.len());
            assert_eq!(trace.output[..shared], expected.output[..shared], "{case:?}");
            match expected.ending {
                testing::Ending::Finished => assert_eq!(trace.ending, Ending::Finished, "{case:?}"),
                testing::Ending::Failed => assert!(matches!(trace.ending, Ending::Failed(..))),
                _ => return,
            }
            let printed = trace.steps.last().map_or(0, |last| last.output_length);
            assert_eq!(printed, expected.output.len(), "{case:?}");
            let segments = panes::segments(&case.text, &listing, None);
            assert_eq!(segments.iter().map(|it| &*it.text).collect::<String>(), case.text);
        });
    }
}

#[test]
fn a_grid_pointer_only_ever_goes_straight_on_from_where_it_was() {
    let cases = seeds(200).map(|mut rng| random_case(Language::PlusOrMinus2, &mut rng));
    for_all(cases, |case| {
        let place = |step: &Step| {
            let (row, column) = case.source().position(Span::new(step.pointer as usize, 0));
            (row as i32 - 1, column as i32 - 1)
        };
        let (mut pointer, mut previous) = (Pointer { column: -1, ..Pointer::START }, None);
        for step in explained(case).1.steps.iter().filter(|step| step.event != Event::Jump) {
            // Tests of the flag, and the second half of a `-`, leave the pointer where it is.
            if step.source.is_empty() || previous.replace(step.source) == Some(step.source) {
                continue;
            }
            step.source.range().for_each(|_| pointer = pointer.step(pointer.heading));
            assert_eq!(place(step), (pointer.row, pointer.column), "{case:?}");
            pointer.heading = step.heading.unwrap();
        }
    });
}

#[test]
fn an_idiom_is_one_step_over_all_its_lines() {
    let trace = trace_of(Language::Brainfuck, "+ ++[->++>+<<]");
    let [run, idiom] = &trace.steps[..] else { panic!("{} steps", trace.steps.len()) };
    assert_eq!((run.source.range(), idiom.source.range(), idiom.lines.len()), (0..4, 4..14, 3));
    assert_eq!(Vec::from_iter(idiom.changes.values()), ["0", "6", "3"]);
}

#[test]
fn each_way_of_not_ending_is_told_apart() {
    assert_eq!(trace_of(Language::Brainfuck, "+[]").ending, Ending::Endless);
    assert_eq!(trace_of(Language::PlusOrMinus2, ">V\n^<").ending, Ending::Endless);
    assert_eq!(trace_of(Language::Brainfuck, "+[.]").ending, Ending::Repeats);
    let counting = trace_of(Language::Dollar, "A+a");
    assert_eq!((counting.ending, counting.steps.len()), (Ending::CutShort, MOST_STEPS));

    let mut one_long_step = Case::new(Language::Brainfuck, "-[-]", b"");
    one_long_step.options.cell_bits = CellBits::SixtyFour;
    assert_eq!(explained(&one_long_step).1.ending, Ending::CutShort);
}

#[test]
fn steps_find_their_lines_in_a_program_that_is_split() {
    let case =
        Case::new(Language::Brainfuck, &format!("+{}.-{}", "[".repeat(50), "]".repeat(50)), b"");
    let (listing, trace) = explained(&case);
    let print = trace.steps.iter().find(|step| step.output_length == 1).unwrap();
    assert!(listing.text.contains("def part_2"));
    assert!(listing.text.lines().nth(print.lines.start).unwrap().contains("print_byte"));
}

#[test]
fn markup_in_the_source_and_the_input_stays_text() {
    let text = "[a </pre><script>alert(1)</script>\0\u{202e}],.";
    let html = page_of(&Case::new(Language::Brainfuck, text, b"</script>"));
    assert_eq!((html.matches("<script").count(), html.matches("</script").count()), (1, 1));
    assert!(html.contains("alert(1)") && !html.contains(['\0', '\u{202e}']));
}

#[test]
fn a_long_program_shows_its_start_and_what_ran() {
    let case = Case::new(Language::Brainfuck, &format!("[{}]+++++.", "+>".repeat(20_000)), b"");
    let html = page_of(&case);
    assert!(html.matches("<div data-line").count() < 6_000);
    assert!(html.contains("lines that do not run") && html.contains("tape.cell += 5"));
}
