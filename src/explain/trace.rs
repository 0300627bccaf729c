//! Runs a program on the interpreter, and records what each of its commands did.

use std::collections::HashSet;
use std::convert::Infallible;

use num_bigint::BigInt;

use super::homes::Homes;
use super::step::{Event, Step};
use crate::back::readable::Listing;
use crate::eval::{Code, Machine, Memory, Stop};
use crate::front::rules::Rules;
use crate::front::travel::Guide;
use crate::ir::{Arithmetic, Condition, Fault, Kind, Place, Statement};
use crate::source::Span;

/// One jump out of a deep nest takes many lines of code, so steps need a bound of their own.
const MOST_STEPS_FOR_A_COMMAND: usize = 16;
/// A program that repeats itself is recorded for at least this many commands, to show that it does.
const FEWEST_REPEATING_COMMANDS: usize = 200;
/// Longer tapes take too long to compare at every step.
const LONGEST_COMPARED_TAPE: usize = 4096;

pub struct Trace {
    pub steps: Vec<Step>,
    pub commands: usize,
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

impl Trace {
    pub fn input_read(&self) -> usize {
        self.steps.last().map_or(0, |last| last.input_read)
    }
}

pub fn record<'a>(
    listing: &'a Listing,
    text: &'a str,
    input: &'a [u8],
    rules: &'a dyn Rules,
    most_commands: usize,
) -> Trace {
    let code = Code::compile(&listing.program);
    let mut listed = Default::default();
    list(&listing.program.body, 0, &mut listed);
    let (statements, loops_around) = listed;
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
        host: Memory::new(Some(input), usize::MAX),
        input_length: input.len(),
        depth: 0,
        is_mid_command: false,
        steps: Vec::new(),
        commands: 0,
        most_commands,
    };
    let Err(ending) = recorder.all_statements();
    let Recorder { mut steps, commands, host: Memory { mut output, .. }, .. } = recorder;
    if matches!(ending, Ending::CutShort | Ending::Repeats) {
        // The page counts the last step as a command, so the recording ends with one.
        while steps.pop_if(|last| !last.ends_command).is_some() {}
    }
    output.truncate(steps.last().map_or(0, |last| last.output_length));
    Trace { steps, commands, output, ending }
}

struct Recorder<'a, 'code> {
    text: &'a str,
    rules: &'a dyn Rules,
    ring_size: Option<u64>,
    arithmetic: Arithmetic,
    statements: Vec<&'a Statement>,
    /// For each statement.
    loops_around: Vec<usize>,
    homes: Homes<'a>,
    guide: Option<Box<dyn Guide + 'a>>,
    machine: Machine<'code>,
    host: Memory<'a>,
    input_length: usize,
    /// How many loops are under way.
    depth: usize,
    /// Whether a command has printed, and has yet to store.
    is_mid_command: bool,
    steps: Vec<Step>,
    commands: usize,
    most_commands: usize,
}

impl Recorder<'_, '_> {
    /// Compares each state with one that is saved ever less often, which finds any repetition.
    fn all_statements(&mut self) -> Result<Infallible, Ending> {
        let (mut saved, mut next_save) = (None, FEWEST_REPEATING_COMMANDS);
        loop {
            match self.statement() {
                Err(ending @ (Ending::Finished | Ending::Endless)) => {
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
                return Err(Ending::Repeats);
            }
            if self.commands >= next_save {
                (saved, next_save) = (Some((self.machine.clone(), unread)), 2 * next_save);
            }
        }
    }

    /// The number of the statement that runs next, unless the program is at its end.
    fn next(&self) -> Option<usize> {
        self.machine.statement().filter(|number| *number < self.statements.len())
    }

    /// Runs the next statement, and records a step for each of its commands.
    fn statement(&mut self) -> Result<(), Ending> {
        let number = self.next().ok_or(Ending::Finished)?;
        let (kind, source) = (&self.statements[number].kind, self.source_of(number));
        let has_begun = self.is_mid_command;
        if source.is_some() && !has_begun {
            self.approach(source)?;
        }
        let outcome = self.run(number);
        let step = self.step_after(number, source, &outcome);
        match source {
            Some(run) if outcome.is_ok() && is_run(kind) && !has_begun => {
                self.record_run(kind, run, step)?
            }
            _ if has_begun => self.push(step)?,
            _ => self.push_guided(step)?,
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
    fn approach(&mut self, goal: Option<Span>) -> Result<(), Ending> {
        let mut seen = HashSet::new();
        while let Some(guide) = &mut self.guide
            && let Some(command) = guide.ahead()
            && !(command.does_work || holds(goal, command.span))
            && seen.insert(command)
        {
            let step = Step::passing(guide.pass(self.machine.variables()), command.span);
            self.push(step)?;
        }
        Ok(())
    }

    fn run(&mut self, number: usize) -> Result<(), Ending> {
        let outcome = match self.machine.run(&mut self.host, 1) {
            // Only a loop without a body comes straight back to its own test.
            Stop::OutOfSteps if self.next() == Some(number) => Err(Ending::Endless),
            Stop::OutOfSteps => Ok(()),
            Stop::Finished => Err(Ending::Finished),
            Stop::Failed(fault, span) => Err(Ending::Failed(fault, span)),
            Stop::Hangs => Err(Ending::Endless),
            Stop::Interrupted => Err(Ending::CutShort),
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

    /// All that the statement `number` has just done, as one step.
    fn step_after(
        &self,
        number: usize,
        source: Option<Span>,
        outcome: &Result<(), Ending>,
    ) -> Step {
        let kind = &self.statements[number].kind;
        let is_entered = self.next() == Some(number + 1);
        let event = match (outcome, kind) {
            (Err(Ending::Failed(..)), _) => Event::Fault,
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
        Step {
            event,
            ends_command: (source.is_some() || event == Event::Read) && !self.is_mid_command,
            ends_line: outcome.is_err() || self.ends_line(number),
            lines: self.homes.lines(number),
            source,
            pointer: self.machine.position(),
            changes,
            ..Step::default()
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

    /// The interpreter takes `+++` at once. Its steps are `whole`, less the commands yet to come.
    fn record_run(&mut self, kind: &Kind, run: Span, whole: Step) -> Result<(), Ending> {
        let unit = if self.text[run.range()].starts_with(['-', '<']) { -1 } else { 1 };
        let count = self.rules.commands_in_run(run);
        let length = run.range().len() / count.max(1);
        for (start, to_come) in run.range().step_by(length.max(1)).zip((0..count).rev()) {
            let source = Span::new(start, start + length);
            let mut step = Step { source: Some(source), ..whole.clone() };
            step.ends_line &= to_come == 0;
            let excess = unit * to_come as isize;
            if let Kind::Move(_) = kind {
                step.pointer -= excess;
                step.pointer = self
                    .ring_size
                    .map_or(step.pointer, |size| step.pointer.rem_euclid(size as isize));
            }
            for (_, value) in &mut step.changes {
                *value -= excess;
                if let Arithmetic::Wrapping(bits) = self.arithmetic {
                    *value &= (BigInt::from(1) << bits) - 1;
                }
            }
            self.push_guided(step)?;
        }
        Ok(())
    }

    /// Records a step of the interpreter's, and takes the guide past its command. The guide knows
    /// which command of a run it is, since a grid's pointer may pass over `+++` from the right.
    fn push_guided(&mut self, mut step: Step) -> Result<(), Ending> {
        if let Some(guide) = &mut self.guide
            && step.source.is_some()
        {
            step.source = guide.ahead().map(|command| command.span);
            guide.pass(self.machine.variables());
        }
        self.push(step)
    }

    fn push(&mut self, mut step: Step) -> Result<(), Ending> {
        let is_one_too_many = self.commands >= self.most_commands && step.source.is_some();
        if is_one_too_many || self.steps.len() > MOST_STEPS_FOR_A_COMMAND * self.most_commands {
            return Err(Ending::CutShort);
        }
        if let Some(guide) = &self.guide {
            (step.pointer, step.heading) = (guide.pointer(), guide.heading());
        }
        step.depth = self.depth;
        step.output_length = self.host.output.len();
        step.input_read = self.input_length - self.host.input.map_or(0, <[u8]>::len);
        self.commands += usize::from(step.ends_command);
        self.steps.push(step);
        Ok(())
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

/// Lists the statements in the order of their numbers, each with the number of loops around it.
fn list<'a>(block: &'a [Statement], depth: usize, listed: &mut (Vec<&'a Statement>, Vec<usize>)) {
    for statement in block {
        listed.extend([(statement, depth)]);
        let depth = depth + usize::from(matches!(statement.kind, Kind::Loop(_)));
        statement.kind.blocks().for_each(|inner| list(inner, depth, listed));
    }
}
