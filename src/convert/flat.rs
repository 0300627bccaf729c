//! Plain IR as operations with jumps, in which clearing a cell is one step.

use crate::ir::flat::{Flat, Operation};
use crate::ir::{Arithmetic, Kind, Place, Program, Statement};

/// The program's operations. A `Do` of a loop is one that [only clears](clears_cell) its cell.
pub fn flatten(program: &Program) -> Vec<Operation<'_>> {
    Flat::new(&program.body, |kind| clears_cell(kind, program.arithmetic)).operations
}

/// Whether this is `[-]`, or another odd step, which reaches zero from every value.
pub fn clears_cell(kind: &Kind, arithmetic: Arithmetic) -> bool {
    let Kind::Loop(repeated) = kind else { return false };
    repeated.condition.non_zero_place() == Some(Place::Cell(0))
        && matches!(repeated.body[..], [Statement { kind: Kind::Add { place: Place::Cell(0), amount }, .. }]
            if arithmetic.inverse(amount).is_some())
}
