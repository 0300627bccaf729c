//! Counting loops on unbounded variables.
//!
//! These do not wrap, so a count that moves away from zero, or steps over it, never ends.
//! `A?b-$+++$aB` becomes `if first < 0: hang; second += 3 * first; first = 0`.
//!
//! A loop with several tests, such as a division that looks for its remainder, stays. Arithmetic
//! skips the rounds in which no test can come out as zero.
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

pub fn run(program: &mut Program) {
    if program.arithmetic.is_wrapping() {
        return;
    }
    let scratch = [0, 1].map(|index| Place::Variable(program.variables.len() as u32 + index));
    program.variables.extend(["rounds", "other_rounds"]);
    rewrite_statements(program, &mut |mut statement, output| {
        let Kind::Loop(it) = &mut statement.kind else { return output.push(statement) };
        let Some(round) = Round::of(it) else { return output.push(statement) };
        let writer = Writer { round: &round, span: statement.span, scratch };
        match it.condition.non_zero_place() {
            Some(counter) if round.tests == 1 => return output.extend(writer.whole_loop(counter)),
            _ if round.tests == 0 => {
                return output.push(Kind::hang(statement.span).at(statement.span));
            }
            _ if round.every_zero_leaves => output.extend(writer.skip()),
            // A round that meets a zero and stays is followed by more that can be skipped.
            _ => it.body = writer.skip().into_iter().chain(std::mem::take(&mut it.body)).collect(),
        }
        output.push(statement);
    });
}

/// One round of a loop, in which every test finds a value that is not zero.
#[derive(Default)]
struct Round {
    steps: BTreeMap<Place, i64>,
    /// For each tested place, the least and the most that the round has added to it at a test.
    tested: BTreeMap<Place, (i64, i64)>,
    tests: usize,
    every_zero_leaves: bool,
}

impl Round {
    fn of(it: &Loop) -> Option<Self> {
        let mut round = Self { every_zero_leaves: true, ..Self::default() };
        if it.condition != Condition::Always {
            round.test(it.condition.non_zero_place()?);
        }
        round.follow(&it.body)?;
        Some(round)
    }

    fn test(&mut self, place: Place) {
        let added = self.steps.get(&place).copied().unwrap_or(0);
        let (least, most) = self.tested.entry(place).or_insert((added, added));
        (*least, *most) = (added.min(*least), added.max(*most));
        self.tests += 1;
    }

    /// Follows `block` and says whether the round goes on after it.
    fn follow(&mut self, block: &[Statement]) -> Option<bool> {
        for statement in block {
            match &statement.kind {
                Kind::Add { place, amount } => *self.steps.entry(*place).or_default() += amount,
                Kind::Continue => return Some(false),
                Kind::If(it) => {
                    let (value, zero, non_zero) = match &**it {
                        If { condition: Condition::Zero(value), then, otherwise, .. } => {
                            (value, then, otherwise)
                        }
                        If { condition: Condition::NonZero(value), then, otherwise, .. } => {
                            (value, otherwise, then)
                        }
                        _ => return None,
                    };
                    self.test(value.as_place()?);
                    self.every_zero_leaves &= zero
                        .last()
                        .is_some_and(|last| last.kind.diverts() && last.kind != Kind::Continue);
                    if !self.follow(non_zero)? {
                        return Some(false);
                    }
                }
                _ => return None,
            }
        }
        Some(true)
    }

    fn step(&self, place: Place) -> i64 {
        self.steps.get(&place).copied().unwrap_or(0)
    }
}

struct Writer<'a> {
    round: &'a Round,
    span: Span,
    scratch: [Place; 2],
}

impl Writer<'_> {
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

    /// Does so many rounds at once.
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
        let (step, rounds) = (self.round.step(counter), self.scratch[0]);
        let distance = EXACT.scale(&counter.into(), -step.signum());
        let mut output = vec![self.hang_if(match step {
            0 => Condition::non_zero(counter),
            1.. => Condition::Less(Expr::default(), counter.into()),
            _ => Condition::Less(counter.into(), Expr::default()),
        })];
        if step.abs() == 1 {
            output.extend(self.advance(&distance));
        } else if step != 0 {
            output.extend(
                [
                    self.store(rounds, distance),
                    self.divide(rounds, step.abs()),
                    self.advance(&rounds.into()),
                ]
                .into_iter()
                .flatten(),
            );
            output.push(self.hang_if(Condition::non_zero(counter)));
        }
        output
    }

    /// Skips rounds, but stops one short of any in which a tested value can be zero.
    fn skip(&self) -> Block {
        let [rounds, other] = self.scratch;
        let is_negative = |place: Place| Condition::Less(place.into(), Expr::default());
        // In `rounds`, -1 stands for no limit so far.
        let mut output = Block::from_iter(self.store(rounds, Expr::constant(-1)));
        let limit_to_zero = Block::from_iter(self.store(rounds, Expr::default()));
        for (&place, &(least, most)) in &self.round.tested {
            let step = self.round.step(place);
            // Mirrored, so that the value always falls. `nearest` is the first tested value to get to zero.
            let (sign, nearest, spread) =
                if step > 0 { (-1, -most, most - least) } else { (1, least, most - least) };
            output.extend(
                self.store(other, EXACT.scale(&place.into(), sign).with_constant(nearest - 1)),
            );
            let mut limit = Block::new();
            if step != 0 {
                let take_other = Block::from_iter(self.store(rounds, other.into()));
                let mut take_less = Block::from_iter(
                    self.store(other, EXACT.subtract(&other.into(), &rounds.into())),
                );
                let lower =
                    Block::from_iter(self.store(rounds, EXACT.add(&rounds.into(), &other.into())));
                take_less.push(self.when(is_negative(other), lower, Block::new()));
                limit.extend(self.divide(other, step.abs()));
                limit.push(self.when(is_negative(rounds), take_other, take_less));
            }
            // Below this, every tested value has passed zero, and none will come back.
            let is_near = Condition::Less(Expr::constant(-spread - 2), other.into());
            output.push(self.when(
                is_negative(other),
                vec![self.when(is_near, limit_to_zero.clone(), Block::new())],
                limit,
            ));
        }
        let hang = vec![Kind::hang(self.span).at(self.span)];
        output.push(self.when(
            is_negative(rounds),
            hang,
            Block::from_iter(self.advance(&rounds.into())),
        ));
        output
    }
}
