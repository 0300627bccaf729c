//! Stores as a function: what each place holds afterwards, in terms of what all held before.
//!
//! The *net effect* of `a += 1; b += a; a = 0` is that `a` becomes 0 and `b` becomes `b + a + 1`. The
//! order of the stores is gone: on the right of a formula, `a` always means the value from before.

use std::collections::BTreeMap;

use crate::ir::{Arithmetic, Atom, Expr, Kind, Place, Statement};
use crate::source::Span;

/// Substitution can blow an expression up, so it is refused past about this many operations.
const LARGEST_VALUE: usize = 400;

#[derive(Clone, PartialEq)]
pub struct NetEffect {
    pub arithmetic: Arithmetic,
    /// A place that is not here keeps its value.
    pub values: BTreeMap<Place, Expr>,
}

impl NetEffect {
    pub fn unchanged(arithmetic: Arithmetic) -> Self {
        Self { arithmetic, values: BTreeMap::new() }
    }

    pub fn new(arithmetic: Arithmetic, stores: impl IntoIterator<Item = (Place, Expr)>) -> Self {
        let mut effect = Self::unchanged(arithmetic);
        stores.into_iter().for_each(|(place, value)| effect.set(place, value));
        effect
    }

    pub fn get(&self, place: Place) -> Expr {
        self.values.get(&place).cloned().unwrap_or_else(|| place.into())
    }

    pub fn set(&mut self, place: Place, value: Expr) {
        if value.as_place() == Some(place) {
            self.values.remove(&place);
        } else {
            self.values.insert(place, value);
        }
    }

    /// What `value` comes to after these stores, in terms of the places as they were before. Here
    /// and below, `None` means that the formula would be too large.
    pub fn evaluate(&self, value: &Expr) -> Option<Expr> {
        (self.expanded_size(value) <= LARGEST_VALUE)
            .then(|| self.arithmetic.substitute(value, |place| self.values.get(&place).cloned()))
    }

    /// How much these stores add to `value`.
    pub fn difference(&self, value: &Expr) -> Option<Expr> {
        Some(self.arithmetic.subtract(&self.evaluate(value)?, value))
    }

    /// These stores, and then `next`.
    pub fn then(&self, next: &Self) -> Option<Self> {
        let mut both = self.clone();
        for (place, value) in &next.values {
            both.set(*place, self.evaluate(value)?);
        }
        Some(both)
    }

    /// The same stores, less those that `known` makes too. Callers pass the constants that some
    /// places are known to hold, since storing those again changes nothing.
    pub fn beyond(mut self, known: &Self) -> Self {
        self.values.retain(|place, value| known.values.get(place) != Some(value));
        self
    }

    /// One statement that makes all the stores, or `None` if there are none.
    pub fn into_statement(self, span: Span) -> Option<Statement> {
        Kind::assign(self.values).map(|kind| kind.at(span))
    }

    /// An estimate of the size of `value` after substitution, made without substituting.
    fn expanded_size(&self, value: &Expr) -> usize {
        let atom_size = |atom: &Atom| match atom {
            Atom::Place(place) => self.values.get(place).map_or(1, |value| value.cost() + 1),
            Atom::Apply(_, operands) => {
                self.expanded_size(&operands[0]).saturating_add(self.expanded_size(&operands[1]))
            }
        };
        let term_sizes = value.terms().iter().map(|term| {
            term.factors.iter().map(atom_size).fold(term.factors.len(), usize::saturating_mul)
        });
        term_sizes.fold(1, usize::saturating_add)
    }
}
