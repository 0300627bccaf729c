//! The lines for a loop.
//!
//! A loop is *silent* if it might go round for ever without reading or writing, as `+[>+<]` does.
//! C11 and C++ let a compiler assume that such a loop ends, so it is written in a way that forbids
//! that. If it counts in a machine word that stands for an unbounded variable, it *ticks* instead:
//! each round does something that no compiler may skip, and so the word cannot overflow early.

use super::Flattener;
use crate::back::Backend;
use crate::back::lines::LineKind;
use crate::back::needs::Helper;
use crate::back::syntax::Syntax;
use crate::back::walks::{BlockSweep, Ferry, SliceSweep, Walk};
use crate::ir::{Kind, Loop, fits, jumps_out_with};

/// The most statements in a round of a walk that is unrolled.
const MOST_UNROLLED: usize = 12;

impl<S: Syntax> Flattener<'_, S> {
    pub(super) fn repeat(&mut self, repeated: &Loop) {
        if let Some(walk) = Walk::of(repeated) {
            if !repeated.is_short {
                self.rounds_at_once(&walk);
            }
            if walk.is_unchecked() && fits(walk.work, MOST_UNROLLED) {
                return self.walk(&walk);
            }
        }
        let numbers = self.syntax.numbers();
        let is_silent = may_spin_silently(repeated);
        let ticks = is_silent && !numbers.arithmetic.is_wrapping() && !numbers.are_big;
        repeated.condition.operands().for_each(|value| self.note_big_read(value));
        let head = match self.syntax.condition(&repeated.condition) {
            Some(condition) => LineKind::While { condition, is_silent: is_silent && !ticks },
            None => LineKind::Forever,
        };
        if matches!(head, LineKind::While { is_silent: true, .. }) {
            self.needs.add(Helper::SilentLoop);
        }
        self.push(head);
        if ticks {
            self.needs.add(Helper::Tick);
            self.depth += 1;
            self.push(LineKind::Tick);
            self.depth -= 1;
        }
        self.block(&repeated.body);
        self.span = repeated.end;
        self.push(LineKind::End);
    }

    fn walk(&mut self, walk: &Walk) {
        self.function.uses.pointer = true;
        self.depart();
        self.needs.add(Helper::Walk);
        self.push(LineKind::Walk(walk.stride));
        self.block(walk.work);
        self.push_move(LineKind::EndWalk(walk.stride));
    }

    /// What does many rounds of a walk at once, to stand in front of the loop.
    fn rounds_at_once(&mut self, walk: &Walk) {
        let arithmetic = self.syntax.numbers().arithmetic;
        if let Some(ferry) = Ferry::of(walk, self.syntax) {
            self.needs.add(Helper::Ferry);
            if !ferry.blank.is_empty() {
                self.needs.add(Helper::Blank);
            }
            self.push(LineKind::Ferry(ferry));
            self.push(LineKind::Arrive);
        } else if S::BACKEND == Backend::Python {
            if let Some(sweep) = SliceSweep::of(walk, self.syntax, &mut self.needs.tables) {
                self.needs.add(Helper::Slices);
                self.push(LineKind::Slices(sweep));
            }
        } else if let Some(sweep) = BlockSweep::of(walk, arithmetic) {
            let (number, _) = self.needs.sweeps.insert_full(sweep);
            self.push_move(LineKind::Blocks { stride: walk.stride, sweep: number });
        }
    }
}

/// Whether a loop might go on for ever without reading or writing.
fn may_spin_silently(repeated: &Loop) -> bool {
    let is_heard = repeated.body.iter().any(|statement| statement.kind.is_input_or_output());
    // A `continue` may skip the statement that reads or writes.
    !is_heard || jumps_out_with(&repeated.body, &Kind::Continue)
}
