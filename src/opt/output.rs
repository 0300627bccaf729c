//! Gathers output together, by putting off the stores in between, which nobody can see.
//!
//! Known output becomes one write. `+.+.` prints `cell[0] + 1` and `cell[0] + 2` and then adds 2,
//! and back ends turn a long run of such prints into a table.

use super::algebra::NetEffect;
use super::merge::StoreGroup;
use crate::ir::{Arithmetic, Block, Expr, Kind, Program, Statement};
use crate::source::Span;

const MOST_PENDING: usize = 16;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    program.blocks_mut().for_each(|body| gather_output(body, arithmetic));
}

fn gather_output(statements: &mut Block, arithmetic: Arithmetic) {
    let mut gatherer = Gatherer {
        output: Block::new(),
        text: None,
        delayed: Block::new(),
        pending: None,
        arithmetic,
    };
    for mut statement in std::mem::take(statements) {
        statement.kind.blocks_mut().for_each(|inner| gather_output(inner, arithmetic));
        gatherer.take(statement);
    }
    gatherer.close_pending();
    gatherer.flush();
    *statements = gatherer.output;
}

/// The fields are parts of the new block, in the order in which they will run.
struct Gatherer {
    output: Block,
    /// Known output that has not been written yet.
    text: Option<(Vec<u8>, Span)>,
    /// Stores that only known output can pass.
    delayed: Block,
    /// Stores so simple that any print can pass them, by working them into its value.
    pending: Option<StoreGroup>,
    arithmetic: Arithmetic,
}

impl Gatherer {
    fn take(&mut self, Statement { kind, span }: Statement) {
        if let Kind::Write(more) = &kind {
            let (bytes, whole) = self.text.get_or_insert((Vec::new(), span));
            bytes.extend_from_slice(more);
            *whole = whole.join(span);
        } else if let Some(print) = self.print_before_pending(&kind) {
            self.flush();
            self.output.push(print.at(span));
        } else if !self.add_to_pending(&kind, span) {
            self.close_pending();
            let may_be_passed = kind.is_store();
            self.delayed.push(kind.at(span));
            if !may_be_passed {
                self.flush();
            }
        }
    }

    /// A print as it must be if it comes before the pending stores.
    fn print_before_pending(&self, kind: &Kind) -> Option<Kind> {
        let (Kind::Print(encoding, value), Some(pending)) = (kind, &self.pending) else {
            return None;
        };
        Some(Kind::print(*encoding, pending.effect.evaluate(value)?))
    }

    /// Takes a statement into the pending stores if it is simple enough, and says whether it was.
    fn add_to_pending(&mut self, kind: &Kind, span: Span) -> bool {
        let Some(stores) = kind.stores() else { return false };
        let is_simple =
            |value: &Expr| value.terms().is_empty() || value.as_offset_place().is_some();
        if !self.arithmetic.is_wrapping() || !stores.iter().all(|(_, value)| is_simple(value)) {
            return false;
        }
        if let Some(pending) = &self.pending
            && pending.effect.values.len() + stores.len() > MOST_PENDING
        {
            self.close_pending();
        }
        let effect = NetEffect::new(self.arithmetic, stores);
        match &mut self.pending {
            None => self.pending = Some(StoreGroup { effect, span }),
            Some(pending) => {
                let Some(both) = pending.effect.then(&effect) else { return false };
                *pending = StoreGroup { effect: both, span: pending.span.join(span) };
            }
        }
        true
    }

    /// Makes a statement of the pending stores. After that, only known output can pass them.
    fn close_pending(&mut self) {
        self.delayed.extend(self.pending.take().and_then(StoreGroup::into_statement));
    }

    /// Writes out the text and the delayed statements, so that nothing more can pass them.
    fn flush(&mut self) {
        self.output
            .extend(self.text.take().map(|(bytes, span)| Kind::Write(bytes.into()).at(span)));
        self.output.append(&mut self.delayed);
    }
}
