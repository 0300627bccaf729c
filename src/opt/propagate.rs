//! Follows known values forward, and drops what they decide.
//!
//! - A known cell becomes its constant: `[-]++.` prints 2.
//! - A loop or an arm that cannot run goes: the second loop of `[…][…]`.
//! - A loop whose body ends with its test failing runs at most once, and becomes an `if`.

use super::analysis::{Effects, Facts};
use crate::ir::{Arithmetic, Block, Condition, Expr, If, Kind, Loop, Place, Program, Statement};
use crate::source::Span;

pub fn run(program: &mut Program) {
    let facts = Facts::at_start(program);
    let mut pass = Propagate { arithmetic: program.arithmetic, jumps: Jumps::default() };
    (program.body, _) = pass.block(std::mem::take(&mut program.body), Some(facts));
}

struct Propagate {
    arithmetic: Arithmetic,
    jumps: Jumps,
}

/// The facts at the breaks and at the continues seen so far in the innermost loop.
#[derive(Default)]
struct Jumps {
    breaks: Option<Facts>,
    continues: Option<Facts>,
}

/// In these methods, facts of `None` mean that control cannot get there.
impl Propagate {
    fn block(&mut self, block: Block, mut facts: Option<Facts>) -> (Block, Option<Facts>) {
        let mut output = Block::with_capacity(block.len());
        for statement in block {
            let Some(before) = facts else { break };
            facts = self.statement(statement, before, &mut output);
        }
        output.shrink_to_fit();
        (output, facts)
    }

    fn statement(
        &mut self,
        Statement { kind, span }: Statement,
        mut facts: Facts,
        output: &mut Block,
    ) -> Option<Facts> {
        let kind = match kind {
            Kind::If(it) => return self.branch(*it, span, &facts, output),
            Kind::Loop(it) => return self.repeat(*it, span, facts, output),
            Kind::Scan(_) if facts.value(Place::Cell(0)) == Some(0) => return Some(facts),
            Kind::Print(encoding, value) => {
                let (value, mut bytes) = (facts.simplify(&value), Vec::new());
                match value
                    .as_constant()
                    .map(|constant| encoding.encode(self.printed(constant), &mut bytes))
                {
                    None => Kind::print(encoding, value),
                    Some(Ok(())) => Kind::Write(bytes.into()),
                    Some(Err(fault)) => Kind::Fail(Box::new(fault)),
                }
            }
            kind => kind,
        };
        if let Kind::Assign(stores) = &kind
            && !facts.bear_on(&kind)
        {
            // Most assignments are not affected, and rebuilding them all would take long.
            stores.iter().for_each(|(place, value)| facts.set(*place, value.as_constant()));
            output.push(kind.at(span));
            return Some(facts);
        }
        if let Some(stores) = kind.stores() {
            let simplified = stores.iter().map(|(place, value)| (*place, facts.simplify(value)));
            let is_news = |(place, value): &(Place, Expr)| {
                value.as_constant().is_none() || value.as_constant() != facts.value(*place)
            };
            let stores: Vec<_> = simplified.filter(is_news).collect();
            stores.iter().for_each(|(place, value)| facts.set(*place, value.as_constant()));
            output.extend(Kind::assign(stores).map(|kind| kind.at(span)));
            return Some(facts);
        }
        match kind {
            Kind::Move(distance) => facts.shift(distance),
            Kind::Scan(_) => {
                facts.forget_all();
                facts.set(Place::Cell(0), Some(0));
            }
            Kind::Break => {
                self.jumps.breaks = Facts::join(self.jumps.breaks.take(), Some(facts.clone()))
            }
            Kind::Continue => {
                self.jumps.continues = Facts::join(self.jumps.continues.take(), Some(facts.clone()))
            }
            _ => kind.each_write(&mut |place| facts.set(place, None)),
        }
        let goes_on = !kind.diverts();
        output.push(kind.at(span));
        goes_on.then_some(facts)
    }

    fn printed(&self, constant: i64) -> i64 {
        if self.arithmetic.is_wrapping() {
            self.arithmetic.unsigned(constant) as i64
        } else {
            constant
        }
    }

    fn branch(&mut self, it: If, span: Span, facts: &Facts, output: &mut Block) -> Option<Facts> {
        let (then, after_then) = self.block(it.then, facts.given(&it.condition, true));
        let (otherwise, after_otherwise) =
            self.block(it.otherwise, facts.given(&it.condition, false));
        push_branch(&it.condition, [then, otherwise], span, facts, output);
        Facts::join(after_then, after_otherwise)
    }

    fn repeat(&mut self, it: Loop, span: Span, before: Facts, output: &mut Block) -> Option<Facts> {
        if before.decide(&it.condition) == Some(false) {
            return Some(before);
        }
        let mut every_round = before.clone();
        match Effects::of(&it.body) {
            None => every_round.forget_all(),
            // A scratch cell that starts at zero, and that the body leaves at zero, is always zero here.
            Some(effects) => effects.writes().for_each(|(place, value)| {
                every_round.set(place, value.filter(|_| value == before.value(place)))
            }),
        }
        let outer_jumps = std::mem::take(&mut self.jumps);
        let (body, at_end) = self.block(it.body, every_round.given(&it.condition, true));
        let Jumps { breaks, continues } = std::mem::replace(&mut self.jumps, outer_jumps);

        let has_jumps = breaks.is_some() || continues.is_some();
        let at_end = Facts::join(at_end, continues);
        if !has_jumps
            && at_end.as_ref().is_none_or(|facts| facts.decide(&it.condition) == Some(false))
        {
            push_branch(&it.condition, [body, Block::new()], span, &before, output);
        } else if body.is_empty() {
            push_branch(
                &it.condition,
                [vec![Kind::hang(span).at(span)], Block::new()],
                span,
                &before,
                output,
            );
        } else {
            let never_fails = every_round.decide(&it.condition) == Some(true);
            output.push(
                Kind::repeat(
                    if never_fails { Condition::Always } else { it.condition.clone() },
                    body,
                    it.end,
                )
                .at(span),
            );
        }
        let exits = [Some(before), at_end].map(|facts| facts?.given(&it.condition, false));
        exits.into_iter().fold(breaks, Facts::join)
    }
}

/// Appends an `if`, or as much of it as `facts` leave open.
fn push_branch(
    condition: &Condition,
    [then, otherwise]: [Block; 2],
    span: Span,
    facts: &Facts,
    output: &mut Block,
) {
    let condition = condition.map(|value| facts.simplify(value));
    match (facts.decide(&condition), condition.negated()) {
        (Some(outcome), _) => output.extend(if outcome { then } else { otherwise }),
        _ if then.is_empty() && otherwise.is_empty() => {}
        (None, Some(negated)) if then.is_empty() => {
            output.push(Kind::branch(negated, otherwise, then).at(span))
        }
        (None, _) => output.push(Kind::branch(condition, then, otherwise).at(span)),
    }
}
