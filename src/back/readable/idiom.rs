//! Recognises the statements that a reader takes in as one step.
//!
//! | Name | Example | Becomes |
//! |---|---|---|
//! | a *run* | `++ +++` | one addition of 5 |
//! | a *repetition* | `....` | a loop of four rounds |
//! | an *idiom* | `[->+++<]` | a line that adds to each of its *destinations*, and one that clears the cell |

use std::ops::Range;

use crate::ir::{Arithmetic, Condition, Kind, Loop, Place, Statement};
use crate::options::TapeShape;

/// Fewer repeats than this read better written out.
const FEWEST_REPEATS: usize = 3;

/// Additions or moves that all go the same way.
pub struct CommandRun {
    pub length: usize,
    pub total: i64,
}

/// A command that prints or reads and is written many times over, as in `....`.
pub struct Repetition {
    /// The number of statements in one command.
    pub size: usize,
    /// The number of commands.
    pub count: usize,
}

/// A loop that has a name.
pub struct Idiom {
    pub name: &'static str,
    /// The cells that it adds to before it leaves the current one at zero.
    pub destinations: Vec<Destination>,
}

pub struct Destination {
    pub offset: i64,
    pub factor: i64,
    /// The statements of the loop's body from the previous destination up to this one.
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
    pub fn run(&self, block: &[Statement], joins: impl Fn(usize) -> bool) -> Option<CommandRun> {
        let first = block.first()?;
        let mut run = CommandRun { length: 1, total: self.amount(first)? };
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
                    run = CommandRun { length: run.length + 1, total: run.total + amount }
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

    /// The repetition that `block` starts with. `joins` is as for [`Self::run`].
    pub fn repetition(
        &self,
        block: &[Statement],
        joins: impl Fn(usize) -> bool,
    ) -> Option<Repetition> {
        let first = block.first()?;
        if !matches!(first.kind, Kind::Print(..) | Kind::Read(_)) {
            return None;
        }
        // One command may also store: `#` in `;#` prints the counter, and then clears it.
        let is_part = |next: &&Statement| next.span == first.span && next.kind.is_store();
        let size = 1 + block[1..].iter().take_while(is_part).count();
        let is_repeat = |(index, command): &(usize, &[Statement])| {
            let is_same = |(statement, model): (&Statement, &Statement)| {
                statement.kind == model.kind && statement.span == command[0].span
            };
            command.iter().zip(block).all(is_same) && (*index == 0 || joins(index * size))
        };
        let count = block.chunks_exact(size).enumerate().take_while(is_repeat).count();
        (count >= FEWEST_REPEATS).then_some(Repetition { size, count })
    }

    /// Names a loop that counts its cell down to zero: `[-]`, `[->+<]`, `[->+>+<<]`, `[->+++<]`.
    pub fn counting_loop(&self, repeated: &Loop) -> Option<Idiom> {
        if repeated.condition != Condition::non_zero(Place::Cell(0)) {
            return None;
        }
        let mut destinations: Vec<Destination> = Vec::new();
        // Where the pointer is and has been, counted from the cell that the loop tests.
        let (mut offset, mut leftmost, mut rightmost) = (0, 0, 0);
        // What a round adds to that cell.
        let mut step = 0;
        let mut at = 0;
        while at < repeated.body.len() {
            let CommandRun { length, total } = self.run(&repeated.body[at..], |_| true)?;
            match repeated.body[at].kind {
                Kind::Move(_) => offset += total,
                Kind::Add { place: Place::Cell(0), .. } if offset == 0 => step += total,
                Kind::Add { place: Place::Cell(0), .. } if total != 0 => {
                    let start = destinations.last().map_or(0, |last| last.statements.end);
                    destinations.push(Destination {
                        offset,
                        factor: total,
                        statements: start..at + length,
                    });
                }
                _ => return None,
            }
            (leftmost, rightmost) = (offset.min(leftmost), offset.max(rightmost));
            at += length;
        }
        // Only the destinations are visited now, and the tape must grow as far as it did.
        let is_visited =
            |end| end == 0 || destinations.iter().any(|destination| destination.offset == end);
        let counts_to_zero = step == -1 || (step == 1 && destinations.is_empty());
        if offset != 0 || !counts_to_zero || !is_visited(leftmost) || !is_visited(rightmost) {
            return None;
        }
        let is_safe = |destination: &Destination| match self.tape_shape {
            TapeShape::Both => true,
            // The product may wrap to zero, and must not hide the move that fails.
            TapeShape::Right => destination.offset > 0,
            TapeShape::Circular(size) => !destination.offset.unsigned_abs().is_multiple_of(size),
        };
        if !destinations.iter().all(is_safe) {
            return None;
        }
        let name = match &destinations[..] {
            [] => "clear",
            [Destination { factor: 1, .. }] => "move",
            all if all.iter().all(|destination| destination.factor == 1) => "copy",
            all if all.iter().all(|destination| destination.factor == -1) => "subtract",
            _ => "multiply",
        };
        Some(Idiom { name, destinations })
    }

    /// Names a loop that is clearest as a loop: `[>]`.
    pub fn plain_loop(&self, repeated: &Loop) -> Option<&'static str> {
        let run =
            self.run(&repeated.body, |_| true).filter(|run| run.length == repeated.body.len())?;
        (matches!(repeated.body[0].kind, Kind::Move(_)) && run.total != 0).then_some("find a zero")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::brainfuck;
    use crate::options::Options;

    fn name(text: &str) -> Option<&'static str> {
        let program = brainfuck::lower(text, &Options::default()).unwrap();
        let Kind::Loop(repeated) = &program.body[0].kind else { panic!("{text} is not a loop") };
        let idioms = Idioms { text, arithmetic: program.arithmetic, tape_shape: TapeShape::Both };
        idioms.counting_loop(repeated).map(|idiom| idiom.name).or(idioms.plain_loop(repeated))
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
