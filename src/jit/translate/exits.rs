//! The ways out of a function: to a routine, back to a caller, and to the interpreter.
//!
//! A *side exit* is a block that leaves for the interpreter. It stores the pointer and the next
//! operation in the frame, and returns [`HAS_LEFT`]. When a routine returns that, its caller must
//! leave too, and adds the place of the call to the frame on its way out. So if a loop calls A, A
//! calls B, and B leaves, the interpreter goes on inside B with two calls open, and returns from
//! them itself.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::tape::LazyAddress;
use super::{ACCESS, Translator, offset_of};
use crate::jit::frame::Slot;

/// What a function returns when it leaves. Otherwise it returns the pointer, which is never 0.
const HAS_LEFT: i64 = 0;

/// A place where the code leaves for the interpreter.
pub struct SideExit {
    block: Block,
    operation: usize,
    pointer: LazyAddress,
    /// The pointer at the start of each open detour.
    detours: Vec<Value>,
    /// Whether it is a routine, called by this operation, that has left.
    is_from_routine: bool,
}

impl Translator<'_, '_> {
    pub(super) fn call(&mut self, routine: usize, operation: usize) {
        // The frame has room for the detours of only one function.
        let Some(address) = self.callees.get(&routine).filter(|_| self.detours.is_empty()) else {
            return self.leave(operation);
        };
        let signature = self.builder.import_signature(self.builder.func.signature.clone());
        let (address, arguments) =
            (self.ins().iconst(I64, *address as i64), [self.frame, self.pointer()]);
        self.store_fuel();
        let call = self.ins().call_indirect(signature, address, &arguments);
        let pointer = self.builder.inst_results(call)[0];
        self.load_fuel();
        self.tape.start_afresh(pointer);
        // As a condition, `HAS_LEFT` is false and any pointer is true.
        self.leave_unless(pointer, operation);
        if let Some(exit) = self.exits.last_mut() {
            exit.is_from_routine = true;
        }
    }

    pub(super) fn load_fuel(&mut self) {
        let fuel = self.load_slot(Slot::Fuel);
        self.builder.def_var(self.fuel, fuel);
    }

    fn store_fuel(&mut self) {
        let fuel = self.builder.use_var(self.fuel);
        self.store_slot(Slot::Fuel, fuel);
    }

    pub(super) fn return_with(&mut self, value: Value) {
        self.store_fuel();
        self.ins().return_(&[value]);
    }

    /// A block that hands over to the interpreter, with the state that there is here.
    pub(super) fn exit_to(&mut self, operation: usize) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        let (pointer, detours) = (self.tape.lazy_pointer(self.cell_type), self.detours.clone());
        self.exits.push(SideExit { block, operation, pointer, detours, is_from_routine: false });
        block
    }

    pub(super) fn leave(&mut self, operation: usize) {
        let exit = self.exit_to(operation);
        self.ins().jump(exit, &[]);
        self.is_reachable = false;
    }

    pub(super) fn leave_unless(&mut self, holds: Value, operation: usize) {
        let exit = self.exit_to(operation);
        self.go_on_or(holds, exit);
    }

    fn write_exit(&mut self, exit: SideExit) {
        let pointer = self.ins().iadd_imm(exit.pointer.base, exit.pointer.distance);
        self.store_slot(Slot::Pointer, pointer);
        self.store_number(Slot::Exit, exit.operation);
        // A new frame has a count of 0, so an exit without detours need not store it.
        for (depth, start) in exit.detours.into_iter().enumerate() {
            self.store_slot(Slot::Detour(depth), start);
            self.store_number(Slot::OpenDetours, depth + 1);
        }
    }

    /// The routine has said where it left. This adds where it is to return to.
    fn note_open_call(&mut self, operation: Value) {
        let count = self.load_slot(Slot::OpenCalls);
        let distance = self.ins().imul_imm(count, size_of::<u64>() as i64);
        let address = self.builder.ins().iadd(self.frame, distance);
        self.ins().store(ACCESS, operation, address, offset_of(Slot::Call(0)));
        let count = self.ins().iadd_imm(count, 1);
        self.store_slot(Slot::OpenCalls, count);
    }

    /// Writes the side exits, and ends the function. They all share one return, and those for a
    /// routine that has left share the code that notes the call.
    pub(super) fn finish(mut self) {
        let [last, unwinding] = [(); 2].map(|()| self.builder.create_block());
        [last, unwinding].into_iter().for_each(|block| self.builder.set_cold_block(block));
        let caller = self.builder.append_block_param(unwinding, I64);
        for exit in std::mem::take(&mut self.exits) {
            self.builder.switch_to_block(exit.block);
            if exit.is_from_routine {
                let operation = self.ins().iconst(I64, exit.operation as i64);
                self.ins().jump(unwinding, &[operation.into()]);
            } else {
                self.write_exit(exit);
                self.ins().jump(last, &[]);
            }
        }
        self.builder.switch_to_block(unwinding);
        self.note_open_call(caller);
        self.ins().jump(last, &[]);
        self.builder.switch_to_block(last);
        self.builder.seal_all_blocks();
        let has_left = self.ins().iconst(I64, HAS_LEFT);
        self.return_with(has_left);
        self.builder.finalize();
    }
}
