//! Statements that go on to the next. One that cannot be done here leaves before it has any effect,
//! and the interpreter does it.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I8;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::values::Shared;
use super::{ACCESS, Translator};
use crate::ir::{Encoding, Flag, Kind, Place, Side};
use crate::jit::frame::Slot;

/// A longer text is left to the interpreter.
const LONGEST_TEXT: usize = 64;

impl Translator<'_, '_> {
    pub(super) fn statement(&mut self, kind: &Kind, at: usize) {
        match kind {
            Kind::Add { .. } | Kind::Set { .. } | Kind::Assign(_) => {
                let (stores, mut shared) = (kind.stores().unwrap_or_default(), Shared::new());
                let values: Vec<Value> = stores
                    .iter()
                    .map(|(_, formula)| self.value_with(formula, &mut shared))
                    .collect();
                stores.iter().zip(values).for_each(|((place, _), value)| self.store(*place, value));
            }
            Kind::Slide(distance) => self.tape.slide(*distance),
            Kind::Move(distance) => {
                let (pointer, bytes) = (self.pointer(), self.bytes(*distance));
                let target = self.ins().iadd_imm(pointer, bytes);
                self.leave_if_beyond(target, Side::of(*distance), at);
                self.tape.slide(*distance);
            }
            Kind::Reach(side) => {
                let pointer = self.pointer();
                self.leave_if_beyond(pointer, *side, at);
            }
            Kind::Scan(scan) => self.scan(*scan, at),
            Kind::Print(encoding @ (Encoding::Byte | Encoding::Character), value) => {
                let value = self.value(value);
                if *encoding == Encoding::Character {
                    let is_ascii = self.ins().icmp_imm(IntCC::UnsignedLessThanOrEqual, value, 0x7F);
                    self.leave_unless(is_ascii, at);
                }
                let byte = self.resized(value, I8);
                self.write(&[byte], at);
            }
            Kind::Write(text) if text.len() <= LONGEST_TEXT => {
                let bytes: Vec<Value> =
                    text.iter().map(|byte| self.ins().iconst(I8, i64::from(*byte))).collect();
                self.write(&bytes, at);
            }
            Kind::Read(place) if self.plan.outline.reads_bytes => self.read(*place, at),
            Kind::SetFlag(Flag::Target, value) => self.store_number(Slot::Flag, *value as usize),
            _ => self.leave(at),
        }
    }

    /// Whether the cell at `address` is not past the reached ones on that side.
    pub(super) fn is_within(&mut self, address: Value, side: Side) -> Value {
        // Signed, since a long move to the left can pass the address 0.
        let (edge, comparison) = match side {
            Side::Left => (Slot::Low, IntCC::SignedGreaterThanOrEqual),
            Side::Right => (Slot::High, IntCC::SignedLessThanOrEqual),
        };
        let edge = self.load_slot(edge);
        self.ins().icmp(comparison, address, edge)
    }

    pub(super) fn leave_if_beyond(&mut self, address: Value, side: Side, at: usize) {
        let is_within = self.is_within(address, side);
        self.leave_unless(is_within, at);
    }

    fn write(&mut self, bytes: &[Value], at: usize) {
        let address = self.take(bytes.len(), [Slot::Output, Slot::OutputEnd], at);
        for (offset, byte) in (0..).zip(bytes) {
            self.ins().store(ACCESS, *byte, address, offset);
        }
    }

    fn read(&mut self, place: Place, at: usize) {
        let address = self.take(1, [Slot::Input, Slot::InputEnd], at);
        let byte = self.ins().load(I8, ACCESS, address, 0);
        let value = self.resized(byte, self.cell);
        self.store(place, value);
    }

    /// The address of the next `count` bytes of a buffer. Leaves if it has not that many.
    fn take(&mut self, count: usize, [next, end]: [Slot; 2], at: usize) -> Value {
        let (address, end) = (self.load_slot(next), self.load_slot(end));
        let after = self.ins().iadd_imm(address, count as i64);
        let fits = self.ins().icmp(IntCC::UnsignedLessThanOrEqual, after, end);
        self.leave_unless(fits, at);
        self.store_slot(next, after);
        address
    }
}
