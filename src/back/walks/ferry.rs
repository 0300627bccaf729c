//! Takes a counted walk to its end in one step, where the cells on its way are blank.
//!
//! brainfuck indexes an array with a *ferry*: a walk that carries a count, and perhaps a load, and
//! takes one from the count at each stride. Each round adds the cells at its front to what it
//! carries. Their author keeps those at zero, and one look along the way shows whether they are.

use super::Walk;
use crate::back::dialect::Dialect;
use crate::ir::{Expr, Place};

/// Where the formulas below find the number of rounds.
const ROUNDS: Place = Place::Temporary(0);

pub struct Ferry {
    pub stride: i32,
    /// A local variable, and the number of rounds to put in it.
    pub rounds: (String, String),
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
    pub fn of(walk: &Walk, dialect: &impl Dialect) -> Option<Self> {
        let arithmetic = dialect.numbers().arithmetic;
        let (stores, carried, [used, _]) = (walk.stores()?, walk.carried(), walk.cells());
        let blank: Vec<i32> = (used.iter().copied())
            .filter(|offset| !carried.contains(offset))
            .filter(|offset| stores.iter().any(|(_, value)| value.mentions(Place::Cell(*offset))))
            .collect();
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
        let countdown = carried.contains(&0).then(|| change(0))??;
        let rounds =
            arithmetic.scale(&Place::Cell(0).into(), arithmetic.inverse(countdown.wrapping_neg())?);
        let mut delivered = Vec::new();
        for &offset in &carried {
            let total = arithmetic.add_multiple(
                &Place::Cell(offset).into(),
                change(offset)?,
                &ROUNDS.into(),
            );
            delivered.push((
                offset,
                dialect.operand(&if offset == 0 { Expr::default() } else { total }),
            ));
        }

        let (mut trails, mut cleared) = (Vec::new(), Vec::new());
        let changes = |offset: &i32| {
            carried.contains(offset) || stores.iter().any(|(stored, _)| stored == offset)
        };
        for &offset in used
            .iter()
            .filter(|offset| changes(offset) && !carried.contains(&(*offset - walk.stride)))
        {
            if used.iter().any(|later| walk.rounds_until(offset, *later) > Some(0)) {
                return None;
            }
            let left_behind = after_round(offset).as_constant()?;
            let until_blank =
                blank.iter().filter_map(|cell| walk.rounds_until(*cell, offset)).min();
            match until_blank {
                // A ferry is taken only for three rounds or more, so these cells are on its trail.
                Some(rounds @ ..=3) if left_behind == 0 => {
                    cleared.extend((0..rounds).map(|round| offset + round * walk.stride))
                }
                _ => trails.push((offset, dialect.operand(&Expr::constant(left_behind)))),
            }
        }
        let rounds = (ROUNDS.local_name(), dialect.operand(&rounds));
        Some(Self { stride: walk.stride, rounds, blank, trails, cleared, delivered })
    }
}
