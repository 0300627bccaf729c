//! Seeds that walk along the tape and leave a trail of scattered values.
//!
//! `>+[+[<++>->--->+<<]>]` empties each cell into its neighbours and steps right, until it comes to
//! a zero. Such a loop is hardly longer than one that fills two cells, and there are so many that
//! the end of some trail suits a short text well.

use std::sync::LazyLock;

use super::seed::{CELLS, Seed, Tape, run_lengths};
use crate::convert::brainfuck::pen::Pen;

/// A shorter text cannot repay the loop, and a longer one needs more luck than there is.
const SUITABLE_LENGTHS: std::ops::RangeInclusive<usize> = 3..=40;
/// How many cells to the right a round can add to.
const AHEAD: usize = 4;
/// How many cells of the trail are in view at the end.
const BEHIND: usize = CELLS - AHEAD;
/// The most `+` and `-` that a walk may be written with.
const MOST_CHANGES: u32 = 10;
/// A longer walk would make the result slow.
const MOST_ROUNDS: usize = 256;
const FINALISTS: usize = 24;

/// All walks that end in good time. They do not depend on the text.
static WALKS: LazyLock<Vec<Walk>> = LazyLock::new(walks);

/// The part of a chain that decides where it ends.
#[derive(Clone, Copy)]
struct Rule {
    start: i8,
    /// Added to each cell before it is emptied.
    before: i8,
    factors: [i8; AHEAD],
}

struct Walk {
    rule: Rule,
    /// What the last cells held when they were emptied.
    counts: [u8; BEHIND],
    /// From the pointer on.
    ahead: [u8; AHEAD],
}

/// A walk, and what it leaves behind.
struct Chain {
    walk: &'static Walk,
    /// The factor for the cell on the left.
    trail: i8,
    /// Added to each cell after it is emptied.
    after: i8,
}

/// Promising seeds for `text`.
pub fn candidates(text: &[u8]) -> Vec<Seed> {
    if !SUITABLE_LENGTHS.contains(&text.len()) {
        return Vec::new();
    }
    let mut best: Vec<(u32, Chain)> = Vec::new();
    for walk in WALKS.iter() {
        for trail in [-3, -2, -1, 1, 2, 3] {
            for after in -1..=1 {
                let chain = Chain { walk, trail, after };
                let bound = best.get(FINALISTS - 1).map_or(u32::MAX, |(estimate, _)| *estimate);
                if let Some(estimate) = chain.tape().estimate(chain.length(), text, bound) {
                    best.insert(
                        best.partition_point(|(other, _)| *other <= estimate),
                        (estimate, chain),
                    );
                    best.truncate(FINALISTS);
                }
            }
        }
    }
    best.iter().map(|(_, chain)| chain.seed()).collect()
}

fn walks() -> Vec<Walk> {
    let mut rows: Vec<Vec<i8>> = vec![Vec::new()];
    for _ in 0..2 + AHEAD {
        let longer =
            rows.iter().flat_map(|row| (-4..=4).map(|amount| [row, &[amount][..]].concat()));
        rows = longer.filter(|row| run_lengths(row) <= MOST_CHANGES).collect();
    }
    let rules = rows.into_iter().map(|row| Rule {
        start: row[0],
        before: row[1],
        factors: std::array::from_fn(|index| row[2 + index]),
    });
    rules.filter_map(Rule::walk).collect()
}

impl Rule {
    fn walk(self) -> Option<Walk> {
        let (mut ahead, mut counts) = ([0; AHEAD], [0; MOST_ROUNDS]);
        ahead[0] = self.start as u8;
        for round in 0..MOST_ROUNDS {
            if ahead[0] == 0 {
                // The cells in view must not reach left of the start.
                let counts = *counts[..round].last_chunk()?;
                return Some(Walk { rule: self, counts, ahead });
            }
            let count = ahead[0].wrapping_add_signed(self.before);
            counts[round] = count;
            for index in 0..AHEAD {
                let held = if index + 1 < AHEAD { ahead[index + 1] } else { 0 };
                ahead[index] = held.wrapping_add(count.wrapping_mul(self.factors[index] as u8));
            }
        }
        None
    }
}

impl Chain {
    fn tape(&self) -> Tape {
        let mut cells = [self.after as u8; CELLS];
        for (cell, count) in cells.iter_mut().zip(&self.walk.counts[1..]) {
            *cell = cell.wrapping_add(count.wrapping_mul(self.trail as u8));
        }
        cells[BEHIND..].copy_from_slice(&self.walk.ahead);
        Tape { cells, pointer: BEHIND }
    }

    fn length(&self) -> u32 {
        let Rule { start, before, factors } = self.walk.rule;
        let reach = factors.iter().rposition(|factor| *factor != 0).map_or(0, |last| last + 1);
        let changes = run_lengths(&[start, before, self.trail, self.after]) + run_lengths(&factors);
        (">[[<>-]>]".len() + 2 * reach) as u32 + changes
    }

    fn seed(&self) -> Seed {
        let (Rule { start, before, factors }, mut pen) = (self.walk.rule, Pen::default());
        pen.add(1, start.into());
        pen.repeat(1, |pen| {
            pen.add(1, before.into());
            pen.count_down(1, |pen| {
                pen.add(0, self.trail.into());
                (2..).zip(factors).for_each(|(cell, factor)| pen.add(cell, factor.into()));
            });
            pen.add(1, self.after.into());
            pen.rebase(1);
        });
        Seed { code: pen.finish().expect("a seed is a few bytes long"), tape: self.tape() }
    }
}
