//! What a program uses, as far as that decides how its lines and declarations are spelled.

use std::collections::BTreeSet;

use super::line::{Operand, SimpleTest};
use crate::back::Backend;
use crate::back::split::Pieces;
use crate::ir::{Arithmetic, Condition, Encoding, Kind, Place, Program, Statement, visit};
use crate::options::{EndOfInput, TapeShape};
use crate::source::Span;

pub struct Features {
    pub backend: Backend,
    pub arithmetic: Arithmetic,
    pub has_tape: bool,
    pub tape_shape: TapeShape,
    pub input_encoding: Encoding,
    pub keeps_cell_at_end_of_input: bool,
    /// The number of functions besides the first.
    pub parts: usize,
    /// Loops tempt a compiler to assume that they end, and the declarations must prevent that.
    pub has_loops: bool,
    pub flags: BTreeSet<&'static str>,
    /// Whether anything is stored, other than by adding.
    pub has_stores: bool,
    variables: Vec<Variable>,
    pub changes_tape: bool,
    /// Only for `--variables`, which has no `Tape` with a pointer in it, and no registers or flags.
    pub usage: Option<VariableUsage>,
}

/// What a program that has been lifted to variables uses.
pub struct VariableUsage {
    pub names: Vec<String>,
    /// Those for cells 0, 1, 2 and so on, with an empty one for a cell that has no variable.
    pub cell_names: Vec<String>,
    pub has_pointer: bool,
    /// The greatest distance from the pointer at which it uses a cell.
    pub reach: usize,
    /// Whether a variable may be given a value that is never read.
    pub has_idle_stores: bool,
}

#[derive(Clone, Copy)]
struct Variable {
    name: &'static str,
    is_used: bool,
    is_changed: bool,
}

/// Whether this gives variables their first values, which readable code writes as a declaration.
///
/// `$+-?` loads its two registers before its first command. It reads them, or sets them if the
/// input is fixed. Such a `Set` differs from any other in that no command stands for it.
pub fn is_initial_load(statement: &Statement) -> bool {
    match statement.kind {
        Kind::ReadCharacters(_) => true,
        Kind::Set { .. } => statement.span == Span::NOWHERE,
        _ => false,
    }
}

impl Features {
    pub fn with_variables(
        program: &Program,
        pieces: &Pieces,
        backend: Backend,
        usage: VariableUsage,
        has_loops: bool,
    ) -> Self {
        Self { has_loops, usage: Some(usage), ..Self::blank(program, pieces, backend) }
    }

    fn blank(program: &Program, pieces: &Pieces, backend: Backend) -> Self {
        let variable = |name: &&'static str| Variable { name, is_used: false, is_changed: false };
        Self {
            backend,
            arithmetic: program.arithmetic,
            has_tape: false,
            tape_shape: program.tape_shape(),
            input_encoding: program.input_encoding,
            keeps_cell_at_end_of_input: program.end_of_input == EndOfInput::Unchanged,
            parts: pieces.functions.len(),
            has_loops: false,
            flags: BTreeSet::new(),
            has_stores: false,
            variables: program.variables.iter().map(variable).collect(),
            changes_tape: false,
            usage: None,
        }
    }

    pub fn new(program: &Program, pieces: &Pieces, backend: Backend) -> Self {
        let has_tape = program.tape.is_some() && !pieces.main.is_empty();
        let mut features = Self { has_tape, ..Self::blank(program, pieces, backend) };
        for function in pieces.functions.iter().chain([&pieces.main]) {
            visit(function, &mut |statement| features.note(statement));
        }
        features
    }

    fn note(&mut self, statement: &Statement) {
        let (kind, is_declaration) = (&statement.kind, is_initial_load(statement));
        self.has_loops |= matches!(kind, Kind::Loop(_));
        self.has_stores |= matches!(kind, Kind::SetFlag(..))
            || (matches!(kind, Kind::Set { .. }) && !is_declaration);
        self.changes_tape |= matches!(
            kind,
            Kind::Add { .. } | Kind::CheckedAdd { .. } | Kind::Move(_) | Kind::Read(_)
        );
        if let Kind::SetFlag(flag, _) = kind {
            self.flags.insert(flag.name());
        }
        if let Some(Condition::FlagIs(flag, _) | Condition::FlagIsNot(flag, _)) = kind.condition() {
            self.flags.insert(flag.name());
        }
        kind.each_read(&mut |place| {
            if let Place::Variable(index) = place {
                self.variables[index as usize].is_used = true;
            }
        });
        kind.each_write(&mut |place| {
            if let Place::Variable(index) = place {
                self.variables[index as usize].is_changed |= !is_declaration;
            }
        });
    }

    pub fn operand(&self, place: Place) -> Operand {
        match place {
            Place::Variable(index) => Operand::Variable(self.variables[index as usize].name),
            _ => Operand::Cell,
        }
    }

    /// `None` for a condition that always holds.
    pub fn test(&self, condition: &Condition) -> Option<SimpleTest> {
        let (operand, value) = match condition {
            Condition::Zero(value) | Condition::NonZero(value) => {
                (self.operand(value.as_place()?), 0)
            }
            Condition::FlagIs(flag, value) | Condition::FlagIsNot(flag, value) => {
                (Operand::Flag(flag.name()), *value)
            }
            Condition::Always | Condition::Less(..) | Condition::All(_) => return None,
        };
        let is_equality = matches!(condition, Condition::Zero(_) | Condition::FlagIs(..));
        Some(SimpleTest { operand, operator: if is_equality { "==" } else { "!=" }, value })
    }

    /// False only for a variable that the program never looks at.
    pub fn uses(&self, place: Place) -> bool {
        match place {
            Place::Variable(index) => self.variables[index as usize].is_used,
            _ => true,
        }
    }

    /// The names of the variables that the program looks at.
    pub fn variables(&self) -> Vec<&'static str> {
        let used = self.variables.iter().filter(|variable| variable.is_used);
        used.map(|variable| variable.name).collect()
    }

    pub fn operands(&self) -> Vec<Operand> {
        let flags = self.flags.iter().map(|name| Operand::Flag(name));
        self.variables().into_iter().map(Operand::Variable).chain(flags).collect()
    }

    pub fn is_changed(&self, operand: &Operand) -> bool {
        let Operand::Variable(name) = operand else { return false };
        self.variables.iter().any(|variable| variable.name == *name && variable.is_changed)
    }

    /// Whether its numbers are a tape's cells, on that tape or off it.
    pub fn has_cells(&self) -> bool {
        self.has_tape || self.usage.is_some()
    }

    /// Whether the variables travel from function to function in one value.
    pub fn has_state(&self) -> bool {
        self.parts > 0 && !self.has_tape
    }

    /// Whether Rust keeps the variables in `Register`, a type that its compiler cannot see through.
    pub fn has_registers(&self) -> bool {
        self.has_loops && !self.arithmetic.is_wrapping() && !self.variables().is_empty()
    }

    pub fn bits(&self) -> u32 {
        self.arithmetic.bits()
    }

    pub fn modulus(&self) -> u128 {
        1 << self.bits()
    }
}
