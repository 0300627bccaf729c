//! Scans and sweeps, many cells at a time.
//!
//! A *scan*, such as `[>>]`, moves the pointer until it finds a value. A *sweep*, such as `[->>]`,
//! also changes cells on its way, but no round depends on another. Both are done on a *vector* of
//! 16 bytes at once. Comparing a vector gives *marks*: a number with a bit for each byte, which is
//! set where the comparison holds. For `[>>]` on the bytes 5 0 7 1 0 3, the marks for zero are bits
//! 1 and 4. The scan steps only on even cells, so it masks out bit 1, and the lowest bit left says
//! to move by 4.
//!
//! The plans are those of the back ends, [`Search`] and [`BlockSweep`], which call a vector a
//! block. Here a block is one of Cranelift's.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8X16, I64};
use cranelift_codegen::ir::{Block, Endianness, InstBuilder, MemFlags, Type, Value};

use super::{ACCESS, ROUNDS_AT_ONCE, Translator};
use crate::back::search::{BLOCK_BYTES, Lanes, Search};
use crate::back::walks::{BlockSweep, Walk};
use crate::ir::{Condition, Place, Scan, Side};

/// Every x86-64 and 64-bit ARM processor has vector registers. The code here also needs the lowest
/// byte of a number to come first.
const HAS_VECTORS: bool =
    cfg!(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_endian = "little"));
/// Most scans and sweeps are short, so this many cells are first tested one by one.
const NEAR_CELLS: i32 = 4;
/// Going this many bytes along the tape takes one unit of fuel, as a power of two.
const BYTES_PER_FUEL_LOG: i64 = 4;
/// The index of the highest bit of a word of marks.
const HIGHEST_BIT: i64 = 63;

/// What some rounds of a sweep would do to one vector of cells.
#[derive(Clone, Copy)]
struct Swept {
    cells: Value,
    /// A mark for each of those rounds that finds a zero, and so would end the loop.
    zeros: Value,
}

impl Translator<'_, '_> {
    /// Tests the nearest cells one by one, and then searches in a loop. If the scan ends outside
    /// the reached cells, the code leaves, and the interpreter finishes it and grows the tape.
    pub(super) fn scan(&mut self, scan: Scan, operation: usize) {
        let lanes =
            Search::new(scan, self.plan.flat_program.arithmetic).lanes.filter(|_| HAS_VECTORS);
        let (found, stride) = (self.block_with_pointer(), self.in_bytes(scan.stride));
        let (start, wanted) = (self.pointer(), self.constant(scan.until));
        let near = if lanes.is_some() { NEAR_CELLS } else { 1 };
        for step in 0..near {
            let cell = self.load_cell(step * scan.stride);
            let address = self.ins().iadd_imm(start, i64::from(step) * stride);
            let is_found = self.ins().icmp(IntCC::Equal, cell, wanted);
            self.branch_with(is_found, found, address);
        }
        // The margin is zero, so a search for zero can look at several cells without a check.
        let cells_at_once = if scan.until == 0 { ROUNDS_AT_ONCE } else { 1 };
        let step = match &lanes {
            Some(lanes) => 2 * self.in_bytes(lanes.advance as i32) * stride.signum(),
            None => cells_at_once * stride,
        };
        // Each round starts by taking its step, so that only one address needs a register.
        let before_first = self.ins().iadd_imm(start, i64::from(near) * stride - step);
        let (again, before) = self.start_rounds(before_first);
        let address = self.ins().iadd_imm(before, step);
        // The margin stops a search for zero. For any other, the interpreter takes over at the edge.
        if scan.until != 0 {
            let is_within = self.is_within(address, Side::of(scan.stride));
            let is_beyond = self.ins().icmp_imm(IntCC::Equal, is_within, 0);
            self.branch_with(is_beyond, found, address);
        }
        let end = match lanes {
            Some(lanes) => self.search_vectors(scan, &lanes, address, again),
            None => self.search_cells(scan, cells_at_once, address, again),
        };
        self.spend_for_distance(start, end, scan.stride);
        self.ins().jump(found, &[end.into()]);
        let end = self.arrive(found);
        self.leave_if_beyond(end, Side::of(scan.stride), operation);
    }

    /// Looks at `count` cells in turn, and goes round `again` unless one has the wanted value.
    /// Returns the address of that cell.
    fn search_cells(&mut self, scan: Scan, count: i64, address: Value, again: Block) -> Value {
        let (stopped, wanted) = (self.block_with_pointer(), self.constant(scan.until));
        for step in 0..count {
            let distance = step * self.in_bytes(scan.stride);
            let place = self.ins().iadd_imm(address, distance);
            let cell = self.builder.ins().load(self.cell_type, ACCESS, place, 0);
            let differs = self.ins().icmp(IntCC::NotEqual, cell, wanted);
            let found_here = self.builder.create_block();
            let next = (step + 1 < count).then(|| self.builder.create_block());
            match next {
                Some(next) => self.ins().brif(differs, next, &[], found_here, &[]),
                None => self.ins().brif(differs, again, &[address.into()], found_here, &[]),
            };
            // With a block of its own, the address is worked out only once the cell is found.
            self.builder.switch_to_block(found_here);
            let place = self.ins().iadd_imm(address, distance);
            self.ins().jump(stopped, &[place.into()]);
            if let Some(next) = next {
                self.builder.switch_to_block(next);
            }
        }
        self.arrive(stopped)
    }

    /// Looks at two vectors, and goes round `again` unless one has the wanted value. Returns the
    /// address of that cell.
    fn search_vectors(&mut self, scan: Scan, lanes: &Lanes, address: Value, again: Block) -> Value {
        let advance = self.in_bytes(lanes.advance as i32);
        let lowest =
            if scan.stride < 0 { -self.in_bytes(lanes.before as i32) - advance } else { 0 };
        let wanted =
            self.vector_filled_with(self.plan.flat_program.arithmetic.unsigned(scan.until));
        let [lower, upper] = [lowest, lowest + advance].map(|distance| {
            let cells = self.load_vector(address, distance);
            let equal = self.ins().icmp(IntCC::Equal, cells, wanted);
            self.marks(equal)
        });
        // Joined, the marks have one bit for each byte from the lowest on. The mask then keeps those
        // of the cells that the scan steps on.
        let upper = self.ins().ishl_imm(upper, advance);
        let marks = self.ins().bor(lower, upper);
        let marks =
            self.ins().band_imm(marks, i64::from(lanes.marks) << advance | i64::from(lanes.marks));
        let has_none = self.ins().icmp_imm(IntCC::Equal, marks, 0);
        self.branch_with(has_none, again, address);
        // The nearest mark is the highest for a scan to the left, and the lowest for one to the
        // right.
        let distance = if scan.stride < 0 {
            let above = self.ins().clz(marks);
            self.ins().irsub_imm(above, lowest + HIGHEST_BIT)
        } else {
            self.ins().ctz(marks)
        };
        self.ins().iadd(address, distance)
    }

    /// If the loop whose body begins at `start` is a long sweep, does all but its last few rounds.
    pub(super) fn sweep(&mut self, start: usize) {
        let flat_program = self.plan.flat_program;
        let walk = flat_program
            .loop_at(start)
            .filter(|repeated| HAS_VECTORS && !repeated.is_short)
            .and_then(Walk::of);
        let Some(walk) = walk else { return };
        let Some(sweep) = BlockSweep::of(&walk, flat_program.arithmetic) else { return };
        let (done, first) = (self.block_with_pointer(), self.pointer());
        for step in 1..NEAR_CELLS {
            let cell = self.load_cell(step * walk.stride);
            let is_zero = self.ins().icmp_imm(IntCC::Equal, cell, 0);
            self.branch_with(is_zero, done, first);
        }
        // A load that overlaps a recent store has to wait. So each vector is worked out before the
        // previous one is stored.
        let Swept { cells, zeros } = self.swept(&sweep, first);
        let (again, arrival) = (self.builder.create_block(), self.builder.create_block());
        let [address, cells_before, zeros_before] =
            [I64, self.vector_type(), I64].map(|kind| self.builder.append_block_param(again, kind));
        self.ins().jump(again, &[first.into(), cells.into(), zeros.into()]);
        self.builder.switch_to_block(again);
        let runs_every_round = self.ins().icmp_imm(IntCC::Equal, zeros_before, 0);
        self.go_on_or(runs_every_round, arrival);
        let (advance, lowest) = (self.in_bytes(sweep.advance), self.in_bytes(sweep.start));
        let next = self.ins().iadd_imm(address, advance);
        let Swept { cells, zeros } = self.swept(&sweep, next);
        let first_cell = self.ins().iadd_imm(address, lowest);
        self.ins().store(ACCESS, cells_before, first_cell, 0);
        self.ins().jump(again, &[next.into(), cells.into(), zeros.into()]);

        self.builder.switch_to_block(arrival);
        self.spend_for_distance(first, address, walk.stride);
        self.ins().jump(done, &[address.into()]);
        self.arrive(done);
        // The vectors may have done every round.
        let after_loop = flat_program.body_at(start).unwrap_or_default().end;
        self.go_on_if(&Condition::non_zero(Place::Cell(0)), after_loop);
    }

    /// Works out the rounds that start with the pointer at `address`, but stores nothing.
    fn swept(&mut self, sweep: &BlockSweep, address: Value) -> Swept {
        let mut sum = self.vector_of(&sweep.constants);
        for term in &sweep.terms {
            let (cells, mask) =
                (self.load_vector(address, self.in_bytes(term.start)), self.vector_of(&term.mask));
            let mut multiple = self.ins().band(cells, mask);
            // Not every processor can multiply bytes, so this doubles and adds.
            let factor = self.plan.flat_program.arithmetic.reduce(term.factor as i64);
            for bit in 0..=factor.unsigned_abs().checked_ilog2().unwrap_or(0) {
                if factor.unsigned_abs() >> bit & 1 == 1 {
                    sum = if factor < 0 {
                        self.ins().isub(sum, multiple)
                    } else {
                        self.ins().iadd(sum, multiple)
                    };
                }
                multiple = self.ins().iadd(multiple, multiple);
            }
        }
        let (tested, zero) = (
            self.load_vector(address, self.in_bytes(sweep.tested_start)),
            self.vector_filled_with(0),
        );
        let (zeros, mask) =
            (self.ins().icmp(IntCC::Equal, tested, zero), self.vector_of(&sweep.tested));
        let zeros = self.ins().band(zeros, mask);
        Swept { cells: sum, zeros: self.marks(zeros) }
    }

    fn vector_type(&self) -> Type {
        self.cell_type.by(BLOCK_BYTES / self.cell_type.bytes()).unwrap_or(I8X16)
    }

    fn vector_of(&mut self, cells: &[u64]) -> Value {
        let size = self.cell_type.bytes() as usize;
        let bytes: Vec<u8> =
            cells.iter().flat_map(|cell| cell.to_le_bytes().into_iter().take(size)).collect();
        let (vector, constant) =
            (self.vector_type(), self.builder.func.dfg.constants.insert(bytes.into()));
        self.ins().vconst(vector, constant)
    }

    fn vector_filled_with(&mut self, value: u64) -> Value {
        self.vector_of(&vec![value; self.vector_type().lane_count() as usize])
    }

    fn load_vector(&mut self, address: Value, distance: i64) -> Value {
        let (vector, address) = (self.vector_type(), self.ins().iadd_imm(address, distance));
        self.ins().load(vector, ACCESS, address, 0)
    }

    /// One bit for each byte of the cells that a comparison has chosen.
    fn marks(&mut self, chosen: Value) -> Value {
        let bytes =
            self.ins().bitcast(I8X16, MemFlags::new().with_endianness(Endianness::Little), chosen);
        self.ins().vhigh_bits(I64, bytes)
    }

    /// A block whose parameter is the pointer.
    fn block_with_pointer(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.append_block_param(block, I64);
        block
    }

    /// Goes to `block` with this `pointer` if `holds` is not zero, and otherwise goes on.
    fn branch_with(&mut self, holds: Value, block: Block, pointer: Value) {
        let next = self.builder.create_block();
        self.ins().brif(holds, block, &[pointer.into()], next, &[]);
        self.builder.seal_block(next);
        self.builder.switch_to_block(next);
    }

    /// Starts a loop along the tape. Returns its first block, and the address that a round is at.
    fn start_rounds(&mut self, first: Value) -> (Block, Value) {
        let block = self.block_with_pointer();
        self.ins().jump(block, &[first.into()]);
        self.builder.switch_to_block(block);
        (block, self.builder.block_params(block)[0])
    }

    /// Goes on writing in a block whose parameter is the pointer, and returns that.
    fn arrive(&mut self, block: Block) -> Value {
        self.builder.switch_to_block(block);
        let pointer = self.builder.block_params(block)[0];
        self.tape.start_afresh(pointer);
        pointer
    }

    /// Takes the fuel for going from one address to another.
    fn spend_for_distance(&mut self, from: Value, to: Value, stride: i32) {
        let bytes = if stride < 0 { self.ins().isub(from, to) } else { self.ins().isub(to, from) };
        let (spent, fuel) =
            (self.ins().ushr_imm(bytes, BYTES_PER_FUEL_LOG), self.builder.use_var(self.fuel));
        let fuel = self.ins().isub(fuel, spent);
        self.builder.def_var(self.fuel, fuel);
    }
}
