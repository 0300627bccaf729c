//! Tests once that the cells which keep the pointer in step are as their author meant them to be.
//!
//! `[>-]>[>]<<` is an `if` only if the cells to its right are 1 and 0. The analysis calls those the
//! *needs* of a [`Region`]. A *guess* is two copies of the region behind a test of them:
//! `if the needs are met { code } else { code }`. In the first copy `propagate` now knows where the
//! pointer is. The second is right whatever the cells hold.
//!
//! The search goes from the outside in, so the test stands outside as many loops as possible. A guess
//! that mostly fails in a [trial](super::trial) is taken back, and smaller ones are tried inside it.

use super::rewrite_statements;
use super::trial::{Outcomes, Trial};
use crate::analysis::{Region, Summaries, longest_region};
use crate::ir::{Arithmetic, Block, Condition, If, Kind, Program, Statement, any};

/// Each trial can only take back guesses for smaller ones, which the next trial then weighs.
const MOST_TRIALS: usize = 3;
/// A guess that fails less often than this may do so only because the trial's input is made up.
const FEWEST_FAILURES: usize = 4;

pub fn run(program: &mut Program) {
    if program.tape.is_none() {
        return;
    }
    let arithmetic = program.arithmetic;
    for (index, body) in program.blocks_mut().enumerate() {
        let is_routine = index > 0;
        *body = Guesses::new(arithmetic).block(body, is_routine);
    }
    for _ in 0..MOST_TRIALS {
        if !program.any(&is_guess) || !take_back_poor_guesses(program) {
            break;
        }
    }
}

fn is_guess(kind: &Kind) -> bool {
    matches!(kind, Kind::If(branch) if branch.is_guess)
}

fn is_poor(Outcomes { held, failed }: Outcomes) -> bool {
    failed > held && failed >= FEWEST_FAILURES
}

/// Replaces each guess that is mostly wrong in a trial with guesses in its loops. Says whether any
/// of those is new.
fn take_back_poor_guesses(program: &mut Program) -> bool {
    let (trial, arithmetic) = (Trial::run(program), program.arithmetic);
    let mut has_new = false;
    rewrite_statements(program, &mut |statement, output| match &statement.kind {
        Kind::If(branch) if branch.is_guess && is_poor(trial.outcomes(branch)) => {
            let pass = Guesses::new(arithmetic);
            let smaller: Block =
                branch.otherwise.iter().map(|inner| pass.inside(inner, true)).collect();
            has_new |= any(&smaller, &is_guess);
            output.extend(smaller);
        }
        _ => output.push(statement),
    });
    has_new
}

struct Guesses {
    summaries: Summaries,
    arithmetic: Arithmetic,
}

impl Guesses {
    fn new(arithmetic: Arithmetic) -> Self {
        Self { summaries: Summaries::new(arithmetic), arithmetic }
    }

    /// A copy of `block` with guesses in it. `may_repeat` says that it is in a loop or a routine.
    fn block(&self, mut block: &[Statement], may_repeat: bool) -> Block {
        let mut output = Block::with_capacity(block.len());
        while let Some(first) = block.first() {
            let Region { length, needs } = longest_region(block, &self.summaries);
            let region;
            (region, block) = block.split_at(length.max(1));
            if length == 0 {
                output.push(self.inside(first, may_repeat));
            } else if needs.is_empty() || !(may_repeat || has_nested_loops(region)) {
                // There is nothing to guess, or the code runs only once and is not worth a copy.
                output.extend_from_slice(region);
            } else {
                let tests = needs
                    .iter()
                    .map(|need| Condition::equal(need.place, need.value, self.arithmetic));
                let guess = Kind::guess(Condition::all(tests), region.into(), region.into());
                output.push(guess.at(first.span));
            }
        }
        output
    }

    /// A copy of a statement that is in no region, with guesses in its blocks.
    fn inside(&self, statement: &Statement, may_repeat: bool) -> Statement {
        let kind = match &statement.kind {
            Kind::Loop(repeated) => Kind::repeat(
                repeated.condition.clone(),
                self.block(&repeated.body, true),
                repeated.end,
            ),
            Kind::If(branch) => {
                let If { condition, then, otherwise, .. } = &**branch;
                let [then, otherwise] = [then, otherwise].map(|arm| self.block(arm, may_repeat));
                Kind::branch(condition.clone(), then, otherwise)
            }
            kind => kind.clone(),
        };
        kind.at(statement.span)
    }
}

/// Whether the region has a loop within a loop. The inner one may be an `if` that runs many times.
fn has_nested_loops(region: &[Statement]) -> bool {
    let is_loop = |kind: &Kind| matches!(kind, Kind::Loop(_) | Kind::Scan(_));
    region.iter().flat_map(|statement| statement.kind.blocks()).any(|inner| any(inner, &is_loop))
}
