//! Short loops that fill a few cells with values near those of a text.
//!
//! `++++++++[>++++>+++++++++<<-]` leaves 32 and 72. Because cells wrap, a short counter can also
//! give many rounds: `-[…-----]` runs 51 times. For each number of rounds, the factors are improved
//! one change at a time, judged by a quick estimate of what printing the text would then take.

use super::pen::{Cell, Pen};

/// The counter, and the cells that it fills.
pub const CELLS: usize = 10;
/// The longest runs of `+` or `-` that are tried for a counter's start and for its step.
const LONGEST_START: i8 = 16;
const LONGEST_STEP: i8 = 7;
const LARGEST_FACTOR: i8 = 20;
/// How many seeds are passed on, to be judged by a real search.
const FINALISTS: usize = 8;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Tape {
    pub cells: [u8; CELLS],
    pub pointer: usize,
}

/// Code, and the tape that it leaves.
#[derive(Default)]
pub struct Seed {
    pub code: String,
    pub tape: Tape,
}

/// How many `+` or `-` lead from one value to the other.
pub fn distance(from: u8, to: u8) -> u32 {
    (to.wrapping_sub(from) as i8).unsigned_abs().into()
}

/// Promising seeds for a short text, and the empty one.
pub fn candidates(text: &[u8]) -> Vec<Seed> {
    let mut found: Vec<_> =
        counters().into_iter().map(|counter| counter.best_factors(text)).collect();
    found.sort_by_key(|(estimate, _)| *estimate);
    let finalists = found.iter().take(FINALISTS).map(|(_, it)| it.seed());
    std::iter::once(Seed::default()).chain(finalists).collect()
}

#[derive(Clone, Copy)]
struct Counter {
    start: i8,
    step: i8,
    rounds: u8,
}

/// The shortest counter for each number of rounds that has a short one.
fn counters() -> Vec<Counter> {
    let mut counters = Vec::new();
    for start in -LONGEST_START..=LONGEST_START {
        for step in -LONGEST_STEP..0 {
            let ends = |rounds: &u8| start.wrapping_add(step.wrapping_mul(*rounds as i8)) == 0;
            let rounds = (0..=u8::MAX).find(ends).filter(|rounds| *rounds > 1);
            counters.extend(rounds.map(|rounds| Counter { start, step, rounds }));
        }
    }
    // Factors can be negative, so 200 rounds give the same values as 56.
    counters.sort_by_key(|counter| (distance(0, counter.rounds), counter.length()));
    counters.dedup_by_key(|counter| distance(0, counter.rounds));
    counters.retain(|counter| counter.length() <= LONGEST_START as u32 + 1);
    counters
}

impl Counter {
    fn length(self) -> u32 {
        u32::from(self.start.unsigned_abs() + self.step.unsigned_abs())
    }

    fn product(self, factor: i8) -> u8 {
        self.rounds.wrapping_mul(factor as u8)
    }

    /// Adds, replaces, removes and reorders factors for as long as that helps.
    fn best_factors(self, text: &[u8]) -> (u32, Multiplication) {
        let factor_for = |byte: &u8| {
            let cost = |factor: &i8| {
                u32::from(factor.unsigned_abs()) + distance(self.product(*factor), *byte)
            };
            (-LARGEST_FACTOR..=LARGEST_FACTOR).min_by_key(cost)
        };
        let mut useful: Vec<i8> = text.iter().filter_map(factor_for).collect();
        useful.sort_unstable();
        useful.dedup();

        let mut best = Multiplication { counter: self, factors: Factors::new() };
        let mut shortest = u32::MAX;
        loop {
            let before = shortest;
            for factors in neighbours(&best.factors.clone(), &useful) {
                let other = Multiplication { counter: self, factors };
                if let Some(estimate) = other.estimate(text, shortest) {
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

/// The rows of factors that are one change away.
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

struct Multiplication {
    counter: Counter,
    factors: Factors,
}

impl Multiplication {
    fn tape(&self) -> Tape {
        let mut tape = Tape::default();
        for (cell, factor) in tape.cells[1..].iter_mut().zip(&self.factors) {
            *cell = self.counter.product(*factor);
        }
        tape
    }

    /// The program's length, less its prints, if every byte takes the cell that is cheapest at the
    /// time. None unless that is below `bound`.
    fn estimate(&self, text: &[u8], bound: u32) -> Option<u32> {
        let per_cell = self.factors.iter().map(|factor| u32::from(factor.unsigned_abs()) + 2);
        let mut length = self.counter.length() + 2 + per_cell.sum::<u32>();
        let Tape { mut cells, mut pointer } = self.tape();
        for byte in text {
            let (mut cheapest, mut chosen) = (u32::MAX, 0);
            for (cell, value) in cells[..=self.factors.len()].iter().enumerate() {
                let cost = cell.abs_diff(pointer) as u32 + distance(*value, *byte);
                if cost < cheapest {
                    (cheapest, chosen) = (cost, cell);
                }
            }
            (cells[chosen], pointer) = (*byte, chosen);
            length += cheapest;
            if length >= bound {
                return None;
            }
        }
        (length < bound).then_some(length)
    }

    fn seed(&self) -> Seed {
        let mut pen = Pen::default();
        pen.add(0, self.counter.start.into());
        pen.repeat(0, |pen| {
            (1..)
                .zip(&self.factors)
                .for_each(|(cell, factor): (Cell, _)| pen.add(cell, (*factor).into()));
            pen.add(0, self.counter.step.into());
        });
        Seed { code: pen.finish().expect("a seed is a few bytes long"), tape: self.tape() }
    }
}
