//! Property tests: readable code does what a literal interpreter does, and its notes are true.

use std::collections::HashMap;

use super::known::{Known, MOST_VALUES};
use super::{Backend, Origin, generate};
use crate::eval::{Code, Machine, Memory, Stop};
use crate::front::{LANGUAGES, Language, parse};
use crate::testing::programs::random_case;
use crate::testing::{Case, for_all, in_every_language, literal, seeds, targets};

/// Readable Python takes every step, so these programs are short.
const STEPS: u64 = 50_000;

fn ends_soon(case: &Case) -> bool {
    literal::interpret(case, STEPS).has_ended()
}

fn assert_runs_as_its_source(case: &Case, backend: Backend) {
    let origin = Origin { source: &case.source(), language: case.language, options: &case.options };
    let code = generate(case.program(), backend, origin).unwrap();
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
        let (mut machine, mut host) = (Machine::new(&code), Memory::new(Some(&case.input), 9));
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
    let mut claims = 0;
    for description in &LANGUAGES {
        let cases = seeds(60).map(|mut rng| {
            let mut case = random_case(description.language, &mut rng);
            case.options.tape_limit = 12;
            case
        });
        for_all(cases, |case| {
            let program = case.program();
            let (known, code) = (Known::about(&program), Code::compile(&program));
            let (mut machine, mut host) = (Machine::new(&code), Memory::new(Some(&case.input), 9));
            for _ in 0..STEPS / 10 {
                let claim = machine.statement().and_then(|number| known.printed.get(&number));
                let stop = machine.run(&mut host, 1);
                let output = std::mem::take(&mut host.output);
                if let Some(claim) = claim.filter(|it| !it.varies || it.values.len() <= MOST_VALUES)
                {
                    let value = match output[..] {
                        [byte] => byte.into(),
                        _ => String::from_utf8(output).unwrap().chars().next().unwrap() as i64,
                    };
                    assert!(claim.values.contains(&value) || value == 0xFFFD, "{case:?}");
                    claims += 1;
                }
                if let (Stop::Failed(..), Some(_)) = (&stop, &program.tape) {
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
