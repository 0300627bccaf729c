//! Loops on a tape that cannot end, either at all or once the input has ended.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Findings, Mistake};
use crate::analysis::{Change, Course, Domain, Facts, Observer, Value, Walker, changes_in_place};
use crate::diagnostic::Diagnostic;
use crate::ir::{Kind, Place, Program, Statement, size, visit};
use crate::options::EndOfInput;
use crate::source::Span;

const TESTED: Place = Place::Cell(0);
/// Only a compiler writes more, and to walk it all would take ten times as long as to parse it.
const MOST_STATEMENTS: usize = 50_000;
/// So many of a loop's reads, counted from its end, are tried as the one whose byte it tests.
const MOST_READS: usize = 4;

/// Returns the loops that may be comments, in order: those that the walk has not entered.
pub(super) fn check(program: &Program, found: &mut Findings) -> Vec<Span> {
    let (mut loops, mut transfers) = (Vec::new(), Vec::new());
    visit(&program.body, &mut |statement| match &statement.kind {
        Kind::Loop(repeated) => loops.push(statement.span.join(repeated.end)),
        kind => transfers.extend(kind.is_input_or_output().then_some(statement.span)),
    });
    let (entered, before_reads) = Default::default();
    let mut watch = Watch { program, found, transfers, entered, before_reads, last_read: None };
    let room_left = program.body.chunks(1).scan(MOST_STATEMENTS, |room, statement| {
        *room = room.checked_sub(size(statement))?;
        Some(*room)
    });
    Walker::run_first(program, room_left.count(), 0, &mut watch);
    loops.retain(|span| !watch.entered.contains(&span.start));
    loops
}

struct Watch<'a> {
    program: &'a Program,
    found: &'a mut Findings,
    /// Every read and every print, in order.
    transfers: Vec<Span>,
    /// Where each loop starts that may be entered.
    entered: FxHashSet<u32>,
    /// What each read overwrites.
    before_reads: FxHashMap<Span, Value>,
    /// The offset of the cell that was read last, unless a loop has come since.
    last_read: Option<i32>,
}

impl Observer<Value> for Watch<'_> {
    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        match statement.kind {
            Kind::Move(distance) => self.last_read = self.last_read.map(|offset| offset - distance),
            Kind::Read(place) => {
                let earlier = self.before_reads.entry(statement.span).or_insert(before.get(place));
                (*earlier, self.last_read) = (earlier.join(before.get(place)), Some(0));
            }
            _ => {}
        }
    }

    fn summary(&mut self, statement: &Statement, entered: &Facts<Value>, round: &Facts<Change>) {
        let Kind::Loop(repeated) = &statement.kind else { return };
        let span = statement.span.join(repeated.end);
        let next_transfer = self.transfers.partition_point(|transfer| transfer.start < span.start);
        let is_silent = self.transfers.get(next_transfer).is_none_or(|next| next.start >= span.end);
        let (start, tests_input) =
            (entered.get(TESTED).as_constant(), self.last_read.take() == Some(0));
        // On a value that it has worked out, this is how a program stops or prints for ever on purpose.
        let is_meant = start.is_none() && !tests_input && (repeated.body.is_empty() || !is_silent);
        let reason = match (round.get(TESTED), round.position(), start) {
            (Change::Becomes(Value::Is(last)), ..) if last != 0 && is_silent => {
                format!("every round leaves {last} in the cell that it tests")
            }
            (Change::NONE, Some(0), _) if !is_meant => {
                "it does not change the cell that it tests".into()
            }
            (Change::Adds(step), Some(0), Some(start))
                if start.trailing_zeros() < step.trailing_zeros() =>
            {
                format!("steps of {step} from {start} always miss zero")
            }
            _ => return,
        };
        self.found.add(Mistake::EndlessLoop, || {
            Diagnostic::warning("once it is entered, this loop never ends")
                .label(span, reason)
                .hint("a loop ends when the current cell is 0 at its `]`")
        });
    }

    fn course(&mut self, statement: &Statement, course: Course, _: &Facts<Value>) {
        self.entered.insert(statement.span.start);
        self.last_read = None;
        if let (Kind::Loop(repeated), Course::Repeats) = (&statement.kind, course)
            && let Some([current, fitting]) = self.other_end_of_input(&repeated.body)
        {
            self.found.add(Mistake::OtherEndOfInput, || {
                Diagnostic::warning(format!(
                    "with --eof {current}, this loop does not stop at the end of input"
                ))
                .at(statement.span.join(repeated.end))
                .hint(format!("it looks written for --eof {fitting}"))
            });
        }
    }
}

impl Watch<'_> {
    /// For a loop that tests a byte it has just read, plus a constant: the current `--eof` if the loop
    /// goes on with that, and one with which it stops.
    fn other_end_of_input(&self, body: &[Statement]) -> Option<[&'static str; 2]> {
        let arithmetic = self.program.arithmetic;
        let added_by = |block| {
            let changes = changes_in_place(block, arithmetic)?;
            match changes.iter().find(|(place, _)| *place == TESTED) {
                None => Some(0),
                Some((_, Change::Adds(amount))) => Some(*amount),
                Some(_) => None,
            }
        };
        let reads = (0..body.len()).rev().filter(|at| body[*at].kind == Kind::Read(TESTED));
        let (read, added) =
            reads.take(MOST_READS).find_map(|at| Some((at, added_by(&body[at + 1..])?)))?;
        let ends_on = |stored: i64| arithmetic.sum(stored, added) == Some(0);
        let earlier = self.before_reads.get(&body[read].span)?.as_constant();
        // If the additions around the read cancel out, the test finds what it found a round ago.
        let keeps = added_by(&body[..read]).is_some_and(ends_on);
        let modes = [
            (EndOfInput::Zero, "zero", Some(ends_on(0))),
            (EndOfInput::Max, "max", Some(ends_on(-1))),
            (EndOfInput::Unchanged, "unchanged", earlier.map(ends_on).or(keeps.then_some(false))),
        ];
        let is_current = |mode: &EndOfInput| *mode == self.program.end_of_input;
        let (_, current, _) =
            modes.iter().find(|(mode, _, ends)| is_current(mode) && *ends == Some(false))?;
        let (_, fitting, _) = modes.iter().find(|(.., ends)| *ends == Some(true))?;
        Some([current, fitting])
    }
}
