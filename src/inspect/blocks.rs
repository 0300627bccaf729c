//! Basic blocks for the languages that nest their loops and have no jumps.

use super::MOST_BLOCKS;
use crate::graph::{BasicBlock, Edge, Exit, Graph, Node};
use crate::ir::{Block, Kind, Program};
use crate::source::Span;

pub(super) fn of_nested_loops(mut program: Program) -> Graph {
    let mut blocks = Vec::new();
    open(&mut blocks);
    append(&mut blocks, std::mem::take(&mut program.body));
    Graph { start: program, blocks }
}

/// Starts a new block, which statements then go to.
fn open(blocks: &mut Vec<BasicBlock<Node>>) -> Node {
    blocks.push(BasicBlock { statements: Block::new(), exit: Exit::Halt });
    blocks.len() - 1
}

/// `[` and `]` each end a block with a test: on into the body, or past the loop.
fn append(blocks: &mut Vec<BasicBlock<Node>>, statements: Block) {
    for statement in statements {
        let current = blocks.len() - 1;
        if current > MOST_BLOCKS {
            return;
        }
        let place = statement.kind.condition().and_then(|it| it.non_zero_place());
        match (statement.kind, place) {
            (Kind::Loop(it), Some(place)) => {
                let body = open(blocks);
                append(blocks, it.body);
                let after = open(blocks);
                let [zero, non_zero] =
                    [after, body].map(|target| Edge { target, span: Span::default() });
                for (node, span) in [(current, statement.span), (after - 1, it.end)] {
                    blocks[node].exit = Exit::Branch { place, span, zero, non_zero };
                }
            }
            (kind, _) => blocks[current].statements.push(kind.at(statement.span)),
        }
    }
}
