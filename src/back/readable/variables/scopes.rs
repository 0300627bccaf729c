//! Finds where C and Rust declare each variable: in the innermost block that holds all its uses.
//!
//! If its first use is a store in that very block, the store declares it: `let b = a`. Otherwise it
//! is declared *in advance*, as zero, in front of the statement that holds its first use. That is
//! so for `b` in `if a != 0 { b = 1 } else { b = 2 }; print(b)`.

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
    let mut survey = UseSurvey::default();
    survey.block(body);
    let mut declarations = Declarations::default();
    for (place, uses) in survey.variables {
        let depth = if results.contains(&place) { 1 } else { uses.shared_depth };
        let statement = uses.way_to_first[depth - 1].statement;
        if depth == uses.way_to_first.len() && uses.starts_with_store {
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

struct VariableUses {
    /// The way down to the first use.
    way_to_first: Vec<Level>,
    starts_with_store: bool,
    /// How many of the blocks on that way hold every use.
    shared_depth: usize,
    stores: usize,
}

#[derive(Default)]
struct UseSurvey {
    variables: BTreeMap<Place, VariableUses>,
    /// From the outermost block down to the statement that is being looked at.
    way_down: Vec<Level>,
    /// The number of the next statement.
    number: usize,
}

impl UseSurvey {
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
        let uses = self.variables.entry(place).or_insert_with(|| VariableUses {
            way_to_first: self.way_down.clone(),
            starts_with_store: is_store,
            shared_depth: self.way_down.len(),
            stores: 0,
        });
        let levels = uses.way_to_first.iter().zip(&self.way_down);
        let shared = levels.take_while(|(first, this)| first.block == this.block).count();
        uses.shared_depth = uses.shared_depth.min(shared);
        uses.stores += usize::from(is_store);
    }
}
