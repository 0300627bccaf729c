//! Recognises the statements that a reader takes in as one step.

use std::ops::Range;

use crate::ir::{Arithmetic, Condition, Kind, Loop, Place, Statement};
use crate::options::TapeShape;

/// Fewer repeats than this read better written out.
const FEWEST_REPEATS: usize = 3;

/// Additions or moves that all go the same way.
pub struct Run {
    pub length: usize,
    pub total: i64,
}

/// A loop that has a name.
pub struct Idiom {
    pub name: &'static str,
    /// The cells that it adds to before it leaves the current one at zero.
    pub targets: Vec<Target>,
}

pub struct Target {
    pub offset: i64,
    pub factor: i64,
    /// The statements of the loop's body from the previous target up to this one.
    pub statements: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Idioms<'a> {
    pub text: &'a str,
    pub arithmetic: Arithmetic,
    /// [`TapeShape::Both`] if the pointer is known to keep clear of any end.
    pub tape_shape: TapeShape,
}

impl Idioms<'_> {
    /// What an `Add` adds or a `Move` moves, as its author counts: to the IR, 200 `+` are -56.
    fn amount(&self, statement: &Statement) -> Option<i64> {
        match statement.kind {
            Kind::Move(distance) => Some(distance.into()),
            Kind::CheckedAdd { amount, .. } => Some(amount),
            Kind::Add { amount, .. } => {
                let commands = &self.text[statement.span.range()];
                let written =
                    commands.len() as i64 * if commands.starts_with('-') { -1 } else { 1 };
                Some(if self.arithmetic.reduce(written) == amount { written } else { amount })
            }
            _ => None,
        }
    }

    /// The run that `block` starts with. `joins` says whether a statement may join the one before.
    pub fn run(&self, block: &[Statement], joins: impl Fn(usize) -> bool) -> Option<Run> {
        let first = block.first()?;
        let mut run = Run { length: 1, total: self.amount(first)? };
        for next in &block[1..] {
            let is_alike = match (&first.kind, &next.kind) {
                (Kind::Add { place, .. }, Kind::Add { place: other, .. }) => place == other,
                (left, right) => matches!(
                    (left, right),
                    (Kind::Move(_), Kind::Move(_))
                        | (Kind::CheckedAdd { .. }, Kind::CheckedAdd { .. })
                ),
            };
            match self.amount(next) {
                Some(amount) if is_alike && amount * run.total > 0 && joins(run.length) => {
                    run = Run { length: run.length + 1, total: run.total + amount }
                }
                _ => break,
            }
        }
        if let (Kind::Add { .. }, Arithmetic::Wrapping(bits @ ..64)) =
            (&first.kind, self.arithmetic)
        {
            run.total %= 1 << bits;
        }
        Some(run)
    }

    /// For a command that prints or reads and is written many times over, as in `....`: the number
    /// of statements in one command, and the number of commands.
    pub fn repeats(
        &self,
        block: &[Statement],
        joins: impl Fn(usize) -> bool,
    ) -> Option<(usize, usize)> {
        let first =
            block.first().filter(|it| matches!(it.kind, Kind::Print(..) | Kind::Read(_)))?;
        let is_part = |it: &&Statement| it.span == first.span && it.kind.is_store();
        let size = 1 + block[1..].iter().take_while(is_part).count();
        let is_repeat = |(index, command): &(usize, &[Statement])| {
            let is_same = |(it, model): (&Statement, &Statement)| {
                it.kind == model.kind && it.span == command[0].span
            };
            command.iter().zip(block).all(is_same) && (*index == 0 || joins(index * size))
        };
        let count = block.chunks_exact(size).enumerate().take_while(is_repeat).count();
        (count >= FEWEST_REPEATS).then_some((size, count))
    }

    /// Names a loop that counts its cell down to zero: `[-]`, `[->+<]`, `[->+>+<<]`, `[->+++<]`.
    pub fn counting_loop(&self, it: &Loop) -> Option<Idiom> {
        if it.condition != Condition::non_zero(Place::Cell(0)) {
            return None;
        }
        let mut targets: Vec<Target> = Vec::new();
        let (mut at, mut offset, mut step, mut leftmost, mut rightmost) = (0, 0, 0, 0, 0);
        while at < it.body.len() {
            let Run { length, total } = self.run(&it.body[at..], |_| true)?;
            match it.body[at].kind {
                Kind::Move(_) => offset += total,
                Kind::Add { place: Place::Cell(0), .. } if offset == 0 => step += total,
                Kind::Add { place: Place::Cell(0), .. } if total != 0 => {
                    let start = targets.last().map_or(0, |last| last.statements.end);
                    targets.push(Target { offset, factor: total, statements: start..at + length });
                }
                _ => return None,
            }
            (leftmost, rightmost) = (offset.min(leftmost), offset.max(rightmost));
            at += length;
        }
        // Only the targets are visited now, and the tape must grow as far as it did.
        let is_visited = |end| end == 0 || targets.iter().any(|target| target.offset == end);
        let counts_to_zero = step == -1 || (step == 1 && targets.is_empty());
        if offset != 0 || !counts_to_zero || !is_visited(leftmost) || !is_visited(rightmost) {
            return None;
        }
        let is_safe = |target: &Target| match self.tape_shape {
            TapeShape::Both => true,
            // The product may wrap to zero, and must not hide the move that fails.
            TapeShape::Right => target.offset > 0,
            TapeShape::Circular(size) => !target.offset.unsigned_abs().is_multiple_of(size),
        };
        if !targets.iter().all(is_safe) {
            return None;
        }
        let name = match &targets[..] {
            [] => "clear",
            [Target { factor: 1, .. }] => "move",
            all if all.iter().all(|target| target.factor == 1) => "copy",
            all if all.iter().all(|target| target.factor == -1) => "subtract",
            _ => "multiply",
        };
        Some(Idiom { name, targets })
    }

    /// Names a loop that is clearest as a loop: `[>]`.
    pub fn plain_loop(&self, it: &Loop) -> Option<&'static str> {
        let run = self.run(&it.body, |_| true).filter(|run| run.length == it.body.len())?;
        (matches!(it.body[0].kind, Kind::Move(_)) && run.total != 0).then_some("find a zero")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::brainfuck;
    use crate::options::Options;

    fn name(text: &str) -> Option<&'static str> {
        let program = brainfuck::lower(text, &Options::default()).unwrap();
        let Kind::Loop(it) = &program.body[0].kind else { panic!("{text} is not a loop") };
        let idioms = Idioms { text, arithmetic: program.arithmetic, tape_shape: TapeShape::Both };
        idioms.counting_loop(it).map(|idiom| idiom.name).or(idioms.plain_loop(it))
    }

    #[test]
    fn well_known_loops_are_named() {
        let loops = ["[-]", "[+]", "[>+<-]", "[->+>+<<]", "[-<->]", "[->+ ++<]", "[<<]"];
        let names = ["clear", "clear", "move", "copy", "subtract", "multiply", "find a zero"];
        assert_eq!(loops.map(name), names.map(Some));
    }

    #[test]
    fn near_misses_stay_loops() {
        for text in ["[]", "[--]", "[->+]", "[+>+<]", "[->+<.]", "[->+><<]", "[->[-]<]", "[><]"] {
            assert_eq!(name(text), None, "{text}");
        }
    }
}
