//! Writes a laid-out graph as statements.
//!
//! At first every jump sets the flag `jump_to` to its target, and control then runs on: off the end
//! of its scope, or by a `break` or `continue`. Until it gets to the target, the jump is *in
//! transit*. A block that it must pass on the way is put under a test of the flag.
//!
//! ```text
//! if … { jump_to = B } else { …; if … { jump_to = B } else { jump_to = C } }
//! if jump_to == B { B; jump_to = C }
//! C
//! ```
//!
//! Here jumps to both B and C are in transit in front of B, so B needs the test. In front of C
//! there are only jumps to C, so it needs none. Most jumps pass no test at all, and their stores to
//! the flag are dropped again at the end.

use std::collections::{BTreeSet, HashMap};

use super::layout::{Layout, ScopeId, WHOLE_PROGRAM};
use super::loops::{Forest, Item, LoopId};
use super::{BasicBlock, Edge, Exit, FIRST_BLOCK, Node};
use crate::ir::{Block, Condition, Flag, Kind, Statement};
use crate::source::Span;

pub fn emit(blocks: Vec<BasicBlock<Node>>, forest: &Forest, layout: &Layout) -> Block {
    let mut emitter = Emitter {
        needs_flag: vec![false; blocks.len()],
        blocks,
        forest,
        layout,
        breaks: forest.loops.iter().map(|_| InTransit::default()).collect(),
        way_back: vec![Span::NOWHERE; forest.loops.len()],
        is_open: vec![false; forest.loops.len()],
    };
    let mut body = Block::new();
    emitter.scope(WHOLE_PROGRAM, InTransit::of(FIRST_BLOCK), &mut body);
    // Control starts at the first block without a store, so that block gets the flag's first value,
    // 0.
    let mut numbers = HashMap::from([(FIRST_BLOCK as u32, 0)]);
    keep_needed_flags(&mut body, &emitter.needs_flag, &mut numbers);
    body
}

/// The targets that control may be on its way to, at some point in the output.
#[derive(Default)]
struct InTransit {
    targets: BTreeSet<Node>,
    /// Those that have not yet passed a test of the flag.
    untested: Vec<Node>,
}

impl InTransit {
    fn of(target: Node) -> Self {
        Self { targets: BTreeSet::from([target]), untested: vec![target] }
    }

    fn merge(&mut self, mut other: Self) {
        // The smaller set goes into the larger, or a long row of merges would take quadratic time.
        if other.targets.len() > self.targets.len() {
            std::mem::swap(self, &mut other);
        }
        self.untested
            .extend(other.untested.into_iter().filter(|target| other.targets.contains(target)));
        self.targets.extend(other.targets);
    }
}

struct Emitter<'a> {
    blocks: Vec<BasicBlock<Node>>,
    forest: &'a Forest,
    layout: &'a Layout,
    /// Whether jumps to each block must set the flag.
    needs_flag: Vec<bool>,
    /// Where the breaks out of each loop are going.
    breaks: Vec<InTransit>,
    /// A jump that takes each loop round again.
    way_back: Vec<Span>,
    /// Whether each loop is being written.
    is_open: Vec<bool>,
}

impl Emitter<'_> {
    /// Appends a scope that the jumps `in_transit` enter, and returns those that run off its end.
    fn scope(
        &mut self,
        scope: ScopeId,
        mut in_transit: InTransit,
        output: &mut Block,
    ) -> InTransit {
        let (forest, layout) = (self.forest, self.layout);
        for &item in &layout.scopes[scope].items {
            let entries = match &item {
                Item::Block(node) => std::slice::from_ref(node),
                Item::Loop(id) => &forest.loops[*id].entries,
            };
            if let Item::Loop(id) = item
                && entries.len() > 1
            {
                // Each entry of such a loop tests the flag anyway, so the loop needs no test
                // around it: a jump to somewhere else goes in, matches nothing, and breaks out.
                entries.iter().for_each(|entry| in_transit.merge(InTransit::of(*entry)));
                in_transit = self.repeat(id, in_transit, output);
                continue;
            }
            let entry = entries[0];
            if !in_transit.targets.contains(&entry) {
                continue;
            }
            let is_guarded = in_transit.targets.len() > 1;
            if is_guarded {
                self.note_flag_test(&mut in_transit);
            }
            in_transit.targets.remove(&entry);
            let mut body = Block::new();
            in_transit.merge(match item {
                Item::Block(node) => self.block(node, &mut body),
                Item::Loop(id) => self.repeat(id, InTransit::of(entry), &mut body),
            });
            if is_guarded {
                output.push(when(Condition::FlagIs(Flag::JumpTo, entry as u32), body));
            } else {
                output.append(&mut body);
            }
        }
        in_transit
    }

    /// The flag is tested here, so every jump that is in transit must really set it.
    fn note_flag_test(&mut self, in_transit: &mut InTransit) {
        for target in in_transit.untested.drain(..) {
            self.needs_flag[target] |= in_transit.targets.contains(&target);
        }
    }

    /// Appends a loop as `while true`, and returns the jumps that leave it.
    fn repeat(&mut self, id: LoopId, in_transit: InTransit, output: &mut Block) -> InTransit {
        let entries = &self.forest.loops[id].entries;
        let mut body = Block::new();
        self.is_open[id] = true;
        let mut leaving = self.scope(self.layout.bodies[id], in_transit, &mut body);
        self.is_open[id] = false;
        // Jumps out of inner loops end up here: some go round again, and the others go further out.
        let again: Vec<Node> =
            entries.iter().copied().filter(|entry| leaving.targets.contains(entry)).collect();
        if leaving.targets.len() > again.len() {
            if !again.is_empty() {
                self.note_flag_test(&mut leaving);
            }
            let go_round = |entry: &Node| {
                when(
                    Condition::FlagIs(Flag::JumpTo, *entry as u32),
                    vec![Kind::Continue.at(Span::NOWHERE)],
                )
            };
            body.extend(again.iter().map(go_round));
            body.push(Kind::Break.at(Span::NOWHERE));
        }
        again.iter().for_each(|entry| _ = leaving.targets.remove(entry));
        leaving.merge(std::mem::take(&mut self.breaks[id]));
        output.push(Kind::repeat(Condition::Always, body, self.way_back[id]).at(self.way_back[id]));
        leaving
    }

    /// Appends a block and its exit, and returns the jumps that run on from there.
    fn block(&mut self, node: Node, output: &mut Block) -> InTransit {
        let enclosing_loop = self.layout.scopes[self.layout.scope_of[node]].enclosing_loop;
        output.append(&mut self.blocks[node].statements);
        match self.blocks[node].exit {
            Exit::Halt => {
                if !output.last().is_some_and(|last| last.kind.diverts()) {
                    output.push(Kind::Halt.at(Span::NOWHERE));
                }
                InTransit::default()
            }
            Exit::Goto(edge) => self.jump(edge, enclosing_loop, output),
            Exit::Branch { place, span, zero, non_zero } => {
                let (mut then, mut otherwise) = (Block::new(), Block::new());
                let mut in_transit = self.jump(zero, enclosing_loop, &mut then);
                in_transit.merge(self.jump(non_zero, enclosing_loop, &mut otherwise));
                output.push(Kind::branch(Condition::zero(place), then, otherwise).at(span));
                in_transit
            }
        }
    }

    /// Appends what stands for one edge, and returns the jumps that run on from there. If the
    /// target opens an arm, the whole arm is written here.
    fn jump(
        &mut self,
        Edge { target, span }: Edge<Node>,
        enclosing_loop: Option<LoopId>,
        output: &mut Block,
    ) -> InTransit {
        let (forest, layout) = (self.forest, self.layout);
        let arrival = layout.arrival_scope(forest, target);
        let entered = forest.entry_of(target);
        let goes_back = entered.is_some_and(|id| self.is_open[id]);
        if layout.opens_arm[target] && !goes_back {
            return self.scope(arrival, InTransit::of(target), output);
        }
        // The loop whose body the jump must get out of, to go round again or to go further out.
        let leaves =
            enclosing_loop.filter(|_| layout.scopes[arrival].enclosing_loop != enclosing_loop);
        let is_side_exit = leaves.is_some_and(|id| layout.follow[id] != Some(target));
        let ending = &self.blocks[target];
        if is_side_exit && matches!(ending.exit, Exit::Halt) && ending.statements.len() <= 1 {
            // A copy of the program's last statement reads better than a flag to get there.
            output.extend(ending.statements.iter().cloned());
            if !ending.statements.iter().any(|last| last.kind.diverts()) {
                output.push(Kind::Halt.at(span));
            }
            return InTransit::default();
        }
        output.push(Kind::SetFlag(Flag::JumpTo, target as u32).at(span));
        if goes_back && let Some(id) = entered {
            self.way_back[id] = span;
        }
        match leaves {
            None => return InTransit::of(target),
            Some(_) if entered == enclosing_loop => output.push(Kind::Continue.at(span)),
            Some(id) => {
                self.breaks[id].merge(InTransit::of(target));
                output.push(Kind::Break.at(span));
            }
        }
        InTransit::default()
    }
}

fn when(condition: Condition, body: Block) -> Statement {
    Kind::branch(condition, body, Block::new()).at(Span::NOWHERE)
}

/// Drops the stores to the flag that nothing tests. The other targets get small `numbers` in place
/// of their nodes, in the order in which they appear.
fn keep_needed_flags(block: &mut Block, needs_flag: &[bool], numbers: &mut HashMap<u32, u32>) {
    block.retain(|statement| match statement.kind {
        Kind::SetFlag(_, target) => needs_flag[target as usize],
        _ => true,
    });
    for statement in block {
        let target = match &mut statement.kind {
            Kind::SetFlag(_, target) => Some(target),
            Kind::If(branch) => match &mut branch.condition {
                Condition::FlagIs(_, target) => Some(target),
                _ => None,
            },
            _ => None,
        };
        if let Some(target) = target {
            let next = numbers.len() as u32;
            *target = *numbers.entry(*target).or_insert(next);
        }
        statement.kind.blocks_mut().for_each(|inner| keep_needed_flags(inner, needs_flag, numbers));
    }
}
