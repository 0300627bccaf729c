//! Decides where in the structured program each block goes.
//!
//! A *scope* is a list of blocks and loops that are written one after another: the whole program,
//! the body of a loop, or an arm of an `if`. A block that only one edge of a branch leads to opens
//! an arm of that branch. Any other block goes at the end of the innermost scope that holds all the
//! jumps to it, as in Norman Ramsey's "Beyond Relooper" (2022).
//!
//! ```text
//! A branches to B or C      A; if … { B } else { C }
//! B and C both go to D      D
//! ```
//!
//! A block that comes after a loop is moved out of that loop's body. Of these blocks, the one that
//! a plain `break` leads to is the loop's *follow*. Any other way out is a *side exit*, which may
//! stay in the body, as the arm in `if … { print; break }` does.

use super::loops::{Forest, GraphLoop, Item, LoopId};
use super::{BasicBlock, Exit, Node};

/// An index into [`Layout::scopes`].
pub type ScopeId = usize;

/// The outermost scope, which is its own parent.
pub const WHOLE_PROGRAM: ScopeId = 0;

/// Ifs nest no deeper than this within one loop. A further arm is written after them, under a test
/// of the flag.
const DEEPEST_IFS: usize = 64;
/// The same limit for loops and ifs together, counted from the outermost scope.
const DEEPEST_SCOPE: usize = 5_000;

pub struct Layout {
    pub scopes: Vec<LexicalScope>,
    /// The scope that holds each block.
    pub scope_of: Vec<ScopeId>,
    /// Whether each block opens an arm of the branch that leads to it.
    pub opens_arm: Vec<bool>,
    /// The body of each loop.
    pub bodies: Vec<ScopeId>,
    /// For each loop, the block that a plain `break` should lead to.
    pub follow: Vec<Option<Node>>,
}

pub struct LexicalScope {
    pub items: Vec<Item>,
    pub parent: ScopeId,
    /// The innermost loop statement around the scope.
    pub enclosing_loop: Option<LoopId>,
    /// The loop of the graph that its blocks are members of. In a side exit this differs from
    /// `enclosing_loop`: the blocks are written in a loop that they can never go round.
    owner: Option<LoopId>,
    /// The outermost scope around it with the same `enclosing_loop` and `owner`.
    base: ScopeId,
    depth: usize,
}

impl Layout {
    pub fn new(blocks: &[BasicBlock<Node>], forest: &Forest) -> Self {
        let mut layout = Self {
            scopes: vec![LexicalScope {
                items: Vec::new(),
                parent: WHOLE_PROGRAM,
                enclosing_loop: None,
                owner: None,
                base: WHOLE_PROGRAM,
                depth: 0,
            }],
            scope_of: vec![WHOLE_PROGRAM; blocks.len()],
            opens_arm: vec![false; blocks.len()],
            bodies: Vec::new(),
            follow: vec![None; forest.loops.len()],
        };
        layout.choose_follows(blocks, forest);
        for &item in &forest.order {
            match item {
                Item::Loop(id) => layout.place_loop(blocks, forest, id),
                Item::Block(node) => layout.place_block(blocks, forest, node),
            }
        }
        layout
    }

    fn place_loop(&mut self, blocks: &[BasicBlock<Node>], forest: &Forest, id: LoopId) {
        let GraphLoop { entries, entered_from, parent } = &forest.loops[id];
        let scope = if entries.len() == 1 {
            self.scope_for(blocks, Item::Loop(id), entries[0], entered_from, *parent)
        } else {
            self.leave_loops(self.scope_around(entered_from), *parent)
        };
        self.scopes[scope].items.push(Item::Loop(id));
        let body = self.open(scope, Some(id), Some(id));
        self.bodies.push(body);
    }

    fn place_block(&mut self, blocks: &[BasicBlock<Node>], forest: &Forest, node: Node) {
        let item = Item::Block(node);
        let scope = match forest.entry_of(node) {
            Some(id) => self.bodies[id],
            None => {
                self.scope_for(blocks, item, node, &forest.predecessors[node], forest.loop_of[node])
            }
        };
        self.scopes[scope].items.push(item);
        self.scope_of[node] = scope;
    }

    /// Takes each loop's first way out for its follow, since that is the test that can go into the
    /// loop's header. But if that block only leads on to where another way out goes, the place
    /// where they meet is the follow, and both can be a plain `break`.
    fn choose_follows(&mut self, blocks: &[BasicBlock<Node>], forest: &Forest) {
        let onward = |exit: Node| match blocks[exit].exit {
            Exit::Goto(edge) if forest.predecessors[exit].len() == 1 => edge.target,
            _ => exit,
        };
        for item in &forest.order {
            if let Item::Block(node) = *item
                && let Some(id) = forest.loop_of[node]
            {
                let is_inside = |target: Node| {
                    forest.loop_of[target] == Some(id)
                        || forest
                            .entry_of(target)
                            .is_some_and(|inner| forest.loops[inner].parent == Some(id))
                };
                for exit in blocks[node].exit.targets().filter(|target| !is_inside(*target)) {
                    let first = self.follow[id].unwrap_or(exit);
                    let meet = exit != first && [exit, onward(exit)].contains(&onward(first));
                    self.follow[id] = Some(if meet { onward(first) } else { first });
                }
            }
        }
    }

    /// The scope for `item`, which starts at `node`, is jumped to from `sources`, and is a member
    /// of the loop `owner`.
    fn scope_for(
        &mut self,
        blocks: &[BasicBlock<Node>],
        item: Item,
        node: Node,
        sources: &[Node],
        owner: Option<LoopId>,
    ) -> ScopeId {
        let mut scope = self.scope_around(sources);
        let LexicalScope { enclosing_loop, base, depth, owner: source_owner, .. } =
            self.scopes[scope];
        if let [source] = *sources
            && let Exit::Branch { .. } = blocks[source].exit
        {
            // A side exit that leads back into an outer loop stays here only if it is one block
            // without a test. More could need a `continue` of that outer loop, which takes a flag.
            let is_straight =
                matches!(item, Item::Block(_)) && !matches!(blocks[node].exit, Exit::Branch { .. });
            let is_side_exit =
                |id: LoopId| self.follow[id] != Some(node) && (owner.is_none() || is_straight);
            if source_owner == owner || source_owner.is_some_and(is_side_exit) {
                if depth - self.scopes[base].depth < DEEPEST_IFS && depth < DEEPEST_SCOPE {
                    self.opens_arm[node] = true;
                    return self.open(scope, enclosing_loop, owner);
                }
                scope = base;
            }
        }
        self.leave_loops(scope, owner)
    }

    /// The innermost scope that holds all of `nodes`.
    fn scope_around(&self, nodes: &[Node]) -> ScopeId {
        nodes
            .iter()
            .map(|node| self.scope_of[*node])
            .reduce(|left, right| self.common_scope(left, right))
            .unwrap_or(WHOLE_PROGRAM)
    }

    /// Goes outward from `scope`, one loop at a time, to a scope whose blocks are members of
    /// `owner`.
    fn leave_loops(&self, mut scope: ScopeId, owner: Option<LoopId>) -> ScopeId {
        while let Some(id) = self.scopes[scope].owner.filter(|id| Some(*id) != owner) {
            scope = self.scopes[self.bodies[id]].parent;
        }
        scope
    }

    /// Adds an empty scope inside `parent`.
    fn open(
        &mut self,
        parent: ScopeId,
        enclosing_loop: Option<LoopId>,
        owner: Option<LoopId>,
    ) -> ScopeId {
        let (id, outer) = (self.scopes.len(), &self.scopes[parent]);
        let base = if (outer.enclosing_loop, outer.owner) == (enclosing_loop, owner) {
            outer.base
        } else {
            id
        };
        self.scopes.push(LexicalScope {
            items: Vec::new(),
            parent,
            enclosing_loop,
            owner,
            base,
            depth: outer.depth + 1,
        });
        id
    }

    fn common_scope(&self, mut left: ScopeId, mut right: ScopeId) -> ScopeId {
        while left != right {
            if self.scopes[left].depth < self.scopes[right].depth {
                std::mem::swap(&mut left, &mut right);
            }
            left = self.scopes[left].parent;
        }
        left
    }

    /// The scope in which a forward jump to `node` arrives. For the entry of a loop, that is the
    /// scope around the loop.
    pub fn arrival_scope(&self, forest: &Forest, node: Node) -> ScopeId {
        match forest.entry_of(node) {
            Some(id) => self.scopes[self.bodies[id]].parent,
            None => self.scope_of[node],
        }
    }
}
