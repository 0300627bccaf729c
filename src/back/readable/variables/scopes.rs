//! Finds where C and Rust declare each variable: in the innermost block that holds all its uses.

use std::collections::{BTreeMap, BTreeSet};

use super::action::Declaration;
use crate::ir::{Kind, Place, Statement};
use crate::lift::DISCARDED;

#[derive(Default)]
pub struct Declarations {
    /// By the number of the statement that gives the variable its first value.
    at_first_store: BTreeMap<usize, Declaration>,
    /// By the number of a loop or an `if`: those that get their first value somewhere inside it.
    in_advance: BTreeMap<usize, Vec<Place>>,
}

impl Declarations {
    pub fn made_by(&self, statement: usize) -> Option<Declaration> {
        self.at_first_store.get(&statement).copied()
    }

    pub fn needed_before(&self, statement: usize) -> &[Place] {
        self.in_advance.get(&statement).map_or(&[], Vec::as_slice)
    }

    pub fn any_in_advance(&self) -> bool {
        !self.in_advance.is_empty()
    }
}

/// The `results` are used once more, at the end of `body`.
pub fn find(body: &[Statement], results: &BTreeSet<Place>) -> Declarations {
    let mut survey = Survey::default();
    survey.block(body);
    let mut declarations = Declarations::default();
    for (place, uses) in survey.variables {
        let depth = if results.contains(&place) { 1 } else { uses.shared_depth };
        let statement = uses.first[depth - 1].statement;
        if depth == uses.first.len() && uses.starts_with_store {
            declarations
                .at_first_store
                .insert(statement, Declaration { is_mutable: uses.stores > 1 });
        } else {
            declarations.in_advance.entry(statement).or_default().push(place);
        }
    }
    declarations
}

/// A block, by the number of its first statement, and a statement in it.
#[derive(Clone, Copy)]
struct Level {
    block: usize,
    statement: usize,
}

struct Uses {
    /// The way down to the first use.
    first: Vec<Level>,
    starts_with_store: bool,
    /// How many of the blocks on that way hold every use.
    shared_depth: usize,
    stores: usize,
}

#[derive(Default)]
struct Survey {
    variables: BTreeMap<Place, Uses>,
    way_down: Vec<Level>,
    number: usize,
}

impl Survey {
    fn block(&mut self, block: &[Statement]) {
        let first = self.number;
        for Statement { kind, .. } in block {
            self.way_down.push(Level { block: first, statement: self.number });
            self.number += 1;
            // A read that can keep the old value always has a store in front of it.
            if !matches!(kind, Kind::Read(_)) {
                kind.each_read(&mut |place| self.note(place, false));
            }
            kind.each_write(&mut |place| self.note(place, true));
            kind.blocks().for_each(|inner| self.block(inner));
            self.way_down.pop();
        }
    }

    fn note(&mut self, place: Place, is_store: bool) {
        if place.offset().is_some() || place == DISCARDED {
            return;
        }
        let uses = self.variables.entry(place).or_insert_with(|| Uses {
            first: self.way_down.clone(),
            starts_with_store: is_store,
            shared_depth: self.way_down.len(),
            stores: 0,
        });
        let levels = uses.first.iter().zip(&self.way_down);
        let shared = levels.take_while(|(first, this)| first.block == this.block).count();
        uses.shared_depth = uses.shared_depth.min(shared);
        uses.stores += usize::from(is_store);
    }
}
