//! Replaces a ladder of nested tests on one counter with a minimum.
//!
//! A *rung* is a loop that adds some constants and then ends in another loop with the same test. The
//! inner loop leaves the counter at zero, so a rung never has a second round. A *ladder* is a nest of
//! rungs that add the same.
//!
//! `[->+<[->+<[->+<[…]]]]` moves up to three units and then goes on to the innermost loop. That is
//! `units = min(cell[0], 3)`, without a branch. Two kinds of rung may also take turns, as they do in
//! halving, where only every second one adds to the result.

use std::collections::BTreeMap;

use super::algebra::{constant_additions, rounds_until_zero};
use crate::ir::{Arithmetic, Block, Expr, Kind, Operator, Place, Program, Statement};

/// Shorter ladders are quicker as they are.
const FEWEST_RUNGS: usize = 3;
/// A constant must hold the number of rungs, with 8 bits too.
const MOST_RUNGS: usize = 127;
const MOST_PLACES_IN_A_RUNG: usize = 8;

/// What one rung adds to each place.
type Rung = BTreeMap<Place, i64>;

struct Ladder {
    rungs: usize,
    /// What the rungs store between them.
    stores: BTreeMap<Place, Expr>,
}

pub fn run(program: &mut Program) {
    if program.arithmetic.is_wrapping() {
        let arithmetic = program.arithmetic;
        program.blocks_mut().for_each(|body| replace_ladders(body, arithmetic));
    }
}

/// Works from the outside in, so that a ladder is met at its top.
fn replace_ladders(statements: &mut Block, arithmetic: Arithmetic) {
    for mut statement in std::mem::take(statements) {
        while let Some(Ladder { rungs, stores }) = ladder_at(&statement, arithmetic) {
            statements.extend(Kind::assign(stores).map(|kind| kind.at(statement.span)));
            // What is left is the loop inside the last rung.
            for _ in 0..rungs {
                let next = statement.kind.blocks_mut().next().and_then(Vec::pop);
                statement = next.unwrap_or(statement);
            }
        }
        statement.kind.blocks_mut().for_each(|inner| replace_ladders(inner, arithmetic));
        statements.push(statement);
    }
}

/// What a loop adds before it ends in another loop on the same test, and that loop.
fn rung(statement: &Statement, arithmetic: Arithmetic) -> Option<(Rung, &Statement)> {
    let Kind::Loop(repeated) = &statement.kind else { return None };
    let (next, before) = repeated.body.split_last()?;
    let goes_on = matches!(&next.kind, Kind::Loop(inner) if inner.condition == repeated.condition);
    if !goes_on {
        return None;
    }
    let additions = constant_additions(before, arithmetic)?;
    (additions.len() <= MOST_PLACES_IN_A_RUNG).then_some((additions, next))
}

/// The rungs from `top` on that follow the pattern of the first two.
fn ladder_at(top: &Statement, arithmetic: Arithmetic) -> Option<Ladder> {
    let counter = top.kind.condition()?.non_zero_place()?;
    let mut rungs =
        std::iter::successors(rung(top, arithmetic), |(_, next)| rung(next, arithmetic))
            .map(|(rung, _)| rung);
    let pattern = [rungs.next()?, rungs.next()?];
    let step = *pattern[0].get(&counter).filter(|step| pattern[1].get(&counter) == Some(step))?;
    let further = rungs.zip(pattern.iter().cycle()).take(MOST_RUNGS - pattern.len());
    let count = pattern.len() + further.take_while(|(rung, expected)| rung == *expected).count();
    if count < FEWEST_RUNGS {
        return None;
    }
    let until_zero = rounds_until_zero(&counter.into(), step, arithmetic)?;
    let climbed = arithmetic.apply(Operator::Minimum, until_zero, Expr::constant(count as i64));
    // Of five rungs climbed, three are of the first kind and two of the second.
    let second_kind = arithmetic.apply(Operator::Quotient, climbed.clone(), Expr::constant(2));
    let times = [arithmetic.subtract(&climbed, &second_kind), second_kind];
    let mut stores = BTreeMap::new();
    for (rung, times) in pattern.iter().zip(&times) {
        for (place, amount) in rung {
            let value = stores.entry(*place).or_insert_with(|| Expr::from(*place));
            *value = arithmetic.add_multiple(value, *amount, times);
        }
    }
    Some(Ladder { rungs: count, stores })
}
