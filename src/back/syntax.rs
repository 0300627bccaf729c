//! How a target puts names, literals and expressions together. Each piece is spelled by its
//! template `phrases`, and whole statements by its template `statements`.

use std::borrow::Borrow;

use super::Backend;
use super::split::Limits;
use crate::ir::{Arithmetic, Condition, Encoding, Expr, Flag, Place, Program};

/// What a program's numbers are like, as far as their spelling depends on it.
pub struct Numbers {
    pub arithmetic: Arithmetic,
    pub input_encoding: Encoding,
    pub variables: Vec<&'static str>,
    /// Whether variables are the runtime's big integers.
    pub are_big: bool,
}

/// The part of a store that follows its place, as in `+= 3`.
pub struct Assignment<Value> {
    /// `=`, `+=` or `-=`, which all targets share.
    pub operator: &'static str,
    pub value: Value,
}

impl Numbers {
    pub fn new(program: &Program, are_big: bool) -> Self {
        Self {
            arithmetic: program.arithmetic,
            input_encoding: program.input_encoding,
            variables: program.variables.clone(),
            are_big,
        }
    }

    /// A constant as a place holds it.
    pub fn constant(&self, value: i64) -> String {
        match self.arithmetic {
            Arithmetic::Wrapping(_) => self.arithmetic.unsigned(value).to_string(),
            Arithmetic::Unbounded => value.to_string(),
        }
    }

    /// `place = value` as `+=` or `-=` where it can be: `a = a - 2 * b` becomes `a -= 2 * b`.
    pub fn compound(&self, place: Place, value: &Expr) -> Assignment<Expr> {
        if value.coefficient(place) != 1 {
            return Assignment { operator: "=", value: value.clone() };
        }
        let rest = self.arithmetic.subtract(value, &place.into());
        if rest.constant_part() <= 0 && rest.terms().iter().all(|term| term.coefficient < 0) {
            Assignment { operator: "-=", value: self.arithmetic.scale(&rest, -1) }
        } else {
            Assignment { operator: "+=", value: rest }
        }
    }
}

/// `base`, `base + 2` or `base - 2`. Templates hand over numbers by reference.
pub fn displaced(base: &str, offset: impl Borrow<i32>) -> String {
    let offset = *offset.borrow();
    match offset {
        0 => base.into(),
        1.. => format!("{base} + {offset}"),
        _ => format!("{base} - {}", offset.unsigned_abs()),
    }
}

/// Where a target keeps its local variables, which decides when it pays to hold cells in them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holding {
    /// Registers are few, and a call for input or output spills them.
    InRegisters,
    /// Locals are plenty, and can count past a cell's width.
    InInterpreter,
}

/// What the shared stages have to know of a target: how it spells values and tests, and how much
/// one of its functions can hold.
pub trait Syntax {
    const BACKEND: Backend;
    const LIMITS: Limits;
    const HOLDING: Holding = Holding::InRegisters;

    fn numbers(&self) -> &Numbers;

    fn place(&self, place: Place) -> String;

    /// The value as a plain integer, wrapped if need be: fit to compare, to print or to pass on.
    fn operand(&self, value: &Expr) -> String;

    /// What follows `place` in a statement that stores `value` there.
    fn store(&self, place: Place, value: &Expr) -> Assignment<String>;

    fn flag(&self, flag: Flag) -> String {
        flag.name().into()
    }

    /// The test that holds if all of these do.
    fn all_of(&self, tests: &[String]) -> String;

    /// The test that `operand` is zero, or else that it is not.
    fn compare_with_zero(&self, operand: String, is_zero: bool) -> String {
        format!("{operand} {} 0", equality(is_zero))
    }

    /// `None` for the condition that always holds.
    fn condition(&self, condition: &Condition) -> Option<String> {
        Some(match condition {
            Condition::Always => return None,
            Condition::Zero(value) | Condition::NonZero(value) => {
                let is_zero = matches!(condition, Condition::Zero(_));
                // The constant changes sides, so a test of `a - 3` against zero reads `a == 3`.
                let left = self.operand(&value.clone().with_constant(0));
                let right = self.numbers().arithmetic.reduce(value.constant_part().wrapping_neg());
                if right == 0 && value.as_place().is_some() {
                    self.compare_with_zero(left, is_zero)
                } else {
                    let right = self.operand(&Expr::constant(right));
                    format!("{left} {} {right}", equality(is_zero))
                }
            }
            Condition::Less(left, right) => {
                format!("{} < {}", self.operand(left), self.operand(right))
            }
            Condition::All(tests) => {
                let tests: Vec<String> =
                    tests.iter().filter_map(|test| self.condition(test)).collect();
                self.all_of(&tests)
            }
            Condition::FlagIs(flag, value) => format!("{} == {value}", self.flag(*flag)),
            Condition::FlagIsNot(flag, value) => format!("{} != {value}", self.flag(*flag)),
        })
    }
}

fn equality(is_equal: bool) -> &'static str {
    if is_equal { "==" } else { "!=" }
}
