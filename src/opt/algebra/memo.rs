//! Works a thing out once for all loops that are alike. Generated programs repeat theirs by the thousand.

use rustc_hash::FxHashMap;

use super::paths::MOST_STATEMENTS;
use crate::ir::{Block, Kind, Loop, Statement, fits};
use crate::source::Span;

/// What a pass found for each small loop, whichever part of the source that came from.
#[derive(Default)]
pub struct Memo(FxHashMap<Loop, Option<Block>>);

impl Memo {
    /// The statements that `find` gives for `repeated`, marked as coming from `span`.
    pub fn get(
        &mut self,
        repeated: &Loop,
        span: Span,
        find: impl FnOnce(&Loop) -> Option<Block>,
    ) -> Option<Block> {
        if !fits(&repeated.body, MOST_STATEMENTS) {
            return None;
        }
        let mut shape = Loop { end: Span::default(), ..repeated.clone() };
        set_spans(&mut shape.body, Span::default());
        let mut found = self.0.entry(shape).or_insert_with_key(find).clone()?;
        set_spans(&mut found, span);
        Some(found)
    }
}

fn set_spans(block: &mut [Statement], span: Span) {
    for statement in block {
        statement.span = span;
        if let Kind::Loop(repeated) = &mut statement.kind {
            repeated.end = span;
        }
        statement.kind.blocks_mut().for_each(|inner| set_spans(inner, span));
    }
}
