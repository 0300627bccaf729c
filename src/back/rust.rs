//! The Rust target: any edition from version 1.70 on, without `unsafe`.
//!
//! Cells are reached through a *window*, an array around the pointer. Taking it is the only bounds
//! check: an index into it is a constant, which the compiler checks.

use askama::Template;

use super::dialect::{Dialect, Numbers, displaced};
use super::lines::{Function, Step};
use super::magnitude::needs_big_integers;
use super::needs::Helper;
use super::search::BLANK_END;
use super::split::Limits;
use super::unit::Unit;
use super::{Backend, Origin};
use crate::ir::{Atom, Expr, Flag, Operator, Place, Program, Side};

#[derive(Template)]
#[template(path = "rust/program.rs")]
struct File<'a> {
    unit: Unit<'a>,
}

#[derive(Template)]
#[template(path = "rust/phrases.rs")]
enum Phrase<'a> {
    Cell(i32),
    /// A variable or a flag.
    Field(&'a str),
    Wrapping(&'a str),
    Apply(Operator, [String; 2]),
    /// The plain integer in a wrapping place, in a wrapping sum, and in a big integer.
    InPlace(&'a str),
    InSum(&'a str),
    Clamped(&'a str),
    All(&'a [String]),
}

pub fn generate(program: Program, origin: Origin) -> askama::Result<String> {
    let dialect = Rust(Numbers::new(&program, needs_big_integers(&program)));
    File { unit: Unit::new(program, &dialect, origin) }.render()
}

/// Whether rustc may find that the end of a function cannot be reached.
fn has_endless_loop(function: &Function) -> bool {
    function.lines.iter().any(|line| matches!(line.step, Step::Forever))
}

fn has_locals(function: &Function) -> bool {
    function.lines.iter().any(|line| matches!(line.step, Step::Declare { .. }))
}

/// A byte string without its quotes, and apart from the rest, whether it starts with a space.
fn inside_literal(literal: &str) -> (bool, &str) {
    let inside = &literal[2..literal.len() - 1];
    inside.strip_prefix(' ').map_or((false, inside), |rest| (true, rest))
}

struct Rust(Numbers);

impl Rust {
    /// The value in the program's own type of number.
    fn sum(&self, value: &Expr) -> String {
        let number = |digits: String| {
            if self.0.arithmetic.is_wrapping() {
                Phrase::Wrapping(&digits).to_string()
            } else {
                digits
            }
        };
        if let Some(constant) = value.as_constant() {
            return number(self.0.constant(constant));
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

impl Dialect for Rust {
    const BACKEND: Backend = Backend::Rust;
    const LIMITS: Limits = Limits { depth: 24, size: 250, share: true };

    fn numbers(&self) -> &Numbers {
        &self.0
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Cell(offset) => Phrase::Cell(offset).to_string(),
            Place::Variable(index) => Phrase::Field(self.0.variables[index as usize]).to_string(),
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
            (Some(constant), _) => self.0.constant(constant),
            _ if self.0.big => Phrase::Clamped(&self.sum(value)).to_string(),
            _ if !self.0.arithmetic.is_wrapping() => self.sum(value),
            (_, Some(_)) => Phrase::InPlace(&self.sum(value)).to_string(),
            (_, None) => Phrase::InSum(&self.sum(value)).to_string(),
        }
    }

    fn store(&self, place: Place, value: &Expr) -> (&'static str, String) {
        match self.0.compound(place, value) {
            (operator @ ("+=" | "-="), amount) if amount.terms().is_empty() => {
                (operator, self.operand(&amount))
            }
            (operator, value) => (operator, self.sum(&value)),
        }
    }
}
