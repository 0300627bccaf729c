//! The unit of a recording. As in a film, a *frame* shows the state after one small piece of work.
//!
//! Most frames are one command of the source and one line of code, but not all. `+++` is three
//! commands on one line, PlusOrMinus's `-` is one command on two, and a `break` may be no command
//! at all. So each frame says what it completes, and the page stops only after those of one kind.

use std::ops::Range;

use num_bigint::BigInt;

use crate::front::plusorminus2::Heading;
use crate::front::travel::Passage;
use crate::source::Span;

/// One piece of work, with the state after it.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub event: Event,
    /// Whether it completes a command of the source.
    pub ends_command: bool,
    /// Whether it completes a line of code. The lines of an idiom count as one.
    pub ends_line: bool,
    /// The lines of code that it is a part of; none for a command that needs no code.
    pub lines: Range<usize>,
    pub source: Option<Span>,
    /// A position on the tape, the index of the current register, or the offset of a grid's cell.
    pub pointer: isize,
    pub heading: Option<Heading>,
    /// The new value of each cell, by its position, or of each variable, by its index.
    pub changes: Vec<(isize, BigInt)>,
    /// How many loops are under way.
    pub depth: usize,
    /// How many bytes have been printed so far, and how many read.
    pub output_length: usize,
    pub input_read: usize,
}

/// What a frame did, as far as the state after it does not tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Event {
    /// Nothing: this is the state that the recording begins with.
    Start,
    #[default]
    Work,
    Read,
    /// The two outcomes of an `if`.
    TestHolds,
    TestFails,
    /// The two outcomes of a loop's test.
    LoopHolds,
    LoopFails,
    /// The head of a loop that has no test.
    Round,
    Jump,
    /// The pointer passes a cell of a grid that has no line of code.
    Travel,
    /// `$` makes the other register current.
    Switch,
    /// The two outcomes of a `?` that has no line of code.
    Proceed,
    Skip,
    Fault,
}

impl Frame {
    /// The frame for a command that has no statement to speak for it.
    pub fn passing(passage: Passage, source: Span) -> Self {
        let event = match passage {
            Passage::Travel => Event::Travel,
            Passage::Switch => Event::Switch,
            Passage::Proceed => Event::Proceed,
            Passage::Skip => Event::Skip,
            Passage::Jump => Event::Jump,
        };
        // To watch the pointer travel is the point of a grid, so no way of stepping skips an arrow.
        let ends_line = passage == Passage::Travel;
        Self { event, ends_command: true, ends_line, source: Some(source), ..Self::default() }
    }

    /// Whether its command has a character at one of these offsets.
    pub fn is_at_one_of(&self, offsets: &[usize]) -> bool {
        let Some(command) = self.source.map(Span::range) else { return false };
        // The end of the file can be a command too, and has no character.
        offsets.iter().any(|offset| *offset == command.start || command.contains(offset))
    }
}
