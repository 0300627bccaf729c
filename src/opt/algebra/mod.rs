//! Small pieces of code as formulas, for the passes that replace a loop with arithmetic.
//!
//! The [analysis](crate::analysis) says what a cell may hold. This says exactly what it holds, but
//! in terms of what the cells held at some start, and only for code that is small.
//!
//! | Type | Stands for |
//! |---|---|
//! | [`NetEffect`] | what some stores come to: `cell[1] = cell[1] + cell[0]` |
//! | [`Path`] | one way through code that branches: the tests that lead along it, and its net effect |
//! | [`SteadyPath`] | a path through a loop's body that repeats, and the net effect of `n` rounds of it |

mod memo;
mod net_effect;
mod paths;
mod replay;
mod steady;

use std::collections::BTreeMap;

pub use memo::Memo;
pub use net_effect::NetEffect;
pub use paths::{Path, ZeroTest, paths};
pub use steady::{Countdown, SteadyPath};

use crate::ir::{Arithmetic, Expr, Kind, Place, Statement};

/// After how many rounds `value` is zero, if each adds `step` to it. `None` unless the step is odd
/// and the arithmetic wraps.
///
/// That is `value / -step`, but the value may wrap several times on its way. Among wrapping numbers,
/// dividing by an odd number is multiplying by its *inverse*: with 8 bits, `3 * 171` is 1. So a cell
/// that falls by 3 is zero after `171 * cell` rounds, which is 2 rounds from 6, and 171 from 1.
pub fn rounds_until_zero(value: &Expr, step: i64, arithmetic: Arithmetic) -> Option<Expr> {
    Some(arithmetic.scale(value, arithmetic.inverse(step.wrapping_neg())?))
}

/// What `block` adds to each place, if adding constants is all that it does.
pub fn constant_additions(
    block: &[Statement],
    arithmetic: Arithmetic,
) -> Option<BTreeMap<Place, i64>> {
    let mut additions = BTreeMap::<Place, i64>::new();
    for statement in block {
        let Kind::Add { place, amount } = statement.kind else { return None };
        let total = additions.entry(place).or_default();
        *total = arithmetic.reduce(total.wrapping_add(amount));
    }
    additions.retain(|_, total| *total != 0);
    Some(additions)
}
