//! Runs instructions.
//!
//! The work is split between two loops. The inner one, the *hot loop*, runs the instructions that
//! need only the cells, and keeps all that it uses in locals, which the compiler can hold in
//! registers. For anything slower it *hands back* to the outer one, which grows the tape or does an
//! [action](super::actions), and then enters the hot loop again. In `+[>+.]`, the hot loop hands
//! back at each `.`, and at each `>` that comes to a new cell.

use num_bigint::BigInt;

use super::code::Code;
use super::handover::Counter;
use super::host::Host;
use super::instruction::Instruction;
use super::machine::Stop;
use super::tape::{Cell, LiveTape};
use crate::ir::{Decoder, Fault, Side};
use crate::source::Span;

/// The most steps that one call runs for. The count of those left goes below zero at the end of a
/// statement, so it is signed, and this keeps it far from overflowing.
const MOST_STEPS: u64 = i64::MAX as u64 / 2;
/// A scan counts one step for this many cells.
const SCANNED_PER_STEP: usize = 4;

/// The part of a machine that runs instructions. It has all the state but the tape, whose type
/// depends on the width of a cell.
#[derive(Clone)]
pub(super) struct Executor {
    /// The index of the next instruction.
    pub next: usize,
    pub steps: u64,
    pub variables: Vec<BigInt>,
    /// The value of each [`Flag`](crate::ir::Flag).
    pub flags: [u32; 2],
    pub fixed_input_read: usize,
    pub decoder: Decoder,
    /// A byte that has been taken from the host, and belongs to the next read.
    pub unread: Option<u8>,
    /// The instruction of each call that is under way, outermost first.
    pub calls: Vec<usize>,
    /// One for each operation, if the code has counters.
    pub counters: Vec<Counter>,
    pub temporaries: Vec<u64>,
    /// Where each open detour started, relative to the tape's origin.
    pub detours: Vec<isize>,
    /// The bytes of the latest print. The buffer is kept so that a print need not allocate.
    pub encoded: Vec<u8>,
}

impl Executor {
    pub fn new(code: &Code) -> Self {
        Self {
            next: 0,
            steps: 0,
            variables: vec![BigInt::ZERO; code.variable_count],
            flags: [0; 2],
            fixed_input_read: 0,
            decoder: Decoder::default(),
            unread: None,
            temporaries: vec![0; code.temporary_count],
            calls: Vec::new(),
            counters: Vec::new(),
            detours: Vec::new(),
            encoded: Vec::new(),
        }
    }

    /// The source of what runs next. A routine has none of its own, so there it is that of the
    /// outermost call.
    pub fn span(&self, code: &Code) -> Span {
        code.origins[*self.calls.first().unwrap_or(&self.next)].span
    }

    /// Compares all that lasts from one statement to the next.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.next == other.next
            && self.flags == other.flags
            && self.fixed_input_read == other.fixed_input_read
            && self.decoder == other.decoder
            && self.unread == other.unread
            && self.variables == other.variables
            && self.detours == other.detours
            && self.calls == other.calls
    }

    /// The outer loop. It is not inlined, so that each width of cell has its hot loop in a function
    /// of its own.
    #[inline(never)]
    pub fn run<C: Cell>(
        &mut self,
        code: &Code,
        tape: &mut LiveTape<C>,
        host: &mut dyn Host,
        steps: u64,
    ) -> Stop {
        let budget = steps.min(MOST_STEPS) as i64;
        let mut steps_left = budget;
        let stop = loop {
            let outcome = match self.hot_loop(code, tape, &mut steps_left) {
                Handback::OutOfSteps => break Stop::OutOfSteps,
                Handback::Alarm => break Stop::Interrupted,
                Handback::Reach(target) => tape
                    .reach(target)
                    .map(|()| self.next += 1)
                    .map_err(|fault| Stop::Failed(fault, self.span(code))),
                Handback::RunsAway => {
                    break Stop::Failed(Fault::tape_limit(code.tape.limit), self.span(code));
                }
                Handback::Act(index) => self
                    .act(code, &code.actions[index as usize], tape, host)
                    .map(|steps| steps_left -= steps),
            };
            if let Err(stop) = outcome {
                break stop;
            }
        };
        self.steps = self.steps.saturating_add((budget - steps_left) as u64);
        stop
    }

    /// Runs instructions until one needs the outer loop, and takes their steps from `budget`.
    fn hot_loop<C: Cell>(
        &mut self,
        code: &Code,
        tape: &mut LiveTape<C>,
        budget: &mut i64,
    ) -> Handback {
        let (mut next, mut pointer, mut steps_left) = (self.next, tape.pointer, *budget);
        let (instructions, cells) = (&code.instructions[..], &mut tape.cells[..]);
        let (low, high) = (tape.low as isize, tape.high as isize);
        // Whether a move in the direction of `heading` has gone past the cells reached so far.
        let is_outside =
            |index: isize, heading: i32| if heading < 0 { index < low } else { index > high };
        let index_at = |pointer: usize, offset: i32| pointer.wrapping_add_signed(offset as isize);
        let sum = |cell: C, amount: u64| C::truncate(cell.into().wrapping_add(amount));
        let (temporaries, mut accumulator) = (&mut self.temporaries[..], 0u64);
        let truncate = |value: u64| C::truncate(value).into();
        let handback = loop {
            // Running out of steps takes effect only between two statements.
            if steps_left <= 0 && code.origins[next].statement.is_some() {
                break Handback::OutOfSteps;
            }
            steps_left -= 1;
            match instructions[next] {
                Instruction::Add { cell, amount } => {
                    cells[index_at(pointer, cell)] =
                        sum(cells[index_at(pointer, cell)], amount as u64)
                }
                Instruction::Set { cell, value } => {
                    cells[index_at(pointer, cell)] = C::truncate(value as u64)
                }
                Instruction::Copy { cell, from, amount } => {
                    cells[index_at(pointer, cell)] =
                        sum(cells[index_at(pointer, from)], amount as u64)
                }
                Instruction::AddProduct { cell, from, factor } => {
                    let product = cells[index_at(pointer, from)].into().wrapping_mul(factor as u64);
                    cells[index_at(pointer, cell)] = sum(cells[index_at(pointer, cell)], product);
                }
                Instruction::Drain { cell, from, factor } => {
                    let product = std::mem::take(&mut cells[index_at(pointer, from)])
                        .into()
                        .wrapping_mul(factor as u64);
                    cells[index_at(pointer, cell)] = sum(cells[index_at(pointer, cell)], product);
                }
                Instruction::LoadConstant(value) => accumulator = value as u64,
                Instruction::Load { from, amount } => {
                    accumulator = sum(cells[index_at(pointer, from)], amount as u64).into()
                }
                Instruction::AccumulateCell { from, factor } => {
                    accumulator = accumulator.wrapping_add(
                        cells[index_at(pointer, from)].into().wrapping_mul(factor as u64),
                    );
                }
                Instruction::AccumulateTemporary { from, factor } => {
                    accumulator = accumulator
                        .wrapping_add(temporaries[from as usize].wrapping_mul(factor as u64));
                }
                Instruction::Multiply(index) => {
                    accumulator = accumulator.wrapping_mul(temporaries[index as usize])
                }
                Instruction::Apply(operator, index) => {
                    accumulator = operator.apply(temporaries[index as usize], truncate(accumulator))
                }
                Instruction::ApplyConstant(operator, right) => {
                    accumulator = operator.apply(truncate(accumulator), truncate(right as u64))
                }
                Instruction::StoreTemporary(index) => {
                    temporaries[index as usize] = truncate(accumulator)
                }
                Instruction::StoreCell(cell) => {
                    cells[index_at(pointer, cell)] = C::truncate(accumulator)
                }
                Instruction::JumpOnAccumulator { if_zero, to } => {
                    if (truncate(accumulator) == 0) == if_zero {
                        next = to as usize;
                        continue;
                    }
                }
                Instruction::Slide(distance) => pointer = index_at(pointer, distance),
                Instruction::Move(distance) => {
                    let target = pointer as isize + distance as isize;
                    if is_outside(target, distance) {
                        break Handback::Reach(target);
                    }
                    pointer = target as usize;
                }
                Instruction::Scan { stride, until } => {
                    let Some(target) =
                        C::scan(cells, pointer, stride as isize, C::truncate(until as u64))
                    else {
                        break Handback::RunsAway;
                    };
                    steps_left -= (target.abs_diff(pointer) / SCANNED_PER_STEP) as i64;
                    if is_outside(target as isize, stride) {
                        break Handback::Reach(target as isize);
                    }
                    pointer = target;
                }
                Instruction::Reach(Side::Left) if (pointer as isize) < low => {
                    break Handback::Reach(pointer as isize);
                }
                Instruction::Reach(Side::Right) if pointer as isize > high => {
                    break Handback::Reach(pointer as isize);
                }
                Instruction::Reach(_) => {}
                Instruction::Jump { to } => {
                    next = to as usize;
                    continue;
                }
                Instruction::Call { to } => {
                    self.calls.push(next);
                    next = to as usize;
                    continue;
                }
                Instruction::Return => next = self.calls.pop().unwrap_or(next),
                Instruction::JumpIfZero { slide, cell, to } => {
                    pointer = index_at(pointer, slide);
                    if cells[index_at(pointer, cell)] == C::default() {
                        next = to as usize;
                        continue;
                    }
                }
                Instruction::JumpUnlessZero { slide, cell, to } => {
                    pointer = index_at(pointer, slide);
                    if cells[index_at(pointer, cell)] != C::default() {
                        next = to as usize;
                        continue;
                    }
                }
                Instruction::Count(operation) => {
                    if self.counters.get_mut(operation as usize).is_some_and(Counter::count_visit) {
                        break Handback::Alarm;
                    }
                }
                Instruction::Act(index) => break Handback::Act(index),
            }
            next += 1;
        };
        (self.next, tape.pointer, *budget) = (next, pointer, steps_left);
        handback
    }
}

/// Why the hot loop handed back.
enum Handback {
    OutOfSteps,
    /// The pointer is to go to this index, which is outside the reached cells.
    Reach(isize),
    /// A scan looks for a value that no cell on its way has.
    RunsAway,
    /// A counter has come to its [alarm](Counter::alarm).
    Alarm,
    /// The action with this index is next.
    Act(u32),
}

/// The value of a variable in wrapping arithmetic, where it is never negative and fits in 64 bits.
pub(super) fn low_word(value: &BigInt) -> u64 {
    value.iter_u64_digits().next().unwrap_or(0)
}
