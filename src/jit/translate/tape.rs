//! The pointer and the cells.
//!
//! Every store goes to the tape at once, so the code can leave at any point without tidying up. But
//! the value is remembered too, and a later use takes it from its register. Where ways meet, it goes
//! through one of Cranelift's variables, of which there is one for each offset.

use cranelift_codegen::ir::{InstBuilder, Type, Value};
use cranelift_frontend::Variable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{ACCESS, Translator};
use crate::ir::flat::Operation;
use crate::ir::{Kind, Place};

/// About as many as a processor has registers to spare.
const MOST_HELD: usize = 10;
const MOST_CARRIED: usize = 8;
/// So many operations of a loop are looked at, to choose the cells that it carries.
const LOOKED_AT: usize = 48;

/// Cells, by their distance from the pointer.
pub type Offsets = SmallVec<[i32; MOST_HELD]>;

pub struct Tape {
    /// Takes the pointer from one block to the next.
    pointer: Variable,
    /// The pointer is `shift` cells to the right of this address, so a move need write no code.
    base: Value,
    shift: i64,
    /// The latest used comes last. Without a value, the cell is in its variable.
    held: Vec<(i32, Option<Value>)>,
    variables: FxHashMap<i32, Variable>,
}

impl Tape {
    pub fn new(pointer: Variable, address: Value) -> Self {
        Self { pointer, base: address, shift: 0, held: Vec::new(), variables: FxHashMap::default() }
    }

    /// The pointer is now at `address`, among cells of which nothing is known.
    pub fn start_afresh(&mut self, address: Value) {
        (self.base, self.shift) = (address, 0);
        self.held.clear();
    }

    pub fn slide(&mut self, distance: i32) {
        self.shift += i64::from(distance);
        self.held.retain_mut(|(offset, value)| {
            *offset = offset.wrapping_sub(distance);
            value.is_some()
        });
    }

    /// An address, and how many bytes further on the pointer is.
    pub fn pointer_parts(&self, cell: Type) -> (Value, i64) {
        (self.base, self.shift * i64::from(cell.bytes()))
    }

    fn hold(&mut self, offset: i32, value: Value) {
        self.held.retain(|(other, _)| *other != offset);
        if self.held.len() == MOST_HELD {
            self.held.remove(0);
        }
        self.held.push((offset, Some(value)));
    }
}

impl Translator<'_, '_> {
    /// The address of the current cell.
    pub(super) fn pointer(&mut self) -> Value {
        let (address, distance) = self.tape.pointer_parts(self.cell);
        if distance != 0 {
            (self.tape.base, self.tape.shift) = (self.ins().iadd_imm(address, distance), 0);
        }
        self.tape.base
    }

    /// So many cells, in bytes.
    pub(super) fn bytes(&self, cells: i32) -> i64 {
        i64::from(cells) * i64::from(self.cell.bytes())
    }

    /// An address and a displacement, as a load or a store takes them.
    fn locate(&mut self, offset: i32) -> (Value, i32) {
        let (address, distance) = self.tape.pointer_parts(self.cell);
        let distance = distance + self.bytes(offset);
        match i32::try_from(distance) {
            Ok(displacement) => (address, displacement),
            Err(_) => (self.ins().iadd_imm(address, distance), 0),
        }
    }

    pub(super) fn load_cell(&mut self, offset: i32) -> Value {
        let value = match self.tape.held.iter().find(|(held, _)| *held == offset) {
            Some((_, Some(value))) => *value,
            Some((_, None)) => self.builder.use_var(self.tape.variables[&offset]),
            None => {
                let (address, displacement) = self.locate(offset);
                self.builder.ins().load(self.cell, ACCESS, address, displacement)
            }
        };
        self.tape.hold(offset, value);
        value
    }

    pub(super) fn store_cell(&mut self, offset: i32, value: Value) {
        let (address, displacement) = self.locate(offset);
        self.ins().store(ACCESS, value, address, displacement);
        self.tape.hold(offset, value);
    }

    /// Before a jump: puts the pointer and the held cells into their variables, and says which.
    pub(super) fn publish(&mut self) -> Offsets {
        let pointer = self.pointer();
        self.builder.def_var(self.tape.pointer, pointer);
        for (offset, value) in &self.tape.held {
            let variable = *self
                .tape
                .variables
                .entry(*offset)
                .or_insert_with(|| self.builder.declare_var(self.cell));
            value.iter().for_each(|value| self.builder.def_var(variable, *value));
        }
        self.tape.held.iter().map(|(offset, _)| *offset).collect()
    }

    /// The same, for a jump to a place that counts on having these `cells`.
    pub(super) fn prepare(&mut self, cells: &Offsets) {
        self.tape.held.retain(|(offset, _)| cells.contains(offset));
        cells.iter().for_each(|offset| _ = self.load_cell(*offset));
        self.publish();
    }

    /// After a jump.
    pub(super) fn restore(&mut self, cells: &Offsets) {
        let pointer = self.builder.use_var(self.tape.pointer);
        self.tape.start_afresh(pointer);
        self.tape.held.extend(cells.iter().map(|offset| (*offset, None)));
    }

    /// The cells that a round of the loop at `start` is likely to need from the round before. A poor
    /// choice costs only time, since whatever is missing is loaded.
    pub(super) fn carried_cells(&self, start: usize) -> Offsets {
        let outline = self.plan.outline;
        let body = outline.body_at(start).unwrap_or_default();
        let (mut needed, mut written) = (Offsets::new(), Offsets::new());
        let (mut stride, mut is_whole) = (0, false);
        for at in body.clone().take(LOOKED_AT).filter(|at| self.plan.includes(*at)) {
            let mut read = |place: Place| {
                let is_new = |offset: &i32| !needed.contains(offset) && !written.contains(offset);
                needed.extend(place.offset().filter(is_new));
            };
            match outline.operations[at] {
                Operation::Test { .. } if outline.body_at(at + 1).is_some() => break,
                Operation::Test { condition, .. } => {
                    condition.operands().for_each(|value| value.each_place(&mut read))
                }
                Operation::Do(statement) if statement.kind.moves_pointer() => {
                    // A move in one arm of an `if` is taken for the exception.
                    let is_last = (at + 1..body.end).all(|later| !outline.starts_block(later));
                    if let (Kind::Slide(distance) | Kind::Move(distance), true) =
                        (&statement.kind, is_last)
                    {
                        stride = *distance;
                    }
                    break;
                }
                Operation::Do(statement) => {
                    statement.kind.each_read(&mut read);
                    statement.kind.each_write(&mut |place| written.extend(place.offset()));
                }
                Operation::Repeat { .. } => is_whole = true,
                _ => {}
            }
        }
        // The cell that the loop tests has to be loaded in any case.
        needed.retain(|offset| {
            is_whole || *offset == 0 || written.contains(&offset.wrapping_add(stride))
        });
        needed.truncate(MOST_CARRIED);
        needed
    }
}
