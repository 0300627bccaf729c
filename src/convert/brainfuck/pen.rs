//! Writes brainfuck in terms of cells, and works out the moves between them.

use crate::convert::listing::{LARGEST_RESULT, Listing};
use crate::diagnostic::Diagnostic;

/// A position on the tape.
pub type Cell = i64;

/// The room taken by a cell that can be [tested](Pen::if_else): two zeros follow it.
pub const TESTABLE: Cell = 3;

#[derive(Default)]
pub struct Pen {
    code: Listing,
    /// Where the pointer is.
    at: Cell,
}

impl Pen {
    /// Moves to `cell`, and writes commands that leave the pointer there.
    pub fn write(&mut self, cell: Cell, commands: &str) {
        self.code.signed(cell - self.at, '>', '<');
        self.code.push(commands);
        self.at = cell;
    }

    /// From now on, what was called cell `distance` is called cell 0.
    pub fn rebase(&mut self, distance: Cell) {
        self.at -= distance;
    }

    /// Adds modulo 256, the shorter way round.
    pub fn add(&mut self, cell: Cell, amount: i64) {
        if amount as i8 != 0 {
            self.write(cell, "");
            self.code.signed((amount as i8).into(), '+', '-');
        }
    }

    pub fn clear(&mut self, cell: Cell) {
        self.write(cell, "[-]");
    }

    pub fn set(&mut self, cell: Cell, value: i64) {
        self.clear(cell);
        self.add(cell, value);
    }

    /// Reads a byte, or 0 at the end of input, into a cell that is zero.
    pub fn read(&mut self, cell: Cell) {
        self.write(cell, ",");
    }

    pub fn print(&mut self, cell: Cell) {
        self.write(cell, ".");
    }

    /// Runs `body` while `cell` is not zero.
    pub fn repeat(&mut self, cell: Cell, body: impl FnOnce(&mut Self)) {
        self.write(cell, "[");
        body(self);
        self.write(cell, "]");
    }

    /// Runs `body` as many times as `cell` says, counting it down first.
    pub fn count_down(&mut self, cell: Cell, body: impl FnOnce(&mut Self)) {
        self.repeat(cell, |pen| {
            pen.add(cell, -1);
            body(pen);
        });
    }

    /// Runs `body` a fixed number of times, with `counter`, which is zero, to count them.
    pub fn times(&mut self, count: u8, counter: Cell, body: impl FnOnce(&mut Self)) {
        match count {
            0 => {}
            1 => body(self),
            _ => {
                self.add(counter, count.into());
                self.count_down(counter, body);
            }
        }
    }

    /// Empties `from`, adding it to each of `to`.
    pub fn drain(&mut self, from: Cell, to: &[Cell]) {
        self.count_down(from, |pen| to.iter().for_each(|cell| pen.add(*cell, 1)));
    }

    /// Adds a testable cell to another, and keeps it.
    pub fn copy(&mut self, from: Cell, to: Cell) {
        self.drain(from, &[from + 1, to]);
        self.drain(from + 1, &[from]);
    }

    /// Strides from `cell` to the first zero, which is then called `cell`.
    pub fn scan(&mut self, cell: Cell, stride: Cell) {
        self.repeat(cell, |pen| pen.rebase(stride));
    }

    /// Tests a cell without changing it, in a time that does not depend on its value: `>+<[…>-]>[-…>]`.
    ///
    /// The first loop ends one cell further right if it ran. So the second finds the mark only if
    /// it did not, and makes up the move. `non_zero` must not test or copy the same cell.
    pub fn if_else(
        &mut self,
        cell: Cell,
        non_zero: impl FnOnce(&mut Self),
        zero: impl FnOnce(&mut Self),
    ) {
        let (mark, blank) = (cell + 1, cell + 2);
        self.add(mark, 1);
        self.write(cell, "[");
        non_zero(self);
        self.write(mark, "-]>[-");
        zero(self);
        self.write(blank, "]");
    }

    pub fn if_zero(&mut self, cell: Cell, body: impl FnOnce(&mut Self)) {
        self.if_else(cell, |_| {}, body);
    }

    /// Runs `body` if all of these testable cells are zero.
    pub fn if_all_zero(&mut self, cells: &[Cell], body: &mut dyn FnMut(&mut Self)) {
        match cells {
            [] => body(self),
            [first, rest @ ..] => self.if_zero(*first, |pen| pen.if_all_zero(rest, body)),
        }
    }

    /// Whether the result is too large already, so that there is no point in going on.
    pub fn is_full(&self) -> bool {
        self.code.length() > LARGEST_RESULT
    }

    pub fn finish(self) -> Result<String, Diagnostic> {
        self.code.finish()
    }
}

/// Hands out testable cells from left to right.
#[derive(Default)]
pub struct Allocator {
    next: Cell,
}

impl Allocator {
    pub fn cell(&mut self) -> Cell {
        self.next += TESTABLE;
        self.next - TESTABLE
    }

    pub fn cells<const COUNT: usize>(&mut self) -> [Cell; COUNT] {
        std::array::from_fn(|_| self.cell())
    }
}
