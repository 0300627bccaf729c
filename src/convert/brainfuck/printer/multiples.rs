//! Seeds that fill a row of cells with multiples of one number.
//!
//! `++++++++[>++++>+++++++++<<-]` leaves 32 and 72. Because cells wrap, a short counter can also
//! give many rounds: `-[…-----]` runs 51 times. For each number of rounds, the factors are improved
//! one change at a time, judged by a quick estimate of what printing the text would then take.

use super::seed::{CELLS, Seed, Window, distance, run_lengths};
use crate::convert::brainfuck::pen::Pen;

/// The longest runs of `+` or `-` that are tried for a counter's start and for its step.
const LONGEST_START: i8 = 16;
const LONGEST_STEP: i8 = 7;
const LARGEST_FACTOR: i8 = 20;
/// How many seeds are passed on, to be judged by a real search.
const FINALISTS: usize = 8;

/// Promising seeds for a short text.
pub fn candidates(text: &[u8]) -> Vec<Seed> {
    let mut found: Vec<_> =
        counters().into_iter().map(|counter| counter.best_factors(text)).collect();
    found.sort_by_key(|(estimate, _)| *estimate);
    found.iter().take(FINALISTS).map(|(_, filling)| filling.seed()).collect()
}

/// A cell that holds `start` and gains `step` in each round, and so comes to zero after `rounds`.
#[derive(Clone, Copy)]
struct LoopCounter {
    start: i8,
    step: i8,
    rounds: u8,
}

/// The shortest counter for each number of rounds that has a short one.
fn counters() -> Vec<LoopCounter> {
    let mut counters = Vec::new();
    for start in -LONGEST_START..=LONGEST_START {
        for step in -LONGEST_STEP..0 {
            let ends = |rounds: &u8| start.wrapping_add(step.wrapping_mul(*rounds as i8)) == 0;
            let rounds = (0..=u8::MAX).find(ends).filter(|rounds| *rounds > 1);
            counters.extend(rounds.map(|rounds| LoopCounter { start, step, rounds }));
        }
    }
    // Factors can be negative, so 200 rounds give the same values as 56.
    counters.sort_by_key(|counter| (distance(0, counter.rounds), counter.length()));
    counters.dedup_by_key(|counter| distance(0, counter.rounds));
    counters.retain(|counter| counter.length() <= LONGEST_START as u32 + 1);
    counters
}

impl LoopCounter {
    fn length(self) -> u32 {
        run_lengths(&[self.start, self.step])
    }

    fn product(self, factor: i8) -> u8 {
        self.rounds.wrapping_mul(factor as u8)
    }

    /// Adds, replaces, removes and reorders factors for as long as that helps. Returns the best
    /// loop after its estimate.
    fn best_factors(self, text: &[u8]) -> (u32, FillingLoop) {
        let factor_for = |byte: &u8| {
            let cost = |factor: &i8| {
                u32::from(factor.unsigned_abs()) + distance(self.product(*factor), *byte)
            };
            (-LARGEST_FACTOR..=LARGEST_FACTOR).min_by_key(cost)
        };
        let mut useful: Vec<i8> = text.iter().filter_map(factor_for).collect();
        useful.sort_unstable();
        useful.dedup();

        let mut best = FillingLoop { counter: self, factors: Factors::new() };
        let mut shortest = u32::MAX;
        loop {
            let before = shortest;
            for factors in neighbours(&best.factors, &useful) {
                let other = FillingLoop { counter: self, factors };
                if let Some(estimate) = other.window().estimate(other.length(), text, shortest) {
                    (shortest, best) = (estimate, other);
                }
            }
            if shortest == before {
                return (shortest, best);
            }
        }
    }
}

type Factors = smallvec::SmallVec<[i8; CELLS]>;

/// The rows of factors that are one change away: with one more, one moved, one fewer, or one
/// replaced.
fn neighbours(factors: &Factors, useful: &[i8]) -> Vec<Factors> {
    let mut neighbours = Vec::new();
    let mut insert_anywhere = |row: &Factors, factor: i8| {
        neighbours.extend((0..=row.len()).map(|at| {
            let mut longer = row.clone();
            longer.insert(at, factor);
            longer
        }));
    };
    if factors.len() + 1 < CELLS {
        useful.iter().for_each(|factor| insert_anywhere(factors, *factor));
    }
    let without = |at: usize| {
        let mut shorter = factors.clone();
        shorter.remove(at);
        shorter
    };
    (0..factors.len()).for_each(|at| insert_anywhere(&without(at), factors[at]));
    for at in 0..factors.len() {
        neighbours.push(without(at));
        neighbours.extend(useful.iter().map(|factor| {
            let mut changed = factors.clone();
            changed[at] = *factor;
            changed
        }));
    }
    neighbours
}

/// A loop that adds one of the `factors` to each cell to the right of its counter.
struct FillingLoop {
    counter: LoopCounter,
    factors: Factors,
}

impl FillingLoop {
    fn window(&self) -> Window {
        let mut window = Window::default();
        for (cell, factor) in window.cells[1..].iter_mut().zip(&self.factors) {
            *cell = self.counter.product(*factor);
        }
        window
    }

    fn length(&self) -> u32 {
        let brackets_and_moves = 2 + 2 * self.factors.len() as u32;
        self.counter.length() + brackets_and_moves + run_lengths(&self.factors)
    }

    fn seed(&self) -> Seed {
        let mut pen = Pen::default();
        pen.add(0, self.counter.start.into());
        pen.repeat(0, |pen| {
            for (cell, factor) in (1..).zip(&self.factors) {
                pen.add(cell, (*factor).into());
            }
            pen.add(0, self.counter.step.into());
        });
        Seed { code: pen.finish().expect("a seed is a few bytes long"), window: self.window() }
    }
}
