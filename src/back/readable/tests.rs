//! Property tests: readable code does what a literal interpreter does, and its notes are true.

use std::collections::HashMap;

use super::caption::quoted;
use super::known::{Known, MOST_VALUES};
use super::{Backend, Origin, generate};
use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::front::{LANGUAGES, Language, parse};
use crate::ir::{Encoding, Fault};
use crate::options::Options;
use crate::target::Target;
use crate::testing::programs::random_case;
use crate::testing::{Case, for_all, in_every_language, literal, seeds, targets};

/// Readable Python takes every step, so these programs are short.
const STEPS: u64 = 50_000;

fn ends_soon(case: &Case) -> bool {
    literal::interpret(case, STEPS).has_ended()
}

fn readable_code(case: &Case, backend: Backend) -> String {
    let origin = Origin { source: &case.source(), language: case.language, options: &case.options };
    generate(case.program(), backend, origin).unwrap()
}

fn assert_runs_as_its_source(case: &Case, backend: Backend) {
    let code = readable_code(case, backend);
    let expected = literal::interpret(case, 100 * STEPS);
    assert!(expected.has_ended(), "{case:?}");
    assert_eq!(targets::run(backend, &code, &case.input), expected, "{code}\n{case:?}");
}

#[test]
fn random_programs_run_as_their_source() {
    let shares = [(Backend::Python, 3), (Backend::C, 2), (Backend::Rust, 1)];
    for (backend, share) in shares {
        for_all(in_every_language(share, 7_000 + 1_000 * share, ends_soon), |case| {
            if ends_soon(case) {
                assert_runs_as_its_source(case, backend);
            }
        });
    }
}

#[test]
fn jumps_leave_loops_that_are_split_into_functions() {
    // Each loop runs until the first register is zero. The innermost can also end the program.
    let letters = || ('a'..='w').map(|jump| (jump, jump.to_ascii_uppercase()));
    let heads: String = letters().map(|(_, label)| format!("{label}$+$")).collect();
    let ends: String = letters().rev().map(|(jump, _)| format!("-?x$\n$?y{jump}")).collect();
    let text = format!("{heads}{}-?z{ends}X+Y$\nZ+", "$\n$?x".repeat(300));
    for backend in [Backend::Python, Backend::C, Backend::Rust] {
        assert_runs_as_its_source(&Case::new(Language::Dollar, &text, b"\x04A"), backend);
    }
}

/// A note that lists several values gives all that its statement prints, in order.
#[test]
fn a_listed_sequence_is_exactly_what_is_printed() {
    let pieces = ["+", ".", ">+.<", ",", "[-]", "++[>", "<-]", ",[>", "<,]", ",[<.>[-]]", "[<.>-]"];
    let cases = seeds(3_000).map(|mut rng| {
        let body: String = (0..rng.usize(1..7)).filter_map(|_| rng.choice(pieces)).collect();
        Case::new(Language::Brainfuck, &format!("+++[>{body}<-]"), &[rng.u8(..3), rng.u8(..3)])
    });
    let mut sequences = 0;
    for_all(cases, |case| {
        let Ok(program) = parse(&case.source(), case.language, &case.options) else { return };
        let (known, code) = (Known::about(&program), Code::compile(&program));
        let (mut machine, mut host) = (Machine::new(&code), MemoryHost::new(Some(&case.input), 21));
        let mut printed: HashMap<_, Vec<i64>> = HashMap::new();
        let finishes = (0..STEPS / 10).any(|_| {
            let (number, stop) = (machine.statement(), machine.run(&mut host, 1));
            host.output
                .drain(..)
                .for_each(|byte| printed.entry(number).or_default().push(byte.into()));
            stop == Stop::Finished
        });
        for (number, values) in printed.iter().filter(|_| finishes) {
            let claim = number.and_then(|number| known.printed.get(&number));
            if let Some(claim) = claim.filter(|claim| claim.varies && !claim.is_unsure) {
                assert_eq!(claim.values, values[..values.len().min(MOST_VALUES + 1)]);
                sequences += 1;
            }
        }
    });
    assert!(sequences > 100, "only {sequences} sequences were checked");
}

/// What the analysis claims decides which checks the code leaves out, so it must never be wrong.
#[test]
fn what_is_known_holds_in_every_run() {
    const TAPE_LIMIT: u64 = 12;
    let mut claims = 0;
    for description in LANGUAGES {
        let cases = seeds(60).map(|mut rng| {
            let mut case = random_case(description.language, &mut rng);
            case.options.tape_limit = TAPE_LIMIT;
            case
        });
        for_all(cases, |case| {
            let program = case.program();
            let (known, code) = (Known::about(&program), Code::compile(&program));
            let (mut machine, mut host) =
                (Machine::new(&code), MemoryHost::new(Some(&case.input), 21));
            for _ in 0..STEPS / 10 {
                let claim = machine.statement().and_then(|number| known.printed.get(&number));
                let stop = machine.run(&mut host, 1);
                let output = std::mem::take(&mut host.output);
                if let Some(claim) =
                    claim.filter(|claim| !claim.varies || claim.values.len() <= MOST_VALUES)
                {
                    let value = match output[..] {
                        [byte] => byte.into(),
                        [ref digits @ .., b'\n'] => {
                            str::from_utf8(digits).unwrap().parse::<u64>().unwrap() as i64
                        }
                        _ => String::from_utf8(output).unwrap().chars().next().unwrap() as i64,
                    };
                    assert!(claim.values.contains(&value) || value == 0xFFFD, "{case:?}");
                    claims += 1;
                }
                if let Stop::Failed(fault, _) = &stop
                    && (fault.is_lack_of_tape(TAPE_LIMIT) || *fault == Fault::left_of_first_cell())
                {
                    assert!(known.tape_may_overflow, "{case:?}");
                }
                if stop != Stop::OutOfSteps {
                    break;
                }
            }
        });
    }
    assert!(claims > 1000, "only {claims} claims were checked");
}

/// What each line of some Python has printed in a run, by the number of the line.
fn printed_by_line(code: &str, input: &[u8]) -> HashMap<usize, Vec<u8>> {
    let tagged = "*divmod(sys._getframe(1).f_lineno, 256), value";
    let code =
        code.replace("write_bytes(bytes([value]))", &format!("write_bytes(bytes([{tagged}]))"));
    let mut printed = HashMap::<usize, Vec<u8>>::new();
    for record in targets::run(Backend::Python, &code, input).output.chunks(3) {
        let line = u16::from_be_bytes([record[0], record[1]]);
        printed.entry(line.into()).or_default().push(record[2]);
    }
    printed
}

/// A note of one character is what its line prints each time. A longer one is all that it prints.
#[test]
fn a_note_is_exactly_what_its_line_prints() {
    let pieces = ["+.", ">+.<", ",", "++[>+.<-]", ",[>.<,]", ",[<.>[-]]", "[<.>-]", "+[<.>,]"];
    let random = seeds(12).map(|mut rng| {
        let body: String = (0..rng.usize(1..4)).filter_map(|_| rng.choice(pieces)).collect();
        format!("+++[>+>{body}<<-]")
    });
    let chosen = ["+++[>+>+[<.>,]<<-]", "+++[>+.<-]", "++++++[>++++++<-]>[.-]"].map(String::from);
    let mut notes = 0;
    for (text, variables) in
        random.chain(chosen).flat_map(|text| [(text.clone(), false), (text, true)])
    {
        let options = Options { readable: true, variables, ..Options::default() };
        let code = crate::translate("case", &text, Language::Brainfuck, Target::Python, &options);
        let code = code.unwrap().code;
        for (line, printed) in printed_by_line(&code, &[2, 0, 1, 0, 3]) {
            let text = code.lines().nth(line - 1).unwrap();
            let Some((_, note)) = text.split_once("  prints ") else { continue };
            let values: Vec<i64> = printed.into_iter().map(i64::from).collect();
            let size = if note.starts_with('\'') { 1 } else { values.len() };
            values
                .chunks(size)
                .for_each(|run| assert_eq!(quoted(run, Encoding::Byte), note, "{code}"));
            notes += 1;
        }
    }
    assert!(notes >= 10, "only {notes} notes were checked");
}

#[test]
fn a_long_run_without_input_still_has_notes() {
    let case = Case::new(Language::Brainfuck, "-[>-[>+++++[>+<-]<-]<-]>>>+++.", b"");
    let code = readable_code(&case, Backend::Python);
    assert_eq!(literal::interpret(&case, 10_000_000).output, [8]);
    assert!(code.contains(r"prints '\x08'"), "{code}");
}

#[test]
fn a_comment_after_a_loop_stays_with_that_loop() {
    for (text, caption) in
        [(",[>++<-] twice\n>>+.", "<-]  twice"), (",[.,] twice\n>+.", "[ … ]  twice")]
    {
        let case = Case::new(Language::Brainfuck, text, b"");
        let code = readable_code(&case, Backend::Python);
        assert!(code.contains(&format!("  # {caption}\n")), "{code}");
    }
}
