//! Lets machine code take over a run for a while, and hand it back.
//!
//! This is for code [with counters](super::Code::with_counters), in wrapping arithmetic. A machine
//! counts its visits to each block, and stops when a count comes to that block's *alarm*. The JIT
//! then reads the machine's state, runs machine code on the same tape, writes back what has
//! changed, and names the operation at which the machine is to [resume](Machine::resume_at).

use super::execute::low_word;
use super::host::Host;
use super::instruction::Instruction;
use super::machine::{AnyTape, Machine, with_tape};
use super::tape::{Cell, LiveTape};
use crate::ir::Flag;

/// How often the interpreter has come to a block.
#[derive(Clone, Copy)]
pub struct Counter {
    pub visits: u64,
    /// From this many visits on, the machine stops there as if it were interrupted.
    pub alarm: u64,
}

impl Counter {
    /// Counts one visit, and says whether the alarm goes off.
    pub(super) fn count_visit(&mut self) -> bool {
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

impl<C: Cell> LiveTape<C> {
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
        self.executor.counters =
            vec![Counter { visits: 0, alarm }; self.code.operation_starts.len()];
    }

    pub fn counters(&mut self) -> &mut [Counter] {
        &mut self.executor.counters
    }

    /// If the machine was interrupted by an alarm, moves past the counter and returns its
    /// operation.
    pub fn take_alarm(&mut self) -> Option<usize> {
        let Instruction::Count(operation) = self.code.instructions[self.executor.next] else {
            return None;
        };
        self.executor.next += 1;
        Some(operation as usize)
    }

    pub fn tape_addresses(&mut self) -> TapeAddresses {
        with_tape!(&mut self.tape, tape => tape.addresses())
    }

    /// What the next reads will give, as far as that is known without waiting.
    pub fn ready_input<'a>(&'a self, host: &'a dyn Host) -> &'a [u8] {
        match &self.code.fixed_input {
            Some(input) => &input[self.executor.fixed_input_read..],
            None => host.ready_input(),
        }
    }

    /// Takes the first `count` bytes of the [ready input](Self::ready_input) as read.
    pub fn skip_input(&mut self, host: &mut dyn Host, count: usize) {
        match self.code.fixed_input {
            Some(_) => self.executor.fixed_input_read += count,
            None => host.skip_input(count),
        }
    }

    pub fn variable(&self, index: usize) -> u64 {
        low_word(&self.executor.variables[index])
    }

    pub fn set_variable(&mut self, index: usize, value: u64) {
        self.executor.variables[index] = value.into();
    }

    pub fn set_flag(&mut self, flag: Flag, value: u32) {
        self.executor.flags[flag as usize] = value;
    }

    /// Notes a detour that is under way, and that started at the cell with this address.
    pub fn open_detour(&mut self, address: usize) {
        let start =
            with_tape!(&self.tape, tape => tape.index_of(address) as isize - tape.origin as isize);
        self.executor.detours.push(start);
    }

    /// Notes a routine that is under way, and that this operation has called.
    pub fn open_call(&mut self, operation: usize) {
        self.executor.calls.push(self.instruction_of(operation));
    }

    /// The first instruction of an operation, not counting its counter.
    fn instruction_of(&self, operation: usize) -> usize {
        self.code.operation_starts[operation] as usize
            + usize::from(self.code.is_counted(operation))
    }

    /// Makes the machine go on at `operation`, with the pointer at the address `pointer`, and with
    /// `steps` more steps taken. The visit is counted, but sets off no alarm: machine code that has
    /// just given up here must not be called again at once.
    pub fn resume_at(&mut self, operation: usize, pointer: usize, steps: u64) {
        self.executor.next = self.instruction_of(operation);
        self.executor.counters[operation].visits += 1;
        self.executor.steps = self.executor.steps.saturating_add(steps);
        with_tape!(&mut self.tape, tape => tape.pointer = tape.index_of(pointer));
    }
}
