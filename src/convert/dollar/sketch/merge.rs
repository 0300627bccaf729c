//! Makes one key of two registers, so that the other is free.
//!
//! The key need not tell both values, only the goal. A program that adds its two characters needs
//! no more than their sum, and one that reads two digits as a number needs ten times the first plus
//! the second. Where no such small factor will do, each row gets a range of keys.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{InputCase, Sketch};

/// Enough for two digits of a hexadecimal number.
const LARGEST_FACTOR: i64 = 16;

impl<Goal: Copy + Ord + Hash> Sketch<Goal> {
    /// If one register alone tells the goal, makes that the current one, and the other a constant.
    /// Returns whether it could.
    pub fn free_a_register(&mut self) -> bool {
        let tells_goal = |known: fn(&InputCase<Goal>) -> i64| self.tells(known, |case| case.goal);
        if self.common(|case| case.other).is_some() {
            return true;
        }
        if self.common(|case| case.current).is_some() {
            self.switch();
        } else if tells_goal(|case| case.other) {
            self.clear();
            self.switch();
        } else if tells_goal(|case| case.current) {
            self.clear_other();
        } else {
            return false;
        }
        true
    }

    /// Sequels that each end with a key in the current register and 0 in the other. Those with the
    /// fewest keys come first, and there is always one.
    pub fn merges(&self) -> Vec<Self> {
        let sides = [self.sequel(), self.sequel().switched()];
        let mut merges: Vec<Self> = sides.iter().filter_map(Self::by_small_factor).collect();
        if merges.is_empty() {
            merges.extend(sides.map(Self::by_rows));
        }
        merges.iter_mut().for_each(Self::switch);
        merges.sort_by_key(|merge| (merge.cases.len(), merge.code.length()));
        merges
    }

    /// Adds a multiple of the current register to the other, if there is one whose sum tells the
    /// goal.
    fn by_small_factor(&self) -> Option<Self> {
        let mut factors = (1..=LARGEST_FACTOR).flat_map(|factor| [factor, -factor]);
        let factor = factors.find(|factor| {
            self.tells(|case| case.other + factor * case.current, |case| case.goal)
        })?;
        let mut merged = self.clone();
        merged.drain(factor);
        Some(merged)
    }

    /// Lays the rows end to end, in the other register. Rows that differ only by a shift share a
    /// place.
    fn by_rows(mut self) -> Self {
        let rows: Vec<Vec<InputCase<Goal>>> = self.rows().map(<[_]>::to_vec).collect();
        let length = |row: &Vec<InputCase<Goal>>| row[row.len() - 1].other - row[0].other + 1;
        let longest = rows.iter().map(length).max().unwrap_or(1);
        let mut shapes: IndexSet<Vec<(i64, Goal)>> = IndexSet::new();
        let mut amounts = FxHashMap::default();
        for row in &rows {
            let start = row[0].other;
            let shape = row.iter().map(|case| (case.other - start, case.goal)).collect();
            let (place, _) = shapes.insert_full(shape);
            amounts.insert(row[0].current, place as i64 * longest - start);
        }
        if 2 * shapes.len() <= rows.len() {
            self.look_up_by_jumps(&amounts);
        } else {
            // So few rows share a place that a multiplication is shorter than their table.
            let others = || self.cases.iter().map(|case| case.other);
            self.drain(others().max().unwrap_or(0) - others().min().unwrap_or(0) + 1);
        }
        self
    }
}
