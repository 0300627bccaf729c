//! Gives an `if` the statements that belong in its arms.
//!
//! brainfuck has no `else`. It raises a flag, lowers it in the first arm, and then tests the flag.
//! So where each arm of one `if` settles the test of the next, the two are one:
//! `f = 1; if a { X; f = 0 }; if f { Y }` becomes `f = 1; if a { X; f = 0 } else { Y }`.
//!
//! An `if` must also empty the cell that it tests, and may move it to a spare cell that is moved
//! back afterwards. That store does nothing unless the arm has run, so it goes into the arm.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{LARGEST_INSPECTED, is_variable};
use crate::analysis::{Domain, Facts, Observer, Value, Walker, facts_after};
use crate::ir::{self, Block, Condition, Expr, If, Kind, Program, Statement, fits};
use crate::opt::rewrite_statements;

/// The stores between two ifs are copied into both arms. Nearly all then do nothing in one.
const MOST_STORES_BETWEEN: usize = 8;
/// The most comparisons in one test.
pub const MOST_COMPARISONS: usize = 12;

pub fn run(program: &mut Program) {
    let mut starts = FactsBeforeIfs(FxHashMap::default());
    Walker::run(program, 0, &mut starts);
    starts.block(&mut program.body);
    rewrite_statements(program, &mut |mut statement, output| {
        if let Kind::If(outer) = &mut statement.kind {
            join_nested_tests(outer);
            take_raised_flag(outer, output);
        }
        output.push(statement);
    });
}

/// The facts in front of each `if`, by its address. They are `None` if the walk has come there more
/// than once, since the facts of one visit need not hold at another.
struct FactsBeforeIfs(FxHashMap<*const Statement, Option<Facts<Value>>>);

impl Observer<Value> for FactsBeforeIfs {
    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        if matches!(statement.kind, Kind::If(_)) {
            let entry = self.0.entry(statement);
            entry.and_modify(|facts| *facts = None).or_insert_with(|| Some(before.clone()));
        }
    }

    fn doubts(&self, _statement: &Statement) -> bool {
        true
    }
}

impl FactsBeforeIfs {
    fn block(&mut self, block: &mut Block) {
        // The facts are fetched first, because a statement's address changes when it is moved.
        let mut starts = VecDeque::with_capacity(block.len());
        for statement in block.iter_mut() {
            starts.push_back(self.0.remove(&std::ptr::from_ref(statement)).flatten());
            statement.kind.blocks_mut().for_each(|inner| self.block(inner));
        }
        let mut rest = VecDeque::from(std::mem::take(block));
        while let Some((mut statement, start)) = rest.pop_front().zip(starts.pop_front()) {
            if let Kind::If(branch) = &mut statement.kind
                && let Some(ends) = start.and_then(|start| facts_at_ends(branch, start))
            {
                let following = rest.make_contiguous();
                if let Some(count) = take_next_if(branch, &ends, following) {
                    rest.drain(..count);
                    starts.drain(..count);
                } else if let Some(position) = take_next_store(branch, &ends, following) {
                    rest.remove(position);
                    starts.remove(position);
                }
            }
            block.push(statement);
        }
    }
}

/// What is known at the end of each arm, if both can get there and are small enough to look into.
fn facts_at_ends(branch: &If, start: Facts<Value>) -> Option<[Facts<Value>; 2]> {
    let at_end = |arm: &Block, facts: Option<Facts<Value>>| {
        facts_after(arm, facts.filter(|_| fits(arm, LARGEST_INSPECTED) && !branch.is_guess)?)
    };
    let [then, otherwise] = start.split(&branch.condition);
    Some([at_end(&branch.then, then)?, at_end(&branch.otherwise, otherwise)?])
}

/// If the arms of `branch` settle the test of the next `if` in opposite ways, appends to each the
/// arm that would follow it. Returns how many of the `following` statements have been taken in.
fn take_next_if(
    branch: &mut If,
    ends: &[Facts<Value>; 2],
    following: &[Statement],
) -> Option<usize> {
    let stores = following.iter().take(MOST_STORES_BETWEEN).take_while(|next| next.kind.is_store());
    let (between, rest) = following.split_at(stores.count());
    let Kind::If(next) = &rest.first()?.kind else { return None };
    let outcome = |end: &Facts<Value>| facts_after(between, end.clone())?.decide(&next.condition);
    let outcomes = [outcome(&ends[0])?, outcome(&ends[1])?];
    if outcomes[0] == outcomes[1] || next.is_guess {
        return None;
    }
    for (arm, holds) in [&mut branch.then, &mut branch.otherwise].into_iter().zip(outcomes) {
        arm.extend_from_slice(between);
        arm.extend_from_slice(if holds { &next.then } else { &next.otherwise });
    }
    Some(between.len() + 1)
}

/// Takes the next store into one arm, if it goes on with that arm's work and does nothing after the
/// other. It looks past prints. Returns the position of that store in `following`.
fn take_next_store(
    branch: &mut If,
    ends: &[Facts<Value>; 2],
    following: &[Statement],
) -> Option<usize> {
    let is_print = |next: &&Statement| matches!(next.kind, Kind::Print(..));
    let (prints, rest) = following.split_at(following.iter().take_while(is_print).count());
    let store = rest.first()?;
    let (target, value) = store.kind.single_store()?;
    let is_printed = || {
        let [printed, _] = ir::places(prints);
        printed.contains(&target)
    };
    if !is_variable(target) || is_printed() {
        return None;
    }
    let does_nothing = |facts: &Facts<Value>| {
        let known = |place| facts.get(place).as_constant().map(Expr::constant);
        let arithmetic = facts.arithmetic();
        arithmetic.substitute(&arithmetic.subtract(&value, &target.into()), known).is_zero()
    };
    let arm = match ends.each_ref().map(does_nothing) {
        [false, true] => &mut branch.then,
        [true, false] => &mut branch.otherwise,
        _ => return None,
    };
    let [_, written] = ir::places(arm);
    let continues_arm = written.iter().any(|place| *place != target && value.mentions(*place));
    continues_arm.then(|| {
        arm.push(store.clone());
        prints.len()
    })
}

/// `if a { if b { … } }` is `if a and b { … }`.
fn join_nested_tests(outer: &mut If) {
    if let ([Statement { kind: Kind::If(inner), .. }], []) =
        (&mut outer.then[..], &outer.otherwise[..])
        && inner.otherwise.is_empty()
    {
        let tests = [tests_in(&outer.condition), tests_in(&inner.condition)].concat();
        if tests.len() <= MOST_COMPARISONS {
            (outer.condition, outer.then) =
                (Condition::all(tests), std::mem::take(&mut inner.then));
        }
    }
}

/// `f = 1; if a { f = 0 }` is `if a { f = 0 } else { f = 1 }`.
fn take_raised_flag(branch: &mut If, before: &mut Block) {
    if let ([Statement { kind: Kind::Set { place, .. }, .. }], []) =
        (&branch.then[..], &branch.otherwise[..])
        && !branch.condition.operands().any(|value| value.mentions(*place))
    {
        let raises = |last: &mut Statement| last.kind == Kind::Set { place: *place, value: 1 };
        branch.otherwise.extend(before.pop_if(raises));
    }
}

/// The tests that must all hold for `condition` to hold.
pub fn tests_in(condition: &Condition) -> &[Condition] {
    if let Condition::All(tests) = condition { tests } else { std::slice::from_ref(condition) }
}

/// The last touches. They come after the repeated passes, which would undo one of them, and whose
/// last round may have made the other possible.
pub fn finish(program: &mut Program) {
    rewrite_statements(program, &mut |mut statement, output| {
        if let Kind::If(branch) = &mut statement.kind {
            join_nested_tests(branch);
            order_for_else_if(branch);
        }
        output.push(statement);
    });
}

/// Turns an `if` round when its first arm is only another `if`, so that cases read as a chain.
fn order_for_else_if(branch: &mut If) {
    let is_lone_if = |arm: &Block| matches!(arm[..], [Statement { kind: Kind::If(_), .. }]);
    if is_lone_if(&branch.then)
        && !(branch.otherwise.is_empty() || is_lone_if(&branch.otherwise) || branch.is_guess)
        && let Some(opposite) = branch.condition.negated()
    {
        branch.condition = opposite;
        std::mem::swap(&mut branch.then, &mut branch.otherwise);
    }
}
