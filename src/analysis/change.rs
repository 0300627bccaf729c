//! How a place differs from what it held at some earlier point, the *start*.
//!
//! The other domains say what a place holds. This one can describe code without knowing what it
//! starts from: `->[-]<` adds -1 to cell 0 and makes cell 1 zero, whatever the two held.

use super::{Domain, Value};
use crate::ir::Arithmetic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// What it held at the start, plus a constant.
    Adds(i64),
    /// This, whatever it held at the start.
    Becomes(Value),
    /// What it held at the start, or else this. A spare cell that an `if` clears is `KeptOr(Is(0))`.
    KeptOr(Value),
}

impl Change {
    pub const NONE: Self = Self::Adds(0);

    /// What a place holds after this change, if it held `start`.
    pub fn applied_to<D: Domain>(self, start: D, arithmetic: Arithmetic) -> D {
        match self {
            Self::Adds(amount) => start.plus(amount, arithmetic),
            Self::Becomes(value) => value.into_domain(),
            Self::KeptOr(value) => start.join(value.into_domain()),
        }
    }

    /// What a place may hold afterwards, unless it has kept its value.
    pub fn new_value(self) -> Value {
        match self {
            Self::Adds(_) => Value::Unknown,
            Self::Becomes(value) | Self::KeptOr(value) => value,
        }
    }

    /// What any number of such changes in a row come to. The number may be zero.
    pub fn repeated(self) -> Self {
        self.join(Self::NONE)
    }

    /// The value that the place must start with in order to be `wanted` now, if there is one.
    pub fn start_for(self, wanted: i64, arithmetic: Arithmetic) -> Option<i64> {
        match self {
            Self::Adds(amount) => arithmetic.sum(wanted, amount.checked_neg()?),
            Self::KeptOr(Value::Is(value)) if value == wanted => Some(wanted),
            _ => None,
        }
    }

    /// "Kept, or else anything" is the same as "anything". It is written in one way only, because
    /// facts are compared to see whether they have changed.
    fn kept_or(value: Value) -> Self {
        if value == Value::Unknown { Self::UNKNOWN } else { Self::KeptOr(value) }
    }
}

impl Domain for Change {
    const UNKNOWN: Self = Self::Becomes(Value::Unknown);

    fn constant(value: i64) -> Self {
        Self::Becomes(Value::Is(value))
    }

    fn as_constant(self) -> Option<i64> {
        if let Self::Becomes(value) = self { value.as_constant() } else { None }
    }

    fn join(self, other: Self) -> Self {
        use Change::{Adds, Becomes, KeptOr};
        match (self, other) {
            _ if self == other => self,
            (Becomes(left), Becomes(right)) => Becomes(left.join(right)),
            // One way stores, and the other does not or may not.
            (Adds(0), Becomes(value) | KeptOr(value))
            | (Becomes(value) | KeptOr(value), Adds(0)) => Self::kept_or(value),
            (Becomes(left) | KeptOr(left), Becomes(right) | KeptOr(right)) => {
                Self::kept_or(left.join(right))
            }
            // The ways add different amounts.
            (Adds(_), _) | (_, Adds(_)) => Self::UNKNOWN,
        }
    }

    fn plus(self, amount: i64, arithmetic: Arithmetic) -> Self {
        match self {
            _ if amount == 0 => self,
            Self::Adds(so_far) => arithmetic.sum(so_far, amount).map_or(Self::UNKNOWN, Self::Adds),
            Self::Becomes(value) => Self::Becomes(value.plus(amount, arithmetic)),
            Self::KeptOr(_) => Self::UNKNOWN,
        }
    }

    fn given(self, constant: i64, is_equal: bool) -> Option<Self> {
        match self {
            Self::Becomes(value) => value.given(constant, is_equal).map(Self::Becomes),
            _ if is_equal => Some(Self::constant(constant)),
            _ => Some(self),
        }
    }

    fn copied(self) -> Self {
        if let Self::Becomes(_) = self { self } else { Self::UNKNOWN }
    }
}
