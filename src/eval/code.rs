//! Flattens the IR into instructions.

use super::instruction::{Action, Instruction};
use super::values::{linear_store, load};
use crate::ir::{
    Arithmetic, Condition, Expr, Kind, Place, Program, Statement, Tape, free_jump, schedule,
};
use crate::options::EndOfInput;
use crate::source::Span;

/// Where an instruction came from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    pub span: Span,
    /// The statement that it is the start of, counted in the order of the text.
    /// The machine pauses only in front of such instructions.
    pub statement: Option<u32>,
}

/// A program that is ready to run.
pub struct Code {
    pub(super) instructions: Vec<Instruction>,
    pub(super) origins: Vec<Origin>,
    pub(super) actions: Vec<Action>,
    pub(super) arithmetic: Arithmetic,
    pub(super) variables: usize,
    pub(super) temporaries: usize,
    pub(super) tape: Tape,
    pub(super) margin: usize,
    pub(super) end_of_input: EndOfInput,
    pub(super) fixed_input: Option<Vec<u8>>,
}

impl Code {
    pub fn compile(program: &Program) -> Self {
        let code = Self {
            instructions: Vec::new(),
            origins: Vec::new(),
            actions: Vec::new(),
            arithmetic: program.arithmetic,
            variables: program.variables.len(),
            temporaries: 0,
            tape: program.tape.clone().unwrap_or(Tape { limit: 1, cells: vec![0], pointer: 0 }),
            margin: if program.tape.is_some() { program.margin() } else { 0 },
            end_of_input: program.end_of_input,
            fixed_input: program.fixed_input.clone(),
        };
        let origin = Origin { span: Span::default(), statement: None };
        let mut compiler =
            Compiler { code, origin, statements: 0, last_landing: 0, loops: Vec::new() };
        compiler.block(&program.body);
        compiler.origin = Origin { span: Span::default(), statement: Some(compiler.statements) };
        compiler.act(Action::Halt);
        compiler.code
    }

    /// Makes the program fail when its tape grows past `limit`, if it would not do so sooner.
    pub fn lower_tape_limit(&mut self, limit: u64) {
        self.tape.limit = self.tape.limit.min(limit);
    }

    /// Makes a run stop as if interrupted when it first comes to this statement.
    pub fn pause_at(&mut self, statement: usize) {
        let is_start = |origin: &Origin| origin.statement == Some(statement as u32);
        if let Some(index) = self.origins.iter().position(is_start) {
            self.instructions[index] = Instruction::Act(self.actions.len() as u32);
            self.actions.push(Action::Pause);
        }
    }
}

struct Compiler {
    code: Code,
    /// For the next instruction.
    origin: Origin,
    statements: u32,
    /// The last instruction that a jump lands on; nothing is fused across it.
    last_landing: usize,
    /// For each open loop, its start and the jumps that leave it.
    loops: Vec<(u32, Vec<usize>)>,
}

impl Compiler {
    fn push(&mut self, instruction: Instruction) -> usize {
        if let Instruction::Keep(index) = instruction {
            self.code.temporaries = self.code.temporaries.max(index as usize + 1);
        }
        self.code.instructions.push(instruction);
        self.code.origins.push(self.origin);
        self.origin.statement = None;
        self.code.instructions.len() - 1
    }

    fn act(&mut self, action: Action) -> usize {
        if let Action::Store(Place::Temporary(index), _) = action {
            self.code.temporaries = self.code.temporaries.max(index as usize + 1);
        }
        self.code.actions.push(action);
        self.push(Instruction::Act(self.code.actions.len() as u32 - 1))
    }

    fn landing(&mut self) -> u32 {
        self.last_landing = self.code.instructions.len();
        self.last_landing as u32
    }

    /// Makes the jump at `index` land on the next instruction.
    fn land(&mut self, index: usize) {
        let here = self.landing();
        match &mut self.code.instructions[index] {
            Instruction::Jump { to }
            | Instruction::JumpOnAccumulator { to, .. }
            | Instruction::JumpIfZero { to, .. }
            | Instruction::JumpUnlessZero { to, .. } => *to = here,
            Instruction::Act(action) => {
                if let Action::JumpIf { to, .. } = &mut self.code.actions[*action as usize] {
                    *to = here;
                }
            }
            _ => {}
        }
    }

    fn jump_if(&mut self, condition: &Condition, when: bool, to: u32) -> usize {
        let (Condition::Zero(value) | Condition::NonZero(value)) = condition else {
            return self.act(Action::JumpIf { condition: condition.clone(), when, to });
        };
        let if_zero = matches!(condition, Condition::Zero(_)) == when;
        let Some(Place::Cell(cell)) = value.as_place() else {
            return match self.load(value, 0) {
                Some(()) => self.push(Instruction::JumpOnAccumulator { if_zero, to }),
                None => self.act(Action::JumpIf { condition: condition.clone(), when, to }),
            };
        };
        let mut slide = 0;
        if let Some(&Instruction::Slide(distance)) =
            self.code.instructions[self.last_landing..].last()
        {
            self.code.instructions.pop();
            self.origin = self.code.origins.pop().unwrap_or(self.origin);
            slide = distance;
        }
        self.push(match if_zero {
            true => Instruction::JumpIfZero { slide, cell, to },
            false => Instruction::JumpUnlessZero { slide, cell, to },
        })
    }

    fn block(&mut self, block: &[Statement]) {
        for statement in block {
            self.origin = Origin { span: statement.span, statement: Some(self.statements) };
            self.statements += 1;
            self.statement(&statement.kind);
        }
    }

    fn statement(&mut self, kind: &Kind) {
        let origin = self.origin;
        let inside = Origin { statement: None, ..origin };
        match kind {
            Kind::Add { place: Place::Cell(cell), amount } => {
                _ = self.push(Instruction::Add { cell: *cell, amount: *amount })
            }
            Kind::Add { place: Place::Variable(index), amount } => {
                _ = self.act(Action::AddToVariable(*index, *amount))
            }
            Kind::Add { .. } | Kind::Set { .. } | Kind::Assign(_) => {
                let stores = schedule(&kind.stores().unwrap_or_default(), self.code.arithmetic, 0);
                let spare = stores.len() as u32;
                stores.into_iter().for_each(|(place, value)| self.store(place, value, spare));
            }
            Kind::Move(distance) => _ = self.push(Instruction::Move(*distance)),
            Kind::Slide(distance) => _ = self.push(Instruction::Slide(*distance)),
            Kind::Scan(scan) => {
                _ = self.push(Instruction::Scan { stride: scan.stride, until: scan.until })
            }
            Kind::Reach(side) => _ = self.push(Instruction::Reach(*side)),
            Kind::Print(encoding, value) => {
                _ = self.act(Action::Print(*encoding, (**value).clone()))
            }
            Kind::Write(bytes) => _ = self.act(Action::Write(bytes.clone())),
            Kind::Read(place) => _ = self.act(Action::Read(*place)),
            Kind::ReadCharacters(places) => _ = self.act(Action::ReadCharacters(*places)),
            Kind::SetFlag(flag, value) => _ = self.act(Action::SetFlag(*flag, *value)),
            Kind::Halt => _ = self.act(Action::Halt),
            Kind::Fail(fault) => _ = self.act(Action::Fail((**fault).clone())),
            Kind::Detour(body) => {
                self.act(Action::LeaveOnDetour);
                self.block(body);
                self.origin = inside;
                self.act(Action::ReturnFromDetour);
            }
            Kind::If(it) => {
                let mut skip = self.jump_if(&it.condition, false, 0);
                self.block(&it.then);
                if !it.otherwise.is_empty() {
                    self.origin = inside;
                    let over = self.push(Instruction::Jump { to: 0 });
                    self.land(std::mem::replace(&mut skip, over));
                    self.block(&it.otherwise);
                }
                self.land(skip);
            }
            Kind::Loop(_) if kind.is_hang() => _ = self.act(Action::Hang),
            Kind::Loop(it) => {
                let start = if free_jump(&it.body, &Kind::Continue) { self.landing() } else { 0 };
                let exits = vec![self.jump_if(&it.condition, false, 0)];
                let body = self.landing();
                self.loops.push((start, exits));
                self.block(&it.body);
                // Pausing at the way back is the same as pausing in front of the loop.
                self.origin =
                    Origin { span: if it.end.is_empty() { origin.span } else { it.end }, ..origin };
                self.jump_if(&it.condition, true, body);
                self.loops
                    .pop()
                    .into_iter()
                    .flat_map(|(_, exits)| exits)
                    .for_each(|exit| self.land(exit));
            }
            Kind::Break => {
                let exit = self.push(Instruction::Jump { to: 0 });
                self.loops.last_mut().into_iter().for_each(|(_, exits)| exits.push(exit));
            }
            Kind::Continue => {
                _ = self.push(Instruction::Jump {
                    to: self.loops.last().map_or(0, |(start, _)| *start),
                })
            }
            Kind::Call(_) | Kind::Return => unreachable!("functions exist only in back ends"),
        }
    }

    fn load(&mut self, value: &Expr, spare: u32) -> Option<()> {
        let code = self.code.arithmetic.is_wrapping().then(|| load(value, spare))??;
        code.into_iter().for_each(|instruction| _ = self.push(instruction));
        Some(())
    }

    fn store(&mut self, place: Place, value: Expr, spare: u32) {
        if let Place::Cell(cell) = place {
            if let (true, None, Some(last)) =
                (value.is_zero(), self.origin.statement, self.code.instructions.last_mut())
                && let Instruction::AddProduct { cell: to, from, factor } = *last
                && from == cell
            {
                *last = Instruction::Drain { cell: to, from, factor };
                return;
            }
            if let Some(code) = linear_store(cell, &value) {
                return code.into_iter().for_each(|instruction| _ = self.push(instruction));
            }
        }
        match place {
            Place::Cell(cell) if self.load(&value, spare).is_some() => {
                self.push(Instruction::Put(cell))
            }
            Place::Temporary(index) if self.load(&value, spare).is_some() => {
                self.push(Instruction::Keep(index))
            }
            _ => self.act(Action::Store(place, value)),
        };
    }
}
