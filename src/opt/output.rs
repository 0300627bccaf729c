//! Gathers output together, by putting off the stores in between, which nobody can see.
//!
//! Known output becomes one write. `+.+.` prints `cell[0] + 1` and `cell[0] + 2` and then adds 2,
//! and back ends turn a long run of such prints into a table.

use super::algebra::State;
use crate::ir::{Arithmetic, Block, Expr, Kind, Program, Statement};
use crate::source::Span;

const MOST_PENDING: usize = 16;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    program.blocks_mut().for_each(|body| block(body, arithmetic));
}

fn block(statements: &mut Block, arithmetic: Arithmetic) {
    let mut gatherer = Gatherer {
        output: Block::new(),
        text: None,
        delayed: Block::new(),
        pending: None,
        arithmetic,
    };
    for mut statement in std::mem::take(statements) {
        statement.kind.blocks_mut().for_each(|inner| block(inner, arithmetic));
        gatherer.take(statement);
    }
    gatherer.settle();
    gatherer.flush();
    *statements = gatherer.output;
}

/// The fields are parts of the new block, in the order in which they will run.
struct Gatherer {
    output: Block,
    text: Option<(Vec<u8>, Span)>,
    /// Stores that only known output can pass.
    delayed: Block,
    /// Stores so simple that any print can pass them, by working them into its value.
    pending: Option<(State, Span)>,
    arithmetic: Arithmetic,
}

impl Gatherer {
    fn take(&mut self, Statement { kind, span }: Statement) {
        if let Kind::Write(more) = &kind {
            let (bytes, whole) = self.text.get_or_insert((Vec::new(), span));
            bytes.extend_from_slice(more);
            *whole = whole.join(span);
        } else if let Some(print) = self.passing(&kind) {
            self.flush();
            self.output.push(print.at(span));
        } else if self.put_off(&kind, span).is_none() {
            self.settle();
            let is_seen = !kind.is_store();
            self.delayed.push(kind.at(span));
            if is_seen {
                self.flush();
            }
        }
    }

    /// A print as it must be if it comes before the pending stores.
    fn passing(&self, kind: &Kind) -> Option<Kind> {
        let (Kind::Print(encoding, value), Some((state, _))) = (kind, &self.pending) else {
            return None;
        };
        Some(Kind::print(*encoding, state.evaluate(value)?))
    }

    fn put_off(&mut self, kind: &Kind, span: Span) -> Option<()> {
        let is_simple =
            |value: &Expr| value.terms().is_empty() || value.as_offset_place().is_some();
        let stores = kind.stores().filter(|stores| {
            self.arithmetic.is_wrapping() && stores.iter().all(|(_, value)| is_simple(value))
        })?;
        if self
            .pending
            .as_ref()
            .is_some_and(|(state, _)| state.values.len() + stores.len() > MOST_PENDING)
        {
            self.settle();
        }
        let stores = State::new(self.arithmetic, stores);
        self.pending = Some(match &self.pending {
            None => (stores, span),
            Some((state, earlier)) => (state.then(&stores)?, earlier.join(span)),
        });
        Some(())
    }

    fn settle(&mut self) {
        self.delayed
            .extend(self.pending.take().and_then(|(state, span)| state.into_statement(span)));
    }

    fn flush(&mut self) {
        self.output
            .extend(self.text.take().map(|(bytes, span)| Kind::Write(bytes.into()).at(span)));
        self.output.append(&mut self.delayed);
    }
}
