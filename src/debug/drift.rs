//! Finds the loop that has used up the tape.
//!
//! The move that fails is often innocent. In `+[[>]+]` it is the `>` of the inner loop, which only
//! goes to the end of what the outer one has built. So each loop that is under way is asked how
//! many cells its own rounds have added.

use super::Reading;
use super::outline::{LoopOutline, Outline};
use crate::diagnostic::{Diagnostic, advice_on_drift, move_in_words};
use crate::eval::Machine;
use crate::source::Span;

pub struct Drift {
    pub span: Span,
    shift: Option<i64>,
    cells_added: usize,
}

/// The loop under way that has added at least half of the tape's cells, if there is one.
pub fn find(outline: &Outline, readings: &[Reading], machine: &Machine) -> Option<Drift> {
    let (here, cells_now) = (machine.operation(), machine.cells_reached());
    let drift = |suspect: &LoopOutline| {
        let head = *suspect.operations.start();
        // The round that is under way does not count if an inner loop may be to blame for it.
        let cells_since =
            if suspect.holds_drifter { readings[head + 1].cells_reached } else { cells_now };
        let cells_added = cells_since.saturating_sub(readings[head].cells_reached);
        Drift { span: suspect.span, shift: suspect.shift, cells_added }
    };
    let is_under_way = |suspect: &&LoopOutline| {
        suspect.may_drift
            && suspect.operations.contains(&here)
            && *suspect.operations.start() < here
    };
    let mut drifts = outline.loops.iter().filter(is_under_way).map(drift);
    drifts.find(|drift| drift.cells_added >= (cells_now / 2).max(1))
}

impl Drift {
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
