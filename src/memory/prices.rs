//! What each part of a program costs in memory, for each task.
//!
//! A price is a little over the most that one such part has been seen to take. After a change to
//! the IR or to a stage, `tools/at_the_limit.py` shows whether the prices still hold.

/// In bytes, for one part of each kind in a census, for a line, and for a byte of text.
#[derive(Clone, Copy)]
pub struct Prices {
    pub run: u64,
    pub transfer: u64,
    pub repeat: u64,
    pub branch: u64,
    pub cell: u64,
    pub line: u64,
    pub byte: u64,
}

#[rustfmt::skip]
pub const CHECK: Prices =     Prices { run:  60, transfer:  160, repeat:  380, branch: 2400, cell:  20, line:   8, byte:   4 };
#[rustfmt::skip]
pub const DRAW: Prices =      Prices { run: 160, transfer:  280, repeat:  600, branch: 2900, cell:  20, line:   8, byte:   6 };
#[rustfmt::skip]
pub const OPTIMISE: Prices =  Prices { run: 100, transfer:  500, repeat: 1050, branch: 5000, cell:  20, line:   8, byte:   6 };
#[rustfmt::skip]
pub const WATCH: Prices =     Prices { run: 240, transfer:  640, repeat: 1600, branch: 8000, cell:  20, line:   8, byte:   6 };
#[rustfmt::skip]
pub const READABLE: Prices =  Prices { run: 100, transfer:  330, repeat:  750, branch: 2900, cell:  20, line: 360, byte:  10 };
#[rustfmt::skip]
pub const VARIABLES: Prices = Prices { run: 700, transfer: 1300, repeat: 2700, branch: 2900, cell:  20, line: 360, byte:  10 };
#[rustfmt::skip]
pub const EXPLAIN: Prices =   Prices { run: 360, transfer:  550, repeat:  750, branch: 5200, cell: 300, line: 360, byte:  30 };
#[rustfmt::skip]
pub const CONVERT: Prices =   Prices { run: 130, transfer:  800, repeat: 1200, branch: 5000, cell:  80, line:   8, byte:  16 };
/// Minifying `$+-?` follows the source one character at a time.
pub const MINIFY_JUMPS: Prices = Prices { byte: 135, ..CONVERT };
