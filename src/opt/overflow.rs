//! Spells out each checked addition as a test and an addition, which the other passes know.
//!
//! A loop that only counts gets one test a cell for all its rounds. If a cell would overflow, the loop
//! runs as it is, to its error. Otherwise a copy without checks runs, which becomes a multiplication.

use std::collections::BTreeMap;

use crate::ir::{
    Arithmetic, Block, Condition, Expr, Fault, Kind, Loop, Operator, Place, Program, Statement,
};
use crate::source::Span;

/// Each test has a copy of the loop.
const MOST_TESTS: usize = 6;

pub fn run(program: &mut Program) {
    if program.any(&|kind| matches!(kind, Kind::CheckedAdd { .. })) {
        spell_out_checks(&mut program.body, program.arithmetic);
    }
}

fn spell_out_checks(statements: &mut Block, arithmetic: Arithmetic) {
    for mut statement in std::mem::take(statements) {
        let span = statement.span;
        if let Kind::CheckedAdd { place, amount } = statement.kind {
            statements.extend(test_and_add(place, amount, span, arithmetic));
            continue;
        }
        let unchecked = match &statement.kind {
            Kind::Loop(repeated) => unchecked_copy(repeated, arithmetic),
            _ => None,
        };
        statement.kind.blocks_mut().for_each(|inner| spell_out_checks(inner, arithmetic));
        match unchecked {
            Some(unchecked) => statements.extend(unchecked.after_tests(statement)),
            None => statements.push(statement),
        }
    }
}

fn test_and_add(place: Place, amount: i64, span: Span, arithmetic: Arithmetic) -> Block {
    let (most, count) = (arithmetic.unsigned(-1), amount.unsigned_abs());
    let number = |value: u64| Expr::constant(arithmetic.reduce(value as i64));
    let fail = Kind::Fail(Box::new(Fault::overflow(amount, arithmetic))).at(span);
    let overflows = match amount {
        _ if count > most => return vec![fail],
        // These two can be tests for equality, from which the analysis learns more than from a `<`.
        -1 => Condition::zero(place),
        1 => Condition::equal(place, -1, arithmetic),
        ..=0 => Condition::Less(place.into(), number(count)),
        _ => Condition::Less(number(most - count), place.into()),
    };
    vec![
        Kind::branch(overflows, vec![fail], Block::new()).at(span),
        Kind::Add { place, amount: arithmetic.reduce(amount) }.at(span),
    ]
}

/// A counting loop without its checks.
struct UncheckedCopy {
    /// For each checked cell, the condition under which it overflows before the loop has ended.
    risks: Vec<Condition>,
    copy: Kind,
}

/// The copy, if the loop counts its cell down by one and adds once to each of some others.
fn unchecked_copy(repeated: &Loop, arithmetic: Arithmetic) -> Option<UncheckedCopy> {
    let counter = repeated.condition.non_zero_place()?;
    let (mut amounts, mut risks, mut body) = (BTreeMap::new(), Vec::new(), Block::new());
    for statement in &repeated.body {
        let (Kind::Add { place, amount } | Kind::CheckedAdd { place, amount }) = statement.kind
        else {
            return None;
        };
        if amounts.insert(place, amount).is_some()
            || amount.unsigned_abs() > arithmetic.unsigned(-1)
        {
            return None;
        }
        if place != counter && matches!(statement.kind, Kind::CheckedAdd { .. }) {
            // How far the cell is from 0 or from its greatest value, which the IR writes as -1.
            let room = if amount < 0 {
                place.into()
            } else {
                arithmetic.subtract(&Expr::constant(-1), &place.into())
            };
            let step = Expr::constant(arithmetic.reduce(amount.abs()));
            let rounds_that_fit = arithmetic.apply(Operator::Quotient, room, step);
            risks.push(Condition::Less(rounds_that_fit, counter.into()));
        }
        body.push(Kind::Add { place, amount: arithmetic.reduce(amount) }.at(statement.span));
    }
    if amounts.get(&counter) != Some(&-1) || risks.len() > MOST_TESTS {
        return None;
    }
    Some(UncheckedCopy {
        risks,
        copy: Kind::repeat(repeated.condition.clone(), body, repeated.end),
    })
}

impl UncheckedCopy {
    /// Where a risk holds, the `checked` loop runs, and is sure to fail. So the copy needs no `else`,
    /// and can simply follow the tests.
    fn after_tests(self, checked: Statement) -> Block {
        let span = checked.span;
        let test = |risk| Kind::branch(risk, vec![checked.clone()], Block::new()).at(span);
        self.risks.into_iter().map(test).chain([self.copy.at(span)]).collect()
    }
}
