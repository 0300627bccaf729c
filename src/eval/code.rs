//! Chooses instructions for each operation of the flattened IR.

use super::instruction::{Action, Instruction};
use super::values::{linear_store, load};
use crate::ir::flat::{Flat, Operation, Origin};
use crate::ir::{
    Arithmetic, Condition, Encoding, Expr, Kind, Place, Program, Scan, Statement, Tape, schedule,
    size,
};
use crate::options::{EndOfInput, TapeShape};

/// A program that is ready to run.
pub struct Code {
    pub(super) instructions: Vec<Instruction>,
    /// The machine pauses only in front of an instruction that starts a statement.
    pub(super) origins: Vec<Origin>,
    pub(super) actions: Vec<Action>,
    /// In code with probes or counters, the first instruction of each operation.
    pub(super) operation_starts: Vec<u32>,
    pub(super) arithmetic: Arithmetic,
    pub(super) variables: usize,
    pub(super) temporaries: usize,
    pub(super) tape: Tape,
    pub(super) margin: usize,
    /// Only a ring needs [this](Program::reach).
    pub(super) reach: usize,
    pub(super) input_encoding: Encoding,
    pub(super) end_of_input: EndOfInput,
    pub(super) fixed_input: Option<Vec<u8>>,
}

impl Code {
    pub fn compile(program: &Program) -> Self {
        Self::with_marks(program, Marks::None)
    }

    /// The operations that a block is compiled from.
    pub fn flatten(body: &[Statement]) -> Flat<'_> {
        Flat::new(body, Kind::is_hang)
    }

    /// Compiles a program without routines so that it calls [`Host::probe`](super::Host::probe) in
    /// front of some of its [operations](Self::flatten). Code without probes pays nothing for this.
    pub fn with_probes(program: &Program, is_probed: &[bool]) -> Self {
        Self::with_marks(program, Marks::Probes(is_probed))
    }

    /// Compiles a program so that a machine keeps a [`Counter`](super::Counter) for each *block*: a
    /// run of operations that control can enter only at the first. The operations of routines are
    /// numbered on from those of the body.
    pub fn with_counters(program: &Program) -> Self {
        Self::with_marks(program, Marks::Counters)
    }

    fn with_marks(program: &Program, marks: Marks) -> Self {
        let code = Self {
            instructions: Vec::new(),
            origins: Vec::new(),
            actions: Vec::new(),
            operation_starts: Vec::new(),
            arithmetic: program.arithmetic,
            variables: program.variables.len(),
            temporaries: 0,
            tape: program.tape.clone().unwrap_or(Tape {
                shape: TapeShape::Both,
                limit: 1,
                cells: vec![0],
                pointer: 0,
            }),
            margin: if program.tape.is_some() { program.margin() } else { 0 },
            reach: program.ring_size().map_or(0, |_| program.reach()),
            input_encoding: program.input_encoding,
            end_of_input: program.end_of_input,
            fixed_input: program.fixed_input.clone(),
        };
        let mut compiler = Compiler { code, marks, origin: Origin::default(), last_landing: 0 };
        let (mut entries, mut statements) = (Vec::new(), 0);
        for body in program.blocks() {
            let end = if entries.is_empty() { None } else { Some(Instruction::Return) };
            entries.push(compiler.code.instructions.len() as u32);
            statements += compiler.body(body, statements, end);
        }
        for instruction in &mut compiler.code.instructions {
            if let Instruction::Call { to } = instruction {
                *to = entries[1 + *to as usize];
            }
        }
        compiler.code
    }

    /// Whether the operation with this number starts a block, in code with counters.
    pub fn is_counted(&self, operation: usize) -> bool {
        let first = self.instructions.get(self.operation_starts[operation] as usize);
        matches!(first, Some(Instruction::Count(counted)) if *counted as usize == operation)
    }

    pub fn has_tape(&self) -> bool {
        self.margin > 0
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

/// What is put in front of some operations.
#[derive(Clone, Copy)]
enum Marks<'a> {
    None,
    Probes(&'a [bool]),
    Counters,
}

struct Compiler<'a> {
    code: Code,
    marks: Marks<'a>,
    /// For the next instruction.
    origin: Origin,
    /// The last instruction that a jump lands on; nothing is fused across it.
    last_landing: usize,
}

impl Compiler<'_> {
    fn push(&mut self, instruction: Instruction) {
        if let Instruction::Keep(index) = instruction {
            self.code.temporaries = self.code.temporaries.max(index as usize + 1);
        }
        self.code.instructions.push(instruction);
        self.code.origins.push(self.origin);
        self.origin.statement = None;
    }

    fn act(&mut self, action: Action) {
        if let Action::Store(Place::Temporary(index), _) = action {
            self.code.temporaries = self.code.temporaries.max(index as usize + 1);
        }
        self.code.actions.push(action);
        self.push(Instruction::Act(self.code.actions.len() as u32 - 1));
    }

    /// Compiles the program's body, or a routine, which has its own `end`. Its statements are
    /// numbered from `first_statement`. Returns how many there are.
    fn body(&mut self, body: &[Statement], first_statement: u32, end: Option<Instruction>) -> u32 {
        let flat = Code::flatten(body);
        self.code.instructions.reserve(2 * flat.operations.len());
        self.code.origins.reserve(2 * flat.operations.len());
        let (mut starts, first_action) =
            (Vec::with_capacity(flat.operations.len()), self.code.actions.len());
        for (index, is_landing) in flat.landings().into_iter().enumerate() {
            let start = self.code.instructions.len();
            starts.push(start as u32);
            if is_landing {
                self.last_landing = start;
            }
            // A mark starts no statement, so that a machine never pauses in front of it.
            self.origin = Origin { statement: None, ..flat.origins[index] };
            let follows_test =
                index > 0 && matches!(flat.operations[index - 1], Operation::Test { .. });
            match self.marks {
                Marks::Probes(is_probed) if is_probed.get(index) == Some(&true) => {
                    self.act(Action::Probe(index))
                }
                Marks::Counters if is_landing || follows_test => {
                    self.push(Instruction::Count((self.code.operation_starts.len() + index) as u32))
                }
                _ => {}
            }
            self.origin = flat.origins[index];
            self.origin.statement = self.origin.statement.map(|number| first_statement + number);
            match end.filter(|_| index + 1 == flat.operations.len()) {
                Some(end) => {
                    self.origin.statement = None;
                    self.push(end)
                }
                None => self.operation(flat.operations[index]),
            }
        }
        self.aim_jumps(&starts, first_action);
        if !matches!(self.marks, Marks::None) {
            self.code.operation_starts.extend(starts);
        }
        size(body) as u32
    }

    /// Jumps are written with the index of an operation. This gives them its first instruction.
    fn aim_jumps(&mut self, starts: &[u32], first_action: usize) {
        for instruction in &mut self.code.instructions[starts[0] as usize..] {
            if let Instruction::Jump { to }
            | Instruction::JumpOnAccumulator { to, .. }
            | Instruction::JumpIfZero { to, .. }
            | Instruction::JumpUnlessZero { to, .. } = instruction
            {
                *to = starts[*to as usize];
            }
        }
        for action in &mut self.code.actions[first_action..] {
            if let Action::JumpIf { to, .. } = action {
                *to = starts[*to as usize];
            }
        }
    }

    fn operation(&mut self, operation: Operation) {
        match operation {
            Operation::Do(statement) => self.statement(&statement.kind),
            Operation::Test { condition, otherwise } => {
                self.jump_if(condition, false, otherwise as u32)
            }
            Operation::Repeat { condition, head } => self.jump_if(condition, true, head as u32 + 1),
            Operation::Jump(to) => self.push(Instruction::Jump { to: to as u32 }),
            Operation::LeaveOnDetour => self.act(Action::LeaveOnDetour),
            Operation::ReturnFromDetour => self.act(Action::ReturnFromDetour),
            Operation::Halt => self.act(Action::Halt),
        }
    }

    /// Jumps to the operation `to` if the condition comes out as `when`.
    fn jump_if(&mut self, condition: &Condition, when: bool, to: u32) {
        if let (Condition::All(tests), false) = (condition, when) {
            return tests.iter().for_each(|test| self.jump_if(test, false, to));
        }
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

    fn statement(&mut self, kind: &Kind) {
        match kind {
            Kind::Add { place: Place::Cell(cell), amount } => {
                self.push(Instruction::Add { cell: *cell, amount: *amount })
            }
            Kind::Add { place: Place::Variable(index), amount } => {
                self.act(Action::AddToVariable(*index, *amount))
            }
            Kind::Add { .. } | Kind::Set { .. } | Kind::Assign(_) => {
                let stores = schedule(&kind.stores().unwrap_or_default(), self.code.arithmetic, 0);
                let spare = stores.len() as u32;
                stores.into_iter().for_each(|(place, value)| self.store(place, value, spare));
            }
            Kind::CheckedAdd { place, amount } => self.act(Action::CheckedAdd(*place, *amount)),
            Kind::Visit(place) => self.act(Action::Visit(place.offset().unwrap_or(0))),
            Kind::Move(distance) => self.push(Instruction::Move(*distance)),
            Kind::Slide(distance) => self.push(Instruction::Slide(*distance)),
            Kind::Scan(Scan { stride, until }) => {
                self.push(Instruction::Scan { stride: *stride, until: *until })
            }
            Kind::Reach(side) => self.push(Instruction::Reach(*side)),
            Kind::Print(encoding, value) => self.act(Action::Print(*encoding, (**value).clone())),
            Kind::Write(bytes) => self.act(Action::Write(bytes.clone())),
            Kind::Read(place) => self.act(Action::Read(*place)),
            Kind::ReadCharacters(places) => self.act(Action::ReadCharacters(*places)),
            Kind::SetFlag(flag, value) => self.act(Action::SetFlag(*flag, *value)),
            Kind::Fail(fault) => self.act(Action::Fail((**fault).clone())),
            // The only loop that is kept whole.
            Kind::Loop(_) => self.act(Action::Hang),
            Kind::If(_) | Kind::Detour(_) | Kind::Break | Kind::Continue | Kind::Halt => {
                unreachable!("control flow has operations of its own")
            }
            Kind::Call(routine) => self.push(Instruction::Call { to: *routine as u32 }),
            Kind::Return => unreachable!("only back ends return early"),
        }
    }

    fn load(&mut self, value: &Expr, spare: u32) -> Option<()> {
        let code = self.code.arithmetic.is_wrapping().then(|| load(value, spare))??;
        code.into_iter().for_each(|instruction| self.push(instruction));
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
                return code.into_iter().for_each(|instruction| self.push(instruction));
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
        }
    }
}
