//! Takes a counted walk to its end in one step, where the cells on its way are blank.
//!
//! brainfuck indexes an array with a *ferry*: a walk that carries a count, and perhaps a *load* of
//! other values, and takes one from the count at each stride. Each round adds the cells at its
//! front to what it carries. Their author keeps those at zero, or *blank*, and one look along the
//! way shows whether they are. What each round leaves behind at its back makes a *trail*.
//!
//! `[-[->+<]+>]` takes the cells `3 0 0 0` to `1 1 1 0`. The count says that there are three
//! rounds, so the trail of ones can be filled in, and the pointer moved, without running them. The
//! loop itself stays behind that shortcut, for when the way is not blank.

use super::{RoundCells, Walk};
use crate::back::syntax::Syntax;
use crate::ir::{Expr, Place};

/// The templates take the shortcut only for this many rounds or more. [`Ferry::cleared`] relies on
/// it.
pub const FEWEST_FERRY_ROUNDS: i32 = 3;

/// Where the formulas below find the number of rounds.
const ROUNDS: Place = Place::Temporary(0);

pub struct Ferry {
    pub stride: i32,
    /// The formula for the number of rounds.
    pub rounds: String,
    /// The local variable that is to hold that number, which the other formulas use.
    pub rounds_name: String,
    /// The offsets at which every round must find a zero.
    pub blank: Vec<i32>,
    /// The offsets at which every round leaves a constant behind.
    pub trails: Vec<(i32, String)>,
    /// The cells at the start that a trail of zeros has to clear, where the rest of it is blank.
    pub cleared: Vec<i32>,
    /// The offsets of the cells that are carried, and their values at the end.
    pub delivered: Vec<(i32, String)>,
}

impl Ferry {
    pub fn of(walk: &Walk, syntax: &impl Syntax) -> Option<Self> {
        let arithmetic = syntax.numbers().arithmetic;
        let (stores, carried) = (walk.stores()?, walk.carried());
        let RoundCells { used, .. } = walk.cells();
        let is_read =
            |offset: i32| stores.iter().any(|(_, value)| value.mentions(Place::Cell(offset)));
        let blank: Vec<i32> = (used.iter().copied())
            .filter(|offset| !carried.contains(offset) && is_read(*offset))
            .collect();
        // What a round leaves in a cell, given that the blank ones were zero.
        let after_round = |offset: i32| {
            let stored = stores.iter().find(|(stored, _)| *stored == offset);
            let value = stored.map_or(Place::Cell(offset).into(), |(_, value)| value.clone());
            arithmetic
                .substitute(&value, |place| blank.contains(&place.offset()?).then(Expr::default))
        };

        // Each carried value must change by a constant in each round.
        let change = |offset: i32| {
            arithmetic
                .subtract(&after_round(offset + walk.stride), &Place::Cell(offset).into())
                .as_constant()
        };
        if !carried.contains(&0) {
            return None;
        }
        // The walk ends when `count + rounds * countdown` is zero.
        let countdown = change(0)?;
        let rounds =
            arithmetic.scale(&Place::Cell(0).into(), arithmetic.inverse(countdown.wrapping_neg())?);
        let mut delivered = Vec::new();
        for &offset in &carried {
            let total = arithmetic.add_multiple(
                &Place::Cell(offset).into(),
                change(offset)?,
                &ROUNDS.into(),
            );
            let at_end = if offset == 0 { Expr::default() } else { total };
            delivered.push((offset, syntax.operand(&at_end)));
        }

        // A cell that a round changes and does not hand on must be left with a constant, for good.
        let (mut trails, mut cleared) = (Vec::new(), Vec::new());
        for &offset in &used {
            let changes =
                carried.contains(&offset) || stores.iter().any(|(stored, _)| *stored == offset);
            let is_handed_on = carried.contains(&(offset - walk.stride));
            if !changes || is_handed_on {
                continue;
            }
            if walk.is_used_later(offset, &used) {
                return None;
            }
            let left_behind = after_round(offset).as_constant()?;
            let until_blank =
                blank.iter().filter_map(|cell| walk.rounds_until(*cell, offset)).min();
            match until_blank {
                // From there on the trail is zero already, and every ferry passes the cells before.
                Some(rounds @ ..=FEWEST_FERRY_ROUNDS) if left_behind == 0 => {
                    cleared.extend((0..rounds).map(|round| offset + round * walk.stride))
                }
                _ => trails.push((offset, syntax.operand(&Expr::constant(left_behind)))),
            }
        }
        let (rounds, rounds_name) = (syntax.operand(&rounds), ROUNDS.local_name());
        Some(Self { stride: walk.stride, rounds, rounds_name, blank, trails, cleared, delivered })
    }
}
