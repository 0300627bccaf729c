//! Merges neighbouring stores into one assignment, where that takes no more work.
//!
//! The copy idiom `[->+>+<<]>>[-<<+>>]` moves a value out and back. Merged, it is
//! `cell[0] += cell[2]; cell[1] += cell[0]; cell[2] = 0`, all at once: each right side reads the
//! values from before.

use super::algebra::NetEffect;
use crate::ir::{Arithmetic, Atom, Block, Expr, Place, Program, Statement};
use crate::source::Span;

const MOST_STORES: usize = 16;
/// The work of a store, apart from working out its value, in the units of [`Expr::cost`].
const WORK_OF_STORING: usize = 2;

/// Some neighbouring stores as one, and the source that they come from.
pub(super) struct StoreGroup {
    pub effect: NetEffect,
    pub span: Span,
}

impl StoreGroup {
    pub fn into_statement(self) -> Option<Statement> {
        self.effect.into_statement(self.span)
    }
}

pub fn run(program: &mut Program) {
    if program.arithmetic.is_wrapping() {
        let arithmetic = program.arithmetic;
        program.blocks_mut().for_each(|body| merge_stores(body, arithmetic));
    }
}

fn merge_stores(statements: &mut Block, arithmetic: Arithmetic) {
    let mut group: Option<StoreGroup> = None;
    let mut input = std::mem::take(statements).into_iter().peekable();
    while let Some(mut statement) = input.next() {
        // A store that stands alone is left as it is, which saves making formulas of it.
        let has_neighbour =
            group.is_some() || input.peek().is_some_and(|next| next.kind.is_store());
        let stores = if has_neighbour { statement.kind.stores() } else { None };
        let Some(stores) = stores else {
            statement.kind.blocks_mut().for_each(|inner| merge_stores(inner, arithmetic));
            statements.extend(group.take().and_then(StoreGroup::into_statement));
            statements.push(statement);
            continue;
        };
        if let Some(group) = &mut group
            && let Some(values) = merged_values(&group.effect, &stores)
        {
            for ((place, _), value) in stores.iter().zip(values) {
                group.effect.set(*place, value);
            }
            group.span = group.span.join(statement.span);
        } else {
            statements.extend(group.and_then(StoreGroup::into_statement));
            let effect = NetEffect::new(arithmetic, stores);
            group = Some(StoreGroup { effect, span: statement.span });
        }
    }
    statements.extend(group.and_then(StoreGroup::into_statement));
    statements.shrink_to_fit();
}

/// The values that `stores` must have in order to become part of `earlier`. `None` if running them
/// afterwards is cheaper.
fn merged_values(earlier: &NetEffect, stores: &[(Place, Expr)]) -> Option<Vec<Expr>> {
    let overwritten = || stores.iter().filter_map(|(place, _)| earlier.values.get(place));
    if earlier.values.len() + stores.len() - overwritten().count() > MOST_STORES {
        return None;
    }
    let merged: Vec<Expr> =
        stores.iter().map(|(_, value)| earlier.evaluate(value)).collect::<Option<_>>()?;
    let apart: usize = stores.iter().map(|(_, value)| value).chain(overwritten()).map(work).sum();
    let is_needed =
        |(value, (place, _)): &(&Expr, &(Place, Expr))| value.as_place() != Some(*place);
    let together: usize =
        merged.iter().zip(stores).filter(is_needed).map(|(value, _)| work(value)).sum();
    (together <= apart).then_some(merged)
}

/// The work of one store. A division or a minimum counts extra, so that it is not copied lightly.
fn work(value: &Expr) -> usize {
    let operators = value.atoms().filter(|atom| matches!(atom, Atom::Apply(..))).count();
    WORK_OF_STORING + value.cost() + operators
}
