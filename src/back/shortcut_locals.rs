//! Holds cells in locals through a loop whose *shortcuts* keep the pointer still, though its own
//! body does not.
//!
//! The optimiser puts the likely ways through a hot loop in front of its body. Those run round
//! after round on the same few cells, so only a round that takes the body pays for the tape:
//!
//! ```text
//! load the cells
//! while …
//!   if a shortcut applies     work on the locals
//!   else                      store the cells, run the body, load the cells
//! store the cells
//! ```

use crate::ir::{Block, Condition, Kind, Place, Statement, jumps_out_with, places, rename};

/// A round that takes the body stores and loads them all, so they have to be few.
const MOST_CELLS: usize = 12;

/// `hold_in_body` is given the loop's own body, which may have loops of its own to hold.
pub fn held_for_shortcuts(
    statement: &Statement,
    hold_in_body: impl FnOnce(&mut Block),
) -> Option<Kind> {
    let Kind::Loop(original) = &statement.kind else { return None };
    past_shortcut(&original.body)?;
    // The shell is the loop with its shortcuts, and with its own body taken out.
    let mut shell = [statement.clone()];
    let mut body = std::mem::take(own_body(&mut shell)?);
    let [used, written] = places(&shell);
    // A jump would leave with the pointer moved and the locals out of date.
    let jumps = [Kind::Break, Kind::Continue].iter().any(|jump| jumps_out_with(&body, jump));
    if jumps || used.len() > MOST_CELLS || !used.iter().all(|place| place.offset().is_some()) {
        return None;
    }
    let local = |cell: Place| cell.offset().map_or(cell, Place::Local);
    let loads = used.iter().map(|cell| Kind::copy(local(*cell), *cell).at(statement.span));
    let stores = written.iter().map(|cell| Kind::copy(*cell, local(*cell)).at(statement.span));
    rename(&mut shell, &local);
    hold_in_body(&mut body);
    *own_body(&mut shell)? = stores.clone().chain(body).chain(loads.clone()).collect();
    let entered = loads.chain(shell).chain(stores).collect();
    Some(Kind::branch(original.condition.clone(), entered, Block::new()))
}

/// If `block` is one `if` that guards a shortcut of nothing but stores, its other arm.
fn past_shortcut(block: &[Statement]) -> Option<&Block> {
    let [Statement { kind: Kind::If(branch), .. }] = block else { return None };
    let only_stores = branch.then.iter().all(|statement| statement.kind.is_store());
    (matches!(branch.condition, Condition::All(_)) && only_stores).then_some(&branch.otherwise)
}

/// What the one loop in `shell` runs when none of its shortcuts applies.
fn own_body(shell: &mut [Statement; 1]) -> Option<&mut Block> {
    let mut block = shell[0].kind.blocks_mut().next()?;
    while past_shortcut(block).is_some() {
        block = block[0].kind.blocks_mut().last()?;
    }
    Some(block)
}
