//! Visits every state that a program on at most two cells can reach, on any input.
//!
//! Two bytes have few values, so this tells exactly where a cell can wrap, which way a test can go
//! and what a print can see.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{INPUT_LENGTH, characters};
use crate::convert::jumps::REGISTERS;
use crate::ir::flat::Operation;
use crate::ir::{Encoding, Kind, Place, Program};
use crate::options::EndOfInput;
use crate::source::Span;

/// A program with more states than this is left to the other routes.
const MOST_STEPS: usize = 1 << 22;
const MOST_STATES: usize = 1 << 20;
/// Wrapping takes a run of `+` as long as the modulus, so wider cells must stay below this.
const GREATEST_VALUE: u64 = 0xFFFF;
const CELL: Place = Place::Cell(0);

/// A place in the program, with all of its state but the values of the cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site {
    pub operation: usize,
    pub pointer: i64,
    /// How many characters have been read.
    pub reads: u8,
}

impl Site {
    pub fn at(self, operation: usize) -> Self {
        Self { operation, ..self }
    }

    pub fn next(self) -> Self {
        self.at(self.operation + 1)
    }
}

/// The least and the greatest value that a cell has somewhere.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub least: u64,
    pub greatest: u64,
}

impl Bounds {
    pub fn constant(self) -> Option<u64> {
        (self.least == self.greatest).then_some(self.least)
    }
}

/// What holds in front of a site that uses a cell.
pub struct Facts {
    /// Which of the cells the pointer is on.
    pub cell: usize,
    pub bounds: [Bounds; REGISTERS],
    /// For an addition, the values that wrap round.
    pub wrapping: BTreeSet<u64>,
}

#[derive(Default)]
pub struct Survey {
    /// The positions of the cells in use.
    pub cells: Vec<i64>,
    pub facts: HashMap<Site, Facts>,
    /// The most characters that are ever read.
    pub reads: u8,
    /// A read that can come after both characters.
    pub late_read: Option<Span>,
}

type Values = [u64; REGISTERS];

impl Survey {
    /// None if the program does not fit two cells.
    pub fn new(program: &Program, operations: &[Operation]) -> Option<Self> {
        let tape = program.tape.as_ref().filter(|_| program.fixed_input.is_none())?;
        let mut survey = Self::default();
        let mut pending = vec![(Site::default(), Values::default())];
        let mut seen = HashSet::new();
        let (mut leftmost, mut rightmost) = (0, 0);
        for _ in 0..MOST_STEPS {
            let Some((site, values)) = pending.pop() else { return Some(survey) };
            (leftmost, rightmost) = (site.pointer.min(leftmost), site.pointer.max(rightmost));
            if rightmost.abs_diff(leftmost) >= tape.limit
                || values.iter().any(|value| *value > GREATEST_VALUE)
                || seen.len() > MOST_STATES
            {
                return None;
            }
            // Paths meet at tests, and wherever a value has just been overwritten.
            let mut arrive = |site: Site, values: Values| {
                if seen.insert((site, values)) {
                    pending.push((site, values));
                }
            };
            match operations[site.operation] {
                Operation::Halt => {}
                Operation::Jump(to) | Operation::Repeat { head: to, .. } => {
                    arrive(site.at(to), values)
                }
                Operation::LeaveOnDetour | Operation::ReturnFromDetour => return None,
                Operation::Test { condition, otherwise } => {
                    condition.non_zero_place().filter(|place| *place == CELL)?;
                    let is_zero = values[survey.note(site, values)?.cell] == 0;
                    arrive(if is_zero { site.at(otherwise) } else { site.next() }, values);
                }
                Operation::Do(statement) => match &statement.kind {
                    // The only loops that are kept whole clear their cell.
                    Kind::Loop(_) => {
                        arrive(site.next(), with(values, survey.note(site, values)?.cell, 0));
                    }
                    Kind::Move(distance) => {
                        let pointer = site.pointer + i64::from(*distance);
                        pending.push((Site { pointer, ..site.next() }, values));
                    }
                    Kind::Add { place: CELL, amount } => {
                        let facts = survey.note(site, values)?;
                        let old = values[facts.cell];
                        let new = program.arithmetic.unsigned((old as i64).wrapping_add(*amount));
                        if old.checked_add_signed(*amount) != Some(new) {
                            facts.wrapping.insert(old);
                        }
                        pending.push((site.next(), with(values, facts.cell, new)));
                    }
                    Kind::Print(Encoding::Byte, value) if value.as_place() == Some(CELL) => {
                        survey.note(site, values)?;
                        pending.push((site.next(), values));
                    }
                    Kind::Read(CELL) => {
                        let cell = survey.note(site, values)?.cell;
                        let at_end = match program.end_of_input {
                            EndOfInput::Zero => 0,
                            EndOfInput::Unchanged => values[cell],
                            EndOfInput::Max => program.arithmetic.unsigned(-1),
                        };
                        let after = Site { reads: INPUT_LENGTH.min(site.reads + 1), ..site.next() };
                        survey.reads = survey.reads.max(after.reads);
                        arrive(after, with(values, cell, at_end));
                        if site.reads == INPUT_LENGTH {
                            survey.late_read.get_or_insert(statement.span);
                        } else {
                            for character in characters().filter(|character| *character != 0) {
                                arrive(after, with(values, cell, character.into()));
                            }
                        }
                    }
                    _ => return None,
                },
            }
        }
        None
    }

    /// Records that `site` uses the cell under the pointer. None if that is a third one.
    fn note(&mut self, site: Site, values: Values) -> Option<&mut Facts> {
        if !self.cells.contains(&site.pointer) {
            self.cells.push(site.pointer);
        }
        let cell = self.cells.iter().take(REGISTERS).position(|cell| *cell == site.pointer)?;
        let facts = self.facts.entry(site).or_insert_with(|| Facts {
            cell,
            bounds: values.map(|value| Bounds { least: value, greatest: value }),
            wrapping: BTreeSet::new(),
        });
        for (bounds, value) in facts.bounds.iter_mut().zip(values) {
            *bounds =
                Bounds { least: bounds.least.min(value), greatest: bounds.greatest.max(value) };
        }
        Some(facts)
    }
}

fn with(mut values: Values, cell: usize, value: u64) -> Values {
    values[cell] = value;
    values
}
