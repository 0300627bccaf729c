//! Works out expressions and tests from facts, and learns from the outcome of a test.
//!
//! If `cell[0]` is 0 or 1, then `cell[0] + 2` is 2 or 3. The test `cell[0] != 0` is *open*: the facts
//! do not settle it. But *given* that it held, the cell is 1, and given that it failed, the cell is 0.

use smallvec::SmallVec;

use super::facts::Flow;
use super::{Domain, Facts};
use crate::ir::{Atom, Condition, Expr, Flag, Place, Term};

impl<D: Domain> Facts<D> {
    /// What `value` may come to. `target` is where it will be stored, if anywhere: to a
    /// [`Change`](super::Change), `cell[0] + 1` is an addition only if it goes back into `cell[0]`.
    pub fn evaluate(&self, value: &Expr, target: Option<Place>) -> D {
        // Terms that are known go into the constant. If just one place is left, the value is a copy
        // of that place plus a constant, which every domain can follow.
        let (mut constant, mut copied) = (value.constant_part(), None);
        for term in value.terms() {
            let known = self.term_as_constant(term);
            if let Some(sum) = known.and_then(|known| self.arithmetic().sum(constant, known)) {
                constant = sum;
            } else if copied.is_none()
                && term.coefficient == 1
                && let Some(place) = term.place()
            {
                copied = Some(place);
            } else {
                return D::of_formula(value, self.arithmetic(), &|place| self.get(place));
            }
        }
        match copied {
            None => D::constant(constant),
            Some(place) if Some(place) == target => {
                self.get(place).plus(constant, self.arithmetic())
            }
            Some(place) => self.get(place).copied().plus(constant, self.arithmetic()),
        }
    }

    fn term_as_constant(&self, term: &Term) -> Option<i64> {
        let arithmetic = self.arithmetic();
        term.factors.iter().try_fold(term.coefficient, |product, atom| {
            let factor = match atom {
                Atom::Place(place) => self.get(*place).as_constant()?,
                Atom::Apply(operator, operands) => {
                    let operand = |side: usize| self.evaluate(&operands[side], None).as_constant();
                    arithmetic.apply_to_constants(*operator, operand(0)?, operand(1)?)
                }
            };
            arithmetic.product(product, factor)
        })
    }

    /// Makes several stores at once.
    pub fn assign(&mut self, stores: &[(Place, Expr)]) {
        let values: SmallVec<[D; 8]> =
            stores.iter().map(|(place, value)| self.evaluate(value, Some(*place))).collect();
        stores.iter().zip(values).for_each(|((place, _), value)| self.set(*place, value));
    }

    /// How `condition` comes out, if the facts settle that.
    pub fn decide(&self, condition: &Condition) -> Option<bool> {
        match condition {
            Condition::Always => Some(true),
            Condition::Zero(value) => self.is_zero(value),
            Condition::NonZero(value) => self.is_zero(value).map(|is_zero| !is_zero),
            Condition::All(tests) => {
                let outcomes = || tests.iter().map(|test| self.decide(test));
                let one_fails = outcomes().any(|outcome| outcome == Some(false));
                if one_fails {
                    return Some(false);
                }
                outcomes().all(|outcome| outcome.is_some()).then_some(true)
            }
            Condition::Less(..) => {
                let known = |value: &Expr| match self.evaluate(value, None).as_constant() {
                    Some(constant) => Expr::constant(constant),
                    None => value.clone(),
                };
                condition.map(known).outcome(self.arithmetic())
            }
            Condition::FlagIs(Flag::JumpTo, value) => Some(self.jump_target? == *value),
            Condition::FlagIsNot(Flag::JumpTo, value) => Some(self.jump_target? != *value),
            Condition::FlagIs(..) | Condition::FlagIsNot(..) => None,
        }
    }

    fn is_zero(&self, value: &Expr) -> Option<bool> {
        // Nearly every test is of one place, and those are most of the walker's work.
        let fact = match value.as_place() {
            Some(place) => self.get(place),
            None => self.evaluate(value, None),
        };
        let (if_zero, if_not_zero) = (fact.given(0, true), fact.given(0, false));
        match (if_zero, if_not_zero) {
            (None, _) => Some(false),
            (_, None) => Some(true),
            _ => None,
        }
    }

    /// The facts once `condition` has come out as `outcome`, or `None` if it cannot.
    pub fn given(mut self, condition: &Condition, outcome: bool) -> Flow<D> {
        if let Some(decided) = self.decide(condition) {
            return (decided == outcome).then_some(self);
        }
        self.is_sure = false;
        match (condition, outcome) {
            (Condition::All(tests), true) => {
                return tests.iter().try_fold(self, |facts, test| facts.given(test, true));
            }
            (Condition::All(tests), false) => {
                // Some test has failed, but which one is known only if all the others must hold.
                let mut open = tests.iter().filter(|test| self.decide(test).is_none());
                if let (Some(only), None) = (open.next(), open.next()) {
                    return self.given(only, false);
                }
            }
            (Condition::FlagIs(Flag::JumpTo, value), true)
            | (Condition::FlagIsNot(Flag::JumpTo, value), false) => self.jump_target = Some(*value),
            _ => {}
        }
        if let Some((place, constant, is_equal)) = condition.comparison(self.arithmetic()) {
            self.set(place, self.get(place).given(constant, is_equal == outcome)?);
        }
        Some(self)
    }

    /// The facts where `condition` holds, and where it does not.
    pub fn split(self, condition: &Condition) -> [Flow<D>; 2] {
        match self.decide(condition) {
            Some(true) => [Some(self), None],
            Some(false) => [None, Some(self)],
            None => [self.clone().given(condition, true), self.given(condition, false)],
        }
    }
}
