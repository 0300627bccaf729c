//! The Rust target: any edition from version 1.70 on, without `unsafe`.
//!
//! Cells are reached through a *window*, an array around the pointer. Taking it is the only bounds
//! check: an index into it is a constant, which the compiler checks.

use askama::Template;

use super::lines::{Function, LineKind};
use super::magnitude::needs_big_integers;
use super::marks::Marking;
use super::needs::Helper;
use super::search::BLANK_END;
use super::split::Limits;
use super::syntax::{Assignment, Numbers, Syntax, displaced};
use super::unit::Unit;
use super::walks::FEWEST_FERRY_ROUNDS;
use super::{Backend, Origin};
use crate::ir::{Atom, Expr, Flag, Operator, Place, Program, Side};

#[derive(Template)]
#[template(path = "rust/program.rs")]
struct RustFile<'a> {
    unit: Unit<'a>,
}

/// The pieces of an expression, which the template spells.
#[derive(Template)]
#[template(path = "rust/phrases.rs")]
enum Phrase<'a> {
    Cell(i32),
    /// A variable or a flag.
    Field(&'a str),
    Wrapping(&'a str),
    Apply(Operator, [String; 2]),
    /// The plain integer inside a place of the type `Wrapping`.
    InPlace(&'a str),
    /// The same inside a sum, which needs brackets.
    InSum(&'a str),
    /// A big integer, as a machine word.
    Clamped(&'a str),
    All(&'a [String]),
}

pub fn generate(program: Program, origin: Origin, marking: Marking) -> askama::Result<String> {
    let syntax = Rust { numbers: Numbers::new(&program, needs_big_integers(&program)) };
    RustFile { unit: Unit::new(program, &syntax, origin, marking) }.render()
}

/// Whether rustc may find that the end of a function cannot be reached.
fn has_endless_loop(function: &Function) -> bool {
    function.lines.iter().any(|line| matches!(line.kind, LineKind::Forever))
}

fn has_locals(function: &Function) -> bool {
    function.lines.iter().any(|line| matches!(line.kind, LineKind::Declare { .. }))
}

/// What stands between the quotes of a byte string.
struct LiteralText<'a> {
    starts_with_space: bool,
    /// All but that space.
    rest: &'a str,
}

fn inside_literal(literal: &str) -> LiteralText<'_> {
    let inside = &literal["b\"".len()..literal.len() - "\"".len()];
    match inside.strip_prefix(' ') {
        Some(rest) => LiteralText { starts_with_space: true, rest },
        None => LiteralText { starts_with_space: false, rest: inside },
    }
}

struct Rust {
    numbers: Numbers,
}

impl Rust {
    /// The value in the program's own type of number.
    fn sum(&self, value: &Expr) -> String {
        let number = |digits: String| {
            if self.numbers.arithmetic.is_wrapping() {
                Phrase::Wrapping(&digits).to_string()
            } else {
                digits
            }
        };
        if let Some(constant) = value.as_constant() {
            return number(self.numbers.constant(constant));
        }
        value.spell(
            |magnitude| number(magnitude.to_string()),
            |atom| match atom {
                Atom::Place(place) => self.place(*place),
                Atom::Apply(operator, operands) => {
                    Phrase::Apply(*operator, operands.each_ref().map(|operand| self.sum(operand)))
                        .to_string()
                }
            },
        )
    }
}

impl Syntax for Rust {
    const BACKEND: Backend = Backend::Rust;
    const LIMITS: Limits = Limits { depth: 24, size: 250, share: true };

    fn numbers(&self) -> &Numbers {
        &self.numbers
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Cell(offset) => Phrase::Cell(offset).to_string(),
            Place::Variable(index) => {
                Phrase::Field(self.numbers.variables[index as usize]).to_string()
            }
            held => held.local_name(),
        }
    }

    fn flag(&self, flag: Flag) -> String {
        Phrase::Field(flag.name()).to_string()
    }

    fn all_of(&self, tests: &[String]) -> String {
        Phrase::All(tests).to_string()
    }

    fn operand(&self, value: &Expr) -> String {
        match (value.as_constant(), value.as_place()) {
            (Some(constant), _) => self.numbers.constant(constant),
            _ if self.numbers.are_big => Phrase::Clamped(&self.sum(value)).to_string(),
            _ if !self.numbers.arithmetic.is_wrapping() => self.sum(value),
            (_, Some(_)) => Phrase::InPlace(&self.sum(value)).to_string(),
            (_, None) => Phrase::InSum(&self.sum(value)).to_string(),
        }
    }

    fn store(&self, place: Place, value: &Expr) -> Assignment<String> {
        let Assignment { operator, value } = self.numbers.compound(place, value);
        // A plain integer can be added to a `Wrapping`, so a constant amount needs no `W`.
        let is_constant_amount = operator != "=" && value.terms().is_empty();
        let value = if is_constant_amount { self.operand(&value) } else { self.sum(&value) };
        Assignment { operator, value }
    }
}
