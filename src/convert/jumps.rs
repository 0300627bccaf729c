//! Turns a program on variables back into basic blocks, for targets that can jump anywhere.
//!
//! A node is an operation together with the value of the jump flag, so the flag vanishes.

use super::flag::{FlagFlow, State};
use super::flat::flatten;
use crate::graph::{BasicBlock, Edge, Exit, Graph, Node};
use crate::ir::flat::Operation;
use crate::ir::{self, Block, Condition, Encoding, Flag, Kind, Place, Program, Statement};
use crate::source::Span;

/// The most variables that a [`RegisterProgram`] has.
pub const REGISTERS: usize = 2;

/// A program that only adds to registers, tests them, prints them as characters, and fails.
pub struct RegisterProgram {
    /// Whether the registers start with two characters of input, and not with zero.
    pub reads: bool,
    pub blocks: Vec<BasicBlock<Node>>,
}

pub fn register(place: Place) -> usize {
    match place {
        Place::Variable(index) => index as usize,
        _ => unreachable!("a register program has only variables"),
    }
}

/// An edge that stands for nothing in the source.
pub fn edge<Target>(target: Target) -> Edge<Target> {
    Edge { target, span: Span::default() }
}

impl RegisterProgram {
    /// The program in this form, if it has no other statements.
    pub fn new(program: &Program) -> Option<Self> {
        let in_order = Kind::ReadCharacters([Place::Variable(0), Place::Variable(1)]);
        let reads = program.body.first().is_some_and(|first| first.kind == in_order);
        // While a variable is still zero, storing in it is adding to it.
        let sets_variable = |(index, statement): &(u32, &Statement)| matches!(statement.kind, Kind::Set { place, .. } if place == Place::Variable(*index));
        let loads =
            if reads { 1 } else { (0..).zip(&program.body).take_while(sets_variable).count() };
        let is_foreign = |kind: &Kind| !suits_registers(kind);
        if program.tape.is_some()
            || program.variables.len() > REGISTERS
            || ir::any(&program.body[loads..], &is_foreign)
        {
            return None;
        }
        let operations = flatten(program);
        let explorer = Explorer::new(&operations);
        let declarations =
            Program::with_variables(program.arithmetic, &program.variables, Block::new());
        let graph = Graph::explore(declarations, explorer.flow.settle(0, 0), |state| {
            explorer.block_from(state)
        });
        Some(Self { reads, blocks: graph.blocks })
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.blocks.iter().flat_map(|block| &block.statements)
    }
}

fn suits_registers(kind: &Kind) -> bool {
    match (kind, kind.condition()) {
        (_, Some(Condition::Zero(value) | Condition::NonZero(value))) => value.as_place().is_some(),
        (_, Some(Condition::Less(..))) => false,
        (Kind::Print(encoding, value), _) => {
            *encoding == Encoding::Character && value.as_place().is_some()
        }
        (
            Kind::If(_) | Kind::Loop(_) | Kind::Break | Kind::Continue | Kind::Halt | Kind::Fail(_),
            _,
        )
        | (Kind::Add { .. } | Kind::SetFlag(Flag::Target, _), _) => true,
        _ => false,
    }
}

struct Explorer<'a> {
    operations: &'a [Operation<'a>],
    /// Whether anything but the operation before can lead to each one.
    is_landing: Vec<bool>,
    flow: FlagFlow<'a>,
}

impl<'a> Explorer<'a> {
    fn new(operations: &'a [Operation<'a>]) -> Self {
        let mut is_landing = vec![false; operations.len()];
        operations
            .iter()
            .filter_map(Operation::target)
            .for_each(|target| is_landing[target] = true);
        Self { operations, is_landing, flow: FlagFlow::new(operations) }
    }

    fn block_from(&self, State { mut at, flag }: State) -> BasicBlock<State> {
        let towards = |at| edge(self.flow.settle(at, flag));
        let mut statements = Block::new();
        let exit = loop {
            match self.operations[at] {
                Operation::Jump(to) | Operation::Repeat { head: to, .. } => {
                    break Exit::Goto(towards(to));
                }
                Operation::Halt => break Exit::Halt,
                Operation::LeaveOnDetour | Operation::ReturnFromDetour => {
                    unreachable!("a register program has no tape")
                }
                Operation::Test { condition, otherwise } => {
                    let Some(place) = condition.operands().find_map(ir::Expr::as_place) else {
                        break Exit::Goto(towards(at));
                    };
                    let (zero, non_zero) = match condition {
                        Condition::Zero(_) => (towards(at + 1), towards(otherwise)),
                        _ => (towards(otherwise), towards(at + 1)),
                    };
                    break Exit::Branch { place, span: Span::default(), zero, non_zero };
                }
                Operation::Do(statement) => match statement.kind {
                    Kind::SetFlag(..) => break Exit::Goto(towards(at)),
                    Kind::ReadCharacters(_) => {}
                    Kind::Set { place, value } => {
                        statements.push(Kind::Add { place, amount: value }.at(statement.span));
                    }
                    Kind::Fail(_) => {
                        statements.push(statement.clone());
                        break Exit::Halt;
                    }
                    _ => statements.push(statement.clone()),
                },
            }
            at += 1;
            if self.is_landing[at] {
                break Exit::Goto(towards(at));
            }
        };
        BasicBlock { statements, exit }
    }
}
