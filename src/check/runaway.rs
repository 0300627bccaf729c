//! Proves that a loop runs off the tape: each round moves on, to a cell that is not zero.
//!
//! In `++[>+++-]` a `<` is missing. The cells ahead start at 0, and a round adds 2 to the one that
//! it ends on. So every test finds 2.

use crate::analysis::{Change, Facts, Value};
use crate::ir::{Kind, Place, Statement, visit};

/// The tests of so many rounds are worked out one by one, at most.
const MOST_ROUNDS: u64 = 1 << 16;

/// No two cells that a walk knows anything about are further apart than this. It follows the
/// pointer through one round of each loop, or loses it and forgets all cells.
pub(super) fn widest_knowledge(walked: &[Statement]) -> u64 {
    let mut moves = 0;
    visit(walked, &mut |statement| {
        if let Kind::Move(distance) = statement.kind {
            moves += u64::from(distance.unsigned_abs());
        }
    });
    moves
}

/// How far each round moves the pointer, if the loop never ends once it has been `entered`.
pub(super) fn shift(entered: &Facts<Value>, round: &Facts<Change>, widest: u64) -> Option<i32> {
    let shift = round.position().filter(|shift| *shift != 0)?;
    if let Change::Becomes(value) = round.get(Place::Cell(0)) {
        return (!value.may_be(0)).then_some(shift);
    }
    // What rounds do to a cell ahead of them on which a later one ends, by how many rounds later.
    let rounds_to = |offset: i32| (offset % shift == 0).then(|| offset / shift);
    let on_the_way =
        |(place, change): &(Place, Change)| Some((rounds_to(place.offset()?)?, *change));
    let mut changes: Vec<(i32, Change)> = round.changes()?.iter().filter_map(on_the_way).collect();
    changes.retain(|(rounds, _)| *rounds > 0);
    changes.sort_by_key(|(rounds, _)| -rounds);

    let may_end_after = |count: i32| {
        let Some(offset) = count.checked_mul(shift) else { return true };
        let made = changes.iter().filter(|(rounds, _)| *rounds <= count);
        let apply =
            |value, (_, change): &(i32, Change)| change.applied_to(value, entered.arithmetic());
        made.fold(entered.get(Place::Cell(offset)), apply).may_be(0)
    };
    // From this round on, all tests are alike.
    let last = widest / u64::from(shift.unsigned_abs()) + 1;
    let last = i32::try_from(last).ok().filter(|_| last <= MOST_ROUNDS)?;
    (!may_end_after(last) && !(1..last).any(may_end_after)).then_some(shift)
}
