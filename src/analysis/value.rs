//! The constants that a place may hold.

use super::Domain;
use crate::ir::Arithmetic;

/// What a place holds, as far as one or two constants can say it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Is(i64),
    /// One of two constants, the lesser first. A flag is this, after the `if` that sets it.
    Either(i64, i64),
    NonZero,
    Unknown,
}

impl Value {
    /// The same knowledge, as far as another domain can hold it.
    pub fn into_domain<D: Domain>(self) -> D {
        match self {
            Self::Is(value) => D::constant(value),
            Self::Either(first, second) => D::constant(first).join(D::constant(second)),
            Self::NonZero => D::UNKNOWN.given(0, false).unwrap_or(D::UNKNOWN),
            Self::Unknown => D::UNKNOWN,
        }
    }

    pub fn may_be(self, constant: i64) -> bool {
        match self {
            Self::Is(value) => value == constant,
            Self::Either(first, second) => first == constant || second == constant,
            Self::NonZero => constant != 0,
            Self::Unknown => true,
        }
    }
}

impl Domain for Value {
    const UNKNOWN: Self = Self::Unknown;

    fn constant(value: i64) -> Self {
        Self::Is(value)
    }

    fn as_constant(self) -> Option<i64> {
        if let Self::Is(value) = self { Some(value) } else { None }
    }

    fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Is(left), Self::Is(right)) => Self::Either(left.min(right), left.max(right)),
            // One side already allows for the other.
            (Self::Is(value), wider) | (wider, Self::Is(value)) if wider.may_be(value) => wider,
            // There are too many constants to list, but it may be that none is zero.
            _ if !self.may_be(0) && !other.may_be(0) => Self::NonZero,
            _ => Self::Unknown,
        }
    }

    fn plus(self, amount: i64, arithmetic: Arithmetic) -> Self {
        let sum = |value| arithmetic.sum(value, amount).map_or(Self::Unknown, Self::Is);
        match self {
            _ if amount == 0 => self,
            Self::Is(value) => sum(value),
            Self::Either(first, second) => sum(first).join(sum(second)),
            Self::NonZero | Self::Unknown => Self::Unknown,
        }
    }

    fn given(self, constant: i64, is_equal: bool) -> Option<Self> {
        if is_equal {
            return self.may_be(constant).then_some(Self::Is(constant));
        }
        match self {
            Self::Is(value) if value == constant => None,
            Self::Either(first, second) if first == constant => Some(Self::Is(second)),
            Self::Either(first, second) if second == constant => Some(Self::Is(first)),
            Self::Unknown if constant == 0 => Some(Self::NonZero),
            _ => Some(self),
        }
    }
}
