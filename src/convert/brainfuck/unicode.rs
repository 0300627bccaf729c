//! UTF-8 in and out, in brainfuck. A character is held as four digits in base 64.

use super::pen::{Allocator, Cell, Pen};
use super::register::{DIGIT_BITS, DIGITS};

const BASE: i64 = 1 << DIGIT_BITS;
const CONTINUATION: i64 = 0x80;
/// What is added to the top digit of a character of two, three and four bytes.
const LEADS: [i64; 3] = [0xC0, 0xE0, 0xF0];
const REPLACEMENT: [i64; DIGITS] = [0x3D, 0x3F, 0x0F, 0];

/// The cells that both directions work in. All but those of the reader are zero between uses.
pub struct Codec {
    /// The lowest first.
    pub digits: [Cell; DIGITS],
    /// Not zero if the value in hand is not a character.
    pub is_invalid: Cell,
    /// How many bytes follow the first.
    following: Cell,
    scratch: Cell,
    counter: Cell,
    answer: Cell,
}

/// What reading remembers from one character to the next.
pub struct Reader {
    byte: Cell,
    /// Whether `byte` has been looked at, but belongs to the next character.
    is_held: Cell,
    is_line_over: Cell,
    /// The range of the next byte, as its start and its length.
    lowest: Cell,
    choices: Cell,
}

impl Reader {
    pub fn new(cells: &mut Allocator) -> Self {
        let [byte, is_held, is_line_over, lowest, choices] = cells.cells();
        Self { byte, is_held, is_line_over, lowest, choices }
    }

    fn next_byte(&self, pen: &mut Pen) {
        pen.clear(self.byte);
        pen.read(self.byte);
    }

    fn expect(&self, pen: &mut Pen, lowest: i64, highest: i64) {
        pen.set(self.lowest, lowest);
        pen.set(self.choices, highest - lowest + 1);
    }

    fn if_byte_is(&self, pen: &mut Pen, value: i64, body: impl FnOnce(&mut Pen)) {
        pen.add(self.byte, -value);
        pen.if_zero(self.byte, body);
        pen.add(self.byte, value);
    }
}

impl Codec {
    pub fn new(cells: &mut Allocator) -> Self {
        let [is_invalid, following, answer, counter, scratch] = cells.cells();
        Self { digits: cells.cells(), is_invalid, following, scratch, counter, answer }
    }

    /// Runs `body` if `scratch` is at least `counter`. Both are zero by then.
    fn compare(&self, pen: &mut Pen, body: impl FnOnce(&mut Pen)) {
        pen.count_down(self.scratch, |pen| {
            pen.if_else(self.counter, |pen| pen.add(self.counter, -1), |_| {});
        });
        pen.if_else(self.counter, |pen| pen.clear(self.counter), |pen| pen.add(self.answer, 1));
        pen.count_down(self.answer, body);
    }

    fn if_at_least(&self, pen: &mut Pen, cell: Cell, bound: i64, body: impl FnOnce(&mut Pen)) {
        pen.copy(cell, self.scratch);
        pen.add(self.counter, bound);
        self.compare(pen, body);
    }

    fn replace(&self, pen: &mut Pen) {
        self.digits.into_iter().zip(REPLACEMENT).for_each(|(digit, value)| pen.set(digit, value));
    }

    /// Prints the digits and clears them. If they are not a character, it runs `fail` instead.
    pub fn print(&self, pen: &mut Pen, fail: impl FnOnce(&mut Pen)) {
        let [low, second, third, top] = self.digits;
        // The last character has 4 and 15 for its top digits.
        self.if_at_least(pen, top, 4, |pen| {
            self.if_at_least(pen, top, 5, |pen| pen.add(self.is_invalid, 1));
            self.if_at_least(pen, third, 16, |pen| pen.add(self.is_invalid, 1));
        });
        pen.if_else(self.is_invalid, fail, |pen| {
            self.if_at_least(pen, second, 2, |pen| pen.add(self.following, 1));
            self.if_at_least(pen, second, 32, |pen| {
                pen.add(self.following, 1);
                // From U+D800 to U+DFFF are the surrogates.
                pen.add(third, -0xD);
                pen.if_all_zero(&[third, top], &mut |pen| {
                    self.replace(pen);
                    pen.add(third, -0xD);
                });
                pen.add(third, 0xD);
            });
            for (digit, bound, following) in [(third, 1, 2), (third, 16, 3), (top, 1, 3)] {
                self.if_at_least(pen, digit, bound, |pen| pen.set(self.following, following));
            }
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
            for digit in [top, third, second] {
                pen.repeat(digit, |pen| {
                    pen.print(digit);
                    pen.clear(digit);
                });
            }
            pen.print(low);
            pen.clear(low);
            pen.clear(self.following);
        });
    }

    /// Reads the next character of the first line into the digits: U+FFFD for bad UTF-8, and 0 once
    /// the line is over. The end of input needs no care, because it reads as NUL for ever.
    pub fn read(&self, pen: &mut Pen, reader: &Reader) {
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

    fn read_first_byte(&self, pen: &mut Pen, reader: &Reader) {
        let [low, second, ..] = self.digits;
        pen.copy(reader.byte, low);
        reader.expect(pen, 0x80, 0xBF);
        // These first bytes allow fewer second ones: no long forms, no surrogates, nothing too high.
        for (first, lowest, highest) in
            [(0xE0, 0xA0, 0xBF), (0xED, 0x80, 0x9F), (0xF0, 0x90, 0xBF), (0xF4, 0x80, 0x8F)]
        {
            reader.if_byte_is(pen, first, |pen| reader.expect(pen, lowest, highest));
        }
        // Each range of first bytes, as what differs from the range before it.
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

    fn read_following_byte(&self, pen: &mut Pen, reader: &Reader) {
        reader.next_byte(pen);
        // A byte below the range wraps round, and so is too high as well.
        pen.copy(reader.byte, self.scratch);
        pen.count_down(reader.lowest, |pen| pen.add(self.scratch, -1));
        pen.drain(reader.choices, &[self.counter]);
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
            reader.expect(pen, 0x80, 0xBF);
        });
    }
}
