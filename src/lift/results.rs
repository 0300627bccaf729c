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
    let (mut block, mut results) = (&program.body[..], BTreeSet::new());
    loop {
        let last_shown = block.iter().rposition(|last| prints(last) || moves_pointer(last));
        let [_, written] = ir::places(&block[last_shown.map_or(0, |last| last + 1)..]);
        results.extend(written.into_iter().filter(|place| is_variable(*place)));
        // A division that ends the program has its answer in the first arm.
        match block.last().map(|last| &last.kind) {
            Some(Kind::If(branch)) if branch.is_guess => block = &branch.then,
            _ => break,
        }
    }
    let at_end = facts_after(&program.body, Facts::<Value>::at_start(program));
    results.retain(|place| at_end.as_ref().is_some_and(|facts| facts.get(*place) != Value::Is(0)));
    results
}
