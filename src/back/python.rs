//! The Python target: 3.9 and later.

use askama::Template;

use super::lines::LineKind;
use super::marks::Marking;
use super::needs::Helper;
use super::runtime::Service;
use super::split::Limits;
use super::syntax::{Assignment, Holding, Numbers, Syntax, displaced};
use super::unit::Unit;
use super::walks::{FEWEST_FERRY_ROUNDS, Slice};
use super::{Backend, Origin};
use crate::ir::{Atom, Encoding, Expr, Operator, Place, Program, Side};

#[derive(Template)]
#[template(path = "python/program.py")]
struct PythonFile<'a> {
    unit: Unit<'a>,
}

/// The pieces of an expression, which the template spells.
#[derive(Template)]
#[template(path = "python/phrases.py")]
enum Phrase<'a> {
    Cell(i32),
    Apply {
        operator: Operator,
        operands: [String; 2],
        /// If so, the left operand needs no brackets.
        is_left_single: bool,
        right_constant: Option<i64>,
    },
    /// A sum, and the greatest value of a cell.
    Masked(&'a str, &'a str),
    Not(&'a str),
    All(&'a [String]),
}

pub fn generate(program: Program, origin: Origin, marking: Marking) -> askama::Result<String> {
    // Python's own integers are as big as they need to be.
    let syntax = Python { numbers: Numbers::new(&program, false) };
    PythonFile { unit: Unit::new(program, &syntax, origin, marking) }.render()
}

fn sign(is_negative: bool) -> char {
    if is_negative { '-' } else { '+' }
}

/// Whether Python has anything to write for a line of this kind.
fn is_written(kind: &LineKind) -> bool {
    !matches!(kind, LineKind::End | LineKind::Arrive | LineKind::Tick)
}

struct Python {
    numbers: Numbers,
}

impl Python {
    /// The value before it is masked to a cell's width.
    fn sum(&self, value: &Expr) -> String {
        value.spell(u64::to_string, |atom| match atom {
            Atom::Place(place) => self.place(*place),
            Atom::Apply(operator, operands) => Phrase::Apply {
                operator: *operator,
                operands: operands.each_ref().map(|operand| self.operand(operand)),
                is_left_single: is_single(&operands[0]),
                right_constant: operands[1].as_constant(),
            }
            .to_string(),
        })
    }
}

/// Whether `value` is one atom that is within a cell's range already.
fn is_single(value: &Expr) -> bool {
    value.constant_part() == 0
        && matches!(value.terms(), [term] if term.coefficient == 1 && term.factors.len() == 1)
        && !matches!(value.as_place(), Some(Place::Sum(_)))
}

impl Syntax for Python {
    const BACKEND: Backend = Backend::Python;
    // CPython allows 20 nested loops in a function. Size costs nothing, and calls do.
    const LIMITS: Limits = Limits { depth: 18, size: 5000, share: true };
    const HOLDING: Holding = Holding::InInterpreter;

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
        match value.as_constant() {
            Some(constant) => self.numbers.constant(constant),
            None if is_single(value) || !self.numbers.arithmetic.is_wrapping() => self.sum(value),
            None => Phrase::Masked(&self.sum(value), &self.numbers.constant(-1)).to_string(),
        }
    }

    fn store(&self, place: Place, value: &Expr) -> Assignment<String> {
        let wraps = self.numbers.arithmetic.is_wrapping();
        // A value that has to be masked cannot be stored with `+=`. A sum is masked only later.
        if wraps && !matches!(place, Place::Sum(_)) {
            return Assignment { operator: "=", value: self.operand(value) };
        }
        let Assignment { operator, value } = self.numbers.compound(place, value);
        let value = if wraps { self.sum(&value) } else { self.operand(&value) };
        Assignment { operator, value }
    }

    fn all_of(&self, tests: &[String]) -> String {
        Phrase::All(tests).to_string()
    }

    fn compare_with_zero(&self, operand: String, is_zero: bool) -> String {
        if is_zero { Phrase::Not(&operand).to_string() } else { operand }
    }
}
