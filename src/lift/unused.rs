//! Removes the stores that nothing reads, and the ifs that this leaves empty.

use std::collections::BTreeSet;

use crate::analysis::Liveness;
use crate::ir::{Block, Kind, Place, Program};
use crate::opt::{push_branch, rewrite_statements};

/// Where a read goes whose byte is never used.
pub const DISCARDED: Place = Place::Temporary(u32::MAX);

pub fn run(program: &mut Program, results: &BTreeSet<Place>) {
    let Some(liveness) = Liveness::of(program, results) else { return };
    remove_from(&mut program.body, &liveness);
    rewrite_statements(program, &mut |statement, output| match statement.kind {
        Kind::If(branch) => push_branch(*branch, statement.span, output),
        _ => output.push(statement),
    });
}

fn remove_from(block: &mut Block, liveness: &Liveness) {
    let is_dead: Vec<bool> = block.iter().map(|next| liveness.stores_dead_value(next)).collect();
    for (mut statement, is_dead) in std::mem::take(block).into_iter().zip(is_dead) {
        statement.kind.blocks_mut().for_each(|inner| remove_from(inner, liveness));
        match &mut statement.kind {
            Kind::Read(place) if is_dead => *place = DISCARDED,
            _ if is_dead => continue,
            _ => {}
        }
        block.push(statement);
    }
}
