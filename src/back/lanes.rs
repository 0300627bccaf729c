//! How a scan looks at many cells at once.
//!
//! The runtime turns a block of cells into a mask that marks the zeros. A scan keeps the marks of
//! the cells that it would step on, and the lowest or the highest one is its answer.

use super::unit::Unit;

/// With more bytes from one cell to the next, stepping through them is quicker.
const WIDEST_STEP: u32 = 6;

pub struct Lanes {
    pub stride: i32,
    /// The marks of the cells that are looked at.
    pub mask: String,
    /// How far the pointer moves from one block to the next, in cells.
    pub advance: u32,
    /// How many cells of the block lie before the pointer: a scan to the left has it at the end.
    pub before: u32,
}

impl Lanes {
    /// One for each of the program's scans that suits. `mark` gives the bit for a cell of the block.
    pub fn for_scans(unit: &Unit, block_bytes: u32, mark: impl Fn(u32) -> u32) -> Vec<Self> {
        let cells = block_bytes * 8 / unit.bits;
        let lanes = |&stride: &i32| {
            let (step, before) = (stride.unsigned_abs(), if stride < 0 { cells - 1 } else { 0 });
            let count = cells.div_ceil(step);
            let mask: u128 = (0..count).map(|lane| 1 << mark(before.abs_diff(lane * step))).sum();
            Self { stride, mask: format!("{mask:#x}"), advance: count * step, before }
        };
        unit.strides.iter().filter(|stride| Self::suit(**stride, unit.bits)).map(lanes).collect()
    }

    pub fn suit(stride: i32, bits: u32) -> bool {
        stride.unsigned_abs() * bits / 8 <= WIDEST_STEP
    }

    pub fn sign(&self) -> char {
        if self.stride < 0 { '-' } else { '+' }
    }
}

/// The name of the function that scans by `stride`.
pub fn scan_name(stride: &i32) -> String {
    format!("scan_{}_{}", if *stride < 0 { "left" } else { "right" }, stride.unsigned_abs())
}
