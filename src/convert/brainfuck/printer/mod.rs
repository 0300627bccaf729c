//! Searches for a short brainfuck program that prints a text.
//!
//! A [`seed`] fills a few cells with values near those of the text. Each byte then comes from
//! moving to one of them and adding the difference: with 72 and 104 in two cells, `Hi` is `.>+.`.
//! [`multiples`] and [`chains`] propose seeds, and a [`beam`] search chooses the cell for each
//! byte.

mod chains;
mod multiples;
mod seed;

use super::pen::{Cell, Pen};
use crate::convert::beam::{self, Printer};
use crate::convert::script::Script;
use crate::convert::size_limit::check_size;
use crate::diagnostic::Diagnostic;
use seed::{CELLS, Seed, Window, distance};

/// The length of `[-]`.
const CLEAR_LENGTH: u64 = 3;
/// Seeds are chosen for this much of a text.
const SAMPLE_LENGTH: usize = 96;
/// The proposed seeds are compared on this much.
const TRIAL_LENGTH: usize = 1024;

/// A printer for `script`, if there is one that is shorter than `rival`.
pub fn shorter_than(rival: &str, script: &Script<u8>) -> Option<String> {
    // A printer has a `.` for each byte.
    if script.symbols().count() >= rival.len() {
        return None;
    }
    print(script).ok().filter(|code| code.len() < rival.len())
}

pub fn print(script: &Script<u8>) -> Result<String, Diagnostic> {
    let text: Vec<u8> = script.symbols().copied().collect();
    let trial = sample(&text, TRIAL_LENGTH);
    let seeds = [
        vec![Seed::default()],
        multiples::candidates(&sample(&text, SAMPLE_LENGTH)),
        chains::candidates(&text),
    ];
    // The seed is written once, while its savings grow with the text. This is the expected length
    // of the whole program, times that of the trial to avoid a division.
    let weigh = |seed: &Seed| {
        seed.code.len() as u64 * trial.len() as u64
            + printing_length(seed.window, &trial) * text.len() as u64
    };
    let seed = seeds.into_iter().flatten().min_by_key(weigh).unwrap_or_default();
    check_size(printing_length(seed.window, &text))?;

    let mut pen = Pen::default();
    pen.write(0, &seed.code);
    pen.rebase(-(seed.window.pointer as Cell));
    let window = write(&mut pen, seed.window, &script.start);
    if script.is_endless() {
        write_cycle(&mut pen, window, &script.cycle);
    }
    pen.finish()
}

/// An endless loop that prints `cycle`. Each round ends by putting the cells back as it found them.
fn write_cycle(pen: &mut Pen, mut entry: Window, cycle: &[u8]) {
    // Entering with the first byte in place saves fetching it again in a cycle of one.
    if let Some(first) = cycle.first() {
        entry = beam::search(&CellPrinter, entry, &[*first], &mut |fetch| fetch.write(pen));
    }
    // The loop tests this cell, so it must not be zero.
    let home = entry.pointer;
    if entry.cells[home] == 0 {
        entry.cells[home] = 1;
        pen.add(home as Cell, 1);
    }
    pen.repeat(home as Cell, |pen| {
        let last = write(pen, entry, cycle);
        for cell in 0..CELLS {
            pen.add(cell as Cell, i64::from(entry.cells[cell]) - i64::from(last.cells[cell]));
        }
    });
}

/// About `length` bytes at most, in short pieces from all over the text.
fn sample(text: &[u8], length: usize) -> Vec<u8> {
    const PIECE: usize = 12;
    let pieces = text.chunks(PIECE).step_by(text.len().div_ceil(length).max(1));
    pieces.flatten().copied().collect()
}

fn printing_length(window: Window, text: &[u8]) -> u64 {
    let mut length = 0;
    beam::search(&CellPrinter, window, text, &mut |fetch| length += fetch.length);
    length
}

fn write(pen: &mut Pen, window: Window, text: &[u8]) -> Window {
    beam::search(&CellPrinter, window, text, &mut |fetch| {
        fetch.write(pen);
        pen.print(fetch.cell as Cell);
    })
}

/// Brings one cell to the value of the next byte.
#[derive(Clone, Copy)]
struct CellFetch {
    cell: usize,
    /// Whether the cell is cleared first, because 0 is nearer than its value.
    clears: bool,
    amount: u8,
    /// The commands that this takes, with the moves and the print.
    length: u64,
}

impl CellFetch {
    fn write(&self, pen: &mut Pen) {
        if self.clears {
            pen.clear(self.cell as Cell);
        }
        pen.add(self.cell as Cell, self.amount.into());
    }
}

struct CellPrinter;

impl Printer for CellPrinter {
    type Symbol = u8;
    type Contents = Window;
    type Fetch = CellFetch;

    fn offer_fetches(
        &self,
        window: Window,
        byte: u8,
        offer: &mut impl FnMut(CellFetch, Window, u64),
    ) {
        for cell in 0..CELLS {
            let direct = u64::from(distance(window.cells[cell], byte));
            let from_zero = CLEAR_LENGTH + u64::from(distance(0, byte));
            let clears = from_zero < direct;
            let amount = if clears { byte } else { byte.wrapping_sub(window.cells[cell]) };
            let length = cell.abs_diff(window.pointer) as u64 + direct.min(from_zero) + 1;
            let mut after = Window { pointer: cell, ..window };
            after.cells[cell] = byte;
            offer(CellFetch { cell, clears, amount, length }, after, length);
        }
    }
}
