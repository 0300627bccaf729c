//! Runs a program on the interpreter, and records what each line of its readable code did.

use std::collections::{BTreeMap, HashMap};
use std::convert::Infallible;
use std::ops::Range;

use super::travel::Traveller;
use crate::back::readable::{Link, Listing};
use crate::eval::{Code, Machine, Memory, Stop};
use crate::front::plusorminus2::{Grid, Heading};
use crate::ir::{self, Condition, Fault, Kind, Program, Statement};
use crate::source::Span;

/// A page of this many steps is about a megabyte.
pub const MOST_STEPS: usize = 20_000;
/// One step can stand for a whole loop, so the interpreter needs a bound of its own.
const MOST_STATEMENTS: usize = 5_000_000;
/// A program that repeats itself is recorded for at least this many steps, to show that it does.
const FEWEST_REPEATING_STEPS: usize = 200;
/// Longer tapes take too long to compare at every step.
const LONGEST_COMPARED_TAPE: usize = 4096;

pub struct Trace {
    pub steps: Vec<Step>,
    pub output: Vec<u8>,
    pub ending: Ending,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Failed(Fault, Span),
    /// It has come to a loop that does nothing.
    Endless,
    /// It has come back to an earlier state, and so goes round for ever.
    Repeats,
    CutShort,
}

/// One step, with the state after it.
#[derive(Clone, Default)]
pub struct Step {
    pub event: Event,
    /// The lines of code that ran; none when a pointer only travels.
    pub lines: Range<usize>,
    /// The stretch of source in which lie the commands that ran.
    pub source: Span,
    /// Where the pointer is: a position on the tape, or the offset of a grid's cell in the source.
    pub pointer: isize,
    pub heading: Option<Heading>,
    /// The new value of each cell, by its position, or of each variable, by its index.
    pub changes: BTreeMap<isize, String>,
    pub output_length: usize,
    pub input_read: usize,
}

/// What a step did, as far as the state after it does not tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Event {
    #[default]
    Work,
    Read,
    TestHolds,
    TestFails,
    /// The head of a loop that has no test.
    Round,
    Jump,
    /// The pointer passes a cell of a grid that has no line of code.
    Travel,
    Fault,
}

impl Trace {
    pub fn input_read(&self) -> usize {
        self.steps.last().map_or(0, |last| last.input_read)
    }
}

pub fn reads(program: &Program) -> bool {
    ir::any(&program.body, &|kind| matches!(kind, Kind::Read(_) | Kind::ReadCharacters(_)))
}

pub fn record(listing: &Listing, input: &[u8], grid: Option<&Grid>) -> Trace {
    let code = Code::compile(&listing.program);
    let mut statements = Vec::new();
    ir::visit(&listing.program.body, &mut |statement| statements.push(statement));
    let mut homes = vec![None; statements.len()];
    for (index, link) in listing.links.iter().enumerate() {
        let numbers = link.statements.iter().enumerate();
        numbers.for_each(|(rank, number)| homes[*number] = Some((index, rank)));
    }
    let mut recorder = Recorder {
        listing,
        statements,
        homes,
        machine: Machine::new(&code),
        host: Memory::new(Some(input), usize::MAX),
        input_length: input.len(),
        statements_left: MOST_STATEMENTS,
        values: HashMap::new(),
        traveller: grid.map(Traveller::new),
        steps: Vec::new(),
    };
    let Err(mut ending) = recorder.all_steps();
    if recorder.steps.len() > MOST_STEPS {
        recorder.steps.truncate(MOST_STEPS);
        ending = Ending::CutShort;
    }
    Trace { steps: recorder.steps, output: recorder.host.output, ending }
}

struct Recorder<'a> {
    listing: &'a Listing,
    statements: Vec<&'a Statement>,
    /// For each statement, its link and its place among that link's statements.
    homes: Vec<Option<(usize, usize)>>,
    machine: Machine<'a>,
    host: Memory<'a>,
    input_length: usize,
    statements_left: usize,
    /// The last value recorded for each cell or variable.
    values: HashMap<isize, String>,
    traveller: Option<Traveller<'a>>,
    steps: Vec<Step>,
}

impl<'a> Recorder<'a> {
    /// The number of the statement that runs next, unless the program is at its end.
    fn next(&self) -> Option<usize> {
        self.machine.statement().filter(|number| *number < self.statements.len())
    }

    fn link(&self, number: usize) -> Option<&'a Link> {
        Some(&self.listing.links[self.homes[number]?.0])
    }

    /// Compares each state with one that is saved ever less often, which finds any repetition.
    fn all_steps(&mut self) -> Result<Infallible, Ending> {
        let (mut saved, mut next_save) = (None, FEWEST_REPEATING_STEPS);
        loop {
            self.step()?;
            if self.machine.cells_reached() > LONGEST_COMPARED_TAPE {
                continue;
            }
            let unread = self.host.input.map(<[u8]>::len);
            if let Some((machine, unread_then)) = &saved
                && unread == *unread_then
                && self.machine.has_state_of(machine)
            {
                return Err(Ending::Repeats);
            }
            if self.steps.len() >= next_save {
                (saved, next_save) = (Some((self.machine.clone(), unread)), 2 * next_save);
            }
        }
    }

    /// Records one line of code, or all the lines of one idiom.
    fn step(&mut self) -> Result<(), Ending> {
        let Some(number) = self.next() else { return Err(self.end(Ending::Finished)) };
        if self.steps.len() > MOST_STEPS {
            return Err(Ending::CutShort);
        }
        let statement = self.statements[number];
        let mut step = self.outline(number);
        if let Some(traveller) = &mut self.traveller {
            let is_zero = self.machine.variables().iter().all(|value| value.bits() == 0);
            traveller.visit(statement, is_zero, &mut step, &mut self.steps);
        }
        let outcome = self.run(number, &mut step);
        step.event = match (&outcome, &statement.kind) {
            (Err(Ending::CutShort), _) => return outcome,
            (Err(Ending::Failed(..)), _) => Event::Fault,
            _ if self.link(number).is_some_and(|link| link.idiom.is_some()) => Event::Work,
            (_, Kind::Loop(it)) if it.condition == Condition::Always => Event::Round,
            (Err(Ending::Endless), _) => Event::TestHolds,
            (_, Kind::Loop(it)) if it.body.is_empty() => Event::TestFails,
            (_, Kind::Loop(_) | Kind::If(_)) if self.next() == Some(number + 1) => Event::TestHolds,
            (_, Kind::Loop(_) | Kind::If(_)) => Event::TestFails,
            (_, Kind::Read(_) | Kind::ReadCharacters(_)) => Event::Read,
            (_, Kind::Break | Kind::Continue | Kind::SetFlag(..) | Kind::Halt) => Event::Jump,
            _ => Event::Work,
        };
        step.changes.retain(|key, value| {
            self.values.insert(*key, value.clone()).as_deref().unwrap_or("0") != value
        });
        if self.listing.program.tape.is_some() {
            step.pointer = self.machine.position();
        }
        step.output_length = self.host.output.len();
        step.input_read = self.input_length - self.host.input.map_or(0, <[u8]>::len);
        // On a grid, the arrows already show a loop going round.
        if step.event != Event::Round || self.traveller.is_none() {
            self.steps.push(step);
        }
        outcome.map_err(|ending| self.end(ending))
    }

    /// A step with the lines and the source that stand for a statement.
    fn outline(&self, number: usize) -> Step {
        let Some((index, rank)) = self.homes[number] else { return Step::default() };
        let links = &self.listing.links[index..];
        let first = &links[0];
        let size = links.iter().take_while(|it| it.idiom.is_some() && it.idiom == first.idiom);
        let links = &links[..size.count().max(1)];
        // A line for many commands, such as the body of a counted loop, runs one at a time.
        let source = match first.spans.get(rank) {
            Some(span) if first.idiom.is_none() && first.statements.len() > 1 => Some(*span),
            _ => links.iter().flat_map(|link| &link.spans).copied().reduce(Span::join),
        };
        let lines = first.line..links[links.len() - 1].line + 1;
        Step { lines, source: source.unwrap_or_default(), ..Step::default() }
    }

    /// Runs the statement `number`, and those after it that belong to the same step.
    fn run(&mut self, mut number: usize, step: &mut Step) -> Result<(), Ending> {
        let idiom = self.link(number).and_then(|link| link.idiom);
        loop {
            self.statements_left = self.statements_left.checked_sub(1).ok_or(Ending::CutShort)?;
            let kind = &self.statements[number].kind;
            match self.machine.run(&mut self.host, 1) {
                Stop::OutOfSteps => {}
                Stop::Finished => return Err(Ending::Finished),
                Stop::Failed(fault, span) => return Err(Ending::Failed(fault, span)),
                Stop::Hangs => return Err(Ending::Endless),
                Stop::Interrupted => return Err(Ending::CutShort),
            }
            self.note_changes(kind, step);
            let Some(next) = self.next() else { return Ok(()) };
            let home = |number: usize| self.homes[number].map(|(link, _)| link);
            let goes_on_with_run = next == number + 1
                && home(next) == home(number)
                && matches!(kind, Kind::Add { .. } | Kind::Move(_))
                && self.traveller.is_none();
            if next == number && matches!(kind, Kind::Loop(_)) {
                return Err(Ending::Endless);
            } else if idiom.is_none() && goes_on_with_run {
                step.source = step.source.join(self.outline(next).source);
            } else if idiom.is_none() || self.link(next).and_then(|link| link.idiom) != idiom {
                return Ok(());
            }
            number = next;
        }
    }

    fn note_changes(&self, kind: &Kind, step: &mut Step) {
        kind.each_write(&mut |place| {
            let (key, value) = match place {
                ir::Place::Variable(index) => {
                    (index as isize, self.machine.variables()[index as usize].to_string())
                }
                _ => (self.machine.position(), self.machine.cell().to_string()),
            };
            step.changes.insert(key, value);
        });
    }

    /// Lets a grid's pointer go on to the edge, or once round its endless loop.
    fn end(&mut self, ending: Ending) -> Ending {
        if let (Some(traveller), Ending::Finished | Ending::Endless) =
            (&mut self.traveller, &ending)
        {
            let is_zero = self.machine.variables().iter().all(|value| value.bits() == 0);
            traveller.travel(None, is_zero, &mut self.steps);
        }
        ending
    }
}
