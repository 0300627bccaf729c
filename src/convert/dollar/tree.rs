//! Writes a table as a decision tree with shared branches.
//!
//! A decision counts a character down past the values that need a branch of their own, with a `?`
//! at each. What most values do comes last and needs no test. Branches that do the same are written
//! once, and so are those that differ only as the input does.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

use super::assembler::{Assembler, Label};
use super::characters;
use super::pattern::{Pattern, Value, classify};
use super::table::{Outcome, Table};
use crate::convert::script::{Ending, Script};

/// Where to look for a pattern in both characters: ordinary letters, as indices into the table.
const TYPICAL: usize = b'm' as usize;

/// Code that is jumped to. It starts with zero in the current register.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Branch<'a> {
    /// Decides on the second character, which is in the other register.
    Row(&'a [Outcome]),
    /// If it follows an input, that is in the other register.
    Leaf(Pattern),
}

pub fn write(table: &Table) -> Assembler {
    let mut writer = Writer {
        table,
        assembler: Assembler::default(),
        labels: HashMap::new(),
        pending: VecDeque::new(),
        current: Value::input(0),
        other: Some(Value::input(1)),
    };
    writer.root();
    while let Some((label, branch)) = writer.pending.pop_front() {
        writer.assembler.place(label);
        writer.current = Value::constant(0);
        match branch {
            Branch::Row(row) => {
                writer.other = Some(Value::input(1));
                writer.row(row);
            }
            Branch::Leaf(pattern) => {
                writer.other = pattern.start.iter().find_map(|value| value.input).map(Value::input);
                writer.leaf(&pattern);
            }
        }
    }
    writer.assembler
}

fn values() -> impl Iterator<Item = i64> {
    characters().map(i64::from)
}

fn all_equal<T: Eq>(items: &[T]) -> bool {
    items.windows(2).all(|pair| pair[0] == pair[1])
}

/// The last of the items that occur most often, and how often that is.
fn commonest<T: Eq + Hash>(items: &[T]) -> (&T, usize) {
    let mut counts: HashMap<&T, usize> = HashMap::new();
    items.iter().for_each(|item| *counts.entry(item).or_default() += 1);
    let counted = items.iter().map(|item| (item, counts[item]));
    counted.max_by_key(|(_, count)| *count).expect("there is an item for each character")
}

struct Writer<'a> {
    table: &'a Table,
    assembler: Assembler,
    labels: HashMap<Branch<'a>, Label>,
    /// The branches that are still to be written.
    pending: VecDeque<(Label, Branch<'a>)>,
    /// What the registers hold. The other one is none if that depends on the way here.
    current: Value,
    other: Option<Value>,
}

impl<'a> Writer<'a> {
    fn script(&self, outcome: Outcome) -> &'a Script<char> {
        &self.table.scripts[outcome]
    }

    fn root(&mut self) {
        let rows = &self.table.rows;
        if rows.iter().all(|row| all_equal(row)) {
            return self.decide(0, &rows.iter().map(|row| row[0]).collect::<Vec<_>>());
        }
        let (common_row, count) = commonest(rows);
        let shared = self.pattern_in_both().filter(|(_, fitting)| fitting.len() > count);
        for (first, row) in values().zip(rows) {
            let is_usual = match &shared {
                Some((_, fitting)) => fitting.contains(&first),
                None => row == common_row,
            };
            if !is_usual {
                let leaf = || Branch::Leaf(Pattern::constant(self.script(row[0])));
                self.jump_at(first, if all_equal(row) { leaf() } else { Branch::Row(row) });
            }
        }
        match shared {
            Some((pattern, _)) => self.leaf(&pattern),
            None => self.row(common_row),
        }
    }

    /// A pattern that may follow both characters, and the first characters whose whole row it gives.
    fn pattern_in_both(&self) -> Option<(Pattern, Vec<i64>)> {
        let rows = &self.table.rows;
        let (here, typical) = (values().nth(TYPICAL)?, self.script(rows[TYPICAL][TYPICAL]));
        let pattern = Pattern::constant(typical)
            .widened(0, [here; 2], here + 1, self.script(rows[TYPICAL + 1][TYPICAL]))?
            .widened(1, [here; 2], here + 1, self.script(rows[TYPICAL][TYPICAL + 1]))
            .filter(Pattern::fits_registers)?;
        let fits = |(first, row): &(i64, &Vec<Outcome>)| {
            values()
                .zip(*row)
                .all(|(second, outcome)| pattern.gives([*first, second], self.script(*outcome)))
        };
        let fitting = values().zip(rows).filter(fits).map(|(first, _)| first).collect();
        Some((pattern, fitting))
    }

    fn row(&mut self, row: &[Outcome]) {
        self.switch();
        self.decide(1, row);
    }

    /// Decides on input `which`, which is in the current register. The other input is not needed.
    fn decide(&mut self, which: usize, outcomes: &[Outcome]) {
        let cases: Vec<_> =
            values().zip(outcomes.iter().map(|outcome| self.script(*outcome))).collect();
        let patterns = classify(which, &cases);
        let (usual, _) = commonest(&patterns);
        for (value, pattern) in values().zip(&patterns).filter(|(_, pattern)| *pattern != usual) {
            if pattern.follows_input() {
                // The test leaves zero, so the branch finds the character in the other register.
                self.switch();
                self.load(Value::constant(value));
                self.switch();
            }
            self.jump_at(value, Branch::Leaf(pattern.clone()));
        }
        self.leaf(usual);
    }

    /// Jumps if the input in the current register is `value`.
    fn jump_at(&mut self, value: i64, branch: Branch<'a>) {
        self.load(Value { offset: -value, ..self.current });
        let label = *self.labels.entry(branch).or_insert_with_key(|branch| {
            let label = self.assembler.new_label();
            self.pending.push_back((label, branch.clone()));
            label
        });
        self.assembler.jump_if_zero(label);
    }

    fn leaf(&mut self, pattern: &Pattern) {
        let last_uses =
            [0, 1].map(|which| pattern.start.iter().rposition(|value| value.input == Some(which)));
        for (index, value) in pattern.start.iter().enumerate() {
            // The lower the better: nothing to change, nothing to clear, nothing to lose.
            let unfitness = |held: Value| match held.input {
                input if input == value.input => (0, held.offset.abs_diff(value.offset)),
                Some(which) if value.input.is_none() && last_uses[which] < Some(index) => (1, 0),
                _ => (2, 0),
            };
            if self.other.is_some_and(|other| unfitness(other) < unfitness(self.current)) {
                self.switch();
            }
            self.load(*value);
            self.assembler.print();
        }
        match pattern.ending {
            Ending::Finishes => self.assembler.halt(),
            Ending::Fails(..) => self.assembler.jump(Label::MISSING),
            Ending::Never(_) => self.repeat(&pattern.cycle),
        }
    }

    fn repeat(&mut self, cycle: &[Value]) {
        cycle.iter().take(1).for_each(|first| self.load(*first));
        let again = self.assembler.here();
        for next in cycle.iter().cycle().skip(1).take(cycle.len()) {
            self.assembler.print();
            self.load(*next);
        }
        self.assembler.jump(again);
    }

    fn switch(&mut self) {
        if let Some(other) = &mut self.other {
            std::mem::swap(&mut self.current, other);
            self.assembler.switch();
        }
    }

    /// Brings the current register to `value`: a constant, or the input that it holds already.
    fn load(&mut self, value: Value) {
        if self.current.input != value.input {
            self.assembler.add((-self.current.offset).max(0));
            self.assembler.clear();
            self.current = Value::constant(0);
        }
        self.assembler.add(value.offset - self.current.offset);
        self.current = value;
    }
}
