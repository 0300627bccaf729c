//! The C target: ISO C11 that is C++ too.

use askama::Template;

use super::lines::LineKind;
use super::magnitude::needs_big_integers;
use super::marks::Marking;
use super::needs::Helper;
use super::runtime::Service;
use super::search::{BLANK_END, BLOCK_BYTES};
use super::split::Limits;
use super::syntax::{Assignment, Numbers, Syntax, displaced};
use super::unit::Unit;
use super::walks::FEWEST_FERRY_ROUNDS;
use super::{Backend, Origin};
use crate::ir::{Atom, Expr, Operator, Place, Program, Side};

#[derive(Template)]
#[template(path = "c/program.c")]
struct CFile<'a> {
    unit: Unit<'a>,
}

/// The pieces of an expression, which the template spells.
#[derive(Template)]
#[template(path = "c/phrases.c")]
enum Phrase<'a> {
    Cell(i32),
    Unsigned(&'a str),
    Apply(Operator, [String; 2]),
    /// A sum, cut to the width of a cell.
    Wrapped(&'a str),
    /// A big integer, as a machine word.
    Clamped(&'a str),
    Not(&'a str),
    All(&'a [String]),
}

pub fn generate(program: Program, origin: Origin, marking: Marking) -> askama::Result<String> {
    let syntax = C { numbers: Numbers::new(&program, needs_big_integers(&program)) };
    CFile { unit: Unit::new(program, &syntax, origin, marking) }.render()
}

struct C {
    numbers: Numbers,
}

impl C {
    /// The value before it is cut to a cell's width.
    fn sum(&self, value: &Expr) -> String {
        if let Some(constant) = value.as_constant() {
            return self.literal(self.numbers.constant(constant));
        }
        // Narrow cells are promoted to `int`, where a product can overflow. An unsigned factor in
        // front prevents that. With bytes, only a product of several cells is large enough.
        let wraps = self.numbers.arithmetic.is_wrapping();
        value.spell_terms(
            |term| match (term.coefficient.unsigned_abs(), term.factors.len()) {
                (1, 1) => None,
                (factor, count) if wraps && (count > 1 || self.numbers.arithmetic.bits() > 8) => {
                    Some(Phrase::Unsigned(&factor.to_string()).to_string())
                }
                (factor, _) => (factor > 1).then(|| factor.to_string()),
            },
            |number| self.literal(number.to_string()),
            |atom| match atom {
                Atom::Place(place) => self.place(*place),
                Atom::Apply(operator, operands) => {
                    Phrase::Apply(*operator, operands.each_ref().map(|operand| self.sum(operand)))
                        .to_string()
                }
            },
        )
    }

    /// A number that is too large for an `int` is marked as unsigned, as the cells are.
    fn literal(&self, digits: String) -> String {
        let is_large = self.numbers.arithmetic.is_wrapping() && digits.parse::<i32>().is_err();
        if is_large { Phrase::Unsigned(&digits).to_string() } else { digits }
    }
}

impl Syntax for C {
    const BACKEND: Backend = Backend::C;
    const LIMITS: Limits = Limits { depth: 24, size: 250, share: true };

    fn numbers(&self) -> &Numbers {
        &self.numbers
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Cell(offset) => Phrase::Cell(offset).to_string(),
            Place::Variable(index) => self.numbers.variables[index as usize].into(),
            held => held.local_name(),
        }
    }

    fn operand(&self, value: &Expr) -> String {
        match value.as_place() {
            Some(place) if self.numbers.are_big => Phrase::Clamped(&self.place(place)).to_string(),
            None if self.numbers.arithmetic.is_wrapping() && value.cost() > 0 => {
                Phrase::Wrapped(&self.sum(value)).to_string()
            }
            _ => self.sum(value),
        }
    }

    fn store(&self, place: Place, value: &Expr) -> Assignment<String> {
        let Assignment { operator, value } = self.numbers.compound(place, value);
        Assignment { operator, value: self.sum(&value) }
    }

    fn all_of(&self, tests: &[String]) -> String {
        Phrase::All(tests).to_string()
    }

    fn compare_with_zero(&self, operand: String, is_zero: bool) -> String {
        if is_zero { Phrase::Not(&operand).to_string() } else { operand }
    }
}
