//! Drops the test around stores that would change nothing if it failed.
//!
//! `if cell[0] != 0 { cell[1] += cell[0] * cell[2]; cell[0] = 0 }` does not need its `if`.

use super::algebra::NetEffect;
use super::rewrite_statements;
use crate::ir::{Arithmetic, Expr, If, Kind, Program};

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |statement, output| match statement.kind {
        Kind::If(branch) if arithmetic.is_wrapping() && is_needless(&branch, arithmetic) => {
            output.extend(branch.then)
        }
        _ => output.push(statement),
    });
}

fn is_needless(branch: &If, arithmetic: Arithmetic) -> bool {
    let ([only], []) = (&branch.then[..], &branch.otherwise[..]) else { return false };
    let Some(tested) = branch.condition.non_zero_place() else { return false };
    let Some(stores) = only.kind.stores() else { return false };
    // Make the tested place zero, and see whether the stores then add anything to that.
    let when_zero = NetEffect::new(arithmetic, [(tested, Expr::default())]);
    when_zero.then(&NetEffect::new(arithmetic, stores)).is_some_and(|both| both == when_zero)
}
