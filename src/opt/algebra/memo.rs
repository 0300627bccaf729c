//! Works a thing out once for all loops that are alike. Generated programs repeat theirs by the thousand.

use rustc_hash::FxHashMap;

use super::paths::MOST_STATEMENTS;
use crate::ir::{Block, Loop, fits, set_spans};
use crate::source::Span;

/// What a pass found for each small loop, whichever part of the source that came from.
#[derive(Default)]
pub struct Memo(FxHashMap<Loop, Option<Block>>);

impl Memo {
    /// The statements that `find` gives for `repeated`, marked as coming from `span`. It is given the
    /// loop's *shape*, a copy without spans, and is called only once for each shape.
    pub fn get_or_find(
        &mut self,
        repeated: &Loop,
        span: Span,
        find: impl FnOnce(&Loop) -> Option<Block>,
    ) -> Option<Block> {
        if !fits(&repeated.body, MOST_STATEMENTS) {
            return None;
        }
        let mut shape = Loop { end: Span::NOWHERE, ..repeated.clone() };
        set_spans(&mut shape.body, Span::NOWHERE);
        let mut found = self.0.entry(shape).or_insert_with_key(find).clone()?;
        set_spans(&mut found, span);
        Some(found)
    }
}
