//! Basic blocks for the languages that nest their loops and have no jumps.
//!
//! `+[-].` has three: the `+` with the test of `[`, the `-` with the test of `]`, and the `.`.

use super::MOST_BLOCKS;
use crate::graph::{BasicBlock, Edge, Exit, Graph};
use crate::ir::flat::{Flat, Operation};
use crate::ir::{Block, Condition, Kind, Program};
use crate::source::Span;

/// `[` and `]` each end a block with a test: on into the body, or past the loop.
pub(super) fn of_nested_loops(mut program: Program) -> Graph {
    let body = std::mem::take(&mut program.body);
    let is_bracket_loop = |kind: &Kind| match kind {
        Kind::Loop(repeated) => repeated.condition.non_zero_place().is_some(),
        _ => false,
    };
    let flat = Flat::new(&body, |kind| !is_bracket_loop(kind));
    // Each block but the first starts where a jump lands. So the number of a block is the number
    // of landings up to its start.
    let is_landing = flat.landings();
    let landings: Vec<usize> = (0..is_landing.len()).filter(|at| is_landing[*at]).collect();
    let block_at = |operation: usize| landings.partition_point(|landing| *landing <= operation);
    let edge = |to| Edge { target: block_at(to), span: Span::NOWHERE };
    let (mut blocks, mut statements) = (Vec::new(), Block::new());
    for (at, operation) in flat.operations.iter().enumerate() {
        if blocks.len() > MOST_BLOCKS {
            break;
        }
        let branch = |condition: &Condition, zero, non_zero| {
            let (place, span) = (condition.non_zero_place()?, flat.origins[at].span);
            Some(Exit::Branch { place, span, zero: edge(zero), non_zero: edge(non_zero) })
        };
        let exit = match *operation {
            Operation::Do(statement) => {
                statements.push(statement.clone());
                continue;
            }
            Operation::Test { condition, otherwise } => branch(condition, otherwise, at + 1),
            Operation::Repeat { condition, head } => branch(condition, at + 1, head + 1),
            _ => None,
        };
        let statements = std::mem::take(&mut statements);
        blocks.push(BasicBlock { statements, exit: exit.unwrap_or(Exit::Halt) });
    }
    Graph { start: program, blocks }
}
