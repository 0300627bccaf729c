//! Loops on a tape that cannot begin, or cannot end.
//!
//! The [analysis](crate::analysis) walks through the program once, and [`LoopNotes`] writes down
//! what it learns of each loop. The notes can show four kinds of mistake:
//!
//! | Example | The loop | Judged by |
//! |---|---|---|
//! | `+[>+]` | runs off the tape | [`runaway`] |
//! | `+[>+<]` | never ends | [`LoopNotes::why_endless`] |
//! | `,+[-.,+]` | does not stop at the end of input | [`end_of_input`] |
//! | `[>+<-]` | never runs | [`idle_loops`] |

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Findings, Mistake, end_of_input, idle_loops, runaway};
use crate::analysis::{Change, Course, Domain, Facts, Observer, Value, Walker};
use crate::diagnostic::{Diagnostic, advice_on_drift, move_in_words};
use crate::ir::{Encoding, Kind, Place, Program, Statement, size, visit};
use crate::options::TapeShape;
use crate::source::Span;

/// The cell that a loop tests.
pub(super) const TESTED: Place = Place::Cell(0);
/// Only this many statements are walked. A longer program was written by a compiler, and to walk it
/// all would take ten times as long as to parse it.
const MOST_STATEMENTS: usize = 50_000;

/// Warns of the loops of `program`. Returns, in order, those that the walk has not entered, since
/// they may be comments.
pub(super) fn check(text: &str, program: &Program, found: &mut Findings) -> Vec<Span> {
    let walked = statements_to_walk(&program.body);
    let mut notes = LoopNotes {
        widest_knowledge: runaway::widest_knowledge(&program.body[..walked]),
        has_fixed_input: program.fixed_input.is_some(),
        ..LoopNotes::default()
    };
    Walker::run_first(program, walked, 0, &mut notes);
    let may_fail = program.any(&|kind| breaks_a_rule(kind, program));
    let (mut skipped, mut idle) = (Vec::new(), Vec::new());
    visit(&program.body, &mut |statement| {
        let Kind::Loop(repeated) = &statement.kind else { return };
        let span = statement.span.join(repeated.end);
        let Some(course) = notes.courses.get(&span.start) else {
            if notes.reached.contains(&span.start) {
                idle.push((span, &repeated.body[..]));
            }
            return skipped.push(span);
        };
        if let Some(shift) = notes.runaway_shift(span) {
            found.add(Mistake::RunawayLoop, || {
                Diagnostic::warning("once it is entered, this loop runs off the tape")
                    .label(span, format!("each round ends {}", move_in_words(shift)))
                    .hint(advice_on_drift(shift))
            });
        } else if may_fail {
            // An error may be what ends it.
        } else if let Some(reason) = notes.why_endless(&repeated.body, span) {
            found.add(Mistake::EndlessLoop, || {
                Diagnostic::warning("once it is entered, this loop never ends")
                    .label(span, reason)
                    .hint("a loop ends when the current cell is 0 at its `]`")
            });
        } else if *course == Course::Repeats {
            end_of_input::check(&repeated.body, span, program, &notes.held_before_io, found);
        }
    });
    if walked == program.body.len() {
        idle_loops::check(text, &idle, found);
    }
    skipped
}

/// Whether a statement may end the program with an error that the default dialect does not have.
fn breaks_a_rule(kind: &Kind, program: &Program) -> bool {
    match kind {
        Kind::CheckedAdd { .. } => true,
        Kind::Move(..0) => program.tape_shape() == TapeShape::Right,
        Kind::Read(_) => program.input_encoding == Encoding::Decimal,
        Kind::Print(encoding, _) => encoding.can_fail_to_print(program.arithmetic),
        _ => false,
    }
}

/// How many statements at the start of `body` fit within [`MOST_STATEMENTS`], with all inside them.
fn statements_to_walk(body: &[Statement]) -> usize {
    let mut total = 0;
    let is_too_many = |statement: &Statement| {
        total += size(std::slice::from_ref(statement));
        total > MOST_STATEMENTS
    };
    body.iter().position(is_too_many).unwrap_or(body.len())
}

/// What the walk has seen. A statement is known by the offset at which it starts in the source.
#[derive(Default)]
struct LoopNotes {
    /// See [`runaway::widest_knowledge`].
    widest_knowledge: u64,
    has_fixed_input: bool,
    /// The loops that the walk has come to. Those after a read of fixed input are left out, because
    /// another input might enter them.
    reached: FxHashSet<u32>,
    has_read: bool,
    /// Whether each loop that may be entered can repeat.
    courses: FxHashMap<u32, Course>,
    tested_cells: FxHashMap<u32, TestedCell>,
    /// Each read and each print that can run, with what its cell holds in front of it.
    held_before_io: BTreeMap<u32, Value>,
    /// The offset of the cell that was read last, unless a loop has come since.
    last_read: Option<i32>,
}

/// What is known of the cell that one loop tests.
#[derive(Clone, Copy)]
struct TestedCell {
    /// Its value when the loop is entered.
    start: Option<i64>,
    /// Whether that value has just been read.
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

impl Observer<Value> for LoopNotes {
    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        if statement.kind.is_input_or_output() {
            let held =
                self.held_before_io.entry(statement.span.start).or_insert(before.get(TESTED));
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

impl LoopNotes {
    fn runaway_shift(&self, span: Span) -> Option<i64> {
        self.tested_cells.get(&span.start)?.runaway_shift.map(i64::from)
    }

    /// The reason why a loop never ends once it is entered, unless it may end or seems meant not
    /// to.
    fn why_endless(&self, body: &[Statement], span: Span) -> Option<String> {
        let TestedCell { start, holds_input, each_round, .. } =
            *self.tested_cells.get(&span.start)?;
        let is_silent = self.held_before_io.range(span.start..span.end).next().is_none();
        // On a value that it has worked out, a program may well mean to stop or to print for ever.
        let is_meant = start.is_none() && !holds_input && (body.is_empty() || !is_silent);
        match (each_round, start) {
            (Change::Becomes(Value::Is(last)), _) if last != 0 && is_silent => {
                Some(format!("every round leaves {last} in the cell that it tests"))
            }
            (Change::NONE, _) if !is_meant => {
                Some("it does not change the cell that it tests".into())
            }
            // Cells wrap at a power of two. So if the step is a multiple of 2, 4, 8, … and the start
            // is not, no number of steps gives zero.
            (Change::Adds(step), Some(start)) if start.trailing_zeros() < step.trailing_zeros() => {
                Some(format!("steps of {step} from {start} always miss zero"))
            }
            _ => None,
        }
    }
}
