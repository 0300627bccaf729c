//! Removes the blocks and edges that say nothing.
//!
//! A jump to a block that only jumps on can go straight to the end of that chain. A branch whose
//! two edges then lead to the same block is a plain jump.

use super::{BasicBlock, Edge, Exit, FIRST_BLOCK, Node, predecessors, reachable};
use crate::source::Span;

/// A branch that becomes a plain jump may leave its block empty, which the next round then skips.
const ROUNDS: usize = 3;

pub fn simplify(mut blocks: Vec<BasicBlock<Node>>) -> Vec<BasicBlock<Node>> {
    for _ in 0..ROUNDS {
        let shortcuts = shortcuts(&blocks);
        let follow = |edge: Edge<Node>| {
            let onward = shortcuts[edge.target];
            Edge { target: onward.target, span: first_written(edge.span, onward.span) }
        };
        blocks = reachable(shortcuts[FIRST_BLOCK].target, |node| {
            let exit = match blocks[node].exit.map(follow) {
                Exit::Branch { zero, non_zero, .. } if zero.target == non_zero.target => {
                    Exit::Goto(zero)
                }
                exit => exit,
            };
            BasicBlock { statements: std::mem::take(&mut blocks[node].statements), exit }
        });
    }
    join_chains(blocks)
}

/// A chain of jumps is shown as the first of them that stands in the source.
fn first_written(earlier: Span, later: Span) -> Span {
    if earlier.is_empty() { later } else { earlier }
}

/// For each block, an edge to the first block from there on that does something. In a cycle of
/// empty blocks none does, and the edge leads to one of the cycle, which then jumps to itself.
fn shortcuts(blocks: &[BasicBlock<Node>]) -> Vec<Edge<Node>> {
    let mut shortcuts: Vec<_> =
        (0..blocks.len()).map(|target| Edge { target, span: Span::NOWHERE }).collect();
    let mut seen = vec![false; blocks.len()];
    for mut node in 0..blocks.len() {
        let mut path = Vec::new();
        while !seen[node]
            && blocks[node].statements.is_empty()
            && let Exit::Goto(edge) = blocks[node].exit
        {
            seen[node] = true;
            path.push((node, edge.span));
            node = edge.target;
        }
        let mut end = shortcuts[node];
        for (node, span) in path.into_iter().rev() {
            end.span = first_written(span, end.span);
            shortcuts[node] = end;
        }
    }
    shortcuts
}

/// Appends each block to the one before it, if nothing else leads there.
fn join_chains(mut blocks: Vec<BasicBlock<Node>>) -> Vec<BasicBlock<Node>> {
    let predecessors = predecessors(&blocks);
    reachable(FIRST_BLOCK, |node| {
        let (mut statements, mut exit) =
            (std::mem::take(&mut blocks[node].statements), blocks[node].exit);
        while let Exit::Goto(Edge { target, .. }) = exit
            && target != FIRST_BLOCK
            && predecessors[target].len() == 1
        {
            statements.append(&mut blocks[target].statements);
            exit = blocks[target].exit;
        }
        BasicBlock { statements, exit }
    })
}
