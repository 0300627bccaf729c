//! Jumps as basic blocks, and their way back to loops and ifs.
//!
//! 1. A front end describes one block at a time, and [`Graph::explore`] finds all that can run.
//! 2. [`simplify`] skips empty blocks and joins those that always follow each other.
//! 3. [`loops`] finds the nest of loops, and an order in which all other jumps go forward.
//! 4. [`layout`] gives each block a place in a tree of scopes, under the blocks that dominate it.
//! 5. [`emit`] writes the tree as IR. A jump becomes nothing, `break` or `continue` where it can,
//!    and otherwise sets a flag that the code on its way tests.
//! 6. [`flags`] drops the stores to that flag that no test can see.
//! 7. [`tidy`] moves tests into loop headers and drops needless jumps.

mod emit;
mod flags;
mod layout;
mod loops;
mod simplify;
#[cfg(test)]
mod tests;
mod tidy;

use std::collections::HashMap;
use std::hash::Hash;

use crate::ir::{Block, Place, Program};
use crate::source::Span;

/// An index into [`Graph::blocks`].
pub type Node = usize;

pub struct Graph {
    /// The program's declarations, and the statements that run before the first block.
    pub start: Program,
    /// Control enters at the first, and every one can be reached from there.
    pub blocks: Vec<BasicBlock<Node>>,
}

pub struct BasicBlock<Target> {
    pub statements: Block,
    pub exit: Exit<Target>,
}

#[derive(Clone, Copy)]
pub enum Exit<Target> {
    Halt,
    Goto(Edge<Target>),
    Branch { place: Place, span: Span, zero: Edge<Target>, non_zero: Edge<Target> },
}

#[derive(Clone, Copy)]
pub struct Edge<Target> {
    pub target: Target,
    /// The jump in the source; empty where control just runs on.
    pub span: Span,
}

impl<Target: Copy> Exit<Target> {
    pub fn targets(&self) -> impl Iterator<Item = Target> + use<Target> {
        let targets = match self {
            Self::Halt => [None, None],
            Self::Goto(edge) => [Some(edge.target), None],
            Self::Branch { zero, non_zero, .. } => [Some(zero.target), Some(non_zero.target)],
        };
        targets.into_iter().flatten()
    }

    fn map<New>(self, mut change: impl FnMut(Edge<Target>) -> Edge<New>) -> Exit<New> {
        match self {
            Self::Halt => Exit::Halt,
            Self::Goto(edge) => Exit::Goto(change(edge)),
            Self::Branch { place, span, zero, non_zero } => {
                Exit::Branch { place, span, zero: change(zero), non_zero: change(non_zero) }
            }
        }
    }
}

impl Graph {
    /// Builds the graph of the states that can be reached from `first`.
    pub fn explore<State: Copy + Eq + Hash>(
        start: Program,
        first: State,
        block_from: impl FnMut(State) -> BasicBlock<State>,
    ) -> Self {
        Self { start, blocks: simplify::simplify(reachable(first, block_from)) }
    }

    pub fn into_program(self) -> Program {
        let forest = loops::Forest::new(&self.blocks);
        let layout = layout::Layout::new(&self.blocks, &forest);
        let mut body = emit::emit(self.blocks, &forest, &layout);
        flags::drop_dead_stores(&mut body);
        let mut program = self.start;
        program.body.extend(tidy::tidy(body));
        program
    }
}

/// Numbers the states in the order in which they are found.
fn reachable<State: Copy + Eq + Hash>(
    first: State,
    mut block_from: impl FnMut(State) -> BasicBlock<State>,
) -> Vec<BasicBlock<Node>> {
    let (mut states, mut nodes, mut blocks) =
        (vec![first], HashMap::from([(first, 0)]), Vec::new());
    while let Some(state) = states.get(blocks.len()) {
        let BasicBlock { statements, exit } = block_from(*state);
        let exit = exit.map(|Edge { target, span }| {
            let node = nodes.entry(target).or_insert_with(|| {
                states.push(target);
                states.len() - 1
            });
            Edge { target: *node, span }
        });
        blocks.push(BasicBlock { statements, exit });
    }
    blocks
}

/// For each block, the blocks that jump to it, once for each edge.
fn predecessors(blocks: &[BasicBlock<Node>]) -> Vec<Vec<Node>> {
    let mut predecessors = vec![Vec::new(); blocks.len()];
    for (node, block) in blocks.iter().enumerate() {
        block.exit.targets().for_each(|target| predecessors[target].push(node));
    }
    predecessors
}
