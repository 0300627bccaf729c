//! Runs a program on the interpreter, and records what each of its commands did.

use std::collections::HashSet;
use std::convert::Infallible;

use num_bigint::BigInt;

use super::PageOptions;
use super::frame::{Event, Frame};
use super::homes::Homes;
use super::reel::Reel;
use crate::back::readable::Listing;
use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::front::rules::Rules;
use crate::front::travel::Guide;
use crate::ir::{Arithmetic, Condition, Fault, Kind, Place, Statement};
use crate::source::Span;

/// A program that repeats itself is recorded for at least this many commands, to show that it does.
const FEWEST_REPEATING_COMMANDS: usize = 200;
/// Longer tapes take too long to compare at every frame.
const LONGEST_COMPARED_TAPE: usize = 4096;

pub struct Trace {
    /// The state before the first of `frames`.
    pub start: Frame,
    pub frames: Vec<Frame>,
    /// After how many frames the page opens, unless the run never came to the place asked for.
    pub focus: Option<usize>,
    /// How many commands ran before `start`, and how many up to the end of the recording.
    pub earlier_commands: usize,
    pub commands: usize,
    pub output: Vec<u8>,
    pub ending: RecordingEnd,
}

#[derive(Debug, PartialEq, Eq)]
pub enum RecordingEnd {
    Finished,
    Failed(Fault, Span),
    /// It has come to a loop that does nothing.
    Endless,
    /// It has come back to an earlier state, and so goes round for ever.
    Repeats,
    CutShort,
}

impl Trace {
    pub fn start_and_frames(&self) -> impl Iterator<Item = &Frame> {
        std::iter::once(&self.start).chain(&self.frames)
    }

    pub fn input_read(&self) -> usize {
        self.frames.last().unwrap_or(&self.start).input_read
    }
}

pub fn record<'a>(
    listing: &'a Listing,
    text: &'a str,
    input: &'a [u8],
    rules: &'a dyn Rules,
    options: &'a PageOptions,
) -> Trace {
    let code = Code::compile(&listing.program);
    let (mut statements, mut loops_around) = (Vec::new(), Vec::new());
    visit_with_depth(&listing.program.body, 0, &mut |statement, depth| {
        statements.push(statement);
        loops_around.push(depth);
    });
    let mut recorder = Recorder {
        text,
        arithmetic: listing.program.arithmetic,
        statements,
        loops_around,
        homes: Homes::new(listing),
        rules,
        ring_size: listing.program.ring_size(),
        guide: rules.guide(text),
        machine: Machine::new(&code),
        host: MemoryHost::new(Some(input), usize::MAX),
        input_length: input.len(),
        depth: 0,
        is_mid_command: false,
        reel: Reel::new(options),
    };
    let Err(ending) = recorder.all_statements();
    recorder.reel.finish(recorder.host.output, ending)
}

struct Recorder<'a, 'code> {
    text: &'a str,
    rules: &'a dyn Rules,
    ring_size: Option<u64>,
    arithmetic: Arithmetic,
    /// In the order of their numbers.
    statements: Vec<&'a Statement>,
    /// How many loops stand around each statement.
    loops_around: Vec<usize>,
    homes: Homes<'a>,
    guide: Option<Box<dyn Guide + 'a>>,
    machine: Machine<'code>,
    host: MemoryHost<'a>,
    input_length: usize,
    /// How many loops are under way.
    depth: usize,
    /// Whether a command has printed, and has yet to store.
    is_mid_command: bool,
    reel: Reel<'a>,
}

impl Recorder<'_, '_> {
    /// Runs until there is a reason to stop. To notice a program that repeats itself, it saves the
    /// machine's state after 200 commands, after 400, after 800 and so on, and compares every later
    /// state with the saved one. Sooner or later a whole repetition fits between two saves.
    fn all_statements(&mut self) -> Result<Infallible, RecordingEnd> {
        let (mut saved, mut next_save) = (None, FEWEST_REPEATING_COMMANDS);
        loop {
            match self.statement() {
                Err(ending @ (RecordingEnd::Finished | RecordingEnd::Endless)) => {
                    // The text goes on to its end, or once round the loop that does nothing.
                    self.approach(None)?;
                    return Err(ending);
                }
                outcome => outcome?,
            }
            if self.machine.cells_reached() > LONGEST_COMPARED_TAPE {
                continue;
            }
            let unread = self.host.input.map(<[u8]>::len);
            if let Some((machine, unread_then)) = &saved
                && unread == *unread_then
                && self.machine.has_state_of(machine)
            {
                return Err(RecordingEnd::Repeats);
            }
            if self.reel.commands() >= next_save {
                (saved, next_save) = (Some((self.machine.clone(), unread)), 2 * next_save);
            }
        }
    }

    /// The number of the statement that runs next, unless the program is at its end.
    fn next(&self) -> Option<usize> {
        self.machine.statement().filter(|number| *number < self.statements.len())
    }

    /// Runs the next statement, and records a frame for each of its commands.
    fn statement(&mut self) -> Result<(), RecordingEnd> {
        let number = self.next().ok_or(RecordingEnd::Finished)?;
        let (kind, source) = (&self.statements[number].kind, self.source_of(number));
        let has_begun = self.is_mid_command;
        if source.is_some() && !has_begun {
            self.approach(source)?;
        }
        let outcome = self.run(number);
        let frame = self.frame_after(number, source, &outcome);
        match source {
            Some(run) if outcome.is_ok() && is_run(kind) && !has_begun => {
                self.record_run(kind, run, frame)?
            }
            _ if has_begun => self.push(frame)?,
            _ => self.push_guided(frame)?,
        }
        outcome
    }

    /// The commands that a statement runs now. A jump has none: the guide shows those.
    fn source_of(&self, number: usize) -> Option<Span> {
        let Statement { kind, span } = self.statements[number];
        match kind.condition() {
            // A loop is tested at its `[` once, and after that at its `]`.
            Some(_) if self.guide.is_none() => Some(self.machine.span()),
            Some(Condition::Zero(_) | Condition::NonZero(_)) => Some(*span),
            Some(_) => None,
            None => (!is_jump(kind) && !matches!(kind, Kind::ReadCharacters(_))).then_some(*span),
        }
    }

    /// Records the commands that need no code, up to `goal`, or else for as long as there are any.
    fn approach(&mut self, goal: Option<Span>) -> Result<(), RecordingEnd> {
        let mut seen = HashSet::new();
        while let Some(guide) = &mut self.guide
            && let Some(command) = guide.ahead()
            && !(command.does_work || holds(goal, command.span))
            && seen.insert(command)
        {
            let frame = Frame::passing(guide.pass(self.machine.variables()), command.span);
            self.push(frame)?;
        }
        Ok(())
    }

    fn run(&mut self, number: usize) -> Result<(), RecordingEnd> {
        let outcome = match self.machine.run(&mut self.host, 1) {
            // Only a loop without a body comes straight back to its own test.
            Stop::OutOfSteps if self.next() == Some(number) => Err(RecordingEnd::Endless),
            Stop::OutOfSteps => Ok(()),
            Stop::Finished => Err(RecordingEnd::Finished),
            Stop::Failed(fault, span) => Err(RecordingEnd::Failed(fault, span)),
            Stop::Hangs => Err(RecordingEnd::Endless),
            Stop::Interrupted => Err(RecordingEnd::CutShort),
        };
        let (statement, next) = (self.statements[number], self.next());
        self.depth = next.map_or(0, |next| {
            let goes_round = next <= number && matches!(self.statements[next].kind, Kind::Loop(_));
            self.loops_around[next] + usize::from(goes_round)
        });
        // PlusOrMinus's `-` and the `#` of `;#` are a print, and then a store.
        let is_rest = |next: &Statement| next.span == statement.span && next.kind.is_store();
        self.is_mid_command = matches!(statement.kind, Kind::Print(..))
            && next.is_some_and(|next| is_rest(self.statements[next]));
        outcome
    }

    /// All that the statement `number` has just done, as one frame.
    fn frame_after(
        &self,
        number: usize,
        source: Option<Span>,
        outcome: &Result<(), RecordingEnd>,
    ) -> Frame {
        let kind = &self.statements[number].kind;
        let is_entered = self.next() == Some(number + 1);
        let event = match (outcome, kind) {
            (Err(RecordingEnd::Failed(..)), _) => Event::Fault,
            (_, Kind::Loop(repeated)) if repeated.condition == Condition::Always => Event::Round,
            (_, Kind::Loop(_)) if self.depth > self.loops_around[number] => Event::LoopHolds,
            (_, Kind::Loop(_)) => Event::LoopFails,
            (_, Kind::If(branch)) if is_entered && !branch.then.is_empty() => Event::TestHolds,
            (_, Kind::If(_)) => Event::TestFails,
            (_, Kind::Read(_) | Kind::ReadCharacters(_)) => Event::Read,
            _ if is_jump(kind) => Event::Jump,
            _ => Event::Work,
        };
        let mut changes = Vec::new();
        kind.each_write(&mut |place| {
            changes.push(match place {
                Place::Variable(index) => {
                    (index as isize, self.machine.variables()[index as usize].clone())
                }
                _ => (self.machine.position(), self.machine.cell().into()),
            })
        });
        Frame {
            event,
            ends_command: (source.is_some() || event == Event::Read) && !self.is_mid_command,
            ends_line: outcome.is_err() || self.ends_line(number),
            lines: self.homes.lines(number),
            source,
            pointer: self.machine.position(),
            changes,
            ..Frame::default()
        }
    }

    fn ends_line(&self, number: usize) -> bool {
        let Some(next) = self.next() else { return true };
        match self.homes.idiom(number) {
            Some(idiom) => self.homes.idiom(next) != Some(idiom),
            None => {
                let is_in_run = is_run(&self.statements[number].kind) && next == number + 1;
                !(is_in_run && self.homes.share_a_line(number, next))
            }
        }
    }

    /// The interpreter takes `+++` at once. Its frames are `whole`, less the commands yet to come.
    fn record_run(&mut self, kind: &Kind, run: Span, whole: Frame) -> Result<(), RecordingEnd> {
        let unit = if self.text[run.range()].starts_with(['-', '<']) { -1 } else { 1 };
        let count = self.rules.commands_in_run(run);
        let length = run.range().len() / count.max(1);
        for (start, to_come) in run.range().step_by(length.max(1)).zip((0..count).rev()) {
            let source = Span::new(start, start + length);
            let mut frame = Frame { source: Some(source), ..whole.clone() };
            frame.ends_line &= to_come == 0;
            let excess = unit * to_come as isize;
            if let Kind::Move(_) = kind {
                frame.pointer -= excess;
                frame.pointer = self
                    .ring_size
                    .map_or(frame.pointer, |size| frame.pointer.rem_euclid(size as isize));
            }
            for (_, value) in &mut frame.changes {
                *value -= excess;
                if let Arithmetic::Wrapping(bits) = self.arithmetic {
                    *value &= (BigInt::from(1) << bits) - 1;
                }
            }
            self.push_guided(frame)?;
        }
        Ok(())
    }

    /// Records a frame of the interpreter's, and takes the guide past its command. The guide knows
    /// which command of a run it is, since a grid's pointer may pass over `+++` from the right.
    fn push_guided(&mut self, mut frame: Frame) -> Result<(), RecordingEnd> {
        if let Some(guide) = &mut self.guide
            && frame.source.is_some()
        {
            frame.source = guide.ahead().map(|command| command.span);
            guide.pass(self.machine.variables());
        }
        self.push(frame)
    }

    fn push(&mut self, mut frame: Frame) -> Result<(), RecordingEnd> {
        if let Some(guide) = &self.guide {
            (frame.pointer, frame.heading) = (guide.pointer(), guide.heading());
        }
        frame.depth = self.depth;
        frame.output_length = self.host.output.len();
        frame.input_read = self.input_length - self.host.input.map_or(0, <[u8]>::len);
        self.reel.push(frame)
    }
}

/// Whether a statement can stand for several commands in a row.
fn is_run(kind: &Kind) -> bool {
    matches!(kind, Kind::Add { .. } | Kind::CheckedAdd { .. } | Kind::Move(_))
}

fn is_jump(kind: &Kind) -> bool {
    matches!(kind, Kind::Break | Kind::Continue | Kind::SetFlag(..) | Kind::Halt)
}

fn holds(span: Option<Span>, command: Span) -> bool {
    span.is_some_and(|span| span.join(command) == span)
}

/// Visits the statements in the order of their numbers, each with the number of loops around it.
fn visit_with_depth<'a>(
    block: &'a [Statement],
    depth: usize,
    visit: &mut impl FnMut(&'a Statement, usize),
) {
    for statement in block {
        visit(statement, depth);
        let depth = depth + usize::from(matches!(statement.kind, Kind::Loop(_)));
        statement.kind.blocks().for_each(|inner| visit_with_depth(inner, depth, visit));
    }
}
