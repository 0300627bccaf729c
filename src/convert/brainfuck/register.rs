//! A register on the tape: signed and unbounded, or wrapping.
//!
//! The low 24 bits are four digits in base 64, as UTF-8 wants them. Beside each digit is its
//! *room*, which is what it lacks of 63, so that a carry and a borrow both start with a test for
//! zero. What carries out of the top digit is a tally of marks along the endless rest of the tape:
//! one for a surplus and one for a debt, of which at least one is empty. So -1 is four digits of 63
//! and one mark of debt.

use super::pen::{Allocator, Cell, Pen, TESTABLE};
use crate::ir::{Arithmetic, Place};

/// The most variables that a language with jumps has.
pub const REGISTERS: usize = 2;
pub const DIGITS: usize = 4;
pub const DIGIT_BITS: u32 = 6;
/// The tallies of all registers are interleaved.
const TALLY_STRIDE: Cell = 2 * REGISTERS as Cell * TESTABLE;

pub fn register(place: Place) -> usize {
    match place {
        Place::Variable(index) => index as usize,
        _ => unreachable!("a language with jumps has only variables"),
    }
}

#[derive(Clone, Copy)]
struct Digit {
    value: Cell,
    room: Cell,
    greatest: i64,
}

pub struct Register {
    counter: Cell,
    /// The lowest first.
    digits: Vec<Digit>,
    /// The first marks of the surplus and of the debt. None if the register wraps.
    tallies: Option<[Cell; 2]>,
}

impl Register {
    /// Takes all of the tape that is left, so nothing can be allocated afterwards.
    pub fn allocate(mut cells: Allocator, arithmetic: Arithmetic) -> [Self; REGISTERS] {
        let bits =
            if arithmetic.is_wrapping() { arithmetic.bits() } else { DIGITS as u32 * DIGIT_BITS };
        let mut registers = std::array::from_fn(|_| {
            let counter = cells.cell();
            let digits = (0..bits).step_by(DIGIT_BITS as usize).map(|below| {
                let [value, room] = cells.cells();
                Digit { value, room, greatest: (1 << DIGIT_BITS.min(bits - below)) - 1 }
            });
            Self { counter, digits: digits.collect(), tallies: None }
        });
        if !arithmetic.is_wrapping() {
            for register in &mut registers {
                // In front of each tally is a zero, which stops the way back.
                register.tallies = Some(cells.cells().map(|stop| stop + TALLY_STRIDE));
            }
        }
        registers
    }

    /// Makes a blank register hold zero.
    pub fn initialise(&self, pen: &mut Pen) {
        self.digits.iter().for_each(|digit| pen.add(digit.room, digit.greatest));
    }

    /// Empties `digits` into a register that holds zero.
    pub fn load(&self, pen: &mut Pen, digits: [Cell; DIGITS]) {
        for (digit, from) in self.digits.iter().zip(digits) {
            pen.count_down(from, |pen| {
                pen.add(digit.value, 1);
                pen.add(digit.room, -1);
            });
        }
    }

    /// Adds the register's digits to `digits`, and makes `is_outside` non-zero if they are not all of it.
    pub fn copy(&self, pen: &mut Pen, digits: [Cell; DIGITS], is_outside: Cell) {
        self.digits.iter().zip(digits).for_each(|(digit, to)| pen.copy(digit.value, to));
        self.tallies.into_iter().flatten().for_each(|first_mark| pen.copy(first_mark, is_outside));
    }

    pub fn if_zero(&self, pen: &mut Pen, body: &mut dyn FnMut(&mut Pen)) {
        let digits = self.digits.iter().map(|digit| digit.value);
        pen.if_all_zero(
            &digits.chain(self.tallies.into_iter().flatten()).collect::<Vec<_>>(),
            body,
        );
    }

    pub fn add(&self, pen: &mut Pen, amount: i64) {
        let mut rest = amount.unsigned_abs();
        for position in 0..self.digits.len() {
            let count = rest % (1 << DIGIT_BITS);
            pen.times(count as u8, self.counter, |pen| self.step(pen, position, amount > 0));
            rest >>= DIGIT_BITS;
        }
        for _ in 0..rest {
            self.step(pen, self.digits.len(), amount > 0);
        }
    }

    /// Adds or subtracts one at the digit `position`.
    fn step(&self, pen: &mut Pen, position: usize, is_up: bool) {
        let Some(digit) = self.digits.get(position) else { return self.tally(pen, is_up) };
        let (grows, shrinks) =
            if is_up { (digit.value, digit.room) } else { (digit.room, digit.value) };
        pen.if_else(
            shrinks,
            |pen| {
                pen.add(shrinks, -1);
                pen.add(grows, 1);
            },
            |pen| {
                pen.drain(grows, &[shrinks]);
                self.step(pen, position + 1, is_up);
            },
        );
    }

    /// Takes a mark from the opposite tally if it has one, and otherwise adds one to this one.
    fn tally(&self, pen: &mut Pen, is_up: bool) {
        let Some([surplus, debt]) = self.tallies else { return };
        let (grows, shrinks) = if is_up { (surplus, debt) } else { (debt, surplus) };
        let change_end = |pen: &mut Pen, first: Cell, amount: i64| {
            pen.scan(first, TALLY_STRIDE);
            let changed = if amount > 0 { first } else { first - TALLY_STRIDE };
            pen.add(changed, amount);
            pen.scan(changed - TALLY_STRIDE, -TALLY_STRIDE);
            // That found the zero in front of the tally.
            pen.rebase(changed - first);
        };
        pen.if_else(shrinks, |pen| change_end(pen, shrinks, -1), |pen| change_end(pen, grows, 1));
    }
}
