//! Walks: loops that store to a few cells and take a stride, until the cell is zero.
//!
//! One pass through the body is a *round*: its *work*, and then its *stride*. In `[->>]` the work
//! takes one from the cell, and the stride is 2. Offsets count from where a round starts, so the
//! cell that one round has at offset 2, the next has at offset 0. A value that one round stores
//! and the next one uses is *carried*. The *front* of a round is the side that it moves towards.
//!
//! How the rounds of a walk depend on each other decides what can be done with it.
//!
//! | The rounds | What is done |
//! |---|---|
//! | do not depend on each other: a *sweep* | C and Rust do [`blocks`] of them, and Python [`slices`] |
//! | hand on a count, which says how many they are | a [`ferry`] does them all in one step |
//! | hand on other values | C and Rust [`carry`] those in locals |
//! | shift an array back along the way that a scan came | C and Rust [`shove`] it along on the way out |

mod blocks;
mod carry;
mod ferry;
mod shove;
mod slices;

pub use blocks::BlockSweep;
pub use carry::carried_in_locals;
pub use ferry::{FEWEST_FERRY_ROUNDS, Ferry};
pub use shove::shoved;
pub use slices::{Slice, SliceSweep, TABLE_INDEX};

use crate::ir::{Expr, Kind, Loop, Place, Statement, any, places};

pub struct Walk<'a> {
    pub stride: i32,
    pub work: &'a [Statement],
    /// The stride, with the check of the pointer if there is one.
    step: &'a [Statement],
}

/// The cells that one round touches, by their offsets.
struct RoundCells {
    /// Those that it uses in any way, the one that it tests included.
    used: Vec<i32>,
    written: Vec<i32>,
}

impl<'a> Walk<'a> {
    pub fn of(repeated: &'a Loop) -> Option<Self> {
        let (stride, step_length) = match &repeated.body[..] {
            [.., Statement { kind: Kind::Slide(stride), .. }] => (*stride, 1),
            [
                ..,
                Statement { kind: Kind::Slide(stride), .. },
                Statement { kind: Kind::Reach(_), .. },
            ] => (*stride, 2),
            _ => return None,
        };
        let (work, step) = repeated.body.split_at(repeated.body.len() - step_length);
        let is_walk = repeated.condition.non_zero_place() == Some(Place::Cell(0))
            && !work.is_empty()
            && !any(work, &|kind| !kind.is_store() && !matches!(kind, Kind::If(_)));
        is_walk.then_some(Self { stride, work, step })
    }

    /// The `bounds` pass leaves a walk unchecked only if the margin stops it. So it surely ends.
    pub fn is_unchecked(&self) -> bool {
        self.step.len() == 1
    }

    /// The stores of a round, by offset, if it is one assignment to cells.
    fn stores(&self) -> Option<Vec<(i32, Expr)>> {
        let [only] = self.work else { return None };
        only.kind
            .stores()?
            .into_iter()
            .map(|(place, value)| Some((place.offset()?, value)))
            .collect()
    }

    fn cells(&self) -> RoundCells {
        let [mut used, written] = places(self.work);
        used.insert(Place::Cell(0));
        let [used, written] =
            [used, written].map(|places| places.into_iter().filter_map(Place::offset).collect());
        RoundCells { used, written }
    }

    /// How many rounds later the cell at the offset `now` is at the offset `later`, if ever. The
    /// answer is negative if it was there in an earlier round.
    fn rounds_until(&self, now: i32, later: i32) -> Option<i32> {
        ((now - later) % self.stride == 0).then(|| (now - later) / self.stride)
    }

    /// Whether the cell at `offset` comes to be at one of the offsets `used` in a later round.
    fn is_used_later(&self, offset: i32, used: &[i32]) -> bool {
        used.iter().any(|later| self.rounds_until(offset, *later).is_some_and(|rounds| rounds > 0))
    }

    /// The stores of a round, if no round uses a cell that an earlier one has written.
    fn as_sweep(&self) -> Option<Vec<(i32, Expr)>> {
        let stores = self.stores()?;
        let RoundCells { used, written } = self.cells();
        let is_used_later = |offset: &i32| self.is_used_later(*offset, &used);
        (self.is_unchecked() && !written.iter().any(is_used_later)).then_some(stores)
    }

    /// The offsets of the cells whose value, at the start of a round, the round before has given
    /// them.
    fn carried(&self) -> Vec<i32> {
        let RoundCells { mut used, written } = self.cells();
        // From the front of the walk to its back, since a value can be handed on more than once.
        used.sort_by_key(|offset| -offset * self.stride.signum());
        let mut carried = Vec::new();
        for offset in used {
            let offset_in_round_before = offset + self.stride;
            if written.contains(&offset_in_round_before)
                || carried.contains(&offset_in_round_before)
            {
                carried.push(offset);
            }
        }
        carried
    }
}
