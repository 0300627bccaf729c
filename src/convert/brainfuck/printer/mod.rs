//! Searches for a short brainfuck program that prints a text.
//!
//! A [`seed`] fills a few cells with values near those of the text. Each byte then comes
//! from moving to one of them and adding the difference.

mod chains;
mod multiples;
mod seed;

use super::pen::{Cell, Pen};
use crate::convert::beam::{self, Printer};
use crate::convert::listing::check_size;
use crate::convert::script::Script;
use crate::diagnostic::Diagnostic;
use seed::{CELLS, Seed, Tape, distance};

/// The length of `[-]`.
const CLEAR: u64 = 3;
/// Seeds are chosen for this much of a text.
const SAMPLE: usize = 96;
/// And the best of them are tried on this much.
const TRIAL: usize = 1024;

/// A printer for `script`, if there is one that is shorter than `rival`.
pub fn shorter_than(rival: &str, script: &Script<u8>) -> Option<String> {
    // A printer has a `.` for each byte.
    let could_win = script.symbols().count() < rival.len();
    could_win.then(|| print(script).ok()).flatten().filter(|code| code.len() < rival.len())
}

pub fn print(script: &Script<u8>) -> Result<String, Diagnostic> {
    let text: Vec<u8> = script.symbols().copied().collect();
    let trial = sample(&text, TRIAL);
    let seeds = [
        vec![Seed::default()],
        multiples::candidates(&sample(&text, SAMPLE)),
        chains::candidates(&text),
    ];
    // The seed is written once, while its savings grow with the text.
    let weigh = |seed: &Seed| {
        seed.code.len() as u64 * trial.len() as u64 + length(seed.tape, &trial) * text.len() as u64
    };
    let seed = seeds.into_iter().flatten().min_by_key(weigh).unwrap_or_default();
    check_size(length(seed.tape, &text))?;

    let mut pen = Pen::default();
    pen.write(0, &seed.code);
    pen.rebase(-(seed.tape.pointer as Cell));
    let mut entry = write(&mut pen, seed.tape, &script.start);
    if script.is_endless() {
        // Entering with the first byte in place saves fetching it again in a cycle of one.
        if let Some(first) = script.cycle.first() {
            entry = beam::search(&Nearest, entry, &[*first], &mut |step| step.fetch(&mut pen));
        }
        let home = entry.pointer;
        if entry.cells[home] == 0 {
            entry.cells[home] = 1;
            pen.add(home as Cell, 1);
        }
        pen.repeat(home as Cell, |pen| {
            let last = write(pen, entry, &script.cycle);
            for (cell, (was, is)) in (0..).zip(entry.cells.into_iter().zip(last.cells)) {
                pen.add(cell, i64::from(was) - i64::from(is));
            }
        });
    }
    pen.finish()
}

/// At most `length` bytes, in short pieces from all over the text.
fn sample(text: &[u8], length: usize) -> Vec<u8> {
    const PIECE: usize = 12;
    let pieces = text.chunks(PIECE).step_by(text.len().div_ceil(length).max(1));
    pieces.flatten().copied().collect()
}

fn length(tape: Tape, text: &[u8]) -> u64 {
    let mut length = 0;
    beam::search(&Nearest, tape, text, &mut |step| length += step.length);
    length
}

fn write(pen: &mut Pen, tape: Tape, text: &[u8]) -> Tape {
    beam::search(&Nearest, tape, text, &mut |step| {
        step.fetch(pen);
        pen.print(step.cell as Cell);
    })
}

#[derive(Clone, Copy)]
struct Step {
    cell: usize,
    clears: bool,
    amount: u8,
    length: u64,
}

impl Step {
    fn fetch(&self, pen: &mut Pen) {
        if self.clears {
            pen.clear(self.cell as Cell);
        }
        pen.add(self.cell as Cell, self.amount.into());
    }
}

struct Nearest;

impl Printer for Nearest {
    type Symbol = u8;
    type State = Tape;
    type Step = Step;

    fn steps(&self, tape: Tape, byte: u8, offer: &mut impl FnMut(Step, Tape, u64)) {
        for cell in 0..CELLS {
            let direct = u64::from(distance(tape.cells[cell], byte));
            let from_zero = CLEAR + u64::from(distance(0, byte));
            let clears = from_zero < direct;
            let amount = if clears { byte } else { byte.wrapping_sub(tape.cells[cell]) };
            let length = cell.abs_diff(tape.pointer) as u64 + direct.min(from_zero) + 1;
            let mut after = Tape { pointer: cell, ..tape };
            after.cells[cell] = byte;
            offer(Step { cell, clears, amount, length }, after, length);
        }
    }
}
