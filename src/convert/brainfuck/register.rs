//! A register on the tape: signed and unbounded, or wrapping.
//!
//! The low 24 bits are four *digits* in base 64, since UTF-8 takes a character apart six bits at a
//! time. A wrapping register has only the digits that its width needs. Beside each digit is its
//! *room*, which is what it lacks of its greatest value: a digit of 60 has a room of 3. brainfuck
//! can only test for zero, and this way a carry is due when the room is zero, and a borrow when the
//! digit is.
//!
//! What carries out of the top digit goes to a *tally*, which is a row of marks along the endless
//! rest of the tape. There are two. Each mark of the *surplus* is worth 2^24, each mark of the
//! *debt* is worth -2^24, and at least one of them is empty. So -1 is four digits of 63 and one
//! mark of debt.

use super::pen::{Allocator, Cell, Pen, TESTABLE_WIDTH};
use crate::ir::{Arithmetic, Place};

/// The most variables that a language with jumps has.
pub const REGISTERS: usize = 2;
pub const DIGITS: usize = 4;
pub const DIGIT_BITS: u32 = 6;
/// The distance between two marks of a tally. The two tallies of each register are interleaved with
/// all the others, so that each can grow without end.
const TALLY_STRIDE: Cell = 2 * REGISTERS as Cell * TESTABLE_WIDTH;

pub fn register_index(place: Place) -> usize {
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

/// The cells of the first marks.
#[derive(Clone, Copy)]
struct Tallies {
    surplus: Cell,
    debt: Cell,
}

pub struct Register {
    /// Counts the rounds of an addition, and is zero otherwise.
    counter: Cell,
    /// The lowest first.
    digits: Vec<Digit>,
    /// None if the register wraps.
    tallies: Option<Tallies>,
}

impl Register {
    /// Takes all of the tape that is left, so nothing can be allocated afterwards.
    pub fn allocate(mut cells: Allocator, arithmetic: Arithmetic) -> [Self; REGISTERS] {
        let bits =
            if arithmetic.is_wrapping() { arithmetic.bits() } else { DIGITS as u32 * DIGIT_BITS };
        let mut registers = std::array::from_fn(|_| {
            let counter = cells.cell();
            let digits = (0..bits).step_by(DIGIT_BITS as usize).map(|bits_below| {
                let [value, room] = cells.cells();
                Digit { value, room, greatest: (1 << DIGIT_BITS.min(bits - bits_below)) - 1 }
            });
            Self { counter, digits: digits.collect(), tallies: None }
        });
        if !arithmetic.is_wrapping() {
            for register in &mut registers {
                // In front of each tally is a zero, which stops the way back.
                let [surplus, debt] = cells.cells().map(|stop| stop + TALLY_STRIDE);
                register.tallies = Some(Tallies { surplus, debt });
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

    /// Adds the register's digits to `digits`, and makes `is_outside` non-zero if a tally has
    /// marks, which means that the value lies outside what the digits can hold.
    pub fn copy(&self, pen: &mut Pen, digits: [Cell; DIGITS], is_outside: Cell) {
        self.digits.iter().zip(digits).for_each(|(digit, to)| pen.copy(digit.value, to));
        self.first_marks().for_each(|first_mark| pen.copy(first_mark, is_outside));
    }

    pub fn if_zero(&self, pen: &mut Pen, body: &mut dyn FnMut(&mut Pen)) {
        let digits = self.digits.iter().map(|digit| digit.value);
        let cells: Vec<Cell> = digits.chain(self.first_marks()).collect();
        pen.if_all_zero(&cells, body);
    }

    /// Both are zero just if the digits are the whole value.
    fn first_marks(&self) -> impl Iterator<Item = Cell> {
        self.tallies.into_iter().flat_map(|tallies| [tallies.surplus, tallies.debt])
    }

    /// Adds `amount` one digit at a time, so that the code is short even for a large one.
    pub fn add(&self, pen: &mut Pen, amount: i64) {
        let mut rest = amount.unsigned_abs();
        for position in 0..self.digits.len() {
            let count = rest % (1 << DIGIT_BITS);
            pen.times(count as u8, self.counter, |pen| {
                self.count_by_one(pen, position, amount > 0)
            });
            rest >>= DIGIT_BITS;
        }
        for _ in 0..rest {
            self.count_by_one(pen, self.digits.len(), amount > 0);
        }
    }

    /// Adds or subtracts one at the digit `position`, and passes on a carry or a borrow.
    fn count_by_one(&self, pen: &mut Pen, position: usize, is_up: bool) {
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
                self.count_by_one(pen, position + 1, is_up);
            },
        );
    }

    /// Takes a mark from the opposite tally if it has one, and otherwise adds one to this one.
    fn tally(&self, pen: &mut Pen, is_up: bool) {
        let Some(Tallies { surplus, debt }) = self.tallies else { return };
        let (grows, shrinks) = if is_up { (surplus, debt) } else { (debt, surplus) };
        // Goes to the end of a tally, adds a mark there or removes the last one, and comes back.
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
