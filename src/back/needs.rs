//! Which pieces of the runtime a program uses.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::split::Pieces;
use super::walks::BlockSweep;
use crate::ir::{Atom, Encoding, Expr, Flag, Kind, Operator, Place, Program, Scan, visit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Helper {
    Tape,
    /// Checking the pointer, and growing the tape.
    Growth,
    Detour,
    /// An unrolled loop along the tape.
    Walk,
    /// Whether a ferry stays on the cells reached, and whether the cells on its way are zero.
    Ferry,
    Blank,
    /// Telling the compiler which arm of an `if` is rare.
    Guess,
    /// Scans or sweeps that are much quicker on a Python `bytearray` than on a list.
    Slices,
    /// Any output at all.
    Output,
    Byte,
    Text,
    /// Printing cells by a table.
    Cells,
    Character,
    ReadByte,
    ReadCharacters,
    /// Reading from standard input, as opposed to fixed input.
    StandardInput,
    Fail,
    Halt,
    Hang,
    Quotient,
    Remainder,
    Minimum,
    /// A quotient or a remainder whose divisor is not a constant, and so may be zero.
    QuotientByValue,
    RemainderByValue,
    /// A loop that might run for ever without a trace, which compilers like to delete.
    SilentLoop,
    Tick,
    BigAdd,
    BigSet,
    BigAddProduct,
    BigDivide,
    BigRead,
}

#[derive(Default)]
pub struct Needs {
    helpers: BTreeSet<Helper>,
    pub scans: BTreeSet<Scan>,
    /// The runtime has a function for each, named after its position here.
    pub sweeps: IndexSet<BlockSweep>,
    /// The formula of each of Python's `TABLE_n`.
    pub tables: IndexSet<String>,
    pub variables: BTreeSet<u32>,
    pub flags: BTreeSet<Flag>,
}

impl Needs {
    pub fn of(program: &Program, pieces: &Pieces) -> Self {
        let mut needs = Self::default();
        for function in pieces.functions.iter().chain([&pieces.main]) {
            visit(function, &mut |statement| needs.note(program, &statement.kind));
        }
        needs
    }

    pub fn has(&self, helper: Helper) -> bool {
        self.helpers.contains(&helper)
    }

    pub fn add(&mut self, helper: Helper) {
        self.helpers.insert(helper);
    }

    fn note(&mut self, program: &Program, kind: &Kind) {
        use Helper::*;
        self.helpers.extend(match kind {
            Kind::Move(_) | Kind::Reach(_) | Kind::Scan(_) => &[Tape, Growth, Fail][..],
            Kind::Slide(_) => &[Tape],
            Kind::Detour(_) => &[Tape, Detour],
            Kind::Print(Encoding::Byte, _) => &[Output, Byte],
            Kind::Print(Encoding::Character, _) if program.arithmetic.is_wrapping() => {
                &[Output, Character]
            }
            Kind::Print(Encoding::Character, _) => &[Output, Character, Fail],
            Kind::Write(_) => &[Output, Text],
            Kind::Read(_) if program.fixed_input.is_some() => &[ReadByte],
            Kind::Read(_) => &[ReadByte, StandardInput],
            Kind::ReadCharacters(_) => &[ReadCharacters, StandardInput],
            Kind::Fail(_) => &[Fail],
            Kind::Halt => &[Halt],
            _ if kind.is_hang() => &[Hang],
            _ => &[],
        });
        match kind {
            Kind::Scan(scan) => _ = self.scans.insert(*scan),
            Kind::SetFlag(flag, _) => _ = self.flags.insert(*flag),
            Kind::Print(_, value) => self.note_operators(value),
            Kind::Assign(stores) => stores.iter().for_each(|(_, value)| self.note_operators(value)),
            _ => {}
        }
        if let Some(condition) = kind.condition() {
            self.flags.extend(condition.flag());
            condition.operands().for_each(|value| self.note_operators(value));
        }
        kind.each_place(&mut |place| match place {
            Place::Cell(_) => self.add(Tape),
            Place::Variable(index) => _ = self.variables.insert(index),
            Place::Temporary(_) | Place::Local(_) | Place::Sum(_) => {}
        });
    }

    fn note_operators(&mut self, value: &Expr) {
        for atom in value.atoms() {
            if let Atom::Apply(operator, operands) = atom {
                self.add(match operator {
                    Operator::Quotient => Helper::Quotient,
                    Operator::Remainder => Helper::Remainder,
                    Operator::Minimum => Helper::Minimum,
                });
                self.helpers.extend(match operator {
                    _ if operands[1].as_constant().is_some() => None,
                    Operator::Quotient => Some(Helper::QuotientByValue),
                    Operator::Remainder => Some(Helper::RemainderByValue),
                    Operator::Minimum => None,
                });
                operands.iter().for_each(|operand| self.note_operators(operand));
            }
        }
    }
}
