//! Takes the check out of most pointer moves.
//!
//! The *reached* cells are those from the leftmost to the rightmost that the pointer has been checked
//! on. A [`Kind::Move`] checks whether it has gone beyond them, and if so grows the tape. It is a
//! [`Kind::Slide`], which only moves, and a [`Kind::Reach`], which only checks.
//!
//! The tape keeps a [margin](Program::margin) of zeros on each side, so the pointer may *stray* a
//! little past the reached cells. After `>>><`, it may be 2 past them on the right, and is at least 2
//! inside on the left. This pass follows those two numbers. It checks only before one would pass
//! [`SLACK`], and in loops that would add to it every round.
//!
//! A loop that walks the tape and writes nothing in its own way stops at the margin's first zero,
//! like a scan, so it is checked once, afterwards.

use crate::analysis::{Change, Value, changes_in_place};
use crate::ir::{Arithmetic, Block, Kind, Loop, Place, Program, SLACK, Side, Statement, any};
use crate::source::Span;

pub fn run(program: &mut Program) {
    let Some(tape) = &program.tape else { return };
    // With a short tape, straying by the whole slack could pass the limit unseen.
    let slack = (tape.limit / 4).min(SLACK as u64) as i32;
    let pass = CheckPlacer { slack, arithmetic: program.arithmetic };
    (program.body, _) = pass.block(std::mem::take(&mut program.body), Stray::by(0), None);
    for routine in &mut program.routines {
        (*routine, _) = pass.block(std::mem::take(routine), pass.at_call(), Some(Stray::by(0)));
    }
}

/// The most that the pointer may be past the reached cells on each side; below 0 it is inside.
#[derive(Clone, Copy)]
struct Stray {
    left: i32,
    right: i32,
    /// The last move, which is what a failed check points at.
    moved_by: Span,
}

impl Stray {
    fn by(distance: i32) -> Self {
        Self { left: distance, right: distance, moved_by: Span::NOWHERE }
    }

    fn on(&mut self, side: Side) -> &mut i32 {
        match side {
            Side::Left => &mut self.left,
            Side::Right => &mut self.right,
        }
    }

    fn at_least(self, left: i32, right: i32) -> Self {
        Self { left: self.left.max(left), right: self.right.max(right), ..self }
    }

    fn join(self, other: Self) -> Self {
        let moved_by = if self.moved_by.is_empty() { other.moved_by } else { self.moved_by };
        Self { moved_by, ..self.at_least(other.left, other.right) }
    }

    /// Adds the checks that bring the pointer within `allowed` on both sides. Neither may be below 0.
    fn check(&mut self, mut allowed: Self, output: &mut Block) {
        for side in [Side::Left, Side::Right] {
            if *self.on(side) > *allowed.on(side) {
                // If all that has come since the last check is one slide further out, then this check
                // covers that one too.
                if let [.., check, Statement { kind: Kind::Slide(distance), .. }] = &output[..]
                    && check.kind == Kind::Reach(side)
                    && Side::of(*distance) == side
                    && distance.abs() <= SLACK
                {
                    output.remove(output.len() - 2);
                }
                output.push(Kind::Reach(side).at(self.moved_by));
                *self.on(side) = 0;
            }
        }
    }
}

struct CheckPlacer {
    /// How far the pointer may stray.
    slack: i32,
    arithmetic: Arithmetic,
}

impl CheckPlacer {
    /// A routine and its caller share the slack. The routine returns with the pointer checked.
    fn at_call(&self) -> Stray {
        Stray::by(self.slack / 2)
    }

    /// Rewrites a block that starts at `stray`, and says how far the pointer may have strayed after
    /// it. If `allowed` is given, checks at the end keep it within that.
    fn block(&self, block: Block, mut stray: Stray, allowed: Option<Stray>) -> (Block, Stray) {
        let mut output = Block::with_capacity(block.len());
        let mut statements = block.into_iter();
        while let Some(mut statement) = statements.next() {
            match &mut statement.kind {
                Kind::Move(distance) => {
                    let distance = *distance;
                    stray = Stray {
                        left: stray.left - distance,
                        right: stray.right + distance,
                        moved_by: statement.span,
                    };
                    if *stray.on(Side::of(distance)) > self.slack {
                        // This move keeps its check.
                        *stray.on(Side::of(distance)) = 0;
                    } else {
                        statement.kind = Kind::Slide(distance);
                    }
                }
                Kind::Scan(scan) => {
                    // It ends within the reached cells on the side that it goes to, perhaps at their edge.
                    *stray.on(Side::of(scan.stride)) = 0;
                    stray.moved_by = statement.span;
                }
                Kind::Call(_) => {
                    stray.check(self.at_call(), &mut output);
                    stray = Stray { moved_by: statement.span, ..Stray::by(0) };
                }
                Kind::Detour(body) => (**body, _) = self.block(std::mem::take(body), stray, None),
                Kind::If(branch) => {
                    // At the end of a round, only the arms that need a check get one.
                    let is_last = statements.len() == 0;
                    let allowed = allowed.filter(|_| is_last);
                    let then = std::mem::take(&mut branch.then);
                    let otherwise = std::mem::take(&mut branch.otherwise);
                    let (then, after_then) = self.block(then, stray, allowed);
                    let (otherwise, after_otherwise) = self.block(otherwise, stray, allowed);
                    (branch.then, branch.otherwise) = (then, otherwise);
                    stray = after_then.join(after_otherwise);
                }
                Kind::Loop(repeated) => {
                    if let Some((stride, span)) = uncheck_walk(repeated, self.arithmetic) {
                        *stray.on(Side::of(stride)) = 0;
                        stray.moved_by = span;
                        output.extend([statement, Kind::Reach(Side::of(stride)).at(span)]);
                        continue;
                    }
                    // Each round must end no further out than it began, or the rounds would add up.
                    let every_round = stray.at_least(0, 0);
                    let body = std::mem::take(&mut repeated.body);
                    (repeated.body, stray) = self.block(body, every_round, Some(every_round));
                    stray = stray.at_least(every_round.left, every_round.right);
                }
                _ => {}
            }
            output.push(statement);
        }
        if let Some(allowed) = allowed {
            stray.check(allowed, &mut output);
        }
        (output, stray)
    }
}

/// If the loop is a walk that the margin stops, this turns its move into a slide, and returns the
/// stride and the source of that move.
fn uncheck_walk(repeated: &mut Loop, arithmetic: Arithmetic) -> Option<(i32, Span)> {
    let (Statement { kind: step @ Kind::Move(_), span }, work) = repeated.body.split_last_mut()?
    else {
        return None;
    };
    let Kind::Move(stride) = *step else { return None };
    // A store to a cell that a later round tests could fill the zero that is to stop the walk.
    let is_in_the_way = |(place, change): &(Place, Change)| {
        matches!(place, Place::Cell(offset) if offset % stride == 0 && offset / stride > 0)
            && change.new_value() != Value::Is(0)
    };
    let is_stopped = repeated.condition.non_zero_place() == Some(Place::Cell(0))
        && stride.abs() <= SLACK
        && !changes_in_place(work, arithmetic)?.iter().any(is_in_the_way)
        && !any(work, &Kind::moves_pointer);
    if !is_stopped {
        return None;
    }
    *step = Kind::Slide(stride);
    Some((stride, *span))
}
