//! Loops on a tape that cannot begin, or cannot end: either at all, or once the input has ended.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Findings, Mistake, idle_loops, runaway};
use crate::analysis::{Change, Course, Domain, Facts, Observer, Value, Walker, changes_in_place};
use crate::diagnostic::{Diagnostic, advice_on_drift, move_in_words};
use crate::ir::{Kind, Place, Program, Statement, size, visit};
use crate::options::EndOfInput;
use crate::source::Span;

const TESTED: Place = Place::Cell(0);
/// Only a compiler writes more, and to walk it all would take ten times as long as to parse it.
const MOST_STATEMENTS: usize = 50_000;
/// So many of a loop's reads, counted from its end, are tried as the one whose byte it tests.
const MOST_READS: usize = 4;

/// Returns the loops that may be comments, in order: those that the walk has not entered.
pub(super) fn check(text: &str, program: &Program, found: &mut Findings) -> Vec<Span> {
    let room_left = program.body.chunks(1).scan(MOST_STATEMENTS, |room, statement| {
        *room = room.checked_sub(size(statement))?;
        Some(*room)
    });
    let walked = room_left.count();
    let mut watch = Watch {
        widest_knowledge: runaway::widest_knowledge(&program.body[..walked]),
        has_fixed_input: program.fixed_input.is_some(),
        ..Watch::default()
    };
    Walker::run_first(program, walked, 0, &mut watch);
    let may_fail = program.any(&|kind| matches!(kind, Kind::CheckedAdd { .. }));
    let (mut comments, mut idle) = (Vec::new(), Vec::new());
    visit(&program.body, &mut |statement| {
        let Kind::Loop(repeated) = &statement.kind else { return };
        let span = statement.span.join(repeated.end);
        let Some(course) = watch.courses.get(&span.start) else {
            idle.extend(watch.reached.contains(&span.start).then_some((span, &repeated.body[..])));
            return comments.push(span);
        };
        if let Some(shift) = watch.runaway_shift(span) {
            found.add(Mistake::RunawayLoop, || {
                Diagnostic::warning("once it is entered, this loop runs off the tape")
                    .label(span, format!("each round ends {}", move_in_words(shift)))
                    .hint(advice_on_drift(shift))
            });
        } else if may_fail {
            // An error may be what ends it.
        } else if let Some(reason) = watch.why_endless(&repeated.body, span) {
            found.add(Mistake::EndlessLoop, || {
                Diagnostic::warning("once it is entered, this loop never ends")
                    .label(span, reason)
                    .hint("a loop ends when the current cell is 0 at its `]`")
            });
        } else if *course == Course::Repeats
            && let Some([current, fitting]) = watch.other_end_of_input(&repeated.body, program)
        {
            found.add(Mistake::OtherEndOfInput, || {
                Diagnostic::warning(format!(
                    "with --eof {current}, this loop does not stop at the end of input"
                ))
                .at(span)
                .hint(format!("it looks written for --eof {fitting}"))
            });
        }
    });
    if walked == program.body.len() {
        idle_loops::check(text, &idle, found);
    }
    comments
}

/// What the walk has seen. Statements go by where they start in the source.
#[derive(Default)]
struct Watch {
    widest_knowledge: u64,
    has_fixed_input: bool,
    /// The loops that the walk has come to, with facts that are true for every input.
    reached: FxHashSet<u32>,
    has_read: bool,
    /// For each loop that may be entered.
    courses: FxHashMap<u32, Course>,
    tested_cells: FxHashMap<u32, TestedCell>,
    /// Each read and each print that can run, with what its cell holds in front of it.
    transfers: BTreeMap<u32, Value>,
    /// The offset of the cell that was read last, unless a loop has come since.
    last_read: Option<i32>,
}

#[derive(Clone, Copy)]
struct TestedCell {
    start: Option<i64>,
    holds_input: bool,
    each_round: Change,
    /// How far each round moves, if the loop runs off the tape.
    runaway_shift: Option<i32>,
}

impl TestedCell {
    /// What is true of two ways to the same loop.
    fn join(self, other: Self) -> Self {
        Self {
            start: self.start.filter(|_| self.start == other.start),
            holds_input: self.holds_input && other.holds_input,
            runaway_shift: self.runaway_shift.and(other.runaway_shift),
            ..self
        }
    }
}

impl Observer<Value> for Watch {
    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        if statement.kind.is_input_or_output() {
            let held = self.transfers.entry(statement.span.start).or_insert(before.get(TESTED));
            *held = held.join(before.get(TESTED));
        }
        match statement.kind {
            Kind::Move(distance) => self.last_read = self.last_read.map(|offset| offset - distance),
            Kind::Read(_) => (self.last_read, self.has_read) = (Some(0), true),
            Kind::Loop(_) if !(self.has_fixed_input && self.has_read) => {
                self.reached.insert(statement.span.start);
            }
            _ => {}
        }
    }

    fn summary(&mut self, statement: &Statement, entered: &Facts<Value>, round: &Facts<Change>) {
        // After a round that moves, the test is of another cell.
        let (change, stays) = (round.get(TESTED), round.position() == Some(0));
        let cell = TestedCell {
            start: entered.get(TESTED).as_constant(),
            holds_input: self.last_read.take() == Some(0),
            each_round: if stays { change } else { change.copied() },
            runaway_shift: runaway::shift(entered, round, self.widest_knowledge),
        };
        let known = self.tested_cells.entry(statement.span.start).or_insert(cell);
        *known = known.join(cell);
    }

    fn course(&mut self, statement: &Statement, course: Course, _: &Facts<Value>) {
        self.courses.insert(statement.span.start, course);
        self.last_read = None;
    }
}

impl Watch {
    fn runaway_shift(&self, span: Span) -> Option<i64> {
        self.tested_cells.get(&span.start)?.runaway_shift.map(i64::from)
    }

    fn why_endless(&self, body: &[Statement], span: Span) -> Option<String> {
        let TestedCell { start, holds_input, each_round, .. } =
            *self.tested_cells.get(&span.start)?;
        let is_silent = self.transfers.range(span.start..span.end).next().is_none();
        // On a value that it has worked out, a program may well mean to stop or to print for ever.
        let is_meant = start.is_none() && !holds_input && (body.is_empty() || !is_silent);
        match (each_round, start) {
            (Change::Becomes(Value::Is(last)), _) if last != 0 && is_silent => {
                Some(format!("every round leaves {last} in the cell that it tests"))
            }
            (Change::NONE, _) if !is_meant => {
                Some("it does not change the cell that it tests".into())
            }
            (Change::Adds(step), Some(start)) if start.trailing_zeros() < step.trailing_zeros() => {
                Some(format!("steps of {step} from {start} always miss zero"))
            }
            _ => None,
        }
    }

    /// For a loop that tests a byte it has just read, plus a constant: the current `--eof` if the
    /// loop goes on with that, and one with which it stops.
    fn other_end_of_input(&self, body: &[Statement], program: &Program) -> Option<[&str; 2]> {
        let arithmetic = program.arithmetic;
        let added_by = |block| {
            let changes = changes_in_place(block, arithmetic)?;
            match changes.iter().find(|(place, _)| *place == TESTED) {
                None => Some(0),
                Some((_, Change::Adds(amount))) => Some(*amount),
                Some(_) => None,
            }
        };
        let is_read = |statement: &Statement| statement.kind == Kind::Read(TESTED);
        let reads = (0..body.len()).rev().filter(|at| is_read(&body[*at]));
        let (read, added) =
            reads.take(MOST_READS).find_map(|at| Some((at, added_by(&body[at + 1..])?)))?;
        let ends_on = |stored: i64| arithmetic.sum(stored, added) == Some(0);
        let earlier = self.transfers.get(&body[read].span.start)?.as_constant();
        // If the additions around the reads cancel out, the test finds what it found a round ago.
        let between_reads = || body[..read].split(is_read).map(added_by).sum();
        let keeps = added_by(&body[..read]).or_else(between_reads).is_some_and(ends_on);
        let modes = [
            (EndOfInput::Zero, "zero", Some(ends_on(0))),
            (EndOfInput::Max, "max", Some(ends_on(-1))),
            (EndOfInput::Unchanged, "unchanged", earlier.map(ends_on).or(keeps.then_some(false))),
        ];
        let is_current = |mode: &EndOfInput| *mode == program.end_of_input;
        let (_, current, _) =
            modes.iter().find(|(mode, _, ends)| is_current(mode) && *ends == Some(false))?;
        let (_, fitting, _) = modes.iter().find(|(.., ends)| *ends == Some(true))?;
        Some([current, fitting])
    }
}
