//! Removes stores that nothing reads: in `+>,<[-]`, the addition.
//!
//! A place is *dead* at some point if it will be overwritten, or the program will end, before
//! anything reads it. Otherwise it is *live*. That depends on what comes later, so the pass goes
//! backward from the end of the program, where everything is dead. Passing a store makes its place
//! dead, and passing a read makes it live.
//!
//! [`Liveness`](crate::analysis::Liveness) asks the same of variables, and repeats its walk until it
//! has an exact answer. This pass must allow for jumps and for huge programs, so it makes one walk.

use super::push_branch;
use crate::ir::{Block, Kind, Place, Program, Statement};

/// Every branch copies the list, so it is kept to this length.
const MOST_LISTED: usize = 48;
/// Each statement is looked at once for every loop around it, up to this many.
const DEEPEST_NEST: usize = 10;

pub fn run(program: &mut Program) {
    remove_dead_stores(&mut program.body, Dead::ALL);
    // The caller of a routine may read anything afterwards.
    for routine in &mut program.routines {
        remove_dead_stores(routine, Dead::NONE);
    }
}

/// The places whose present value will never be read.
#[derive(Clone)]
enum Dead {
    Only(Vec<Place>),
    AllBut(Vec<Place>),
}

impl Dead {
    const NONE: Self = Self::Only(Vec::new());
    const ALL: Self = Self::AllBut(Vec::new());

    fn contains(&self, place: Place) -> bool {
        match self {
            Self::Only(dead) => dead.contains(&place),
            Self::AllBut(live) => !live.contains(&place),
        }
    }

    fn mark(&mut self, place: Place, is_dead: bool) {
        match (&mut *self, is_dead) {
            (Self::Only(list), false) | (Self::AllBut(list), true) => {
                list.retain(|listed| *listed != place)
            }
            (Self::Only(list) | Self::AllBut(list), _) if list.contains(&place) => {}
            (Self::Only(list) | Self::AllBut(list), _) if list.len() < MOST_LISTED => {
                list.push(place)
            }
            // The list is full. It is always safe to count a dead place as live.
            (Self::Only(dead), _) => {
                dead.remove(0);
                dead.push(place);
            }
            (Self::AllBut(_), _) => *self = Self::NONE,
        }
    }

    /// What is dead whichever of two ways control takes.
    fn in_both(self, other: Self) -> Self {
        match (self, other) {
            (Self::AllBut(live), mut other) | (mut other, Self::AllBut(live)) => {
                live.into_iter().for_each(|place| other.mark(place, false));
                other
            }
            (Self::Only(dead), other) => {
                Self::Only(dead.into_iter().filter(|place| other.contains(*place)).collect())
            }
        }
    }
}

/// Works backward from what is dead after the block, and returns what is dead before it.
fn remove_dead_stores(statements: &mut Block, mut dead: Dead) -> Dead {
    for mut statement in std::mem::take(statements).into_iter().rev() {
        let mut any_dead = false;
        statement.kind.each_write(&mut |place| any_dead |= dead.contains(place));
        if any_dead && let Some(stores) = statement.kind.stores() {
            let live_stores = stores.into_iter().filter(|(place, _)| !dead.contains(*place));
            let Some(kind) = Kind::assign(live_stores) else { continue };
            statement.kind = kind;
        }
        match &mut statement.kind {
            Kind::Break | Kind::Continue | Kind::Scan(_) | Kind::Call(_) => dead = Dead::NONE,
            kind if kind.diverts() => dead = Dead::ALL,
            Kind::Move(distance) => {
                let (Dead::Only(list) | Dead::AllBut(list)) = &mut dead;
                list.iter_mut().for_each(|place| *place = place.shifted(*distance));
            }
            Kind::If(branch) => {
                let before_then = remove_dead_stores(&mut branch.then, dead.clone());
                dead = before_then.in_both(remove_dead_stores(&mut branch.otherwise, dead));
                if branch.then.is_empty() && branch.otherwise.is_empty() {
                    continue;
                }
            }
            Kind::Loop(repeated) => {
                // A round is followed by the test, and then by another round or by what comes next.
                if !mark_reads_live(&repeated.body, &mut dead, &mut Vec::new(), DEEPEST_NEST) {
                    dead = Dead::NONE;
                }
                for value in repeated.condition.operands() {
                    value.each_place(&mut |place| dead.mark(place, false));
                }
                remove_dead_stores(&mut repeated.body, dead.clone());
            }
            kind => kind.each_write(&mut |place| dead.mark(place, true)),
        }
        statement.kind.each_read(&mut |place| dead.mark(place, false));
        match statement.kind {
            Kind::If(branch) => push_branch(*branch, statement.span, statements),
            _ => statements.push(statement),
        }
    }
    statements.reverse();
    dead
}

/// Marks as live what a later round of a loop may read before it has `overwritten` it. Returns false
/// if that cannot be told, because the pointer moves or the nest is too deep.
fn mark_reads_live(
    block: &[Statement],
    dead: &mut Dead,
    overwritten: &mut Vec<Place>,
    levels_left: usize,
) -> bool {
    let overwritten_outside = overwritten.len();
    for Statement { kind, .. } in block {
        if kind.moves_pointer() {
            return false;
        }
        kind.each_read(&mut |place| {
            if !overwritten.contains(&place) {
                dead.mark(place, false);
            }
        });
        kind.each_write(&mut |place| {
            if overwritten.len() < MOST_LISTED && !overwritten.contains(&place) {
                overwritten.push(place);
            }
        });
        for inner in kind.blocks() {
            if levels_left == 0 || !mark_reads_live(inner, dead, overwritten, levels_left - 1) {
                return false;
            }
        }
    }
    // This block may be skipped, so the code after it cannot count on its stores.
    overwritten.truncate(overwritten_outside);
    true
}
