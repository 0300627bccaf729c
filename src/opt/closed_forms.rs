//! Replaces a counting loop without branches by the polynomial that it computes.
//!
//! That covers loops that also store constants (`[->[-]<]`), nested multiplication
//! (`[->[->+>+<<]>>[-<<+>>]<<<]`) and sums such as 1 + 2 + … + n. A geometric series, such as a
//! power, has no such form and stays a loop.

use super::algebra::{Memo, Steady, paths};
use super::rewrite_statements;
use crate::ir::{Arithmetic, Block, Kind, Loop, Program, Statement};
use crate::source::Span;

pub fn run(program: &mut Program) {
    let (arithmetic, mut memo) = (program.arithmetic, Memo::default());
    rewrite_statements(program, &mut |statement, output| {
        let closed = match &statement.kind {
            Kind::Loop(it) if it.body.iter().all(|inner| inner.kind.is_store()) => {
                let span = statement.span.join(it.end);
                memo.get(it, span, |shape| Some(vec![close(shape, span, arithmetic)?]))
            }
            _ => None,
        };
        match closed {
            Some(closed) => output.extend(closed),
            None => output.push(statement),
        }
    });
}

fn close(it: &Loop, span: Span, arithmetic: Arithmetic) -> Option<Statement> {
    let counter = it.condition.non_zero_place()?;
    let steady = Steady::new(paths(&it.body, arithmetic).first()?, &it.condition, |_| false)?;
    let ([], [(_, further_rounds)]) = (&steady.guards[..], &steady.countdowns[..]) else {
        return None;
    };
    let rounds = arithmetic.add_constant(further_rounds, 1);
    // Where the count is a multiple of the counter, it is right for a loop that never runs too.
    let is_plain_count = rounds.constant_part() == 0
        && matches!(rounds.terms(), [term] if term.place() == Some(counter));
    if let Some(all) = is_plain_count.then(|| steady.repeat(&rounds)).flatten() {
        return all.into_statement(span);
    }
    let all = steady.once_and(further_rounds)?.into_statement(span)?;
    Some(Kind::branch(it.condition.clone(), vec![all], Block::new()).at(span))
}
