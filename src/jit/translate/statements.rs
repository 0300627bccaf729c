//! Statements that go on to the next. One that cannot be done here leaves before it has any effect,
//! and the interpreter does it.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I8;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::values::KnownAtoms;
use super::{ACCESS, Translator};
use crate::ir::{Encoding, Flag, Kind, Place, Side};
use crate::jit::frame::Slot;

/// A longer text is left to the interpreter.
const LONGEST_TEXT: usize = 64;
/// The greatest character whose UTF-8 is one byte. Any other is left to the interpreter to encode.
const LAST_ASCII: i64 = 0x7F;

impl Translator<'_, '_> {
    pub(super) fn statement(&mut self, kind: &Kind, operation: usize) {
        match kind {
            Kind::Add { .. } | Kind::Set { .. } | Kind::Assign(_) => {
                let (stores, mut known_atoms) =
                    (kind.stores().unwrap_or_default(), KnownAtoms::new());
                // The stores happen at once, so every value is worked out before any is stored.
                let values: Vec<Value> = stores
                    .iter()
                    .map(|(_, formula)| self.value_with(formula, &mut known_atoms))
                    .collect();
                for ((place, _), value) in stores.iter().zip(values) {
                    self.store(*place, value);
                }
            }
            Kind::Slide(distance) => self.tape.slide(*distance),
            Kind::Move(distance) => {
                let (pointer, bytes) = (self.pointer(), self.in_bytes(*distance));
                let target = self.ins().iadd_imm(pointer, bytes);
                self.leave_if_beyond(target, Side::of(*distance), operation);
                self.tape.slide(*distance);
            }
            Kind::Reach(side) => {
                let pointer = self.pointer();
                self.leave_if_beyond(pointer, *side, operation);
            }
            Kind::Scan(scan) => self.scan(*scan, operation),
            Kind::Print(encoding @ (Encoding::Byte | Encoding::Character), value) => {
                let value = self.value(value);
                if *encoding == Encoding::Character {
                    let is_ascii =
                        self.ins().icmp_imm(IntCC::UnsignedLessThanOrEqual, value, LAST_ASCII);
                    self.leave_unless(is_ascii, operation);
                }
                let byte = self.resized(value, I8);
                self.write(&[byte], operation);
            }
            Kind::Write(text) if text.len() <= LONGEST_TEXT => {
                let bytes: Vec<Value> =
                    text.iter().map(|byte| self.ins().iconst(I8, i64::from(*byte))).collect();
                self.write(&bytes, operation);
            }
            Kind::Read(place) if self.plan.flat_program.reads_bytes => self.read(*place, operation),
            Kind::SetFlag(Flag::JumpTo, value) => self.store_number(Slot::Flag, *value as usize),
            _ => self.leave(operation),
        }
    }

    /// Whether the cell at `address` is not past the reached ones on that side.
    pub(super) fn is_within(&mut self, address: Value, side: Side) -> Value {
        // The comparison is signed, since a long move to the left can pass the address 0.
        let (edge, comparison) = match side {
            Side::Left => (Slot::Low, IntCC::SignedGreaterThanOrEqual),
            Side::Right => (Slot::High, IntCC::SignedLessThanOrEqual),
        };
        let edge = self.load_slot(edge);
        self.ins().icmp(comparison, address, edge)
    }

    pub(super) fn leave_if_beyond(&mut self, address: Value, side: Side, operation: usize) {
        let is_within = self.is_within(address, side);
        self.leave_unless(is_within, operation);
    }

    fn write(&mut self, bytes: &[Value], operation: usize) {
        let address = self.claim_bytes(bytes.len(), [Slot::Output, Slot::OutputEnd], operation);
        for (offset, byte) in (0..).zip(bytes) {
            self.ins().store(ACCESS, *byte, address, offset);
        }
    }

    fn read(&mut self, place: Place, operation: usize) {
        let address = self.claim_bytes(1, [Slot::Input, Slot::InputEnd], operation);
        let byte = self.ins().load(I8, ACCESS, address, 0);
        let value = self.resized(byte, self.cell_type);
        self.store(place, value);
    }

    /// Advances the slot `next` by `count` bytes, and returns the address that it had. Leaves if
    /// that would pass the end of the buffer.
    fn claim_bytes(&mut self, count: usize, [next, end]: [Slot; 2], operation: usize) -> Value {
        let (address, end) = (self.load_slot(next), self.load_slot(end));
        let after = self.ins().iadd_imm(address, count as i64);
        let fits = self.ins().icmp(IntCC::UnsignedLessThanOrEqual, after, end);
        self.leave_unless(fits, operation);
        self.store_slot(next, after);
        address
    }
}
