//! Compiles a program on a tape, whatever its cell width and its end of input.
//!
//! [`Slots`] lays the source's cells out, and this file writes each statement in terms of those. A
//! program that has 8-bit cells and never goes left of its start keeps its commands, except that
//! each `,` gets a `[-]` in front, for interpreters that leave the cell unchanged at the end of
//! input.

use super::Compiled;
use super::pen::{Cell, Pen};
use super::slots::{ReadySlots, SlotNeeds, Slots};
use crate::analysis::Extents;
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Arithmetic, Encoding, Kind, Loop, Place, Program, Statement};
use crate::options::{EndOfInput, Options};

const CELL: Place = Place::Cell(0);

/// None if the program has statements that are not those of a tape, or has unusual rules.
pub fn compile(program: &Program) -> Option<Compiled> {
    let tape = program.tape.as_ref()?;
    if !program.follows_usual_rules() || ir::any(&program.body, &|kind| !suits_tape(kind)) {
        return None;
    }
    // A loop at the very start never runs, and usually is a comment.
    let comments =
        program.body.iter().take_while(|statement| matches!(statement.kind, Kind::Loop(_))).count();
    let body = &program.body[comments..];
    let reads = ir::any(body, &|kind| matches!(kind, Kind::Read(_)));
    let must_detect_end = reads && program.end_of_input != EndOfInput::Zero;
    let bytes = i64::from(program.arithmetic.bits() / u8::BITS);
    let extents = Extents::new([body]);
    let needs = SlotNeeds {
        bytes,
        spares: bytes > 1 || must_detect_end,
        furthest_left: extents.of(body).visited.left.map(i64::abs),
        queue: program.fixed_input.as_deref().filter(|_| reads).unwrap_or_default(),
    };
    let mut pen = Pen::default();
    let slots = Slots::new(&mut pen, &needs);
    TapeCompiler { program, extents, slots }.block(&mut pen, body);

    let mut warnings = Vec::new();
    if must_detect_end && program.fixed_input.is_none() {
        warnings.push(Diagnostic::warning(
            "the result must also work where the end of input reads as 0, so it takes a NUL byte for the end",
        ));
    }
    if tape.limit != Options::default().tape_limit {
        warnings.push(Diagnostic::warning(
            "brainfuck has no run-time errors, so the result does not stop at the --tape-limit",
        ));
    }
    Some(Compiled { code: pen.finish(), remarks: warnings })
}

fn suits_tape(kind: &Kind) -> bool {
    match kind {
        Kind::Add { place: CELL, .. } | Kind::Read(CELL) | Kind::Move(_) => true,
        Kind::Print(Encoding::Byte, value) => value.as_place() == Some(CELL),
        Kind::Loop(repeated) => repeated.condition.non_zero_place() == Some(CELL),
        _ => false,
    }
}

/// Whether this is `[-]`, or another odd step, which reaches zero from every value.
fn clears_cell(kind: &Kind, arithmetic: Arithmetic) -> bool {
    let Kind::Loop(repeated) = kind else { return false };
    matches!(repeated.body[..], [Statement { kind: Kind::Add { amount, .. }, .. }]
        if arithmetic.inverse(amount).is_some())
}

struct TapeCompiler<'a> {
    program: &'a Program,
    extents: Extents,
    slots: Slots,
}

impl TapeCompiler<'_> {
    fn block(&mut self, pen: &mut Pen, block: &[Statement]) {
        for statement in block {
            match &statement.kind {
                kind if clears_cell(kind, self.program.arithmetic) => self.clear(pen),
                Kind::Add { amount, .. } => self.add(pen, *amount),
                Kind::Move(distance) => self.slots.move_pointer(pen, (*distance).into()),
                Kind::Print(..) => pen.print(self.slots.bytes[0]),
                Kind::Read(_) => self.read(pen),
                Kind::Loop(repeated) => self.repeat(pen, repeated),
                _ => unreachable!("a program on a tape has no other statements"),
            }
        }
    }

    fn clear(&self, pen: &mut Pen) {
        self.slots.bytes.iter().for_each(|byte| pen.clear(*byte));
    }

    /// Adds each byte of `amount` at its own position, so that the code is short even for a large
    /// one.
    fn add(&self, pen: &mut Pen, amount: i64) {
        let bytes = &self.slots.bytes;
        for (position, count) in amount.unsigned_abs().to_le_bytes().into_iter().enumerate() {
            match bytes.get(position..) {
                // What carries out of the top byte is lost anyway.
                Some([top]) => pen.add(*top, amount.signum() * i64::from(count)),
                Some(bytes @ [_, ..]) => {
                    pen.times(count, self.slots.spares[0], |pen| {
                        count_by_one(pen, bytes, amount.signum())
                    });
                }
                _ => {}
            }
        }
    }

    /// Stores what the end of input would give, and then replaces that if a byte has come.
    fn read(&self, pen: &mut Pen) {
        let (lowest, [byte, was_queued]) = (self.slots.bytes[0], self.slots.spares);
        // A cell that is not zero if a byte has come. None if no byte ever does.
        let has_come = match (self.program.fixed_input.as_deref(), self.program.end_of_input) {
            (None, EndOfInput::Zero) => {
                self.clear(pen);
                return pen.read(lowest);
            }
            (None, _) => {
                pen.read(byte);
                Some(byte)
            }
            (Some([]), _) => None,
            (Some(_), _) => {
                self.slots.dequeue(pen);
                Some(was_queued)
            }
        };
        match self.program.end_of_input {
            EndOfInput::Zero => self.clear(pen),
            EndOfInput::Max => self.slots.bytes.iter().for_each(|byte| pen.set(*byte, -1)),
            EndOfInput::Unchanged => {}
        }
        if let Some(has_come) = has_come {
            pen.repeat(has_come, |pen| {
                self.clear(pen);
                pen.drain(byte, &[lowest]);
                pen.clear(has_come);
            });
        }
    }

    fn repeat(&mut self, pen: &mut Pen, repeated: &Loop) {
        // A loop that stays in place is prepared for once. Any other starts each round knowing nothing.
        match self.extents.of(&repeated.body).if_balanced() {
            Some(ends) => ends.into_iter().for_each(|end| self.slots.prepare(pen, end)),
            None => self.slots.ready = ReadySlots::ONLY_CURRENT,
        }
        let ready = self.slots.ready;
        if let [only] = self.slots.bytes[..] {
            pen.repeat(only, |pen| self.block(pen, &repeated.body));
        } else {
            let is_non_zero = self.slots.spares[0];
            self.test_wide_cell(pen, is_non_zero);
            pen.count_down(is_non_zero, |pen| {
                self.block(pen, &repeated.body);
                self.test_wide_cell(pen, is_non_zero);
            });
        }
        self.slots.ready = ready;
    }

    /// Sets `is_non_zero`, which is 0, to 1 unless all bytes of the current slot are zero.
    fn test_wide_cell(&self, pen: &mut Pen, is_non_zero: Cell) {
        pen.add(is_non_zero, 1);
        pen.if_all_zero(&self.slots.bytes, &mut |pen| pen.add(is_non_zero, -1));
    }
}

/// Adds 1 or -1 to a number of several bytes. A carry comes after a byte's change, a borrow before.
fn count_by_one(pen: &mut Pen, bytes: &[Cell], sign: i64) {
    let Some((lowest, higher)) = bytes.split_first() else { return };
    pen.add(*lowest, sign.max(0));
    if !higher.is_empty() {
        pen.if_zero(*lowest, |pen| count_by_one(pen, higher, sign));
    }
    pen.add(*lowest, sign.min(0));
}
