//! Drops the test around stores that would change nothing if it failed.
//!
//! `if cell[0] != 0 { cell[1] += cell[0] * cell[2]; cell[0] = 0 }` does not need its `if`.

use super::algebra::State;
use super::rewrite_statements;
use crate::ir::{Arithmetic, Expr, If, Kind, Program};

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |statement, output| match statement.kind {
        Kind::If(it) if arithmetic.is_wrapping() && is_needless(&it, arithmetic) == Some(true) => {
            output.extend(it.then)
        }
        _ => output.push(statement),
    });
}

fn is_needless(it: &If, arithmetic: Arithmetic) -> Option<bool> {
    let ([only], []) = (&it.then[..], &it.otherwise[..]) else { return None };
    let when_zero = State::new(arithmetic, [(it.condition.non_zero_place()?, Expr::default())]);
    Some(when_zero.then(&State::new(arithmetic, only.kind.stores()?))? == when_zero)
}
