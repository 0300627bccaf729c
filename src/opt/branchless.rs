//! Turns a small `if` into arithmetic on `minimum(cell, 1)`, which is 0 or 1.
//!
//! `if cell[0] != 0 { cell[1] += 3; cell[0] = 0 }` is `cell[1] += 3 * minimum(cell[0], 1)`. No
//! branch is left to mispredict or to compile, and chains of flags merge into one assignment.

use super::algebra::NetEffect;
use super::rewrite_statements;
use crate::ir::{Arithmetic, Expr, If, Kind, Operator, Program, Statement};

/// The stores now always run, so there must be few.
const MOST_STORES: usize = 4;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |statement, output| {
        let stores = match &statement.kind {
            Kind::If(branch) if arithmetic.is_wrapping() => {
                without_branch(branch, output.last(), arithmetic)
            }
            _ => None,
        };
        match stores {
            Some(stores) => output.extend(stores.into_statement(statement.span)),
            None => output.push(statement),
        }
    });
}

/// Stores that do what the `if` does. `previous` is the statement in front of it: a flag that it has
/// just set to a constant is known too, for when the test fails.
fn without_branch(
    branch: &If,
    previous: Option<&Statement>,
    arithmetic: Arithmetic,
) -> Option<NetEffect> {
    let ([only], []) = (&branch.then[..], &branch.otherwise[..]) else { return None };
    let tested = branch.condition.non_zero_place()?;
    let stores = only.kind.stores().filter(|stores| stores.len() <= MOST_STORES)?;
    let just_stored = previous.and_then(|previous| previous.kind.stores()).unwrap_or_default();
    let constants = just_stored.into_iter().filter(|(_, value)| value.terms().is_empty());
    let when_zero = NetEffect::new(arithmetic, constants.chain([(tested, Expr::default())]));
    let is_taken = arithmetic.apply(Operator::Minimum, tested.into(), Expr::constant(1));
    let is_skipped = arithmetic.subtract(&Expr::constant(1), &is_taken);

    // Each store now runs whatever the test says. Its *harm* is what it adds to its place when the
    // test fails. That must be a constant, and in that case is taken off again.
    let corrected = stores.into_iter().map(|(place, value)| {
        let harm =
            when_zero.evaluate(&arithmetic.subtract(&value, &place.into()))?.as_constant()?;
        Some((place, arithmetic.add_multiple(&value, harm.wrapping_neg(), &is_skipped)))
    });
    Some(NetEffect::new(arithmetic, corrected.collect::<Option<Vec<_>>>()?))
}
