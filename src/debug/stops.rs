//! Gives each `#` a statement, so that the debugger can stop there.

use std::iter::Peekable;

use memchr::Memchr;

use crate::ir::{Block, Kind};
use crate::source::Span;

/// The statement for a `#`. It writes nothing, and no front end has another use for that.
pub fn marker() -> Kind {
    Kind::Write(Box::default())
}

/// For a language whose statements stand in the order of its text.
pub fn insert(body: &mut Block, text: &str) {
    insert_up_to(text.len(), body, &mut memchr::memchr_iter(b'#', text.as_bytes()).peekable());
}

/// `end` is the offset at which `block` ends, and `stops` are the offsets that are left.
fn insert_up_to(end: usize, block: &mut Block, stops: &mut Peekable<Memchr>) {
    for mut statement in std::mem::take(block) {
        push_stops_before(statement.span.start as usize, block, stops);
        if let Kind::Loop(repeated) = &mut statement.kind {
            insert_up_to(repeated.end.start as usize, &mut repeated.body, stops);
        }
        block.push(statement);
    }
    push_stops_before(end, block, stops);
}

fn push_stops_before(offset: usize, block: &mut Block, stops: &mut Peekable<Memchr>) {
    while let Some(at) = stops.next_if(|at| *at < offset) {
        block.push(marker().at(Span::new(at, at + 1)));
    }
}
