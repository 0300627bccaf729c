//! Rewrites structured code the way a person would have written it.

use crate::ir::{Block, Condition, If, Kind, Statement};

pub fn tidy(mut body: Block) -> Block {
    drop_final(&mut body, &Kind::Halt);
    tidy_block(body)
}

/// Drops `jump` wherever it is the last thing that `block` does, and so goes where control would.
fn drop_final(block: &mut Block, jump: &Kind) {
    match block.last_mut().map(|last| &mut last.kind) {
        Some(last) if last == jump => drop(block.pop()),
        Some(last @ Kind::If(_)) => last.blocks_mut().for_each(|arm| drop_final(arm, jump)),
        _ => {}
    }
}

fn tidy_block(block: Block) -> Block {
    let mut output = Block::with_capacity(block.len());
    for Statement { kind, mut span } in block {
        match kind {
            Kind::If(it) => {
                let (it, after) = flatten(If {
                    then: tidy_block(it.then),
                    otherwise: tidy_block(it.otherwise),
                    ..*it
                });
                if !it.then.is_empty() {
                    output.push(Kind::If(Box::new(it)).at(span));
                }
                output.extend(after);
            }
            Kind::Loop(mut it) => {
                drop_final(&mut it.body, &Kind::Continue);
                it.body = tidy_block(std::mem::take(&mut it.body));
                if let Some(condition) = it.body.first().and_then(condition_to_stay) {
                    (it.condition, span) = (condition, it.body.remove(0).span);
                }
                output.push(Kind::Loop(it).at(span));
            }
            kind => output.push(kind.at(span)),
        }
    }
    output
}

/// `if a { break } else { b }` is `if a { break }` and then `b`. An empty arm goes second.
fn flatten(mut it: If) -> (If, Block) {
    let diverts = |arm: &Block| arm.last().is_some_and(|last| last.kind.diverts());
    let prefers_otherwise = match (diverts(&it.then), diverts(&it.otherwise)) {
        (true, true) => it.otherwise.len() < it.then.len(),
        (then, otherwise) => !then && (otherwise || it.then.is_empty()),
    };
    if let (true, Some(negated)) = (prefers_otherwise, it.condition.negated()) {
        it = If { condition: negated, then: it.otherwise, otherwise: it.then, ..it };
    }
    let after = if diverts(&it.then) { std::mem::take(&mut it.otherwise) } else { Block::new() };
    (it, after)
}

/// For `if a { break }`, the opposite of `a`.
fn condition_to_stay(statement: &Statement) -> Option<Condition> {
    match &statement.kind {
        Kind::If(it) if matches!(it.then[..], [Statement { kind: Kind::Break, .. }]) => {
            it.condition.negated()
        }
        _ => None,
    }
}
