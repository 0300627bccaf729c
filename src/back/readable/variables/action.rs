//! What a line with variables does, before a template spells it.

use crate::ir::Encoding;

pub enum Action {
    Assign(Target, Sum),
    /// Both results of one division, for a target that has `divmod`.
    Divide {
        quotient: Value,
        remainder: Value,
        division: Division,
    },
    /// There is no target if the byte is never used.
    Read(Option<Target>),
    Print(Encoding, Sum),
    /// An addition to a value that may not wrap.
    CheckedAdd(Value, i64),
    If(Test),
    ElseIf(Test),
    While(Test),
    MakeTape,
    PlacePointer(i32),
    MovePointer(i32),
    /// Fails if the tape has grown past its limit.
    CheckTape,
    /// Names the results that the program never prints, so that no linter takes them for mistakes.
    NameResults(Vec<Value>),
}

/// A value that needs no working out.
#[derive(Clone, PartialEq, Eq)]
pub enum Value {
    Number(u64),
    Variable(String),
    /// A cell of the tape by its number, and one by its distance from the pointer.
    CellNumber(i32),
    CellAt(i32),
}

/// What an assignment stores to, with its declaration if this is the line that declares it.
pub struct Target {
    pub value: Value,
    pub declaration: Option<Declaration>,
}

#[derive(Clone, Copy)]
pub struct Declaration {
    pub is_mutable: bool,
}

/// Terms in the order in which they are written. There is at least one.
pub struct Sum {
    pub terms: Vec<Term>,
    /// Whether the result may not fit a cell. Python then needs `% 256`.
    pub wraps: bool,
    /// Whether the result or a step towards it may not fit, as in `a + 200 - b`. Rust checks each
    /// step, and then needs `wrapping_add`.
    pub wraps_on_the_way: bool,
}

pub struct Term {
    pub is_subtracted: bool,
    pub factor: u64,
    pub quantity: Quantity,
}

#[derive(PartialEq, Eq)]
pub enum Quantity {
    Plain(Value),
    Divided(Division),
}

#[derive(PartialEq, Eq)]
pub struct Division {
    pub dividend: Value,
    pub divisor: Value,
    pub gives_remainder: bool,
    pub may_be_by_zero: bool,
}

pub struct Test {
    pub comparisons: Vec<Comparison>,
    /// Whether all must hold, or one is enough.
    pub needs_all: bool,
}

pub struct Comparison {
    pub left: Value,
    pub right: Value,
    pub is_equal: bool,
}

/// An assignment that names its target once: `+=` or `-=`, `*=`, and `/=` or `%=`.
pub enum Update<'a> {
    Add(&'a Term),
    Multiply(&'a u64),
    Divide(&'a Division),
}

impl Sum {
    /// The short form of storing this sum in `target`, if it has one: `a = a * 2` is `a *= 2`.
    pub fn as_update_of(&self, target: &Target) -> Option<Update<'_>> {
        let (first, rest) = self.terms.split_first().filter(|(first, _)| !first.is_subtracted)?;
        match (&first.quantity, first.factor, rest) {
            (Quantity::Plain(value), ..) if *value != target.value => None,
            (Quantity::Plain(_), 1, [change]) => Some(Update::Add(change)),
            (Quantity::Plain(_), 2.., []) => Some(Update::Multiply(&first.factor)),
            (Quantity::Divided(division), 1, []) => {
                let is_of_target = division.dividend == target.value;
                (is_of_target && !division.may_be_by_zero).then_some(Update::Divide(division))
            }
            _ => None,
        }
    }
}

impl Term {
    pub fn number(number: u64, is_subtracted: bool) -> Self {
        Self { is_subtracted, factor: 1, quantity: Quantity::Plain(Value::Number(number)) }
    }

    pub fn is_number(&self) -> bool {
        matches!(self.quantity, Quantity::Plain(Value::Number(_)))
    }

    pub fn sign(&self) -> char {
        if self.is_subtracted { '-' } else { '+' }
    }
}
