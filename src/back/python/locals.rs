//! Holds cells in local variables through a loop that keeps the pointer still.
//!
//! In CPython a local is several times as quick as `t[p + 3]`. A cell that the loop only adds to
//! also goes without its mask until it is stored back.

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::{Arithmetic, Block, Expr, Kind, Place, Statement, visit};

/// A loop of this size is never split into functions, which could not see its locals.
const MOST_STATEMENTS: usize = 200;
const MOST_CELLS: usize = 256;
const DEEPEST: usize = 8;
/// Locals are temporaries, numbered above any that an assignment needs.
const FIRST_CELL: u32 = 1 << 30;
const FIRST_SUM: u32 = 1 << 31;

pub fn name(temporary: u32) -> String {
    match temporary {
        FIRST_SUM.. => format!("sum{}", temporary - FIRST_SUM),
        FIRST_CELL.. => format!("cell{}", temporary - FIRST_CELL),
        _ => format!("t{temporary}"),
    }
}

/// Whether `place` may hold more than a cell can.
pub fn is_unmasked(place: Place) -> bool {
    matches!(place, Place::Temporary(FIRST_SUM..))
}

pub fn hold_cells(block: &mut Block, arithmetic: Arithmetic) {
    for statement in block {
        match held(statement, arithmetic) {
            Some(kind) => statement.kind = kind,
            None => statement.kind.blocks_mut().for_each(|inner| hold_cells(inner, arithmetic)),
        }
    }
}

fn stays_put(statement: &Statement, depth: usize, room: &mut usize) -> bool {
    *room = room.saturating_sub(1);
    let mut inner = statement.kind.blocks().flatten();
    *room > 0
        && depth > 0
        && !statement.kind.moves_pointer()
        && inner.all(|inner| stays_put(inner, depth - 1, room))
}

fn held(statement: &Statement, arithmetic: Arithmetic) -> Option<Kind> {
    let Kind::Loop(it) = &statement.kind else { return None };
    if !stays_put(statement, DEEPEST, &mut { MOST_STATEMENTS }) {
        return None;
    }
    let (mut observed, mut written, mut accesses) = (BTreeSet::new(), BTreeSet::new(), 0);
    visit(std::slice::from_ref(statement), &mut |Statement { kind, .. }| {
        kind.each_place(&mut |_| accesses += 1);
        kind.each_write(&mut |place| _ = written.insert(place));
        let Some(stores) = kind.stores() else {
            return kind.each_place(&mut |place| _ = observed.insert(place));
        };
        for (place, value) in stores {
            let adds_to_itself = value.coefficient(place) == 1;
            let rest =
                if adds_to_itself { arithmetic.subtract(&value, &place.into()) } else { value };
            rest.each_place(&mut |place| _ = observed.insert(place));
        }
    });
    let cells: Vec<Place> = observed.union(&written).copied().collect();
    // It must pay for the loads and the stores in its first round, since there may be no second.
    if accesses < cells.len() + written.len()
        || !cells.iter().all(|place| matches!(place, Place::Cell(_)))
        || !(1..=MOST_CELLS).contains(&cells.len())
    {
        return None;
    }
    let local = |(index, cell): (u32, Place)| {
        (
            cell,
            Place::Temporary(index + if observed.contains(&cell) { FIRST_CELL } else { FIRST_SUM }),
        )
    };
    let locals: BTreeMap<Place, Place> = (0..).zip(cells).map(local).collect();
    let copy = |to: Place, from: Place| Kind::Assign([(to, from.into())].into()).at(statement.span);

    let mut body: Block = locals.iter().map(|(cell, local)| copy(*local, *cell)).collect();
    body.push(statement.clone());
    rename(body.last_mut()?, &locals, arithmetic);
    body.extend(written.iter().map(|cell| copy(*cell, locals[cell])));
    it.condition.negated().map(|_| Kind::branch(it.condition.clone(), body, Block::new()))
}

fn rename(statement: &mut Statement, locals: &BTreeMap<Place, Place>, arithmetic: Arithmetic) {
    let renamed = |value: &Expr| arithmetic.substitute(value, |cell| Some(locals[&cell].into()));
    match &mut statement.kind {
        Kind::Add { place, .. } | Kind::Set { place, .. } | Kind::Read(place) => {
            *place = locals[place]
        }
        Kind::Assign(stores) => stores
            .iter_mut()
            .for_each(|(place, value)| (*place, *value) = (locals[place], renamed(value))),
        Kind::Print(encoding, value) => statement.kind = Kind::print(*encoding, renamed(value)),
        Kind::If(it) => it.condition = it.condition.map(renamed),
        Kind::Loop(it) => it.condition = it.condition.map(renamed),
        _ => {}
    }
    statement.kind.blocks_mut().flatten().for_each(|inner| rename(inner, locals, arithmetic));
}
