//! Finds the nest of loops in a graph.
//!
//! A set of blocks is *strongly connected* if control can get from each of them to every other. A
//! *loop* is such a set that is as large as it can be, or one block that jumps to itself. Its
//! *entries* are the blocks that control can come to from outside. Cut the edges that lead to the
//! entries, and whatever is still strongly connected is a loop of the next level.
//!
//! ```text
//! A → B → C → D     A, B and C are a loop, whose entry is A. Without the edge from C to A,
//! ↑   ↑   │         B and C are still a loop, whose entry is B.
//! └───┴───┘
//! ```
//!
//! A loop with several entries is *irreducible*: no `while` can express it without a flag.

use petgraph::graph::{DiGraph, NodeIndex};

use super::{BasicBlock, FIRST_BLOCK, Node, predecessors};

/// An index into [`Forest::loops`].
pub type LoopId = usize;

/// Each level of the nest looks at all of its blocks again, which is quadratic in a deep nest.
/// When this many looks are spent, plus a few for each block, the remaining levels become one.
const BASE_BUDGET: usize = 4_000_000;
const BUDGET_PER_BLOCK: usize = 8;

/// The loops of a graph. Each outermost loop is the root of a tree of those inside it.
pub struct Forest {
    pub loops: Vec<GraphLoop>,
    /// The innermost loop around each block.
    pub loop_of: Vec<Option<LoopId>>,
    /// All blocks and loops, each loop followed by its members. A jump leads backward in this order
    /// only if it goes to an entry of a loop that it is in.
    pub order: Vec<Item>,
    pub predecessors: Vec<Vec<Node>>,
    is_entry: Vec<bool>,
}

pub struct GraphLoop {
    pub entries: Vec<Node>,
    pub parent: Option<LoopId>,
    /// The blocks outside the loop that jump into it, once for each edge.
    pub entered_from: Vec<Node>,
}

/// One piece of the program, at the level of the loop around it.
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
        let mut index_in_level = vec![NodeIndex::end(); blocks.len()];
        // The list of components has the last first, so taking from its end gives them in order.
        let mut waiting =
            forest.components(blocks, &(0..blocks.len()).collect::<Vec<_>>(), &mut index_in_level);
        while let Some(members) = waiting.pop() {
            // A lone block is a loop only if it jumps to itself by an edge that has not been cut.
            if let [node] = members[..]
                && (forest.is_entry[node]
                    || blocks[node].exit.targets().all(|target| target != node))
            {
                forest.order.push(Item::Block(node));
                continue;
            }
            budget = budget.saturating_sub(members.len());
            forest.add_loop(&members, budget == 0);
            waiting.extend(forest.components(blocks, &members, &mut index_in_level));
        }
        forest
    }

    /// The loop that `node` is an entry of.
    pub fn entry_of(&self, node: Node) -> Option<LoopId> {
        self.loop_of[node].filter(|_| self.is_entry[node])
    }

    /// With `is_last_level`, every block where two edges meet counts as an entry. That cuts every
    /// cycle, so no loop is found inside this one.
    fn add_loop(&mut self, members: &[Node], is_last_level: bool) {
        let (id, parent) = (self.loops.len(), self.loop_of[members[0]]);
        members.iter().for_each(|node| self.loop_of[*node] = Some(id));
        let (mut entries, mut entered_from) = (Vec::new(), Vec::new());
        for &node in members {
            let edges_before = entered_from.len();
            entered_from.extend(
                self.predecessors[node].iter().filter(|from| self.loop_of[**from] != Some(id)),
            );
            let is_entered = node == FIRST_BLOCK || entered_from.len() > edges_before;
            if is_entered || (is_last_level && self.predecessors[node].len() > 1) {
                self.is_entry[node] = true;
                entries.push(node);
            }
        }
        self.loops.push(GraphLoop { entries, parent, entered_from });
        self.order.push(Item::Loop(id));
    }

    /// Parts `members` into strongly connected sets, leaving out the edges to entries. An edge from
    /// one set to another leads to a set that comes earlier in the result.
    ///
    /// `index_in_level` is scratch space with room for every block, so that no level allocates its
    /// own.
    fn components(
        &self,
        blocks: &[BasicBlock<Node>],
        members: &[Node],
        index_in_level: &mut [NodeIndex],
    ) -> Vec<Vec<Node>> {
        let mut level = DiGraph::<Node, ()>::with_capacity(members.len(), 2 * members.len());
        members.iter().for_each(|node| index_in_level[*node] = level.add_node(*node));
        for &node in members {
            for target in blocks[node].exit.targets() {
                if self.loop_of[target] == self.loop_of[node] && !self.is_entry[target] {
                    level.add_edge(index_in_level[node], index_in_level[target], ());
                }
            }
        }
        // petgraph also has Tarjan's algorithm, but that recurses, and a long program would
        // overflow the stack.
        let components = petgraph::algo::kosaraju_scc(&level);
        components
            .into_iter()
            .map(|component| component.into_iter().map(|at| level[at]).collect())
            .collect()
    }
}
