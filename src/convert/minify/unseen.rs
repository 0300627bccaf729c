//! Removes brainfuck whose effect nobody can see.
//!
//! A cell is *seen* at some point if its value there may later be printed or tested. This goes
//! through the program backwards, from an end at which nothing is. An addition to an unseen cell is
//! dropped. So is a loop that changes only unseen cells, if it is silent and sure to end.

use rustc_hash::FxHashMap;

use crate::ir::{Block, Kind, Place, Program, Statement};
use crate::options::EndOfInput;

pub fn remove(program: &mut Program) {
    let mut pruner = Pruner {
        loops: FxHashMap::default(),
        reads_overwrite: program.end_of_input != EndOfInput::Unchanged,
        clears_are_quick: program.arithmetic.bits() <= 16,
    };
    pruner.summarise(&program.body);
    pruner.prune(&mut program.body, Cells::NONE);
}

/// A set of cells, by their distance from the pointer. It may hold more cells than it has to.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Cells {
    /// One bit for each of the nearest 128, with the pointer's in the middle.
    near: u128,
    /// Whether all the others are in the set.
    has_far: bool,
}

impl Cells {
    const NONE: Self = Self { near: 0, has_far: false };
    const ALL: Self = Self { near: u128::MAX, has_far: true };
    const CURRENT: Self = Self { near: 1 << 64, has_far: false };

    fn with(self, other: Self) -> Self {
        Self { near: self.near | other.near, has_far: self.has_far || other.has_far }
    }

    fn without_current(self) -> Self {
        Self { near: self.near & !Self::CURRENT.near, ..self }
    }

    fn meets(self, other: Self) -> bool {
        self.near & other.near != 0 || (self.has_far && other.has_far)
    }

    /// The same cells, counted from where the pointer was before it moved by `distance`.
    fn before_move(self, distance: i64) -> Self {
        let count = u32::try_from(distance.unsigned_abs()).unwrap_or(u32::MAX);
        let shift = |bits: u128| match distance < 0 {
            true => bits.unbounded_shr(count),
            false => bits.unbounded_shl(count),
        };
        let arriving = if self.has_far { !shift(u128::MAX) } else { 0 };
        let has_lost_some = shift(self.near).count_ones() < self.near.count_ones();
        Self { near: shift(self.near) | arriving, has_far: self.has_far || has_lost_some }
    }

    /// All that lie beyond the pointer, in the direction of `distance`.
    fn ahead(distance: i64) -> Self {
        let left = Self::CURRENT.near - 1;
        Self { near: if distance < 0 { left } else { !left }, has_far: true }.without_current()
    }
}

/// What a block does, or a whole loop, counted from where it starts.
#[derive(Clone, Copy)]
struct Effect {
    /// How far the pointer moves. If that is not known, both sets have all cells.
    distance: Option<i64>,
    looks_at: Cells,
    changes: Cells,
    /// Whether it is sure to end, and neither reads nor prints.
    is_quiet: bool,
}

struct Pruner {
    /// By where each starts in the source.
    loops: FxHashMap<u32, Effect>,
    reads_overwrite: bool,
    /// If not, what a cell holds before `[-]` decides whether a plain interpreter ever gets past it.
    clears_are_quick: bool,
}

impl Pruner {
    /// Notes the effect of each loop in `block`. Also tells whether the block, run again and again,
    /// must bring the cell where it starts to zero.
    fn summarise(&mut self, block: &[Statement]) -> (Effect, bool) {
        let nothing = Effect {
            distance: Some(0),
            looks_at: Cells::NONE,
            changes: Cells::NONE,
            is_quiet: true,
        };
        let (mut whole, mut counter) = (nothing, Counter::Gains(0));
        for statement in block {
            let part = match &statement.kind {
                Kind::Move(distance) => Effect { distance: Some((*distance).into()), ..nothing },
                Kind::Add { .. } => Effect { changes: Cells::CURRENT, ..nothing },
                Kind::Read(_) => Effect { changes: Cells::CURRENT, is_quiet: false, ..nothing },
                Kind::Loop(repeated) => self.summarise_loop(&repeated.body, statement.span.start),
                _ => Effect { looks_at: Cells::CURRENT, is_quiet: false, ..nothing },
            };
            let from_start =
                |cells: Cells| whole.distance.map_or(Cells::ALL, |moved| cells.before_move(moved));
            if from_start(part.changes).meets(Cells::CURRENT) {
                counter = if whole.distance == Some(0) {
                    counter.after(&statement.kind)
                } else {
                    Counter::Unknown
                };
            }
            whole = Effect {
                looks_at: whole.looks_at.with(from_start(part.looks_at)),
                changes: whole.changes.with(from_start(part.changes)),
                distance: whole.distance.zip(part.distance).map(|(moved, more)| moved + more),
                is_quiet: whole.is_quiet && part.is_quiet,
            };
        }
        (whole, counter.reaches_zero())
    }

    fn summarise_loop(&mut self, body: &[Statement], start: u32) -> Effect {
        let (round, reaches_zero) = self.summarise(body);
        let effect = if round.distance == Some(0) {
            let looks_at = round.looks_at.with(Cells::CURRENT);
            Effect { looks_at, is_quiet: round.is_quiet && reaches_zero, ..round }
        } else {
            // A loop that leaves the cells ahead of it alone must come to a blank one.
            let finds_blank =
                round.distance.is_some_and(|stride| !round.changes.meets(Cells::ahead(stride)));
            let is_quiet = round.is_quiet && finds_blank;
            Effect { distance: None, looks_at: Cells::ALL, changes: Cells::ALL, is_quiet }
        };
        self.loops.insert(start, effect);
        effect
    }

    /// Returns what is seen in front of `block`.
    fn prune(&self, block: &mut Block, mut seen: Cells) -> Cells {
        block.reverse();
        block.retain_mut(|statement| {
            match &mut statement.kind {
                Kind::Add { .. } => return seen.meets(Cells::CURRENT),
                Kind::Move(distance) => seen = seen.before_move((*distance).into()),
                Kind::Read(_) if self.reads_overwrite => seen = seen.without_current(),
                Kind::Read(_) => {}
                Kind::Loop(repeated) => {
                    let effect = self.loops[&statement.span.start];
                    if effect.is_quiet && !effect.changes.meets(seen) {
                        return false;
                    }
                    // A quiet loop that changes nothing else is a clear, whatever the cell held.
                    let is_clear = effect.is_quiet
                        && effect.distance.is_some()
                        && !effect.changes.without_current().meets(seen);
                    if is_clear && self.clears_are_quick {
                        repeated.body =
                            vec![Kind::Add { place: Place::Cell(0), amount: -1 }.at(repeated.end)];
                        seen = seen.without_current();
                    } else {
                        seen = seen.with(effect.looks_at);
                        self.prune(&mut repeated.body, seen);
                    }
                }
                _ => seen = seen.with(Cells::CURRENT),
            }
            true
        });
        block.reverse();
        seen
    }
}

/// What one round of a loop does to the cell that the loop tests.
#[derive(Clone, Copy)]
enum Counter {
    Gains(i64),
    Becomes(i64),
    Unknown,
}

impl Counter {
    /// After a statement that runs with the pointer on that cell, and changes it.
    fn after(self, kind: &Kind) -> Self {
        match (self, kind) {
            (Self::Gains(sum), Kind::Add { amount, .. }) => Self::Gains(sum + amount),
            (Self::Becomes(sum), Kind::Add { amount, .. }) => Self::Becomes(sum + amount),
            (_, Kind::Loop(_)) => Self::Becomes(0),
            _ => Self::Unknown,
        }
    }

    /// An odd step reaches zero from every value.
    fn reaches_zero(self) -> bool {
        matches!(self, Self::Becomes(0)) || matches!(self, Self::Gains(step) if step % 2 != 0)
    }
}
