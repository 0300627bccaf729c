//! Helpers for the passes that rebuild a program statement by statement.

use crate::ir::{Block, If, Kind, Program, Statement};
use crate::source::Span;

/// Rebuilds every block, innermost first. `rewrite` appends what each statement becomes.
pub fn rewrite_statements(program: &mut Program, rewrite: &mut impl FnMut(Statement, &mut Block)) {
    program.blocks_mut().for_each(|body| rewrite_block(body, rewrite));
}

fn rewrite_block(block: &mut Block, rewrite: &mut impl FnMut(Statement, &mut Block)) {
    let mut output = Block::with_capacity(block.len());
    for mut statement in std::mem::take(block) {
        statement.kind.blocks_mut().for_each(|inner| rewrite_block(inner, rewrite));
        rewrite(statement, &mut output);
    }
    output.shrink_to_fit();
    *block = output;
}

/// Appends an `if`, unless both its arms are empty. If only the first is, the test is turned round
/// where that is possible, so that the `else` can go.
pub fn push_branch(branch: If, span: Span, output: &mut Block) {
    match branch.condition.negated() {
        _ if branch.then.is_empty() && branch.otherwise.is_empty() => {}
        Some(negated) if branch.then.is_empty() => {
            output.push(Kind::branch(negated, branch.otherwise, Block::new()).at(span))
        }
        _ => output.push(Kind::If(Box::new(branch)).at(span)),
    }
}
