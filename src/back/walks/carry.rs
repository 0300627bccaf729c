//! Carries in locals what one round of a walk hands to the next.
//!
//! In `[>[->+<]<[->+<]>-]` each round stores a count and a load one cell further on, only for the
//! next round to fetch them. In locals, they touch the tape where the walk ends.

use super::{Ferry, Walk};
use crate::back::syntax::Syntax;
use crate::ir::{Block, Expr, Kind, Place, Statement, fits, rename};

/// In statements.
const LARGEST_WORK: usize = 8;
const MOST_CARRIED: usize = 6;

/// The loop with what it carries in locals, if it is a small walk that no ferry will replace.
pub fn carried_in_locals(statement: &Statement, syntax: &impl Syntax) -> Option<Kind> {
    let Kind::Loop(repeated) = &statement.kind else { return None };
    let walk = Walk::of(repeated).filter(|walk| fits(walk.work, LARGEST_WORK))?;
    if !repeated.is_short && Ferry::of(&walk, syntax).is_some() {
        return None;
    }
    let carried = walk.carried();
    if carried.is_empty() || carried.len() > MOST_CARRIED {
        return None;
    }
    let is_handed_on = |offset: i32| carried.contains(&(offset - walk.stride));
    let load =
        |offset: i32| Kind::copy(Place::Local(offset), Place::Cell(offset)).at(statement.span);
    let store =
        |offset: i32| Kind::copy(Place::Cell(offset), Place::Local(offset)).at(statement.span);
    let local = |place: Place| match place {
        Place::Cell(offset) if carried.contains(&offset) || is_handed_on(offset) => {
            Place::Local(offset)
        }
        other => other,
    };

    // A round takes up the cells at its front, and puts down those at its back.
    let front = carried
        .iter()
        .map(|offset| offset + walk.stride)
        .filter(|offset| !carried.contains(offset));
    let back = carried.iter().copied().filter(|offset| !is_handed_on(*offset));
    let hand_on =
        |offset: &i32| (Place::Local(*offset), Expr::from(Place::Local(offset + walk.stride)));
    let mut work = Block::from(walk.work);
    rename(&mut work, &local);
    let mut round: Block = front.map(load).chain(work).chain(back.map(store)).collect();
    round.push(Kind::Assign(carried.iter().map(hand_on).collect()).at(statement.span));
    round.extend_from_slice(walk.step);

    let mut test = repeated.condition.clone();
    if carried.contains(&0) {
        test.each_operand_mut(&mut |value| value.rename(&local));
    }
    let mut entered: Block = carried.iter().copied().map(load).collect();
    entered.push(Kind::repeat(test, round, repeated.end).at(statement.span));
    entered.extend(carried.iter().copied().map(store));
    Some(Kind::branch(repeated.condition.clone(), entered, Block::new()))
}
