//! Chooses instructions for each operation of the flattened IR.
//!
//! The program's body comes first, and then each routine. A jump may lead to code that has not been
//! compiled yet, so it is written with the number of an operation, and gets the index of an
//! instruction once its body is complete. Calls are filled in likewise, at the very end.

use super::instruction::{Action, Instruction};
use super::values::{linear_store, load};
use crate::ir::flat::{Flat, Operation, Provenance};
use crate::ir::{
    Arithmetic, Condition, Encoding, Expr, Kind, Place, Program, Scan, Statement, Tape, schedule,
    size,
};
use crate::options::{EndOfInput, TapeShape};

/// A program that is ready to run.
pub struct Code {
    pub(super) instructions: Vec<Instruction>,
    /// One for each instruction. The machine pauses only in front of one that starts a statement.
    pub(super) origins: Vec<Provenance>,
    pub(super) actions: Vec<Action>,
    /// In code with probes or counters, the first instruction of each operation.
    pub(super) operation_starts: Vec<u32>,
    pub(super) arithmetic: Arithmetic,
    pub(super) variable_count: usize,
    pub(super) temporary_count: usize,
    /// The tape at the start. A program without one gets a single cell, which it never uses.
    pub(super) tape: Tape,
    /// The program's [margin](Program::margin), or 0 if it has no tape.
    pub(super) margin: usize,
    /// The program's [reach](Program::reach) if its tape is a ring. No other tape needs it.
    pub(super) reach: usize,
    pub(super) input_encoding: Encoding,
    pub(super) end_of_input: EndOfInput,
    pub(super) fixed_input: Option<Vec<u8>>,
}

impl Code {
    pub fn compile(program: &Program) -> Self {
        Self::with_marks(program, Marks::None)
    }

    /// The operations that a body is compiled from. A loop that does nothing for ever is kept as
    /// one operation, so that a machine can report it rather than run it.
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
            variable_count: program.variables.len(),
            temporary_count: 0,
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
        let mut selector =
            InstructionSelector { code, marks, origin: Provenance::default(), last_landing: 0 };
        let mut statement_count = selector.body(&program.body, 0, BodyKind::Main);
        let mut routine_starts = Vec::new();
        for routine in &program.routines {
            routine_starts.push(selector.code.instructions.len() as u32);
            statement_count += selector.body(routine, statement_count, BodyKind::Routine);
        }
        for instruction in &mut selector.code.instructions {
            if let Instruction::Call { to } = instruction {
                *to = routine_starts[*to as usize];
            }
        }
        selector.code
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
        let is_start = |origin: &Provenance| origin.statement == Some(statement as u32);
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
    /// A probe in front of each operation for which this is true.
    Probes(&'a [bool]),
    /// A counter in front of each block.
    Counters,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BodyKind {
    Main,
    Routine,
}

struct InstructionSelector<'a> {
    code: Code,
    marks: Marks<'a>,
    /// Where the next instruction comes from.
    origin: Provenance,
    /// The last instruction that a jump leads to. It must not be merged with the one before it,
    /// which that jump does not run.
    last_landing: usize,
}

impl InstructionSelector<'_> {
    fn push(&mut self, instruction: Instruction) {
        if let Instruction::StoreTemporary(index) = instruction {
            self.code.temporary_count = self.code.temporary_count.max(index as usize + 1);
        }
        self.code.instructions.push(instruction);
        self.code.origins.push(self.origin);
        // Only the first instruction of a statement starts it.
        self.origin.statement = None;
    }

    fn act(&mut self, action: Action) {
        if let Action::Store(Place::Temporary(index), _) = action {
            self.code.temporary_count = self.code.temporary_count.max(index as usize + 1);
        }
        self.code.actions.push(action);
        self.push(Instruction::Act(self.code.actions.len() as u32 - 1));
    }

    /// Compiles the program's body, or a routine. Its statements are numbered from
    /// `first_statement`. Returns how many there are.
    fn body(&mut self, body: &[Statement], first_statement: u32, kind: BodyKind) -> u32 {
        let flat = Code::flatten(body);
        self.code.instructions.reserve(2 * flat.operations.len());
        self.code.origins.reserve(2 * flat.operations.len());
        let mut starts = Vec::with_capacity(flat.operations.len());
        let first_action = self.code.actions.len();
        for (index, is_landing) in flat.landings().into_iter().enumerate() {
            let start = self.code.instructions.len();
            starts.push(start as u32);
            if is_landing {
                self.last_landing = start;
            }
            self.mark(&flat, index, is_landing);
            self.origin = flat.origins[index];
            self.origin.statement = self.origin.statement.map(|number| first_statement + number);
            // Every flattened body ends in a `Halt`, where a routine must return instead.
            if kind == BodyKind::Routine && index + 1 == flat.operations.len() {
                self.origin.statement = None;
                self.push(Instruction::Return);
            } else {
                self.operation(flat.operations[index]);
            }
        }
        self.aim_jumps(&starts, first_action);
        if !matches!(self.marks, Marks::None) {
            self.code.operation_starts.extend(starts);
        }
        size(body) as u32
    }

    /// Writes the probe or the counter that goes in front of an operation, if it has one.
    fn mark(&mut self, flat: &Flat, index: usize, is_landing: bool) {
        // A mark starts no statement, so that a machine never pauses in front of it.
        self.origin = Provenance { statement: None, ..flat.origins[index] };
        let follows_test =
            index > 0 && matches!(flat.operations[index - 1], Operation::Test { .. });
        match self.marks {
            Marks::Probes(is_probed) if is_probed.get(index) == Some(&true) => {
                self.act(Action::Probe(index))
            }
            Marks::Counters if is_landing || follows_test => {
                let operations_of_earlier_bodies = self.code.operation_starts.len();
                self.push(Instruction::Count((operations_of_earlier_bodies + index) as u32))
            }
            _ => {}
        }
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
            return if self.try_to_load(value, 0) {
                self.push(Instruction::JumpOnAccumulator { if_zero, to })
            } else {
                self.act(Action::JumpIf { condition: condition.clone(), when, to })
            };
        };
        // A slide just before the test becomes a part of it.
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
                // Each temporary of the schedule has a store, so those from here on are free.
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
            // The only loop that `Code::flatten` keeps whole is one that does nothing for ever.
            Kind::Loop(_) => self.act(Action::Hang),
            Kind::If(_) | Kind::Detour(_) | Kind::Break | Kind::Continue | Kind::Halt => {
                unreachable!("control flow has operations of its own")
            }
            Kind::Call(routine) => self.push(Instruction::Call { to: *routine as u32 }),
            Kind::Return => unreachable!("only back ends return early"),
        }
    }

    /// Writes instructions that leave `value` in the accumulator, and says whether it could. They
    /// may use the temporaries from `spare` on.
    fn try_to_load(&mut self, value: &Expr, spare: u32) -> bool {
        if !self.code.arithmetic.is_wrapping() {
            return false;
        }
        let Some(code) = load(value, spare) else { return false };
        code.into_iter().for_each(|instruction| self.push(instruction));
        true
    }

    /// If the same statement has just added a multiple of `cell` to another, has that instruction
    /// clear `cell` as well, and says so. `[->+<]` is then a single `Drain`.
    fn try_to_drain(&mut self, cell: i32) -> bool {
        let is_mid_statement = self.origin.statement.is_none();
        if is_mid_statement
            && let Some(last) = self.code.instructions.last_mut()
            && let Instruction::AddProduct { cell: target, from, factor } = *last
            && from == cell
        {
            *last = Instruction::Drain { cell: target, from, factor };
            return true;
        }
        false
    }

    /// Writes the quickest instructions that there are for `place = value`.
    fn store(&mut self, place: Place, value: Expr, spare: u32) {
        if let Place::Cell(cell) = place {
            if value.is_zero() && self.try_to_drain(cell) {
                return;
            }
            if let Some(code) = linear_store(cell, &value) {
                return code.into_iter().for_each(|instruction| self.push(instruction));
            }
        }
        match place {
            Place::Cell(cell) if self.try_to_load(&value, spare) => {
                self.push(Instruction::StoreCell(cell))
            }
            Place::Temporary(index) if self.try_to_load(&value, spare) => {
                self.push(Instruction::StoreTemporary(index))
            }
            _ => self.act(Action::Store(place, value)),
        }
    }
}
