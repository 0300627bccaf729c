//! Whether a program's unbounded variables can outgrow 64 bits.
//!
//! The *magnitude* of a variable is the furthest that it can be from zero. Outside loops, that
//! follows the arithmetic. A loop that only adds constants is taken to run at most 2^56 rounds,
//! which is years at any speed, so one that adds 3 raises a magnitude by 3 * 2^56. Back ends see to
//! it that no compiler takes a shortcut through those rounds. A loop that adds one variable to
//! another has no bound, and the program then needs big integers.

use std::collections::BTreeMap;

use crate::analysis::{Domain, Facts, Observer, Range, Walker};
use crate::ir::{Expr, Kind, Place, Program, Statement, visit};

const MOST_ROUNDS: i64 = 1 << 56;

pub fn needs_big_integers(program: &Program) -> bool {
    let mut watch = OverflowWatch::default();
    if !program.arithmetic.is_wrapping() {
        Walker::run(program, 0, &mut watch);
    }
    watch.may_overflow
}

#[derive(Default)]
struct OverflowWatch {
    may_overflow: bool,
    /// The range, over all rounds, of each place that the latest loop changes.
    in_loop: BTreeMap<Place, Range>,
}

impl Observer<Range> for OverflowWatch {
    const ENTERS_LOOPS: bool = false;

    fn statement(&mut self, statement: &Statement, before: &Facts<Range>) {
        for (_, value) in statement.kind.stores().unwrap_or_default() {
            let results =
                Range::of_formula(&value, before.arithmetic(), &|place| before.get(place));
            self.may_overflow |= results.magnitude().is_none();
        }
        let Kind::Loop(repeated) = &statement.kind else { return };
        self.in_loop.clear();
        visit(&repeated.body, &mut |inner| {
            for (place, value) in inner.kind.stores().unwrap_or_default() {
                let range = self.in_loop.entry(place).or_insert(before.get(place));
                *range = Range::around_zero(after_all_rounds(*range, &inner.kind, &value));
                self.may_overflow |= range.magnitude().is_none();
            }
        });
    }

    fn refine(&mut self, statement: &Statement, mut after: Facts<Range>) -> Option<Facts<Range>> {
        if let Kind::Loop(_) = statement.kind {
            for (place, range) in &self.in_loop {
                after.set(*place, after.get(*place).meet(*range)?);
            }
        }
        Some(after)
    }
}

/// The magnitude that allows for a store of `value` in every round, in any order with the others.
fn after_all_rounds(range: Range, store: &Kind, value: &Expr) -> Option<i64> {
    let growth = match store {
        Kind::Add { amount, .. } => amount.checked_mul(MOST_ROUNDS)?,
        _ => value.as_constant()?,
    };
    range.magnitude()?.checked_add(growth.checked_abs()?)
}
