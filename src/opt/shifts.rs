//! Makes the rounds of a walk that shifts an array independent of each other.
//!
//! `[[-<+>]>]` adds each cell to its left neighbour and clears it. From the second round on, that
//! neighbour is the cell that was just cleared. So those rounds only copy, and just the last one
//! has to clear. No round then waits for another, and back ends can do many at once.

use super::algebra::NetEffect;
use super::rewrite_statements;
use crate::ir::{Arithmetic, Block, Kind, Loop, Place, Program, Statement};
use crate::source::Span;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |statement, output| {
        let peeled = match &statement.kind {
            Kind::Loop(repeated) if !repeated.is_short => {
                with_first_round_apart(repeated, statement.span, arithmetic)
            }
            _ => None,
        };
        output.push(peeled.unwrap_or(statement));
    });
}

/// The loop as an `if` of three parts: its first round as it was, a loop for the later rounds, and the
/// stores that those have put off. `None` if no store can be put off.
fn with_first_round_apart(
    repeated: &Loop,
    span: Span,
    arithmetic: Arithmetic,
) -> Option<Statement> {
    let [work, step @ Statement { kind: Kind::Move(stride), .. }] = &repeated.body[..] else {
        return None;
    };
    let tested = repeated.condition.non_zero_place()?;
    let round = NetEffect::new(arithmetic, work.kind.stores()?);

    // A constant that the next round overwrites need not be stored: that round can use the constant
    // in place of the cell. `handed_on` has these, under the names that the next round gives them.
    let (mut handed_on, mut later_round) = (NetEffect::unchanged(arithmetic), round.clone());
    for (place, value) in &round.values {
        let next_name = Place::Cell(place.offset()? - stride);
        if value.as_constant().is_some()
            && round.values.contains_key(&next_name)
            && next_name != tested
        {
            handed_on.set(next_name, value.clone());
            later_round.values.remove(place);
        }
    }
    let later_stores =
        later_round.values.iter().map(|(place, value)| Some((*place, handed_on.evaluate(value)?)));
    let later_round = NetEffect::new(arithmetic, later_stores.collect::<Option<Vec<_>>>()?);

    let later_body =
        later_round.into_statement(work.span).into_iter().chain([step.clone()]).collect();
    let mut entered = repeated.body.clone();
    entered.push(Kind::repeat(repeated.condition.clone(), later_body, repeated.end).at(span));
    entered.push(handed_on.into_statement(work.span)?);
    Some(Kind::branch(repeated.condition.clone(), entered, Block::new()).at(span))
}
