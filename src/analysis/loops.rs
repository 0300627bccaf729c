//! Takes facts through a loop or a scan.
//!
//! A body cannot be walked with the facts from in front of its loop, since later rounds start from
//! other values: in `+++[.-]` the cell is 3 at first, but the print also sees 2 and 1. The body needs
//! facts that hold at the *head* of the loop, where it makes its test, in every round.
//!
//! There are two ways to find them. The loop's [summary](super::summary) gives them at once. Or the
//! walker *follows* the rounds, one after another, until nothing new turns up. That is more exact, but
//! costs fuel, and when the fuel runs out the summary covers the rounds that are left.

use super::facts::Flow;
use super::{Domain, Facts, Observer, Walker};
use crate::ir::{Kind, Loop, Place, Scan, Statement};

/// The end of a scan is looked for among the known cells, for at most this many strides.
const MOST_KNOWN_STRIDES: i32 = 64;

/// How a loop or a scan goes, once it has been entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Course {
    /// It is an `if`: there is no second round. The pointer has moved this far, if that is known.
    Once(Option<i32>),
    /// There may be any number of rounds.
    Repeats,
}

/// The facts at the test that follows a round, and at the breaks within it.
pub(super) struct RoundEnd<D> {
    pub at_test: Flow<D>,
    pub at_breaks: Flow<D>,
}

/// How far the walker got by following rounds one by one.
enum Followed<D> {
    AllRounds,
    /// It gave up in front of the round that starts with these facts.
    UpTo(Facts<D>),
}

impl<D: Domain, O: Observer<D>> Walker<'_, D, O> {
    /// Walks a loop or a scan whose first test has just come out true.
    pub(super) fn enter(&mut self, statement: &Statement, entered: Facts<D>) -> Flow<D> {
        match &statement.kind {
            Kind::Loop(repeated) => self.repeat(statement, repeated, entered),
            Kind::Scan(scan) => Some(self.scan(statement, *scan, entered)),
            _ => Some(entered),
        }
    }

    fn repeat(&mut self, statement: &Statement, repeated: &Loop, mut entered: Facts<D>) -> Flow<D> {
        if self.depth == 0 {
            // Being sure is measured from the entry to the outermost loop.
            entered.is_sure = true;
            self.may_have_ended = false;
        }
        self.depth += 1;
        let mut exits = None;
        if let Followed::UpTo(mut head) = self.follow(repeated, entered, &mut exits)
            && !self.is_cut_short()
        {
            head.is_sure = false;
            exits = Facts::join(exits, self.walk_by_summary(statement, repeated, head));
        }
        self.depth -= 1;
        self.may_have_ended |= exits.is_none();
        exits
    }

    /// Follows rounds from `head`, and joins the facts at each way out of the loop into `exits`.
    fn follow(&mut self, repeated: &Loop, mut head: Facts<D>, exits: &mut Flow<D>) -> Followed<D> {
        for round in 1.. {
            self.spend(1 + head.copying_cost());
            if self.fuel == 0 {
                break;
            }
            let was_following = std::mem::replace(&mut self.is_following, true);
            let end = self.round(repeated, head.clone());
            self.is_following = was_following;
            if self.fuel == 0 {
                break;
            }
            let [again, leaving] = split_at_test(end.at_test, repeated);
            *exits = Facts::join(exits.take(), Facts::join(leaving, end.at_breaks));
            let Some(again) = again else { return Followed::AllRounds };
            if exits.is_none() && round < D::MOST_KNOWN_ROUNDS {
                // No way has left the loop yet, so the next round is certain to come.
                let is_sure = head.is_sure && !self.may_have_ended;
                head = again;
                head.is_sure = is_sure;
            } else if again.distance_from(&head) != Some(0) {
                // The rounds start on different cells, so their facts cannot be joined.
                return Followed::UpTo(again);
            } else {
                // The number of rounds is not known. So forget what a round changes, until it changes
                // nothing. Widened facts are never sure, and so differ from a head that is. Thus the
                // observer always sees an unsure round, which stands for all the later ones.
                let widened = head.combine(&again, D::widen);
                if widened == head {
                    return Followed::AllRounds;
                }
                head = widened;
            }
        }
        Followed::UpTo(head)
    }

    /// Walks the body once, for all rounds from `entered` on.
    fn walk_by_summary(
        &mut self,
        statement: &Statement,
        repeated: &Loop,
        entered: Facts<D>,
    ) -> Flow<D> {
        let summary = self.summaries.of(repeated);
        if let ([], Some(round)) = (&summary.needs[..], &summary.round.at_test) {
            self.observer.summary(statement, &entered, round);
        }
        let blank_cells =
            if O::LOOKS_AHEAD { summary.blank_in_every_round(&entered) } else { None };
        let (course, mut head) = summary.course(repeated, entered);
        for cell in blank_cells.unwrap_or_default() {
            head.set(cell, D::constant(0));
        }
        let end = match head.clone().given(&repeated.condition, true) {
            Some(start) if O::ENTERS_LOOPS => self.round(repeated, start),
            Some(start) => summary.round_from(start),
            None => return None,
        };
        if self.is_cut_short() {
            return None;
        }
        let [again, leaving] = split_at_test(end.at_test, repeated);
        // The body may show more than its summary did.
        let is_once = again.is_none() && !summary.has_jumps;
        let course = if is_once && course == Course::Repeats { Course::Once(None) } else { course };
        self.observer.course(statement, course, &head);
        Facts::join(leaving, end.at_breaks)
    }

    /// Walks the body once. The jumps seen so far belong to the loop around this one, and are set
    /// aside meanwhile.
    pub(super) fn round(&mut self, repeated: &Loop, start: Facts<D>) -> RoundEnd<D> {
        let outer_jumps = (self.breaks.take(), self.continues.take());
        let at_end = self.block(&repeated.body, Some(start));
        let at_test = Facts::join(at_end, self.continues.take());
        let at_breaks = self.breaks.take();
        (self.breaks, self.continues) = outer_jumps;
        RoundEnd { at_test, at_breaks }
    }

    fn scan(&mut self, statement: &Statement, scan: Scan, mut facts: Facts<D>) -> Facts<D> {
        let distance = known_distance(scan, &facts);
        let course = if distance.is_some() { Course::Once(distance) } else { Course::Repeats };
        self.observer.course(statement, course, &facts);
        match distance {
            Some(distance) => facts.move_by(distance),
            None => facts.lose_pointer(),
        }
        facts.set(Place::Cell(0), D::constant(scan.until));
        facts
    }
}

/// The facts with which the loop goes round again, and those with which it ends.
fn split_at_test<D: Domain>(flow: Flow<D>, repeated: &Loop) -> [Flow<D>; 2] {
    flow.map_or([None, None], |facts| facts.split(&repeated.condition))
}

/// How far a scan goes once it has been entered, if the cells on its way are known.
pub(super) fn known_distance<D: Domain>(scan: Scan, facts: &Facts<D>) -> Option<i32> {
    let cell = |distance: i32| facts.get(Place::Cell(distance));
    let mut distances = (1..=MOST_KNOWN_STRIDES).map(|strides| strides * scan.stride);
    let first_possible =
        distances.find(|distance| cell(*distance).given(scan.until, true).is_some())?;
    (cell(first_possible).as_constant() == Some(scan.until)).then_some(first_possible)
}
