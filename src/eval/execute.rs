//! What each instruction does.

use num_bigint::{BigInt, Sign};
use num_traits::{ToPrimitive, Zero};

use super::code::Code;
use super::handover::Counter;
use super::host::{Host, Interrupted, Probe, read_two_characters};
use super::instruction::{Action, Instruction};
use super::machine::Stop;
use super::tape::{Cell, Tape};
use crate::ir::{
    Arithmetic, Atom, Condition, Decoded, Decoder, Expr, Fault, Operator, Place, Side,
};
use crate::options::EndOfInput;
use crate::source::Span;

/// What an [`Action`] counts as, in steps: they take about this much longer than an instruction.
const ACTION_STEPS: i64 = 8;
/// A scan counts one step for this many cells.
const SCANNED_PER_STEP: usize = 4;

/// All of a machine's state but its tape.
#[derive(Clone)]
pub(super) struct State {
    /// The index of the next instruction.
    pub next: usize,
    pub steps: u64,
    pub variables: Vec<BigInt>,
    pub flags: [u32; 2],
    pub fixed_input_read: usize,
    decoder: Decoder,
    /// A byte that has been taken from the host, and belongs to the next read.
    unread: Option<u8>,
    /// The instruction of each call that is under way, outermost first.
    pub calls: Vec<usize>,
    /// One for each operation, if the code has counters.
    pub counters: Vec<Counter>,
    temporaries: Vec<u64>,
    /// Where each open detour started, relative to the tape's origin.
    pub detours: Vec<isize>,
    encoded: Vec<u8>,
}

impl From<Interrupted> for Stop {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

impl State {
    pub fn new(code: &Code) -> Self {
        Self {
            next: 0,
            steps: 0,
            variables: vec![BigInt::ZERO; code.variables],
            flags: [0; 2],
            fixed_input_read: 0,
            decoder: Decoder::default(),
            unread: None,
            temporaries: vec![0; code.temporaries],
            calls: Vec::new(),
            counters: Vec::new(),
            detours: Vec::new(),
            encoded: Vec::new(),
        }
    }

    /// The source of what runs next.
    pub fn span(&self, code: &Code) -> Span {
        code.origins[*self.calls.first().unwrap_or(&self.next)].span
    }

    /// Compares all that lasts from one statement to the next.
    pub fn is_same_as(&self, other: &Self) -> bool {
        (self.next, self.flags, self.fixed_input_read)
            == (other.next, other.flags, other.fixed_input_read)
            && (&self.decoder, self.unread) == (&other.decoder, other.unread)
            && (&self.variables, &self.detours, &self.calls)
                == (&other.variables, &other.detours, &other.calls)
    }

    /// Not inlined, so that each width of cell has its hot loop in a function of its own.
    #[inline(never)]
    pub fn run<C: Cell>(
        &mut self,
        code: &Code,
        tape: &mut Tape<C>,
        host: &mut dyn Host,
        steps: u64,
    ) -> Stop {
        let budget = steps.min(i64::MAX as u64 / 2) as i64;
        let mut left = budget;
        let stop = loop {
            let slow = match self.run_simple(code, tape, &mut left) {
                Pause::OutOfSteps => break Stop::OutOfSteps,
                Pause::Alarm => break Stop::Interrupted,
                Pause::Reach(target) => tape
                    .reach(target)
                    .map(|()| self.next += 1)
                    .map_err(|fault| Stop::Failed(fault, self.span(code))),
                Pause::RunsAway => {
                    break Stop::Failed(Fault::tape_limit(code.tape.limit), self.span(code));
                }
                Pause::Act(index) => self
                    .act(code, &code.actions[index as usize], tape, host)
                    .map(|steps| left -= steps),
            };
            if let Err(stop) = slow {
                break stop;
            }
        };
        self.steps = self.steps.saturating_add((budget - left) as u64);
        stop
    }

    /// The hot loop. It keeps its state in locals, and leaves whatever is slow to its caller.
    fn run_simple<C: Cell>(
        &mut self,
        code: &Code,
        tape: &mut Tape<C>,
        steps_left: &mut i64,
    ) -> Pause {
        let (mut next, mut pointer, mut left) = (self.next, tape.pointer, *steps_left);
        let (instructions, cells) = (&code.instructions[..], &mut tape.cells[..]);
        let (low, high) = (tape.low as isize, tape.high as isize);
        let is_outside =
            |index: isize, heading: i32| if heading < 0 { index < low } else { index > high };
        let at = |pointer: usize, offset: i32| pointer.wrapping_add_signed(offset as isize);
        let sum = |cell: C, amount: u64| C::cut(cell.into().wrapping_add(amount));
        let (temporaries, mut accumulator) = (&mut self.temporaries[..], 0u64);
        let cut = |value: u64| C::cut(value).into();
        let pause = loop {
            if left <= 0 && code.origins[next].statement.is_some() {
                break Pause::OutOfSteps;
            }
            left -= 1;
            match instructions[next] {
                Instruction::Add { cell, amount } => {
                    cells[at(pointer, cell)] = sum(cells[at(pointer, cell)], amount as u64)
                }
                Instruction::Set { cell, value } => cells[at(pointer, cell)] = C::cut(value as u64),
                Instruction::Copy { cell, from, amount } => {
                    cells[at(pointer, cell)] = sum(cells[at(pointer, from)], amount as u64)
                }
                Instruction::AddProduct { cell, from, factor } => {
                    let product = cells[at(pointer, from)].into().wrapping_mul(factor as u64);
                    cells[at(pointer, cell)] = sum(cells[at(pointer, cell)], product);
                }
                Instruction::Drain { cell, from, factor } => {
                    let product = std::mem::take(&mut cells[at(pointer, from)])
                        .into()
                        .wrapping_mul(factor as u64);
                    cells[at(pointer, cell)] = sum(cells[at(pointer, cell)], product);
                }
                Instruction::LoadConstant(value) => accumulator = value as u64,
                Instruction::Load { from, amount } => {
                    accumulator = sum(cells[at(pointer, from)], amount as u64).into()
                }
                Instruction::LoadMore { from, factor } => {
                    accumulator = accumulator
                        .wrapping_add(cells[at(pointer, from)].into().wrapping_mul(factor as u64));
                }
                Instruction::RecallMore { from, factor } => {
                    accumulator = accumulator
                        .wrapping_add(temporaries[from as usize].wrapping_mul(factor as u64));
                }
                Instruction::Multiply(left) => {
                    accumulator = accumulator.wrapping_mul(temporaries[left as usize])
                }
                Instruction::Apply(operator, left) => {
                    accumulator = operator.apply(temporaries[left as usize], cut(accumulator))
                }
                Instruction::ApplyConstant(operator, right) => {
                    accumulator = operator.apply(cut(accumulator), cut(right as u64))
                }
                Instruction::Keep(index) => temporaries[index as usize] = cut(accumulator),
                Instruction::Put(cell) => cells[at(pointer, cell)] = C::cut(accumulator),
                Instruction::JumpOnAccumulator { if_zero, to } => {
                    if (cut(accumulator) == 0) == if_zero {
                        next = to as usize;
                        continue;
                    }
                }
                Instruction::Slide(distance) => pointer = at(pointer, distance),
                Instruction::Move(distance) => {
                    let target = pointer as isize + distance as isize;
                    if is_outside(target, distance) {
                        break Pause::Reach(target);
                    }
                    pointer = target as usize;
                }
                Instruction::Scan { stride, until } => {
                    let Some(target) =
                        C::scan(cells, pointer, stride as isize, C::cut(until as u64))
                    else {
                        break Pause::RunsAway;
                    };
                    left -= (target.abs_diff(pointer) / SCANNED_PER_STEP) as i64;
                    if is_outside(target as isize, stride) {
                        break Pause::Reach(target as isize);
                    }
                    pointer = target;
                }
                Instruction::Reach(Side::Left) if (pointer as isize) < low => {
                    break Pause::Reach(pointer as isize);
                }
                Instruction::Reach(Side::Right) if pointer as isize > high => {
                    break Pause::Reach(pointer as isize);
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
                    pointer = at(pointer, slide);
                    if cells[at(pointer, cell)] == C::default() {
                        next = to as usize;
                        continue;
                    }
                }
                Instruction::JumpUnlessZero { slide, cell, to } => {
                    pointer = at(pointer, slide);
                    if cells[at(pointer, cell)] != C::default() {
                        next = to as usize;
                        continue;
                    }
                }
                Instruction::Count(operation) => {
                    if self.counters.get_mut(operation as usize).is_some_and(Counter::rings) {
                        break Pause::Alarm;
                    }
                }
                Instruction::Act(index) => break Pause::Act(index),
            }
            next += 1;
        };
        (self.next, tape.pointer, *steps_left) = (next, pointer, left);
        pause
    }

    /// Does one action and returns the steps that it counts as.
    fn act<C: Cell>(
        &mut self,
        code: &Code,
        action: &Action,
        tape: &mut Tape<C>,
        host: &mut dyn Host,
    ) -> Result<i64, Stop> {
        let (arithmetic, mut steps) = (code.arithmetic, ACTION_STEPS);
        match action {
            Action::AddToVariable(index, amount) => {
                let variable = &mut self.variables[*index as usize];
                match arithmetic {
                    Arithmetic::Unbounded => *variable += *amount,
                    Arithmetic::Wrapping(_) => {
                        *variable = arithmetic
                            .unsigned((low_word(variable) as i64).wrapping_add(*amount))
                            .into()
                    }
                }
            }
            Action::CheckedAdd(place, amount) => {
                let sum = self.word(&(*place).into(), arithmetic, tape).checked_add_signed(*amount);
                let Some(sum) = sum.filter(|sum| *sum <= arithmetic.unsigned(-1)) else {
                    return Err(Stop::Failed(
                        Fault::overflow(*amount, arithmetic),
                        self.span(code),
                    ));
                };
                self.store(*place, sum, tape);
            }
            Action::Visit(offset) => {
                if tape.pointer as isize + (*offset as isize) < tape.low as isize {
                    return Err(Stop::Failed(Fault::left_of_first_cell(), self.span(code)));
                }
            }
            Action::Store(Place::Variable(index), value) if !arithmetic.is_wrapping() => {
                let value = self.exact(value);
                steps += 4 * ACTION_STEPS + (value.bits() / 16) as i64;
                self.variables[*index as usize] = value;
            }
            Action::Store(place, value) => {
                steps += 2 * value.terms().len() as i64;
                self.store(*place, self.word(value, arithmetic, tape), tape);
            }
            Action::JumpIf { condition, when, to } => {
                if self.holds(condition, arithmetic, tape) == *when {
                    self.next = *to as usize;
                    return Ok(steps);
                }
            }
            Action::SetFlag(flag, value) => self.flags[*flag as usize] = *value,
            Action::Print(encoding, value) => {
                let value = match arithmetic {
                    Arithmetic::Wrapping(_) => self.word(value, arithmetic, tape) as i64,
                    Arithmetic::Unbounded => saturated(&self.exact(value)),
                };
                self.encoded.clear();
                encoding
                    .encode(value, arithmetic, &mut self.encoded)
                    .map_err(|fault| Stop::Failed(fault, self.span(code)))?;
                host.write(&self.encoded)?;
            }
            Action::Write(bytes) => host.write(bytes)?,
            Action::Read(place) => match (self.read(code, host)?, code.end_of_input) {
                (Some(value), _) => self.store(*place, value, tape),
                (None, EndOfInput::Zero) => self.store(*place, 0, tape),
                (None, EndOfInput::Max) => self.store(*place, arithmetic.unsigned(-1), tape),
                (None, EndOfInput::Unchanged) => {}
            },
            Action::ReadCharacters(places) => {
                for (place, character) in places.iter().zip(read_two_characters(host)?) {
                    self.store(*place, character.into(), tape);
                }
            }
            Action::LeaveOnDetour => {
                self.detours.push(tape.pointer as isize - tape.origin as isize)
            }
            Action::ReturnFromDetour => {
                tape.pointer = tape.origin.wrapping_add_signed(self.detours.pop().unwrap_or(0))
            }
            Action::Halt => return Err(Stop::Finished),
            Action::Pause => return Err(Stop::Interrupted),
            Action::Probe(operation) => {
                self.next += 1;
                let (cell, cells_reached) = ((*tape.cell(0)).into(), tape.cells_reached());
                host.probe(Probe { operation: *operation, cell, cells_reached })?;
                // A probe is no part of the program, so it gives back the step that it took.
                return Ok(-1);
            }
            Action::Hang => return Err(Stop::Hangs),
            Action::Fail(fault) => {
                return Err(Stop::Failed(fault.clone(), self.span(code)));
            }
        }
        self.next += 1;
        Ok(steps)
    }

    /// The next value of the input, or `None` at its end.
    fn read(&mut self, code: &Code, host: &mut dyn Host) -> Result<Option<u64>, Stop> {
        loop {
            let byte = match &code.fixed_input {
                Some(input) => input
                    .get(self.fixed_input_read)
                    .copied()
                    .inspect(|_| self.fixed_input_read += 1),
                None if self.unread.is_some() => self.unread.take(),
                None => host.read()?,
            };
            let decoded = self.decoder.take(code.input_encoding, byte);
            match decoded.map_err(|fault| Stop::Failed(fault, self.span(code)))? {
                Decoded::NeedsMore => {}
                Decoded::EndOfInput => return Ok(None),
                Decoded::Value(value) => return Ok(Some(value)),
                Decoded::ValueBefore(value) => {
                    match code.fixed_input {
                        Some(_) => self.fixed_input_read -= 1,
                        None => self.unread = byte,
                    }
                    return Ok(Some(value));
                }
            }
        }
    }

    fn store<C: Cell>(&mut self, place: Place, value: u64, tape: &mut Tape<C>) {
        match place {
            Place::Cell(offset) => *tape.cell(offset) = C::cut(value),
            Place::Variable(index) => self.variables[index as usize] = value.into(),
            Place::Temporary(index) => self.temporaries[index as usize] = value,
            Place::Local(_) | Place::Sum(_) => unreachable!("locals exist only in back ends"),
        }
    }

    fn holds<C: Cell>(
        &self,
        condition: &Condition,
        arithmetic: Arithmetic,
        tape: &Tape<C>,
    ) -> bool {
        let is_zero = |value: &Expr| match value.as_place() {
            Some(Place::Variable(index)) => self.variables[index as usize].is_zero(),
            _ if arithmetic.is_wrapping() => self.word(value, arithmetic, tape) == 0,
            _ => self.exact(value).is_zero(),
        };
        match condition {
            Condition::Always => true,
            Condition::Zero(value) => is_zero(value),
            Condition::NonZero(value) => !is_zero(value),
            Condition::Less(left, right) if arithmetic.is_wrapping() => {
                self.word(left, arithmetic, tape) < self.word(right, arithmetic, tape)
            }
            Condition::Less(left, right) => self.exact(left) < self.exact(right),
            Condition::All(tests) => tests.iter().all(|test| self.holds(test, arithmetic, tape)),
            Condition::FlagIs(flag, value) => self.flags[*flag as usize] == *value,
            Condition::FlagIsNot(flag, value) => self.flags[*flag as usize] != *value,
        }
    }

    /// The value in wrapping arithmetic.
    fn word<C: Cell>(&self, value: &Expr, arithmetic: Arithmetic, tape: &Tape<C>) -> u64 {
        arithmetic.evaluate(value, &mut |place| match place {
            Place::Cell(offset) => {
                tape.cells[tape.pointer.wrapping_add_signed(offset as isize)].into()
            }
            Place::Variable(index) => low_word(&self.variables[index as usize]),
            Place::Temporary(index) => self.temporaries[index as usize],
            Place::Local(_) | Place::Sum(_) => unreachable!("locals exist only in back ends"),
        })
    }

    /// The value in unbounded arithmetic.
    fn exact(&self, value: &Expr) -> BigInt {
        let atom = |atom: &Atom| match atom {
            Atom::Place(Place::Variable(index)) => self.variables[*index as usize].clone(),
            Atom::Place(_) => unreachable!("only variables are unbounded"),
            Atom::Apply(Operator::Quotient, operands) => {
                self.exact(&operands[0]) / self.exact(&operands[1])
            }
            Atom::Apply(Operator::Remainder, operands) => {
                self.exact(&operands[0]) % self.exact(&operands[1])
            }
            Atom::Apply(Operator::Minimum, operands) => {
                self.exact(&operands[0]).min(self.exact(&operands[1]))
            }
        };
        let terms = value
            .terms()
            .iter()
            .map(|term| term.factors.iter().map(atom).product::<BigInt>() * term.coefficient);
        terms.sum::<BigInt>() + value.constant_part()
    }
}

/// Why the hot loop handed back.
enum Pause {
    OutOfSteps,
    /// The pointer is to go to this index, which is outside the reached cells.
    Reach(isize),
    /// A scan looks for a value that no cell on its way has.
    RunsAway,
    /// A counter has come to its alarm.
    Alarm,
    Act(u32),
}

pub(super) fn low_word(value: &BigInt) -> u64 {
    value.iter_u64_digits().next().unwrap_or(0)
}

fn saturated(value: &BigInt) -> i64 {
    value.to_i64().unwrap_or(if value.sign() == Sign::Minus { i64::MIN } else { i64::MAX })
}
