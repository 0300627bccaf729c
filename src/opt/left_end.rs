//! Keeps the error of a tape that grows only to the right, when other passes drop moves.
//!
//! `<>` is no move at all to them, but on the first cell it must fail. So in front of each move that
//! may go too far, this puts a [`Kind::Visit`], which they keep as they would a print. It leaves out
//! the visits to cells that are known to be there.
//!
//! To know which those are, it keeps count of the *room*: how many cells there surely are to the left
//! of the pointer. In `><<` the room is 0, then 1, then 0, so only the last move needs a visit.

use crate::analysis::Extents;
use crate::ir::{Block, Kind, Loop, Place, Program, Side, Statement};
use crate::options::TapeShape;
use crate::source::Span;

/// Takes plain IR.
pub fn run(program: &mut Program) {
    if program.tape_shape() == TapeShape::Right {
        let extents = Extents::new([&program.body[..]]);
        program.body = with_visits(&program.body, 0, &extents);
    }
}

/// `room` is how many cells there surely are to the left of the pointer.
fn with_visits(block: &[Statement], mut room: i64, extents: &Extents) -> Block {
    let mut output = Block::with_capacity(block.len());
    for statement in block {
        match &statement.kind {
            Kind::Loop(repeated) => {
                push_loop(repeated, statement.span, &mut room, extents, &mut output)
            }
            _ => {
                output.extend(visit_for(statement, 0, &mut room));
                output.push(statement.clone());
            }
        }
    }
    output
}

/// Brings `room` up to date for one statement, and gives the visit that it needs. The visit may stand
/// earlier than the statement, which then runs `position` cells right of where the visit does.
fn visit_for(statement: &Statement, position: i32, room: &mut i64) -> Option<Statement> {
    let Kind::Move(distance) = statement.kind else { return None };
    let room_after = *room + i64::from(distance);
    *room = room_after.max(0);
    (room_after < 0).then(|| Kind::Visit(Place::Cell(position + distance)).at(statement.span))
}

/// Appends a loop with its visits, and brings `room` up to date.
fn push_loop(repeated: &Loop, span: Span, room: &mut i64, extents: &Extents, output: &mut Block) {
    let with_body = |body| Kind::repeat(repeated.condition.clone(), body, repeated.end).at(span);
    if let [Statement { kind: Kind::Move(..0), span: step }] = repeated.body[..] {
        // Nothing is ever stored left of the first cell, so `[<]` stops as soon as it is there.
        output.extend([with_body(repeated.body.clone()), Kind::Visit(Place::Cell(0)).at(step)]);
        *room = 0;
        return;
    }
    let may_drift_left = extents.of(&repeated.body).end.left.is_none_or(|end| end < 0);
    if may_drift_left {
        *room = 0;
        return output.push(with_body(with_visits(&repeated.body, 0, extents)));
    }
    // No later round goes further left than the first. The visits that a round makes before it does
    // anything observable are made once, in front of the loop. So `[-<+>]` stays a loop that only counts.
    let is_unseen =
        |statement: &&Statement| matches!(statement.kind, Kind::Add { .. } | Kind::Move(_));
    let (mut visits, mut position, mut room_inside) = (Block::new(), 0, *room);
    for statement in repeated.body.iter().take_while(is_unseen) {
        visits.extend(visit_for(statement, position, &mut room_inside));
        if let Kind::Move(distance) = statement.kind {
            position += distance;
        }
    }
    if !visits.is_empty() {
        output.push(Kind::branch(repeated.condition.clone(), visits, Block::new()).at(span));
    }
    output.push(with_body(with_visits(&repeated.body, room_inside - i64::from(position), extents)));
}

/// Once no pass will drop a move any more, a visit can be one: there with a check, and back without.
pub fn visits_to_moves(program: &mut Program) {
    if program.tape_shape() != TapeShape::Right {
        return;
    }
    super::rewrite_statements(program, &mut |statement, output| {
        let Kind::Visit(Place::Cell(offset)) = statement.kind else {
            return output.push(statement);
        };
        let kinds = match offset {
            ..0 => vec![Kind::Move(offset), Kind::Slide(-offset)],
            _ => vec![Kind::Reach(Side::Left)],
        };
        output.extend(kinds.into_iter().map(|kind| kind.at(statement.span)));
    });
}
