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
        let is_better_left = |back: usize| {
            !is_scan(&statements[back])
                && way_back(statements, back, arithmetic)
                    .is_some_and(|next| is_scan(&statements[next]))
        };
        if let Some(back) =
            way_back(statements, at, arithmetic).filter(|back| !is_better_left(*back))
        {
            trips.push((at, back));
            at = back;
        }
        at += 1;
    }
    let mut rest = std::mem::take(statements).into_iter();
    let mut taken = 0;
    for (out, back) in trips {
        statements.extend(rest.by_ref().take(out - taken));
        let mut detour: Block = rest.by_ref().take(back - 1 - out).collect();
        if let Some(walk) = Walk::of(&rest.as_slice()[1]) {
            add_work(&mut detour[0], walk.work);
        }
        let span = detour[0].span;
        statements.push(Kind::Detour(Box::new(detour)).at(span));
        taken = back - 1;
    }
    statements.extend(rest);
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

/// The position of the loop that retraces the steps of the one at `out`.
fn way_back(block: &[Statement], out: usize, arithmetic: Arithmetic) -> Option<usize> {
    let walk = Walk::of(&block[out])?;
    let turn = out
        + 1
        + block[out + 1..]
            .iter()
            .take(MOST_BETWEEN)
            .position(|statement| statement.kind.moves_pointer())?;
    let (between, back) = (&block[out + 1..turn], Walk::of(block.get(turn + 1)?)?);
    let retraces = block[turn].kind == Kind::Move(-walk.stride) && back.stride == -walk.stride;
    let is_saved = retraces
        && walk.trail_survives(walk.work, 0, arithmetic)
        && walk.trail_survives(between, 1, arithmetic)
        && (back.work.is_empty() || (between.is_empty() && walk.can_take_on(back.work)));
    is_saved.then_some(turn + 1)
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
