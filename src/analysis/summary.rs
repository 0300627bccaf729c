//! What one round of a loop does, wherever it starts.
//!
//! A summary is made once for each loop, by walking its body with [`Change`]s for facts. That walk
//! steps over inner loops by their own summaries, so nesting costs nothing extra.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::guess::{Need, assuming, longest_region};
use super::loops::RoundEnd;
use super::walker::Skim;
use super::{Change, Course, Domain, Facts, Value, Walker};
use crate::ir::{Arithmetic, Kind, Loop, Place, Statement, fits, free_jump};

/// Callers ask about the blocks of a nest one by one, so larger ones would take quadratic time.
const LARGEST_BLOCK: usize = 400;
/// Blank cells are looked for this far from a walk's pointer, if the blank tape starts within this.
const NEAR: i32 = 16;
const FURTHEST_BLANK_TAPE: u32 = 256;

/// The summaries of one program's loops, each made when it is first asked for.
pub struct Summaries {
    pub(super) arithmetic: Arithmetic,
    /// By the address of the loop, so the program must not change while these are in use.
    made: RefCell<FxHashMap<*const Loop, Rc<Summary>>>,
}

pub(super) struct Summary {
    /// What cells must hold at the start of a round for the rest to be true of it.
    pub needs: Vec<Need>,
    pub round: RoundEnd<Change>,
    /// Whether the body has a `break` or a `continue` of its own.
    pub jumps: bool,
}

/// What a small block changes, if it ends on the cell where it began.
pub fn changes_in_place(
    block: &[Statement],
    arithmetic: Arithmetic,
) -> Option<Vec<(Place, Change)>> {
    if !fits(block, LARGEST_BLOCK) {
        return None;
    }
    let (summaries, mut observer) = (Summaries::new(arithmetic), Skim);
    let mut walker = Walker::new(&summaries, &mut observer);
    let end = walker.block(block, Some(assuming(&[], arithmetic)))?;
    let jumps = walker.breaks.is_some() || walker.continues.is_some();
    end.changes().filter(|_| end.position() == Some(0) && !jumps).map(Vec::from)
}

impl Summaries {
    pub fn new(arithmetic: Arithmetic) -> Self {
        Self { arithmetic, made: RefCell::default() }
    }

    pub(super) fn of(&self, repeated: &Loop) -> Rc<Summary> {
        if let Some(summary) = self.made.borrow().get(&std::ptr::from_ref(repeated)) {
            return summary.clone();
        }
        let summary = Rc::new(self.make(repeated));
        self.made.borrow_mut().insert(repeated, summary.clone());
        summary
    }

    fn make(&self, repeated: &Loop) -> Summary {
        let jumps =
            [Kind::Break, Kind::Continue].iter().any(|jump| free_jump(&repeated.body, jump));
        let with_needs = |needs: Vec<Need>| {
            let start = assuming(&needs, self.arithmetic);
            Summary { needs, round: Walker::new(self, &mut Skim).round(repeated, start), jumps }
        };
        let plain = with_needs(Vec::new());
        if plain.round.at_test.as_ref().is_none_or(|end| end.position().is_some()) {
            return plain;
        }
        let region = longest_region(&repeated.body, self);
        if region.length == repeated.body.len() { with_needs(region.needs) } else { plain }
    }
}

impl Summary {
    /// How far a round moves the pointer, if its needs are met and that is known.
    pub fn shift(&self) -> Option<i32> {
        self.round.at_test.as_ref().map_or(Some(0), Facts::position)
    }

    pub fn applies_to<D: Domain>(&self, facts: &Facts<D>) -> bool {
        self.needs.iter().all(|need| facts.get(need.place).as_constant() == Some(need.value))
    }

    /// Stands in for a walk through the body.
    pub fn round_from<D: Domain>(&self, mut start: Facts<D>) -> RoundEnd<D> {
        if !self.applies_to(&start) {
            start.lose_pointer();
            (start.flag, start.input_read) = (None, None);
            return RoundEnd { at_breaks: self.jumps.then(|| start.clone()), at_test: Some(start) };
        }
        let at_breaks = self.round.at_breaks.as_ref().map(|changes| start.clone().after(changes));
        RoundEnd {
            at_test: self.round.at_test.as_ref().map(|changes| start.after(changes)),
            at_breaks,
        }
    }

    /// How the loop goes from `entered`, and the facts that hold at its test before every round.
    pub fn course<D: Domain>(&self, repeated: &Loop, entered: Facts<D>) -> (Course, Facts<D>) {
        let next_round = |start: &Facts<D>| {
            self.round_from(start.clone()).at_test?.given(&repeated.condition, true)
        };
        if next_round(&entered).is_none() {
            let course = if self.jumps { Course::Repeats } else { Course::Once(self.shift()) };
            let head = if self.jumps { self.with_exits(entered) } else { entered };
            return (course, head);
        }
        if let (Some(changes), Some(0)) = (&self.round.at_test, self.shift()) {
            let head = entered.clone().after_any_number_of(changes);
            // The summary speaks for later rounds only if each leaves the needs met for the next.
            let start = head.clone().given(&repeated.condition, true);
            if self.applies_to(&entered) && start.is_none_or(|start| self.applies_to(&start)) {
                return (Course::Repeats, head);
            }
        }
        let mut head = entered;
        head.lose_pointer();
        (head.flag, head.input_read) = (None, None);
        (Course::Repeats, head)
    }

    /// For a loop that walks, the cells near the pointer that are zero whenever it makes its test.
    ///
    /// A cell is so if it is zero at first, and each round leaves zero in the one that takes its
    /// place. That asks the same of a cell further on, until the tape is blank and left alone.
    pub fn blank_in_every_round<D: Domain>(&self, entered: &Facts<D>) -> Option<Vec<Place>> {
        let shift =
            self.shift().filter(|shift| *shift != 0 && self.needs.is_empty() && !self.jumps)?;
        let changes = self.round.at_test.as_ref()?.changes()?;
        let changed = changes.iter().filter_map(|(place, _)| place.offset().map(i32::unsigned_abs));
        let horizon = changed.chain([entered.blank_beyond()?]).max();
        let horizon = horizon.filter(|horizon| *horizon <= FURTHEST_BLANK_TAPE)? as i32;
        let stays_blank = |mut offset: i32| {
            while offset * shift.signum() <= horizon {
                if entered.get(Place::Cell(offset)).as_constant() != Some(0) {
                    return false;
                }
                offset += shift;
                match changes.iter().find(|(place, _)| *place == Place::Cell(offset)) {
                    Some((_, Change::Becomes(Value::Is(0)))) => return true,
                    None | Some((_, Change::KeptOr(Value::Is(0)))) => {}
                    Some(_) => return false,
                }
            }
            true
        };
        Some((-NEAR..=NEAR).filter(|offset| stays_blank(*offset)).map(Place::Cell).collect())
    }

    /// The facts at both tests of a loop that has one round.
    fn with_exits<D: Domain>(&self, entered: Facts<D>) -> Facts<D> {
        match self.round_from(entered.clone()).at_test {
            Some(end) => entered.combine(&end, D::join),
            None => entered,
        }
    }
}
