//! The lowering to jumps, on hand-built programs.

use super::flat::{Flat, Operation};
use super::{Block, Condition, Kind, Place};
use crate::source::Span;

const CELL: Place = Place::Cell(0);
const ADD: Kind = Kind::Add { place: CELL, amount: 1 };

fn block<const LENGTH: usize>(kinds: [Kind; LENGTH]) -> Block {
    kinds.map(|kind| kind.at(Span::default())).into()
}

fn while_non_zero(body: Block) -> Kind {
    Kind::repeat(Condition::non_zero(CELL), body, Span::default())
}

fn statement_numbers(flat: &Flat) -> Vec<Option<u32>> {
    flat.origins.iter().map(|origin| origin.statement).collect()
}

#[test]
fn jumps_reach_the_innermost_loop() {
    let condition = &Condition::non_zero(CELL);
    let branch = Kind::branch(condition.clone(), block([Kind::Break]), block([Kind::Continue]));
    let inner = while_non_zero(block([branch]));
    let body = block([while_non_zero(block([Kind::Break, inner, Kind::Continue]))]);
    let flat = Flat::new(&body, |_| false);
    let expected = [
        (Operation::Test { condition, otherwise: 10 }, Some(0)),
        (Operation::Jump(10), Some(1)),
        (Operation::Test { condition, otherwise: 8 }, Some(2)),
        (Operation::Test { condition, otherwise: 6 }, Some(3)),
        (Operation::Jump(8), Some(4)),
        (Operation::Jump(7), None),
        (Operation::Jump(2), Some(5)),
        (Operation::Repeat { condition, head: 2 }, Some(2)),
        (Operation::Jump(0), Some(6)),
        (Operation::Repeat { condition, head: 0 }, Some(0)),
        (Operation::Halt, Some(7)),
    ];
    assert_eq!(flat.operations, expected.map(|(operation, _)| operation));
    assert_eq!(statement_numbers(&flat), expected.map(|(_, number)| number));
}

#[test]
fn statements_inside_what_is_kept_whole_are_counted() {
    let body = block([while_non_zero(block([ADD, ADD])), ADD]);
    let flat = Flat::new(&body, |kind| matches!(kind, Kind::Loop(_)));
    assert_eq!(
        flat.operations,
        [Operation::Do(&body[0]), Operation::Do(&body[1]), Operation::Halt]
    );
    assert_eq!(statement_numbers(&flat), [Some(0), Some(3), Some(4)]);
}
