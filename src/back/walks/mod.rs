//! Walks: loops that store to a few cells and take a stride, until the cell is zero.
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
pub use ferry::Ferry;
pub use shove::shoved;
pub use slices::{Slice, SliceSweep};

use crate::ir::{Expr, Kind, Loop, Place, Statement, any, places};

pub struct Walk<'a> {
    pub stride: i32,
    pub work: &'a [Statement],
    /// The stride, with the check of the pointer if there is one.
    step: &'a [Statement],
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

    /// The offsets of the cells that a round uses, its test included, and of those that it writes.
    fn cells(&self) -> [Vec<i32>; 2] {
        let [mut used, written] = places(self.work);
        used.insert(Place::Cell(0));
        [used, written].map(|places| places.into_iter().filter_map(Place::offset).collect())
    }

    /// How many rounds later the cell at the offset `now` is at the offset `later`, if ever.
    fn rounds_until(&self, now: i32, later: i32) -> Option<i32> {
        ((now - later) % self.stride == 0).then(|| (now - later) / self.stride)
    }

    /// The stores of a round, if no round uses a cell that an earlier one has written.
    fn as_sweep(&self) -> Option<Vec<(i32, Expr)>> {
        let (stores, [used, written]) = (self.stores()?, self.cells());
        let is_used_later =
            |cell: &i32| used.iter().any(|later| self.rounds_until(*cell, *later) > Some(0));
        (self.is_unchecked() && !written.iter().any(is_used_later)).then_some(stores)
    }

    /// The offsets of the cells whose value, at the start of a round, the round before has given them.
    fn carried(&self) -> Vec<i32> {
        let [mut used, written] = self.cells();
        // From the front of the walk to its back, since a value can be handed on more than once.
        used.sort_by_key(|offset| -offset * self.stride.signum());
        let mut carried = Vec::new();
        for offset in used {
            let last_name = offset + self.stride;
            if written.contains(&last_name) || carried.contains(&last_name) {
                carried.push(offset);
            }
        }
        carried
    }
}
