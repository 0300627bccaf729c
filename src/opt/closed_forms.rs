//! Replaces a counting loop without branches by the polynomial that it computes.
//!
//! That covers loops that also store constants (`[->[-]<]`), nested multiplication
//! (`[->[->+>+<<]>>[-<<+>>]<<<]`) and sums such as 1 + 2 + … + n. A geometric series, such as a
//! power, has no such form and stays a loop.

use super::algebra::{Memo, SteadyPath, paths};
use super::rewrite_statements;
use crate::ir::{Arithmetic, Block, Kind, Loop, Program, Statement};
use crate::source::Span;

pub fn run(program: &mut Program) {
    let (arithmetic, mut memo) = (program.arithmetic, Memo::default());
    rewrite_statements(program, &mut |statement, output| {
        let closed = match &statement.kind {
            Kind::Loop(repeated) if repeated.body.iter().all(|inner| inner.kind.is_store()) => {
                let span = statement.span.join(repeated.end);
                memo.get_or_find(repeated, span, |shape| {
                    Some(vec![closed_form(shape, span, arithmetic)?])
                })
            }
            _ => None,
        };
        match closed {
            Some(closed) => output.extend(closed),
            None => output.push(statement),
        }
    });
}

/// One statement that does what the loop does. The body must be nothing but stores.
fn closed_form(repeated: &Loop, span: Span, arithmetic: Arithmetic) -> Option<Statement> {
    let counter = repeated.condition.non_zero_place()?;
    let paths = paths(&repeated.body, arithmetic);
    let steady = SteadyPath::new(paths.first()?, &repeated.condition, |_| false)?;
    let ([], [loop_test]) = (&steady.guards[..], &steady.countdowns[..]) else { return None };
    // The test comes after a round, so it counts only the rounds that follow the first.
    let further_rounds = &loop_test.rounds;
    let rounds = arithmetic.add_constant(further_rounds, 1);
    // Where the count is a multiple of the counter, it is right for a loop that never runs too.
    let is_plain_count = rounds.constant_part() == 0
        && matches!(rounds.terms(), [term] if term.place() == Some(counter));
    if is_plain_count && let Some(all) = steady.repeat(&rounds) {
        return all.into_statement(span);
    }
    // A loop that stores a constant does so only if it runs, and so it needs an `if`.
    let all = steady.repeat_once_and(further_rounds)?.into_statement(span)?;
    Some(Kind::branch(repeated.condition.clone(), vec![all], Block::new()).at(span))
}
