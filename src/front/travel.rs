//! Follows the text of a language that jumps, one command at a time.
//!
//! A command *does work* if it changes a register, prints or fails. The others only steer: the
//! arrows and `|` of a grid, or the jumps, `?` and `$` of `$+-?`. Most of those leave no statement
//! in the IR, so the interpreter cannot show them to someone who steps through the program. But
//! between two commands that do work, the text and the registers leave only one way to go, and a
//! [`Guide`] takes it.

use num_bigint::BigInt;

use super::plusorminus2::Heading;
use crate::source::Span;

pub trait Guide {
    /// The command that comes next, unless the program ends here.
    fn ahead(&self) -> Option<NextCommand>;

    /// Goes past that command, and says how it steered. For one that does work, the answer means
    /// nothing.
    fn pass(&mut self, registers: &[BigInt]) -> Passage;

    /// The offset of the cell that the grid's pointer is on, or the index of the current register.
    fn pointer(&self) -> isize;

    /// The way that a grid's pointer is moving.
    fn heading(&self) -> Option<Heading> {
        None
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NextCommand {
    pub span: Span,
    /// Whether it changes a register, prints or fails. Only the interpreter can do that.
    pub does_work: bool,
    /// The heading or the current register. It is here to be compared: a guide that comes back to a
    /// command with the same bearing has gone round a loop.
    pub(super) bearing: usize,
}

/// How a command steered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passage {
    /// The pointer passes a cell of a grid.
    Travel,
    /// The other register becomes current.
    Switch,
    /// A `?` finds 0, so the next character runs.
    Proceed,
    /// A `?` finds another value, and skips the next character.
    Skip,
    /// Control goes to a label.
    Jump,
}
