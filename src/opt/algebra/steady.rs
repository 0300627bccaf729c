//! A way through a loop's body that can be taken many times in a row, and where that leads.
//!
//! The rounds are summed with Newton's forward differences. If a round adds `d1` to a value, `d2`
//! to `d1` and `d3` to `d2`, then `n` rounds add `n * d1 + C(n, 2) * d2 + C(n, 3) * d3`.

use super::{Path, State, Test};
use crate::ir::{Arithmetic, Condition, Expr, Operator, Place};

/// Beyond this, the binomials would need a division by 4, which wrapping numbers do not have.
const HIGHEST_DEGREE: usize = 3;
const LARGEST_DIFFERENCE: usize = 40;

pub struct Steady {
    /// Tests that, if they hold in one round, hold in the next.
    pub guards: Vec<Test>,
    /// Values that the way needs not to be zero, each with the number of rounds until it is.
    /// The last is the loop's own test, made at the end of the round, if that one counts down.
    pub countdowns: Vec<(Expr, Expr)>,
    /// The places that the guards pin to a constant.
    pub settled: State,
    /// What one round stores.
    pub round: State,
}

impl Steady {
    /// `path`, if it can repeat in a loop that tests `condition`.
    ///
    /// A place that the round sets to a constant is the same from the second round on. Where
    /// `settle` says so, a guard asks that it already is, which can make the rest simpler.
    pub fn new(path: &Path, condition: &Condition, settle: impl Fn(Place) -> bool) -> Option<Self> {
        let arithmetic = path.state.arithmetic;
        let path = path.given(condition, true)?;
        let (mut settled, mut round) = (State::unchanged(arithmetic), path.state);
        while let Some((place, value)) = round
            .values
            .iter()
            .find(|(place, value)| value.as_constant().is_some() && settle(**place))
        {
            settled.set(*place, value.clone());
            round = settled.then(&round)?.beyond(&settled);
        }
        let is_settled = |(place, value): (&Place, &Expr)| Test {
            value: arithmetic.subtract(&(*place).into(), value),
            is_zero: true,
        };
        let mut steady = Self {
            guards: settled.values.iter().map(is_settled).collect(),
            countdowns: Vec::new(),
            settled,
            round,
        };
        for test in &path.tests {
            let test = test.after(&steady.settled)?;
            match (test.outcome(), steady.round.difference(&test.value)?.as_constant()?) {
                (Some(true), _) => {}
                (None, 0) => steady.guards.push(test),
                (None, step) if !test.is_zero => {
                    let rounds =
                        arithmetic.scale(&test.value, arithmetic.inverse(step.wrapping_neg())?);
                    steady.countdowns.push((test.value, rounds));
                }
                _ => return None,
            }
        }
        Some(steady)
    }

    /// What `rounds` rounds store; that may be none.
    pub fn repeat(&self, rounds: &Expr) -> Option<State> {
        self.extrapolate(&State::unchanged(self.round.arithmetic), rounds)
    }

    /// What one round and then `more` store. Unlike [`Self::repeat`], it allows for places that the
    /// first round overwrites.
    pub fn once_and(&self, more: &Expr) -> Option<State> {
        self.extrapolate(&self.round, more)
    }

    fn extrapolate(&self, start: &State, rounds: &Expr) -> Option<State> {
        let arithmetic = self.round.arithmetic;
        let mut end = State::unchanged(arithmetic);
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
                total = arithmetic.add(
                    &total,
                    &arithmetic.multiply(&binomial(rounds, degree, arithmetic)?, &difference),
                );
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
    // Halve whichever of `count` and `count - 1` is even first, since the product may wrap.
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
