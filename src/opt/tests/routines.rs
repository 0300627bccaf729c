//! Routines are made only for huge programs, so these tests ask for them.

use fastrand::Rng;

use super::check_from;
use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::front::Language;
use crate::opt::{optimise, share_all_routines};
use crate::testing::programs::repetitive_case;
use crate::testing::{Case, for_all, seeds};

#[test]
fn programs_with_routines_agree_after_each_pass() {
    let mut with_routines = 0;
    for_all(seeds(300).map(|mut rng: Rng| repetitive_case(&mut rng)), |case| {
        let program = share_all_routines(case.program());
        with_routines += usize::from(!program.routines.is_empty());
        check_from(case, program);
    });
    assert!(with_routines > 200, "only {with_routines} had routines");
}

#[test]
fn an_error_in_a_routine_is_shown_at_the_copy_that_ran() {
    let runaway = "[>+>+>+>+<<.>>]";
    let mut case = Case::new(Language::Brainfuck, &format!(",{runaway}\n,{runaway}"), &[]);
    case.options.tape_limit = 500;
    let code = Code::compile(&optimise(share_all_routines(case.program()), Some(0)));
    for (input, line) in [([1, 0], 1), ([0, 1], 2)] {
        let stop = Machine::new(&code).run(&mut MemoryHost::new(Some(&input), 1000), 100_000);
        let Stop::Failed(_, span) = stop else { panic!("{stop:?}") };
        assert_eq!(case.source().position(span), (line, 2));
    }
}
