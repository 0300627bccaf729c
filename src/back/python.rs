//! The Python target: 3.9 and later.

use askama::Template;

use super::dialect::{Dialect, Holding, Numbers, displaced};
use super::lines::Step;
use super::needs::Helper;
use super::runtime::Service;
use super::split::Limits;
use super::unit::Unit;
use super::walks::Slice;
use super::{Backend, Origin};
use crate::ir::{Atom, Encoding, Expr, Operator, Place, Program, Side};

#[derive(Template)]
#[template(path = "python/program.py")]
struct File<'a> {
    unit: Unit<'a>,
}

#[derive(Template)]
#[template(path = "python/phrases.py")]
enum Phrase<'a> {
    Cell(i32),
    Apply {
        operator: Operator,
        operands: [String; 2],
        is_left_single: bool,
        right_constant: Option<i64>,
    },
    /// A sum, and the greatest value of a cell.
    Masked(&'a str, &'a str),
    Not(&'a str),
    All(&'a [String]),
}

pub fn generate(program: Program, origin: Origin) -> askama::Result<String> {
    // Python's own integers are as big as they need to be.
    let dialect = Python(Numbers::new(&program, false));
    File { unit: Unit::new(program, &dialect, origin) }.render()
}

fn sign(is_negative: bool) -> char {
    if is_negative { '-' } else { '+' }
}

/// Whether Python has anything to say for this step.
fn is_written(step: &Step) -> bool {
    !matches!(step, Step::End | Step::Arrive | Step::Tick)
}

struct Python(Numbers);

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

impl Dialect for Python {
    const BACKEND: Backend = Backend::Python;
    // CPython allows 20 nested loops in a function. Size costs nothing, and calls do.
    const LIMITS: Limits = Limits { depth: 18, size: 5000, share: true };
    const HOLDING: Holding = Holding::InInterpreter;

    fn numbers(&self) -> &Numbers {
        &self.0
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Cell(offset) => Phrase::Cell(offset).to_string(),
            Place::Variable(index) => self.0.variables[index as usize].into(),
            held => held.local_name(),
        }
    }

    fn operand(&self, value: &Expr) -> String {
        match value.as_constant() {
            Some(constant) => self.0.constant(constant),
            None if is_single(value) || !self.0.arithmetic.is_wrapping() => self.sum(value),
            None => Phrase::Masked(&self.sum(value), &self.0.constant(-1)).to_string(),
        }
    }

    fn store(&self, place: Place, value: &Expr) -> (&'static str, String) {
        if self.0.arithmetic.is_wrapping() && !matches!(place, Place::Sum(_)) {
            return ("=", self.operand(value));
        }
        let (operator, value) = self.0.compound(place, value);
        (
            operator,
            if self.0.arithmetic.is_wrapping() { self.sum(&value) } else { self.operand(&value) },
        )
    }

    fn all_of(&self, tests: &[String]) -> String {
        Phrase::All(tests).to_string()
    }

    fn truth(&self, operand: String, is_zero: bool) -> String {
        if is_zero { Phrase::Not(&operand).to_string() } else { operand }
    }
}
