//! What a line with variables does, before a template spells it.

use crate::ir::Encoding;

pub enum Action {
    Assign(Assignee, Sum),
    /// Both results of one division, for a target that has `divmod`.
    Divide {
        quotient: SimpleValue,
        remainder: SimpleValue,
        division: Division,
    },
    /// There is no target if the byte is never used.
    Read(Option<Assignee>),
    Print(Encoding, Sum),
    /// An addition to a value that may not wrap.
    CheckedAdd(SimpleValue, i64),
    If(CompoundTest),
    ElseIf(CompoundTest),
    While(CompoundTest),
    MakeTape,
    PlacePointer(i32),
    MovePointer(i32),
    /// Fails if the tape has grown past its limit.
    CheckTape,
    /// Names the results that the program never prints, so that no linter takes them for mistakes.
    NameResults(Vec<SimpleValue>),
}

/// A value that needs no working out.
#[derive(Clone, PartialEq, Eq)]
pub enum SimpleValue {
    Number(u64),
    Variable(String),
    /// A cell of the tape by its number, and one by its distance from the pointer.
    CellNumber(i32),
    CellAt(i32),
}

/// What an assignment stores to, with its declaration if this is the line that declares it.
pub struct Assignee {
    pub value: SimpleValue,
    pub declaration: Option<Declaration>,
}

#[derive(Clone, Copy)]
pub struct Declaration {
    pub is_mutable: bool,
}

/// Terms in the order in which they are written. There is at least one.
pub struct Sum {
    pub terms: Vec<Summand>,
    /// Whether the result may not fit a cell. Python then needs `% 256`.
    pub wraps: bool,
    /// Whether the result or a step towards it may not fit, as in `a + 200 - b`. Rust checks each
    /// step, and then needs `wrapping_add`.
    pub wraps_on_the_way: bool,
}

pub struct Summand {
    pub is_subtracted: bool,
    pub factor: u64,
    pub quantity: Quantity,
}

#[derive(PartialEq, Eq)]
pub enum Quantity {
    Plain(SimpleValue),
    Divided(Division),
}

#[derive(PartialEq, Eq)]
pub struct Division {
    pub dividend: SimpleValue,
    pub divisor: SimpleValue,
    pub gives_remainder: bool,
    pub may_be_by_zero: bool,
}

pub struct CompoundTest {
    pub comparisons: Vec<Equality>,
    /// Whether all must hold, or one is enough.
    pub needs_all: bool,
}

pub struct Equality {
    pub left: SimpleValue,
    pub right: SimpleValue,
    pub is_equal: bool,
}

/// An assignment that names its target once: `+=` or `-=`, `*=`, and `/=` or `%=`.
pub enum Update<'a> {
    Add(&'a Summand),
    Multiply(&'a u64),
    Divide(&'a Division),
}

impl Sum {
    /// The short form of storing this sum in `target`, if it has one: `a = a * 2` is `a *= 2`.
    pub fn as_update_of(&self, target: &Assignee) -> Option<Update<'_>> {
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

impl Summand {
    pub fn number(number: u64, is_subtracted: bool) -> Self {
        Self { is_subtracted, factor: 1, quantity: Quantity::Plain(SimpleValue::Number(number)) }
    }

    pub fn is_number(&self) -> bool {
        matches!(self.quantity, Quantity::Plain(SimpleValue::Number(_)))
    }

    pub fn sign(&self) -> char {
        if self.is_subtracted { '-' } else { '+' }
    }
}
