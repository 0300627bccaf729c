//! Ifs that move the pointer.
//!
//! brainfuck has no `if`, and a loop that tests a cell without clearing it can end only on another
//! cell. So `>+<[>-]>[>]<<` leaves the pointer in one of two places after its first loop, and has a
//! second loop, which only the path that skipped the first one enters, to bring them together again.
//! The statements from the first loop to that meeting are a *crossing*.
//!
//! Joining the facts after the first loop would lose the pointer. So the walker keeps two *paths*
//! apart until they stand on the same cell: the *entering* path, which runs the first loop once, and
//! the *skipping* path, which does not run it.

use super::loops::known_distance;
use super::observer::Unobserved;
use super::{Course, Domain, Facts, Summaries, Walker};
use crate::ir::{Kind, Statement};

/// Each path gets its own copy of what lies between the loops, so that must be short.
pub(super) const LONGEST_CROSSING: usize = 12;

#[derive(Clone, Debug)]
pub struct Crossing {
    /// One entry for each statement after the first. No loop or `if` is taken by both paths.
    pub takers: Vec<Takers>,
}

/// Which paths take a statement of a crossing. A path does not take a loop that it is known to skip.
#[derive(Clone, Copy, Debug)]
pub struct Takers {
    pub entering: bool,
    pub skipping: bool,
}

/// The facts on each of the two paths.
#[derive(Clone)]
pub(super) struct Fork<D> {
    pub entering: Facts<D>,
    pub skipping: Facts<D>,
}

impl Crossing {
    /// How many statements the crossing has.
    pub fn length(&self) -> usize {
        1 + self.takers.len()
    }

    /// The crossing at the start of `block`, and the facts with which each path sets out.
    pub(super) fn find<D: Domain>(
        block: &[Statement],
        facts: &Facts<D>,
        summaries: &Summaries,
    ) -> Option<(Self, Fork<D>)> {
        let (first, rest) = block.split_first()?;
        let starts = Fork::at(first, facts, summaries)?;
        let Fork { mut entering, mut skipping } = starts.clone().past(first, summaries)?;
        let mut takers = Vec::new();
        for statement in rest.iter().take(LONGEST_CROSSING) {
            let takes = Takers {
                entering: !skips(statement, &entering),
                skipping: !skips(statement, &skipping),
            };
            // Walking a block once for each path would double the work at every level of a nest.
            if takes.entering && takes.skipping && statement.kind.blocks().next().is_some() {
                return None;
            }
            takers.push(takes);
            entering = skim(statement, entering, summaries)?;
            skipping = skim(statement, skipping, summaries)?;
            if entering.distance_from(facts)? == skipping.distance_from(facts)? {
                return Some((Self { takers }, starts));
            }
        }
        None
    }
}

impl<D: Domain> Fork<D> {
    /// The two paths just after the test of `statement`, if that is a loop or a scan that acts as an
    /// `if`: it may be skipped, and otherwise runs once and moves the pointer by a known distance.
    pub fn at(statement: &Statement, facts: &Facts<D>, summaries: &Summaries) -> Option<Self> {
        let moves_known_distance = match &statement.kind {
            Kind::Loop(repeated) => summaries.of(repeated).shift()? != 0,
            Kind::Scan(scan) => known_distance(*scan, facts).is_some(),
            _ => false,
        };
        if !moves_known_distance {
            return None;
        }
        let test = statement.kind.loop_test(facts.arithmetic())?;
        let [entering, skipping] = facts.clone().split(&test);
        let fork = Self { entering: entering?, skipping: skipping? };
        if let Kind::Loop(repeated) = &statement.kind {
            let (course, _) = summaries.of(repeated).course(repeated, fork.entering.clone());
            if course == Course::Repeats {
                return None;
            }
        }
        Some(fork)
    }

    /// Takes the paths to the end of `statement`, which is the one that they forked at.
    pub fn past(self, statement: &Statement, summaries: &Summaries) -> Option<Self> {
        let entering = Walker::new(summaries, &mut Unobserved).enter(statement, self.entering)?;
        Some(Self { entering, skipping: self.skipping })
    }
}

/// Whether `statement` is a loop or a scan that is known not to be entered.
fn skips<D: Domain>(statement: &Statement, facts: &Facts<D>) -> bool {
    let test = statement.kind.loop_test(facts.arithmetic());
    test.is_some_and(|test| facts.decide(&test) == Some(false))
}

/// The facts after `statement`, with no look inside its loops.
pub(super) fn skim<D: Domain>(
    statement: &Statement,
    facts: Facts<D>,
    summaries: &Summaries,
) -> Option<Facts<D>> {
    Walker::new(summaries, &mut Unobserved).statement(statement, facts)
}
