//! Works out in advance where the jump flag takes control, so that a target needs no flag.

use std::collections::BTreeSet;

use crate::ir::flat::Operation;
use crate::ir::{Condition, Kind, Statement};

/// An operation, and the flag in front of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State {
    pub at: usize,
    /// Zero where nothing will test it.
    pub flag: u32,
}

pub struct FlagFlow<'a> {
    operations: &'a [Operation<'a>],
    /// Whether the flag's value at each operation may still be tested.
    matters: Vec<bool>,
    /// Each value that is tested for, with the operation that does it.
    tests: BTreeSet<(u32, usize)>,
    /// For each operation, one further on that control comes to if no test on the way succeeds.
    leaps: Vec<usize>,
}

impl<'a> FlagFlow<'a> {
    pub fn new(operations: &'a [Operation<'a>]) -> Self {
        let tests = operations.iter().enumerate().filter_map(|(at, operation)| match operation {
            Operation::Test {
                condition: Condition::FlagIs(_, value) | Condition::FlagIsNot(_, value),
                ..
            } => Some((*value, at)),
            _ => None,
        });
        let tests: BTreeSet<_> = tests.collect();
        let matters = reaching(operations, tests.iter().map(|(_, at)| *at).collect());
        Self { operations, matters, tests, leaps: leaps(operations) }
    }

    /// Follows what only steers, as long as that leads forward and so must end.
    pub fn settle(&self, mut at: usize, mut flag: u32) -> State {
        loop {
            let leap = self.leaps[at];
            at = match self.operations[at] {
                _ if leap > at && self.tests.range((flag, at)..(flag, leap)).next().is_none() => {
                    leap
                }
                Operation::Jump(to) if to > at => to,
                Operation::Do(Statement { kind: Kind::SetFlag(_, value), .. }) => {
                    flag = *value;
                    at + 1
                }
                Operation::Test { condition, otherwise } => match condition {
                    Condition::FlagIs(_, value) if flag != *value => otherwise,
                    Condition::FlagIsNot(_, value) if flag == *value => otherwise,
                    Condition::Always | Condition::FlagIs(..) | Condition::FlagIsNot(..) => at + 1,
                    _ => break,
                },
                _ => break,
            };
        }
        State { at, flag: if self.matters[at] { flag } else { 0 } }
    }
}

/// Which operations can come to one of `pending` without setting the flag.
fn reaching(operations: &[Operation], mut pending: Vec<usize>) -> Vec<bool> {
    let mut jumps_to = vec![Vec::new(); operations.len()];
    for (at, operation) in operations.iter().enumerate() {
        operation.target().into_iter().for_each(|target| jumps_to[target].push(at));
    }
    let passes_flag_on = |at: &usize| match operations[*at] {
        Operation::Do(statement) => !matches!(statement.kind, Kind::SetFlag(..) | Kind::Fail(_)),
        Operation::Jump(_) | Operation::Repeat { .. } | Operation::Halt => false,
        Operation::Test { .. } | Operation::LeaveOnDetour | Operation::ReturnFromDetour => true,
    };
    let mut reaches = vec![false; operations.len()];
    while let Some(at) = pending.pop() {
        if !std::mem::replace(&mut reaches[at], true) {
            pending.extend(at.checked_sub(1).filter(passes_flag_on));
            pending.extend(&jumps_to[at]);
        }
    }
    reaches
}

/// A dispatch loop is a long row of tests, and every jump would walk along it. So each operation
/// gets a shortcut, and two of one length are joined, which makes any walk take logarithmic time.
fn leaps(operations: &[Operation]) -> Vec<usize> {
    let mut leaps: Vec<usize> = (0..operations.len()).collect();
    let mut lengths = vec![0; operations.len()];
    for (at, operation) in operations.iter().enumerate().rev() {
        let next = match *operation {
            Operation::Jump(to) if to > at => to,
            Operation::Test { condition: Condition::FlagIs(..), otherwise } => otherwise,
            Operation::Test { condition: Condition::Always, .. } => at + 1,
            _ => continue,
        };
        let middle = leaps[next];
        (leaps[at], lengths[at]) = match lengths[next] == lengths[middle] {
            true => (leaps[middle], 2 * lengths[next] + 1),
            false => (next, 1),
        };
    }
    leaps
}
