//! Turns a loop that only moves, such as `[>>]`, into a search for a zero.

use super::rewrite_statements;
use crate::ir::{Kind, Place, Program, SLACK, Statement};

pub fn run(program: &mut Program) {
    rewrite_statements(&mut program.body, &mut |statement, output| {
        if let Kind::Loop(it) = &statement.kind
            && let [Statement { kind: Kind::Move(stride), span }] = it.body[..]
            && it.condition.non_zero_place() == Some(Place::Cell(0))
            && stride.abs() <= SLACK
        {
            output.push(Kind::Scan(stride).at(span));
        } else {
            output.push(statement);
        }
    });
}
