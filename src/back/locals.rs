//! Holds cells in local variables through a loop that keeps the pointer still.
//!
//! Each is loaded once before the loop and stored once after it. In CPython a local is several
//! times as quick as `t[p + 3]`, and a C or Rust compiler can keep it in a register.
//!
//! ```text
//! while cell[0] != 0           if cell[0] != 0
//!   cell[1] += cell[0]           cell0, cell1 = cell[0], cell[1]
//!   cell[0] -= 2                 while cell0 != 0
//!                                  cell1 += cell0
//!                                  cell0 -= 2
//!                                cell[0], cell[1] = cell0, cell1
//! ```
//!
//! Python has to mask every sum to the width of a cell. There a cell that is only added to, as
//! `cell[1]` is here, becomes a [`Place::Sum`], which is masked once, when it is stored.
//!
//! This runs on one function at a time, after splitting, and leaves alone a loop that calls
//! another. So no local is ever out of sight of the code that uses it.

use std::collections::BTreeSet;

use super::shortcut_locals::held_for_shortcuts;
use super::syntax::{Holding, Syntax};
use super::walks::{carried_in_locals, shoved};
use crate::ir::{Arithmetic, Block, Kind, Place, Statement, any, places, rename, visit};

impl Holding {
    fn most_cells(self) -> usize {
        match self {
            Self::InRegisters => 32,
            Self::InInterpreter => 256,
        }
    }

    fn is_stopped_by(self, kind: &Kind) -> bool {
        kind.moves_pointer()
            || *kind == Kind::Return
            || (self == Self::InRegisters && kind.is_input_or_output())
    }
}

/// Rewrites each outermost loop in `block` whose cells can be held in locals, in one way or
/// another.
pub fn hold_cells<S: Syntax>(block: &mut Block, syntax: &S) {
    let (holding, arithmetic) = (S::HOLDING, syntax.numbers().arithmetic);
    for index in 0..block.len() {
        if holding == Holding::InRegisters
            && let Some(way_out) = shoved(&block[index..], arithmetic)
        {
            block[index].kind = way_out;
            continue;
        }
        let statement = &mut block[index];
        let mut rewritten = held_in_still_loop(statement, holding, arithmetic);
        if rewritten.is_none() && holding == Holding::InRegisters {
            // With registers it pays even for two kinds of loop that move the pointer.
            rewritten = carried_in_locals(statement, syntax)
                .or_else(|| held_for_shortcuts(statement, |body| hold_cells(body, syntax)));
        }
        match (rewritten, &mut statement.kind) {
            (Some(rewritten), kind) => *kind = rewritten,
            // The other arm is not worth the extra code.
            (None, Kind::If(branch)) if branch.is_guess => hold_cells(&mut branch.then, syntax),
            (None, kind) => kind.blocks_mut().for_each(|inner| hold_cells(inner, syntax)),
        }
    }
}

/// The loop with its cells in locals, if it keeps the pointer still and that pays.
fn held_in_still_loop(
    statement: &Statement,
    holding: Holding,
    arithmetic: Arithmetic,
) -> Option<Kind> {
    let Kind::Loop(repeated) = &statement.kind else { return None };
    let whole = std::slice::from_ref(statement);
    if any(whole, &|kind| holding.is_stopped_by(kind)) {
        return None;
    }
    let [used, written] = places(whole);
    let mut accesses = 0;
    visit(whole, &mut |inner| inner.kind.each_place(&mut |_| accesses += 1));
    // It must pay for the loads and the stores in its first round, since there may be no second.
    let pays = accesses >= used.len() + written.len() && used.len() <= holding.most_cells();
    let tests_a_cell = repeated.condition.operands().next().is_some();
    if !pays || !tests_a_cell || !used.iter().all(|place| place.offset().is_some()) {
        return None;
    }
    let looked_at = looked_at(whole, arithmetic);
    let local = |cell: Place| match cell {
        Place::Cell(offset) if holding == Holding::InRegisters || looked_at.contains(&cell) => {
            Place::Local(offset)
        }
        Place::Cell(offset) => Place::Sum(offset),
        other => other,
    };
    let mut in_locals = [statement.clone()];
    rename(&mut in_locals, &local);
    let loads = used.iter().map(|cell| Kind::copy(local(*cell), *cell).at(statement.span));
    let stores = written.iter().map(|cell| Kind::copy(*cell, local(*cell)).at(statement.span));
    Some(Kind::branch(
        repeated.condition.clone(),
        loads.chain(in_locals).chain(stores).collect(),
        Block::new(),
    ))
}

/// The places whose value is used for more than adding to it.
fn looked_at(block: &[Statement], arithmetic: Arithmetic) -> BTreeSet<Place> {
    let mut found = BTreeSet::new();
    visit(block, &mut |Statement { kind, .. }| {
        let Some(stores) = kind.stores() else {
            return kind.each_place(&mut |place| _ = found.insert(place));
        };
        for (place, value) in stores {
            let adds_to_itself = value.coefficient(place) == 1;
            let rest =
                if adds_to_itself { arithmetic.subtract(&value, &place.into()) } else { value };
            rest.each_place(&mut |place| _ = found.insert(place));
        }
    });
    found
}
