//! Shifts an array on the way out along it, and so saves the way back.
//!
//! To move each item of an array one place on, brainfuck has to scan to the far end and work its
//! way back, since it has nowhere to keep an item. With a local to carry one, a single pass does
//! it: each round swaps the local with the item that it passes. The items `a b c` become `0 a b`,
//! and the `c` that is left in the local is added to the place after them.

use super::Walk;
use crate::back::search::Search;
use crate::ir::{Arithmetic, Block, Condition, Expr, Kind, Place, Scan, Side, Statement};

/// What can stand for the scan at the start of `block`, if the way back from it is such a shift.
///
/// That way back stays as it is. It now starts where the scan did, and so has little left to do.
pub fn shoved(block: &[Statement], arithmetic: Arithmetic) -> Option<Kind> {
    let [Statement { kind: Kind::Scan(scan), span }, turn, back, ..] = block else { return None };
    let Scan { stride, .. } = *scan;
    // With a narrower stride, both ways are done in blocks.
    if !Search::new(*scan, arithmetic).is_bare_loop() || turn.kind != Kind::Slide(-stride) {
        return None;
    }
    // If the items were the cells that the scan tests, moving them would change where it stops.
    let item = shifted_item(&back.kind, stride, arithmetic).filter(|item| item % stride != 0)?;
    let (cell, carried) = (Place::Cell(item), Place::Local(item));
    let swap = Kind::Assign([(cell, carried.into()), (carried, cell.into())].into());
    let round = vec![swap.at(*span), Kind::Slide(stride).at(*span)];
    let way_out = [
        Kind::Set { place: carried, value: 0 },
        Kind::repeat(Condition::non_zero(Place::Cell(0)), round, *span),
        Kind::Reach(Side::of(stride)),
        Kind::assign([(cell, arithmetic.add(&cell.into(), &carried.into()))])?,
    ];
    Some(Kind::Detour(Box::new(Block::from(way_out.map(|kind| kind.at(*span))))))
}

/// The offset of the item, if `back` walks by `-stride` and adds each item to the one `stride` on.
/// The `shifts` pass has left such a loop as a first round, the later ones, and one last store.
fn shifted_item(back: &Kind, stride: i32, arithmetic: Arithmetic) -> Option<i32> {
    let Kind::If(entered) = back else { return None };
    let [first_round, step, later_rounds, check, last_store] = &entered.then[..] else {
        return None;
    };
    let Kind::Loop(repeated) = &later_rounds.kind else { return None };
    let walk = Walk::of(repeated)?;
    let [(target, value)] = &walk.as_sweep()?[..] else { return None };
    let (from, to) = (Place::Cell(target - stride), Place::Cell(*target));

    let mut expected_first =
        vec![(from, Expr::default()), (to, arithmetic.add(&to.into(), &from.into()))];
    expected_first.sort();
    let is_shift = entered.condition == repeated.condition
        && entered.otherwise.is_empty()
        && first_round.kind.stores() == Some(expected_first)
        && step.kind == Kind::Slide(-stride)
        && (walk.stride, value.as_place()) == (-stride, Some(from))
        && matches!(check.kind, Kind::Reach(_))
        && last_store.kind == Kind::Set { place: to, value: 0 };
    is_shift.then_some(target - stride)
}
