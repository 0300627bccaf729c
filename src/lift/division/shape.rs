//! Recognises a division by what its rounds do, however it is spelled.
//!
//! Every round takes one from the *dividend*. A *usual* round also takes one from the *divisor* and
//! adds one to the *remainder*. In the *rare* round that would leave the divisor at zero, the two
//! are put back as they began, and the *quotient* grows by one.
//!
//! So after `q * d + m` rounds, with `m < d`, the divisor is `d - m`, the remainder has grown by `m`
//! and the quotient by `q`. A divisor of 0 counts down from the top, as the IR's division has it.

use crate::ir::{Arithmetic, Block, Condition, Expr, Kind, Loop, Operator, Place};
use crate::opt::algebra::{NetEffect, Path, ZeroTest, paths};
use crate::source::Span;

pub struct DivisionLoop {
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

impl DivisionLoop {
    pub fn find(repeated: &Loop, arithmetic: Arithmetic) -> Option<Self> {
        let dividend = repeated.condition.non_zero_place()?;
        let paths = paths(&repeated.body, arithmetic);
        let mut pairs = paths.iter().flat_map(|usual| paths.iter().map(move |rare| (usual, rare)));
        pairs.find_map(|(usual, rare)| Self::from_rounds(dividend, usual, rare))
    }

    /// The division whose usual and rare rounds take these two paths, if there is one.
    fn from_rounds(dividend: Place, usual: &Path, rare: &Path) -> Option<Self> {
        let arithmetic = usual.state.arithmetic;
        // The two paths part at the test `divisor - 1 != 0`.
        let is_parting = |test: &&ZeroTest| !test.is_zero && test.value.constant_part() == -1;
        let parting = usual.tests.iter().find(is_parting)?;
        let divisor = parting.value.as_offset_place().filter(|place| *place != dividend)?;
        let rounds = Rounds::new(usual, rare, parting)?;

        let is_reset = |place: &Place| rounds.rare.get(*place).as_constant().is_some();
        let counts_up = |place: &Place| added_to(*place, &rounds.usual) == Some(1);
        let remainder = rounds.changed().filter(is_reset).find(counts_up)?;
        let remainder_base = rounds.rare.get(remainder).as_constant()?;
        let counts_down = |round, place| added_to(place, round) == Some(-1);
        if !(counts_down(&rounds.usual, dividend)
            && counts_down(&rounds.rare, dividend)
            && counts_down(&rounds.usual, divisor))
        {
            return None;
        }

        // A rare round starts with 1 in the divisor, and the rest of its first value in the
        // remainder. It must put that first value back.
        let full = arithmetic.add_constant(&divisor.into(), remainder_base.wrapping_sub(1));
        let mut at_rare = rounds.spare.clone();
        at_rare.set(divisor, Expr::constant(1));
        at_rare.set(remainder, full);
        if at_rare.evaluate(&rounds.rare.get(divisor))? != divisor.into() {
            return None;
        }
        let spare_cells = rounds.spare.values.iter();
        let mut needs: Vec<Condition> = spare_cells
            .map(|(place, value)| Condition::equal(*place, value.constant_part(), arithmetic))
            .collect();
        needs.push(Condition::equal(remainder, remainder_base, arithmetic));
        needs.extend(needs_of_divisor(divisor, rare, &at_rare)?);

        let (mut quotient, mut tallies) = (None, Vec::new());
        for place in
            rounds.changed().filter(|place| ![dividend, divisor, remainder].contains(place))
        {
            match (added_to(place, &rounds.usual)?, added_to(place, &rounds.rare)?) {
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

/// What the two kinds of round store, given that the spare cells hold what they should.
struct Rounds {
    /// The constant that each spare cell must hold.
    spare: NetEffect,
    usual: NetEffect,
    rare: NetEffect,
}

impl Rounds {
    /// `None` unless the spare cells stay as they are, and `parting` alone decides whether a round
    /// is a usual one.
    fn new(usual: &Path, rare: &Path, parting: &ZeroTest) -> Option<Self> {
        let arithmetic = usual.state.arithmetic;
        // Any other test for equality is of a spare cell, and says what that must hold.
        let all_tests = usual.tests.iter().chain(&rare.tests);
        let mut spare = NetEffect::unchanged(arithmetic);
        for test in all_tests.filter(|test| test.is_zero && test.value != parting.value) {
            spare = spare.then(&test.solution(arithmetic)?)?;
        }
        let round = |path: &Path| Some(spare.then(&path.state)?.beyond(&spare));
        let rounds = Self { usual: round(usual)?, rare: round(rare)?, spare };
        if rounds.changed().any(|place| rounds.spare.values.contains_key(&place)) {
            return None;
        }
        let holds = |test: &ZeroTest| {
            test.after(&rounds.spare).and_then(|test| test.outcome()) == Some(true)
        };
        usual.tests.iter().all(|test| test == parting || holds(test)).then_some(rounds)
    }

    /// The places that either round stores to. One that both store to comes twice.
    fn changed(&self) -> impl Iterator<Item = Place> {
        self.usual.values.keys().chain(self.rare.values.keys()).copied()
    }
}

/// What `round` adds to `place`, if that is a constant.
fn added_to(place: Place, round: &NetEffect) -> Option<i64> {
    round.difference(&place.into())?.as_constant()
}

/// The values that the divisor must not have, if a round that starts as `at_rare` is to take the
/// `rare` path. `None` if that path depends on anything else.
fn needs_of_divisor(divisor: Place, rare: &Path, at_rare: &NetEffect) -> Option<Vec<Condition>> {
    let mut needs = Vec::new();
    for test in &rare.tests {
        let test = test.after(at_rare)?;
        match test.outcome() {
            Some(true) => {}
            Some(false) => return None,
            None if test.is_zero || test.value.as_offset_place() != Some(divisor) => return None,
            // With a divisor of 0, the dividend runs out before the first rare round.
            None if test.value.constant_part() == 0 => {}
            None => needs.push(test.condition()),
        }
    }
    Some(needs)
}
