//! Folds runs of additions and of moves, also across comments: `++ +-` adds 2.

use super::rewrite_statements;
use crate::ir::{Kind, Program};

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |statement, output| {
        let Some(last) = output.last_mut() else { return output.push(statement) };
        let total = match (&mut last.kind, &statement.kind) {
            (Kind::Add { place, amount }, Kind::Add { place: next_place, amount: more })
                if place == next_place =>
            {
                *amount = arithmetic.reduce(amount.wrapping_add(*more));
                *amount
            }
            (Kind::Move(distance), Kind::Move(more)) => {
                *distance += more;
                (*distance).into()
            }
            _ => return output.push(statement),
        };
        last.span = last.span.join(statement.span);
        if total == 0 {
            output.pop();
        }
    });
}
