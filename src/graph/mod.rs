//! Jumps as basic blocks, and their way back to loops and ifs.
//!
//! A *basic block* is a row of statements that control enters only at the top and leaves only at
//! the bottom, by its *exit*. An *edge* leads from an exit to the block that may run next. The
//! `$+-?` program `A?b-aB` has three blocks, shown on the left. The IR has no `goto`, so this
//! module turns them into the code on the right.
//!
//! ```text
//! 0: if first == 0 goto 1, else goto 2      while first != 0
//! 1: print first; halt                        first -= 1
//! 2: first -= 1; goto 0                     print first
//! ```
//!
//! 1. A front end describes one block at a time, and [`Graph::explore`] finds all that can run.
//! 2. [`simplify`] skips empty blocks and joins those that always follow each other.
//! 3. [`loops`] finds the nest of loops, and an order in which all other jumps go forward.
//! 4. [`layout`] decides which arm of an `if`, or which loop body, each block is written in.
//! 5. [`emit`] writes the result as IR. A jump becomes nothing, `break` or `continue` where it can,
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

/// Where control enters a graph.
const FIRST_BLOCK: Node = 0;

pub struct Graph {
    /// The program's declarations, and the statements that run before the first block.
    pub start: Program,
    /// Control enters at the first, and every one can be reached from there.
    pub blocks: Vec<BasicBlock<Node>>,
}

/// `Target` is what names a block: a front end's own position at first, and later a [`Node`].
pub struct BasicBlock<Target> {
    pub statements: Block,
    pub exit: Exit<Target>,
}

/// Where control goes after the last statement of a block.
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
    /// Builds the graph of all that can be reached from the position `first`.
    ///
    /// A *position* is whatever a front end must know in order to read on: a place in the text, and
    /// any hidden state, such as a heading. `block_from` gives the block that starts there. One
    /// place that is reached with two headings is two blocks, so the heading needs no variable.
    pub fn explore<Position: Copy + Eq + Hash>(
        start: Program,
        first: Position,
        block_from: impl FnMut(Position) -> BasicBlock<Position>,
    ) -> Self {
        Self { start, blocks: simplify::simplify(reachable(first, block_from)) }
    }

    /// The same program with loops and ifs in place of its jumps.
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

/// The blocks that can be reached from `first`, numbered in the order in which they are found.
fn reachable<Position: Copy + Eq + Hash>(
    first: Position,
    mut block_from: impl FnMut(Position) -> BasicBlock<Position>,
) -> Vec<BasicBlock<Node>> {
    let mut positions = vec![first];
    let mut nodes = HashMap::from([(first, FIRST_BLOCK)]);
    let mut blocks = Vec::new();
    // The positions that have no block yet are the queue of a breadth-first search.
    while let Some(position) = positions.get(blocks.len()) {
        let BasicBlock { statements, exit } = block_from(*position);
        let exit = exit.map(|Edge { target, span }| {
            let node = nodes.entry(target).or_insert_with(|| {
                positions.push(target);
                positions.len() - 1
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
