//! Gives each `#` a statement, so that the debugger can pause there.

use std::iter::Peekable;

use memchr::Memchr;

use crate::ir::{Block, Kind};
use crate::source::Span;

/// The statement for a `#`. It writes nothing, and no front end has another use for that.
pub fn marker() -> Kind {
    Kind::Write(Box::default())
}

/// Puts a marker into `body` for each `#` in `text`. The statements must stand in the order of the
/// text, as they do in a language without jumps.
pub fn insert(body: &mut Block, text: &str) {
    insert_up_to(text.len(), body, &mut memchr::memchr_iter(b'#', text.as_bytes()).peekable());
}

/// `end` is the offset at which `block` ends. `checkpoints` has the offset of each `#` that has no
/// marker yet.
fn insert_up_to(end: usize, block: &mut Block, checkpoints: &mut Peekable<Memchr>) {
    for mut statement in std::mem::take(block) {
        push_checkpoints_before(statement.span.start as usize, block, checkpoints);
        if let Kind::Loop(repeated) = &mut statement.kind {
            insert_up_to(repeated.end.start as usize, &mut repeated.body, checkpoints);
        }
        block.push(statement);
    }
    push_checkpoints_before(end, block, checkpoints);
}

fn push_checkpoints_before(offset: usize, block: &mut Block, checkpoints: &mut Peekable<Memchr>) {
    while let Some(start) = checkpoints.next_if(|start| *start < offset) {
        block.push(marker().at(Span::new(start, start + 1)));
    }
}
