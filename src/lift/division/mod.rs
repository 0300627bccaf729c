//! Replaces the usual division loop with a quotient and a remainder.
//!
//! `[->-[>+>>]>[+[-<+>]>+>>]<<<<<]` divides only if its *needs* are met: its spare cells are zero,
//! and its divisor is not 1. Otherwise it may not even come back to its first cell. The analysis
//! could check the needs, but it loses the pointer in such a loop, and so could say nothing of the
//! next one.
//!
//! So all these loops are first replaced on trust, and the result is analysed. If every need holds
//! there, it holds in the source too, because the two programs agree up to the first need that
//! fails. A need that is not shown to hold is tested at run time, with the loop in the `else`. That
//! changes what is known further on, so the analysis is repeated until it raises no new doubt.

mod shape;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use self::shape::DivisionLoop;
use crate::analysis::{Domain, Facts, Observer, Value, Walker};
use crate::ir::{Arithmetic, Block, Condition, Kind, Program, Statement, fits};
use crate::opt::propagate::find_ifs;
use crate::source::Span;

/// If this many analyses all raise new doubts, every loop stays as it is.
const MOST_ATTEMPTS: usize = 6;
/// The end of a program is written twice only if it has at most this many statements.
const LONGEST_COPIED_END: usize = 200;

pub fn run(program: &mut Program) {
    let mut candidates =
        Candidates { arithmetic: program.arithmetic, by_start: FxHashMap::default() };
    program.visit(&mut |statement| candidates.look_at(statement));
    if candidates.by_start.is_empty() {
        return;
    }
    let source = std::mem::take(&mut program.body);
    for _ in 0..MOST_ATTEMPTS {
        program.body = candidates.rebuild(&source, true);
        // A loop that is really an `if` would cost the facts in front of it.
        find_ifs(program);
        let mut audit = Audit { candidates: &mut candidates, has_new_doubt: false };
        Walker::run(program, 0, &mut audit);
        // Every need is now shown or tested. Building once more puts in the divisors that are
        // constants.
        if !audit.has_new_doubt {
            program.body = candidates.rebuild(&source, true);
            return;
        }
        candidates.by_start.retain(|_, candidate| !candidate.is_hopeless);
        // What was learnt of the divisors rested on trust that has just proved wrong.
        candidates.by_start.values_mut().for_each(|candidate| candidate.divisor = None);
    }
    program.body = source;
}

struct Candidates {
    arithmetic: Arithmetic,
    /// By where the loop starts in the source.
    by_start: FxHashMap<u32, Candidate>,
}

/// A loop that has the shape of a division.
struct Candidate {
    division: DivisionLoop,
    /// The first statement that stands for the loop, in front of which the needs must hold.
    first: Statement,
    /// The needs that are tested at run time, by their position.
    tested: BTreeSet<usize>,
    /// Whether a need is known to fail.
    is_hopeless: bool,
    /// What the divisor may hold. It is `None` until the latest analysis has come to the loop.
    divisor: Option<Value>,
}

impl Candidate {
    /// Whether all is known to be in place, but the divisor may be the one that the loop cannot take.
    fn doubts_only_divisor(&self) -> bool {
        let is_on_divisor =
            |need: &usize| matches!(self.division.needs[*need], Condition::NonZero(_));
        !self.tested.is_empty() && self.tested.iter().all(is_on_divisor)
    }
}

impl Candidates {
    fn look_at(&mut self, statement: &Statement) {
        if let Kind::Loop(repeated) = &statement.kind
            && let Some(division) = DivisionLoop::find(repeated, self.arithmetic)
        {
            let span = statement.span.join(repeated.end);
            let first = division.stores(None, span, self.arithmetic).swap_remove(0);
            let tested = BTreeSet::new();
            let candidate =
                Candidate { division, first, tested, is_hopeless: false, divisor: None };
            self.by_start.insert(span.start, candidate);
        }
    }

    /// `block` with each candidate replaced. `ends_program` says that nothing comes after it.
    fn rebuild(&self, block: &[Statement], ends_program: bool) -> Block {
        let mut output = Block::with_capacity(block.len());
        for (index, statement) in block.iter().enumerate() {
            let Kind::Loop(repeated) = &statement.kind else {
                output.push(statement.clone());
                continue;
            };
            let Some(candidate) = self.by_start.get(&statement.span.start) else {
                let body = self.rebuild(&repeated.body, false);
                let test = repeated.condition.clone();
                output.push(Kind::repeat(test, body, repeated.end).at(statement.span));
                continue;
            };
            let divisor = candidate.divisor.and_then(Value::as_constant);
            let mut stores =
                candidate.division.stores(divisor, candidate.first.span, self.arithmetic);
            let tests = candidate.tested.iter().map(|need| candidate.division.needs[*need].clone());
            let (guard, rest) = (Condition::all(tests), &block[index + 1..]);
            let empty_span = Span { end: statement.span.start, ..statement.span };
            if candidate.tested.is_empty() {
                output.append(&mut stores);
            } else if ends_program
                && candidate.doubts_only_divisor()
                && fits(rest, LONGEST_COPIED_END)
            {
                // The loop may lose the pointer, and with it all variables in the code after it.
                // So each arm gets its own copy of that code, and only the rare one suffers.
                stores.extend(self.rebuild(rest, true));
                output.push(Kind::guess(guard, stores, block[index..].to_vec()).at(empty_span));
                break;
            } else {
                output.push(Kind::guess(guard, stores, vec![statement.clone()]).at(empty_span));
            }
        }
        output
    }
}

/// Checks the needs of each division that has been replaced.
struct Audit<'a> {
    candidates: &'a mut Candidates,
    has_new_doubt: bool,
}

impl Observer<Value> for Audit<'_> {
    const LOOKS_AHEAD: bool = true;

    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        let candidate = self.candidates.by_start.get_mut(&statement.span.start);
        let Some(candidate) = candidate.filter(|candidate| candidate.first == *statement) else {
            return;
        };
        let divisor = before.get(candidate.division.divisor);
        candidate.divisor =
            Some(candidate.divisor.map_or(divisor, |earlier| earlier.join(divisor)));
        for (index, need) in candidate.division.needs.iter().enumerate() {
            let outcome = before.decide(need);
            if outcome != Some(true) && candidate.tested.insert(index) {
                candidate.is_hopeless |= outcome == Some(false);
                self.has_new_doubt = true;
            }
        }
    }
}
