//! Gives a hot loop a straight copy of the way that its rounds usually take.
//!
//! Some inner loops are walks by their text, but nearly always take the same one or two steps, as
//! the carry of a counter does. A [trial](super::trial) shows that: it keeps *samples* of the cells at
//! a loop's test. Replaying a round on a sample gives a *way*, the [`Path`] that those cells take.
//!
//! A way that many samples take is tested for as a whole, and done with one assignment. Any other
//! round runs the loop's own body. So a body of `>[>]<+` may become
//! `if cell[1] == 0 { cell[0] += 1 } else { the old body }`.
//!
//! The same trial shows which loops are [short](Loop::is_short).

use super::algebra::{NetEffect, Path, ZeroTest};
use super::rewrite_statements;
use super::trial::{Sample, Trial};
use crate::analysis::{Facts, Value};
use crate::ir::{
    Arithmetic, Block, Condition, Expr, Kind, Loop, Operator, Program, Statement, any, fits,
};
use crate::source::Span;

const LARGEST_BODY: usize = 300;
/// A loop is hot if its test is one in this many of the statements that run.
const HOT_ONE_IN: usize = 200;
/// Fewer samples than this say too little about a loop.
const FEWEST_SAMPLES: usize = 16;
/// A loop is short if it makes at most this many tests, on average, each time that control gets to it.
const MOST_TESTS_IF_SHORT: usize = 8;
const MOST_WAYS: usize = 4;
/// Ways are replayed for this many samples. One that is likely will be among them.
const MOST_REPLAYS: usize = 8;
/// A way that fewer rounds take than this costs the others more in tests than it saves.
const LIKELY_PERCENT: usize = 40;
const NEARLY_ALWAYS_PERCENT: usize = 90;
/// A processor guesses a test wrongly if each of its outcomes is at least this common.
const COIN_TOSS_PERCENT: usize = 25;

pub fn run(program: &mut Program) {
    // A trial takes time, and there is nothing to learn from it unless some loop moves the pointer.
    let moves = |block: &Block| block.iter().any(|statement| statement.kind.moves_pointer());
    if !program.any(&|kind| kind.blocks().any(moves)) {
        return;
    }
    let (trial, arithmetic) = (Trial::run(program), program.arithmetic);
    rewrite_statements(program, &mut |mut statement, output| {
        let Kind::Loop(repeated) = &mut statement.kind else { return output.push(statement) };
        let samples = trial.samples(repeated);
        let arrivals = samples.iter().filter(|sample| sample.is_arrival).count();
        repeated.is_short =
            samples.len() >= FEWEST_SAMPLES && samples.len() <= arrivals * MOST_TESTS_IF_SHORT;
        if trial.is_hot(repeated, HOT_ONE_IN) && is_small_with_inner_walk(repeated) {
            match as_arithmetic(repeated, samples, statement.span, arithmetic) {
                Some(shortcut) => output.push(shortcut),
                None => add_ways(repeated, samples, statement.span, arithmetic),
            }
        }
        output.push(statement);
    });
}

fn is_small_with_inner_walk(repeated: &Loop) -> bool {
    let walks = |kind: &Kind| match kind {
        Kind::Loop(inner) => any(&inner.body, &Kind::moves_pointer),
        kind => matches!(kind, Kind::Scan(_)),
    };
    fits(&repeated.body, LARGEST_BODY) && any(&repeated.body, &walks)
}

fn is_at_least(part: usize, percent: usize, whole: usize) -> bool {
    part * 100 >= percent * whole
}

/// The cells at the start of those samples that go into a round.
fn entering<'a>(
    repeated: &Loop,
    samples: impl IntoIterator<Item = &'a Sample>,
) -> Vec<&'a Facts<Value>> {
    let starts = samples.into_iter().map(Sample::cells);
    starts.filter(|cells| cells.decide(&repeated.condition) == Some(true)).collect()
}

/// The way through a round that most of `starts` take, and how many do. Its first test is the
/// loop's own.
fn likeliest(
    repeated: &Loop,
    starts: &[&Facts<Value>],
    arithmetic: Arithmetic,
) -> Option<(Path, usize)> {
    if starts.len() < FEWEST_SAMPLES {
        return None;
    }
    let entered = Path::new(arithmetic).given(&repeated.condition, true)?;
    let mut ways: Vec<Path> = Vec::new();
    let spacing = starts.len().div_ceil(MOST_REPLAYS);
    for start in starts.iter().step_by(spacing) {
        if !ways.iter().any(|way| way.is_taken_by(start)) {
            ways.extend(entered.clone().replay(&repeated.body, start));
        }
    }
    let counted = ways.into_iter().map(|way| {
        let takers = starts.iter().filter(|start| way.is_taken_by(start)).count();
        (way, takers)
    });
    counted.max_by_key(|(_, takers)| *takers)
}

/// The tests of a way that come after the loop's own.
fn guard(way: &Path, repeated: &Loop) -> Condition {
    Condition::all(
        way.tests.iter().map(ZeroTest::condition).filter(|test| *test != repeated.condition),
    )
}

/// Puts the likeliest way in front of the loop's body, then the likeliest for the rounds that are
/// left, and so on.
fn add_ways(repeated: &mut Loop, samples: &[Sample], span: Span, arithmetic: Arithmetic) {
    let (mut starts, mut ways) = (entering(repeated, samples), Vec::new());
    while ways.len() < MOST_WAYS
        && let Some((way, takers)) = likeliest(repeated, &starts, arithmetic)
        && is_at_least(takers, LIKELY_PERCENT, starts.len())
        && guard(&way, repeated) != Condition::Always
    {
        starts.retain(|start| !way.is_taken_by(start));
        ways.push(way);
    }
    for way in ways.into_iter().rev() {
        let guard = guard(&way, repeated);
        let step = (way.shift != 0).then(|| Kind::Move(way.shift).at(span));
        let straight = way.needed_stores().into_statement(span).into_iter().chain(step).collect();
        repeated.body =
            vec![Kind::branch(guard, straight, std::mem::take(&mut repeated.body)).at(span)];
    }
}

/// A statement to stand in front of a loop, which does its one round, or nothing if the loop would be
/// skipped, without a branch on which.
///
/// That pays for a loop that is entered by the toss of a coin, and then nearly always has one round of
/// one way. Each change that the way makes is multiplied by `minimum(counter, 1)`, which is 0 or 1.
fn as_arithmetic(
    repeated: &Loop,
    samples: &[Sample],
    span: Span,
    arithmetic: Arithmetic,
) -> Option<Statement> {
    let tested = repeated.condition.non_zero_place()?;
    let arrivals: Vec<&Sample> = samples.iter().filter(|sample| sample.is_arrival).collect();
    let starts = entering(repeated, arrivals.iter().copied());
    let (way, _) = likeliest(repeated, &starts, arithmetic)?;
    let guard = guard(&way, repeated);
    let guarded =
        arrivals.iter().filter(|sample| sample.cells().decide(&guard) == Some(true)).count();
    let rarer_outcome = starts.len().min(arrivals.len() - starts.len());
    let pays = way.shift == 0
        && way.state.get(tested).is_zero()
        && guard != Condition::Always
        && is_at_least(rarer_outcome, COIN_TOSS_PERCENT, arrivals.len())
        && is_at_least(guarded, NEARLY_ALWAYS_PERCENT, arrivals.len());

    let is_entered = arithmetic.apply(Operator::Minimum, tested.into(), Expr::constant(1));
    let scaled = way.needed_stores().values.into_iter().map(|(place, value)| {
        let change = arithmetic.multiply(&is_entered, &arithmetic.subtract(&value, &place.into()));
        (place, arithmetic.add(&place.into(), &change))
    });
    let stores = NetEffect::new(arithmetic, scaled.chain([(tested, Expr::default())]))
        .into_statement(span)?;
    pays.then(|| Kind::branch(guard, vec![stores], Block::new()).at(span))
}
