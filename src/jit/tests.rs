//! Property tests: with machine code, a program does exactly what it does in the interpreter.

use fastrand::Rng;

use super::{Jit, Patience};
use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::front::Language;
use crate::ir::Program;
use crate::opt::{optimise, share_all_routines};
use crate::options::{CellBits, EndOfInput};
use crate::testing::programs::{self, random_case, repetitive_case};
use crate::testing::{Case, for_all, seeds};

const STEPS: u64 = 200_000;
const MOST_OUTPUT: usize = 1 << 24;

/// Runs a program in the interpreter and with the JIT. If the interpreter ends within `steps`, the
/// two must end alike; otherwise the start of their output must agree. Returns how many loops were
/// compiled.
fn compare(program: &Program, input: &[u8], steps: u64, patience: Patience) -> usize {
    let (plain, counted) = (Code::compile(program), Code::with_counters(program));
    let (mut machine, mut jit) = (Machine::new(&plain), Jit::new(program, &counted, patience));
    let [mut expected, mut actual] = [(); 2].map(|()| MemoryHost::new(Some(input), MOST_OUTPUT));
    let expected_stop = machine.run(&mut expected, steps);
    let has_ended = expected_stop != Stop::OutOfSteps;

    // Short turns make the code run out of fuel in all kinds of places.
    let (mut stop, mut turns) = (Stop::OutOfSteps, [1000, 7, 100_000].into_iter().cycle());
    while stop == Stop::OutOfSteps
        && (has_ended || actual.output.len() < expected.output.len())
        && jit.machine().steps() < 100 * steps
    {
        stop = jit.run(&mut actual, turns.next().unwrap());
    }
    if has_ended {
        assert_eq!(
            (stop, actual.output, actual.input),
            (expected_stop.clone(), expected.output, expected.input)
        );
        // A search that fails may have come further.
        if !matches!(expected_stop, Stop::Failed(..)) {
            assert_eq!(
                (jit.machine().tape(), jit.machine().variables()),
                (machine.tape(), machine.variables())
            );
        }
    } else {
        assert!(actual.output.starts_with(&expected.output), "{stop:?}");
    }
    jit.loops_compiled()
}

/// Compares with both of the patiences that are meant for tests. Returns how many loops were
/// compiled with `Patience::None`.
fn compare_hastily(program: &Program, input: &[u8]) -> usize {
    let compiled = compare(program, input, STEPS, Patience::None);
    compare(program, input, STEPS, Patience::Little);
    compiled
}

/// For the long scans and walks that the back ends are tested on.
pub fn check_long_run(case: &Case) {
    let program = optimise(case.program(), Some(0));
    compare(&program, &case.input, 100_000_000, Patience::None);
}

#[test]
fn random_programs_agree_with_the_interpreter() {
    let languages = [Language::Brainfuck, Language::Brainfuck, Language::PlusOrMinus2];
    let cases = seeds(450).zip(languages.into_iter().cycle()).map(|(mut rng, language)| {
        let mut case = random_case(language, &mut rng);
        case.options.readable = rng.bool();
        if rng.u8(..4) == 0 {
            case.options.tape_limit = rng.u64(1..300);
        }
        case
    });
    let mut compiled = 0;
    for_all(cases, |case| {
        let plain = case.program();
        let program = if case.options.readable { plain } else { optimise(plain, Some(0)) };
        compiled += compare_hastily(&program, &case.input);
    });
    assert!(compiled >= 200, "{compiled}");
}

#[test]
fn every_idiom_agrees_inside_a_loop() {
    use programs::*;
    let idioms = IDIOMS.concat();
    let cases =
        seeds(6 * idioms.len() as u64).zip(idioms.iter().cycle()).map(|(mut rng, idiom)| {
            let idiom = if rng.bool() {
                mutated(&mut rng, idiom, BRAINFUCK_EDITS)
            } else {
                idiom.to_string()
            };
            let mut case = brainfuck_around(&mut rng, &format!(",[{idiom}.>.>.<<,]"));
            case.input = (0..12).map(|_| rng.u8(1..20)).collect();
            case
        });
    let mut compiled = 0;
    for_all(cases, |case| {
        compiled += compare_hastily(&optimise(case.program(), Some(0)), &case.input)
    });
    assert!(compiled >= 5 * idioms.len(), "{compiled}");
}

#[test]
fn code_can_leave_from_inside_a_routine() {
    let mut with_routines = 0;
    for_all(seeds(100).map(|mut rng: Rng| repetitive_case(&mut rng)), |case| {
        let mut case = Case { text: format!("+[{},]", case.text), ..case.clone() };
        case.input.extend(b"abc");
        let program = optimise(share_all_routines(case.program()), Some(0));
        with_routines +=
            usize::from(compare_hastily(&program, &case.input) > 0 && !program.routines.is_empty());
    });
    assert!(with_routines >= 50, "{with_routines}");
}

#[test]
fn input_and_output_outlast_their_buffers() {
    let input: Vec<u8> = (1..=255).cycle().take(3 * super::OUTPUT_BYTES).collect();
    for (text, end_of_input) in
        [(",[.,]", EndOfInput::Zero), (",+[-.[-]++.+.+.,+]", EndOfInput::Max)]
    {
        for is_fixed in [false, true] {
            let mut case = Case::new(Language::Brainfuck, text, &input);
            (case.options.end_of_input, case.options.cell_bits) = (end_of_input, CellBits::Sixteen);
            case.options.input = is_fixed.then(|| input.clone());
            let program = optimise(case.program(), Some(0));
            assert_eq!(compare(&program, &input, 100_000_000, Patience::Usual), 1, "{text}");
        }
    }
}

#[test]
fn only_a_loop_that_runs_for_long_is_compiled() {
    let echo = Case::new(Language::Brainfuck, ",[.,]", &[]).program();
    assert_eq!(compare(&echo, &[1; 100], STEPS, Patience::Usual), 0);
    assert_eq!(compare(&echo, &[1; 100_000], 100 * STEPS, Patience::Usual), 1);
}

#[test]
fn an_endless_loop_gives_the_caller_its_turn() {
    let program = Case::new(Language::Brainfuck, "+.[>+<]", &[]).program();
    let code = Code::with_counters(&program);
    let (mut jit, mut host) =
        (Jit::new(&program, &code, Patience::Usual), MemoryHost::new(None, 10));
    assert_eq!(jit.run(&mut host, 10_000_000), Stop::OutOfSteps);
    assert_eq!((jit.loops_compiled(), host.output), (1, vec![1]));
}

#[test]
fn a_large_loop_is_compiled_while_the_program_goes_on() {
    let text = format!("+[{}]", ">+.<".repeat(150));
    let program = crate::front::brainfuck::lower(&text, &Default::default()).unwrap();
    let code = Code::with_counters(&program);
    let (mut jit, mut host) =
        (Jit::new(&program, &code, Patience::Usual), MemoryHost::new(None, usize::MAX));
    let mut printed = 0u8;
    let mut run_a_while = |jit: &mut Jit| {
        assert_eq!(jit.run(&mut host, 10_000), Stop::OutOfSteps);
        for byte in host.output.drain(..) {
            printed = printed.wrapping_add(1);
            assert_eq!(byte, printed);
        }
    };
    let is_compiled = (0..1_000_000).any(|_| {
        run_a_while(&mut jit);
        jit.loops_compiled() == 1
    });
    assert!(is_compiled);
    run_a_while(&mut jit);
}
