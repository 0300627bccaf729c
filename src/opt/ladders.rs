//! Replaces a ladder of nested tests on one counter with a minimum.
//!
//! `[->+<[->+<[->+<[…]]]]` moves up to three units and then goes on to the innermost loop. That is
//! `units = min(cell[0], 3)`, without a branch. Rungs may also alternate, as they do in halving.

use std::collections::BTreeMap;

use super::algebra::constant_additions;
use crate::ir::{Arithmetic, Block, Expr, Kind, Operator, Place, Program, Statement};

/// Shorter ladders are quicker as they are.
const FEWEST_RUNGS: usize = 3;
/// A constant must hold the number of rungs, with 8 bits too.
const MOST_RUNGS: usize = 127;
const MOST_PLACES: usize = 8;

type Rung = BTreeMap<Place, i64>;

pub fn run(program: &mut Program) {
    if program.arithmetic.is_wrapping() {
        let arithmetic = program.arithmetic;
        program.blocks_mut().for_each(|body| block(body, arithmetic));
    }
}

/// Works from the outside in, so that a ladder is met at its top.
fn block(statements: &mut Block, arithmetic: Arithmetic) {
    for mut statement in std::mem::take(statements) {
        while let Some((count, stores)) = climb(&statement, arithmetic) {
            statements.extend(Kind::assign(stores).map(|kind| kind.at(statement.span)));
            for _ in 0..count {
                let next = statement.kind.blocks_mut().next().and_then(Vec::pop);
                statement = next.unwrap_or(statement);
            }
        }
        statement.kind.blocks_mut().for_each(|inner| block(inner, arithmetic));
        statements.push(statement);
    }
}

/// What a loop adds before it ends in another loop on the same test, and that loop.
fn rung(statement: &Statement, arithmetic: Arithmetic) -> Option<(Rung, &Statement)> {
    let Kind::Loop(it) = &statement.kind else { return None };
    let (next, before) = it.body.split_last()?;
    let goes_on = matches!(&next.kind, Kind::Loop(inner) if inner.condition == it.condition);
    let additions = goes_on.then(|| constant_additions(before, arithmetic))??;
    (additions.len() <= MOST_PLACES).then_some((additions, next))
}

/// How many rungs from `top` on follow one pattern, and what they store.
fn climb(top: &Statement, arithmetic: Arithmetic) -> Option<(usize, BTreeMap<Place, Expr>)> {
    let counter = top.kind.condition()?.non_zero_place()?;
    let mut rungs =
        std::iter::successors(rung(top, arithmetic), |(_, next)| rung(next, arithmetic))
            .map(|(rung, _)| rung);
    let pattern = [rungs.next()?, rungs.next()?];
    let step = *pattern[0].get(&counter).filter(|step| pattern[1].get(&counter) == Some(step))?;
    let count = 2 + rungs
        .zip(pattern.iter().cycle())
        .take(MOST_RUNGS - 2)
        .take_while(|(rung, expected)| rung == *expected)
        .count();
    if count < FEWEST_RUNGS {
        return None;
    }
    let until_zero = arithmetic.scale(&counter.into(), arithmetic.inverse(step.wrapping_neg())?);
    let climbed = arithmetic.apply(Operator::Minimum, until_zero, Expr::constant(count as i64));
    let second_kind = arithmetic.apply(Operator::Quotient, climbed.clone(), Expr::constant(2));
    let times = [arithmetic.subtract(&climbed, &second_kind), second_kind];
    let mut stores = BTreeMap::new();
    for (rung, times) in pattern.iter().zip(&times) {
        for (place, amount) in rung {
            let value = stores.entry(*place).or_insert_with(|| Expr::from(*place));
            *value = arithmetic.add_multiple(value, *amount, times);
        }
    }
    Some((count, stores))
}
