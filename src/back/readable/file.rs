//! The file around the program: its header, and the helpers that it calls.

use std::collections::BTreeSet;
use std::ops::Range;

use askama::Template;

use super::Link;
use super::layout::Body;
use super::line::{Code, Line, Operand, Test};
use crate::back::split::Pieces;
use crate::back::{Backend, Origin, header, quote};
use crate::front::describe;
use crate::ir::{Arithmetic, Condition, Encoding, Fault, Kind, Place, Program, visit};
use crate::options::EndOfInput;

const PROMPT: &str = "Type up to two characters, then Enter: ";

/// What decides how the program's lines are spelled.
pub struct Dialect {
    pub backend: Backend,
    pub arithmetic: Arithmetic,
    pub has_tape: bool,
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
}

#[derive(Clone, Copy)]
struct Variable {
    name: &'static str,
    is_used: bool,
    is_changed: bool,
}

impl Dialect {
    pub fn new(program: &Program, pieces: &Pieces, backend: Backend) -> Self {
        let variable = |name: &&'static str| Variable { name, is_used: false, is_changed: false };
        let mut dialect = Self {
            backend,
            arithmetic: program.arithmetic,
            has_tape: program.tape.is_some() && !pieces.main.is_empty(),
            keeps_cell_at_end_of_input: program.end_of_input == EndOfInput::Unchanged,
            parts: pieces.functions.len(),
            has_loops: false,
            flags: BTreeSet::new(),
            has_stores: false,
            variables: program.variables.iter().map(variable).collect(),
            changes_tape: false,
        };
        for function in pieces.functions.iter().chain([&pieces.main]) {
            visit(function, &mut |statement| {
                dialect.note(&statement.kind, statement.span.is_empty())
            });
        }
        dialect
    }

    fn note(&mut self, kind: &Kind, is_declaration: bool) {
        self.has_loops |= matches!(kind, Kind::Loop(_));
        self.has_stores |= matches!(kind, Kind::Set { .. } | Kind::SetFlag(..)) && !is_declaration;
        self.changes_tape |= matches!(kind, Kind::Add { .. } | Kind::Move(_) | Kind::Read(_));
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
    pub fn test(&self, condition: &Condition) -> Option<Test> {
        let (operand, value) = match condition {
            Condition::Zero(value) | Condition::NonZero(value) => {
                (self.operand(value.as_place()?), 0)
            }
            Condition::FlagIs(flag, value) | Condition::FlagIsNot(flag, value) => {
                (Operand::Flag(flag.name()), *value)
            }
            Condition::Always | Condition::Less(..) => return None,
        };
        let is_equality = matches!(condition, Condition::Zero(_) | Condition::FlagIs(..));
        Some(Test { operand, operator: if is_equality { "==" } else { "!=" }, value })
    }

    pub fn uses(&self, place: Place) -> bool {
        !matches!(place, Place::Variable(index) if !self.variables[index as usize].is_used)
    }

    /// The names of the variables that the program looks at.
    pub fn variables(&self) -> Vec<&'static str> {
        self.variables.iter().filter(|it| it.is_used).map(|it| it.name).collect()
    }

    pub fn operands(&self) -> Vec<Operand> {
        let flags = self.flags.iter().map(|name| Operand::Flag(name));
        self.variables().into_iter().map(Operand::Variable).chain(flags).collect()
    }

    pub fn is_changed(&self, operand: &Operand) -> bool {
        self.variables.iter().any(|it| Operand::Variable(it.name) == *operand && it.is_changed)
    }

    /// Whether the variables travel from function to function in one value.
    pub fn has_state(&self) -> bool {
        self.parts > 0 && !self.has_tape
    }

    /// Whether Rust keeps the variables in a type that the optimiser cannot see through.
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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Helper {
    GetCell,
    SetCell,
    AddToCell,
    Move,
    AddAt,
    /// The check in `Move` that the tape is within its limit.
    TapeLimit,
    PrintByte,
    PrintCharacter,
    /// The check in `PrintCharacter` that the value is a character.
    CharacterRange,
    ReadByte,
    ReadCharacters,
    Hang,
    Exit,
    Fail,
    /// A call of `Fail` from the program itself.
    FailDirectly,
}

pub struct Helpers(BTreeSet<Helper>);

impl Helpers {
    pub fn new() -> Self {
        Self(BTreeSet::new())
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds what `line` calls, and what that calls in turn.
    pub fn note(&mut self, line: &Line) {
        use Helper::*;
        let (called, check): (&[Helper], _) = match line.code {
            Code::Add(Operand::Cell, _) => (&[AddToCell, GetCell, SetCell], Fail),
            Code::Set(Operand::Cell, _) => (&[SetCell], Fail),
            Code::While(Test { operand: Operand::Cell, .. }) => (&[GetCell], Fail),
            Code::Move(_) => (&[Move], TapeLimit),
            Code::AddAt { .. } => (&[AddAt, Move, AddToCell, GetCell, SetCell], TapeLimit),
            Code::Print(Encoding::Byte, ..) => (&[PrintByte, GetCell], Fail),
            Code::Print(Encoding::Character, ..) => (&[PrintCharacter], CharacterRange),
            Code::Read => (&[ReadByte, SetCell], Fail),
            Code::ReadCharacters(_) => (&[ReadCharacters], Fail),
            Code::Hang => (&[Hang], Fail),
            Code::Exit => (&[Exit], Fail),
            _ => (&[], FailDirectly),
        };
        self.0.extend(called);
        if line.fault_at.is_some() {
            self.0.extend([check, Fail]);
        }
    }
}

#[derive(Template)]
#[template(path = "readable/file.txt")]
struct File<'a> {
    /// Which of the two halves to render: the one above the program, or the one below it.
    is_header: bool,
    program: &'a Program,
    dialect: &'a Dialect,
    helpers: &'a Helpers,
    origin: Origin<'a>,
    /// For each line that can fail: its number, and the line and column that it came from.
    places: Vec<(usize, u32, u32)>,
}

impl File<'_> {
    fn uses(&self, helper: Helper) -> bool {
        self.helpers.0.contains(&helper)
    }

    fn prints(&self) -> bool {
        self.uses(Helper::PrintByte) || self.uses(Helper::PrintCharacter)
    }

    fn reads_standard_input(&self) -> bool {
        self.uses(Helper::ReadCharacters) || (self.uses(Helper::ReadByte) && self.input().is_none())
    }

    /// The fixed input, if the program reads it as it runs.
    fn input(&self) -> Option<&[u8]> {
        self.program.fixed_input.as_deref().filter(|_| self.uses(Helper::ReadByte))
    }

    /// What `read_byte` returns then, as its documentation puts it.
    fn at_end_of_input(&self) -> &'static str {
        match self.program.end_of_input {
            EndOfInput::Zero => "0",
            EndOfInput::Unchanged => "`otherwise`",
            EndOfInput::Max => "-1",
        }
    }

    fn has_plain_variables(&self) -> bool {
        let is_plain = !self.dialect.arithmetic.is_wrapping() && !self.dialect.has_registers();
        is_plain && self.dialect.operands().iter().any(|it| self.dialect.is_changed(it))
    }

    fn has_wrapping_variables(&self) -> bool {
        self.dialect.arithmetic.is_wrapping() && !self.dialect.variables().is_empty()
    }

    /// In C they are global, and `read_two_characters` loads them whether they are used or not.
    fn c_variables(&self) -> Vec<&'static str> {
        let reads = self.uses(Helper::ReadCharacters);
        if reads { self.program.variables.clone() } else { self.dialect.variables() }
    }

    /// The helpers that need to know which line called them.
    fn c_checked_calls(&self) -> Vec<&'static str> {
        let calls = [
            ("move_by", self.uses(Helper::TapeLimit)),
            ("add_at", self.uses(Helper::TapeLimit) && self.uses(Helper::AddAt)),
            ("print_character", self.uses(Helper::CharacterRange)),
            ("fail", self.uses(Helper::FailDirectly)),
        ];
        calls.into_iter().filter_map(|(name, is_checked)| is_checked.then_some(name)).collect()
    }

    fn last_place(&self) -> usize {
        self.places.last().map_or(0, |(line, ..)| *line)
    }

    fn tape_limit(&self) -> u64 {
        self.origin.options.tape_limit
    }

    fn tape_fault(&self) -> Fault {
        Fault::tape_limit(self.tape_limit())
    }

    fn language(&self) -> &'static str {
        describe(self.origin.language).title
    }

    fn literal(&self, text: &str) -> String {
        quote::text_literal(self.dialect.backend, text)
    }
}

/// The whole text, the lines in it that hold the program, and the links.
pub fn assemble(
    program: &Program,
    dialect: &Dialect,
    body: Body,
    origin: Origin,
) -> askama::Result<(String, Range<usize>, Vec<Link>)> {
    let helpers = &body.helpers;
    let mut file = File { is_header: true, program, dialect, helpers, origin, places: Vec::new() };
    let header = file.render()?.trim_end().to_owned() + "\n";
    let start = header.lines().count();
    file.is_header = false;
    for (line, span) in &body.faults {
        let (source_line, column) = origin.source.position(*span);
        file.places.push((start + line + 1, source_line, column));
    }
    let mut text = body.text;
    text.insert_str(0, &header);
    text += file.render()?.trim_end();
    text.push('\n');
    let mut links = body.links.unwrap_or_default();
    links.iter_mut().for_each(|link| link.line += start);
    Ok((text, start..start + body.line_count, links))
}
