//! What a line with variables does, before a template spells it.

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
    Print(Sum),
    If(Test),
    ElseIf(Test),
    While(Test),
    MakeTape,
    PlacePointer(i32),
    MovePointer(i32),
    /// Fails if the tape has grown past its limit.
    CheckTape,
    /// Names the results that the program never prints, so that no linter takes them for mistakes.
    Leave(Vec<Value>),
}

#[derive(Clone, PartialEq, Eq)]
pub enum Value {
    Number(u64),
    Variable(String),
    /// A cell of the tape by its number, and one by its distance from the pointer.
    CellNumber(i32),
    CellAt(i32),
}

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
    /// Whether the result may not fit a cell, and whether that or a part of it may not.
    pub wraps: bool,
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

impl Sum {
    /// The one term that this adds to `target`, if it can be written with `+=` or `-=`.
    pub fn change_to(&self, target: &Target) -> Option<&Term> {
        let [first, change] = &self.terms[..] else { return None };
        let is_target = matches!(&first.quantity, Quantity::Plain(value) if *value == target.value);
        (is_target && first.factor == 1 && !first.is_subtracted).then_some(change)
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
