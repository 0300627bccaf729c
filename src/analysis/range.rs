//! The least and the most that a place may hold, in a program with unbounded arithmetic.

use super::Domain;
use crate::ir::{Arithmetic, Atom, Expr, Place};

/// `low..=high`. A `low` of `i64::MIN` and a `high` of `i64::MAX` stand for no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    /// `-magnitude..=magnitude`, or every number if there is no magnitude.
    pub fn around_zero(magnitude: Option<i64>) -> Self {
        magnitude.map_or(Self::UNKNOWN, |magnitude| Self { low: -magnitude, high: magnitude })
    }

    /// The furthest from zero that a number can be, if there is a bound on both sides.
    pub fn magnitude(self) -> Option<i64> {
        (self.low > i64::MIN && self.high < i64::MAX).then(|| self.high.max(-self.low))
    }

    /// The numbers that are in both, if there are any.
    pub fn meet(self, other: Self) -> Option<Self> {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        (low <= high).then_some(Self { low, high })
    }
}

impl Domain for Range {
    const UNKNOWN: Self = Self { low: i64::MIN, high: i64::MAX };
    const CHARACTER: Self = Self { low: 0, high: char::MAX as i64 };
    /// Widening keeps the sign of a count, so more rounds would tell little.
    const MOST_KNOWN_ROUNDS: usize = 8;

    fn constant(value: i64) -> Self {
        Self { low: value, high: value }
    }

    fn as_constant(self) -> Option<i64> {
        (self.low == self.high && self.magnitude().is_some()).then_some(self.low)
    }

    fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// A bound that has moved leaps outward: a lower one to 1, to 0 or to no bound at all, and an
    /// upper one to -1, to 0 or to none. Those stops keep the sign, which is what tests ask about.
    fn widen(self, next_round: Self) -> Self {
        let low = match next_round.low {
            low if low >= self.low => self.low,
            low @ 0.. => low.signum(),
            _ => i64::MIN,
        };
        let high = match next_round.high {
            high if high <= self.high => self.high,
            high @ ..=0 => high.signum(),
            _ => i64::MAX,
        };
        Self { low, high }
    }

    fn plus(self, amount: i64, _: Arithmetic) -> Self {
        let add = |bound: i64, no_bound: i64| {
            if bound == no_bound { no_bound } else { bound.saturating_add(amount) }
        };
        Self { low: add(self.low, i64::MIN), high: add(self.high, i64::MAX) }
    }

    fn given(self, constant: i64, is_equal: bool) -> Option<Self> {
        if is_equal {
            return self.meet(Self::constant(constant));
        }
        // Only a number at one of the ends can be left out.
        let is_left_out = |bound: i64| bound == constant && ![i64::MIN, i64::MAX].contains(&bound);
        let low = self.low + i64::from(is_left_out(self.low));
        let high = self.high - i64::from(is_left_out(self.high));
        self.meet(Self { low, high })
    }

    /// Every term counts as if it were positive. So the range holds not only the result, but each
    /// partial sum too, in whatever order a back end adds the terms up.
    fn of_formula(formula: &Expr, _: Arithmetic, range_of: &impl Fn(Place) -> Self) -> Self {
        Self::around_zero(magnitude_of(formula, range_of))
    }
}

/// The furthest from zero that `formula` can be, if that is known and fits an `i64`.
fn magnitude_of(formula: &Expr, range_of: &impl Fn(Place) -> Range) -> Option<i64> {
    let times = |product: i64, atom: &Atom| match atom {
        Atom::Place(place) => product.checked_mul(range_of(*place).magnitude()?),
        // No operator gives more than its left operand.
        Atom::Apply(_, operands) => product.checked_mul(magnitude_of(&operands[0], range_of)?),
    };
    let mut sum = formula.constant_part().checked_abs()?;
    for term in formula.terms() {
        let product = term.factors.iter().try_fold(term.coefficient.checked_abs()?, times)?;
        sum = sum.checked_add(product)?;
    }
    Some(sum)
}
