//! The lowering to jumps and the validator, on hand-built programs.

use super::flat::{Flat, Operation};
use super::{
    Arithmetic, Block, Condition, Encoding, Expr, Flag, Kind, Place, Program, Side, Tape, validate,
    validate_plain,
};
use crate::source::Span;

const CELL: Place = Place::Cell(0);
const ADD: Kind = Kind::Add { place: CELL, amount: 1 };

fn block<const LENGTH: usize>(kinds: [Kind; LENGTH]) -> Block {
    kinds.map(|kind| kind.at(Span::NOWHERE)).into()
}

fn while_non_zero(body: Block) -> Kind {
    Kind::repeat(Condition::non_zero(CELL), body, Span::NOWHERE)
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

/// A program with `kind` inside a loop, where a check of the top level alone would miss it.
fn program_around(kind: Kind) -> Program {
    let body = block([while_non_zero(block([ADD, kind]))]);
    let tape = Some(Tape { shape: Default::default(), limit: 100, cells: vec![0], pointer: 0 });
    Program { tape, ..Program::with_variables(Arithmetic::Wrapping(8), &[], body) }
}

fn when(condition: Condition) -> Kind {
    Kind::branch(condition, block([ADD]), Block::new())
}

#[track_caller]
fn assert_valid_but_not_plain(kind: Kind, rule: &str) {
    let program = program_around(kind);
    assert_eq!(validate(&program), Ok(()));
    let result = validate_plain(&program);
    assert!(result.as_ref().is_err_and(|error| error.contains(rule)), "{result:?}: {program:?}");
}

#[test]
fn plain_ir_may_set_and_test_the_cell_under_the_pointer() {
    for kind in [Kind::Set { place: CELL, value: 3 }, when(Condition::zero(CELL))] {
        assert_eq!(validate_plain(&program_around(kind)), Ok(()));
    }
}

#[test]
fn what_later_stages_add_is_not_plain() {
    for kind in [
        Kind::Assign([(CELL, Expr::constant(1))].into()),
        Kind::Write([b'a'].into()),
        Kind::Slide(1),
        Kind::Reach(Side::Left),
        Kind::Detour(Box::new(block([ADD]))),
        Kind::SetFlag(Flag::Leaving, 1),
    ] {
        assert_valid_but_not_plain(kind, "not of a plain kind");
    }
}

#[test]
fn a_cell_beside_the_pointer_is_not_plain() {
    let beside = Place::Cell(1);
    for kind in [
        Kind::Set { place: beside, value: 0 },
        Kind::print(Encoding::Byte, beside),
        when(Condition::zero(beside)),
    ] {
        assert_valid_but_not_plain(kind, "under the pointer");
    }
}

#[test]
fn a_comparison_or_a_test_of_a_sum_is_not_plain() {
    for condition in [
        Condition::Less(CELL.into(), Expr::constant(5)),
        Condition::Zero(Expr::from(CELL).with_constant(1)),
        Condition::FlagIs(Flag::Leaving, 1),
    ] {
        assert_valid_but_not_plain(when(condition), "condition is not plain");
    }
}

#[test]
fn plain_ir_must_be_valid_too() {
    let error = validate_plain(&program_around(Kind::Read(Place::Variable(0)))).unwrap_err();
    assert!(error.contains("a place does not exist"), "{error}");
}
