//! The words of memory through which machine code gets its state, and gives it back.
//!
//! Machine code knows nothing of Rust's types. So before each call, what it needs is copied into an
//! array of 64-bit words, the *frame*, in which each word is a [`Slot`]. Afterwards, the slots say
//! where the code left and how far it got with the input and the output.
//!
//! The code must not run for ever, or output would not show while a program thinks. It is given
//! *fuel* for that reason: each round of a loop takes a unit, and the code leaves when there is
//! none.

use crate::eval::{Host, Machine};
use crate::ir::{Flag, Program};

/// A program with more variables is left to the interpreter.
pub const MOST_VARIABLES: usize = 2;
/// The most detours, and the most routines, that machine code can have open at once.
pub const MOST_NESTED: usize = 4;
/// What one unit of fuel counts as, in the interpreter's steps. A round of a loop takes one.
const STEPS_PER_FUEL: u64 = 4;

#[derive(Clone, Copy)]
pub enum Slot {
    /// The addresses of the current cell, and of the leftmost and the rightmost one reached.
    Pointer,
    Low,
    High,
    /// The fuel that is left.
    Fuel,
    /// The operation at which the interpreter is to go on.
    Exit,
    /// The address of the next byte to read, and of the end of those that are ready.
    Input,
    InputEnd,
    /// The address of the next byte to write, and of the end of the room for them.
    Output,
    OutputEnd,
    /// The value of [`Flag::JumpTo`].
    Flag,
    /// How many [detours](crate::ir::Kind::Detour) were under way when the code left.
    OpenDetours,
    /// The address at which an open detour started, outermost first.
    Detour(usize),
    /// How many routines were under way when the code left.
    OpenCalls,
    /// The operation that has called an open routine, innermost first.
    Call(usize),
    Variable(usize),
}

/// The variables come last, so this is one past the last slot.
const SLOTS: usize = Slot::Variable(MOST_VARIABLES).index();

impl Slot {
    pub const fn index(self) -> usize {
        const FIRST_DETOUR: usize = 12;
        match self {
            Self::Pointer => 0,
            Self::Low => 1,
            Self::High => 2,
            Self::Fuel => 3,
            Self::Exit => 4,
            Self::Input => 5,
            Self::InputEnd => 6,
            Self::Output => 7,
            Self::OutputEnd => 8,
            Self::Flag => 9,
            Self::OpenDetours => 10,
            Self::OpenCalls => 11,
            Self::Detour(depth) => FIRST_DETOUR + depth,
            Self::Call(depth) => FIRST_DETOUR + MOST_NESTED + depth,
            Self::Variable(index) => FIRST_DETOUR + 2 * MOST_NESTED + index,
        }
    }
}

/// Whether the program's numbers fit into slots.
pub fn has_room_for(program: &Program) -> bool {
    program.arithmetic.is_wrapping() && program.variables.len() <= MOST_VARIABLES
}

#[derive(Clone, Copy)]
struct Words([u64; SLOTS]);

impl Words {
    fn get(&self, slot: Slot) -> usize {
        self.0[slot.index()] as usize
    }

    fn set(&mut self, slot: Slot, value: usize) {
        self.0[slot.index()] = value as u64;
    }
}

/// The frame for one call. It borrows all that its addresses point to, so they stay valid for as
/// long as it lives.
pub struct Frame<'a, 'code> {
    words: Words,
    /// The words as they were before the call, to tell how far each has advanced.
    at_start: Words,
    machine: &'a mut Machine<'code>,
    host: &'a mut dyn Host,
    _output: &'a mut [u8],
}

impl<'a, 'code> Frame<'a, 'code> {
    pub fn new(
        machine: &'a mut Machine<'code>,
        host: &'a mut dyn Host,
        output: &'a mut [u8],
        steps: u64,
    ) -> Self {
        let mut words = Words([0; SLOTS]);
        let tape = machine.tape_addresses();
        words.set(Slot::Pointer, tape.pointer);
        words.set(Slot::Low, tape.low);
        words.set(Slot::High, tape.high);
        words.set(Slot::Fuel, (steps / STEPS_PER_FUEL) as usize);
        let input = machine.ready_input(host).as_ptr_range();
        words.set(Slot::Input, input.start.expose_provenance());
        words.set(Slot::InputEnd, input.end.addr());
        let room = output.as_mut_ptr_range();
        words.set(Slot::Output, room.start.expose_provenance());
        words.set(Slot::OutputEnd, room.end.addr());
        words.set(Slot::Flag, machine.flag(Flag::JumpTo) as usize);
        for index in 0..machine.variables().len() {
            words.set(Slot::Variable(index), machine.variable(index) as usize);
        }
        Self { words, at_start: words, machine, host, _output: output }
    }

    /// The address of the current cell.
    pub fn pointer(&self) -> usize {
        self.words.get(Slot::Pointer)
    }

    pub fn address(&mut self) -> *mut u64 {
        self.words.0.as_mut_ptr()
    }

    /// Brings the machine and the host up to date. Returns how many bytes have been printed.
    pub fn hand_back(self) -> usize {
        let Self { words, at_start, machine, host, .. } = self;
        let advance = |slot| words.get(slot) - at_start.get(slot);
        machine.skip_input(host, advance(Slot::Input));
        machine.set_flag(Flag::JumpTo, words.get(Slot::Flag) as u32);
        for index in 0..machine.variables().len() {
            machine.set_variable(index, words.get(Slot::Variable(index)) as u64);
        }
        for depth in 0..words.get(Slot::OpenDetours) {
            machine.open_detour(words.get(Slot::Detour(depth)));
        }
        for depth in (0..words.get(Slot::OpenCalls)).rev() {
            machine.open_call(words.get(Slot::Call(depth)));
        }
        // The fuel may have gone below zero.
        let spent = at_start.get(Slot::Fuel).wrapping_sub(words.get(Slot::Fuel)) as u64;
        machine.resume_at(
            words.get(Slot::Exit),
            words.get(Slot::Pointer),
            spent.saturating_mul(STEPS_PER_FUEL),
        );
        advance(Slot::Output)
    }
}
