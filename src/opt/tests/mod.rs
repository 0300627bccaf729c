//! Property tests: after every pass, a program does what a literal interpreter says that it does.

mod guards;
mod routines;

use fastrand::Rng;

use super::{optimise, optimise_watched};
use crate::front::Language;
use crate::ir::{self, Kind};
use crate::options::{CellBits, Overflow, TapeShape};
use crate::testing::programs::{
    self, BRAINFUCK_EDITS, DOLLAR_EDITS, brainfuck_around, dollar_around, mutated, random_case,
};
use crate::testing::{
    Case, Ending, Outcome, agrees, effort, evaluate, for_all, in_every_language, literal, seeds,
};

/// How many steps the literal interpreter runs before it takes a program to be endless.
const PATIENCE: u64 = 60_000;

/// Checks `case` after each pass, and returns the names of those that changed it.
fn check(case: &Case) -> Vec<String> {
    check_from(case, case.program())
}

/// The same, for a program that is meant to do what `case` does.
fn check_from(case: &Case, mut before: ir::Program) -> Vec<String> {
    let expected = literal::interpret(case, PATIENCE);
    assert!(agrees(&before, &case.input, &expected), "before any pass: {case:?}");
    let mut changed = Vec::new();
    optimise_watched(before.clone(), case.options.precompute, &mut |pass, program| {
        if !program.blocks().eq(before.blocks()) {
            assert_eq!(ir::validate(program), Ok(()), "after {pass}: {case:?}");
            assert!(
                agrees(program, &case.input, &expected),
                "after {pass}: {case:?}\n{}\nnot {expected:?}",
                listing(program)
            );
            changed.push(pass.into());
            before = program.clone();
        }
    });
    changed
}

fn listing(program: &ir::Program) -> String {
    ir::print(program).into_iter().map(|(line, _)| line + "\n").collect()
}

#[test]
fn random_programs_agree_after_each_pass() {
    for_all(in_every_language(200, 0, |_| true), |case| _ = check(case));
}

#[test]
fn other_dialects_agree_after_each_pass() {
    for_all(seeds(1500).map(|mut rng| programs::dialect_case(&mut rng)), |case| _ = check(case));
}

#[test]
fn a_counting_loop_becomes_a_product_under_every_rule() {
    let mut cases = [(); 3].map(|()| Case::new(Language::Brainfuck, ",[>,]<[-<+++>]<.", &[]));
    let [with_left_end, on_a_ring, without_wrapping] = &mut cases;
    with_left_end.options.tape = TapeShape::Right;
    on_a_ring.options.tape = TapeShape::Circular(30_000);
    without_wrapping.options.overflow = Overflow::Error;
    for case in cases {
        let listing = listing(&optimise(case.program(), Some(0)));
        assert!(listing.contains("3 * cell["), "{listing}");
    }
}

/// Tries each idiom as it is, which must set `pass` off, and with small changes, some of which must
/// not. Those near misses are where a pass that matches too much would go wrong.
fn exercise(pass: &str, language: Language, idioms: &[&str]) {
    let (mut rng, mut misses) = (Rng::with_seed(1), 0);
    for idiom in idioms {
        let edits = if language == Language::Dollar { DOLLAR_EDITS } else { BRAINFUCK_EDITS };
        let around = if language == Language::Dollar { dollar_around } else { brainfuck_around };
        let mut hits = 0;
        for (is_exact, count) in [(true, 40), (false, 80)] {
            let cases = (0..count * effort()).map(|_| {
                let body =
                    if is_exact { idiom.to_string() } else { mutated(&mut rng, idiom, edits) };
                let mut case = around(&mut rng, &body);
                case.options.precompute = Some(0);
                case
            });
            for_all(cases, |case| {
                let has_fired = check(case).iter().any(|name| name == pass);
                hits += usize::from(is_exact && has_fired);
                misses += usize::from(!has_fired);
            });
        }
        assert!(hits > 0, "{pass} never changed {idiom}");
    }
    assert!(misses > 0 || ALWAYS_BUSY.contains(&pass), "no program just missed {pass}");
}

/// These find work in the code around any idiom.
const ALWAYS_BUSY: &[&str] = &["runs", "offsets", "merge", "propagate", "output", "bounds"];

macro_rules! pass_tests {
    ($($test:ident: $pass:literal on $language:ident $idioms:expr;)*) => {$(
        #[test]
        fn $test() {
            exercise($pass, Language::$language, $idioms);
        }
    )*};
}

// Where only the start of a family is taken, its other idioms are near misses for the pass, which
// `exercise` would fail for never changing.
pass_tests! {
    runs: "runs" on Brainfuck &["+ +-> <>"];
    offsets: "offsets" on Brainfuck &["[>+<-]", "[>[>]<-]"];
    scans: "scans" on Brainfuck programs::SCANS;
    marker_scans: "scans" on Brainfuck programs::MARKER_SCANS;
    guesses: "guesses" on Brainfuck &["[>>+<[>-]>[>]<<<-]", "[->>>>>>++++++++++<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]<<<<<]"];
    multiply: "multiply" on Brainfuck programs::MULTIPLICATIONS;
    ladders: "ladders" on Brainfuck programs::LADDERS;
    registers: "registers" on Dollar &programs::REGISTER_LOOPS[..10];
    merge: "merge" on Brainfuck programs::COPIES;
    propagate: "propagate" on Brainfuck programs::CONDITIONALS;
    needless_ifs: "needless ifs" on Brainfuck &["[[->+<]]", "[[->++>-<<]]"];
    closed_forms: "closed forms" on Brainfuck programs::POLYNOMIALS;
    division: "division" on Brainfuck programs::DIVISIONS;
    fast_forward: "fast forward" on Brainfuck &programs::COMPARISONS[..2];
    branchless: "branchless" on Brainfuck &["[>+<[-]]", ">[-]+<[>-<[-]]", "[[->+<]>>+<<]"];
    dead_stores: "dead stores" on Brainfuck &["+>.<[-]", "[>+<.>[-]<-]"];
    output: "output" on Brainfuck &["[-]+++.+.", "[-]++.>+<."];
    detours: "detours" on Brainfuck programs::ROUND_TRIPS;
    shifts: "shifts" on Brainfuck &programs::SHIFTS[..3];
    bounds: "bounds" on Brainfuck programs::WALKS;
}

fn optimised(case: &Case) -> ir::Program {
    optimise(case.program(), Some(0))
}

#[test]
fn register_loops_end_exactly_when_the_source_does() {
    // With values this small, a loop that has not ended after the test's patience never will.
    let mut rng = Rng::with_seed(2);
    let cases = (0..3000 * effort() as usize).map(|round| {
        let body = mutated(&mut rng, programs::REGISTER_LOOPS[round % 10], DOLLAR_EDITS);
        let mut case = dollar_around(&mut rng, &body);
        case.input.iter_mut().for_each(|byte| *byte %= 24);
        case
    });
    for_all(cases, |case| {
        let ends = literal::interpret(case, 20_000).has_ended();
        assert_eq!(evaluate(&optimised(case), &case.input, 200_000).has_ended(), ends);
    });
}

#[test]
fn closed_forms_take_no_time_on_huge_counts() {
    // 64-bit cells count down from 2^64 - 1, which no loop would finish.
    let outcome = |body: &str, input: &[u8]| {
        let mut case = Case::new(Language::Brainfuck, &format!(",>,<-{body}.>.>.>."), input);
        case.options.cell_bits = CellBits::SixtyFour;
        evaluate(&optimised(&case), input, 1000)
    };
    let finished = |values: [u64; 4]| Outcome {
        output: values.map(|value| value as u8).into(),
        ending: Ending::Finished,
    };
    let most = u64::MAX;
    assert_eq!(
        outcome(programs::DIVISIONS[0], &[0, 7]),
        finished([0, 7 - most % 7, most % 7, most / 7])
    );
    assert_eq!(
        outcome(programs::POLYNOMIALS[1], &[0, 7]),
        finished([0, 7, most.wrapping_mul(7), 0])
    );
    assert_eq!(
        outcome(programs::POLYNOMIALS[2], &[0, 0]),
        finished([0, most.wrapping_mul(1 << 63), 0, 0])
    );
}

#[test]
fn a_tape_within_its_limit_never_fails_and_a_runaway_always_does() {
    let cases = seeds(600).map(|mut rng| {
        let mut case = random_case(Language::Brainfuck, &mut rng);
        case.options.tape_limit = rng.u64(12..40);
        case
    });
    for_all(cases, |case| {
        if literal::interpret(case, PATIENCE).ending == Ending::Finished {
            check(case);
        }
    });
    for text in
        ["+[>+]", "+[<+]", "+[[>]+]", "+[>>>+<<[-]+]", "+[->+]", "+[-<<<+]", &">".repeat(100)]
    {
        let mut case = Case::new(Language::Brainfuck, text, &[]);
        case.options.tape_limit = 100;
        assert_eq!(evaluate(&optimised(&case), &[], 100_000).ending, Ending::Failed, "{text}");
    }
}

#[test]
fn a_loop_that_reaches_far_is_a_multiplication_too() {
    let text = format!(",[-{0}+{1}]{0}.", ">".repeat(200_000), "<".repeat(200_000));
    let program = optimised(&Case::new(Language::Brainfuck, &text, &[]));
    assert!(!program.any(&|kind| matches!(kind, Kind::Loop(_))), "{}", listing(&program));
    assert_eq!(evaluate(&program, b"x", 100).output, b"x");
}

#[test]
fn an_if_that_moves_the_pointer_becomes_one_that_does_not() {
    for idiom in programs::MOVING_IFS {
        let text = format!(",[{idiom}{},]", ".[-]>".repeat(4) + "<<<<");
        let program = optimised(&Case::new(Language::Brainfuck, &text, &[]));
        assert!(!program.any(&Kind::moves_pointer), "{idiom}\n{}", listing(&program));
    }
}

#[test]
fn offsets_reach_every_kind_of_plain_statement() {
    // No front end puts these on a tape yet.
    let at = |kind: Kind| kind.at(Default::default());
    let (here, right, left) = (ir::Place::Cell(0), || at(Kind::Move(1)), || at(Kind::Move(-1)));
    let print = || at(Kind::print(ir::Encoding::Byte, here));
    let leave = vec![right(), at(Kind::Set { place: here, value: 7 }), at(Kind::Break)];
    let round = vec![
        right(),
        at(Kind::Read(here)),
        at(Kind::branch(ir::Condition::zero(here), leave, vec![print()])),
        left(),
    ];
    let mut program = Case::new(Language::Brainfuck, "", &[]).program();
    program.body = vec![
        right(),
        at(Kind::repeat(ir::Condition::Always, round, Default::default())),
        print(),
        left(),
        print(),
    ];
    assert_eq!(ir::validate_plain(&program), Ok(()));
    assert_eq!(evaluate(&optimise(program, Some(0)), b"ab\0", 1000).output, b"ab\x07\0");
}

#[test]
fn precomputation_leaves_only_the_output_of_a_program_that_ends() {
    let case = Case::new(Language::Brainfuck, "+++[>+++++[.-]<-]", &[]);
    let kinds: Vec<Kind> =
        optimise(case.program(), None).body.into_iter().map(|statement| statement.kind).collect();
    assert_eq!(kinds, [Kind::Write([5, 4, 3, 2, 1].repeat(3).into())]);
}

#[test]
fn precomputation_stores_little_of_what_has_no_end() {
    for text in ["+[.]", "+[>+]", "+[.>+]"] {
        let program = optimise(Case::new(Language::Brainfuck, text, &[]).program(), None);
        assert!(listing(&program).len() < 200, "{text}");
    }
}
