//! Finds the division in a loop that counts one cell down and restarts another whenever it runs out.
//!
//! Nothing here knows any particular idiom. The body has a *usual* way, which only counts, and a
//! *rare* one, taken when the second counter hits zero. Usual rounds up to and including a rare one
//! make a *lap*. If every lap after the first has the same length and adds the same amounts, then
//! the number of laps is a quotient, and the rounds left over are the remainder.
//!
//! The two ways may be a conditional in disguise, as in `[->-[>+>>]>[+[-<+>]>+>>]<<<<<]`, which
//! comes back to its first cell only if a few others are zero. The shortcut tests for those.

use super::algebra::{Memo, NetEffect, Path, SteadyPath, ZeroTest, paths, rounds_until_zero};
use super::rewrite_statements;
use super::shortcuts::Shortcuts;
use crate::ir::{Arithmetic, Block, Condition, Expr, Kind, Loop, Operator, Place, Program, any};
use crate::source::Span;

pub fn run(program: &mut Program) {
    let (arithmetic, mut memo) = (program.arithmetic, Memo::default());
    let mut added = Shortcuts::default();
    rewrite_statements(program, &mut |mut statement, output| {
        let span = statement.span;
        let Kind::Loop(repeated) = &mut statement.kind else { return output.push(statement) };
        let Some(shortcut) =
            memo.get_or_find(repeated, span, |shape| shortcut(shape, span, arithmetic))
        else {
            return output.push(statement);
        };
        // The shortcut leaves the counter at zero. So where `propagate` proves the guards of this
        // copy in front of the loop, the loop goes.
        output.extend(shortcut.iter().cloned());
        // Guards that fail in the first round may hold in the second, so the body gets a copy too.
        added.note(&shortcut);
        let old_body = std::mem::take(&mut repeated.body);
        let plain = Kind::branch(repeated.condition.clone(), old_body, Block::new());
        repeated.body = shortcut.into_iter().chain([plain.at(span)]).collect();
        output.push(statement);
    });
    added.drop_those_that_do_not_pay(program);
}

/// Whether this pass has been here before. No other puts a `<` into a loop on cells.
pub fn is_division(repeated: &Loop) -> bool {
    any(&repeated.body, &|kind| matches!(kind.condition(), Some(Condition::Less(..))))
}

/// An `if` that finishes the loop whenever it can.
fn shortcut(repeated: &Loop, span: Span, arithmetic: Arithmetic) -> Option<Block> {
    if is_division(repeated) {
        return None;
    }
    let paths = paths(&repeated.body, arithmetic);
    let Finish { guards, code } =
        paths.iter().find_map(|usual| divide(repeated, usual, &paths, span))?;
    let tests =
        [repeated.condition.clone()].into_iter().chain(guards.iter().map(ZeroTest::condition));
    Some(vec![Kind::branch(Condition::all(tests), code, Block::new()).at(span)])
}

/// Code that finishes the loop, and the tests under which it does.
struct Finish {
    guards: Vec<ZeroTest>,
    code: Block,
}

/// Tries `usual` as the usual way, with each of `paths` as the rare one.
fn divide(repeated: &Loop, usual: &Path, paths: &[Path], span: Span) -> Option<Finish> {
    let counter = repeated.condition.non_zero_place()?;
    let usual = SteadyPath::new(usual, &repeated.condition, |_| true)?;
    let [second_counter, loop_test] = &usual.countdowns[..] else { return None };
    if second_counter.value.mentions(counter) || loop_test.value != usual.round.get(counter) {
        return None;
    }
    let until_rare = &second_counter.rounds;
    // What the usual rounds of a lap store.
    let run_up = usual.settled.then(&usual.repeat(until_rare)?)?;
    paths
        .iter()
        .find_map(|rare| Laps::new(&usual, until_rare, &run_up, rare, counter)?.finish(span))
}

struct Laps<'a> {
    usual: &'a SteadyPath,
    counter: Place,
    /// How many rounds the loop has left.
    rounds: Expr,
    /// How many usual rounds come before the first rare one.
    until_rare: &'a Expr,
    /// What one lap stores.
    lap: NetEffect,
    /// If these hold at the start of a lap, the lap goes as planned.
    tests: Vec<ZeroTest>,
}

impl<'a> Laps<'a> {
    fn new(
        usual: &'a SteadyPath,
        until_rare: &'a Expr,
        run_up: &NetEffect,
        rare: &Path,
        counter: Place,
    ) -> Option<Self> {
        let arithmetic = run_up.arithmetic;
        let step = usual.round.difference(&counter.into())?;
        if rare.state.difference(&counter.into())? != step {
            return None;
        }
        let rounds = rounds_until_zero(&counter.into(), step.as_constant()?, arithmetic)?;
        let mut tests = usual.guards.clone();
        for test in &rare.tests {
            tests.push(test.after(run_up)?);
        }
        let lap = run_up.then(&rare.state)?.beyond(&usual.settled);
        Some(Self { usual, counter, rounds, until_rare, lap, tests })
    }

    /// `value` at the start of the second lap, provided that it is the same in all later ones.
    fn in_later_laps(&self, value: &Expr) -> Option<Expr> {
        let second = self.lap.evaluate(value)?;
        self.lap.difference(&second)?.is_zero().then_some(second)
    }

    /// The tests that make every lap go as planned: each for the first lap, and for the later ones.
    fn guards(&self) -> Option<Vec<ZeroTest>> {
        let mut guards: Vec<ZeroTest> = Vec::new();
        for test in &self.tests {
            for test in
                [test.clone(), ZeroTest { value: self.in_later_laps(&test.value)?, ..*test }]
            {
                match test.outcome() {
                    Some(false) => return None,
                    None if !guards.contains(&test) => guards.push(test),
                    _ => {}
                }
            }
        }
        Some(guards)
    }

    fn finish(&self, span: Span) -> Option<Finish> {
        let arithmetic = self.lap.arithmetic;
        let guards = self.guards()?;
        let lap_length = arithmetic.add_constant(&self.in_later_laps(self.until_rare)?, 1);
        let after_first_lap =
            arithmetic.add_constant(&arithmetic.subtract(&self.rounds, self.until_rare), -1);
        let [laps, left_over] = [Operator::Quotient, Operator::Remainder].map(|operator| {
            arithmetic.apply(operator, after_first_lap.clone(), lap_length.clone())
        });

        let mut end = NetEffect::unchanged(arithmetic);
        for &place in self.lap.values.keys().chain(self.usual.round.values.keys()) {
            let per_lap = self.in_later_laps(&self.lap.difference(&place.into())?)?;
            let per_round = self.usual.round.difference(&place.into())?.as_constant()?;
            let whole_laps =
                arithmetic.add(&self.lap.get(place), &arithmetic.multiply(&laps, &per_lap));
            end.set(place, arithmetic.add_multiple(&whole_laps, per_round, &left_over));
        }
        end.set(self.counter, Expr::default());
        let with_laps = Block::from_iter(end.into_statement(span));
        let only_usual = Block::from_iter(self.usual.repeat(&self.rounds)?.into_statement(span));
        let reaches_rare = Condition::Less(self.until_rare.clone(), self.rounds.clone());
        let code = vec![Kind::branch(reaches_rare, with_laps, only_usual).at(span)];
        Some(Finish { guards, code })
    }
}
