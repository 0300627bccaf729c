//! Readable code with variables: what a program on a tape computes, beside its source.
//!
//! 1. [`mod@crate::lift`] takes the pointer, the spare cells and the flags out of the program.
//! 2. [`wrapping`] finds the sums that can wrap, [`names`] names the variables, and [`scopes`]
//!    finds where C and Rust declare them.
//! 3. [`writer`] turns statements into [`action`]s, with [`formula`] for their arithmetic.
//! 4. [`claims`] shares the source out among those lines, and [`sources`] writes it beside them.
//!
//! The lines are then laid out as all readable code is.

pub mod action;
mod claims;
mod formula;
pub mod names;
mod scopes;
mod sources;
#[cfg(test)]
mod tests;
mod wrapping;
mod writer;

use self::names::Names;
use super::caption::Captions;
use super::comments::Comments;
use super::features::{Features, VariableUsage};
use super::known::Known;
use super::line::Line;
use super::{Backend, LIMITS, Origin};
use crate::analysis::{Change, changes_in_place};
use crate::back::split::split;
use crate::ir::{self, Arithmetic, Kind, Program};
use crate::lift::{Hints, Lifted, lift};

/// The IR that `--variables` spells, for plain IR on a tape.
pub fn lifted(program: Program, origin: Origin) -> Lifted {
    let text = origin.source.text();
    let comments = Comments::find(&program.body, text, &*origin.notation());
    lift(program, &Hints { comments: comments.spans(), named_cells: origin.options.names.len() })
}

/// The lines of each function.
pub(super) fn functions(
    plain: &Program,
    backend: Backend,
    origin: Origin,
) -> (Features, Vec<Vec<Line<'static>>>) {
    let Lifted { mut program, results } = lifted(plain.clone(), origin);
    let (known, ranges) = (Known::about(&program), wrapping::ranges(&program));
    let [used, _] = ir::places(&program.body);
    let names = Names::new(&origin.options.names, &used);
    let mut usage = VariableUsage {
        names: names.all(),
        cell_names: names.of_cells(&origin.options.names),
        has_pointer: program.any(&Kind::moves_pointer),
        reach: program.reach(),
        has_idle_stores: false,
    };
    let may_spin = program.any(&|kind| may_spin(kind, program.arithmetic));

    let pieces = split(&mut program, LIMITS);
    // The parts of a split program share their variables in one value, which is declared elsewhere.
    let declares = backend != Backend::Python && pieces.functions.is_empty();
    let declarations = if declares {
        scopes::find(&pieces.main, &results)
    } else {
        scopes::Declarations::default()
    };
    usage.has_idle_stores = usage.has_pointer || declarations.any_in_advance();
    let features = Features::with_variables(&program, &pieces, backend, usage, may_spin);

    let notation = origin.notation();
    let captions = Captions { source: origin.source, notation: &*notation, known: &known };
    let findings = writer::Findings {
        pieces: &pieces,
        features: &features,
        captions,
        names: &names,
        ranges: &ranges,
        declarations: &declarations,
    };
    let functions = sources::share_out(writer::drafts(&findings, &results), &plain.body, captions);
    (features, functions)
}

/// Whether this is a loop that might go round for ever without a trace. C and C++ let a compiler
/// drop that.
fn may_spin(kind: &Kind, arithmetic: Arithmetic) -> bool {
    let Kind::Loop(repeated) = kind else { return false };
    let leaves_trace = repeated.body.iter().any(|statement| statement.kind.is_input_or_output());
    // A counter with an odd step takes every value in turn, so it reaches the one that ends the
    // loop.
    let counts_to_its_end = || {
        let (counter, ..) = repeated.condition.comparison(arithmetic)?;
        let changes = changes_in_place(&repeated.body, arithmetic)?;
        let (_, change) = changes.into_iter().find(|(place, _)| *place == counter)?;
        Some(matches!(change, Change::Adds(step) if step % 2 != 0))
    };
    // A hang is written as a call of the runtime, and not as a loop.
    !kind.is_hang() && !leaves_trace && counts_to_its_end() != Some(true)
}
