//! Small pieces of code as formulas, for the passes that replace a loop with arithmetic.

mod memo;
mod paths;
mod replay;
mod state;
mod steady;

use std::collections::BTreeMap;

pub use memo::Memo;
pub use paths::{Path, Test, paths};
pub use state::State;
pub use steady::Steady;

use crate::ir::{Arithmetic, Kind, Place, Statement};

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
