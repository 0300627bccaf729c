//! What is known at one point of a program.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Change, Domain};
use crate::ir::{Arithmetic, Place, Program};

/// Every branch copies the facts, so past this many, those furthest from the pointer are dropped.
const MOST_FACTS: usize = 192;
/// Copying this many facts takes about as long as walking one statement.
const FACTS_PER_FUEL: usize = 8;
/// A pointer further than this from its anchor counts as lost, so that offsets cannot overflow.
const FURTHEST_POINTER: u32 = 1 << 29;

/// The facts at a point, or `None` if control cannot get there.
pub type Flow<D> = Option<Facts<D>>;

/// A fact for every place, and what is known of the pointer.
///
/// Callers name a cell as statements do, by its offset from the pointer. Inside, cells are listed by
/// their offset from an *anchor*, so that a move shifts nothing: after `>>`, the caller's `cell[1]`
/// is listed as cell 3. The anchor is the cell where the walk began. When the pointer moves by an
/// unknown distance it is *lost*, and the cell that it ends on is the new anchor.
#[derive(Clone, Debug, PartialEq)]
pub struct Facts<D> {
    arithmetic: Arithmetic,
    /// The places that have a fact of their own, in order. No fact here equals `others`.
    listed: Vec<(Place, D)>,
    /// The fact for every place that is not listed.
    others: D,
    /// How far right of the anchor the pointer is.
    pointer: i32,
    /// How many times the pointer has been lost.
    losses: u32,
    /// The value of [`Flag::JumpTo`](crate::ir::Flag::JumpTo), if it is known.
    pub(super) jump_target: Option<u32>,
    /// How many bytes of the program's fixed input have been read, if that is known.
    pub(super) input_read: Option<usize>,
    /// See [`Self::is_sure()`].
    pub(super) is_sure: bool,
}

impl<D: Domain> Facts<D> {
    /// Facts that say the same of every place.
    pub fn all(value: D, arithmetic: Arithmetic) -> Self {
        Self {
            arithmetic,
            listed: Vec::new(),
            others: value,
            pointer: 0,
            losses: 0,
            jump_target: None,
            input_read: None,
            is_sure: false,
        }
    }

    pub fn at_start(program: &Program) -> Self {
        let mut cells = program.tape.iter().flat_map(|tape| &tape.cells);
        let value = if cells.all(|cell| *cell == 0) { D::constant(0) } else { D::UNKNOWN };
        Self { jump_target: Some(0), input_read: Some(0), ..Self::all(value, program.arithmetic) }
    }

    pub fn arithmetic(&self) -> Arithmetic {
        self.arithmetic
    }

    /// Inside a loop, whether these facts stand for exactly one visit to the statement, and every
    /// run that enters the outermost loop makes that visit, unless it fails or hangs first.
    ///
    /// With fuel, the print in `+++[.-]` is shown three times, in order, and each time the facts are
    /// sure. In `,[.-]` only the first round is, since the input decides whether there are more.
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

    /// Where a place that is named from the anchor is listed, or else where it would be inserted.
    fn find(&self, anchored: Place) -> Result<usize, usize> {
        self.listed.binary_search_by_key(&anchored, |(place, _)| *place)
    }

    /// Keeps the list within [`MOST_FACTS`]. A place that is dropped falls under `others`, which
    /// must therefore stop saying anything.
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

    /// The fuel that a copy of these facts costs.
    pub(super) fn copying_cost(&self) -> usize {
        self.listed.len() / FACTS_PER_FUEL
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

    /// Follows a move of unknown length. No fact can be tied to a cell any more, so all are dropped.
    pub fn lose_pointer(&mut self) {
        self.listed.clear();
        self.others = D::UNKNOWN;
        self.pointer = 0;
        self.losses += 1;
    }

    /// Follows code of which nothing is known.
    pub(super) fn forget_everything(&mut self) {
        self.lose_pointer();
        self.forget_jump_and_input();
    }

    fn forget_jump_and_input(&mut self) {
        self.jump_target = None;
        self.input_read = None;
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
            jump_target: self.jump_target.filter(|_| self.jump_target == other.jump_target),
            input_read: self.input_read.filter(|_| self.input_read == other.input_read),
            is_sure: false,
        };
        // Both lists are sorted, so they are merged in one pass. Where only one lists a place, the
        // other's `others` stands in.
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

    /// Makes each change, as `adjust` alters it, but leaves the pointer where it is.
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
        // A `Change` speaks only of places, so the code may have set the flag or read some input.
        self.forget_jump_and_input();
    }
}

impl Facts<Change> {
    /// Each place that has changed, named from where the walk began. `None` if they are not known.
    pub fn changes(&self) -> Option<&[(Place, Change)]> {
        (self.others == Change::NONE && self.losses == 0).then_some(&self.listed)
    }
}
