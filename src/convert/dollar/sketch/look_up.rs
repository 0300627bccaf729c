//! Looks up a number for each key, in straight code.
//!
//! A decision tree would need a label for each branch. Instead, the code counts the current
//! register past the keys in order, and tests it at each. Such a test is a *stop*, and the register
//! is 0 at one stop only. Between stops, the code changes the other register by the difference
//! between two entries. There are two ways to keep the later stops from spoiling the answer.
//!
//! *By jumps*: each stop is `?c`, and all leave for the same `C`. The other register keeps what it
//! had gained by then. The key is lost, and it takes one label. This gives 3, 1 and 4 for the keys
//! 1, 2 and 3:
//!
//! ```text
//! -$+++$?c  -$--$?c  -$+++$  C$
//! ```
//!
//! *By a swap*: each stop is `?$`. From the key's own stop on, the registers have changed places.
//! So the one that held the key collects the remaining differences, from 0, and the other does the
//! remaining counting. It takes no label, and the sum of the registers still tells the key.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{InputCase, KeyStop, Sketch, by_frequency};

/// So many of the commonest entries are tried as the one that needs no stop.
const DEFAULTS_TRIED: usize = 2;

/// A key, with the amount that a swap is to move for it from its own register to the other one.
#[derive(Clone, Copy)]
struct SwapEntry {
    key: i64,
    moved: i64,
    /// The least and the greatest value that the other register has beside it.
    least_other: i64,
    greatest_other: i64,
}

/// One way to look up by a swap. At a key's stop, `base - moved` has been added to the other
/// register.
struct Swap {
    stops: Vec<KeyStop>,
    base: i64,
    /// Whether the answer is what stays of the key, and not what is moved.
    answers_in_place: bool,
}

impl Swap {
    /// After a swap the other register is counted on, and must not come to 0 at a later stop. So
    /// `base` puts it either past 0 already, or too far away to get there.
    fn both_safe_ways(entries: &[SwapEntry], answers_in_place: bool) -> [Self; 2] {
        let last = entries[entries.len() - 1].key;
        // At an entry's stop the other register holds `other + base - moved`. These give the
        // greatest base that keeps that at or below `reach` for all entries, and the least that
        // keeps it at or above.
        let lowest = |reach: &dyn Fn(&SwapEntry) -> i64| {
            entries.iter().map(|entry| entry.moved - entry.greatest_other + reach(entry)).min()
        };
        let highest = |reach: &dyn Fn(&SwapEntry) -> i64| {
            entries.iter().map(|entry| entry.moved - entry.least_other + reach(entry)).max()
        };
        // Rising keys are counted down, and falling ones up.
        let bases = if entries[0].key <= last {
            [lowest(&|_| 0), highest(&|entry| last - entry.key + 1)]
        } else {
            [highest(&|_| 0), lowest(&|entry| last - entry.key - 1)]
        };
        bases.map(|base| {
            let base = base.unwrap_or(0);
            // To swap 0 with 0 changes nothing, so such a key needs no stop.
            let needed = entries.iter().filter(|entry| {
                let cancels = entry.moved - base;
                entry.least_other != cancels || entry.greatest_other != cancels
            });
            let stops = needed.map(|entry| KeyStop { key: entry.key, added: base - entry.moved });
            Self { stops: stops.collect(), base, answers_in_place }
        })
    }

    /// What the answer lacks at the end. If it is in place, the other register began as `other`.
    fn lacking(&self, other: i64) -> i64 {
        let last = self.stops.last().copied().unwrap_or(KeyStop::ORIGIN);
        if self.answers_in_place { last.key - self.base - other } else { self.base - last.added }
    }

    fn length(&self, other: i64) -> u64 {
        let (mut last, mut length) = (KeyStop::ORIGIN, 0);
        for stop in &self.stops {
            let switches = if stop.added == last.added { 0 } else { "$$".len() };
            length += stop.key.abs_diff(last.key) + stop.added.abs_diff(last.added);
            length += (switches + "?$".len()) as u64;
            last = *stop;
        }
        length + self.lacking(other).unsigned_abs()
    }
}

impl<Goal: Copy + Ord + Hash> Sketch<Goal> {
    /// Puts `answer`, which must depend on the current register alone, into the current register.
    /// The other one then holds the rest of their sum, and a constant.
    pub fn look_up_by_swap(&mut self, answer: impl Fn(&InputCase<Goal>) -> i64) {
        let moved = |case: &InputCase<Goal>, in_place| match in_place {
            true => case.current - answer(case),
            false => answer(case),
        };
        // What stays of the key is mixed with the other register, so that must be a constant.
        let constant = self.common(|case| case.other);
        let mut ways = Vec::new();
        let placings: &[bool] = if constant.is_some() { &[false, true] } else { &[false] };
        for &in_place in placings {
            let entry = |row: &[InputCase<Goal>]| SwapEntry {
                key: row[0].current,
                moved: moved(&row[0], in_place),
                least_other: row[0].other,
                greatest_other: row[row.len() - 1].other,
            };
            let mut entries: Vec<SwapEntry> = self.rows().map(entry).collect();
            ways.extend(Swap::both_safe_ways(&entries, in_place));
            entries.reverse();
            ways.extend(Swap::both_safe_ways(&entries, in_place));
        }
        let other = constant.unwrap_or(0);
        let Some(swap) = ways.into_iter().min_by_key(|way| way.length(other)) else { return };
        let last = self.count_past(&swap.stops, |code| code.switch_if_zero());
        for case in &mut self.cases {
            let added = swap.base - moved(case, swap.answers_in_place);
            case.current += case.other + added - last.key;
            case.other = last.added - added;
        }
        if !swap.answers_in_place {
            self.switch();
        }
        self.add(swap.lacking(other));
    }

    /// Makes the current register 0. The other one gains the amount that `amounts` has for the key,
    /// and a constant.
    pub fn look_up_by_jumps(&mut self, amounts: &FxHashMap<i64, i64>) {
        let mut keys: Vec<i64> = amounts.keys().copied().collect();
        keys.sort_unstable();
        let defaults = by_frequency(amounts.values().copied());
        let mut ways = Vec::new();
        for _direction in ["up", "down"] {
            let last = keys.last().map(|key| amounts[key]);
            for default in defaults.iter().copied().take(DEFAULTS_TRIED).chain(last) {
                ways.push(self.sequel().with_jumps(&keys, amounts, default));
            }
            keys.reverse();
        }
        self.adopt_best(ways);
    }

    /// The keys whose amount is `default` get no stop, and are cleared at the end.
    fn with_jumps(mut self, keys: &[i64], amounts: &FxHashMap<i64, i64>, default: i64) -> Self {
        let tested = || keys.iter().filter(|key| amounts[key] != default);
        let first = tested().next().map_or(default, |key| amounts[key]);
        let stops: Vec<KeyStop> =
            tested().map(|key| KeyStop { key: *key, added: amounts[key] - first }).collect();
        let done = self.code.new_label();
        let early = self.leave(&stops, done);
        self.clear();
        self.switch();
        self.add_far(default - first - stops.last().map_or(0, |stop| stop.added));
        self.switch();
        self.code.place(done);
        self.cases.extend(early);
        self.sort();
        self
    }

    /// Replaces the key by `answer`, the shortest way. The other register must hold a constant, and
    /// holds one afterwards.
    pub fn replace_key(&mut self, answer: impl Fn(&InputCase<Goal>) -> i64) {
        let finish = |mut way: Self| {
            way.add_far(answer(&way.cases[0]) - way.cases[0].current);
            way
        };
        let ways = match self.slope(&answer) {
            Some(1) => vec![self.sequel()],
            Some(factor) => {
                let mut scaled = self.sequel();
                scaled.drain(factor);
                vec![scaled.switched()]
            }
            None => {
                let (mut by_swap, mut by_jumps) = (self.sequel(), self.sequel());
                by_swap.look_up_by_swap(&answer);
                by_swap.clear_other();
                let answers = self.cases.iter().map(|case| (case.current, answer(case)));
                by_jumps.look_up_by_jumps(&answers.collect());
                vec![by_swap, by_jumps.switched()]
            }
        };
        self.adopt_best(ways.into_iter().map(finish));
    }

    /// The factor, if `answer` is a multiple of the key plus a constant.
    pub fn slope(&self, answer: impl Fn(&InputCase<Goal>) -> i64) -> Option<i64> {
        let first = &self.cases[0];
        let factor = self
            .cases
            .iter()
            .find(|case| case.current != first.current)
            .map_or(1, |case| (answer(case) - answer(first)) / (case.current - first.current));
        self.common(|case| answer(case) - factor * case.current).map(|_| factor)
    }
}
