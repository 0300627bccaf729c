//! What is known at one point of a program.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Change, Domain};
use crate::ir::{Arithmetic, Atom, Condition, Expr, Flag, Place, Program, Term};

/// Every branch copies the facts, so past this many, those furthest from the pointer are dropped.
const MOST_FACTS: usize = 192;
/// A pointer further than this from its anchor counts as lost, so that offsets cannot overflow.
const FURTHEST_POINTER: u32 = 1 << 29;

/// The facts at a point, or `None` if control cannot get there.
pub type Flow<D> = Option<Facts<D>>;

/// Places are named as statements name them, by their offset from the pointer.
///
/// Inside, cells are listed by their offset from an *anchor*, so that a move shifts nothing. The
/// anchor is the cell where the walk began. When the pointer moves by an unknown distance it is
/// *lost*, and the cell that it ends on is the new anchor.
#[derive(Clone, Debug, PartialEq)]
pub struct Facts<D> {
    arithmetic: Arithmetic,
    /// Sorted. Nothing here equals `others`.
    listed: Vec<(Place, D)>,
    others: D,
    pointer: i32,
    /// How many times the pointer has been lost.
    losses: u32,
    /// The value of [`Flag::Target`].
    pub(super) flag: Option<u32>,
    /// How much of the program's fixed input has been read.
    pub(super) input_read: Option<usize>,
    pub(super) is_sure: bool,
}

impl<D: Domain> Facts<D> {
    /// Facts that say the same of every place.
    pub fn all(value: D, arithmetic: Arithmetic) -> Self {
        let listed = Vec::new();
        Self {
            arithmetic,
            listed,
            others: value,
            pointer: 0,
            losses: 0,
            flag: None,
            input_read: None,
            is_sure: false,
        }
    }

    pub fn at_start(program: &Program) -> Self {
        let mut cells = program.tape.iter().flat_map(|tape| &tape.cells);
        let value = if cells.all(|cell| *cell == 0) { D::constant(0) } else { D::UNKNOWN };
        Self { flag: Some(0), input_read: Some(0), ..Self::all(value, program.arithmetic) }
    }

    pub fn arithmetic(&self) -> Arithmetic {
        self.arithmetic
    }

    /// Inside a loop, whether these facts stand for exactly one visit, which every run makes that
    /// enters the outermost loop and does not fail or hang in it. Such visits are shown in order.
    pub fn is_sure(&self) -> bool {
        self.is_sure
    }

    pub fn get(&self, place: Place) -> D {
        self.find(place.shifted(self.pointer)).map_or(self.others, |index| self.listed[index].1)
    }

    pub fn set(&mut self, place: Place, value: D) {
        let place = place.shifted(self.pointer);
        match (self.find(place), value == self.others) {
            (Ok(index), true) => _ = self.listed.remove(index),
            (Ok(index), false) => self.listed[index].1 = value,
            (Err(_), true) => {}
            (Err(index), false) => {
                self.listed.insert(index, (place, value));
                self.trim();
            }
        }
    }

    fn find(&self, anchored: Place) -> Result<usize, usize> {
        self.listed.binary_search_by_key(&anchored, |(place, _)| *place)
    }

    fn trim(&mut self) {
        if self.listed.len() > MOST_FACTS {
            self.others = D::UNKNOWN;
            self.listed.retain(|(_, value)| *value != D::UNKNOWN);
            let (Ok(here) | Err(here)) = self.find(Place::Cell(self.pointer));
            let first_kept = here.saturating_sub(MOST_FACTS / 2);
            self.listed.drain(..first_kept.min(self.listed.len().saturating_sub(MOST_FACTS)));
            self.listed.truncate(MOST_FACTS);
        }
    }

    /// The fuel that a copy costs: eight facts take about as long as one statement.
    pub(super) fn cost(&self) -> usize {
        self.listed.len() / 8
    }

    /// A distance from the pointer past which every cell is zero, if there is one.
    pub(super) fn blank_beyond(&self) -> Option<u32> {
        let cells = self.listed.iter().filter_map(|(place, _)| place.offset());
        let furthest = cells.map(|cell| cell.abs_diff(self.pointer)).max().unwrap_or(0);
        (self.others.as_constant() == Some(0)).then_some(furthest)
    }

    /// How far the pointer is from where the walk began, unless it has been lost.
    pub fn position(&self) -> Option<i32> {
        (self.losses == 0).then_some(self.pointer)
    }

    /// How far the pointer has moved since `earlier`, which these facts were derived from.
    pub fn distance_from(&self, earlier: &Self) -> Option<i32> {
        (self.losses == earlier.losses).then(|| self.pointer - earlier.pointer)
    }

    pub fn move_by(&mut self, distance: i32) {
        match self.pointer.checked_add(distance) {
            Some(pointer) if pointer.unsigned_abs() <= FURTHEST_POINTER => self.pointer = pointer,
            _ => self.lose_pointer(),
        }
    }

    pub fn lose_pointer(&mut self) {
        self.listed.clear();
        (self.others, self.pointer, self.losses) = (D::UNKNOWN, 0, self.losses + 1);
    }

    /// What `value` may come to. `target` is where it will be stored, if anywhere.
    pub fn evaluate(&self, value: &Expr, target: Option<Place>) -> D {
        // Terms that are known go into the constant, which may leave a place that is only copied.
        let (mut constant, mut copied) = (value.constant_part(), None);
        for term in value.terms() {
            let sum = self.term(term).and_then(|known| self.arithmetic.sum(constant, known));
            match (sum, term.place(), copied) {
                (Some(sum), ..) => constant = sum,
                (None, Some(place), None) if term.coefficient == 1 => copied = Some(place),
                _ => return D::of_formula(value, self.arithmetic, &|place| self.get(place)),
            }
        }
        match copied {
            None => D::constant(constant),
            Some(place) if Some(place) == target => self.get(place).plus(constant, self.arithmetic),
            Some(place) => self.get(place).copied().plus(constant, self.arithmetic),
        }
    }

    fn term(&self, term: &Term) -> Option<i64> {
        let arithmetic = self.arithmetic;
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
                (one_fails || outcomes().all(|outcome| outcome.is_some())).then_some(!one_fails)
            }
            Condition::Less(..) => {
                let known = |value: &Expr| match self.evaluate(value, None).as_constant() {
                    Some(constant) => Expr::constant(constant),
                    None => value.clone(),
                };
                condition.map(known).outcome(self.arithmetic)
            }
            Condition::FlagIs(Flag::Target, value) => Some(self.flag? == *value),
            Condition::FlagIsNot(Flag::Target, value) => Some(self.flag? != *value),
            Condition::FlagIs(..) | Condition::FlagIsNot(..) => None,
        }
    }

    fn is_zero(&self, value: &Expr) -> Option<bool> {
        // Nearly every test is of one place, and those are most of the walker's work.
        let value =
            value.as_place().map_or_else(|| self.evaluate(value, None), |place| self.get(place));
        match (value.given(0, true), value.given(0, false)) {
            (None, _) => Some(false),
            (_, None) => Some(true),
            _ => None,
        }
    }

    /// The facts once `condition` has come out as `outcome`.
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
                let mut open = tests.iter().filter(|test| self.decide(test).is_none());
                if let (Some(only), None) = (open.next(), open.next()) {
                    return self.given(only, false);
                }
            }
            (Condition::FlagIs(Flag::Target, value), true)
            | (Condition::FlagIsNot(Flag::Target, value), false) => self.flag = Some(*value),
            _ => {}
        }
        if let Some((place, constant, is_equal)) = condition.comparison(self.arithmetic) {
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

    /// What holds whichever way control came.
    pub fn join(left: Flow<D>, right: Flow<D>) -> Flow<D> {
        match (left, right) {
            (Some(left), Some(right)) => Some(left.combine(&right, D::join)),
            (left, right) => left.or(right),
        }
    }

    /// Combines the facts place by place. Cells pair up by their offset from the pointer, so
    /// something is left even if the two pointers differ, though the pointer is then lost.
    pub(super) fn combine(&self, other: &Self, both: impl Fn(D, D) -> D) -> Self {
        let apart = self.pointer - other.pointer;
        let mut combined = Self {
            arithmetic: self.arithmetic,
            listed: Vec::with_capacity(self.listed.len().max(other.listed.len())),
            others: both(self.others, other.others),
            pointer: self.pointer,
            losses: self.losses.max(other.losses) + u32::from(apart != 0),
            flag: self.flag.filter(|_| self.flag == other.flag),
            input_read: self.input_read.filter(|_| self.input_read == other.input_read),
            is_sure: false,
        };
        let mut lefts = self.listed.iter().copied().peekable();
        let mut rights =
            other.listed.iter().map(|(place, value)| (place.shifted(apart), *value)).peekable();
        loop {
            let (place, order) = match (lefts.peek(), rights.peek()) {
                (Some((left, _)), Some((right, _))) => (*left.min(right), left.cmp(right)),
                (Some((left, _)), None) => (*left, Ordering::Less),
                (None, Some((right, _))) => (*right, Ordering::Greater),
                (None, None) => break,
            };
            let left = lefts.next_if(|_| order.is_le()).map_or(self.others, |(_, value)| value);
            let right = rights.next_if(|_| order.is_ge()).map_or(other.others, |(_, value)| value);
            let value = both(left, right);
            if value != combined.others {
                combined.listed.push((place, value));
            }
        }
        combined.trim();
        combined
    }

    /// The facts after some code, whose own facts are `changes`, has run from here.
    pub fn after(mut self, changes: &Facts<Change>) -> Self {
        self.apply(changes, |change| change);
        match changes.position() {
            Some(distance) => self.move_by(distance),
            None => self.lose_pointer(),
        }
        self
    }

    /// The same for any number of runs of code that ends on the cell where it began.
    pub(super) fn after_any_number_of(mut self, changes: &Facts<Change>) -> Self {
        self.apply(changes, Change::repeated);
        self
    }

    fn apply(&mut self, changes: &Facts<Change>, adjust: fn(Change) -> Change) {
        let changed = |(place, change): &(Place, Change)| {
            (*place, adjust(*change).applied_to(self.get(*place), self.arithmetic))
        };
        let values: SmallVec<[(Place, D); 8]> = changes.listed.iter().map(changed).collect();
        if changes.others != Change::NONE {
            self.listed.clear();
            self.others = D::UNKNOWN;
        }
        values.into_iter().for_each(|(place, value)| self.set(place, value));
        (self.flag, self.input_read) = (None, None);
    }
}

impl Facts<Change> {
    /// Each place that has changed, named from where the walk began. `None` if they are not known.
    pub fn changes(&self) -> Option<&[(Place, Change)]> {
        (self.others == Change::NONE && self.losses == 0).then_some(&self.listed)
    }
}
