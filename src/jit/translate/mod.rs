//! Turns one loop or routine into a function in Cranelift's IR.
//!
//! A loop's function starts at the top of its body, and runs until it leaves for the interpreter. A
//! routine's can also return to its caller.
//!
//! Cranelift's IR is made of *blocks*, each of which ends in a jump, and of *values*, each of which
//! is computed once. Something that differs with the way that control came is kept in a *variable*,
//! and Cranelift works out which value that is at each use. To *seal* a block is to tell Cranelift
//! that no more jumps will lead to it.
//!
//! The operations are translated in order, in one pass. A jump forward leads to a *landing*: a
//! block that is made when the first jump needs it, and filled when the pass comes to its
//! operation. A jump back leads to a loop's *header*, the block at the top of its body. `,[.,]` has
//! one header, and no landing, since what follows the loop is left to the interpreter.
//!
//! | File | Writes |
//! |---|---|
//! | this one | tests, jumps and loops |
//! | [`exits`] | calls, returns, and the ways to leave |
//! | [`tape`] | the pointer, and the cells, which it keeps in registers where it can |
//! | [`values`] | formulas and conditions |
//! | [`statements`] | all that is not control flow |
//! | [`vectors`] | scans and sweeps, many cells at a time |

mod exits;
mod statements;
mod tape;
mod values;
mod vectors;

use std::ops::Range;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlags, Type, Value};
use cranelift_frontend::{FuncInstBuilder, FunctionBuilder, Variable};
use rustc_hash::FxHashMap;

use super::frame::{MOST_NESTED, Slot};
use super::heat::Plan;
use crate::back::walks::Walk;
use crate::ir::flat::Operation;
use crate::ir::{Condition, Kind, Statement};
use exits::SideExit;
use tape::{Offsets, TapeCache};

/// The flags of every load and store. None can fault, and none need be aligned.
const ACCESS: MemFlags = MemFlags::new().with_notrap();

/// A [walk](Walk) is a loop that moves along the tape. One of at most this many statements spends
/// much of its time on jumping back, so it is unrolled.
const LARGEST_UNROLLED: usize = 3;
/// How many rounds of such a walk, or cells of a scan, share one jump back.
const ROUNDS_AT_ONCE: i64 = 4;

/// The address of the code for each routine that may be called, by its number.
pub type Callees = FxHashMap<usize, usize>;

/// Writes the function for `plan` with `builder`.
pub fn translate(plan: &Plan, callees: &Callees, mut builder: FunctionBuilder) {
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    builder.seal_block(entry);
    let [frame, pointer] = [0, 1].map(|index| builder.block_params(entry)[index]);
    let mut translator = Translator {
        plan,
        frame,
        cell_type: Type::int(plan.flat_program.arithmetic.bits() as u16).unwrap_or(I64),
        tape: TapeCache::new(builder.declare_var(I64), pointer),
        fuel: builder.declare_var(I64),
        is_reachable: true,
        landings: FxHashMap::default(),
        headers: FxHashMap::default(),
        detours: Vec::new(),
        callees,
        exits: Vec::new(),
        builder,
    };
    translator.load_fuel();
    plan.operations.clone().for_each(|operation| translator.write_operation(operation));
    if plan.is_routine() {
        translator.come_to(plan.operations.end);
    }
    if translator.is_reachable {
        let pointer = translator.pointer();
        translator.return_with(pointer);
    }
    translator.finish();
}

/// Where a slot lies in the frame, in bytes.
fn offset_of(slot: Slot) -> i32 {
    (slot.index() * size_of::<u64>()) as i32
}

struct Translator<'a, 'b> {
    plan: &'a Plan<'a>,
    builder: FunctionBuilder<'b>,
    /// The address of the frame's words.
    frame: Value,
    /// The type of every number in the program.
    cell_type: Type,
    tape: TapeCache,
    fuel: Variable,
    /// Whether control can come to the point that is being written.
    is_reachable: bool,
    /// The landings that the pass has yet to come to, by their operation.
    landings: FxHashMap<usize, Landing>,
    /// The header of each loop, by the first operation of its body.
    headers: FxHashMap<usize, Landing>,
    /// The pointer at the start of each detour that is open here.
    detours: Vec<Value>,
    callees: &'a Callees,
    /// These are written last, so that they do not lie between the blocks that run often.
    exits: Vec<SideExit>,
}

/// A block that jumps lead to.
#[derive(Clone)]
struct Landing {
    block: Block,
    /// The cells that are in their variables, whichever way control comes here.
    held: Offsets,
}

impl<'b> Translator<'_, 'b> {
    /// Appends an instruction to the current block. The name is Cranelift's.
    fn ins(&mut self) -> FuncInstBuilder<'_, 'b> {
        self.builder.ins()
    }

    fn load_slot(&mut self, slot: Slot) -> Value {
        self.builder.ins().load(I64, ACCESS, self.frame, offset_of(slot))
    }

    fn store_slot(&mut self, slot: Slot, value: Value) {
        self.builder.ins().store(ACCESS, value, self.frame, offset_of(slot));
    }

    fn store_number(&mut self, slot: Slot, number: usize) {
        let value = self.ins().iconst(I64, number as i64);
        self.store_slot(slot, value);
    }

    /// Joins the ways that lead to an operation: the jumps to it, and the code just before it. If
    /// the operation is to have no machine code, that code leaves instead.
    fn come_to(&mut self, operation: usize) {
        if self.is_reachable
            && (self.landings.contains_key(&operation) || !self.plan.includes(operation))
        {
            self.jump(operation);
        }
        if let Some(landing) = self.landings.remove(&operation) {
            self.builder.seal_block(landing.block);
            self.land(&landing);
        }
    }

    fn write_operation(&mut self, operation: usize) {
        self.come_to(operation);
        if self.is_reachable && self.plan.flat_program.body_at(operation).is_some() {
            self.open_loop(operation);
        }
        match self.plan.flat_program.operations[operation] {
            // Whether or not they can be reached, these two must pair up.
            Operation::LeaveOnDetour => {
                if self.is_reachable && self.detours.len() == MOST_NESTED {
                    self.leave(operation);
                }
                // In code that cannot be reached, any value will do.
                let start = if self.is_reachable { self.pointer() } else { self.frame };
                self.detours.push(start);
            }
            Operation::ReturnFromDetour => {
                if let Some(start) = self.detours.pop() {
                    self.tape.start_afresh(start);
                }
            }
            _ if !self.is_reachable => {}
            Operation::Do(Statement { kind: Kind::Call(routine), .. }) => {
                self.call(*routine, operation)
            }
            Operation::Do(statement) => self.statement(&statement.kind, operation),
            Operation::Test { condition, otherwise } => self.go_on_if(condition, otherwise),
            Operation::Jump(to) if to > operation => self.jump(to),
            Operation::Jump(head) | Operation::Repeat { head, .. } => self.repeat(head),
            Operation::Halt => self.leave(operation),
        }
    }

    /// Goes on writing in the block of a landing or a header.
    fn land(&mut self, landing: &Landing) {
        self.builder.switch_to_block(landing.block);
        self.restore_after_jump(&landing.held);
        self.is_reachable = true;
    }

    /// The block to branch to from here, in order to come to a later operation.
    fn way_to(&mut self, operation: usize) -> Block {
        if !self.plan.includes(operation) {
            return self.exit_to(operation);
        }
        let held = self.save_for_jump();
        let landing = (self.landings.entry(operation))
            .or_insert_with(|| Landing { block: self.builder.create_block(), held: held.clone() });
        // The landing can count only on the cells that every way to it holds.
        landing.held.retain(|offset| held.contains(offset));
        landing.block
    }

    fn jump(&mut self, to: usize) {
        let block = self.way_to(to);
        self.ins().jump(block, &[]);
        self.is_reachable = false;
    }

    /// Goes on if the condition holds, and otherwise to the operation `otherwise`.
    fn go_on_if(&mut self, condition: &Condition, otherwise: usize) {
        for test in values::tests_of(condition) {
            let holds = self.holds(test);
            let elsewhere = self.way_to(otherwise);
            self.go_on_or(holds, elsewhere);
        }
    }

    /// Goes on if `holds` is not zero, and otherwise to `elsewhere`.
    fn go_on_or(&mut self, holds: Value, elsewhere: Block) {
        let next = self.builder.create_block();
        self.ins().brif(holds, next, &[], elsewhere, &[]);
        self.builder.seal_block(next);
        self.builder.switch_to_block(next);
    }

    /// Writes the top of the loop whose body begins at `start`, where each round takes its fuel.
    fn open_loop(&mut self, start: usize) {
        self.sweep(start);
        let header =
            Landing { block: self.builder.create_block(), held: self.carried_cells(start) };
        self.save_for_header(&header.held);
        self.ins().jump(header.block, &[]);
        self.land(&header);
        self.headers.insert(start, header);
        let fuel = self.builder.use_var(self.fuel);
        let fuel = self.ins().iadd_imm(fuel, -1);
        self.builder.def_var(self.fuel, fuel);
        let has_fuel = self.ins().icmp_imm(IntCC::SignedGreaterThanOrEqual, fuel, 0);
        self.leave_unless(has_fuel, start);
    }

    /// If the loop with this `body` is a small walk, writes a few more of its rounds. They then share
    /// one jump back, and one unit of fuel.
    fn unroll(&mut self, body: Range<usize>, condition: &Condition) {
        let flat_program = self.plan.flat_program;
        let is_small_walk = flat_program.loop_at(body.start).is_some_and(|repeated| {
            !repeated.is_short
                && repeated.body.len() <= LARGEST_UNROLLED
                && Walk::of(repeated).is_some()
        });
        // A body with branches of its own would need its landings once for each copy.
        let statements: Option<Vec<_>> = (body.start..body.end - 1)
            .map(|operation| match flat_program.operations[operation] {
                Operation::Do(statement) if is_small_walk => Some((operation, &statement.kind)),
                _ => None,
            })
            .collect();
        let Some(statements) = statements else { return };
        for _ in 1..ROUNDS_AT_ONCE {
            self.go_on_if(condition, body.end);
            for &(operation, kind) in &statements {
                self.statement(kind, operation);
            }
        }
    }

    /// Ends a round of the loop whose test is the operation `head`.
    fn repeat(&mut self, head: usize) {
        let Operation::Test { condition, otherwise } = self.plan.flat_program.operations[head]
        else {
            unreachable!("a loop starts with its test")
        };
        self.unroll(head + 1..otherwise, condition);
        let header = self.headers[&(head + 1)].clone();
        let (last, earlier) = values::tests_of(condition).split_last().unzip();
        earlier.into_iter().flatten().for_each(|test| self.go_on_if(test, otherwise));
        let holds = last.map(|test| self.holds(test));
        // The header's cells are made ready before the last test's branch, so that this can lead
        // straight to the header, with no block in between.
        self.save_for_header(&header.held);
        match holds {
            Some(holds) => {
                let after = self.way_to(otherwise);
                self.ins().brif(holds, header.block, &[], after, &[])
            }
            None => self.ins().jump(header.block, &[]),
        };
        self.is_reachable = false;
    }
}
