//! Writes brainfuck in terms of cells, and works out the moves between them.
//!
//! The *pen* knows where the pointer will be when the code so far has run. So with the pointer on
//! cell 0, `pen.add(2, 3)` writes `>>+++`, and a following `pen.print(1)` writes `<.`. After a loop
//! that moves by an unknown distance, cells are named from where it stopped: see [`Pen::rebase`].
//!
//! brainfuck's only test is a loop, which ends when its cell is zero. To test a cell and keep its
//! value takes two zeros to its right. A cell that has those is *testable*.

use crate::convert::size_limit::{LARGEST_RESULT, LimitedCode};
use crate::diagnostic::Diagnostic;

/// A position on the tape.
pub type Cell = i64;

/// The room that a testable cell takes, with its two zeros.
pub const TESTABLE_WIDTH: Cell = 3;

#[derive(Default)]
pub struct Pen {
    code: LimitedCode,
    /// Where the pointer is after that code.
    pointer: Cell,
}

impl Pen {
    /// Moves to `cell`, and writes commands that leave the pointer there.
    pub fn write(&mut self, cell: Cell, commands: &str) {
        self.code.push_signed(cell - self.pointer, '>', '<');
        self.code.push(commands);
        self.pointer = cell;
    }

    /// From now on, what was called cell `distance` is called cell 0.
    pub fn rebase(&mut self, distance: Cell) {
        self.pointer -= distance;
    }

    /// Adds modulo 256, the shorter way round.
    pub fn add(&mut self, cell: Cell, amount: i64) {
        let shortest = amount as i8;
        if shortest != 0 {
            self.write(cell, "");
            self.code.push_signed(shortest.into(), '+', '-');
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

    /// Adds the testable cell `from` to `to`, and leaves `from` as it was.
    pub fn copy(&mut self, from: Cell, to: Cell) {
        self.drain(from, &[from + 1, to]);
        self.drain(from + 1, &[from]);
    }

    /// Strides from `cell` to the first zero, which is then called `cell`.
    pub fn scan(&mut self, cell: Cell, stride: Cell) {
        self.repeat(cell, |pen| pen.rebase(stride));
    }

    /// Tests a testable cell without changing it, in a time that does not depend on its value.
    ///
    /// The code is `>+<[…>-]>[-…>]`. It sets a mark to the right of the cell. If the cell is not
    /// zero, the first loop runs, clears the mark and ends there, one cell further right than if it
    /// had not run. So the second loop finds the mark only if the first did not run, and then it
    /// makes up the move. `non_zero` must not test or copy the same cell.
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
        self.next += TESTABLE_WIDTH;
        self.next - TESTABLE_WIDTH
    }

    pub fn cells<const COUNT: usize>(&mut self) -> [Cell; COUNT] {
        std::array::from_fn(|_| self.cell())
    }
}
