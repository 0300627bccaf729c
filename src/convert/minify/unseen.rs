//! Removes brainfuck whose effect nobody can see.
//!
//! A cell is *seen* at some point if its value there may later be printed or tested. This goes
//! through the program backwards, from an end at which nothing is seen. An addition to an unseen
//! cell is dropped. So is a loop that changes only unseen cells, if it is *quiet*: sure to end, and
//! without a read or a print.
//!
//! In `,[>+>+<<-]>.>[-]`, the last loop is quiet and nothing after it is seen, so it goes. The
//! third cell is then never seen, so the `+` on it goes too.

use rustc_hash::FxHashMap;

use crate::ir::{Block, Kind, Place, Program, Statement};
use crate::options::EndOfInput;

/// A plain interpreter counts a cell of this many bits down to zero in no time, whatever it holds.
const WIDEST_QUICK_CELL: u32 = 16;

pub fn remove(program: &mut Program) {
    let mut pruner = Pruner {
        loops: FxHashMap::default(),
        reads_overwrite: program.end_of_input != EndOfInput::Unchanged,
        clears_are_quick: program.arithmetic.bits() <= WIDEST_QUICK_CELL,
    };
    pruner.summarise(&program.body);
    pruner.prune(&mut program.body, CellSet::NONE);
}

/// A set of cells, by their distance from the pointer. It may hold more cells than it has to.
#[derive(Clone, Copy, PartialEq, Eq)]
struct CellSet {
    /// One bit for each of the nearest 128, with the pointer's in the middle.
    near: u128,
    /// Whether all the others are in the set.
    has_far: bool,
}

impl CellSet {
    const NONE: Self = Self { near: 0, has_far: false };
    const ALL: Self = Self { near: u128::MAX, has_far: true };
    const CURRENT: Self = Self { near: 1 << (u128::BITS / 2), has_far: false };

    fn union(self, other: Self) -> Self {
        Self { near: self.near | other.near, has_far: self.has_far || other.has_far }
    }

    fn without_current(self) -> Self {
        Self { near: self.near & !Self::CURRENT.near, ..self }
    }

    fn overlaps(self, other: Self) -> bool {
        self.near & other.near != 0 || (self.has_far && other.has_far)
    }

    /// The same cells, counted from where the pointer was before it moved by `distance`.
    fn before_move(self, distance: i64) -> Self {
        let count = u32::try_from(distance.unsigned_abs()).unwrap_or(u32::MAX);
        let shift = |bits: u128| match distance < 0 {
            true => bits.unbounded_shr(count),
            false => bits.unbounded_shl(count),
        };
        // Far cells that come into the near range keep their membership, and so do near ones that
        // leave it.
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
    looks_at: CellSet,
    changes: CellSet,
    /// Whether it is sure to end, and neither reads nor prints.
    is_quiet: bool,
}

/// What a block does, taken as the body of a loop.
struct Round {
    effect: Effect,
    /// Whether enough rounds must bring the cell where it starts to zero.
    reaches_zero: bool,
}

struct Pruner {
    /// The effect of each loop, by where it starts in the source.
    loops: FxHashMap<u32, Effect>,
    /// False if the end of input leaves the cell unchanged, so that its old value may still be
    /// seen.
    reads_overwrite: bool,
    /// Whether `[-]` is quick for every value. If not, the additions in front of it must stay,
    /// since they decide whether a plain interpreter ever gets past it.
    clears_are_quick: bool,
}

impl Pruner {
    /// Notes the effect of each loop in `block`, and returns that of the block itself.
    fn summarise(&mut self, block: &[Statement]) -> Round {
        let nothing = Effect {
            distance: Some(0),
            looks_at: CellSet::NONE,
            changes: CellSet::NONE,
            is_quiet: true,
        };
        let (mut whole, mut counter) = (nothing, CounterChange::Gains(0));
        for statement in block {
            let part = match &statement.kind {
                Kind::Move(distance) => Effect { distance: Some((*distance).into()), ..nothing },
                Kind::Add { .. } => Effect { changes: CellSet::CURRENT, ..nothing },
                Kind::Read(_) => Effect { changes: CellSet::CURRENT, is_quiet: false, ..nothing },
                Kind::Loop(repeated) => self.summarise_loop(&repeated.body, statement.span.start),
                _ => Effect { looks_at: CellSet::CURRENT, is_quiet: false, ..nothing },
            };
            let from_start = |cells: CellSet| {
                whole.distance.map_or(CellSet::ALL, |moved| cells.before_move(moved))
            };
            if from_start(part.changes).overlaps(CellSet::CURRENT) {
                counter = if whole.distance == Some(0) {
                    counter.after(&statement.kind)
                } else {
                    CounterChange::Unknown
                };
            }
            whole = Effect {
                looks_at: whole.looks_at.union(from_start(part.looks_at)),
                changes: whole.changes.union(from_start(part.changes)),
                distance: whole.distance.zip(part.distance).map(|(moved, more)| moved + more),
                is_quiet: whole.is_quiet && part.is_quiet,
            };
        }
        Round { effect: whole, reaches_zero: counter.reaches_zero() }
    }

    fn summarise_loop(&mut self, body: &[Statement], start: u32) -> Effect {
        let Round { effect: round, reaches_zero } = self.summarise(body);
        let effect = if round.distance == Some(0) {
            let looks_at = round.looks_at.union(CellSet::CURRENT);
            Effect { looks_at, is_quiet: round.is_quiet && reaches_zero, ..round }
        } else {
            // A loop that leaves the cells ahead of it alone must come to a blank one.
            let finds_blank = round
                .distance
                .is_some_and(|stride| !round.changes.overlaps(CellSet::ahead(stride)));
            let is_quiet = round.is_quiet && finds_blank;
            Effect { distance: None, looks_at: CellSet::ALL, changes: CellSet::ALL, is_quiet }
        };
        self.loops.insert(start, effect);
        effect
    }

    /// Drops what is unseen from `block`, given what is `seen` after it. Returns what is seen in
    /// front of it.
    fn prune(&self, block: &mut Block, mut seen: CellSet) -> CellSet {
        block.reverse();
        block.retain_mut(|statement| {
            match &mut statement.kind {
                Kind::Add { .. } => return seen.overlaps(CellSet::CURRENT),
                Kind::Move(distance) => seen = seen.before_move((*distance).into()),
                Kind::Read(_) if self.reads_overwrite => seen = seen.without_current(),
                Kind::Read(_) => {}
                Kind::Loop(repeated) => {
                    let effect = self.loops[&statement.span.start];
                    if effect.is_quiet && !effect.changes.overlaps(seen) {
                        return false;
                    }
                    // If its own cell is all that is seen of a quiet loop, then it is as good as
                    // `[-]`.
                    let is_clear = effect.is_quiet
                        && effect.distance.is_some()
                        && !effect.changes.without_current().overlaps(seen);
                    if is_clear && self.clears_are_quick {
                        repeated.body =
                            vec![Kind::Add { place: Place::Cell(0), amount: -1 }.at(repeated.end)];
                        seen = seen.without_current();
                    } else {
                        seen = seen.union(effect.looks_at);
                        self.prune(&mut repeated.body, seen);
                    }
                }
                _ => seen = seen.union(CellSet::CURRENT),
            }
            true
        });
        block.reverse();
        seen
    }
}

/// What one round of a loop does to the cell that the loop tests.
#[derive(Clone, Copy)]
enum CounterChange {
    Gains(i64),
    Becomes(i64),
    Unknown,
}

impl CounterChange {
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
