//! Merges neighbouring stores into one assignment, where that takes no more work.
//!
//! The copy idiom `[->+>+<<]>>[-<<+>>]` moves a value out and back. Merged, it is
//! `cell[0] += cell[2]; cell[1] += cell[0]; cell[2] = 0`, all at once.

use super::algebra::State;
use crate::ir::{Arithmetic, Atom, Block, Expr, Place, Program};
use crate::source::Span;

const MOST_STORES: usize = 16;

pub fn run(program: &mut Program) {
    if program.arithmetic.is_wrapping() {
        let arithmetic = program.arithmetic;
        program.blocks_mut().for_each(|body| block(body, arithmetic));
    }
}

fn block(statements: &mut Block, arithmetic: Arithmetic) {
    let mut group: Option<(State, Span)> = None;
    let finish =
        |group: Option<(State, Span)>| group.and_then(|(state, span)| state.into_statement(span));
    let mut input = std::mem::take(statements).into_iter().peekable();
    while let Some(mut statement) = input.next() {
        let has_neighbour =
            group.is_some() || input.peek().is_some_and(|next| next.kind.is_store());
        let Some(stores) = has_neighbour.then(|| statement.kind.stores()).flatten() else {
            statement.kind.blocks_mut().for_each(|inner| block(inner, arithmetic));
            statements.extend(finish(group.take()).into_iter().chain([statement]));
            continue;
        };
        if let Some((state, span)) = &mut group
            && absorb(state, &stores).is_some()
        {
            *span = span.join(statement.span);
        } else {
            statements
                .extend(finish(group.replace((State::new(arithmetic, stores), statement.span))));
        }
    }
    statements.extend(finish(group));
    statements.shrink_to_fit();
}

/// Appends `stores` to `state`, unless running them afterwards is cheaper.
fn absorb(state: &mut State, stores: &[(Place, Expr)]) -> Option<()> {
    let overwritten = || stores.iter().filter_map(|(place, _)| state.values.get(place));
    if state.values.len() + stores.len() - overwritten().count() > MOST_STORES {
        return None;
    }
    let merged: Vec<Expr> =
        stores.iter().map(|(_, value)| state.evaluate(value)).collect::<Option<_>>()?;
    let apart: usize = stores.iter().map(|(_, value)| value).chain(overwritten()).map(work).sum();
    let is_needed =
        |(value, (place, _)): &(&Expr, &(Place, Expr))| value.as_place() != Some(*place);
    let together: usize =
        merged.iter().zip(stores).filter(is_needed).map(|(value, _)| work(value)).sum();
    (together <= apart)
        .then(|| stores.iter().zip(merged).for_each(|((place, _), value)| state.set(*place, value)))
}

/// The work of one store. A division counts for so much that it is not copied lightly.
fn work(value: &Expr) -> usize {
    let operations = value.atoms().filter(|atom| matches!(atom, Atom::Apply(..))).count();
    2 + value.cost() + operations
}
