//! Finds what a program works out and never prints.
//!
//! Many exercises only leave their answer in a cell. Nothing reads it, but to drop it would be to
//! drop the whole point of the program.

use std::collections::BTreeSet;

use super::{is_variable, moves_pointer};
use crate::analysis::{Facts, Value, facts_after};
use crate::ir::{self, Kind, Place, Program, Statement};

/// The variables that are stored to after the last print and the last move, and may not end as zero.
pub fn find(program: &Program) -> BTreeSet<Place> {
    let prints = |statement: &Statement| {
        ir::any(std::slice::from_ref(statement), &|kind| matches!(kind, Kind::Print(..)))
    };
    // A division that ends the program has its answer in the first arm.
    let mut way = program.body.clone();
    let is_division = |last: &mut Statement| matches!(&last.kind, Kind::If(last) if last.is_guess);
    while let Some(Statement { kind: Kind::If(division), .. }) = way.pop_if(is_division) {
        way.extend(division.then);
    }
    let last_shown = way.iter().rposition(|last| prints(last) || moves_pointer(last));
    let [_, mut results] = ir::places(&way[last_shown.map_or(0, |last| last + 1)..]);
    let at_end = facts_after(&way, Facts::<Value>::at_start(program));
    let may_hold_value =
        |place| at_end.as_ref().is_some_and(|facts| facts.get(place) != Value::Is(0));
    results.retain(|place| is_variable(*place) && may_hold_value(*place));
    results
}
