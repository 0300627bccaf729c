//! Follows the text of a language that jumps, one command at a time.
//!
//! The IR has no arrows, labels or `$`, so the interpreter shows only the commands that do work.
//! Between two of those, the text and the registers leave one way to go, and a [`Guide`] takes it.

use num_bigint::BigInt;

use super::plusorminus2::Heading;
use crate::source::Span;

pub trait Guide {
    /// The command that comes next, unless the program ends here.
    fn ahead(&self) -> Option<Command>;

    /// Goes past that command, and says what it did if it did no work.
    fn pass(&mut self, registers: &[BigInt]) -> Passage;

    /// The offset of the cell that the grid's pointer is on, or the index of the current register.
    fn pointer(&self) -> isize;

    fn heading(&self) -> Option<Heading> {
        None
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Command {
    pub span: Span,
    /// Whether it changes a register, prints or fails. Only the interpreter can do that.
    pub does_work: bool,
    /// The heading or the current register. To come back with the same one is to go round a loop.
    pub(super) bearing: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passage {
    /// The pointer passes a cell of a grid.
    Travel,
    /// The other register becomes current.
    Switch,
    /// The two outcomes of a test that may skip the next character.
    Proceed,
    Skip,
    Jump,
}
