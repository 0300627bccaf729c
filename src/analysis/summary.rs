//! What one round of a loop does, wherever it starts.
//!
//! A *round* is one run of a loop's body. The *summary* of `[->++>[-]<<]` says that a round adds -1
//! to cell 0, adds 2 to cell 1, and leaves 0 in cell 2. From that the walker can tell at once what
//! any number of rounds do: cells 0 and 1 are unknown, cell 2 is kept or 0, and all others are kept.
//!
//! A summary is made once for each loop, by walking its body with [`Change`]s for facts. That walk
//! steps over inner loops by their own summaries, so nesting costs nothing extra.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::loops::RoundEnd;
use super::needs::{Need, assuming, longest_region};
use super::observer::Unobserved;
use super::{Change, Course, Domain, Facts, Value, Walker};
use crate::ir::{Arithmetic, Kind, Loop, Place, Statement, fits, jumps_out_with};

/// Callers ask about the blocks of a nest one by one, so larger ones would take quadratic time.
const LARGEST_BLOCK: usize = 400;
/// In a loop that walks, cells this near the pointer are checked for being zero in every round.
const LOOK_AHEAD_RADIUS: i32 = 16;
/// That check follows a cell out to where the tape is blank, which must be no further than this.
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
    /// What a round has changed when it ends.
    pub round: RoundEnd<Change>,
    /// Whether the body has a `break` or a `continue` of its own.
    pub has_jumps: bool,
}

/// What a small block changes, if it ends on the cell where it began.
pub fn changes_in_place(
    block: &[Statement],
    arithmetic: Arithmetic,
) -> Option<Vec<(Place, Change)>> {
    if !fits(block, LARGEST_BLOCK) {
        return None;
    }
    let (summaries, mut observer) = (Summaries::new(arithmetic), Unobserved);
    let mut walker = Walker::new(&summaries, &mut observer);
    let end = walker.block(block, Some(assuming(&[], arithmetic)))?;
    let has_jumps = walker.breaks.is_some() || walker.continues.is_some();
    if has_jumps || end.position() != Some(0) {
        return None;
    }
    end.changes().map(Vec::from)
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
        let has_jumps =
            [Kind::Break, Kind::Continue].iter().any(|jump| jumps_out_with(&repeated.body, jump));
        let with_needs = |needs: Vec<Need>| {
            let start = assuming(&needs, self.arithmetic);
            Summary {
                needs,
                round: Walker::new(self, &mut Unobserved).round(repeated, start),
                has_jumps,
            }
        };
        let plain = with_needs(Vec::new());
        if plain.round.at_test.as_ref().is_none_or(|end| end.position().is_some()) {
            return plain;
        }
        // A round loses the pointer. It may not, if some cells start with the right values.
        let region = longest_region(&repeated.body, self);
        if region.length == repeated.body.len() { with_needs(region.needs) } else { plain }
    }
}

impl Summary {
    /// How far a round moves the pointer, if its needs are met and that is known. A round that
    /// never gets back to the test counts as not moving.
    pub fn shift(&self) -> Option<i32> {
        self.round.at_test.as_ref().map_or(Some(0), Facts::position)
    }

    /// Whether `facts` show that the needs are met.
    pub fn applies_to<D: Domain>(&self, facts: &Facts<D>) -> bool {
        self.needs.iter().all(|need| facts.get(need.place).as_constant() == Some(need.value))
    }

    /// The facts after one round from `start`, worked out without a walk through the body.
    pub fn round_from<D: Domain>(&self, mut start: Facts<D>) -> RoundEnd<D> {
        if !self.applies_to(&start) {
            start.forget_everything();
            return RoundEnd {
                at_breaks: self.has_jumps.then(|| start.clone()),
                at_test: Some(start),
            };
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
            // There is no second round. But a `break` or a `continue` needs a loop around it, so a
            // body that has one cannot become an `if`.
            return if self.has_jumps {
                (Course::Repeats, self.at_both_tests(entered))
            } else {
                (Course::Once(self.shift()), entered)
            };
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
        head.forget_everything();
        (Course::Repeats, head)
    }

    /// For a loop that walks, the cells near the pointer that are zero whenever it makes its test.
    ///
    /// Say that a round moves 2 to the right. Then the next round's `cell[1]` is this round's
    /// `cell[3]`. So `cell[1]` is always zero if it is zero at first, and a round leaves zero in
    /// `cell[3]`. If a round leaves that cell alone, the question passes on to `cell[3]`, then to
    /// `cell[5]`, and so on up to the *horizon*, beyond which the tape is blank and no round writes.
    pub fn blank_in_every_round<D: Domain>(&self, entered: &Facts<D>) -> Option<Vec<Place>> {
        let shift =
            self.shift().filter(|shift| *shift != 0 && self.needs.is_empty() && !self.has_jumps)?;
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
        Some(
            (-LOOK_AHEAD_RADIUS..=LOOK_AHEAD_RADIUS)
                .filter(|offset| stays_blank(*offset))
                .map(Place::Cell)
                .collect(),
        )
    }

    /// The facts at both tests of a loop that has one round.
    fn at_both_tests<D: Domain>(&self, entered: Facts<D>) -> Facts<D> {
        match self.round_from(entered.clone()).at_test {
            Some(end) => entered.combine(&end, D::join),
            None => entered,
        }
    }
}
