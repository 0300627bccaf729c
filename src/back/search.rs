//! The runtime's function for each kind of scan, and how it looks at many cells at once.
//!
//! The runtime compares a *block* of cells with the wanted value, and gets a number with a mark for
//! each cell that has it. A scan keeps the marks of the cells that it would step on, its *lanes*,
//! and the lowest or the highest mark left is its answer. Rust cannot ask for marks as bits,
//! and gives each lane a weight instead. See `templates/*/scan.*`.

use crate::ir::{Arithmetic, SLACK, Scan};

/// What one SSE2 or NEON register holds.
pub const BLOCK_BYTES: u32 = 16;
/// With more bytes from one cell to the next, stepping through them is quicker.
const WIDEST_STEP: u32 = 6;

/// This many cells at each end of the tape are always zero, so a search for a marker can stop
/// there, and still look at a few blocks or take a stride without a check.
pub const BLANK_END: i32 = 2 * SLACK;

pub struct Search {
    pub name: String,
    pub stride: i32,
    pub wanted: u64,
    /// `None` if the stride is too wide for blocks.
    pub lanes: Option<Lanes>,
}

pub struct Lanes {
    /// How far the pointer moves from one block to the next, in cells.
    pub advance: u32,
    /// How many cells of the block lie before the pointer: a scan to the left has it at the end.
    pub before: u32,
    /// The lanes, where a block's marks are one bit for each of its bytes.
    pub marks: u32,
}

impl Search {
    pub fn new(scan: Scan, arithmetic: Arithmetic) -> Self {
        let (wanted, side) =
            (arithmetic.unsigned(scan.until), if scan.stride < 0 { "left" } else { "right" });
        let marker = if wanted == 0 { String::new() } else { format!("_for_{wanted}") };
        let name = format!("scan_{side}_{}{marker}", scan.stride.unsigned_abs());
        Self {
            name,
            stride: scan.stride,
            wanted,
            lanes: Lanes::new(scan.stride, arithmetic.bits()),
        }
    }

    /// Whether a bare loop does as well as a function: the margin stops it, and blocks do not help.
    pub fn is_bare_loop(&self) -> bool {
        self.wanted == 0 && self.lanes.is_none()
    }

    pub fn is_leftward(&self) -> bool {
        self.stride < 0
    }

    pub fn sign(&self) -> char {
        if self.is_leftward() { '-' } else { '+' }
    }
}

impl Lanes {
    fn new(stride: i32, bits: u32) -> Option<Self> {
        let (step, cell_bytes) = (stride.unsigned_abs(), bits / 8);
        let cells = BLOCK_BYTES / cell_bytes;
        let (count, before) = (cells.div_ceil(step), if stride < 0 { cells - 1 } else { 0 });
        let lanes = (0..count).map(|lane| before.abs_diff(lane * step));
        (step * cell_bytes <= WIDEST_STEP).then(|| Self {
            advance: count * step,
            before,
            marks: lanes.map(|cell| 1 << (cell * cell_bytes)).sum(),
        })
    }

    pub fn byte_mask(&self) -> String {
        format!("{:#x}", self.marks)
    }
}
