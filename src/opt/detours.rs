//! Saves the way back, when a loop walks along an array and the next one walks back over it.
//!
//! In `[>+>>]<<<[<<<]` the scan passes only cells that the first loop has just seen not to be
//! zero. So the pointer can jump to where that loop began, and scan on from there.
//!
//! If the second loop does work, and each of its rounds keeps to cells that no other round uses,
//! the order of the rounds does not matter. That work is then done on the way out as well.

use std::collections::BTreeSet;

use crate::analysis::{Change, changes_in_place};
use crate::ir::{
    Arithmetic, Block, Condition, Kind, Place, Program, Scan, Statement, any, fits, places,
};

/// Work that is done on the way out is copied, so it must be small.
const MOST_COPIED: usize = 24;
const MOST_BETWEEN: usize = 8;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    program.blocks_mut().for_each(|body| block(body, arithmetic));
}

fn block(statements: &mut Block, arithmetic: Arithmetic) {
    statements
        .iter_mut()
        .flat_map(|statement| statement.kind.blocks_mut())
        .for_each(|inner| block(inner, arithmetic));
    let mut trips = Vec::new();
    let mut at = 0;
    while at < statements.len() {
        // A walk can be the way back of one trip or the way out of the next. Saving a scan is surer.
        let is_better_left = |trip: &Trip| {
            !is_scan(&statements[trip.back])
                && trip_from(statements, trip.back, arithmetic)
                    .is_some_and(|next| is_scan(&statements[next.back]))
        };
        if let Some(trip) =
            trip_from(statements, at, arithmetic).filter(|trip| !is_better_left(trip))
        {
            at = trip.back;
            trips.push(trip);
        }
        at += 1;
    }
    let mut rest = std::mem::take(statements).into_iter();
    let mut taken = 0;
    for trip in trips {
        statements.extend(rest.by_ref().take(trip.out - taken));
        let mut detour: Block = rest.by_ref().take(trip.turn - trip.out).collect();
        let turn: Block = rest.by_ref().take(trip.back - trip.turn).collect();
        if let Some(walk) = Walk::of(&rest.as_slice()[0]) {
            add_work(&mut detour[0], walk.work);
        }
        let span = detour[0].span;
        let without_a_round = || detour[1..].iter().chain(&turn).cloned().collect();
        let otherwise: Option<Block> = (trip.strides_back == 2).then(without_a_round);
        let shortened =
            vec![Kind::Detour(Box::new(detour)).at(span), Kind::Move(-trip.stride).at(span)];
        match otherwise {
            // Two strides back are on the trail, or just before it, only if the walk has taken one.
            Some(otherwise) => statements.push(
                Kind::branch(Condition::non_zero(Place::Cell(0)), shortened, otherwise).at(span),
            ),
            None => statements.extend(shortened),
        }
        taken = trip.back;
    }
    statements.extend(rest);
}

/// A walk out and a walk back, by their positions in a block.
struct Trip {
    out: usize,
    /// Where the stores at the far end are over. From here to `back` is one move, or nothing.
    turn: usize,
    back: usize,
    stride: i32,
    /// How far that move goes: 0, 1 or 2.
    strides_back: i32,
}

fn is_scan(statement: &Statement) -> bool {
    matches!(statement.kind, Kind::Scan(_))
}

/// A loop that does some work and takes one stride, until the cell is zero.
struct Walk<'a> {
    stride: i32,
    work: &'a [Statement],
}

impl<'a> Walk<'a> {
    fn of(statement: &'a Statement) -> Option<Self> {
        match &statement.kind {
            Kind::Scan(Scan { stride, until: 0 }) => Some(Self { stride: *stride, work: &[] }),
            Kind::Loop(it) if it.condition.non_zero_place() == Some(Place::Cell(0)) => {
                match it.body.split_last()? {
                    (Statement { kind: Kind::Move(stride), .. }, work) => {
                        Some(Self { stride: *stride, work })
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// How many strides ahead of the cell at `from` the one at `to` is, if that is a whole number.
    fn strides(&self, from: Place, to: Place) -> Option<i32> {
        let (Place::Cell(from), Place::Cell(to)) = (from, to) else { return None };
        ((to - from) % self.stride == 0).then(|| (to - from) / self.stride)
    }

    /// Whether `block` leaves alone the cells that the walk has tested, from `nearest` strides back.
    fn trail_survives(&self, block: &[Statement], nearest: i32, arithmetic: Arithmetic) -> bool {
        let harms = |(place, change): &(Place, Change)| {
            change.new_value().may_be(0)
                && self.strides(*place, Place::Cell(0)).is_some_and(|back| back >= nearest)
        };
        changes_in_place(block, arithmetic).is_some_and(|changes| !changes.iter().any(harms))
    }

    /// Whether `later`, done on the way back, could as well be done in each round on the way out.
    fn can_take_on(&self, later: &[Statement]) -> bool {
        let is_plain = |kind: &Kind| kind.is_store() || matches!(kind, Kind::If(_));
        if !fits(later, MOST_COPIED)
            || !fits(self.work, MOST_COPIED)
            || any(later, &|kind| !is_plain(kind))
            || any(self.work, &Kind::moves_pointer)
        {
            return false;
        }
        let ([used, written], [later_used, later_written]) = (places(self.work), places(later));
        let meet = |first: &BTreeSet<Place>, second: &BTreeSet<Place>, wanted: fn(i32) -> bool| {
            first
                .iter()
                .any(|from| second.iter().any(|to| self.strides(*from, *to).is_some_and(wanted)))
        };
        // It now comes before the later rounds of this walk, and the rounds of its own are reversed.
        !meet(&used, &later_written, |ahead| ahead > 0)
            && !meet(&written, &later_used, |ahead| ahead > 0)
            && !meet(&later_used, &later_written, |ahead| ahead != 0)
            && !meet(&BTreeSet::from([Place::Cell(0)]), &later_written, |ahead| ahead != 0)
    }
}

/// The trip that starts at `out`, if a loop soon after it retraces its steps.
fn trip_from(block: &[Statement], out: usize, arithmetic: Arithmetic) -> Option<Trip> {
    let walk = Walk::of(&block[out])?;
    let mut after = block[out + 1..].iter().take(MOST_BETWEEN);
    let turn = out + 1 + after.position(|statement| statement.kind.moves_pointer())?;
    let between = &block[out + 1..turn];
    let (strides_back, back) = match block[turn].kind {
        Kind::Move(distance) => {
            ((1..=2).find(|strides| distance == -strides * walk.stride)?, turn + 1)
        }
        _ => (0, turn),
    };
    let way_back = Walk::of(block.get(back)?).filter(|way_back| way_back.stride == -walk.stride)?;
    let sets_out = strides_back > 0 || {
        let changes = changes_in_place(between, arithmetic)?;
        let (_, change) = changes.iter().find(|(place, _)| *place == Place::Cell(0))?;
        matches!(change, Change::Becomes(value) if !value.may_be(0))
    };
    let can_take_work =
        || strides_back == 1 && between.is_empty() && walk.can_take_on(way_back.work);
    let is_saved = sets_out
        && walk.trail_survives(walk.work, 0, arithmetic)
        && walk.trail_survives(between, strides_back.max(1), arithmetic)
        && (strides_back < 2 || fits(between, MOST_COPIED))
        && (way_back.work.is_empty() || can_take_work());
    is_saved.then_some(Trip { out, turn, back, stride: walk.stride, strides_back })
}

fn add_work(walk: &mut Statement, work: &[Statement]) {
    if let (Kind::Scan(Scan { stride, .. }), false) = (&walk.kind, work.is_empty()) {
        walk.kind = Kind::repeat(
            Condition::non_zero(Place::Cell(0)),
            vec![Kind::Move(*stride).at(walk.span)],
            walk.span,
        );
    }
    if let Kind::Loop(it) = &mut walk.kind {
        let step = it.body.pop();
        it.body.extend(work.iter().cloned().chain(step));
    }
}
