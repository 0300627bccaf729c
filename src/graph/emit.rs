//! Writes a laid-out graph as statements.
//!
//! A forward jump sets the target flag and runs off the end of its scope. The blocks that it must
//! pass are put under a test of the flag. Most jumps pass nothing, and their flag is dropped again.

use std::collections::{BTreeSet, HashMap};

use super::layout::{Layout, ScopeId};
use super::loops::{Forest, Item, LoopId};
use super::{BasicBlock, Edge, Exit, Node};
use crate::ir::{Block, Condition, Flag, Kind, Statement};
use crate::source::Span;

pub fn emit(blocks: Vec<BasicBlock<Node>>, forest: &Forest, layout: &Layout) -> Block {
    let mut emitter = Emitter {
        needs_flag: vec![false; blocks.len()],
        blocks,
        forest,
        layout,
        breaks: forest.loops.iter().map(|_| Pending::default()).collect(),
        way_back: vec![Span::NOWHERE; forest.loops.len()],
        is_open: vec![false; forest.loops.len()],
    };
    let mut body = Block::new();
    emitter.scope(0, Pending::of(0), &mut body);
    let mut numbers = HashMap::from([(0, 0)]);
    keep_needed_flags(&mut body, &emitter.needs_flag, &mut numbers);
    body
}

/// The targets that control may be on its way to, at some point in the output.
#[derive(Default)]
struct Pending {
    targets: BTreeSet<Node>,
    /// Those that have not yet passed a test of the flag.
    untested: Vec<Node>,
}

impl Pending {
    fn of(target: Node) -> Self {
        Self { targets: BTreeSet::from([target]), untested: vec![target] }
    }

    fn merge(&mut self, mut other: Self) {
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
    breaks: Vec<Pending>,
    /// A jump that takes each loop round again.
    way_back: Vec<Span>,
    /// Whether each loop is being written.
    is_open: Vec<bool>,
}

impl Emitter<'_> {
    /// Appends a scope that is entered on the way to `pending`, and returns what runs off its end.
    fn scope(&mut self, scope: ScopeId, mut pending: Pending, output: &mut Block) -> Pending {
        let (forest, layout) = (self.forest, self.layout);
        for &item in &layout.scopes[scope].items {
            let entries = match &item {
                Item::Block(node) => std::slice::from_ref(node),
                Item::Loop(id) => &forest.loops[*id].entries,
            };
            if let (Item::Loop(id), [_, _, ..]) = (item, entries) {
                // Its entries test the flag anyway, so other jumps can pass straight through.
                entries.iter().for_each(|entry| pending.merge(Pending::of(*entry)));
                pending = self.repeat(id, pending, output);
                continue;
            }
            let entry = entries[0];
            if !pending.targets.contains(&entry) {
                continue;
            }
            let is_guarded = pending.targets.len() > 1;
            if is_guarded {
                self.test_flag(&mut pending);
            }
            pending.targets.remove(&entry);
            let mut body = Block::new();
            pending.merge(match item {
                Item::Block(node) => self.block(node, &mut body),
                Item::Loop(id) => self.repeat(id, Pending::of(entry), &mut body),
            });
            if is_guarded {
                output.push(when(Condition::FlagIs(Flag::Target, entry as u32), body));
            } else {
                output.append(&mut body);
            }
        }
        pending
    }

    fn test_flag(&mut self, pending: &mut Pending) {
        for target in pending.untested.drain(..) {
            self.needs_flag[target] |= pending.targets.contains(&target);
        }
    }

    fn repeat(&mut self, id: LoopId, pending: Pending, output: &mut Block) -> Pending {
        let entries = &self.forest.loops[id].entries;
        let mut body = Block::new();
        self.is_open[id] = true;
        let mut leaving = self.scope(self.layout.bodies[id], pending, &mut body);
        self.is_open[id] = false;
        // Jumps out of inner loops end up here: some go round again, and the others go further out.
        let again: Vec<Node> =
            entries.iter().copied().filter(|entry| leaving.targets.contains(entry)).collect();
        if leaving.targets.len() > again.len() {
            if !again.is_empty() {
                self.test_flag(&mut leaving);
            }
            let go_round = |entry: &Node| {
                when(
                    Condition::FlagIs(Flag::Target, *entry as u32),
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

    fn block(&mut self, node: Node, output: &mut Block) -> Pending {
        let inside = self.layout.scopes[self.layout.scope_of[node]].inside;
        output.append(&mut self.blocks[node].statements);
        match self.blocks[node].exit {
            Exit::Halt => {
                if !output.last().is_some_and(|last| last.kind.diverts()) {
                    output.push(Kind::Halt.at(Span::NOWHERE));
                }
                Pending::default()
            }
            Exit::Goto(edge) => self.jump(edge, inside, output),
            Exit::Branch { place, span, zero, non_zero } => {
                let (mut then, mut otherwise) = (Block::new(), Block::new());
                let mut pending = self.jump(zero, inside, &mut then);
                pending.merge(self.jump(non_zero, inside, &mut otherwise));
                output.push(Kind::branch(Condition::zero(place), then, otherwise).at(span));
                pending
            }
        }
    }

    fn jump(
        &mut self,
        Edge { target, span }: Edge<Node>,
        inside: Option<LoopId>,
        output: &mut Block,
    ) -> Pending {
        let (forest, layout) = (self.forest, self.layout);
        let arrival = layout.arrival_scope(forest, target);
        let entered = forest.entry_of(target);
        let goes_back = entered.is_some_and(|id| self.is_open[id]);
        if layout.opens_arm[target] && !goes_back {
            return self.scope(arrival, Pending::of(target), output);
        }
        let leaves = inside.filter(|_| layout.scopes[arrival].inside != inside);
        let ending = &self.blocks[target];
        if leaves.is_some_and(|id| layout.follow[id] != Some(target))
            && matches!(ending.exit, Exit::Halt)
            && ending.statements.len() <= 1
        {
            // A copy of the program's last step reads better than a flag to get there.
            output.extend(ending.statements.iter().cloned());
            if !ending.statements.iter().any(|last| last.kind.diverts()) {
                output.push(Kind::Halt.at(span));
            }
            return Pending::default();
        }
        output.push(Kind::SetFlag(Flag::Target, target as u32).at(span));
        if let (true, Some(id)) = (goes_back, entered) {
            self.way_back[id] = span;
        }
        match leaves {
            None => return Pending::of(target),
            Some(_) if entered == inside => output.push(Kind::Continue.at(span)),
            Some(id) => {
                self.breaks[id].merge(Pending::of(target));
                output.push(Kind::Break.at(span));
            }
        }
        Pending::default()
    }
}

fn when(condition: Condition, body: Block) -> Statement {
    Kind::branch(condition, body, Block::new()).at(Span::NOWHERE)
}

/// Drops the flags that nothing tests, and numbers the others in the order in which they appear.
fn keep_needed_flags(block: &mut Block, needs_flag: &[bool], numbers: &mut HashMap<u32, u32>) {
    block.retain(|statement| !matches!(statement.kind, Kind::SetFlag(_, target) if !needs_flag[target as usize]));
    for statement in block {
        let target = match &mut statement.kind {
            Kind::SetFlag(_, target) => Some(target),
            Kind::If(it) => match &mut it.condition {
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
