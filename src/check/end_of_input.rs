//! Loops that read until the input ends, but were written for another `--eof`.
//!
//! `,[.,]` stops if a read stores 0 at the end of input. `,+[-.,+]` stops if it stores -1. Both test
//! a value that they have just read, plus a constant, so it is easy to work out what each
//! `--eof` does to them.

use std::collections::BTreeMap;

use super::loops::TESTED;
use super::{Findings, Mistake};
use crate::analysis::{Change, Domain, Value, changes_in_place};
use crate::diagnostic::Diagnostic;
use crate::ir::{Arithmetic, Kind, Program, Statement};
use crate::options::EndOfInput;
use crate::source::Span;

/// This many of a loop's reads, counted from its end, are tried as the one whose value it tests.
const MOST_READS: usize = 4;

/// What a loop does at the end of input, under one value of `--eof`.
struct Forecast {
    mode: EndOfInput,
    name: &'static str,
    /// `None` if that is not known.
    stops: Option<bool>,
}

/// Warns if the loop at `span` goes on under the program's `--eof`, and would stop under another.
/// `held_before` has what the cell holds in front of each read, by the read's offset in the source.
pub(super) fn check(
    body: &[Statement],
    span: Span,
    program: &Program,
    held_before: &BTreeMap<u32, Value>,
    found: &mut Findings,
) {
    let Some(forecasts) = forecasts(body, program.arithmetic, held_before) else { return };
    let current = forecasts.iter().find(|forecast| forecast.mode == program.end_of_input);
    let fitting = forecasts.iter().find(|forecast| forecast.stops == Some(true));
    if let (Some(current), Some(fitting)) = (current, fitting)
        && current.stops == Some(false)
    {
        found.add(Mistake::OtherEndOfInput, || {
            Diagnostic::warning(format!(
                "with --eof {}, this loop does not stop at the end of input",
                current.name
            ))
            .at(span)
            .hint(format!("it looks written for --eof {}", fitting.name))
        });
    }
}

/// `None` unless the loop tests a value that it has just read, plus a constant.
fn forecasts(
    body: &[Statement],
    arithmetic: Arithmetic,
    held_before: &BTreeMap<u32, Value>,
) -> Option<[Forecast; 3]> {
    let added_by = |block: &[Statement]| added_to_tested_cell(block, arithmetic);
    let is_read = |statement: &Statement| statement.kind == Kind::Read(TESTED);
    let reads = (0..body.len()).rev().filter(|at| is_read(&body[*at]));
    let (read, added_after) =
        reads.take(MOST_READS).find_map(|at| Some((at, added_by(&body[at + 1..])?)))?;
    let stops_on = |stored: i64| arithmetic.sum(stored, added_after) == Some(0);

    let held = held_before.get(&body[read].span.start)?.as_constant();
    let stops_if_unchanged = held.map(stops_on).or_else(|| {
        let between_reads = || body[..read].split(is_read).map(added_by).sum();
        let added_before = added_by(&body[..read]).or_else(between_reads)?;
        // If the additions around the reads cancel out, the test finds what it found a round ago,
        // and that was not zero.
        let cancel_out = arithmetic.sum(added_before, added_after) == Some(0);
        cancel_out.then_some(false)
    });
    Some([
        Forecast { mode: EndOfInput::Zero, name: "zero", stops: Some(stops_on(0)) },
        Forecast { mode: EndOfInput::Max, name: "max", stops: Some(stops_on(-1)) },
        Forecast { mode: EndOfInput::Unchanged, name: "unchanged", stops: stops_if_unchanged },
    ])
}

/// The constant that `block` adds to the cell on which it starts and ends, if that is all that it
/// does to that cell.
fn added_to_tested_cell(block: &[Statement], arithmetic: Arithmetic) -> Option<i64> {
    let changes = changes_in_place(block, arithmetic)?;
    match changes.iter().find(|(place, _)| *place == TESTED) {
        None => Some(0),
        Some((_, Change::Adds(amount))) => Some(*amount),
        Some(_) => None,
    }
}
