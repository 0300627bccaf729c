//! What an `if` or a loop can test.

use smallvec::{SmallVec, smallvec};

use super::{Arithmetic, Expr, Place};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Always,
    Zero(Expr),
    NonZero(Expr),
    /// Wrapping numbers are compared as unsigned.
    Less(Expr, Expr),
    /// Holds if all of its `Zero` and `NonZero` tests do. They are tried in order.
    All(Box<[Condition]>),
    FlagIs(Flag, u32),
    FlagIsNot(Flag, u32),
}

/// A small number that steers control flow and takes no part in arithmetic. Each starts at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Flag {
    /// Which piece of code a jump is on its way to.
    JumpTo,
    /// Whether a function returned in order to break or continue its caller's loop.
    Leaving,
}

impl Flag {
    /// Its name in generated code.
    pub fn name(self) -> &'static str {
        match self {
            Self::JumpTo => "jump_to",
            Self::Leaving => "leaving",
        }
    }
}

impl Condition {
    pub fn zero(place: Place) -> Self {
        Self::Zero(place.into())
    }

    pub fn non_zero(place: Place) -> Self {
        Self::NonZero(place.into())
    }

    /// The simplest condition that holds when all of `tests` do.
    pub fn all(tests: impl IntoIterator<Item = Self>) -> Self {
        let mut tests: Vec<Self> = tests.into_iter().collect();
        match tests.len() {
            0 | 1 => tests.pop().unwrap_or(Self::Always),
            _ => Self::All(tests.into()),
        }
    }

    /// Holds when `place` equals `value`.
    pub fn equal(place: Place, value: i64, arithmetic: Arithmetic) -> Self {
        Self::Zero(Expr::from(place).with_constant(arithmetic.reduce(value.wrapping_neg())))
    }

    /// The place, if this asks only whether one place is not zero.
    pub fn non_zero_place(&self) -> Option<Place> {
        match self {
            Self::NonZero(value) => value.as_place(),
            _ => None,
        }
    }

    /// For a test of one place against a constant: the place, the constant, and whether the test
    /// holds when they are equal. `a - 4 != 0` gives `a`, 4 and `false`.
    pub fn comparison(&self, arithmetic: Arithmetic) -> Option<(Place, i64, bool)> {
        let (Self::Zero(value) | Self::NonZero(value)) = self else { return None };
        let constant = arithmetic.product(value.constant_part(), -1)?;
        Some((value.as_offset_place()?, constant, matches!(self, Self::Zero(_))))
    }

    pub fn flag(&self) -> Option<Flag> {
        match self {
            Self::FlagIs(flag, _) | Self::FlagIsNot(flag, _) => Some(*flag),
            _ => None,
        }
    }

    /// The opposite test, where the IR has one.
    pub fn negated(&self) -> Option<Self> {
        match self {
            Self::Zero(value) => Some(Self::NonZero(value.clone())),
            Self::NonZero(value) => Some(Self::Zero(value.clone())),
            Self::FlagIs(flag, value) => Some(Self::FlagIsNot(*flag, *value)),
            Self::FlagIsNot(flag, value) => Some(Self::FlagIs(*flag, *value)),
            Self::Always | Self::Less(..) | Self::All(_) => None,
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        let operands: SmallVec<[&Expr; 2]> = match self {
            Self::Zero(value) | Self::NonZero(value) => smallvec![value],
            Self::Less(left, right) => smallvec![left, right],
            Self::All(tests) => tests.iter().flat_map(Self::operands).collect(),
            Self::Always | Self::FlagIs(..) | Self::FlagIsNot(..) => smallvec![],
        };
        operands.into_iter()
    }

    /// The same test on changed operands.
    pub fn map(&self, change: impl Fn(&Expr) -> Expr) -> Self {
        let mut changed = self.clone();
        changed.each_operand_mut(&mut |value| *value = change(value));
        changed
    }

    pub fn each_operand_mut(&mut self, change: &mut impl FnMut(&mut Expr)) {
        match self {
            Self::Zero(value) | Self::NonZero(value) => change(value),
            Self::Less(left, right) => [left, right].into_iter().for_each(change),
            Self::All(tests) => tests.iter_mut().for_each(|test| test.each_operand_mut(change)),
            Self::Always | Self::FlagIs(..) | Self::FlagIsNot(..) => {}
        }
    }

    /// The outcome, if it does not depend on the state.
    pub fn outcome(&self, arithmetic: Arithmetic) -> Option<bool> {
        match self {
            Self::Always => Some(true),
            Self::Zero(value) => Some(value.as_constant()? == 0),
            Self::NonZero(value) => Some(value.as_constant()? != 0),
            Self::Less(left, right) if left == right => Some(false),
            Self::Less(left, right) if arithmetic.is_wrapping() => {
                let [left, right] = [left, right].map(Expr::as_constant);
                // The greatest number, which is held as -1, is below nothing. Nothing is below 0.
                let is_impossible = left == Some(-1) || right == Some(0);
                Some(!is_impossible && arithmetic.unsigned(left?) < arithmetic.unsigned(right?))
            }
            Self::Less(left, right) => Some(left.as_constant()? < right.as_constant()?),
            Self::All(_) | Self::FlagIs(..) | Self::FlagIsNot(..) => None,
        }
    }
}
