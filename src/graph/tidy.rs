//! Rewrites structured code the way a person would have written it.
//!
//! [`emit`](super::emit) writes every loop as `while true`, and spells out every jump. So `while
//! true { if a == 0 { break } else { a -= 1; continue } }` arrives here, and leaves as
//! `while a != 0 { a -= 1 }`.

use crate::ir::{Block, Condition, If, Kind, Statement};

pub fn tidy(mut body: Block) -> Block {
    drop_final(&mut body, &Kind::Halt);
    tidy_block(body)
}

/// Drops `jump` wherever it is the last thing that `block` does. The caller knows that control goes
/// to the same place without it.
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
            Kind::If(mut branch) => {
                branch.then = tidy_block(std::mem::take(&mut branch.then));
                branch.otherwise = tidy_block(std::mem::take(&mut branch.otherwise));
                order_arms(&mut branch);
                // `if a { break } else { b }` is `if a { break }` and then `b`.
                let after = if diverts(&branch.then) {
                    std::mem::take(&mut branch.otherwise)
                } else {
                    Block::new()
                };
                if !branch.then.is_empty() {
                    output.push(Kind::If(branch).at(span));
                }
                output.extend(after);
            }
            Kind::Loop(mut repeated) => {
                drop_final(&mut repeated.body, &Kind::Continue);
                repeated.body = tidy_block(std::mem::take(&mut repeated.body));
                if let Some(condition) = repeated.body.first().and_then(condition_to_stay) {
                    repeated.condition = condition;
                    span = repeated.body.remove(0).span;
                }
                output.push(Kind::Loop(repeated).at(span));
            }
            kind => output.push(kind.at(span)),
        }
    }
    output
}

/// Whether control never runs off the end of `arm`.
fn diverts(arm: &Block) -> bool {
    arm.last().is_some_and(|last| last.kind.diverts())
}

/// Puts first the arm that jumps away, or the shorter if both do. An empty arm goes second.
fn order_arms(branch: &mut If) {
    let prefers_otherwise = match (diverts(&branch.then), diverts(&branch.otherwise)) {
        (true, true) => branch.otherwise.len() < branch.then.len(),
        (true, false) => false,
        (false, true) => true,
        (false, false) => branch.then.is_empty(),
    };
    if prefers_otherwise && let Some(negated) = branch.condition.negated() {
        branch.condition = negated;
        std::mem::swap(&mut branch.then, &mut branch.otherwise);
    }
}

/// For `if a { break }`, the opposite of `a`.
fn condition_to_stay(statement: &Statement) -> Option<Condition> {
    match &statement.kind {
        Kind::If(branch) if matches!(branch.then[..], [Statement { kind: Kind::Break, .. }]) => {
            branch.condition.negated()
        }
        _ => None,
    }
}
