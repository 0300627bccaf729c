//! What a printer starts with. A *seed* is a short loop that leaves useful values in a few cells.

/// How many cells a printer uses.
pub const CELLS: usize = 10;

/// The few cells that a printer uses, and which of them the pointer is on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Window {
    pub cells: [u8; CELLS],
    pub pointer: usize,
}

/// Code, and the cells that it leaves round the pointer.
#[derive(Default)]
pub struct Seed {
    pub code: String,
    pub window: Window,
}

/// How many `+` or `-` lead from one value to the other.
pub fn distance(from: u8, to: u8) -> u32 {
    (to.wrapping_sub(from) as i8).unsigned_abs().into()
}

/// The commands that it takes to write these amounts.
pub fn run_lengths(amounts: &[i8]) -> u32 {
    amounts.iter().map(|amount| u32::from(amount.unsigned_abs())).sum()
}

impl Window {
    /// A quick guess at a program's length, without its prints. It starts from `length`, which is
    /// that of the seed, and takes each byte from the cell that is cheapest at the time. None
    /// unless the guess is below `bound`.
    pub fn estimate(mut self, mut length: u32, text: &[u8], bound: u32) -> Option<u32> {
        for byte in text {
            let (mut cheapest, mut chosen) = (u32::MAX, 0);
            for cell in 0..CELLS {
                let cost = cell.abs_diff(self.pointer) as u32 + distance(self.cells[cell], *byte);
                if cost < cheapest {
                    (cheapest, chosen) = (cost, cell);
                }
            }
            (self.cells[chosen], self.pointer) = (*byte, chosen);
            length += cheapest;
            if length >= bound {
                return None;
            }
        }
        (length < bound).then_some(length)
    }
}
