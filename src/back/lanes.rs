//! How a scan looks at many cells at once.
//!
//! The runtime turns a block of bytes into a mask with one bit for each byte that is zero. A scan
//! keeps the bits of the cells that it would step on, and the lowest or highest one is its answer.

use super::unit::Unit;

const BLOCK_BYTES: u32 = 32;
/// With fewer cells in a block, stepping through them is quicker.
const FEWEST_LANES: u32 = 6;

pub struct Lanes {
    pub stride: i32,
    /// The bit of the first byte of each cell that is looked at. A scan to the left has the
    /// pointer's cell at the end of the block.
    pub mask: String,
    /// How far the pointer moves from one block to the next, in cells.
    pub advance: u32,
    /// How many cells of the block lie before the pointer.
    pub before: u32,
}

impl Lanes {
    /// One for each of the program's strides that is short enough.
    pub fn for_scans(unit: &Unit) -> Vec<Self> {
        unit.strides.iter().filter_map(|stride| Self::new(*stride, unit.bits)).collect()
    }

    pub fn suit(stride: &i32, unit: &Unit) -> bool {
        Self::new(*stride, unit.bits).is_some()
    }

    pub fn sign(&self) -> char {
        if self.stride < 0 { '-' } else { '+' }
    }

    fn new(stride: i32, bits: u32) -> Option<Self> {
        let (cell_bytes, step) = (bits / 8, stride.unsigned_abs());
        let cells = BLOCK_BYTES / cell_bytes;
        let count = cells.div_ceil(step);
        let before = if stride < 0 { cells - 1 } else { 0 };
        let mask: u32 =
            (0..count).map(|lane| 1 << (before.abs_diff(lane * step) * cell_bytes)).sum();
        (count >= FEWEST_LANES).then(|| Self {
            stride,
            mask: format!("{mask:#010x}"),
            advance: count * step,
            before,
        })
    }
}

/// The name of the function that scans by `stride`.
pub fn scan_name(stride: &i32) -> String {
    format!("scan_{}_{}", if *stride < 0 { "left" } else { "right" }, stride.unsigned_abs())
}
