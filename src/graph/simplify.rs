//! Removes the blocks and edges that say nothing.

use super::{BasicBlock, Edge, Exit, Node, predecessors, reachable};

/// A branch that skips nothing leaves an empty block behind, which the next round removes.
const ROUNDS: usize = 3;

pub fn simplify(mut blocks: Vec<BasicBlock<Node>>) -> Vec<BasicBlock<Node>> {
    for _ in 0..ROUNDS {
        let shortcuts = shortcuts(&blocks);
        let follow = |edge: Edge<Node>| {
            let onward = shortcuts[edge.target];
            Edge {
                target: onward.target,
                span: if edge.span.is_empty() { onward.span } else { edge.span },
            }
        };
        blocks = reachable(shortcuts[0].target, |node| {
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

/// For each block, the first one from there that does something, or a member of an empty cycle.
fn shortcuts(blocks: &[BasicBlock<Node>]) -> Vec<Edge<Node>> {
    let mut shortcuts: Vec<_> =
        (0..blocks.len()).map(|target| Edge { target, span: Default::default() }).collect();
    let mut seen = vec![false; blocks.len()];
    for mut node in 0..blocks.len() {
        let mut path = Vec::new();
        while let (false, true, Exit::Goto(edge)) =
            (seen[node], blocks[node].statements.is_empty(), blocks[node].exit)
        {
            seen[node] = true;
            path.push((node, edge.span));
            node = edge.target;
        }
        let mut end = shortcuts[node];
        for (node, span) in path.into_iter().rev() {
            end.span = if span.is_empty() { end.span } else { span };
            shortcuts[node] = end;
        }
    }
    shortcuts
}

/// Appends each block to the one before it, if nothing else leads there.
fn join_chains(mut blocks: Vec<BasicBlock<Node>>) -> Vec<BasicBlock<Node>> {
    let predecessors = predecessors(&blocks);
    reachable(0, |node| {
        let (mut statements, mut exit) =
            (std::mem::take(&mut blocks[node].statements), blocks[node].exit);
        while let Exit::Goto(Edge { target, .. }) = exit
            && target != 0
            && predecessors[target].len() == 1
        {
            statements.append(&mut blocks[target].statements);
            exit = blocks[target].exit;
        }
        BasicBlock { statements, exit }
    })
}
