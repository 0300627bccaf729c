//! Turns a loop that only looks for a value into a search.
//!
//! `[>>]` looks for a zero. `[->+]` adds one to each cell that it comes to, and takes it back if
//! that did not make a zero. So it looks for a *marker* of -1, and changes no cell on the way.

use super::rewrite_statements;
use crate::ir::{Arithmetic, Kind, Loop, Place, Program, SLACK, Scan};
use crate::source::Span;

const HERE: Place = Place::Cell(0);

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |statement, output| {
        let found = match &statement.kind {
            Kind::Loop(repeated) => as_scan(repeated, arithmetic),
            _ => None,
        };
        let Some((scan, span)) = found else { return output.push(statement) };
        let add = |amount: i64| {
            (amount != 0).then(|| Kind::Add { place: HERE, amount }.at(statement.span))
        };
        // The first cell has had its addition in front of the loop, and the last must be left with
        // it. So `[->+]` is: take one away, search for -1, and add one.
        output.extend(add(scan.until));
        output.push(Kind::Scan(scan).at(span));
        output.extend(add(arithmetic.reduce(scan.until.wrapping_neg())));
    });
}

/// The scan that a loop makes, if that is all that it does, and the source of its move.
pub(super) fn as_scan(repeated: &Loop, arithmetic: Arithmetic) -> Option<(Scan, Span)> {
    let (step, additions) = repeated.body.split_last()?;
    let Kind::Move(stride) = step.kind else { return None };
    let until = match additions {
        [] => 0,
        [on_leaving, on_arriving] => {
            let Kind::Add { place: HERE, amount } = on_leaving.kind else { return None };
            let opposite = arithmetic.product(amount, -1)?;
            if on_arriving.kind != (Kind::Add { place: Place::Cell(stride), amount: opposite }) {
                return None;
            }
            amount
        }
        _ => return None,
    };
    (repeated.condition.non_zero_place() == Some(HERE) && stride.abs() <= SLACK)
        .then_some((Scan { stride, until }, step.span))
}
