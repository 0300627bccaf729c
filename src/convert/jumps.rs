//! Turns a program on variables back into basic blocks, for targets that can jump anywhere.
//!
//! A node is an operation together with the value of the jump flag, so the flag vanishes.

use super::flat::{Operation, flatten};
use crate::graph::{BasicBlock, Edge, Exit, Graph, Node};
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
        let explorer = Explorer::new(flatten(program));
        let declarations =
            Program::with_variables(program.arithmetic, &program.variables, Block::new());
        let graph =
            Graph::explore(declarations, explorer.settle(0, 0), |state| explorer.block_from(state));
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    at: usize,
    /// Zero where nothing will test it.
    flag: u32,
}

struct Explorer<'a> {
    operations: Vec<Operation<'a>>,
    /// Whether anything but the operation before can lead to each one.
    is_landing: Vec<bool>,
    /// Whether the flag's value at each operation may still be tested.
    flag_matters: Vec<bool>,
}

impl<'a> Explorer<'a> {
    fn new(operations: Vec<Operation<'a>>) -> Self {
        let mut jumps_to = vec![Vec::new(); operations.len()];
        let mut pending = Vec::new();
        for (index, operation) in operations.iter().enumerate() {
            if let Operation::Jump(to) | Operation::Test { otherwise: to, .. } = operation {
                jumps_to[*to].push(index);
            }
            if let Operation::Test {
                condition: Condition::FlagIs(..) | Condition::FlagIsNot(..),
                ..
            } = operation
            {
                pending.push(index);
            }
        }
        let passes_flag_on = |index: &usize| match operations[*index] {
            Operation::Do(statement) => {
                !matches!(statement.kind, Kind::SetFlag(..) | Kind::Fail(_))
            }
            Operation::Jump(_) | Operation::Halt => false,
            Operation::Test { .. } | Operation::ClearCell => true,
        };
        let mut flag_matters = vec![false; operations.len()];
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut flag_matters[index], true) {
                pending.extend(index.checked_sub(1).filter(passes_flag_on));
                let can_jump = |from: &&usize| {
                    !matches!(
                        operations[**from],
                        Operation::Test { condition: Condition::Always, .. }
                    )
                };
                pending.extend(jumps_to[index].iter().filter(can_jump));
            }
        }
        let is_landing = jumps_to.iter().map(|sources| !sources.is_empty()).collect();
        Self { operations, is_landing, flag_matters }
    }

    /// Follows what only steers, as long as that leads forward and so must end.
    fn settle(&self, mut at: usize, mut flag: u32) -> State {
        loop {
            at = match self.operations[at] {
                Operation::Jump(to) if to > at => to,
                Operation::Do(Statement { kind: Kind::SetFlag(_, value), .. }) => {
                    flag = *value;
                    at + 1
                }
                Operation::Test { condition, otherwise } => match condition {
                    Condition::FlagIs(_, value) if flag != *value => otherwise,
                    Condition::FlagIsNot(_, value) if flag == *value => otherwise,
                    Condition::Always | Condition::FlagIs(..) | Condition::FlagIsNot(..) => at + 1,
                    _ => break,
                },
                _ => break,
            };
        }
        State { at, flag: if self.flag_matters[at] { flag } else { 0 } }
    }

    fn block_from(&self, State { mut at, flag }: State) -> BasicBlock<State> {
        let towards = |at| edge(self.settle(at, flag));
        let mut statements = Block::new();
        let exit = loop {
            match self.operations[at] {
                Operation::Jump(to) => break Exit::Goto(towards(to)),
                Operation::Halt | Operation::ClearCell => break Exit::Halt,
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
