//! Code under way, together with every pair of values that the registers can hold at its end.
//!
//! `$+-?` has so few inputs that they can all be listed, so nothing here is estimated. A *case* is
//! what the two registers hold for some inputs, with a *goal*: whatever the caller has still to do
//! for those. A *sketch* is some code and its cases. Each method writes commands, and works out
//! what they do to each case. For the inputs `0` and `1`, the current register starts as 48 in one
//! case and 49 in another. After `add(-48)` the code is 48 `-`, and the cases hold 0 and 1.
//!
//! The value of the current register is a case's *key*, and the cases with one key make a *row*. A
//! value *tells* another if cases that agree in the first always agree in the second.
//!
//! | File | Writes |
//! |---|---|
//! | this one | additions, loops that empty a register, and jumps that take some cases away |
//! | [`look_up`] | a table from one register's values to any others |
//! | [`merge`] | what makes one number of two, and so frees a register |

mod look_up;
mod merge;

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::assembler::{Assembler, LOOP_LABELS, Label};
use super::multiply::multiply;
use crate::convert::inputs::ASCII;

/// A loop that only saves bytes must save this many, and leave this many labels for later.
const WORTH_A_LOOP: u64 = 8;
const KEPT_LABELS: usize = 4;

/// What the registers hold for some inputs, and what is still to be done for those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct InputCase<Goal> {
    pub current: i64,
    pub other: i64,
    pub goal: Goal,
}

/// How many labels a piece of code may use, besides those that all pieces share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Allowance {
    pub labels: usize,
    /// Whether to spend none of them on merely saving bytes.
    pub is_frugal: bool,
}

/// A method that needs a label takes one in any case, so ask afterwards whether the code
/// [fits](Self::fits).
#[derive(Clone)]
pub struct Sketch<Goal> {
    pub code: Assembler,
    /// Never empty while the code runs on.
    pub cases: Vec<InputCase<Goal>>,
    allowance: Allowance,
}

/// A test for one value of the current register.
#[derive(Clone, Copy)]
struct KeyStop {
    key: i64,
    /// What has been added to the other register by then, in all.
    added: i64,
}

impl KeyStop {
    /// Where the counting begins, with both registers as they were.
    const ORIGIN: Self = Self { key: 0, added: 0 };
}

impl<Goal: Copy + Ord + Hash> Sketch<Goal> {
    pub fn new(cases: Vec<InputCase<Goal>>, allowance: Allowance) -> Self {
        let mut sketch = Self { code: Assembler::default(), cases, allowance };
        sketch.sort();
        sketch
    }

    /// What is left of the allowance.
    pub fn spare_allowance(&self) -> Allowance {
        let labels = self.allowance.labels.saturating_sub(self.code.own_labels());
        Allowance { labels, ..self.allowance }
    }

    pub fn fits(&self) -> bool {
        self.code.own_labels() <= self.allowance.labels
    }

    /// A blank sketch for trying what might come next. [`Self::adopt`] makes it part of this one.
    pub fn sequel(&self) -> Self {
        Self {
            code: Assembler::default(),
            cases: self.cases.clone(),
            allowance: self.spare_allowance(),
        }
    }

    pub fn adopt(&mut self, sequel: Self) {
        self.code.append(&sequel.code);
        self.cases = sequel.cases;
    }

    /// Adopts the shortest, among those that fit if any does.
    pub fn adopt_best(&mut self, sequels: impl IntoIterator<Item = Self>) {
        let best = sequels.into_iter().min_by_key(|sequel| (!sequel.fits(), sequel.code.length()));
        if let Some(best) = best {
            self.adopt(best);
        }
    }

    /// The number that `value` gives for every case, if there is one.
    pub fn common(&self, value: impl Fn(&InputCase<Goal>) -> i64) -> Option<i64> {
        let first = value(self.cases.first()?);
        self.cases.iter().all(|case| value(case) == first).then_some(first)
    }

    /// Whether cases that agree in `known` always agree in `wanted`.
    pub fn tells<Known: Eq + Hash, Wanted: Copy + Eq>(
        &self,
        known: impl Fn(&InputCase<Goal>) -> Known,
        wanted: impl Fn(&InputCase<Goal>) -> Wanted,
    ) -> bool {
        let mut seen = FxHashMap::default();
        self.cases
            .iter()
            .all(|case| *seen.entry(known(case)).or_insert(wanted(case)) == wanted(case))
    }

    /// The least and the greatest value of the current register.
    fn bounds(&self) -> (i64, i64) {
        let values = || self.cases.iter().map(|case| case.current);
        (values().min().unwrap_or(0), values().max().unwrap_or(0))
    }

    /// Whether some register holds more than a character of input can.
    pub fn has_far_values(&self) -> bool {
        self.cases.iter().any(|case| case.current.abs().max(case.other.abs()) >= ASCII.end)
    }

    /// Puts the cases in order of their keys, and merges those that have become equal.
    pub fn sort(&mut self) {
        self.cases.sort_unstable();
        self.cases.dedup();
    }

    /// The rows, in order of their keys. Within a row, the cases are in order of the other
    /// register.
    pub fn rows(&mut self) -> impl Iterator<Item = &[InputCase<Goal>]> {
        self.sort();
        self.cases.chunk_by(|left, right| left.current == right.current)
    }

    pub fn add(&mut self, amount: i64) {
        self.code.add(amount);
        self.cases.iter_mut().for_each(|case| case.current += amount);
    }

    /// Adds in a loop, if that is shorter and the other register is free to count. It then ends as 0.
    pub fn add_far(&mut self, amount: i64) {
        let spare = self.spare_allowance();
        let by_loop = self
            .common(|case| case.other)
            .filter(|_| !spare.is_frugal && spare.labels >= LOOP_LABELS + KEPT_LABELS)
            .and_then(|counter| multiply(counter, amount, true, false))
            .filter(|sum| sum.length() + WORTH_A_LOOP <= amount.unsigned_abs());
        let Some(sum) = by_loop else { return self.add(amount) };
        sum.write(&mut self.code);
        for case in &mut self.cases {
            (case.current, case.other) = (case.current + amount, 0);
        }
    }

    pub fn switch(&mut self) {
        self.code.switch();
        self.cases.iter_mut().for_each(|case| std::mem::swap(&mut case.current, &mut case.other));
    }

    pub fn switched(mut self) -> Self {
        self.switch();
        self
    }

    /// Makes the current register 0. The other one gains `factor` times its value, and a constant.
    pub fn drain(&mut self, factor: i64) {
        let (least, greatest) = self.bounds();
        if least == greatest {
            return self.add(-least);
        }
        // A loop can count only towards zero, so all values must be on one side of it.
        let step = if -least <= greatest { -1 } else { 1 };
        self.add(if step < 0 { (-least).max(0) } else { (-greatest).min(0) });
        self.code.count_to_zero(step, -step * factor);
        for case in &mut self.cases {
            (case.current, case.other) = (0, case.other + factor * case.current);
        }
        self.sort();
    }

    pub fn clear(&mut self) {
        self.drain(0);
    }

    pub fn clear_other(&mut self) {
        self.switch();
        self.clear();
        self.switch();
    }

    /// Counts the current register past each key in turn, and writes a `test` where it is 0 for
    /// that key. Returns the last stop. The caller must bring the cases up to date.
    fn count_past(&mut self, stops: &[KeyStop], test: impl Fn(&mut Assembler)) -> KeyStop {
        let mut last = KeyStop::ORIGIN;
        for stop in stops {
            self.code.add(last.key - stop.key);
            self.code.add_to_other(stop.added - last.added);
            test(&mut self.code);
            last = *stop;
        }
        last
    }

    /// Jumps to `label` at each of the stops, and returns the cases that go, as they arrive there.
    fn leave(&mut self, stops: &[KeyStop], label: Label) -> Vec<InputCase<Goal>> {
        let last = self.count_past(stops, |code| code.jump_if_zero(label));
        let added: FxHashMap<i64, i64> = stops.iter().map(|stop| (stop.key, stop.added)).collect();
        let mut leaving = Vec::new();
        self.cases.retain_mut(|case| {
            let Some(added) = added.get(&case.current) else {
                (case.current, case.other) = (case.current - last.key, case.other + last.added);
                return true;
            };
            leaving.push(InputCase { current: 0, other: case.other + added, goal: case.goal });
            false
        });
        leaving
    }

    /// The same for `keys`, which are in order, leaving the other register alone.
    pub fn leave_at(&mut self, keys: &[i64], label: Label) -> Vec<InputCase<Goal>> {
        let mut stops: Vec<KeyStop> =
            keys.iter().map(|key| KeyStop { key: *key, added: 0 }).collect();
        // Start from the end that is nearer to zero.
        if keys.last().map(|key| key.abs()) < keys.first().map(|key| key.abs()) {
            stops.reverse();
        }
        self.leave(&stops, label)
    }

    /// Jumps to `low` if the current register is below `threshold`, and otherwise to `high`.
    /// Returns the cases that arrive at each. The other register must hold a constant.
    ///
    /// The two registers count towards zero side by side, and the first to get there decides.
    pub fn split(&mut self, threshold: i64, [low, high]: [Label; 2]) -> [Vec<InputCase<Goal>>; 2] {
        let shift = (-self.bounds().0).max(0);
        self.add_far(shift);
        let threshold = threshold + shift;
        self.code.add_to_other(-threshold - self.cases[0].other);
        let again = self.code.label_here();
        self.code.jump_if_zero(low);
        self.code.add(-1);
        self.code.switch();
        self.code.add(1);
        self.code.jump_if_zero(high);
        self.code.switch();
        self.code.jump(again);
        let arrived = |case: InputCase<Goal>| InputCase {
            current: 0,
            other: case.current - threshold,
            ..case
        };
        let (below, others) = self.cases.drain(..).map(arrived).partition(|case| case.other < 0);
        [below, others]
    }
}

/// The different items, the commonest first. Of equally common ones, the least comes first.
pub fn by_frequency<Item: Copy + Ord + Hash>(items: impl Iterator<Item = Item>) -> Vec<Item> {
    let mut counts: FxHashMap<Item, usize> = FxHashMap::default();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    let mut counted: Vec<_> = counts.into_iter().collect();
    counted.sort_unstable_by_key(|(item, count)| (std::cmp::Reverse(*count), *item));
    counted.into_iter().map(|(item, _)| item).collect()
}
