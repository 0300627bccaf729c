//! Recognises a division by what its rounds do, however it is spelled.
//!
//! Every round takes one from the *dividend*. A *usual* round also takes one from the *divisor* and
//! adds one to the *remainder*. In the *rare* round that would leave the divisor at zero, the two
//! are put back as they began, and the *quotient* grows by one.
//!
//! So after `q * d + m` rounds, with `m < d`, the divisor is `d - m`, the remainder has grown by `m`
//! and the quotient by `q`. A divisor of 0 counts down from the top, as the IR's division has it.

use crate::ir::{Arithmetic, Block, Condition, Expr, Kind, Loop, Operator, Place};
use crate::opt::algebra::{Path, State, Test, paths};
use crate::source::Span;

pub struct Division {
    dividend: Place,
    pub divisor: Place,
    remainder: Place,
    /// What the remainder's cell holds for a remainder of 0.
    remainder_base: i64,
    quotient: Option<Place>,
    /// What every round adds to other places, such as one that keeps a copy of the dividend.
    tallies: Vec<(Place, i64)>,
    /// What must be true in front of the loop for it to be this division.
    pub needs: Vec<Condition>,
}

impl Division {
    pub fn find(repeated: &Loop, arithmetic: Arithmetic) -> Option<Self> {
        let dividend = repeated.condition.non_zero_place()?;
        let paths = paths(&repeated.body, arithmetic);
        let mut pairs = paths.iter().flat_map(|usual| paths.iter().map(move |rare| (usual, rare)));
        pairs.find_map(|(usual, rare)| Self::from_rounds(dividend, usual, rare))
    }

    fn from_rounds(dividend: Place, usual: &Path, rare: &Path) -> Option<Self> {
        let arithmetic = usual.state.arithmetic;
        let is_open = |test: &&Test| !test.is_zero && test.value.constant_part() == -1;
        let parting = usual.tests.iter().find(is_open)?;
        let divisor = parting.value.as_offset_place().filter(|place| *place != dividend)?;

        // Any other test for equality is of a spare cell, which must then stay as it is.
        let all_tests = || usual.tests.iter().chain(&rare.tests);
        let mut spare = State::unchanged(arithmetic);
        for test in all_tests().filter(|test| test.is_zero && test.value != parting.value) {
            spare = spare.then(&test.solution(arithmetic)?)?;
        }
        let round = |path: &Path| Some(spare.then(&path.state)?.beyond(&spare));
        let (usual_round, rare_round) = (round(usual)?, round(rare)?);
        let changed = || usual_round.values.keys().chain(rare_round.values.keys()).copied();
        if changed().any(|place| spare.values.contains_key(&place)) {
            return None;
        }
        let holds = |test: &Test| test.after(&spare).and_then(|test| test.outcome()) == Some(true);
        if !usual.tests.iter().all(|test| test == parting || holds(test)) {
            return None;
        }

        let step = |round: &State, place: Place| round.difference(&place.into())?.as_constant();
        let is_reset = |place: &Place| rare_round.get(*place).as_constant().is_some();
        let remainder =
            changed().filter(is_reset).find(|place| step(&usual_round, *place) == Some(1))?;
        let remainder_base = rare_round.get(remainder).as_constant()?;
        let counts_down = |round, place| step(round, place) == Some(-1);
        if !(counts_down(&usual_round, dividend)
            && counts_down(&rare_round, dividend)
            && counts_down(&usual_round, divisor))
        {
            return None;
        }

        // The cells at the start of a rare round, in terms of the divisor as it first was.
        let full = arithmetic.add_constant(&divisor.into(), remainder_base.wrapping_sub(1));
        let mut at_rare = spare.clone();
        at_rare.set(divisor, Expr::constant(1));
        at_rare.set(remainder, full);
        if at_rare.evaluate(&rare_round.get(divisor))? != divisor.into() {
            return None;
        }
        let equalities = spare.values.iter().map(|(place, value)| (*place, value.constant_part()));
        let mut needs: Vec<Condition> = equalities
            .chain([(remainder, remainder_base)])
            .map(|(place, value)| Condition::equal(place, value, arithmetic))
            .collect();
        for test in &rare.tests {
            let test = test.after(&at_rare)?;
            match test.outcome() {
                Some(true) => {}
                None if test.is_zero || test.value.as_offset_place() != Some(divisor) => {
                    return None;
                }
                // With a divisor of 0, the dividend runs out before the first rare round.
                None if test.value.constant_part() == 0 => {}
                None => needs.push(test.condition()),
                Some(false) => return None,
            }
        }

        let (mut quotient, mut tallies) = (None, Vec::new());
        for place in changed().filter(|place| ![dividend, divisor, remainder].contains(place)) {
            match (step(&usual_round, place)?, step(&rare_round, place)?) {
                (0, 1) if quotient.is_none() => quotient = Some(place),
                (usually, rarely) if usually == rarely => tallies.push((place, usually)),
                _ => return None,
            }
        }
        tallies.sort_unstable();
        tallies.dedup();
        Some(Self { dividend, divisor, remainder, remainder_base, quotient, tallies, needs })
    }

    /// What the loop does if its needs are met, one store after another. The first is the remainder.
    pub fn stores(&self, known_divisor: Option<i64>, span: Span, arithmetic: Arithmetic) -> Block {
        let (dividend, remainder) = (Expr::from(self.dividend), Expr::from(self.remainder));
        let divisor = known_divisor.map_or(self.divisor.into(), Expr::constant);
        let divided = |operator| arithmetic.apply(operator, dividend.clone(), divisor.clone());
        let grown = |place: Place, factor, value: &Expr| {
            (place, arithmetic.add_multiple(&place.into(), factor, value))
        };
        let mut stores = vec![(self.remainder, divided(Operator::Remainder))];
        stores.extend(self.quotient.map(|place| grown(place, 1, &divided(Operator::Quotient))));
        stores.push((self.divisor, arithmetic.subtract(&divisor, &remainder)));
        stores.push((self.remainder, arithmetic.add_constant(&remainder, self.remainder_base)));
        stores.extend(self.tallies.iter().map(|(place, step)| grown(*place, *step, &dividend)));
        stores.push((self.dividend, Expr::default()));
        stores.into_iter().filter_map(|store| Some(Kind::assign([store])?.at(span))).collect()
    }
}
