//! Skips the rounds in which a loop with branches keeps going the same way.
//!
//! A comparison counts two cells down until one is zero. All rounds but the last are alike, so one
//! step of `min(a, b) - 1` does them, and the loop's own body does the one that differs. The
//! shortcut tests all that it assumes, so the loop is right whether or not it is ever taken.

use super::analysis::{Path, Steady, Test, paths, when_all};
use super::rewrite_statements;
use crate::ir::{Block, Condition, Kind, Loop, Operator, Program, Side, Statement, any};
use crate::source::Span;

/// Shortcuts are tested in every round that they do not skip, so they must be few and cheap.
const MOST_SHORTCUTS: usize = 2;
const MOST_TESTS: usize = 6;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(&mut program.body, &mut |mut statement, output| {
        if let Kind::Loop(it) = &mut statement.kind
            && let mut paths = paths(&it.body, arithmetic)
            && !paths.is_empty()
            && !any(&it.body, &is_division)
            && !crosses_array(&it.body)
        {
            // The ways that assume least are the likeliest.
            paths.sort_by_key(|path| path.tests.iter().filter(|test| test.is_zero).count());
            let shortcuts: Vec<Block> = paths
                .iter()
                .filter_map(|path| shortcut(path, it, statement.span))
                .take(MOST_SHORTCUTS)
                .collect();
            it.body.splice(..0, shortcuts.into_iter().flatten());
        }
        output.push(statement);
    });
}

/// Scans there and back cross an array, which is rarely as short as the listed ways assume.
fn crosses_array(body: &[Statement]) -> bool {
    [Side::Left, Side::Right].into_iter().all(|side| {
        any(body, &|kind| matches!(kind, Kind::Scan(stride) if Side::of(*stride) == side))
    })
}

/// A loop that the `division` pass has finished off needs nothing more.
fn is_division(kind: &Kind) -> bool {
    matches!(kind.condition(), Some(Condition::Less(..)))
}

fn shortcut(path: &Path, it: &Loop, span: Span) -> Option<Block> {
    let arithmetic = path.state.arithmetic;
    let values_read = path.tests.iter().map(|test| &test.value).chain(path.state.values.values());
    let steady = Steady::new(path, &it.condition, |place| {
        values_read.clone().any(|value| value.mentions(place))
    })?;
    let countdowns = steady.countdowns.iter().map(|(_, rounds)| rounds.clone());
    let rounds =
        countdowns.reduce(|left, right| arithmetic.apply(Operator::Minimum, left, right))?;
    let skip = steady.once_and(&arithmetic.add_constant(&rounds, -1))?.into_statement(span)?;
    // The loop's own countdown goes first: it rules the shortcut out in loops of one round.
    let mut tests: Vec<Test> = steady
        .countdowns
        .into_iter()
        .rev()
        .map(|(value, _)| Test { value, is_zero: false })
        .collect();
    tests.extend(steady.guards);
    (tests.len() <= MOST_TESTS).then(|| when_all(&tests, vec![skip], span))
}
