//! Ifs that move the pointer.
//!
//! brainfuck has no `if`, and a loop that tests a cell without clearing it can end only on another
//! cell. So `>+<[>-]>[>]<<` leaves the pointer in one of two places after its first loop, and has a
//! second loop, which only the path that skipped the first one enters, to bring them together again.
//! The statements from the first loop to that meeting are a *crossing*.

use super::loops::known_distance;
use super::walker::Skim;
use super::{Course, Domain, Facts, Summaries, Walker};
use crate::ir::{Kind, Statement};

/// Each path gets its own copy of what lies between the loops, so that must be short.
pub(super) const LONGEST_CROSSING: usize = 12;

/// In the pairs here, the path that enters the first loop comes before the one that skips it.
#[derive(Clone, Debug)]
pub struct Crossing {
    /// For each statement after the first, whether each path does anything in it. No loop is
    /// entered by both.
    pub takers: Vec<[bool; 2]>,
}

impl Crossing {
    /// In statements.
    pub fn length(&self) -> usize {
        1 + self.takers.len()
    }

    /// The crossing at the start of `block`, and the facts with which each path sets out.
    pub(super) fn find<D: Domain>(
        block: &[Statement],
        facts: &Facts<D>,
        summaries: &Summaries,
    ) -> Option<(Self, [Facts<D>; 2])> {
        let (first, rest) = block.split_first()?;
        let starts = fork(first, facts, summaries)?;
        let (mut paths, mut takers) = (past_fork(first, starts.clone(), summaries)?, Vec::new());
        for statement in rest.iter().take(LONGEST_CROSSING) {
            let takes = [0, 1].map(|path| !skips(statement, &paths[path]));
            if takes == [true; 2] && statement.kind.blocks().next().is_some() {
                return None;
            }
            takers.push(takes);
            let [entering, skipping] = paths.map(|path| skim(statement, path, summaries));
            paths = [entering?, skipping?];
            if paths[0].distance_from(facts)? == paths[1].distance_from(facts)? {
                return Some((Self { takers }, starts));
            }
        }
        None
    }
}

/// The facts of the two paths, if `statement` is an `if` that moves the pointer by a known distance.
pub(super) fn fork<D: Domain>(
    statement: &Statement,
    facts: &Facts<D>,
    summaries: &Summaries,
) -> Option<[Facts<D>; 2]> {
    let may_fork = match &statement.kind {
        Kind::Loop(repeated) => summaries.of(repeated).shift()? != 0,
        Kind::Scan(scan) => known_distance(*scan, facts).is_some(),
        _ => false,
    };
    let test = may_fork.then(|| statement.kind.loop_test(facts.arithmetic()))??;
    let [entering, skipping] = facts.clone().split(&test);
    let [entering, skipping] = [entering?, skipping?];
    let is_once = match &statement.kind {
        Kind::Loop(repeated) => {
            summaries.of(repeated).course(repeated, entering.clone()).0 != Course::Repeats
        }
        _ => true,
    };
    is_once.then_some([entering, skipping])
}

/// Takes the paths from [`fork`] to the end of its statement.
pub(super) fn past_fork<D: Domain>(
    statement: &Statement,
    [entering, skipping]: [Facts<D>; 2],
    summaries: &Summaries,
) -> Option<[Facts<D>; 2]> {
    Some([Walker::new(summaries, &mut Skim).enter(statement, entering)?, skipping])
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
    Walker::new(summaries, &mut Skim).statement(statement, facts)
}
