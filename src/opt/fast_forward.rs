//! Skips the rounds in which a loop with branches keeps going the same way.
//!
//! A comparison counts two cells down until one is zero. All rounds but the last are alike, so one
//! step of `min(a, b) - 1` does them, and the loop's own body does the one that differs. The
//! shortcut tests all that it assumes, so the loop is right whether or not it is ever taken.

use super::algebra::{Countdown, Memo, Path, SteadyPath, ZeroTest, paths};
use super::division::is_division;
use super::rewrite_statements;
use super::shortcuts::Shortcuts;
use crate::ir::{
    Arithmetic, Block, Condition, Kind, Loop, Operator, Program, Side, Statement, any,
};
use crate::source::Span;

/// Shortcuts are tested in every round that they do not skip, so they must be few and cheap.
const MOST_SHORTCUTS: usize = 2;
const MOST_TESTS: usize = 6;

pub fn run(program: &mut Program) {
    let (arithmetic, mut memo) = (program.arithmetic, Memo::default());
    let mut added = Shortcuts::default();
    rewrite_statements(program, &mut |mut statement, output| {
        let span = statement.span;
        if let Kind::Loop(repeated) = &mut statement.kind
            && let Some(shortcuts) =
                memo.get_or_find(repeated, span, |shape| shortcuts(shape, span, arithmetic))
        {
            added.note(&shortcuts);
            repeated.body.splice(..0, shortcuts);
        }
        output.push(statement);
    });
    added.drop_those_that_do_not_pay(program);
}

fn shortcuts(repeated: &Loop, span: Span, arithmetic: Arithmetic) -> Option<Block> {
    if is_division(repeated) || crosses_array(&repeated.body) {
        return None;
    }
    let mut paths = paths(&repeated.body, arithmetic);
    // The ways that assume least are the likeliest.
    paths.sort_by_key(|path| path.tests.iter().filter(|test| test.is_zero).count());
    let shortcuts = paths.iter().filter_map(|path| shortcut(path, repeated, span));
    Some(shortcuts.take(MOST_SHORTCUTS).collect())
}

/// Scans there and back cross an array, which is rarely as short as the listed ways assume.
fn crosses_array(body: &[Statement]) -> bool {
    [Side::Left, Side::Right].into_iter().all(|side| {
        any(body, &|kind| matches!(kind, Kind::Scan(scan) if Side::of(scan.stride) == side))
    })
}

/// An `if` that does all the coming rounds that take `path`, but for the loop's last.
fn shortcut(path: &Path, repeated: &Loop, span: Span) -> Option<Statement> {
    let arithmetic = path.state.arithmetic;
    let values_read = path.tests.iter().map(|test| &test.value).chain(path.state.values.values());
    // A guard on a place that the round sets to a constant pays only if the round reads that place.
    let is_read = |place| values_read.clone().any(|value| value.mentions(place));
    let steady = SteadyPath::new(path, &repeated.condition, is_read)?;
    let countdowns = steady.countdowns.iter().map(|countdown| countdown.rounds.clone());
    let rounds =
        countdowns.reduce(|left, right| arithmetic.apply(Operator::Minimum, left, right))?;
    let skip =
        steady.repeat_once_and(&arithmetic.add_constant(&rounds, -1))?.into_statement(span)?;
    // The loop's own countdown goes first: it rules the shortcut out in loops of one round.
    let has_not_run_out = |Countdown { value, .. }| ZeroTest { value, is_zero: false };
    let mut tests: Vec<ZeroTest> =
        steady.countdowns.into_iter().rev().map(has_not_run_out).collect();
    tests.extend(steady.guards);
    let guard = Condition::all(tests.iter().map(ZeroTest::condition));
    (tests.len() <= MOST_TESTS).then(|| Kind::branch(guard, vec![skip], Block::new()).at(span))
}
