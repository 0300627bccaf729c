//! Proves that a loop runs off the tape: each round moves on, to a cell that is not zero.
//!
//! In `++[>+++-]` a `<` is missing. The cells ahead start at 0, and a round adds 2 to the one that
//! it ends on. So every test finds 2.
//!
//! Such a loop has endlessly many tests, but only the first few differ. Each finds what its cell
//! held at the start, changed by the rounds that could reach it. Once the pointer is past every
//! cell of which anything special is known, all tests are alike, and one of them stands for the
//! rest.

use crate::analysis::{Change, Facts, Value};
use crate::ir::{Kind, Place, Statement, visit};

/// The tests of at most this many rounds are worked out one by one.
const MOST_ROUNDS: u64 = 1 << 16;

/// A bound on the distance between any two cells that the analysis knows anything about: the sum of
/// all moves. That holds because the analysis follows the pointer through only one round of each
/// loop, or else loses it and forgets all cells.
pub(super) fn widest_knowledge(walked: &[Statement]) -> u64 {
    let mut moves = 0;
    visit(walked, &mut |statement| {
        if let Kind::Move(distance) = statement.kind {
            moves += u64::from(distance.unsigned_abs());
        }
    });
    moves
}

/// What a round does to a cell ahead of it, on which a later round ends.
struct ChangeAhead {
    /// How many rounds later that is.
    rounds: i32,
    change: Change,
}

/// How far each round moves the pointer, if the loop never ends once it has been `entered`.
pub(super) fn shift(entered: &Facts<Value>, round: &Facts<Change>, widest: u64) -> Option<i32> {
    let shift = round.position().filter(|shift| *shift != 0)?;
    if let Change::Becomes(value) = round.get(Place::Cell(0)) {
        return (!value.may_be(0)).then_some(shift);
    }
    let mut changes = Vec::new();
    for &(place, change) in round.changes()? {
        if let Some(offset) = place.offset()
            && offset % shift == 0
            && offset / shift > 0
        {
            changes.push(ChangeAhead { rounds: offset / shift, change });
        }
    }
    // A cell is changed first by the round that is furthest from it.
    changes.sort_by_key(|ahead| -ahead.rounds);

    let may_end_after = |count: i32| {
        let Some(offset) = count.checked_mul(shift) else { return true };
        let mut tested = entered.get(Place::Cell(offset));
        for ahead in changes.iter().filter(|ahead| ahead.rounds <= count) {
            tested = ahead.change.applied_to(tested, entered.arithmetic());
        }
        tested.may_be(0)
    };
    // From this round on, all tests are alike.
    let last = widest / u64::from(shift.unsigned_abs()) + 1;
    let last = i32::try_from(last).ok().filter(|_| last <= MOST_ROUNDS)?;
    (!may_end_after(last) && !(1..last).any(may_end_after)).then_some(shift)
}
