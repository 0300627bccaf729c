//! Lifted programs do what a literal interpreter does, and have the form that back ends rely on.

use std::collections::BTreeMap;

use super::{Comparison, DISCARDED, Hints, lift};
use crate::front::Language;
use crate::ir::{self, Block, Condition, Kind, Place, Program};
use crate::source::Span;
use crate::testing::programs::random_case;
use crate::testing::structured::structured_case;
use crate::testing::{Case, agrees, for_all, literal, seeds};

/// The same program for the interpreter, whose variables start with junk as those of C do.
fn runnable(mut program: Program) -> Program {
    fn slides_to_moves(block: &mut Block) {
        for statement in block {
            if let Kind::Slide(distance) = statement.kind {
                statement.kind = Kind::Move(distance);
            }
            statement.kind.blocks_mut().for_each(slides_to_moves);
        }
    }
    slides_to_moves(&mut program.body);
    let [used, _] = ir::places(&program.body);
    let variables = used.into_iter().filter(|place| place.offset().is_none());
    let numbers: BTreeMap<Place, Place> = variables.zip((0..).map(Place::Variable)).collect();
    ir::rename(&mut program.body, &|place| numbers.get(&place).copied().unwrap_or(place));
    let junk = |place: &Place| Kind::Set { place: *place, value: 77 }.at(Span::NOWHERE);
    program.body.splice(..0, numbers.values().map(junk));
    program.variables = vec!["variable"; numbers.len()];
    program
}

fn assert_is_lifted_rightly(case: &Case) {
    let program = lift(case.program(), &Hints::default()).program;
    program.visit(&mut |statement| {
        assert!(statement.kind.stores().is_none_or(|stores| stores.len() == 1), "{statement:?}");
        assert!(statement.kind.single_store().is_none_or(|(place, _)| place != DISCARDED));
        let is_test = |test: &&Condition| **test != Condition::Always;
        if let Some(test) = statement.kind.condition().filter(is_test) {
            assert!(Comparison::all_in(test, program.arithmetic).is_some(), "{test:?}");
        }
    });
    let (program, expected) = (runnable(program), literal::interpret(case, 30_000));
    assert!(agrees(&program, &case.input, &expected), "{:#?}", ir::print(&program));
}

#[test]
fn structured_programs_do_what_they_did() {
    for_all(seeds(1_500).map(|mut rng| structured_case(&mut rng)), assert_is_lifted_rightly);
}

#[test]
fn programs_along_the_tape_do_what_they_did() {
    let cases = seeds(1_000).map(|mut rng| random_case(Language::Brainfuck, &mut rng));
    for_all(
        cases.filter(|case| case.options.tape == crate::TapeShape::Both),
        assert_is_lifted_rightly,
    );
}

/// A walk onto blank tape relies on the cells ahead of it, whatever it has left in them.
#[test]
fn walks_onto_blank_tape_do_what_they_did() {
    let pieces =
        [">", ">", "<", "+", "-", ".", "[-]", "[->+<]", "[->>+<<]", "[-<+>]", ">+<", "[.[-]]"];
    let cases = seeds(1_500).map(|mut rng| {
        let mut code =
            |most| String::from_iter((0..rng.usize(..most)).filter_map(|_| rng.choice(pieces)));
        let text = format!("{},[{},]<<<{}", code(6), code(12), ".>".repeat(8));
        Case::new(Language::Brainfuck, &text, &[3, 1, 2, 200, 1])
    });
    for_all(cases, assert_is_lifted_rightly);
}

/// Every divisor takes its own way through the loop, and 0 and 1 are special.
#[test]
fn a_division_is_right_for_every_divisor() {
    let loops = [
        "[->-[>+>>]>[+[-<+>]>+>>]<<<<<]",
        "[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]",
        ">>+<<[->-[>+>>]>[[-<+>]+>+>>]<<<<<]",
    ];
    for text in loops.map(|division| format!(",>,<{division}.>.>.>.>.")) {
        let mut case = Case::new(Language::Brainfuck, &text, &[]);
        let program = runnable(lift(case.program(), &Hints::default()).program);
        assert!(format!("{:?}", program.body).contains("Quotient"), "{text}");
        for (dividend, divisor) in (0..=255).flat_map(|by| [(0, by), (by, by), (255, by)]) {
            case.input = vec![dividend, divisor];
            assert!(agrees(&program, &case.input, &literal::interpret(&case, 100_000)), "{case:?}");
        }
    }
}
