//! The helper for each kind of scan, and how it looks at many cells at once.
//!
//! A *block* is as many cells as one vector register holds. Comparing it with the wanted value
//! gives a number with a bit, a *mark*, for each cell that has that value. The cells of a block
//! that the scan would step on are its *lanes*. It keeps the marks of those, and the nearest one
//! left is its answer. For `[>>]`, with a block of eight cells:
//!
//! ```text
//! cells    7 0 3 0 0 9 0 2
//! marks    0 1 0 1 1 0 1 0
//! lanes    1 0 1 0 1 0 1 0
//! both     0 0 0 0 1 0 1 0     so the scan moves by 4
//! ```
//!
//! Safe Rust cannot ask for marks as bits. It gives each lane a weight instead, over a longer block
//! of its own. See `templates/{c,rust}/scan.*`.

use crate::ir::{Arithmetic, SLACK, Scan};

/// What one SSE2 or NEON register holds. The templates take this value, but it cannot change by
/// itself: the intrinsics in `templates/c/blocks.c` are for this width, and `templates/c/scan.c`
/// packs the marks of four blocks into 64 bits.
pub const BLOCK_BYTES: u32 = 16;
/// With more bytes from one cell to the next, stepping through them is quicker.
const WIDEST_STEP_BYTES: u32 = 6;

/// This many cells at each end of the tape are always zero, so a search for a marker can stop
/// there, and still look at a few blocks or take a stride without a check.
pub const BLANK_END: i32 = 2 * SLACK;

pub fn cells_per_block(cell_bits: u32) -> u32 {
    BLOCK_BYTES * u8::BITS / cell_bits
}

/// The plan for one kind of scan.
pub struct Search {
    /// The name of its helper, such as `scan_left_2` or `scan_right_1_for_255`.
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
        let wanted = arithmetic.unsigned(scan.until);
        let side = if scan.stride < 0 { "left" } else { "right" };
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
        if step * cell_bytes > WIDEST_STEP_BYTES {
            return None;
        }
        let cells = cells_per_block(bits);
        let lane_count = cells.div_ceil(step);
        let before = if stride < 0 { cells - 1 } else { 0 };
        let lane_cells = (0..lane_count).map(|lane| before.abs_diff(lane * step));
        let marks = lane_cells.map(|cell| 1 << (cell * cell_bytes)).sum();
        Some(Self { advance: lane_count * step, before, marks })
    }

    pub fn byte_mask(&self) -> String {
        format!("{:#x}", self.marks)
    }
}
