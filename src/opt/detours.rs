//! Saves the way back, when a loop walks along an array and the next one walks back over it.
//!
//! The two loops are a *trip*, and the cells that the first one tests on its way are its *trail*. In
//! `[>+>>]<<<[<<<]` the scan back passes the trail, which has just been seen not to be zero. So the
//! pointer can jump to where the first loop began, and scan on from there. A [`Kind::Detour`] says
//! that: it runs the first loop, and then puts the pointer back.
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
/// The way back must begin within this many statements of the end of the way out.
const MOST_BETWEEN: usize = 8;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    program.blocks_mut().for_each(|body| shorten_trips(body, arithmetic));
}

fn shorten_trips(statements: &mut Block, arithmetic: Arithmetic) {
    for statement in statements.iter_mut() {
        statement.kind.blocks_mut().for_each(|inner| shorten_trips(inner, arithmetic));
    }
    let trips = find_trips(statements, arithmetic);
    let mut rest = std::mem::take(statements).into_iter();
    let mut taken = 0;
    for trip in trips {
        statements.extend(rest.by_ref().take(trip.out - taken));
        let mut way_out: Block = rest.by_ref().take(trip.turn - trip.out).collect();
        let turn: Block = rest.by_ref().take(trip.back - trip.turn).collect();
        // The walk back stays, for the cells that lie before the start of the trail.
        if let Some(way_back) = ArrayWalk::of(&rest.as_slice()[0]) {
            add_work(&mut way_out[0], way_back.work);
        }
        statements.extend(as_detour(&trip, way_out, turn));
        taken = trip.back;
    }
    statements.extend(rest);
}

/// The trips of a block, in order. No two share a loop.
fn find_trips(block: &[Statement], arithmetic: Arithmetic) -> Vec<Trip> {
    // A walk can be the way back of one trip or the way out of the next. Saving a scan is surer.
    let next_is_better = |trip: &Trip| {
        !is_scan(&block[trip.back])
            && trip_from(block, trip.back, arithmetic)
                .is_some_and(|next| is_scan(&block[next.back]))
    };
    let (mut trips, mut index) = (Vec::new(), 0);
    while index < block.len() {
        if let Some(trip) = trip_from(block, index, arithmetic)
            && !next_is_better(&trip)
        {
            index = trip.back;
            trips.push(trip);
        }
        index += 1;
    }
    trips
}

/// What stands for the way out and the turn. It ends one stride before the start of the trail.
fn as_detour(trip: &Trip, way_out: Block, turn: Block) -> Block {
    let span = way_out[0].span;
    let shortened =
        |way_out| vec![Kind::Detour(Box::new(way_out)).at(span), Kind::Move(-trip.stride).at(span)];
    if trip.strides_back < 2 {
        return shortened(way_out);
    }
    // Two strides back are on the trail, or just before it, only if the walk has taken one.
    let without_a_round = way_out[1..].iter().cloned().chain(turn).collect();
    let has_a_round = Condition::non_zero(Place::Cell(0));
    vec![Kind::branch(has_a_round, shortened(way_out), without_a_round).at(span)]
}

/// A walk out and a walk back, by their positions in a block.
struct Trip {
    out: usize,
    /// Where the stores at the far end are over. From here to `back` is one move, or nothing.
    turn: usize,
    back: usize,
    /// The stride of the walk out.
    stride: i32,
    /// How many strides the move at the turn goes back: 0, 1 or 2.
    strides_back: i32,
}

fn is_scan(statement: &Statement) -> bool {
    matches!(statement.kind, Kind::Scan(_))
}

/// A loop that does some work and takes one stride, until the cell is zero.
struct ArrayWalk<'a> {
    stride: i32,
    work: &'a [Statement],
}

impl<'a> ArrayWalk<'a> {
    fn of(statement: &'a Statement) -> Option<Self> {
        match &statement.kind {
            Kind::Scan(Scan { stride, until: 0 }) => Some(Self { stride: *stride, work: &[] }),
            Kind::Loop(repeated) if repeated.condition.non_zero_place() == Some(Place::Cell(0)) => {
                match repeated.body.split_last()? {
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

    /// Whether `block` cannot make zero of any cell that is `nearest` or more whole strides behind
    /// the pointer. Those are the cells of the trail.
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
        // Whether a cell of `second` is a whole number of strides ahead of one of `first`, for a
        // number that is `wanted`. Two rounds that are so far apart then use the same cell.
        let meet = |first: &BTreeSet<Place>, second: &BTreeSet<Place>, wanted: fn(i32) -> bool| {
            first
                .iter()
                .any(|from| second.iter().any(|to| self.strides(*from, *to).is_some_and(wanted)))
        };
        // The work that is moved now comes before the later rounds of this walk, so it may share no
        // written cell with those. Its own rounds change their order, so they may share none with
        // each other. And it may not write a cell that another round tests.
        !meet(&used, &later_written, |ahead| ahead > 0)
            && !meet(&written, &later_used, |ahead| ahead > 0)
            && !meet(&later_used, &later_written, |ahead| ahead != 0)
            && !meet(&BTreeSet::from([Place::Cell(0)]), &later_written, |ahead| ahead != 0)
    }
}

/// The trip that starts at `out`, if a loop soon after it retraces its steps.
fn trip_from(block: &[Statement], out: usize, arithmetic: Arithmetic) -> Option<Trip> {
    let walk = ArrayWalk::of(&block[out])?;
    let mut after = block[out + 1..].iter().take(MOST_BETWEEN);
    let turn = out + 1 + after.position(|statement| statement.kind.moves_pointer())?;
    let between = &block[out + 1..turn];
    let (strides_back, back) = match block[turn].kind {
        Kind::Move(distance) => {
            ((1..=2).find(|strides| distance == -strides * walk.stride)?, turn + 1)
        }
        _ => (0, turn),
    };
    let way_back =
        ArrayWalk::of(block.get(back)?).filter(|way_back| way_back.stride == -walk.stride)?;
    // The walk out ends on a zero. The walk back starts only if the turn moves off that, or fills it.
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

/// Has each round of `walk` do `work` before it moves on. A scan must become a loop for that.
fn add_work(walk: &mut Statement, work: &[Statement]) {
    if let Kind::Scan(Scan { stride, .. }) = &walk.kind
        && !work.is_empty()
    {
        walk.kind = Kind::repeat(
            Condition::non_zero(Place::Cell(0)),
            vec![Kind::Move(*stride).at(walk.span)],
            walk.span,
        );
    }
    if let Kind::Loop(repeated) = &mut walk.kind {
        let step = repeated.body.pop();
        repeated.body.extend(work.iter().cloned().chain(step));
    }
}
