//! Counting loops on unbounded variables.
//!
//! These do not wrap, so a count that moves away from zero, or steps over it, never ends.
//! `A?b-$+++$aB` becomes `if first < 0: hang; second += 3 * first; first = 0`.
//!
//! A loop with several tests, such as a division that looks for its remainder, stays. Call a round
//! *quiet* if every test in it finds a value that is not zero. Quiet rounds all take the same way and
//! add the same amounts, so arithmetic can skip them, and leave the last few rounds to the loop.
//!
//! What this pass writes is all that back ends can do with big integers: add multiples, compare
//! with a constant, and divide what is not negative by a constant, in place.

use std::collections::BTreeMap;

use super::rewrite_statements;
use crate::ir::{
    Arithmetic, Block, Condition, Expr, If, Kind, Loop, Operator, Place, Program, Statement,
};
use crate::source::Span;

const EXACT: Arithmetic = Arithmetic::Unbounded;
/// What the variable `rounds` holds at run time until some tested place has set a limit.
const NO_LIMIT: i64 = -1;

pub fn run(program: &mut Program) {
    if program.arithmetic.is_wrapping() {
        return;
    }
    let mut new_variable = |name| {
        let place = Place::Variable(program.variables.len() as u32);
        program.variables.push(name);
        place
    };
    let (rounds, other_rounds) = (new_variable("rounds"), new_variable("other_rounds"));
    rewrite_statements(program, &mut |mut statement, output| {
        let Kind::Loop(repeated) = &mut statement.kind else { return output.push(statement) };
        let Some(round) = QuietRound::of(repeated) else { return output.push(statement) };
        let skipper = RoundSkipper { round: &round, span: statement.span, rounds, other_rounds };
        match repeated.condition.non_zero_place() {
            Some(counter) if round.tests == 1 => return output.extend(skipper.whole_loop(counter)),
            _ if round.tests == 0 => {
                return output.push(Kind::hang(statement.span).at(statement.span));
            }
            _ if round.every_zero_leaves => output.extend(skipper.skip()),
            // A round that meets a zero and stays is followed by more that can be skipped.
            _ => {
                repeated.body.splice(..0, skipper.skip());
            }
        }
        output.push(statement);
    });
}

/// One round of a loop, in which every test finds a value that is not zero.
#[derive(Default)]
struct QuietRound {
    /// What the round adds to each place.
    steps: BTreeMap<Place, i64>,
    tested: BTreeMap<Place, AddedAtTests>,
    /// How many tests the round makes, the loop's own included.
    tests: usize,
    /// Whether the loop ends as soon as any of them finds a zero.
    every_zero_leaves: bool,
}

/// The least and the most that a round has added to a place so far, at the times when it tests it.
#[derive(Clone, Copy)]
struct AddedAtTests {
    least: i64,
    most: i64,
}

/// How a quiet round gets out of a block.
#[derive(PartialEq)]
enum BlockExit {
    AtEnd,
    ByContinue,
}

impl QuietRound {
    /// `None` if a quiet round does anything but add constants and test single places.
    fn of(repeated: &Loop) -> Option<Self> {
        let mut round = Self { every_zero_leaves: true, ..Self::default() };
        if repeated.condition != Condition::Always {
            round.note_test(repeated.condition.non_zero_place()?);
        }
        round.follow(&repeated.body)?;
        Some(round)
    }

    fn note_test(&mut self, place: Place) {
        let added = self.step(place);
        let so_far = self.tested.entry(place).or_insert(AddedAtTests { least: added, most: added });
        so_far.least = so_far.least.min(added);
        so_far.most = so_far.most.max(added);
        self.tests += 1;
    }

    /// Follows `block`, and at each `if` takes the arm for a value that is not zero.
    fn follow(&mut self, block: &[Statement]) -> Option<BlockExit> {
        for statement in block {
            match &statement.kind {
                Kind::Add { place, amount } => *self.steps.entry(*place).or_default() += amount,
                Kind::Continue => return Some(BlockExit::ByContinue),
                Kind::If(branch) => {
                    let If { condition, then, otherwise, .. } = &**branch;
                    let (value, if_zero, if_not_zero) = match condition {
                        Condition::Zero(value) => (value, then, otherwise),
                        Condition::NonZero(value) => (value, otherwise, then),
                        _ => return None,
                    };
                    self.note_test(value.as_place()?);
                    self.every_zero_leaves &= if_zero
                        .last()
                        .is_some_and(|last| last.kind.diverts() && last.kind != Kind::Continue);
                    if self.follow(if_not_zero)? == BlockExit::ByContinue {
                        return Some(BlockExit::ByContinue);
                    }
                }
                _ => return None,
            }
        }
        Some(BlockExit::AtEnd)
    }

    fn step(&self, place: Place) -> i64 {
        self.steps.get(&place).copied().unwrap_or(0)
    }
}

/// Writes the code that does many quiet rounds of one loop at once.
struct RoundSkipper<'a> {
    round: &'a QuietRound,
    span: Span,
    /// The variable that holds the number of rounds to do.
    rounds: Place,
    /// The variable in which the number that one tested place allows is worked out.
    other_rounds: Place,
}

impl RoundSkipper<'_> {
    /// The store, or nothing if it would change nothing.
    fn store(&self, place: Place, value: Expr) -> Option<Statement> {
        Kind::assign([(place, value)]).map(|kind| kind.at(self.span))
    }

    fn when(&self, condition: Condition, then: Block, otherwise: Block) -> Statement {
        Kind::branch(condition, then, otherwise).at(self.span)
    }

    fn hang_if(&self, condition: Condition) -> Statement {
        self.when(condition, vec![Kind::hang(self.span).at(self.span)], Block::new())
    }

    fn divide(&self, place: Place, divisor: i64) -> Option<Statement> {
        self.store(place, EXACT.apply(Operator::Quotient, place.into(), Expr::constant(divisor)))
    }

    /// Makes the additions of `rounds` rounds at once.
    fn advance(&self, rounds: &Expr) -> Option<Statement> {
        let stores = self
            .round
            .steps
            .iter()
            .map(|(place, step)| (*place, EXACT.add_multiple(&(*place).into(), *step, rounds)));
        Kind::assign(stores).map(|kind| kind.at(self.span))
    }

    /// Stands in for a loop whose only test is its own.
    fn whole_loop(&self, counter: Place) -> Block {
        let (step, rounds) = (self.round.step(counter), self.rounds);
        let distance = EXACT.scale(&counter.into(), -step.signum());
        let never_nears_zero = match step {
            0 => Condition::non_zero(counter),
            1.. => Condition::Less(Expr::default(), counter.into()),
            _ => is_negative(counter),
        };
        let mut output = vec![self.hang_if(never_nears_zero)];
        if step.abs() == 1 {
            output.extend(self.advance(&distance));
        } else if step != 0 {
            output.extend(self.store(rounds, distance));
            output.extend(self.divide(rounds, step.abs()));
            output.extend(self.advance(&rounds.into()));
            // A counter that is not zero by now is about to step over it.
            output.push(self.hang_if(Condition::non_zero(counter)));
        }
        output
    }

    /// Skips rounds, but stops one short of any in which a tested value can be zero.
    ///
    /// Each tested place sets a limit, or none, and the least limit is what is skipped. If no place
    /// sets one, every round is quiet and the loop never ends.
    fn skip(&self) -> Block {
        let mut output = Block::from_iter(self.store(self.rounds, Expr::constant(NO_LIMIT)));
        for (&place, &added) in &self.round.tested {
            output.extend(self.limit_by(place, added));
        }
        let hang = vec![Kind::hang(self.span).at(self.span)];
        let advance = Block::from_iter(self.advance(&self.rounds.into()));
        output.push(self.when(is_negative(self.rounds), hang, advance));
        output
    }

    /// Lowers `rounds` to what one tested place allows.
    ///
    /// A place that rises is negated, so that the values tested never rise. Their *headroom* is how
    /// far the lowest can fall and still be 1. With a place at 11 that falls by 3 a round, that is 10,
    /// which allows 3 rounds.
    fn limit_by(&self, place: Place, AddedAtTests { least, most }: AddedAtTests) -> Block {
        let (step, headroom) = (self.round.step(place), self.other_rounds);
        let (sign, lowest_added) = if step > 0 { (-1, -most) } else { (1, least) };
        let lowest_less_one = EXACT.scale(&place.into(), sign).with_constant(lowest_added - 1);
        let mut output = Block::from_iter(self.store(headroom, lowest_less_one));

        let mut with_headroom = Block::new();
        if step != 0 {
            with_headroom.extend(self.divide(headroom, step.abs()));
            with_headroom.push(self.keep_lesser_limit());
        }
        // Without headroom, a test of this very round may find zero, and then nothing is skipped.
        // But if even the highest value, `headroom + 1 + spread`, is below zero, none ever will.
        let spread = most - least;
        let may_meet_zero = Condition::Less(Expr::constant(-spread - 2), headroom.into());
        let skip_nothing = Block::from_iter(self.store(self.rounds, Expr::default()));
        let without_headroom = vec![self.when(may_meet_zero, skip_nothing, Block::new())];
        output.push(self.when(is_negative(headroom), without_headroom, with_headroom));
        output
    }

    /// Sets `rounds` to `other_rounds` if that is less, or if there is no limit yet. Back ends compare
    /// big integers only with constants, so the two are compared by the sign of their difference.
    fn keep_lesser_limit(&self) -> Statement {
        let (rounds, other) = (self.rounds, self.other_rounds);
        let take_other = Block::from_iter(self.store(rounds, other.into()));
        let difference = EXACT.subtract(&other.into(), &rounds.into());
        let lowered = EXACT.add(&rounds.into(), &other.into());
        let lower = Block::from_iter(self.store(rounds, lowered));
        let mut take_lesser = Block::from_iter(self.store(other, difference));
        take_lesser.push(self.when(is_negative(other), lower, Block::new()));
        self.when(is_negative(rounds), take_other, take_lesser)
    }
}

fn is_negative(place: Place) -> Condition {
    Condition::Less(place.into(), Expr::default())
}
