//! Does the [actions](Action): the instructions that are too slow or too rare for the hot loop.
//!
//! An action keeps the IR's own expressions and conditions, and these are evaluated as trees.

use num_bigint::{BigInt, Sign};
use num_traits::{ToPrimitive, Zero};

use super::code::Code;
use super::execute::{Executor, low_word};
use super::host::{Host, Interrupted, Probe, read_two_characters};
use super::instruction::Action;
use super::machine::Stop;
use super::tape::{Cell, LiveTape};
use crate::ir::{Arithmetic, Atom, Condition, Decoded, Expr, Fault, Operator, Place};
use crate::options::EndOfInput;

/// What an action counts as, in steps: it takes about this much longer than an instruction.
const ACTION_STEPS: i64 = 8;
/// A store in wrapping arithmetic counts this many more for each term of its value.
const STEPS_PER_TERM: i64 = 2;
/// A store of an unbounded number counts this many more, and one for every few bits of the number.
const UNBOUNDED_STORE_STEPS: i64 = 4 * ACTION_STEPS;
const BITS_PER_STEP: u64 = 16;
/// A probe is no part of the program, so it gives back the step that the hot loop took for it.
const PROBE_STEPS: i64 = -1;

impl From<Interrupted> for Stop {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

impl Executor {
    /// Does one action, moves on to the next instruction, and returns the steps that it counts as.
    pub fn act<C: Cell>(
        &mut self,
        code: &Code,
        action: &Action,
        tape: &mut LiveTape<C>,
        host: &mut dyn Host,
    ) -> Result<i64, Stop> {
        let (arithmetic, mut steps) = (code.arithmetic, ACTION_STEPS);
        match action {
            Action::AddToVariable(index, amount) => {
                let variable = &mut self.variables[*index as usize];
                match arithmetic {
                    Arithmetic::Unbounded => *variable += *amount,
                    Arithmetic::Wrapping(_) => {
                        let sum = (low_word(variable) as i64).wrapping_add(*amount);
                        *variable = arithmetic.unsigned(sum).into();
                    }
                }
            }
            Action::CheckedAdd(place, amount) => {
                let before = self.wrapping_value(&(*place).into(), arithmetic, tape);
                let fits = |sum: &u64| *sum <= arithmetic.unsigned(-1);
                let Some(sum) = before.checked_add_signed(*amount).filter(fits) else {
                    let fault = Fault::overflow(*amount, arithmetic);
                    return Err(Stop::Failed(fault, self.span(code)));
                };
                self.store(*place, sum, tape);
            }
            Action::Visit(offset) => {
                if tape.pointer as isize + (*offset as isize) < tape.low as isize {
                    return Err(Stop::Failed(Fault::left_of_first_cell(), self.span(code)));
                }
            }
            Action::Store(Place::Variable(index), value) if !arithmetic.is_wrapping() => {
                let value = self.unbounded_value(value);
                steps += UNBOUNDED_STORE_STEPS + (value.bits() / BITS_PER_STEP) as i64;
                self.variables[*index as usize] = value;
            }
            Action::Store(place, value) => {
                steps += STEPS_PER_TERM * value.terms().len() as i64;
                self.store(*place, self.wrapping_value(value, arithmetic, tape), tape);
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
                    Arithmetic::Wrapping(_) => self.wrapping_value(value, arithmetic, tape) as i64,
                    Arithmetic::Unbounded => saturated(&self.unbounded_value(value)),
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
                // This comes first, so that a host which interrupts is not told twice.
                self.next += 1;
                let (cell, cells_reached) = ((*tape.cell(0)).into(), tape.cells_reached());
                host.probe(Probe { operation: *operation, cell, cells_reached })?;
                return Ok(PROBE_STEPS);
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
                Some(input) => {
                    let byte = input.get(self.fixed_input_read).copied();
                    self.fixed_input_read += usize::from(byte.is_some());
                    byte
                }
                None if self.unread.is_some() => self.unread.take(),
                None => host.read()?,
            };
            let decoded = self.decoder.take(code.input_encoding, byte);
            match decoded.map_err(|fault| Stop::Failed(fault, self.span(code)))? {
                Decoded::NeedsMore => {}
                Decoded::EndOfInput => return Ok(None),
                Decoded::Value(value) => return Ok(Some(value)),
                Decoded::ValueBefore(value) => {
                    // The byte only showed that the value had ended, so it is put back.
                    match code.fixed_input {
                        Some(_) => self.fixed_input_read -= 1,
                        None => self.unread = byte,
                    }
                    return Ok(Some(value));
                }
            }
        }
    }

    fn store<C: Cell>(&mut self, place: Place, value: u64, tape: &mut LiveTape<C>) {
        match place {
            Place::Cell(offset) => *tape.cell(offset) = C::truncate(value),
            Place::Variable(index) => self.variables[index as usize] = value.into(),
            Place::Temporary(index) => self.temporaries[index as usize] = value,
            Place::Local(_) | Place::Sum(_) => unreachable!("locals exist only in back ends"),
        }
    }

    fn holds<C: Cell>(
        &self,
        condition: &Condition,
        arithmetic: Arithmetic,
        tape: &LiveTape<C>,
    ) -> bool {
        let is_zero = |value: &Expr| match value.as_place() {
            Some(Place::Variable(index)) => self.variables[index as usize].is_zero(),
            _ if arithmetic.is_wrapping() => self.wrapping_value(value, arithmetic, tape) == 0,
            _ => self.unbounded_value(value).is_zero(),
        };
        match condition {
            Condition::Always => true,
            Condition::Zero(value) => is_zero(value),
            Condition::NonZero(value) => !is_zero(value),
            Condition::Less(left, right) if arithmetic.is_wrapping() => {
                self.wrapping_value(left, arithmetic, tape)
                    < self.wrapping_value(right, arithmetic, tape)
            }
            Condition::Less(left, right) => {
                self.unbounded_value(left) < self.unbounded_value(right)
            }
            Condition::All(tests) => tests.iter().all(|test| self.holds(test, arithmetic, tape)),
            Condition::FlagIs(flag, value) => self.flags[*flag as usize] == *value,
            Condition::FlagIsNot(flag, value) => self.flags[*flag as usize] != *value,
        }
    }

    fn wrapping_value<C: Cell>(
        &self,
        value: &Expr,
        arithmetic: Arithmetic,
        tape: &LiveTape<C>,
    ) -> u64 {
        arithmetic.evaluate(value, &mut |place| match place {
            Place::Cell(offset) => {
                tape.cells[tape.pointer.wrapping_add_signed(offset as isize)].into()
            }
            Place::Variable(index) => low_word(&self.variables[index as usize]),
            Place::Temporary(index) => self.temporaries[index as usize],
            Place::Local(_) | Place::Sum(_) => unreachable!("locals exist only in back ends"),
        })
    }

    fn unbounded_value(&self, value: &Expr) -> BigInt {
        let atom = |atom: &Atom| match atom {
            Atom::Place(Place::Variable(index)) => self.variables[*index as usize].clone(),
            Atom::Place(_) => unreachable!("only variables are unbounded"),
            Atom::Apply(Operator::Quotient, operands) => {
                self.unbounded_value(&operands[0]) / self.unbounded_value(&operands[1])
            }
            Atom::Apply(Operator::Remainder, operands) => {
                self.unbounded_value(&operands[0]) % self.unbounded_value(&operands[1])
            }
            Atom::Apply(Operator::Minimum, operands) => {
                self.unbounded_value(&operands[0]).min(self.unbounded_value(&operands[1]))
            }
        };
        let terms = value
            .terms()
            .iter()
            .map(|term| term.factors.iter().map(atom).product::<BigInt>() * term.coefficient);
        terms.sum::<BigInt>() + value.constant_part()
    }
}

/// `value`, or the nearest `i64` if it does not fit.
fn saturated(value: &BigInt) -> i64 {
    value.to_i64().unwrap_or(if value.sign() == Sign::Minus { i64::MIN } else { i64::MAX })
}
