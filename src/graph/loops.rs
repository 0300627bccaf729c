//! Finds the nest of loops in a graph.
//!
//! A loop is a strongly connected set of blocks, and its entries are those that can be reached from
//! outside. With the edges to its entries cut, what is still strongly connected is the next level.
//! A loop with several entries is *irreducible*: no `while` can express it without a flag.

use petgraph::graph::{DiGraph, NodeIndex};

use super::{BasicBlock, Node, predecessors};

/// An index into [`Forest::loops`].
pub type LoopId = usize;

/// Each level of the nest looks at all of its blocks again, which is quadratic in a deep nest.
/// When this many looks are spent, plus a few for each block, the remaining levels become one.
const BASE_BUDGET: usize = 4_000_000;
const BUDGET_PER_BLOCK: usize = 8;

pub struct Forest {
    pub loops: Vec<NaturalLoop>,
    /// The innermost loop around each block.
    pub loop_of: Vec<Option<LoopId>>,
    /// Every loop, followed by its members. Only jumps to the entry of an enclosing loop go back.
    pub order: Vec<Item>,
    pub predecessors: Vec<Vec<Node>>,
    is_entry: Vec<bool>,
}

pub struct NaturalLoop {
    pub entries: Vec<Node>,
    pub parent: Option<LoopId>,
    /// The blocks outside the loop that jump into it, once for each edge.
    pub entered_from: Vec<Node>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Block(Node),
    Loop(LoopId),
}

impl Forest {
    pub fn new(blocks: &[BasicBlock<Node>]) -> Self {
        let mut forest = Self {
            loops: Vec::new(),
            loop_of: vec![None; blocks.len()],
            order: Vec::new(),
            predecessors: predecessors(blocks),
            is_entry: vec![false; blocks.len()],
        };
        let mut budget = BASE_BUDGET + BUDGET_PER_BLOCK * blocks.len();
        let mut index = vec![NodeIndex::end(); blocks.len()];
        // Components come last first, so this stack hands them out in order.
        let mut waiting =
            forest.components(blocks, &(0..blocks.len()).collect::<Vec<_>>(), &mut index);
        while let Some(members) = waiting.pop() {
            if let [node] = members[..]
                && (forest.is_entry[node]
                    || blocks[node].exit.targets().all(|target| target != node))
            {
                forest.order.push(Item::Block(node));
                continue;
            }
            budget = budget.saturating_sub(members.len());
            forest.add_loop(&members, budget == 0);
            waiting.extend(forest.components(blocks, &members, &mut index));
        }
        forest
    }

    /// The loop that `node` is an entry of.
    pub fn entry_of(&self, node: Node) -> Option<LoopId> {
        self.loop_of[node].filter(|_| self.is_entry[node])
    }

    fn add_loop(&mut self, members: &[Node], flatten: bool) {
        let (id, parent) = (self.loops.len(), self.loop_of[members[0]]);
        members.iter().for_each(|node| self.loop_of[*node] = Some(id));
        let (mut entries, mut entered_from) = (Vec::new(), Vec::new());
        for &node in members {
            let known = entered_from.len();
            entered_from.extend(
                self.predecessors[node].iter().filter(|from| self.loop_of[**from] != Some(id)),
            );
            if node == 0
                || entered_from.len() > known
                || (flatten && self.predecessors[node].len() > 1)
            {
                self.is_entry[node] = true;
                entries.push(node);
            }
        }
        self.loops.push(NaturalLoop { entries, parent, entered_from });
        self.order.push(Item::Loop(id));
    }

    /// The strongly connected components of one level, in reverse topological order.
    fn components(
        &self,
        blocks: &[BasicBlock<Node>],
        members: &[Node],
        index: &mut [NodeIndex],
    ) -> Vec<Vec<Node>> {
        let mut level = DiGraph::<Node, ()>::with_capacity(members.len(), 2 * members.len());
        members.iter().for_each(|node| index[*node] = level.add_node(*node));
        for &node in members {
            for target in blocks[node].exit.targets() {
                if self.loop_of[target] == self.loop_of[node] && !self.is_entry[target] {
                    level.add_edge(index[node], index[target], ());
                }
            }
        }
        // Kosaraju's algorithm, because petgraph's Tarjan recurses.
        let components = petgraph::algo::kosaraju_scc(&level);
        components
            .into_iter()
            .map(|component| component.into_iter().map(|at| level[at]).collect())
            .collect()
    }
}
