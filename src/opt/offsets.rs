//! Names cells by their offset, in place of moving the pointer to them.
//!
//! `>+>-<<` becomes `cell[1] += 1; cell[2] -= 1`. A move is *owed* until something needs the pointer
//! itself: a scan, or a loop or an `if` that does not always move it by the same distance.
//!
//! The real pointer goes only to cells that the source's pointer visits, so a program that stays
//! within the tape's limit still does.

use crate::analysis::Extents;
use crate::ir::{Block, If, Kind, Program};
use crate::source::Span;

pub fn run(program: &mut Program) {
    let Some(tape) = &program.tape else { return };
    let furthest = match program.ring_size() {
        // No two offsets may name the same cell, and the pointer needs room between turns of the ring.
        Some(size) => size / 4,
        // A move as long as the whole tape must still be seen to fail.
        None => tape.limit.saturating_sub(1),
    };
    let pass = Renamer { extents: Extents::new(program.blocks().map(Vec::as_slice)), furthest };
    for body in program.blocks_mut() {
        let mut owed = OwedMove { distance: 0, span: Span::NOWHERE };
        pass.block(body, &mut owed, 0);
        owed.settle(0, body);
    }
}

/// How far right of the real pointer the source's pointer is, and the last move that took it there.
#[derive(Clone, Copy)]
struct OwedMove {
    distance: i32,
    span: Span,
}

impl OwedMove {
    /// Moves the real pointer, so that only `left_owing` is still owed.
    fn settle(&mut self, left_owing: i32, output: &mut Block) {
        if self.distance != left_owing {
            output.push(Kind::Move(self.distance - left_owing).at(self.span));
            self.distance = left_owing;
        }
    }
}

struct Renamer {
    extents: Extents,
    /// The longest move that may be owed.
    furthest: u64,
}

impl Renamer {
    /// `at_loop_test` is what is owed whenever the innermost loop makes its test.
    fn block(&self, block: &mut Block, owed: &mut OwedMove, at_loop_test: i32) {
        let mut output = Block::with_capacity(block.len());
        for mut statement in std::mem::take(block) {
            if let Kind::Move(distance) = statement.kind {
                *owed = OwedMove { distance: owed.distance + distance, span: statement.span };
                if u64::from(owed.distance.unsigned_abs()) > self.furthest {
                    owed.settle(0, &mut output);
                }
                continue;
            }
            let left_owing = self.may_stay_owed(&statement.kind, owed.distance, at_loop_test);
            owed.settle(left_owing, &mut output);
            let offset = owed.distance;
            if offset != 0 {
                statement.kind.rename(&|place| place.shifted(offset));
            }
            match &mut statement.kind {
                Kind::If(branch) => self.branch(branch, owed, at_loop_test),
                Kind::Loop(repeated) => {
                    self.block(&mut repeated.body, owed, offset);
                    owed.settle(offset, &mut repeated.body);
                }
                _ => {}
            }
            output.push(statement);
        }
        output.shrink_to_fit();
        *block = output;
    }

    /// How much may still be owed when `kind` starts, if the distance `owed` is owed now.
    fn may_stay_owed(&self, kind: &Kind, owed: i32, at_loop_test: i32) -> i32 {
        match kind {
            Kind::If(branch) if self.has_arms_in_step(branch) => owed,
            Kind::Loop(repeated) if self.extents.of(&repeated.body).distance() == Some(0) => owed,
            Kind::If(_) | Kind::Loop(_) => 0,
            Kind::Break | Kind::Continue => at_loop_test,
            // These use the pointer itself, or hold statements that this pass does not rename.
            Kind::Move(_) | Kind::Scan(_) | Kind::Slide(_) | Kind::Reach(_) => 0,
            Kind::Detour(_) | Kind::Call(_) | Kind::Return => 0,
            Kind::Add { .. } | Kind::Set { .. } | Kind::Assign(_) | Kind::SetFlag(..) => owed,
            Kind::Print(..) | Kind::Write(_) | Kind::Read(_) | Kind::ReadCharacters(_) => owed,
            Kind::CheckedAdd { .. } | Kind::Visit(_) | Kind::Halt | Kind::Fail(_) => owed,
        }
    }

    /// Whether both arms move the pointer by the same known distance.
    fn has_arms_in_step(&self, branch: &If) -> bool {
        let [then, otherwise] =
            [&branch.then, &branch.otherwise].map(|arm| self.extents.of(arm).distance());
        then.is_some() && then == otherwise
    }

    fn branch(&self, branch: &mut If, owed: &mut OwedMove, at_loop_test: i32) {
        let mut after_then = *owed;
        self.block(&mut branch.then, &mut after_then, at_loop_test);
        self.block(&mut branch.otherwise, owed, at_loop_test);
        // The code after the `if` is written once, so both arms must leave the same move owing.
        if after_then.distance != owed.distance {
            after_then.settle(0, &mut branch.then);
            owed.settle(0, &mut branch.otherwise);
        }
    }
}
