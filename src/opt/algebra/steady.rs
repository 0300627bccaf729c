//! A path through a loop's body that can be taken many times in a row, and where that leads.
//!
//! A path is *steady* if each of its tests is of one of two kinds. A *guard* tests a value that the
//! round does not change, so if it holds once, it holds every time. A *countdown* tests that a value
//! is not zero, and each round adds the same odd amount to it, so a formula says when it will fail.
//! In `while a != 0 { a -= 1; if b == 0 { c += 2 } }`, the path that adds to `c` has the guard
//! `b == 0` and a countdown on `a`.
//!
//! The rounds are summed with Newton's forward differences. If a round adds `d1` to a value, `d2`
//! to `d1` and `d3` to `d2`, then `n` rounds add `n * d1 + C(n, 2) * d2 + C(n, 3) * d3`, where
//! `C(n, k)` is the number of ways to choose `k` of `n`. For `sum += a; a -= 1`, `d1` is `a` and `d2`
//! is -1, so `n` rounds add `n * a - C(n, 2)` to `sum`.

use super::{NetEffect, Path, ZeroTest, rounds_until_zero};
use crate::ir::{Arithmetic, Condition, Expr, Operator, Place};

/// Beyond this, the binomials would need a division by 4, which wrapping numbers do not have.
const HIGHEST_DEGREE: usize = 3;
/// The most operations that a difference and the number of rounds may have between them.
const LARGEST_DIFFERENCE: usize = 40;

pub struct SteadyPath {
    /// Tests that, if they hold in one round, hold in the next.
    pub guards: Vec<ZeroTest>,
    /// The last is the loop's own test, made at the end of the round, if that one counts down.
    pub countdowns: Vec<Countdown>,
    /// The places that the guards pin to a constant.
    pub settled: NetEffect,
    /// What one round stores.
    pub round: NetEffect,
}

/// A value that the path needs not to be zero, and that each round takes one step toward zero.
pub struct Countdown {
    pub value: Expr,
    /// How many rounds pass the test, before the one in which the value is zero.
    pub rounds: Expr,
}

impl SteadyPath {
    /// `path`, if it can repeat in a loop that tests `condition`.
    ///
    /// A place that the round sets to a constant is the same from the second round on. Where
    /// `should_settle` says so, a guard asks that it already is, which can make the rest simpler.
    pub fn new(
        path: &Path,
        condition: &Condition,
        should_settle: impl Fn(Place) -> bool,
    ) -> Option<Self> {
        let arithmetic = path.state.arithmetic;
        let path = path.given(condition, true)?;
        let (mut settled, mut round) = (NetEffect::unchanged(arithmetic), path.state);
        while let Some((place, value)) = round
            .values
            .iter()
            .find(|(place, value)| value.as_constant().is_some() && should_settle(**place))
        {
            settled.set(*place, value.clone());
            round = settled.then(&round)?.beyond(&settled);
        }
        let guard_for = |(place, value): (&Place, &Expr)| ZeroTest {
            value: arithmetic.subtract(&(*place).into(), value),
            is_zero: true,
        };
        let mut steady = Self {
            guards: settled.values.iter().map(guard_for).collect(),
            countdowns: Vec::new(),
            settled,
            round,
        };
        for test in &path.tests {
            let test = test.after(&steady.settled)?;
            let step = steady.round.difference(&test.value)?.as_constant()?;
            match test.outcome() {
                Some(true) => {}
                None if step == 0 => steady.guards.push(test),
                None if !test.is_zero => {
                    let rounds = rounds_until_zero(&test.value, step, arithmetic)?;
                    steady.countdowns.push(Countdown { value: test.value, rounds });
                }
                _ => return None,
            }
        }
        Some(steady)
    }

    /// What `rounds` rounds store. It is right for zero rounds too.
    pub fn repeat(&self, rounds: &Expr) -> Option<NetEffect> {
        self.extrapolate(&NetEffect::unchanged(self.round.arithmetic), rounds)
    }

    /// What one round and then `more` store. Unlike [`Self::repeat`], it allows for places that the
    /// first round overwrites.
    pub fn repeat_once_and(&self, more: &Expr) -> Option<NetEffect> {
        self.extrapolate(&self.round, more)
    }

    /// What `start` and then `rounds` rounds store, if that is a polynomial of low degree.
    fn extrapolate(&self, start: &NetEffect, rounds: &Expr) -> Option<NetEffect> {
        let arithmetic = self.round.arithmetic;
        let mut end = NetEffect::unchanged(arithmetic);
        for &place in self.round.values.keys() {
            let mut total = start.get(place);
            let mut difference = self.round.difference(&total)?;
            for degree in 1.. {
                if difference.is_zero() {
                    break;
                }
                if degree > HIGHEST_DEGREE || difference.cost() + rounds.cost() > LARGEST_DIFFERENCE
                {
                    return None;
                }
                let times = binomial(rounds, degree, arithmetic)?;
                total = arithmetic.add(&total, &arithmetic.multiply(&times, &difference));
                difference = self.round.difference(&difference)?;
            }
            end.set(place, total);
        }
        Some(end)
    }
}

/// The number of ways to choose `chosen` of `count`, exact in wrapping arithmetic.
fn binomial(count: &Expr, chosen: usize, arithmetic: Arithmetic) -> Option<Expr> {
    let halving = |operator| arithmetic.apply(operator, count.clone(), Expr::constant(2));
    // `count * (count - 1)` may wrap, and could then no longer be halved. So whichever of the two
    // is even is halved first, which gives `count / 2` either way, and is multiplied by the odd one.
    let odd_one =
        arithmetic.add_constant(&arithmetic.add(count, &halving(Operator::Remainder)), -1);
    let pairs = || arithmetic.multiply(&halving(Operator::Quotient), &odd_one);
    Some(match chosen {
        1 => count.clone(),
        2 => pairs(),
        _ => arithmetic.scale(
            &arithmetic.multiply(&pairs(), &arithmetic.add_constant(count, -2)),
            arithmetic.inverse(3)?,
        ),
    })
}
