//! Decides where in the structured program each block goes.
//!
//! A block that only one branch leads to becomes an arm of that branch. Any other goes at the end of
//! the innermost scope that holds all the jumps to it, and so directly after its dominator, as in
//! Norman Ramsey's "Beyond Relooper" (2022). What follows a loop is lifted out of that loop.

use super::loops::{Forest, Item, LoopId};
use super::{BasicBlock, Exit, Node};

/// An index into [`Layout::scopes`]; the whole program is 0.
pub type ScopeId = usize;

/// Ifs nest no deeper than this within one loop, and in all. Further arms go under a flag instead.
const DEEPEST_IFS: usize = 64;
const DEEPEST_SCOPE: usize = 5_000;

pub struct Layout {
    pub scopes: Vec<Scope>,
    /// The scope that holds each block.
    pub scope_of: Vec<ScopeId>,
    /// Whether each block opens an arm of the branch that leads to it.
    pub opens_arm: Vec<bool>,
    /// The body of each loop.
    pub bodies: Vec<ScopeId>,
    /// For each loop, the block that a plain `break` should lead to.
    pub follow: Vec<Option<Node>>,
}

pub struct Scope {
    pub items: Vec<Item>,
    pub parent: ScopeId,
    /// The innermost loop statement around the scope.
    pub inside: Option<LoopId>,
    /// The loop that its blocks belong to. It differs from `inside` in an arm that leaves a loop.
    owner: Option<LoopId>,
    /// The outermost scope around it with the same `inside` and `owner`.
    base: ScopeId,
    depth: usize,
}

impl Layout {
    pub fn new(blocks: &[BasicBlock<Node>], forest: &Forest) -> Self {
        let mut layout = Self {
            scopes: vec![Scope {
                items: Vec::new(),
                parent: 0,
                inside: None,
                owner: None,
                base: 0,
                depth: 0,
            }],
            scope_of: vec![0; blocks.len()],
            opens_arm: vec![false; blocks.len()],
            bodies: Vec::new(),
            follow: vec![None; forest.loops.len()],
        };
        layout.choose_follows(blocks, forest);
        for &item in &forest.order {
            match item {
                Item::Loop(id) => {
                    let it = &forest.loops[id];
                    let scope = match it.entries[..] {
                        [entry] => {
                            layout.scope_for(blocks, entry, &it.entered_from, it.parent, true)
                        }
                        _ => layout.lift(layout.scope_around(&it.entered_from), it.parent),
                    };
                    layout.scopes[scope].items.push(item);
                    let body = layout.open(scope, Some(id), Some(id));
                    layout.bodies.push(body);
                }
                Item::Block(node) => {
                    let scope = match forest.entry_of(node) {
                        Some(id) => layout.bodies[id],
                        None => layout.scope_for(
                            blocks,
                            node,
                            &forest.predecessors[node],
                            forest.loop_of[node],
                            false,
                        ),
                    };
                    layout.scopes[scope].items.push(item);
                    layout.scope_of[node] = scope;
                }
            }
        }
        layout
    }

    /// A loop's first way out is the one that can go into its header. But if that only leads on
    /// to where another way out goes, both can be a plain `break` to the place where they meet.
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

    /// The scope for what starts at `node`, is jumped to from `sources`, and belongs to `owner`.
    fn scope_for(
        &mut self,
        blocks: &[BasicBlock<Node>],
        node: Node,
        sources: &[Node],
        owner: Option<LoopId>,
        is_loop: bool,
    ) -> ScopeId {
        let mut scope = self.scope_around(sources);
        let Scope { inside, base, depth, owner: source_owner, .. } = self.scopes[scope];
        if let [source] = *sources
            && let Exit::Branch { .. } = blocks[source].exit
        {
            // A side exit can stay in its loop, as long as that does not make a `continue` distant.
            let is_straight = !is_loop && !matches!(blocks[node].exit, Exit::Branch { .. });
            let is_side_exit =
                |id: LoopId| self.follow[id] != Some(node) && (owner.is_none() || is_straight);
            if source_owner == owner || source_owner.is_some_and(is_side_exit) {
                if depth - self.scopes[base].depth < DEEPEST_IFS && depth < DEEPEST_SCOPE {
                    self.opens_arm[node] = true;
                    return self.open(scope, inside, owner);
                }
                scope = base;
            }
        }
        self.lift(scope, owner)
    }

    fn scope_around(&self, nodes: &[Node]) -> ScopeId {
        nodes
            .iter()
            .map(|node| self.scope_of[*node])
            .reduce(|left, right| self.common_scope(left, right))
            .unwrap_or(0)
    }

    /// Leaves the loops around `scope` until it is directly in `owner`.
    fn lift(&self, mut scope: ScopeId, owner: Option<LoopId>) -> ScopeId {
        while let Some(id) = self.scopes[scope].owner.filter(|id| Some(*id) != owner) {
            scope = self.scopes[self.bodies[id]].parent;
        }
        scope
    }

    fn open(&mut self, parent: ScopeId, inside: Option<LoopId>, owner: Option<LoopId>) -> ScopeId {
        let (id, outer) = (self.scopes.len(), &self.scopes[parent]);
        let base = if (outer.inside, outer.owner) == (inside, owner) { outer.base } else { id };
        self.scopes.push(Scope {
            items: Vec::new(),
            parent,
            inside,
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

    /// The scope in which a jump to `node` from before arrives: for an entry, that of its loop.
    pub fn arrival_scope(&self, forest: &Forest, node: Node) -> ScopeId {
        match forest.entry_of(node) {
            Some(id) => self.scopes[self.bodies[id]].parent,
            None => self.scope_of[node],
        }
    }
}
