//! The tests that lifted code makes. None needs arithmetic, so none can wrap.

use crate::ir::{Arithmetic, Condition, Expr, Place};

/// `a != 4` or `a == b`.
pub struct Comparison {
    pub left: Place,
    /// A constant or a place.
    pub right: Expr,
    pub is_equal: bool,
}

impl Comparison {
    /// The comparisons that must all hold for `condition` to hold. `None` if it has any other test.
    pub fn all_in(condition: &Condition, arithmetic: Arithmetic) -> Option<Vec<Self>> {
        match condition {
            Condition::All(tests) => tests.iter().map(|test| Self::of(test, arithmetic)).collect(),
            test => Some(vec![Self::of(test, arithmetic)?]),
        }
    }

    fn of(test: &Condition, arithmetic: Arithmetic) -> Option<Self> {
        let (Condition::Zero(value) | Condition::NonZero(value)) = test else { return None };
        let left = value.terms().first().filter(|term| term.coefficient == 1)?.place()?;
        // `a - 4` is zero when `a` equals `a - (a - 4)`.
        let right = arithmetic.subtract(&left.into(), value);
        let is_equal = matches!(test, Condition::Zero(_));
        (right.as_constant().is_some() || right.as_place().is_some()).then_some(Self {
            left,
            right,
            is_equal,
        })
    }
}
