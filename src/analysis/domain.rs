//! What the walker asks of a kind of knowledge about one place.

use crate::ir::{Arithmetic, Expr, Place};

/// A set of numbers that a place may hold. Any answer may be a larger set than the exact one.
pub trait Domain: Copy + PartialEq {
    /// Every number.
    const UNKNOWN: Self;
    /// Every code point.
    const CHARACTER: Self = Self::UNKNOWN;
    /// On fuel, a loop whose test is known each time is followed for this many rounds, one by one.
    const MOST_KNOWN_ROUNDS: usize = 2_000;

    fn constant(value: i64) -> Self;

    fn as_constant(self) -> Option<i64>;

    /// A set that holds both.
    fn join(self, other: Self) -> Self;

    /// The join at the head of a loop. It may grow only a few times, or the walker runs out of fuel.
    fn widen(self, next_round: Self) -> Self {
        self.join(next_round)
    }

    fn plus(self, amount: i64, arithmetic: Arithmetic) -> Self;

    /// What is left once a test has found the place to equal `constant`, or not to. `None` if the
    /// test cannot come out that way.
    fn given(self, constant: i64, is_equal: bool) -> Option<Self>;

    /// The same knowledge, of another place that this one was copied to.
    fn copied(self) -> Self {
        self
    }

    /// The result of a formula that is neither a constant nor a place plus a constant.
    fn of_formula(_formula: &Expr, _: Arithmetic, _place: &impl Fn(Place) -> Self) -> Self {
        Self::UNKNOWN
    }
}
