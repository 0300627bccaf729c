//! Lets machine code take over a run for a while, and hand it back.
//!
//! This is for code [with counters](super::Code::with_counters), in wrapping arithmetic.

use super::execute::low_word;
use super::host::Host;
use super::instruction::Instruction;
use super::machine::{AnyTape, Machine, with_tape};
use super::tape::{Cell, Tape};
use crate::ir::Flag;

/// How often the interpreter has come to a block.
#[derive(Clone, Copy)]
pub struct Counter {
    pub visits: u64,
    /// From this many visits on, the machine stops there as if it were interrupted.
    pub alarm: u64,
}

impl Counter {
    /// Counts one visit.
    pub(super) fn rings(&mut self) -> bool {
        self.visits += 1;
        self.visits >= self.alarm
    }
}

/// Where three cells are in memory. They stay there until the interpreter next runs.
pub struct TapeAddresses {
    pub pointer: usize,
    /// The leftmost and the rightmost that have been reached. The margins lie beyond them.
    pub low: usize,
    pub high: usize,
}

impl<C: Cell> Tape<C> {
    fn addresses(&mut self) -> TapeAddresses {
        let first = self.cells.as_mut_ptr().expose_provenance();
        let [pointer, low, high] =
            [self.pointer, self.low, self.high].map(|index| first + index * size_of::<C>());
        TapeAddresses { pointer, low, high }
    }

    fn index_of(&self, address: usize) -> usize {
        (address - self.cells.as_ptr().addr()) / size_of::<C>()
    }
}

impl Machine<'_> {
    /// Starts counting, with the same `alarm` for every block.
    pub fn start_counters(&mut self, alarm: u64) {
        self.state.counters = vec![Counter { visits: 0, alarm }; self.code.operation_starts.len()];
    }

    pub fn counters(&mut self) -> &mut [Counter] {
        &mut self.state.counters
    }

    /// If an alarm has interrupted the machine, gets ready to go on, and returns its operation.
    pub fn take_alarm(&mut self) -> Option<usize> {
        let Instruction::Count(operation) = self.code.instructions[self.state.next] else {
            return None;
        };
        self.state.next += 1;
        Some(operation as usize)
    }

    pub fn tape_addresses(&mut self) -> TapeAddresses {
        with_tape!(&mut self.tape, tape => tape.addresses())
    }

    /// What the next reads will give, as far as that is known without waiting.
    pub fn ready_input<'a>(&'a self, host: &'a dyn Host) -> &'a [u8] {
        match &self.code.fixed_input {
            Some(input) => &input[self.state.fixed_input_read..],
            None => host.ready_input(),
        }
    }

    pub fn skip_input(&mut self, host: &mut dyn Host, count: usize) {
        match self.code.fixed_input {
            Some(_) => self.state.fixed_input_read += count,
            None => host.skip_input(count),
        }
    }

    pub fn variable(&self, index: usize) -> u64 {
        low_word(&self.state.variables[index])
    }

    pub fn set_variable(&mut self, index: usize, value: u64) {
        self.state.variables[index] = value.into();
    }

    pub fn set_flag(&mut self, flag: Flag, value: u32) {
        self.state.flags[flag as usize] = value;
    }

    /// Notes a detour that is under way, and that started at the cell with this address.
    pub fn open_detour(&mut self, address: usize) {
        let start =
            with_tape!(&self.tape, tape => tape.index_of(address) as isize - tape.origin as isize);
        self.state.detours.push(start);
    }

    /// Notes a routine that is under way, and that this operation has called.
    pub fn open_call(&mut self, operation: usize) {
        self.state.calls.push(self.instruction_of(operation));
    }

    /// The first that is not its counter.
    fn instruction_of(&self, operation: usize) -> usize {
        self.code.operation_starts[operation] as usize
            + usize::from(self.code.is_counted(operation))
    }

    /// Goes on at `operation`, without its alarm, `steps` later and with the pointer at an address.
    pub fn resume_at(&mut self, operation: usize, pointer: usize, steps: u64) {
        self.state.next = self.instruction_of(operation);
        self.state.counters[operation].visits += 1;
        self.state.steps = self.state.steps.saturating_add(steps);
        with_tape!(&mut self.tape, tape => tape.pointer = tape.index_of(pointer));
    }
}
