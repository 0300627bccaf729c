//! A running program, as seen from outside.

use std::ops::RangeInclusive;

use num_bigint::BigInt;

use super::code::Code;
use super::execute::Executor;
use super::host::Host;
use super::tape::{Cell, LiveTape};
use crate::ir::{self, Fault, Flag};
use crate::source::Span;

/// Why [`Machine::run`] returned. Except after `Finished`, the machine stands in front of the
/// statement concerned, which has not run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Finished,
    Failed(Fault, Span),
    /// The program has come to a loop that does nothing for ever.
    Hangs,
    OutOfSteps,
    /// The host turned down a read, a write or a probe, or the machine came to a
    /// [pause](Code::pause_at) or to the alarm of a counter.
    Interrupted,
}

/// One run of some [`Code`]. A clone goes on independently from the same point.
#[derive(Clone)]
pub struct Machine<'a> {
    pub(super) code: &'a Code,
    pub(super) executor: Executor,
    pub(super) tape: AnyTape,
}

/// A tape with cells of any width. Each width is a type of its own, so that the hot loop is
/// compiled for each, and never has to ask.
#[derive(Clone)]
pub(super) enum AnyTape {
    Bits8(LiveTape<u8>),
    Bits16(LiveTape<u16>),
    Bits32(LiveTape<u32>),
    Bits64(LiveTape<u64>),
}

/// Evaluates `$body` with the [`LiveTape`] inside an [`AnyTape`]. A closure could not do that,
/// because it would have to be generic.
macro_rules! with_tape {
    ($any:expr, $tape:ident => $body:expr) => {
        match $any {
            AnyTape::Bits8($tape) => $body,
            AnyTape::Bits16($tape) => $body,
            AnyTape::Bits32($tape) => $body,
            AnyTape::Bits64($tape) => $body,
        }
    };
}
pub(super) use with_tape;

impl<'a> Machine<'a> {
    pub fn new(code: &'a Code) -> Self {
        let tape = match code.arithmetic.bits() {
            8 => AnyTape::Bits8(LiveTape::new(&code.tape, code.margin, code.reach)),
            16 => AnyTape::Bits16(LiveTape::new(&code.tape, code.margin, code.reach)),
            32 => AnyTape::Bits32(LiveTape::new(&code.tape, code.margin, code.reach)),
            _ => AnyTape::Bits64(LiveTape::new(&code.tape, code.margin, code.reach)),
        };
        Self { code, executor: Executor::new(code), tape }
    }

    /// Runs for `steps`, and then to the end of the statement under way.
    ///
    /// A step is one simple instruction. Slower work counts as several, so that steps bound time.
    /// With `steps` of 1, exactly one statement or one test of a loop runs.
    pub fn run(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        with_tape!(&mut self.tape, tape => self.executor.run(self.code, tape, host, steps))
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.executor.steps
    }

    /// The source of what runs next.
    pub fn span(&self) -> Span {
        self.executor.span(self.code)
    }

    /// The statement that runs next, counted in the order of [`ir::Program::visit`].
    pub fn statement(&self) -> Option<usize> {
        self.code.origins[self.executor.next].statement.map(|index| index as usize)
    }

    /// The operation that runs next, in code [with probes](Code::with_probes).
    pub fn operation(&self) -> usize {
        let has_begun = |start: &u32| *start as usize <= self.executor.next;
        self.code.operation_starts.partition_point(has_begun).saturating_sub(1)
    }

    /// The statement of the program's body that has called the routine under way.
    pub fn outermost_call(&self) -> Option<usize> {
        self.code.origins[*self.executor.calls.first()?].statement.map(|index| index as usize)
    }

    pub fn variables(&self) -> &[BigInt] {
        &self.executor.variables
    }

    pub fn flag(&self, flag: Flag) -> u32 {
        self.executor.flags[flag as usize]
    }

    /// How many bytes of the program's fixed input have been read.
    pub fn fixed_input_read(&self) -> usize {
        self.executor.fixed_input_read
    }

    /// How far the pointer is to the right of where it started.
    pub fn position(&self) -> isize {
        with_tape!(&self.tape, tape => tape.position())
    }

    /// The cell under the pointer.
    pub fn cell(&self) -> u64 {
        self.cell_at(0)
    }

    /// The cell this far right of the pointer.
    pub fn cell_at(&self, offset: i32) -> u64 {
        with_tape!(&self.tape, tape => tape.value_at(offset))
    }

    /// How many cells lie from the leftmost to the rightmost one reached.
    pub fn cells_reached(&self) -> usize {
        with_tape!(&self.tape, tape => tape.cells_reached())
    }

    /// The [positions](Self::position) of those cells.
    pub fn positions_reached(&self) -> RangeInclusive<isize> {
        with_tape!(&self.tape, tape => tape.positions())
    }

    /// Whether this machine is in the state that `earlier`, a clone of it, was in. Given the same
    /// input, it will then repeat all that it has done since.
    pub fn has_state_of(&self, earlier: &Self) -> bool {
        self.executor.is_same_as(&earlier.executor)
            && match (&self.tape, &earlier.tape) {
                (AnyTape::Bits8(now), AnyTape::Bits8(then)) => now.is_same_as(then),
                (AnyTape::Bits16(now), AnyTape::Bits16(then)) => now.is_same_as(then),
                (AnyTape::Bits32(now), AnyTape::Bits32(then)) => now.is_same_as(then),
                (AnyTape::Bits64(now), AnyTape::Bits64(then)) => now.is_same_as(then),
                _ => false,
            }
    }

    /// A copy of the cells in use.
    pub fn tape(&self) -> ir::Tape {
        fn copy<C: Cell>(tape: &LiveTape<C>, start: &ir::Tape) -> ir::Tape {
            let (first, cells) = tape.used();
            ir::Tape {
                shape: start.shape,
                limit: start.limit,
                cells: cells.iter().map(|cell| (*cell).into()).collect(),
                pointer: tape.pointer - first,
            }
        }
        with_tape!(&self.tape, tape => copy(tape, &self.code.tape))
    }
}
