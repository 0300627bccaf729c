//! What the walker asks of a kind of knowledge about one place.

use crate::ir::{Arithmetic, Expr, Place};

/// A set of numbers that a place may hold. Any answer may be a larger set than the exact one.
pub trait Domain: Copy + PartialEq {
    /// Every number.
    const UNKNOWN: Self;
    /// Every code point.
    const CHARACTER: Self = Self::UNKNOWN;
    /// While the walker has fuel, it follows this many rounds of a loop one by one, if the facts
    /// settle the loop's test each time. After that it [widens](Self::widen).
    const MOST_KNOWN_ROUNDS: usize = 2_000;

    /// The set that holds only `value`.
    fn constant(value: i64) -> Self;

    /// The number, if the set holds only one.
    fn as_constant(self) -> Option<i64>;

    /// A set that holds both.
    fn join(self, other: Self) -> Self;

    /// The join of the facts at the start of one round of a loop with those at the start of the next.
    ///
    /// The walker repeats this until nothing changes. Plain joins would take a counter through
    /// `0..=1`, `0..=2` and so on until the fuel ran out. So a domain with many sets must leap ahead
    /// here, to a set that can grow only a few more times.
    fn widen(self, next_round: Self) -> Self {
        self.join(next_round)
    }

    /// What the place may hold once `amount` has been added to it.
    fn plus(self, amount: i64, arithmetic: Arithmetic) -> Self;

    /// What is left once a test has found the place to equal `constant`, or not to. `None` if the
    /// test cannot come out that way.
    fn given(self, constant: i64, is_equal: bool) -> Option<Self>;

    /// What is known of another place that this one was copied to. That is less only for a fact
    /// that speaks of the place's own past, as "has grown by 2" does.
    fn copied(self) -> Self {
        self
    }

    /// The result of a formula that is neither a constant nor a place plus a constant.
    fn of_formula(_formula: &Expr, _: Arithmetic, _fact_of: &impl Fn(Place) -> Self) -> Self {
        Self::UNKNOWN
    }
}
