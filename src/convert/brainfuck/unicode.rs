//! UTF-8 in and out, in brainfuck.
//!
//! UTF-8 writes a character below 128 as one byte. It cuts any other into groups of six bits: the
//! highest goes into a *first byte*, which also says how many bytes follow, and each of the others
//! into a *continuation byte*, which is 0x80 plus the group. So a character is held here as four
//! digits in base 64, and one digit is one byte. `é` is 233, or 3 × 64 + 41, and its bytes are
//! 0xC0 + 3 and 0x80 + 41.

use super::pen::{Allocator, Cell, Pen};
use super::register::{DIGIT_BITS, DIGITS};

const BASE: i64 = 1 << DIGIT_BITS;
/// The least and the greatest continuation byte.
const CONTINUATION: i64 = 0x80;
const LAST_CONTINUATION: i64 = CONTINUATION + BASE - 1;
/// What is added to the top digit of a character of two, three and four bytes.
const LEADS: [i64; 3] = [0xC0, 0xE0, 0xF0];
/// The digits of U+FFFD, which stands in for what is not a character.
const REPLACEMENT: [i64; DIGITS] = [0x3D, 0x3F, 0x0F, 0];
/// The third digit of the surrogates, U+D800 to U+DFFF, which UTF-8 cannot write.
const SURROGATE_DIGIT: i64 = 0xD;

/// The cells that reading and printing work in. They are zero between uses.
pub struct Codec {
    /// The lowest first.
    pub digits: [Cell; DIGITS],
    /// Not zero if the value in hand is not a character.
    pub is_invalid: Cell,
    /// How many bytes follow the first.
    following: Cell,
    scratch: Cell,
    counter: Cell,
    is_at_least: Cell,
}

/// What reading remembers from one character to the next.
pub struct LineReader {
    byte: Cell,
    /// Whether `byte` has been looked at, but belongs to the next character.
    is_held: Cell,
    is_line_over: Cell,
    /// The range in which the next continuation byte must lie.
    range_start: Cell,
    range_length: Cell,
}

impl LineReader {
    pub fn new(cells: &mut Allocator) -> Self {
        let [byte, is_held, is_line_over, range_start, range_length] = cells.cells();
        Self { byte, is_held, is_line_over, range_start, range_length }
    }

    fn next_byte(&self, pen: &mut Pen) {
        pen.clear(self.byte);
        pen.read(self.byte);
    }

    fn expect(&self, pen: &mut Pen, lowest: i64, highest: i64) {
        pen.set(self.range_start, lowest);
        pen.set(self.range_length, highest - lowest + 1);
    }

    fn if_byte_is(&self, pen: &mut Pen, value: i64, body: impl FnOnce(&mut Pen)) {
        pen.add(self.byte, -value);
        pen.if_zero(self.byte, body);
        pen.add(self.byte, value);
    }
}

impl Codec {
    pub fn new(cells: &mut Allocator) -> Self {
        let [is_invalid, following, is_at_least, counter, scratch] = cells.cells();
        Self { digits: cells.cells(), is_invalid, following, scratch, counter, is_at_least }
    }

    /// Runs `body` if `scratch` is at least `counter`. Both are zero by then.
    fn compare(&self, pen: &mut Pen, body: impl FnOnce(&mut Pen)) {
        pen.count_down(self.scratch, |pen| {
            pen.if_else(self.counter, |pen| pen.add(self.counter, -1), |_| {});
        });
        pen.if_else(
            self.counter,
            |pen| pen.clear(self.counter),
            |pen| pen.add(self.is_at_least, 1),
        );
        pen.count_down(self.is_at_least, body);
    }

    fn if_at_least(&self, pen: &mut Pen, cell: Cell, bound: i64, body: impl FnOnce(&mut Pen)) {
        pen.copy(cell, self.scratch);
        pen.add(self.counter, bound);
        self.compare(pen, body);
    }

    /// Puts U+FFFD into the digits.
    fn replace(&self, pen: &mut Pen) {
        self.digits.into_iter().zip(REPLACEMENT).for_each(|(digit, value)| pen.set(digit, value));
    }

    /// Prints the digits and clears them. If they are past the last character, or `is_invalid` is
    /// set, it runs `fail` instead.
    pub fn print(&self, pen: &mut Pen, fail: impl FnOnce(&mut Pen)) {
        let [_, _, third, top] = self.digits;
        // The last character, U+10FFFF, has 4 and 15 for its top digits.
        self.if_at_least(pen, top, 4, |pen| {
            self.if_at_least(pen, top, 5, |pen| pen.add(self.is_invalid, 1));
            self.if_at_least(pen, third, 16, |pen| pen.add(self.is_invalid, 1));
        });
        pen.if_else(self.is_invalid, fail, |pen| {
            self.count_following_bytes(pen);
            self.turn_digits_into_bytes(pen);
            self.print_bytes(pen);
        });
    }

    /// Sets `following`, and replaces a surrogate on the way.
    ///
    /// One byte follows from U+0080 on, where the second digit is 2. Two follow from U+0800, where
    /// it is 32, and three from U+10000, where the third digit is 16.
    fn count_following_bytes(&self, pen: &mut Pen) {
        let [_, second, third, top] = self.digits;
        self.if_at_least(pen, second, 2, |pen| pen.add(self.following, 1));
        self.if_at_least(pen, second, 32, |pen| {
            pen.add(self.following, 1);
            pen.add(third, -SURROGATE_DIGIT);
            pen.if_all_zero(&[third, top], &mut |pen| {
                self.replace(pen);
                pen.add(third, -SURROGATE_DIGIT);
            });
            pen.add(third, SURROGATE_DIGIT);
        });
        for (digit, bound, following) in [(third, 1, 2), (third, 16, 3), (top, 1, 3)] {
            self.if_at_least(pen, digit, bound, |pen| pen.set(self.following, following));
        }
    }

    fn turn_digits_into_bytes(&self, pen: &mut Pen) {
        let [low, second, ..] = self.digits;
        // ASCII has seven bits, so its one byte is made of two digits.
        pen.if_zero(self.following, |pen| pen.count_down(second, |pen| pen.add(low, BASE)));
        // Each round makes the last one's first byte a continuation, and marks a new first byte.
        let mut marked = 0;
        for (following, lead) in (1..).zip(LEADS) {
            self.if_at_least(pen, self.following, following as i64, |pen| {
                pen.add(self.digits[following - 1], CONTINUATION - marked);
                pen.add(self.digits[following], lead);
            });
            marked = lead;
        }
    }

    /// A higher digit that is still zero is no part of the character.
    fn print_bytes(&self, pen: &mut Pen) {
        let [low, second, third, top] = self.digits;
        for digit in [top, third, second] {
            pen.repeat(digit, |pen| {
                pen.print(digit);
                pen.clear(digit);
            });
        }
        pen.print(low);
        pen.clear(low);
        pen.clear(self.following);
    }

    /// Reads the next character of the first line into the digits: U+FFFD for bad UTF-8, and 0 once
    /// the line is over. The end of input needs no care, because it reads as NUL for ever.
    pub fn read(&self, pen: &mut Pen, reader: &LineReader) {
        pen.if_zero(reader.is_line_over, |pen| {
            pen.if_else(
                reader.is_held,
                |pen| pen.clear(reader.is_held),
                |pen| reader.next_byte(pen),
            );
            self.read_first_byte(pen, reader);
            pen.count_down(self.following, |pen| self.read_following_byte(pen, reader));
            pen.count_down(self.is_invalid, |pen| self.replace(pen));
        });
    }

    fn read_first_byte(&self, pen: &mut Pen, reader: &LineReader) {
        let [low, second, ..] = self.digits;
        pen.copy(reader.byte, low);
        reader.expect(pen, CONTINUATION, LAST_CONTINUATION);
        // These first bytes allow fewer second ones. The others would spell a surrogate, a number
        // past the last character, or a character that has a shorter spelling.
        for (first, lowest, highest) in
            [(0xE0, 0xA0, 0xBF), (0xED, 0x80, 0x9F), (0xF0, 0x90, 0xBF), (0xF4, 0x80, 0x8F)]
        {
            reader.if_byte_is(pen, first, |pen| reader.expect(pen, lowest, highest));
        }
        // The byte is in the lowest digit so far. Each row adds its amounts to its cells if the
        // byte is at least its start, so it holds only what differs from the row before. The ranges
        // are: the upper half of ASCII, bytes that cannot come first, the first of two, three and
        // four bytes, and bytes that are too high.
        let ranges: [(i64, &[(Cell, i64)]); 6] = [
            (0x40, &[(low, -0x40), (second, 1)]),
            (0x80, &[(second, -1), (self.is_invalid, 1)]),
            (0xC2, &[(low, -0x80), (self.is_invalid, -1), (self.following, 1)]),
            (0xE0, &[(low, -0x20), (self.following, 1)]),
            (0xF0, &[(low, -0x10), (self.following, 1)]),
            (0xF5, &[(self.is_invalid, 1), (self.following, -3)]),
        ];
        for (start, changes) in ranges {
            self.if_at_least(pen, reader.byte, start, |pen| {
                changes.iter().for_each(|(cell, amount)| pen.add(*cell, *amount));
            });
        }
        reader.if_byte_is(pen, b'\n'.into(), |pen| {
            pen.clear(low);
            pen.add(reader.is_line_over, 1);
        });
        // A CR is a line end only in front of an LF. To tell, the next byte is read and held.
        reader.if_byte_is(pen, b'\r'.into(), |pen| pen.add(reader.is_held, 1));
        pen.if_else(
            reader.is_held,
            |pen| {
                reader.next_byte(pen);
                reader.if_byte_is(pen, b'\n'.into(), |pen| pen.clear(low));
            },
            |_| {},
        );
    }

    /// Shifts the digits up, and takes the byte in as the lowest. A byte that is out of range makes
    /// the character invalid, and is held to start the next one.
    fn read_following_byte(&self, pen: &mut Pen, reader: &LineReader) {
        reader.next_byte(pen);
        // A byte below the range wraps round, and so is too high as well.
        pen.copy(reader.byte, self.scratch);
        pen.count_down(reader.range_start, |pen| pen.add(self.scratch, -1));
        pen.drain(reader.range_length, &[self.counter]);
        self.compare(pen, |pen| {
            pen.add(self.is_invalid, 1);
            pen.add(reader.is_held, 1);
            pen.clear(self.following);
        });
        pen.if_zero(self.is_invalid, |pen| {
            for position in (1..DIGITS).rev() {
                pen.drain(self.digits[position - 1], &[self.digits[position]]);
            }
            pen.add(reader.byte, -CONTINUATION);
            pen.drain(reader.byte, &[self.digits[0]]);
            reader.expect(pen, CONTINUATION, LAST_CONTINUATION);
        });
    }
}
