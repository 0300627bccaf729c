//! Removes stores that nothing reads: in `+>,<[-]`, the addition.

use super::push_branch;
use crate::ir::{Block, Kind, Place, Program, Statement};

/// Every branch copies the list, so it is kept to this length.
const MOST_LISTED: usize = 48;
/// Each statement is looked at once for every loop around it, up to this many.
const DEEPEST: usize = 10;

pub fn run(program: &mut Program) {
    block(&mut program.body, Dead::AllBut(Vec::new()));
    program.routines.iter_mut().for_each(|routine| _ = block(routine, Dead::NONE));
}

/// The places whose present value will never be read.
#[derive(Clone)]
enum Dead {
    Only(Vec<Place>),
    AllBut(Vec<Place>),
}

impl Dead {
    const NONE: Self = Self::Only(Vec::new());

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
            (Self::Only(dead), _) => {
                dead.remove(0);
                dead.push(place);
            }
            (Self::AllBut(_), _) => *self = Self::NONE,
        }
    }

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
fn block(statements: &mut Block, mut dead: Dead) -> Dead {
    for mut statement in std::mem::take(statements).into_iter().rev() {
        let mut any_dead = false;
        statement.kind.each_write(&mut |place| any_dead |= dead.contains(place));
        if let Some(stores) = any_dead.then(|| statement.kind.stores()).flatten() {
            let Some(kind) =
                Kind::assign(stores.into_iter().filter(|(place, _)| !dead.contains(*place)))
            else {
                continue;
            };
            statement.kind = kind;
        }
        match &mut statement.kind {
            Kind::Break | Kind::Continue | Kind::Scan(_) | Kind::Call(_) => dead = Dead::NONE,
            kind if kind.diverts() => dead = Dead::AllBut(Vec::new()),
            Kind::Move(distance) => {
                let (Dead::Only(list) | Dead::AllBut(list)) = &mut dead;
                list.iter_mut().for_each(|place| *place = place.shifted(*distance));
            }
            Kind::If(it) => {
                dead = block(&mut it.then, dead.clone()).in_both(block(&mut it.otherwise, dead));
                if it.then.is_empty() && it.otherwise.is_empty() {
                    continue;
                }
            }
            Kind::Loop(it) => {
                if revive(&it.body, &mut dead, &mut Vec::new(), DEEPEST).is_none() {
                    dead = Dead::NONE;
                }
                it.condition
                    .operands()
                    .for_each(|value| value.each_place(&mut |place| dead.mark(place, false)));
                block(&mut it.body, dead.clone());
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

/// Marks as live what a later round of a loop may read before it has `overwritten` it. `None` if
/// that cannot be told, because the pointer moves or the nest is too deep.
fn revive(
    block: &[Statement],
    dead: &mut Dead,
    overwritten: &mut Vec<Place>,
    depth: usize,
) -> Option<()> {
    let certain_outside = overwritten.len();
    for Statement { kind, .. } in block {
        if kind.moves_pointer() {
            return None;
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
            revive(inner, dead, overwritten, depth.checked_sub(1)?)?;
        }
    }
    overwritten.truncate(certain_outside);
    Some(())
}
