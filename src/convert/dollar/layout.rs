//! Writes basic blocks on two registers, in an order that needs few labels.
//!
//! `?x` jumps on zero, so a block is followed by the one for "not zero" where it can be. A jump
//! keeps the current register, so a block has a label for each register that it is entered with.

use super::assembler::{Assembler, Label};
use crate::convert::jumps::{REGISTERS, register};
use crate::graph::{BasicBlock, Exit, Node};
use crate::ir::{Kind, Place};

/// Besides what a register program does, the blocks may set a register that is not negative.
pub fn write(blocks: &[BasicBlock<Node>], entry: Node) -> Assembler {
    let order = order(blocks, entry);
    let mut writer = Writer {
        blocks,
        assembler: Assembler::default(),
        labels: vec![[None; REGISTERS]; blocks.len()],
        current: Some(0),
    };
    // A test has no choice of register. Other jumps then use a label that is there anyway.
    for block in blocks {
        if let Exit::Branch { place, zero, .. } = block.exit {
            writer.label(zero.target, register(place));
        }
    }
    let followers = order.iter().skip(1).copied().map(Some).chain([None]);
    let steps: Vec<_> = order.iter().copied().zip(followers).collect();
    for &(node, follower) in &steps {
        if let Some(target) = onward(&blocks[node]).filter(|target| Some(*target) != follower)
            && writer.labels[target] == [None; REGISTERS]
        {
            writer.label(target, first_register(&blocks[target]));
        }
    }
    for (node, follower) in steps {
        writer.block(node, follower);
    }
    writer.assembler
}

/// Where control goes when no test jumps.
fn onward(block: &BasicBlock<Node>) -> Option<Node> {
    match block.exit {
        Exit::Halt => None,
        Exit::Goto(edge) | Exit::Branch { non_zero: edge, .. } => Some(edge.target),
    }
}

fn only_halts(block: &BasicBlock<Node>) -> bool {
    block.statements.is_empty() && matches!(block.exit, Exit::Halt)
}

fn order(blocks: &[BasicBlock<Node>], entry: Node) -> Vec<Node> {
    let (mut order, mut pending) = (Vec::new(), vec![entry]);
    let mut is_placed = vec![false; blocks.len()];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_placed[node], true) {
            order.push(node);
            pending.extend(blocks[node].exit.targets().filter(|next| !only_halts(&blocks[*next])));
        }
    }
    order
}

fn first_register(block: &BasicBlock<Node>) -> usize {
    let mut first = None;
    for statement in block.statements.iter().take(1) {
        statement.kind.each_read(&mut |place| first = Some(place));
    }
    match (first, block.exit) {
        (Some(place), _) | (None, Exit::Branch { place, .. }) => register(place),
        _ => 0,
    }
}

struct Writer<'a> {
    blocks: &'a [BasicBlock<Node>],
    assembler: Assembler,
    labels: Vec<[Option<Label>; REGISTERS]>,
    /// The current register, or none where control cannot run on from the code before.
    current: Option<usize>,
}

impl Writer<'_> {
    fn label(&mut self, node: Node, register: usize) -> Label {
        if only_halts(&self.blocks[node]) {
            return Label::END;
        }
        *self.labels[node][register].get_or_insert_with(|| self.assembler.new_label())
    }

    fn select(&mut self, register: usize) {
        if self.current.replace(register).is_some_and(|current| current != register) {
            self.assembler.switch();
        }
    }

    /// The labels of `node`, first the one that needs no change of register.
    fn entrances(&self, node: Node) -> impl Iterator<Item = (usize, Label)> + use<> {
        let (first, labels) = (self.current.unwrap_or(0), self.labels[node]);
        [first, 1 - first]
            .into_iter()
            .filter_map(move |register| Some((register, labels[register]?)))
    }

    fn block(&mut self, node: Node, follower: Option<Node>) {
        for (register, label) in self.entrances(node) {
            self.select(register);
            self.assembler.place(label);
        }
        let block = &self.blocks[node];
        for statement in &block.statements {
            self.statement(&statement.kind);
        }
        if let Exit::Branch { place, zero, .. } = block.exit {
            self.select(register(place));
            let label = self.label(zero.target, register(place));
            self.assembler.jump_if_zero(label);
        }
        match onward(block).filter(|target| !only_halts(&self.blocks[*target])) {
            Some(target) if Some(target) == follower => return,
            Some(target) => {
                if let Some((register, label)) = self.entrances(target).next() {
                    self.select(register);
                    self.assembler.jump(label);
                }
            }
            None if self.current.is_some() => self.assembler.halt(),
            None => {}
        }
        self.current = None;
    }

    fn statement(&mut self, kind: &Kind) {
        let mut select = |place: Place| self.select(register(place));
        match kind {
            Kind::Add { amount: 0, .. } => {}
            Kind::Add { place, amount } => {
                select(*place);
                self.assembler.add(*amount);
            }
            Kind::Set { place, value } => {
                select(*place);
                self.assembler.clear();
                self.assembler.add(*value);
            }
            Kind::Print(_, value) => {
                value.each_place(&mut select);
                self.assembler.print();
            }
            Kind::Fail(_) => {
                self.assembler.jump(Label::MISSING);
                self.current = None;
            }
            _ => unreachable!("a register program has no other statements"),
        }
    }
}
