//! The least and the most that a place may hold, in a program with wrapping arithmetic.
//!
//! An [`Interval`] is what a cell holds. A sum is first worked out without wrapping, as [`Bounds`],
//! and then wrapped. With 8 bits, `250..=252` plus 10 is `260..=262`, which wraps to `4..=6`. Plus 5
//! it is `255..=257`, of which only a part wraps, and then nothing is known.

use super::Domain;
use crate::ir::{Arithmetic, Atom, Expr, Operator, Place, Term};

/// `low..=high`, as a cell holds its numbers: from 0 to 255, if it has 8 bits.
///
/// The ends are written as the IR writes constants, so with 8 bits 255 is -1. Read as a `u64`, that
/// keeps their order at every width, and only arithmetic needs to know the width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    low: u64,
    high: u64,
}

/// `low..=high` for a sum as it is on paper, before it wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    /// What a read may give, in a cell that is wider than a byte.
    pub const BYTE: Self = Self { low: 0, high: 255 };

    /// The ends as plain numbers: with 8 bits, from 0 to 255.
    pub fn bounds(self, arithmetic: Arithmetic) -> Bounds {
        let [low, high] = [self.low, self.high].map(|end| arithmetic.unsigned(end as i64).into());
        Bounds { low, high }
    }
}

impl Bounds {
    pub fn exactly(value: i128) -> Self {
        Self { low: value, high: value }
    }

    pub fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { low: self.low.saturating_add(other.low), high: self.high.saturating_add(other.high) }
    }

    fn times(self, other: Self) -> Self {
        let ends = |factor: i128| {
            let [low, high] = [self.low, self.high].map(|end| end.saturating_mul(factor));
            Self::exactly(low).join(Self::exactly(high))
        };
        ends(other.low).join(ends(other.high))
    }

    /// Whether a cell can hold each of these numbers without wrapping.
    pub fn fits(self, arithmetic: Arithmetic) -> bool {
        self.low >= 0 && self.high >> arithmetic.bits() == 0
    }

    /// The bounds of one product in a formula, before it wraps.
    pub fn of_term(
        term: &Term,
        arithmetic: Arithmetic,
        interval_of: &impl Fn(Place) -> Interval,
    ) -> Self {
        let factor = |atom: &Atom| match atom {
            Atom::Place(place) => interval_of(*place).bounds(arithmetic),
            Atom::Apply(operator, operands) => {
                let [left, right] = operands.each_ref().map(|operand| {
                    Interval::of_formula(operand, arithmetic, interval_of).bounds(arithmetic)
                });
                left.apply(*operator, right)
            }
        };
        term.factors.iter().map(factor).fold(Self::exactly(term.coefficient.into()), Self::times)
    }

    fn apply(self, operator: Operator, right: Self) -> Self {
        match operator {
            Operator::Quotient if right.low > 0 && right.high > 0 => {
                Self { low: self.low / right.high, high: self.high / right.low }
            }
            Operator::Remainder if right.low > 0 => {
                Self { low: 0, high: self.high.min(right.high - 1) }
            }
            // No operator gives more than its left operand.
            _ => Self { low: 0, high: self.high },
        }
    }

    /// What a cell holds of these numbers. They stay together only if all wrap equally often.
    fn wrapped(self, arithmetic: Arithmetic) -> Interval {
        let is_saturated = self.low == i128::MIN || self.high == i128::MAX;
        if is_saturated || self.low >> arithmetic.bits() != self.high >> arithmetic.bits() {
            return Interval::UNKNOWN;
        }
        let [low, high] = [self.low, self.high].map(|end| arithmetic.reduce(end as i64) as u64);
        Interval { low, high }
    }
}

impl Domain for Interval {
    const UNKNOWN: Self = Self { low: 0, high: u64::MAX };

    fn constant(value: i64) -> Self {
        Self { low: value as u64, high: value as u64 }
    }

    fn as_constant(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low as i64)
    }

    fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// A bound that has moved leaps outward, but stops at 1 on its way. That keeps two useful facts:
    /// a flag is `0..=1`, and a cell that is not zero is `1..`.
    fn widen(self, next_round: Self) -> Self {
        let low = if next_round.low >= self.low { self.low } else { next_round.low.min(1) };
        let high = match next_round.high {
            high if high <= self.high => self.high,
            1 => 1,
            _ => u64::MAX,
        };
        Self { low, high }
    }

    fn plus(self, amount: i64, arithmetic: Arithmetic) -> Self {
        self.bounds(arithmetic).plus(Bounds::exactly(amount.into())).wrapped(arithmetic)
    }

    fn given(self, constant: i64, is_equal: bool) -> Option<Self> {
        let number = constant as u64;
        if is_equal {
            return (self.low..=self.high).contains(&number).then_some(Self::constant(constant));
        }
        // Only a number at one of the ends can be left out.
        (self != Self::constant(constant)).then(|| Self {
            low: self.low + u64::from(self.low == number),
            high: self.high - u64::from(self.high == number),
        })
    }

    fn of_formula(
        formula: &Expr,
        arithmetic: Arithmetic,
        interval_of: &impl Fn(Place) -> Self,
    ) -> Self {
        let terms =
            formula.terms().iter().map(|term| Bounds::of_term(term, arithmetic, interval_of));
        let constant = Bounds::exactly(formula.constant_part().into());
        terms.fold(constant, Bounds::plus).wrapped(arithmetic)
    }
}
