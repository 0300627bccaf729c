//! Which helpers, and which services of the runtime, a program uses.
//!
//! A file holds only those, so that it is short and its compiler finds nothing unused to warn of.
//! Most can be told from the statements. [`flatten`](super::flatten) adds those that depend on how
//! it writes them.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::runtime::{Service, Services};
use super::split::Pieces;
use super::walks::BlockSweep;
use crate::ir::{Atom, Expr, Flag, Kind, Operator, Place, Program, Scan, visit};

/// A piece of optimised code that the templates write only if the program needs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Helper {
    Tape,
    /// Checking the pointer, and growing the tape.
    Growth,
    /// A fixed point on the tape, by which a detour finds its way back after the tape has grown.
    Detour,
    /// An unrolled loop along the tape.
    Walk,
    /// The test that a ferry stays on the cells reached.
    Ferry,
    /// The test that the cells on a ferry's way are zero.
    Blank,
    /// Telling the compiler which arm of an `if` is rare.
    Guess,
    /// Scans or sweeps that are much quicker on a Python `bytearray` than on a list.
    Slices,
    /// Printing cells by a table.
    PrintCells,
    Quotient,
    Remainder,
    Minimum,
    /// A quotient or a remainder whose divisor is not a constant, and so may be zero.
    QuotientByValue,
    RemainderByValue,
    /// A loop that might run for ever without a trace, which compilers like to delete.
    SilentLoop,
    /// What keeps a compiler from skipping the rounds of such a loop.
    Tick,
    BigAdd,
    BigSet,
    BigAddProduct,
    BigDivide,
    /// Turning a big integer into a machine word, to test or print it.
    BigRead,
}

#[derive(Default)]
pub struct Needs {
    helpers: BTreeSet<Helper>,
    pub services: Services,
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
        self.helpers.extend(match kind {
            Kind::Move(_) | Kind::Reach(_) | Kind::Scan(_) => &[Helper::Tape, Helper::Growth][..],
            Kind::Slide(_) => &[Helper::Tape],
            Kind::Detour(_) => &[Helper::Tape, Helper::Detour],
            _ => &[],
        });
        self.services.extend(match kind {
            Kind::Move(_) | Kind::Reach(_) | Kind::Scan(_) => {
                program.ring_size().is_none().then_some(Service::Fail)
            }
            Kind::Print(encoding, _) => Some(Service::printing(*encoding)),
            Kind::Write(_) => Some(Service::PrintText),
            Kind::Read(_) => Some(Service::Read),
            Kind::ReadCharacters(_) => Some(Service::ReadTwoCharacters),
            Kind::Fail(_) => Some(Service::Fail),
            Kind::Halt => Some(Service::Finish),
            _ => kind.is_hang().then_some(Service::Hang),
        });
        if matches!(kind, Kind::Print(encoding, _) if encoding.can_fail_to_print(program.arithmetic))
        {
            self.services.insert(Service::CharacterRange);
        }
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
            Place::Cell(_) => self.add(Helper::Tape),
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
