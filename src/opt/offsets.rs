//! Names cells by their offset, in place of moving the pointer to them.
//!
//! `>+>-<<` becomes `cell[1] += 1; cell[2] -= 1`. The pointer really moves only around a loop that
//! does not end where it began. The input is plain IR, in which every cell is at offset 0.

use crate::ir::{Block, Condition, Kind, Place, Program, Statement};
use crate::source::Span;

/// The tape's margin grows with the offsets, so further moves are carried out.
const FURTHEST_OFFSET: u64 = 1 << 12;

pub fn run(program: &mut Program) {
    let Some(tape) = &program.tape else { return };
    let mut balanced = Vec::new();
    note_balance(&program.body, &mut balanced);
    // A move as long as the whole tape must still be seen to fail.
    let furthest = FURTHEST_OFFSET.min(tape.limit.saturating_sub(1)) as u32;
    let mut pass = Offsets { balanced: balanced.into_iter(), furthest };
    program.body = pass.block(std::mem::take(&mut program.body), 0);
}

/// Notes for each loop, in the order of the text, whether its body ends on the cell where it began.
fn note_balance(block: &[Statement], balanced: &mut Vec<bool>) -> bool {
    let (mut distance, mut known) = (0, true);
    for statement in block {
        match &statement.kind {
            Kind::Move(more) => distance += more,
            Kind::Loop(it) => {
                let index = balanced.len();
                balanced.push(false);
                balanced[index] = note_balance(&it.body, balanced);
                known &= balanced[index];
            }
            _ => {}
        }
    }
    known && distance == 0
}

struct Offsets {
    balanced: std::vec::IntoIter<bool>,
    furthest: u32,
}

impl Offsets {
    /// The source's pointer is `base` cells right of ours at the start of the block, and at its end.
    fn block(&mut self, block: Block, base: i32) -> Block {
        let mut output = Block::new();
        let (mut offset, mut moved_by) = (base, Span::default());
        let catch_up = |offset: &mut i32, to: i32, span: Span, output: &mut Block| {
            let distance = std::mem::replace(offset, to) - to;
            output.extend((distance != 0).then(|| Kind::Move(distance).at(span)));
        };
        for mut statement in block {
            match &mut statement.kind {
                Kind::Move(distance) => {
                    (offset, moved_by) = (offset + *distance, statement.span);
                    if offset.unsigned_abs() > self.furthest {
                        catch_up(&mut offset, 0, moved_by, &mut output);
                    }
                    continue;
                }
                Kind::Loop(it) => {
                    if self.balanced.next() != Some(true) {
                        catch_up(&mut offset, 0, moved_by, &mut output);
                    }
                    it.condition = Condition::non_zero(Place::Cell(offset));
                    it.body = self.block(std::mem::take(&mut it.body), offset);
                }
                Kind::Add { place, .. } | Kind::Read(place) => *place = Place::Cell(offset),
                Kind::Print(encoding, _) if offset != 0 => {
                    statement.kind = Kind::print(*encoding, Place::Cell(offset))
                }
                _ => {}
            }
            output.push(statement);
        }
        catch_up(&mut offset, base, moved_by, &mut output);
        output
    }
}
