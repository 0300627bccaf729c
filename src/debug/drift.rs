//! Finds the loop that has used up the tape.
//!
//! A loop *drifts* if its rounds keep adding cells to the tape, as those of `+[>+]` do. The move
//! that fails is often innocent. In `+[[>]+]` it is the `>` of the inner loop, which only goes to
//! the end of what the outer one has built. So each loop that is under way is asked how many cells
//! its own rounds have added.

use super::ProbeRecord;
use super::outline::{LoopOutline, Outline};
use crate::diagnostic::{Diagnostic, advice_on_drift, move_in_words};
use crate::eval::Machine;
use crate::source::Span;

pub struct Drift {
    pub span: Span,
    /// How far each round moves the pointer, if that is always the same.
    shift: Option<i64>,
    cells_added: usize,
}

/// The innermost loop under way that has added at least half of the tape's cells, if there is one.
pub fn find(outline: &Outline, records: &[ProbeRecord], machine: &Machine) -> Option<Drift> {
    let (next_operation, cells_now) = (machine.operation(), machine.cells_reached());
    let drift = |suspect: &LoopOutline| {
        let head = *suspect.operations.start();
        // The round that is under way does not count if an inner loop may be to blame for it.
        let cells_after_rounds =
            if suspect.inner_may_drift { records[head + 1].cells_reached } else { cells_now };
        let cells_added = cells_after_rounds.saturating_sub(records[head].cells_reached);
        Drift { span: suspect.span, shift: suspect.shift, cells_added }
    };
    let is_under_way = |suspect: &&LoopOutline| {
        suspect.may_drift
            && suspect.operations.contains(&next_operation)
            && *suspect.operations.start() < next_operation
    };
    let mut drifts = outline.loops.iter().filter(is_under_way).map(drift);
    drifts.find(|drift| drift.cells_added >= (cells_now / 2).max(1))
}

impl Drift {
    /// `error` with a label on this loop, and advice if there is any.
    pub fn added_to(self, error: Diagnostic) -> Diagnostic {
        match self.shift {
            Some(shift) => error
                .label(self.span, format!("each round of this loop ends {}", move_in_words(shift)))
                .hint(advice_on_drift(shift) + "; if it is meant to move, see --tape-limit"),
            None => {
                let label = format!("this loop has added {} cells to the tape", self.cells_added);
                error.label(self.span, label)
            }
        }
    }
}
