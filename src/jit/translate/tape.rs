//! The pointer and the cells.
//!
//! Every store goes to the tape at once, so the code can leave at any point without tidying up. But
//! the value is remembered too, and a later use takes it from its register. Such a cell is *held*.
//! Where ways meet, a held cell goes through one of Cranelift's variables, of which there is one
//! for each offset.
//!
//! A cell that is held from one round of a loop to the next is *carried*. Once it is optimised,
//! `[->+<.]` carries the cells at 0 and 1: they are loaded in front of the loop, and each round
//! only stores them.

use cranelift_codegen::ir::{InstBuilder, Type, Value};
use cranelift_frontend::Variable;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{ACCESS, Translator};
use crate::ir::flat::Operation;
use crate::ir::{Kind, Place};

/// The most cells that are held: about as many as a processor has registers to spare.
const MOST_HELD: usize = 10;
const MOST_CARRIED: usize = 8;
/// So many operations of a loop are looked at, to choose the cells that it carries.
const LOOKED_AT: usize = 48;

/// Cells, by their distance from the pointer.
pub type Offsets = SmallVec<[i32; MOST_HELD]>;

/// What is known of the pointer and the cells, at the point that is being written.
pub struct TapeCache {
    /// Takes the pointer from one block to the next.
    pointer: Variable,
    /// The pointer is `shift` cells to the right of this address, so a move need write no code.
    base: Value,
    shift: i64,
    /// The one that was used last comes last, and the first is the next to be forgotten.
    held: Vec<HeldCell>,
    /// The variable for each offset.
    variables: FxHashMap<i32, Variable>,
}

struct HeldCell {
    offset: i32,
    /// `None` if the cell has not been used since ways met, and so is still in its variable.
    value: Option<Value>,
}

/// The address `base + distance`, in bytes, for which no addition has been written yet.
#[derive(Clone, Copy)]
pub struct LazyAddress {
    pub base: Value,
    pub distance: i64,
}

impl TapeCache {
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
        self.held.retain_mut(|cell| {
            cell.offset = cell.offset.wrapping_sub(distance);
            // Variables go by offset, so a cell that is only in its variable is lost track of.
            cell.value.is_some()
        });
    }

    pub fn lazy_pointer(&self, cell_type: Type) -> LazyAddress {
        LazyAddress { base: self.base, distance: self.shift * i64::from(cell_type.bytes()) }
    }

    fn hold(&mut self, offset: i32, value: Value) {
        self.held.retain(|cell| cell.offset != offset);
        if self.held.len() == MOST_HELD {
            self.held.remove(0);
        }
        self.held.push(HeldCell { offset, value: Some(value) });
    }
}

impl Translator<'_, '_> {
    /// The address of the current cell.
    pub(super) fn pointer(&mut self) -> Value {
        let LazyAddress { base, distance } = self.tape.lazy_pointer(self.cell_type);
        if distance != 0 {
            (self.tape.base, self.tape.shift) = (self.ins().iadd_imm(base, distance), 0);
        }
        self.tape.base
    }

    /// So many cells, in bytes.
    pub(super) fn in_bytes(&self, cells: i32) -> i64 {
        i64::from(cells) * i64::from(self.cell_type.bytes())
    }

    /// Where a cell is: an address and a displacement, as a load or a store takes them.
    fn locate(&mut self, offset: i32) -> (Value, i32) {
        let LazyAddress { base, distance } = self.tape.lazy_pointer(self.cell_type);
        let distance = distance + self.in_bytes(offset);
        match i32::try_from(distance) {
            Ok(displacement) => (base, displacement),
            Err(_) => (self.ins().iadd_imm(base, distance), 0),
        }
    }

    pub(super) fn load_cell(&mut self, offset: i32) -> Value {
        let value = match self.tape.held.iter().find(|cell| cell.offset == offset) {
            Some(HeldCell { value: Some(value), .. }) => *value,
            Some(HeldCell { value: None, .. }) => {
                self.builder.use_var(self.tape.variables[&offset])
            }
            None => {
                let (address, displacement) = self.locate(offset);
                self.builder.ins().load(self.cell_type, ACCESS, address, displacement)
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

    /// Puts the pointer and the held cells into their variables, and says which cells those are.
    pub(super) fn save_for_jump(&mut self) -> Offsets {
        let pointer = self.pointer();
        self.builder.def_var(self.tape.pointer, pointer);
        for cell in &self.tape.held {
            let declare = || self.builder.declare_var(self.cell_type);
            let variable = *self.tape.variables.entry(cell.offset).or_insert_with(declare);
            if let Some(value) = cell.value {
                self.builder.def_var(variable, value);
            }
        }
        self.tape.held.iter().map(|cell| cell.offset).collect()
    }

    /// The same for a jump to a loop's header, which counts on having the `cells` that it carries.
    /// Any that are not held are loaded.
    pub(super) fn save_for_header(&mut self, cells: &Offsets) {
        self.tape.held.retain(|cell| cells.contains(&cell.offset));
        for offset in cells {
            self.load_cell(*offset);
        }
        self.save_for_jump();
    }

    /// Takes up the pointer and these `cells` from their variables.
    pub(super) fn restore_after_jump(&mut self, cells: &Offsets) {
        let pointer = self.builder.use_var(self.tape.pointer);
        self.tape.start_afresh(pointer);
        self.tape.held.extend(cells.iter().map(|&offset| HeldCell { offset, value: None }));
    }

    /// The cells that a round of the loop at `start` is likely to need from the round before. A
    /// poor choice costs only time, since whatever is missing is loaded.
    ///
    /// The candidates are the cells that the body reads before it writes them, up to its first move
    /// or inner loop. If it has neither, they are all carried. Otherwise a cell is carried only if
    /// the round before has written it, when it lay one stride further from the pointer.
    pub(super) fn carried_cells(&self, start: usize) -> Offsets {
        let flat_program = self.plan.flat_program;
        let body = flat_program.body_at(start).unwrap_or_default();
        let (mut needed, mut written) = (Offsets::new(), Offsets::new());
        let (mut stride, mut has_seen_whole_body) = (0, false);
        for operation in
            body.clone().take(LOOKED_AT).filter(|operation| self.plan.includes(*operation))
        {
            let mut read = |place: Place| {
                let is_new = |offset: &i32| !needed.contains(offset) && !written.contains(offset);
                needed.extend(place.offset().filter(is_new));
            };
            match flat_program.operations[operation] {
                Operation::Test { .. } if flat_program.body_at(operation + 1).is_some() => break,
                Operation::Test { condition, .. } => {
                    condition.operands().for_each(|value| value.each_place(&mut read))
                }
                Operation::Do(statement) if statement.kind.moves_pointer() => {
                    // Only a move in the body's last block is the loop's stride. One in an arm of
                    // an `if` is taken to be rare.
                    let is_last =
                        (operation + 1..body.end).all(|later| !flat_program.starts_block(later));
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
                Operation::Repeat { .. } => has_seen_whole_body = true,
                _ => {}
            }
        }
        // The cell that the loop tests has to be loaded in any case.
        needed.retain(|offset| {
            has_seen_whole_body || *offset == 0 || written.contains(&offset.wrapping_add(stride))
        });
        needed.truncate(MOST_CARRIED);
        needed
    }
}
