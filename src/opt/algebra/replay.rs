//! The one path through a block that some known cells take, as formulas for all cells that take it.
//!
//! [`paths`](super::paths()) tries both ways at each test, and so cannot follow a loop far. A
//! *replay* lets a sample of real cells choose. On the cells 5, 7, 0 it takes `[>]` through two rounds,
//! and gives the path "cells 0 and 1 are not zero, and cell 2 is: move by 2".

use super::Path;
use crate::analysis::{Facts, Value};
use crate::ir::{Condition, Kind, Statement};

const MOST_STATEMENTS_RUN: usize = 96;
const MOST_TESTS: usize = 12;

impl Path {
    /// This path, and then the path through `block` for a start with the cells of `sample`.
    pub fn replay(self, block: &[Statement], sample: &Facts<Value>) -> Option<Self> {
        Replay { sample, fuel: MOST_STATEMENTS_RUN }.block(block, self)
    }

    /// Whether a start with the cells of `sample` takes this path.
    pub fn is_taken_by(&self, sample: &Facts<Value>) -> bool {
        self.tests.iter().all(|test| sample.decide(&test.condition()) == Some(true))
    }
}

struct Replay<'a> {
    sample: &'a Facts<Value>,
    fuel: usize,
}

impl Replay<'_> {
    fn block(&mut self, block: &[Statement], path: Path) -> Option<Path> {
        block.iter().try_fold(path, |path, statement| self.statement(&statement.kind, path))
    }

    fn statement(&mut self, kind: &Kind, mut path: Path) -> Option<Path> {
        self.fuel = self.fuel.checked_sub(1)?;
        match kind {
            Kind::Move(distance) => Some(Path { shift: path.shift + distance, ..path }),
            Kind::If(branch) => {
                let holds = self.test(&branch.condition, &mut path)?;
                self.block(if holds { &branch.then } else { &branch.otherwise }, path)
            }
            Kind::Loop(_) | Kind::Scan(_) => {
                let test = kind.loop_test(self.sample.arithmetic())?;
                while self.test(&test, &mut path)? {
                    self.fuel = self.fuel.checked_sub(1)?;
                    match kind {
                        Kind::Loop(repeated) => path = self.block(&repeated.body, path)?,
                        Kind::Scan(scan) => path.shift += scan.stride,
                        _ => return None,
                    }
                }
                Some(path)
            }
            _ => path.store(&kind.stores()?),
        }
    }

    /// How `condition` comes out for the sample. The path is narrowed to that outcome.
    fn test(&self, condition: &Condition, path: &mut Path) -> Option<bool> {
        if let Condition::All(tests) = condition {
            for test in tests {
                if !self.test(test, path)? {
                    return Some(false);
                }
            }
            return Some(true);
        }
        let taken = |outcome| {
            let narrowed = path.given(condition, outcome)?;
            narrowed.is_taken_by(self.sample).then_some((narrowed, outcome))
        };
        let outcome;
        (*path, outcome) = taken(true).or_else(|| taken(false))?;
        (path.tests.len() <= MOST_TESTS).then_some(outcome)
    }
}
