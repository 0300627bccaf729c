//! How a target puts names, literals and expressions together. Each piece is spelled by its template
//! `phrases`, and statements by the others.

use std::borrow::Borrow;

use super::Backend;
use super::split::Limits;
use crate::ir::{Arithmetic, Condition, Encoding, Expr, Flag, Place, Program};

/// What spelling depends on.
pub struct Numbers {
    pub arithmetic: Arithmetic,
    pub input_encoding: Encoding,
    pub variables: Vec<&'static str>,
    /// Whether variables are the runtime's big integers.
    pub big: bool,
}

impl Numbers {
    pub fn new(program: &Program, big: bool) -> Self {
        Self {
            arithmetic: program.arithmetic,
            input_encoding: program.input_encoding,
            variables: program.variables.clone(),
            big,
        }
    }

    /// A constant as a place holds it.
    pub fn constant(&self, value: i64) -> String {
        match self.arithmetic {
            Arithmetic::Wrapping(_) => self.arithmetic.unsigned(value).to_string(),
            Arithmetic::Unbounded => value.to_string(),
        }
    }

    /// `place = value` as `+=` or `-=` where it can be: the operator and its right side.
    pub fn compound(&self, place: Place, value: &Expr) -> (&'static str, Expr) {
        if value.coefficient(place) != 1 {
            return ("=", value.clone());
        }
        let rest = self.arithmetic.subtract(value, &place.into());
        if rest.constant_part() <= 0 && rest.terms().iter().all(|term| term.coefficient < 0) {
            ("-=", self.arithmetic.scale(&rest, -1))
        } else {
            ("+=", rest)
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

pub trait Dialect {
    const BACKEND: Backend;
    const LIMITS: Limits;
    const HOLDING: Holding = Holding::InRegisters;

    fn numbers(&self) -> &Numbers;

    fn place(&self, place: Place) -> String;

    /// The value as a plain integer, wrapped if need be: fit to compare, to print or to pass on.
    fn operand(&self, value: &Expr) -> String;

    /// The operator and the right side that store `value` in `place`.
    fn store(&self, place: Place, value: &Expr) -> (&'static str, String);

    fn flag(&self, flag: Flag) -> String {
        flag.name().into()
    }

    /// The test that holds if all of these do.
    fn all_of(&self, tests: &[String]) -> String;

    /// A comparison of `operand` with zero.
    fn truth(&self, operand: String, is_zero: bool) -> String {
        format!("{operand} {} 0", equality(is_zero))
    }

    /// `None` for the condition that always holds.
    fn condition(&self, condition: &Condition) -> Option<String> {
        Some(match condition {
            Condition::Always => return None,
            Condition::Zero(value) | Condition::NonZero(value) => {
                let is_zero = matches!(condition, Condition::Zero(_));
                let left = self.operand(&value.clone().with_constant(0));
                match self.numbers().arithmetic.reduce(value.constant_part().wrapping_neg()) {
                    0 if value.as_place().is_some() => self.truth(left, is_zero),
                    right => format!(
                        "{left} {} {}",
                        equality(is_zero),
                        self.operand(&Expr::constant(right))
                    ),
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
