//! What is known about the values at one point in a program.

use crate::ir::{Arithmetic, Condition, Expr, Kind, Place, Program};

/// Every branch copies the facts, so the oldest ones are dropped past this many.
const MOST_FACTS: usize = 48;
/// Unbounded constants above this are not followed, so that folding them cannot overflow.
const LARGEST_UNBOUNDED: i64 = 1 << 31;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fact {
    Is(i64),
    NonZero,
    Unknown,
}

#[derive(Clone)]
pub struct Facts {
    arithmetic: Arithmetic,
    /// Oldest first.
    known: Vec<(Place, Fact)>,
    /// What holds for every place that is not listed: zero at the start, and later nothing.
    others: Fact,
}

impl Facts {
    pub fn at_start(program: &Program) -> Self {
        let is_blank =
            program.tape.as_ref().is_none_or(|tape| tape.cells.iter().all(|cell| *cell == 0));
        let others = if is_blank { Fact::Is(0) } else { Fact::Unknown };
        Self { arithmetic: program.arithmetic, known: Vec::new(), others }
    }

    fn get(&self, place: Place) -> Fact {
        self.known
            .iter()
            .rev()
            .find(|(known, _)| *known == place)
            .map_or(self.others, |(_, fact)| *fact)
    }

    fn put(&mut self, place: Place, fact: Fact) {
        self.known.retain(|(known, _)| *known != place);
        if fact != self.others {
            self.known.push((place, fact));
        }
        if self.known.len() > MOST_FACTS {
            self.known.remove(0);
            self.others = Fact::Unknown;
        }
    }

    pub fn value(&self, place: Place) -> Option<i64> {
        match self.get(place) {
            Fact::Is(value) => Some(value),
            Fact::NonZero | Fact::Unknown => None,
        }
    }

    pub fn set(&mut self, place: Place, value: Option<i64>) {
        let is_safe = |value: &i64| {
            self.arithmetic.is_wrapping()
                || (-LARGEST_UNBOUNDED..=LARGEST_UNBOUNDED).contains(value)
        };
        self.put(place, value.filter(is_safe).map_or(Fact::Unknown, Fact::Is));
    }

    pub fn forget_all(&mut self) {
        self.known.clear();
        self.others = Fact::Unknown;
    }

    /// Follows the pointer.
    pub fn shift(&mut self, distance: i32) {
        for (place, _) in &mut self.known {
            *place = place.shifted(-distance);
        }
    }

    /// Whether the value of any place in this statement is known.
    pub fn bear_on(&self, kind: &Kind) -> bool {
        let mut any_known = false;
        kind.each_place(&mut |place| any_known |= self.value(place).is_some());
        any_known
    }

    /// `value` with every known place replaced by its constant.
    pub fn simplify(&self, value: &Expr) -> Expr {
        let mut any_known = false;
        value.each_place(&mut |place| any_known |= self.value(place).is_some());
        if any_known {
            self.arithmetic.substitute(value, |place| self.value(place).map(Expr::constant))
        } else {
            value.clone()
        }
    }

    pub fn decide(&self, condition: &Condition) -> Option<bool> {
        let is_non_zero =
            |value: &Expr| value.as_place().is_some_and(|place| self.get(place) == Fact::NonZero);
        match condition {
            Condition::Zero(value) if is_non_zero(value) => Some(false),
            Condition::NonZero(value) if is_non_zero(value) => Some(true),
            _ => condition.map(|value| self.simplify(value)).outcome(self.arithmetic),
        }
    }

    /// The facts once `condition` has come out as `outcome`, or `None` if it cannot.
    pub fn given(&self, condition: &Condition, outcome: bool) -> Option<Self> {
        let decided = self.decide(condition);
        if decided == Some(!outcome) {
            return None;
        }
        let mut facts = self.clone();
        if let (None, Condition::Zero(value) | Condition::NonZero(value)) = (decided, condition)
            && let Some(place) = value.as_offset_place()
        {
            if matches!(condition, Condition::Zero(_)) == outcome {
                facts
                    .set(place, Some(self.arithmetic.reduce(value.constant_part().wrapping_neg())));
            } else if value.constant_part() == 0 {
                facts.put(place, Fact::NonZero);
            }
        }
        Some(facts)
    }

    /// What holds whichever way control came. `None` stands for a way that it cannot come.
    pub fn join(left: Option<Self>, right: Option<Self>) -> Option<Self> {
        let (left, right) = match (left, right) {
            (Some(left), Some(right)) => (left, right),
            (left, right) => return left.or(right),
        };
        let both = |first: Fact, second: Fact| match (first, second) {
            _ if first == second => first,
            (Fact::Is(0) | Fact::Unknown, _) | (_, Fact::Is(0) | Fact::Unknown) => Fact::Unknown,
            _ => Fact::NonZero,
        };
        let mut joined =
            Self { known: Vec::new(), others: both(left.others, right.others), ..left };
        // Unless all others are zero on the left, a place listed only on the right is unknown.
        let from_right = right.known.iter().filter(|_| left.others != Fact::Unknown);
        for (place, _) in from_right.chain(&left.known) {
            joined.put(*place, both(left.get(*place), right.get(*place)));
        }
        Some(joined)
    }
}
