//! A trace agrees with a literal interpreter, and a page shows its source as it is.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::frame::{Event, Frame};
use super::trace::{self, RecordingEnd, Trace};
use super::{Backend, Focus, Grid, Origin, PageOptions, page, panes, readable};
use crate::back::readable::Listing;
use crate::front::plusorminus2::Pointer;
use crate::front::{LANGUAGES, Language, dollar};
use crate::ir::first_two_characters;
use crate::options::CellBits;
use crate::source::Span;
use crate::testing::programs::random_case;
use crate::testing::{self, Case, for_all, literal, seeds};

const MOST_COMMANDS: usize = 20_000;

fn recording_of(most_commands: usize) -> PageOptions {
    PageOptions { most_commands, ..PageOptions::new(Backend::Python) }
}

fn explained(case: &Case) -> (Listing, Trace) {
    explained_with(case, &recording_of(MOST_COMMANDS))
}

fn explained_with(case: &Case, options: &PageOptions) -> (Listing, Trace) {
    let origin = Origin { source: &case.source(), language: case.language, options: &case.options };
    let listing = readable::listing(case.program(), Backend::Python, origin).unwrap();
    let trace = trace::record(&listing, &case.text, &case.input, origin.rules(), options);
    (listing, trace)
}

fn page_with(case: &Case, options: &PageOptions) -> String {
    let origin = Origin { source: &case.source(), language: case.language, options: &case.options };
    page(case.program(), &case.input, options, origin).unwrap()
}

fn page_of(case: &Case) -> String {
    page_with(case, &PageOptions::new(Backend::Python))
}

fn trace_of(language: Language, text: &str) -> Trace {
    explained(&Case::new(language, text, b"")).1
}

/// Random programs that read their input, as those on a page do.
fn random_cases(language: Language, count: u64) -> impl Iterator<Item = Case> {
    seeds(count).map(move |mut rng| {
        let mut case = random_case(language, &mut rng);
        case.options.input = None;
        case
    })
}

/// Each frame that ends one of the source's commands, with that command.
fn commands(trace: &Trace) -> impl Iterator<Item = (&Frame, Span)> {
    trace
        .frames
        .iter()
        .filter(|frame| frame.ends_command)
        .filter_map(|frame| Some((frame, frame.source?)))
}

#[test]
fn random_traces_print_and_end_as_their_source_does() {
    for description in LANGUAGES {
        for_all(random_cases(description.language, 40), |case| {
            let (expected, (listing, trace)) = (literal::interpret(case, 10_000), explained(case));
            let shared = expected.output.len().min(trace.output.len());
            assert_eq!(trace.output[..shared], expected.output[..shared], "{case:?}");
            match expected.ending {
                testing::Ending::Finished => {
                    assert_eq!(trace.ending, RecordingEnd::Finished, "{case:?}")
                }
                testing::Ending::Failed => {
                    assert!(matches!(trace.ending, RecordingEnd::Failed(..)))
                }
                _ => return,
            }
            let printed = trace.frames.last().map_or(0, |last| last.output_length);
            assert_eq!(printed, expected.output.len(), "{case:?}");
            let segments = panes::segments(&case.text, &listing, &trace, None);
            assert_eq!(segments.iter().map(|part| &*part.text).collect::<String>(), case.text);
        });
    }
}

#[test]
fn a_grid_pointer_only_ever_goes_to_the_next_cell() {
    for_all(random_cases(Language::PlusOrMinus2, 200), |case| {
        let (grid, trace) = (Grid::cut(&case.text), explained(case).1);
        let mut pointer = Pointer::START;
        for (frame, source) in commands(&trace) {
            assert_eq!(grid.at(pointer).map(|(_, cell)| cell), Some(source), "{case:?}");
            assert_eq!(frame.pointer, source.start as isize);
            pointer = pointer.step(frame.heading.unwrap());
        }
        assert!(trace.ending != RecordingEnd::Finished || grid.at(pointer).is_none());
    });
}

#[test]
fn each_brainfuck_command_is_a_frame_that_does_what_the_command_says() {
    for_all(random_cases(Language::Brainfuck, 150), |case| {
        let modulus = BigInt::from(1) << case.options.cell_bits as u32;
        let (mut tape, mut pointer, mut depth) = (BTreeMap::<isize, BigInt>::new(), 0, 0);
        let trace = explained(case).1;
        assert_eq!(commands(&trace).count(), trace.frames.len());
        for (frame, source) in commands(&trace).filter(|(frame, _)| frame.event != Event::Fault) {
            let cell = tape.entry(pointer).or_default();
            let is_zero = *cell == BigInt::ZERO;
            match &case.text[source.range()] {
                "+" => *cell = (&*cell + 1) % &modulus,
                "-" => *cell = (&*cell + &modulus - 1) % &modulus,
                "," => *cell = frame.changes[0].1.clone(),
                ">" => pointer += 1,
                "<" => pointer -= 1,
                "[" => depth += usize::from(!is_zero),
                "]" => depth -= usize::from(is_zero),
                other => assert_eq!(other, "."),
            }
            if let crate::TapeShape::Circular(size) = case.options.tape {
                pointer = pointer.rem_euclid(size as isize);
            }
            assert_eq!((frame.pointer, frame.depth), (pointer, depth));
            assert!(frame.changes.iter().all(|(position, value)| tape[position] == *value));
        }
    });
}

#[test]
fn each_dollar_command_is_a_frame_that_knows_the_current_register() {
    for_all(random_cases(Language::Dollar, 400), |case| {
        let (text, trace) = (&case.text, explained(case).1);
        let mut registers = first_two_characters(&case.input).map(i64::from);
        let (mut offset, mut current, mut frames) = (0, 0, commands(&trace));
        while let Some(token) = dollar::token_at(text, offset) {
            offset = token.next();
            match token.text {
                "$" => current = 1 - current,
                "+" => registers[current] += 1,
                "-" => registers[current] -= 1,
                "?" if registers[current] != 0 => {
                    offset = dollar::token_at(text, offset).unwrap().next()
                }
                "?" | "\n" => {}
                _ if token.is_jump() => {
                    let label = dollar::labels(text).get(&*token.wanted_label()).copied();
                    offset = label.map_or(offset, |label| label.range().start);
                }
                _ => continue,
            }
            let Some((frame, source)) = frames.next() else {
                return assert_ne!(trace.ending, RecordingEnd::Finished);
            };
            assert_eq!((source, frame.pointer), (token.span, current as isize));
            let is_right =
                |(index, value): &(isize, BigInt)| *value == registers[*index as usize].into();
            assert!(frame.changes.iter().all(is_right));
        }
        assert!(frames.next().is_none());
    });
}

#[test]
fn an_idiom_is_many_commands_but_one_line() {
    let trace = trace_of(Language::Brainfuck, "+ ++[->++>+<<]");
    let lines: Vec<&[Frame]> = trace.frames.split_inclusive(|frame| frame.ends_line).collect();
    let [run, idiom] = lines[..] else { panic!("{} lines", lines.len()) };
    assert_eq!((run.len(), idiom.len()), (3, 1 + 3 * 9));
    assert!(idiom.iter().all(|frame| frame.lines.len() == 3));
}

#[test]
fn a_command_that_prints_and_stores_is_one_command_on_two_lines() {
    for (language, text) in [(Language::PlusOrMinus, "+-"), (Language::Semihash, ";#")] {
        let trace = trace_of(language, text);
        let ends: Vec<_> =
            trace.frames.iter().map(|frame| (frame.ends_command, frame.ends_line)).collect();
        assert_eq!(ends, [(true, true), (false, true), (true, true)]);
    }
}

#[test]
fn the_recording_is_cut_short_only_if_a_command_is_left() {
    let is_cut_short = |most_commands| {
        let options = PageOptions { most_commands, ..PageOptions::new(Backend::C) };
        page_with(&Case::new(Language::Brainfuck, "++[-]", b""), &options).contains("cut short")
    };
    assert_eq!([1, 6, 7, 8].map(is_cut_short), [true, true, false, false]);
}

/// The value of every cell or register that has been written, after the first `count` frames.
fn values_after(trace: &Trace, count: usize) -> BTreeMap<isize, BigInt> {
    trace.start_and_frames().take(1 + count).flat_map(|frame| frame.changes.clone()).collect()
}

#[test]
fn a_recording_from_the_middle_of_a_run_has_the_state_of_the_whole_one() {
    for description in LANGUAGES {
        for_all(random_cases(description.language, 30), |case| {
            let whole = explained_with(case, &recording_of(150)).1;
            let ends = (1..).zip(&whole.frames).filter(|(_, frame)| frame.ends_command);
            let Some((number, (count, expected))) = (1..).zip(ends).last() else { return };

            let options = PageOptions { focus: Focus::Command(number), ..recording_of(10) };
            let part = explained_with(case, &options).1;
            let focus = part.focus.unwrap();
            let found = &part.frames[focus - 1];
            assert_eq!(format!("{found:?}"), format!("{expected:?}"));
            assert_eq!(values_after(&part, focus), values_after(&whole, count));
            assert_eq!(part.earlier_commands, number.saturating_sub(6));
        });
    }
}

#[test]
fn a_breakpoint_is_found_long_after_a_page_is_full() {
    let text = "++[>-[>+<-]>.<<-]";
    let at_print = |after| {
        let (focus, breakpoints) = (Focus::BreakpointAfter(after), vec![text.find('.').unwrap()]);
        let options = PageOptions { focus, breakpoints, ..recording_of(20) };
        explained_with(&Case::new(Language::Brainfuck, text, b""), &options).1
    };
    let first = at_print(0);
    assert_eq!((first.focus, &first.output[..]), (Some(11), &[255][..]));
    assert_eq!(first.earlier_commands, 6 + 255 * 5 + 1 - 10);
    let second = at_print(first.commands);
    assert_eq!((second.focus, &second.output[..]), (Some(11), &[255, 254][..]));
    let none = at_print(second.commands);
    assert_eq!((none.focus, none.ending), (None, RecordingEnd::Finished));
}

#[test]
fn the_search_for_a_breakpoint_gives_up_on_a_tape_that_no_page_could_hold() {
    let options = PageOptions { focus: Focus::BreakpointAfter(0), ..recording_of(20) };
    let trace = explained_with(&Case::new(Language::Brainfuck, "+[>+]", b""), &options).1;
    assert_eq!((trace.focus, trace.ending), (None, RecordingEnd::CutShort));
}

#[test]
fn each_way_of_not_ending_is_told_apart() {
    assert_eq!(trace_of(Language::Brainfuck, "+[]").ending, RecordingEnd::Endless);
    assert_eq!(trace_of(Language::PlusOrMinus2, ">V\n^<").ending, RecordingEnd::Endless);
    assert_eq!(trace_of(Language::Brainfuck, "+[.]").ending, RecordingEnd::Repeats);
    let counting = trace_of(Language::Dollar, "A+a");
    assert_eq!((counting.ending, counting.commands), (RecordingEnd::CutShort, MOST_COMMANDS));
    assert!(counting.frames.last().unwrap().ends_command);

    let mut one_long_line = Case::new(Language::Brainfuck, "-[-]", b"");
    one_long_line.options.cell_bits = CellBits::SixtyFour;
    assert_eq!(explained(&one_long_line).1.ending, RecordingEnd::CutShort);
}

#[test]
fn frames_find_their_lines_in_a_program_that_is_split() {
    let case =
        Case::new(Language::Brainfuck, &format!("+{}.-{}", "[".repeat(50), "]".repeat(50)), b"");
    let (listing, trace) = explained(&case);
    let print = trace.frames.iter().find(|frame| frame.output_length == 1).unwrap();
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
    let case = Case::new(Language::Brainfuck, &format!("[{}]+++++.", "+>\n".repeat(20_000)), b"");
    let html = page_of(&case);
    assert!(html.matches("<div data-line").count() < 6_000);
    assert_eq!(html.matches("<small data-number").count(), 5_001);
    assert!(html.contains("<small data-number=\"20001\">"));
    assert!(html.contains("lines that do not run") && html.contains("tape.cell += 5"));
}
