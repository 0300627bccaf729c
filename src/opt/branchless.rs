//! Turns a small `if` into arithmetic on `minimum(cell, 1)`, which is 0 or 1.
//!
//! `if cell[0] != 0 { cell[1] += 3; cell[0] = 0 }` is `cell[1] += 3 * minimum(cell[0], 1)`. No
//! branch is left to mispredict or to compile, and chains of flags merge into one assignment.

use super::algebra::State;
use super::rewrite_statements;
use crate::ir::{Arithmetic, Expr, If, Kind, Operator, Program, Statement};

/// The stores now always run, so there must be few.
const MOST_STORES: usize = 4;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |statement, output| {
        let stores = match &statement.kind {
            Kind::If(it) if arithmetic.is_wrapping() => {
                without_branch(it, output.last(), arithmetic)
            }
            _ => None,
        };
        match stores {
            Some(stores) => output.extend(stores.into_statement(statement.span)),
            None => output.push(statement),
        }
    });
}

fn without_branch(it: &If, previous: Option<&Statement>, arithmetic: Arithmetic) -> Option<State> {
    let ([only], []) = (&it.then[..], &it.otherwise[..]) else { return None };
    let (tested, stores) = (
        it.condition.non_zero_place()?,
        only.kind.stores().filter(|stores| stores.len() <= MOST_STORES)?,
    );
    let just_stored = previous.and_then(|previous| previous.kind.stores()).unwrap_or_default();
    let constants = just_stored.into_iter().filter(|(_, value)| value.terms().is_empty());
    let when_zero = State::new(arithmetic, constants.chain([(tested, Expr::default())]));
    let is_taken = arithmetic.apply(Operator::Minimum, tested.into(), Expr::constant(1));
    let is_skipped = arithmetic.subtract(&Expr::constant(1), &is_taken);

    // Each store runs whatever the test says, less the harm that it does when the test fails.
    let corrected = stores.into_iter().map(|(place, value)| {
        let harm =
            when_zero.evaluate(&arithmetic.subtract(&value, &place.into()))?.as_constant()?;
        Some((place, arithmetic.add_multiple(&value, harm.wrapping_neg(), &is_skipped)))
    });
    Some(State::new(arithmetic, corrected.collect::<Option<Vec<_>>>()?))
}
