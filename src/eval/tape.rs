//! The interpreter's tape.
//!
//! The *reached* cells are those from the leftmost to the rightmost that a checked move has come
//! to. On each side of them lies a *margin* of spare cells, so that a program can use cells near
//! the pointer without a check; [`Program::margin`](ir::Program::margin) says how wide that must
//! be. After `>>>><<`, the vector is laid out like this:
//!
//! ```text
//! | margin | 0  0  0  0  0 | margin |
//!            ^     ^     ^
//!           low pointer high
//! ```
//!
//! A tape that is a ring does not grow. It lies whole between the margins, and `low` and `high` are
//! as far in from its ends as the program looks from the pointer. When the pointer passes one of
//! them, the ring is [turned](LiveTape::turn). So the hot loop never has to wrap an index round.

use std::ops::RangeInclusive;

use crate::ir::{self, Fault};
use crate::options::TapeShape;

/// When the tape grows to the right, it gets at most this many cells that it does not need yet.
const FILLED_AHEAD: usize = 1 << 16;

/// An unsigned integer of a cell's width. Arithmetic is done in `u64`, and truncated when it is
/// stored.
pub(super) trait Cell: Copy + Default + Eq + Into<u64> {
    fn truncate(value: u64) -> Self;

    /// The index of the first cell at or after `from` that is `wanted`, in steps of `stride`.
    fn scan(cells: &[Self], from: usize, stride: isize, wanted: Self) -> Option<usize> {
        scan_cell_by_cell(cells, from, stride, wanted)
    }
}

fn scan_cell_by_cell<C: Cell>(
    cells: &[C],
    mut index: usize,
    stride: isize,
    wanted: C,
) -> Option<usize> {
    while *cells.get(index)? != wanted {
        index = index.wrapping_add_signed(stride);
    }
    Some(index)
}

impl Cell for u8 {
    fn truncate(value: u64) -> Self {
        value as Self
    }

    fn scan(cells: &[Self], from: usize, stride: isize, wanted: Self) -> Option<usize> {
        match stride {
            _ if cells[from] == wanted => Some(from),
            1 => memchr::memchr(wanted, &cells[from..]).map(|distance| from + distance),
            -1 => memchr::memrchr(wanted, &cells[..from]),
            _ => scan_cell_by_cell(cells, from, stride, wanted),
        }
    }
}

macro_rules! wide_cells {
    ($($width:ty),*) => {$(
        impl Cell for $width {
            fn truncate(value: u64) -> Self {
                value as Self
            }
        }
    )*};
}
wide_cells!(u16, u32, u64);

/// The tape of a running program, which starts as a copy of an [`ir::Tape`]. The cells `low..=high`
/// have been reached.
#[derive(Clone, Debug)]
pub(super) struct LiveTape<C> {
    pub cells: Vec<C>,
    pub pointer: usize,
    pub low: usize,
    pub high: usize,
    /// The index of the cell where the pointer started.
    pub origin: usize,
    margin: usize,
    limit: u64,
    shape: TapeShape,
}

impl<C: Cell> LiveTape<C> {
    /// `reach` is the greatest distance from the pointer at which the program uses a cell.
    pub fn new(start: &ir::Tape, margin: usize, reach: usize) -> Self {
        let (limit, shape) = (start.limit, start.shape);
        if let TapeShape::Circular(size) = shape {
            let size = size as usize;
            let (low, pointer, high) =
                (margin + reach, margin + size / 2, margin + size - 1 - reach);
            let cells = vec![C::default(); size + 2 * margin];
            return Self { cells, pointer, low, high, origin: pointer, margin, limit, shape };
        }
        let mut cells = vec![C::default(); start.cells.len() + 2 * margin];
        for (cell, value) in cells[margin..].iter_mut().zip(&start.cells) {
            *cell = C::truncate(*value);
        }
        let pointer = margin + start.pointer;
        Self {
            cells,
            pointer,
            low: margin,
            high: margin + start.cells.len() - 1,
            origin: pointer,
            margin,
            limit,
            shape,
        }
    }

    pub fn cell(&mut self, offset: i32) -> &mut C {
        &mut self.cells[self.pointer.wrapping_add_signed(offset as isize)]
    }

    fn ring_size(&self) -> Option<isize> {
        if let TapeShape::Circular(size) = self.shape { Some(size as isize) } else { None }
    }

    /// How far the pointer is to the right of where it started.
    pub fn position(&self) -> isize {
        let distance = self.pointer as isize - self.origin as isize;
        self.ring_size().map_or(distance, |size| distance.rem_euclid(size))
    }

    /// The positions of the cells reached. On a ring, every cell counts as reached.
    pub fn positions(&self) -> RangeInclusive<isize> {
        let [low, high] = [self.low, self.high].map(|end| end as isize - self.origin as isize);
        self.ring_size().map_or(low..=high, |size| 0..=size - 1)
    }

    /// The value of the cell at any distance from the pointer.
    pub fn value_at(&self, offset: i32) -> u64 {
        let from_margin = (self.pointer as isize - self.margin as isize) + offset as isize;
        let from_margin = self.ring_size().map_or(from_margin, |size| from_margin.rem_euclid(size));
        self.cells
            .get(self.margin.wrapping_add_signed(from_margin))
            .map_or(0, |cell| (*cell).into())
    }

    pub fn cells_reached(&self) -> usize {
        self.high - self.low + 1
    }

    /// Moves the pointer to the index `target`, which may lie outside the tape so far.
    #[cold]
    pub fn reach(&mut self, target: isize) -> Result<(), Fault> {
        if let Some(size) = self.ring_size() {
            self.turn(size, target);
            return Ok(());
        } else if self.shape == TapeShape::Right && target < self.low as isize {
            return Err(Fault::left_of_first_cell());
        }
        let (low, high) = (target.min(self.low as isize), target.max(self.high as isize));
        let span = (high - low + 1) as usize;
        if span as u64 > self.limit {
            return Err(Fault::tape_limit(self.limit));
        }
        // Room for as many cells again makes growth cost a constant time for each cell.
        let spare = span.min(usize::try_from(self.limit).unwrap_or(usize::MAX) - span);
        let with_spare =
            |lacking: isize, spare| if lacking > 0 { lacking as usize + spare } else { 0 };
        let lacking_left = self.margin as isize - low;
        let lacking_right = high + self.margin as isize + 1 - self.cells.len() as isize;
        let added_left = with_spare(lacking_left, spare);
        // On the right, most of that room is only capacity, which takes no memory until it is
        // filled.
        let added_right = with_spare(lacking_right, spare.min(FILLED_AHEAD));
        if added_left + added_right > 0 {
            let length = added_left + self.cells.len() + added_right;
            if length > self.cells.capacity() {
                let more = added_left + with_spare(lacking_right, spare);
                self.cells.try_reserve_exact(more).map_err(|_| Fault::tape_memory())?;
            }
            self.cells.resize(length, C::default());
            self.cells.rotate_right(added_left);
        }
        [self.low, self.high, self.pointer] =
            [low, high, target].map(|index| (index + added_left as isize) as usize);
        self.origin += added_left;
        Ok(())
    }

    /// Turns the ring so that the cell which `target` stands for is in the middle, under the pointer.
    /// The pointer then has half the ring to go before the next turn, which pays for this one.
    fn turn(&mut self, size: isize, target: isize) {
        let first = self.margin as isize;
        let distance = (target - first - size / 2).rem_euclid(size);
        self.cells[self.margin..][..size as usize].rotate_left(distance as usize);
        self.origin = (first + (self.origin as isize - first - distance).rem_euclid(size)) as usize;
        self.pointer = (first + size / 2) as usize;
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        let indices = |tape: &Self| [tape.pointer, tape.low, tape.high, tape.origin];
        indices(self) == indices(other) && self.cells == other.cells
    }

    /// The cells in use, and the index of the first. Besides the reached ones, those are the cells
    /// of the margins as far out as the pointer is, or a value other than zero.
    pub fn used(&self) -> (usize, &[C]) {
        let is_set = |index: &usize| self.cells[*index] != C::default();
        let mut left_margin = self.low - self.margin..self.low;
        let mut right_margin = self.high + 1..self.high + 1 + self.margin;
        let first = left_margin.find(is_set).unwrap_or(self.low).min(self.pointer);
        let last = right_margin.rfind(is_set).unwrap_or(self.high).max(self.pointer);
        (first, &self.cells[first..=last])
    }
}
