//! Speeds up the loops that only count, such as `[->+<]`, without hiding anything from a reader.
//!
//! The first round runs as it is written, so the tape grows, or fails to, just where it should. A
//! *shortcut* at the end of that round then does all the others at once: here it is
//! `cell[1] += cell[0]; cell[0] = 0`. With 64-bit cells, `-[-]` would otherwise take centuries.

use rustc_hash::FxHashMap;

use crate::analysis::{Change, changes_in_place};
use crate::ir::{Arithmetic, Block, Expr, Kind, Loop, Place, Program};
use crate::source::Span;

const COUNTER: Place = Place::Cell(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortcut {
    /// The rounds that are left are the counter times this: 1 for `[-]`, and -1 for `[+]`.
    factor: i64,
}

impl Shortcut {
    /// How many rounds are left when the counter has this value.
    pub fn rounds(self, counter: u64, arithmetic: Arithmetic) -> u64 {
        arithmetic.unsigned(self.factor.wrapping_mul(counter as i64))
    }
}

/// Returns the shortcuts by the span of their statement, which is that of their loop's `]`.
pub fn insert(program: &mut Program) -> FxHashMap<Span, Shortcut> {
    let mut shortcuts = FxHashMap::default();
    // A shortcut names cells by their offset, and on a ring two of those may be one cell.
    if program.tape.is_some() && program.ring_size().is_none() {
        insert_in(&mut program.body, program.arithmetic, &mut shortcuts);
    }
    shortcuts
}

fn insert_in(block: &mut Block, arithmetic: Arithmetic, found: &mut FxHashMap<Span, Shortcut>) {
    for statement in block {
        let Kind::Loop(repeated) = &mut statement.kind else { continue };
        match other_rounds(repeated, arithmetic) {
            Some((shortcut, stores)) => {
                found.insert(repeated.end, shortcut);
                repeated.body.push(stores.at(repeated.end));
            }
            None => insert_in(&mut repeated.body, arithmetic, found),
        }
    }
}

/// The shortcut for a loop and the statement that does it, if the loop only counts.
fn other_rounds(repeated: &Loop, arithmetic: Arithmetic) -> Option<(Shortcut, Kind)> {
    let mut kinds = repeated.body.iter().map(|statement| &statement.kind);
    if !kinds.all(|kind| matches!(kind, Kind::Add { .. } | Kind::Move(_))) {
        return None;
    }
    let changes = changes_in_place(&repeated.body, arithmetic)?;
    let addition = |(place, change)| match change {
        Change::Adds(amount) => Some((place, amount)),
        _ => None,
    };
    let additions: Vec<(Place, i64)> = changes.into_iter().map(addition).collect::<Option<_>>()?;
    let (_, step) = additions.iter().find(|(place, _)| *place == COUNTER)?;
    // Only an odd step has an inverse. An even one may miss zero for ever.
    let factor = arithmetic.inverse(step.wrapping_neg())?;
    let rounds = arithmetic.scale(&COUNTER.into(), factor);
    let store = |&(place, amount): &(Place, i64)| {
        (place, arithmetic.add_multiple(&Expr::from(place), amount, &rounds))
    };
    Some((Shortcut { factor }, Kind::Assign(additions.iter().map(store).collect())))
}
