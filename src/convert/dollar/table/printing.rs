//! Prints the next character of every case at once, and lets those go that have printed all.

use super::TableSketch;
use super::texts::{Future, Texts};
use crate::convert::dollar::assembler::Label;

impl TableSketch {
    /// Prints, if the character is one of the registers plus a constant, and returns whether it
    /// did. No case may be silent.
    pub fn print_directly(&mut self, texts: &Texts) -> bool {
        let Some(amount) = self.select_register(texts) else { return false };
        self.add_far(amount);
        self.print(texts);
        true
    }

    /// If the next character is one of the registers plus a constant, makes that register current
    /// and returns the constant. If both will do, it takes the one that needs fewer commands.
    pub fn select_register(&mut self, texts: &Texts) -> Option<i64> {
        let here = self.common(|case| texts.character(case.goal) - case.current);
        match self.common(|case| texts.character(case.goal) - case.other) {
            Some(there) if here.is_none_or(|here| there.abs() + 1 < here.abs()) => {
                self.switch();
                Some(there)
            }
            _ => here,
        }
    }

    /// Prints a character that depends on the current register alone.
    pub fn print_by_swap(&mut self, texts: &Texts) {
        self.look_up_by_swap(|case| texts.character(case.goal));
        self.print(texts);
    }

    /// Prints the current register, which must hold the character.
    pub fn print(&mut self, texts: &Texts) {
        self.code.print();
        for case in &mut self.cases {
            debug_assert_eq!(case.current, texts.character(case.goal));
            case.goal = texts.next(case.goal);
        }
    }

    /// The keys for which every case has the future `silent`.
    pub fn keys_with_future(&mut self, silent: Future) -> Vec<i64> {
        let rows = self.rows().filter(|row| row.iter().all(|case| case.goal == silent));
        rows.map(|row| row[0].current).collect()
    }

    /// Sends the keys for which every case has the future `silent` to their end.
    pub fn let_go(&mut self, silent: Future) {
        let keys = self.keys_with_future(silent);
        self.leave_at(&keys, ending_label(silent));
    }

    /// The same for a few `keys`, nearest first, with a loop to get to one that is far off.
    pub fn let_go_one_by_one(&mut self, mut keys: Vec<i64>, silent: Future) {
        keys.sort_by_key(|key| key.abs());
        let mut counted = 0;
        for key in keys {
            self.add_far(counted - key);
            counted = key;
            self.leave_at(&[0], ending_label(silent));
        }
    }

    /// If the character is a multiple of the key plus a constant, a sequel whose key is that multiple.
    pub fn scaled(&self, texts: &Texts) -> Option<Self> {
        let factor = self.slope(|case| texts.character(case.goal));
        let factor = factor.filter(|factor| !matches!(factor, 0 | 1) && !self.has_silent_case())?;
        let mut scaled = self.sequel();
        scaled.drain(factor);
        Some(scaled.switched())
    }

    pub fn has_silent_case(&self) -> bool {
        self.cases.iter().any(|case| case.goal.is_silent())
    }

    /// The future of every case, if they all have the same.
    pub fn only_future(&self) -> Option<Future> {
        let first = self.cases[0].goal;
        self.cases.iter().all(|case| case.goal == first).then_some(first)
    }
}

/// The shared label that ends a run as this silent future does.
pub fn ending_label(silent: Future) -> Label {
    match silent {
        Future::FINISH => Label::END,
        Future::FAIL => Label::MISSING,
        _ => Label::HANG,
    }
}
