//! Merges known output into one write, across the stores in between, which nobody can see.

use crate::ir::{Block, Kind, Program};
use crate::source::Span;

pub fn run(program: &mut Program) {
    block(&mut program.body);
}

fn block(statements: &mut Block) {
    let mut text: Option<(Vec<u8>, Span)> = None;
    let finish = |text: Option<(Vec<u8>, Span)>| {
        text.map(|(bytes, span)| Kind::Write(bytes.into()).at(span))
    };
    for mut statement in std::mem::take(statements) {
        if let Kind::Write(more) = &statement.kind {
            let (bytes, span) = text.get_or_insert((Vec::new(), statement.span));
            bytes.extend_from_slice(more);
            *span = span.join(statement.span);
            continue;
        }
        if !statement.kind.is_store() {
            statement.kind.blocks_mut().for_each(block);
            statements.extend(finish(text.take()));
        }
        statements.push(statement);
    }
    statements.extend(finish(text));
}
