//! Some passes write fast code behind a *guard*: a list of tests that is checked at run time.
//!
//! Random inputs prove little about a guard if they never make it fail. So these tests check that
//! their inputs make each guard hold at some time, and each test in it fail at some time.

use fastrand::Rng;

use super::{check, listing};
use crate::front::Language;
use crate::ir::{Condition, Fault, Kind, Program};
use crate::opt::{optimise, optimise_watched, rewrite_statements};
use crate::testing::{Case, Ending, effort, evaluate, for_all};

const CELLS: usize = 10;

/// `body`, run on the second of some cells that come from the input and are printed afterwards.
/// The program first skips all that a trial gives it, so a trial sees only zeros.
fn case(body: &str, input: &[u8]) -> Case {
    let text = format!(
        ",[,]{}{}{body}<<{}",
        ",>".repeat(CELLS),
        "<".repeat(CELLS - 1),
        ".>".repeat(CELLS + 4)
    );
    let mut case = Case::new(Language::Brainfuck, &text, &[&[0], input].concat());
    case.options.precompute = Some(0);
    case
}

/// The tests of each guard in `program`.
fn guards(program: &Program) -> Vec<Box<[Condition]>> {
    let mut found = Vec::new();
    program.visit(&mut |statement| {
        if let Some(Condition::All(tests)) = statement.kind.condition() {
            found.push(tests.clone());
        }
    });
    found
}

/// The program after `pass`, and the guards that the pass has added.
fn after_pass(pass: &str, case: &Case) -> (Program, Vec<Box<[Condition]>>) {
    let (mut earlier, mut found) = (Vec::new(), None);
    optimise_watched(case.program(), Some(0), &mut |name, program| {
        let added: Vec<_> =
            guards(program).into_iter().filter(|guard| !earlier.contains(guard)).collect();
        if name == pass && !added.is_empty() {
            found = Some((program.clone(), added));
        }
        earlier = guards(program);
    });
    found.unwrap_or_else(|| panic!("{pass} added no guard in {case:?}"))
}

/// `program`, but it fails when it comes to `guard` and `alarm` holds.
fn with_alarm(program: &Program, guard: &[Condition], alarm: Vec<Condition>) -> Program {
    let mut program = program.clone();
    rewrite_statements(&mut program, &mut |statement, output| {
        if statement.kind.condition() == Some(&Condition::All(guard.into())) {
            let fail = Kind::Fail(Box::new(Fault::new("alarm", ""))).at(statement.span);
            output.push(
                Kind::branch(Condition::all(alarm.clone()), vec![fail], vec![]).at(statement.span),
            );
        }
        output.push(statement);
    });
    program
}

/// Checks `body` on random inputs, among which every guard of `pass` holds, and fails at each test.
fn holds_and_fails(pass: &str, body: &str) {
    let mut rng = Rng::with_seed(3);
    // The first cells are small numbers to work on. The others are spare, and so are mostly zero.
    let mut byte = |index| match rng.u8(..12) {
        _ if index < 3 => rng.u8(..7),
        0 => 255,
        1 | 2 => rng.u8(1..3),
        _ => 0,
    };
    let cases: Vec<Case> = (0..400 * effort())
        .map(|_| case(body, &Vec::from_iter((0..CELLS).map(&mut byte))))
        .collect();
    for_all(cases.iter().cloned(), |case| _ = check(case));

    let (program, added) = after_pass(pass, &case(body, &[]));
    for guard in added {
        let failures = guard.iter().map(|test| vec![test.negated().unwrap()]);
        for alarm in failures.chain([guard.to_vec()]) {
            let watched = with_alarm(&program, &guard, alarm.clone());
            let rings =
                |case: &Case| evaluate(&watched, &case.input, 20_000).ending == Ending::Failed;
            assert!(cases.iter().any(rings), "never {alarm:?} in\n{}", listing(&program));
        }
    }
}

#[test]
fn cells_beside_an_if_that_moves_may_be_anything() {
    holds_and_fails("guesses", "[>>+<[>-]>[->]<<<-]");
    holds_and_fails("guesses", "[->>>>+++<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]>[-]>[-]<<<<<]");
}

#[test]
fn the_spare_cells_of_a_division_may_be_anything() {
    holds_and_fails("division", "[->-[>+>>]>[+[-<+>]>+>>]<<<<<]");
}

#[test]
fn a_loop_may_not_go_the_way_that_is_skipped_ahead() {
    holds_and_fails("fast forward", ">>[-]>[-]<<<[->>+<[->-]>[-<<[-]>>>>+<]<<<]");
}

#[test]
fn a_loop_may_not_go_the_way_that_the_trial_saw() {
    // The scan takes one step if its two cells are blank. The doubling has no closed form.
    holds_and_fails("likely ways", ">>>>>>>>>>>>--[-<<<<<+[>]<->>>>>>+[->++<]>[-<+>]<<]");
}

#[test]
fn a_shortcut_that_a_trial_never_sees_taken_goes() {
    // The comparison runs 254 times, on two numbers that are both 1, or both 9.
    let has_shortcut = |add: &str| {
        let text = format!(",[,]--[->,{add}>,{add}>[-]>[-]<<<[->>+<[->-]>[-<<[-]>>>>+<]<<<]<]");
        let case = Case::new(Language::Brainfuck, &text, &[]);
        !guards(&optimise(case.program(), Some(0))).is_empty()
    };
    assert!(!has_shortcut("+"));
    assert!(has_shortcut("+++++++++"));
}
