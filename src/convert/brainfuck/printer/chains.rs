//! Seeds that walk along the tape and leave a trail of scattered values.
//!
//! `>+[+[<++>->--->+<<]>]` is a *chain*: it empties each cell into its neighbours and steps right,
//! until it comes to a zero. Such a loop is hardly longer than one that fills two cells, and there
//! are so many that the end of some trail suits a short text well.
//!
//! Where a chain ends depends only on what it adds to the cells ahead, which is its *rule*. So each
//! rule is run once, and the outcome, a *walk*, serves all the chains that differ only in what they
//! leave behind.

use std::sync::LazyLock;

use super::seed::{CELLS, Seed, Window, run_lengths};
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
/// The longest run of `+` or `-` in a rule.
const LARGEST_AMOUNT: i8 = 4;
/// The values that are tried for [`Chain::trail`].
const TRAIL_FACTORS: [i8; 6] = [-3, -2, -1, 1, 2, 3];
/// How many seeds are passed on, to be judged by a real search.
const FINALISTS: usize = 24;

/// All walks that end in good time. They do not depend on the text.
static WALKS: LazyLock<Vec<ChainWalk>> = LazyLock::new(walks);

/// The part of a chain that decides where it ends.
#[derive(Clone, Copy)]
struct ChainRule {
    /// The value of the first cell.
    start: i8,
    /// Added to each cell before it is emptied.
    before: i8,
    /// What each cell to the right gains for each unit of the cell that is emptied.
    factors: [i8; AHEAD],
}

struct ChainWalk {
    rule: ChainRule,
    /// What the last cells held when they were emptied.
    counts: [u8; BEHIND],
    /// The cells at the end, from the pointer on.
    ahead: [u8; AHEAD],
}

/// A walk, and what it leaves behind.
struct Chain {
    walk: &'static ChainWalk,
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
    // The best so far, each with its estimate, and the shortest first.
    let mut best: Vec<(u32, Chain)> = Vec::new();
    for walk in WALKS.iter() {
        for trail in TRAIL_FACTORS {
            for after in -1..=1 {
                let chain = Chain { walk, trail, after };
                let bound = best.get(FINALISTS - 1).map_or(u32::MAX, |(estimate, _)| *estimate);
                if let Some(estimate) = chain.window().estimate(chain.length(), text, bound) {
                    let rank = best.partition_point(|(other, _)| *other <= estimate);
                    best.insert(rank, (estimate, chain));
                    best.truncate(FINALISTS);
                }
            }
        }
    }
    best.iter().map(|(_, chain)| chain.seed()).collect()
}

fn walks() -> Vec<ChainWalk> {
    // A row holds the amounts of a rule: `start`, `before`, and then the factors. The rows grow by
    // one amount at a time, so that those with too many changes drop out early.
    let mut rows: Vec<Vec<i8>> = vec![Vec::new()];
    for _ in 0..2 + AHEAD {
        let longer = rows.iter().flat_map(|row| {
            (-LARGEST_AMOUNT..=LARGEST_AMOUNT).map(|amount| [row, &[amount][..]].concat())
        });
        rows = longer.filter(|row| run_lengths(row) <= MOST_CHANGES).collect();
    }
    let rules = rows.into_iter().map(|row| ChainRule {
        start: row[0],
        before: row[1],
        factors: std::array::from_fn(|index| row[2 + index]),
    });
    rules.filter_map(ChainRule::walk).collect()
}

impl ChainRule {
    /// Runs the rule. None if it takes too many rounds, or too few to leave a trail.
    fn walk(self) -> Option<ChainWalk> {
        let (mut ahead, mut counts) = ([0; AHEAD], [0; MOST_ROUNDS]);
        ahead[0] = self.start as u8;
        for round in 0..MOST_ROUNDS {
            if ahead[0] == 0 {
                // The cells in view must not reach left of the start.
                let counts = *counts[..round].last_chunk()?;
                return Some(ChainWalk { rule: self, counts, ahead });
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
    fn window(&self) -> Window {
        let mut cells = [self.after as u8; CELLS];
        for (cell, count) in cells.iter_mut().zip(&self.walk.counts[1..]) {
            *cell = cell.wrapping_add(count.wrapping_mul(self.trail as u8));
        }
        cells[BEHIND..].copy_from_slice(&self.walk.ahead);
        Window { cells, pointer: BEHIND }
    }

    fn length(&self) -> u32 {
        let ChainRule { start, before, factors } = self.walk.rule;
        let reach = factors.iter().rposition(|factor| *factor != 0).map_or(0, |last| last + 1);
        let changes = run_lengths(&[start, before, self.trail, self.after]) + run_lengths(&factors);
        (">[[<>-]>]".len() + 2 * reach) as u32 + changes
    }

    fn seed(&self) -> Seed {
        let (ChainRule { start, before, factors }, mut pen) = (self.walk.rule, Pen::default());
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
        Seed { code: pen.finish().expect("a seed is a few bytes long"), window: self.window() }
    }
}
