//! Finds out what a program does, by running it until it ends, repeats itself or wants input.
//!
//! A program that comes to the same state twice, with no input in between, repeats for ever. To
//! remember every state would take too much memory, so this follows Brent's way of finding cycles.
//! The program runs at full speed for a *stretch* of steps. Then it is *watched*: its state is
//! copied, and it goes on one statement at a time, to see whether that state comes back. Each
//! stretch and each watch is twice as long as the last, so in the end a watch starts inside the
//! cycle and lasts for a whole round of it.

use super::budget::{Budget, STEPS_BETWEEN_REPORTS};
use super::script::{Script, ScriptEnding};
use super::size_limit::LARGEST_RESULT;
use crate::eval::{Code, Host, Interrupted, Machine, Stop};
use crate::ir::{Fault, Program};
use crate::source::Span;

const FIRST_STRETCH: u64 = 1024;
/// A watched step is about this many times slower, so a watch is that much shorter than a stretch.
const WATCHING_SLOWDOWN: u64 = 32;
/// Comparing this many cells takes about as long as a watched step.
const COMPARED_PER_STEP: usize = 256;
/// Copying this many cells, or bytes of output, takes about as long as a step.
const COPIED_PER_STEP: usize = 4;

/// A tape of more bytes than this is never copied. With the room that it keeps for growing, a few
/// copies of the longest tape would take more than 4 GiB.
const LARGEST_COPIED_TAPE: usize = 1 << 27;

/// Why a run did not give a whole script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    WantsInput,
    OutOfSteps,
    TooMuchOutput,
    /// The tape reached the limit that esox sets. On an endless tape the program might have gone
    /// on.
    OutOfTape(Fault),
}

/// A run that met an obstacle.
pub struct Unfinished {
    pub obstacle: Obstacle,
    pub span: Span,
    /// What was printed up to there.
    pub output: Vec<u8>,
}

impl Unfinished {
    pub fn new(obstacle: Obstacle, run: &Evaluation) -> Self {
        Self { obstacle, span: run.span(), output: run.recorder.output.clone() }
    }
}

/// What a program sees next when it reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    /// Not decided: the run stops in front of the read.
    Unknown,
    /// One byte, after which it is unknown again.
    Byte(u8),
    /// The end of input, from now on.
    Ended,
}

/// Gives the program its input, and keeps its output.
#[derive(Clone)]
struct Recorder {
    input: Input,
    output: Vec<u8>,
    /// Whether the output has outgrown the largest result, which could then not print it.
    is_full: bool,
}

impl Host for Recorder {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Interrupted> {
        self.is_full = (self.output.len() + bytes.len()) as u64 > LARGEST_RESULT;
        if self.is_full {
            return Err(Interrupted);
        }
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn read(&mut self) -> Result<Option<u8>, Interrupted> {
        let byte = match self.input {
            Input::Unknown => return Err(Interrupted),
            Input::Byte(byte) => Some(byte),
            Input::Ended => None,
        };
        self.input = if byte.is_some() { Input::Unknown } else { Input::Ended };
        Ok(byte)
    }
}

/// A run of the source, part of the way through.
#[derive(Clone)]
pub struct Evaluation<'a> {
    machine: Machine<'a>,
    recorder: Recorder,
    tape_limit: Option<u64>,
    cell_bytes: usize,
    /// Whether it is sure to end or to repeat, and so needs no budget.
    pub is_bounded: bool,
}

impl<'a> Evaluation<'a> {
    pub fn new(program: &Program, code: &'a Code) -> Self {
        Self {
            machine: Machine::new(code),
            recorder: Recorder { input: Input::Unknown, output: Vec::new(), is_full: false },
            tape_limit: program.tape.as_ref().map(|tape| tape.limit),
            cell_bytes: program.arithmetic.bits() as usize / 8,
            is_bounded: false,
        }
    }

    /// Whether the tape is short enough to [fork](Self::fork) the run, and to watch it.
    pub fn can_be_copied(&self) -> bool {
        self.machine.cells_reached().saturating_mul(self.cell_bytes) <= LARGEST_COPIED_TAPE
    }

    /// A copy, to try one of several inputs from here.
    pub fn fork(&self, budget: &mut Budget) -> Self {
        let copied = self.machine.cells_reached() + self.recorder.output.len();
        budget.spend((copied / COPIED_PER_STEP) as u64);
        self.clone()
    }

    pub fn span(&self) -> Span {
        self.machine.span()
    }

    /// Runs on, with `input` for the read that it stands in front of.
    pub fn resume(&mut self, input: Input, budget: &mut Budget) -> Result<Script<u8>, Obstacle> {
        self.recorder.input = input;
        let ending = match self.run_until_it_repeats(budget) {
            Ok(period) => return Ok(self.endless_script(period)),
            Err(Stop::Hangs) => return Ok(self.endless_script(0)),
            Err(Stop::OutOfSteps) => return Err(Obstacle::OutOfSteps),
            Err(Stop::Interrupted) if self.recorder.is_full => return Err(Obstacle::TooMuchOutput),
            Err(Stop::Interrupted) => return Err(Obstacle::WantsInput),
            Err(Stop::Failed(fault, _)) if self.is_out_of_tape(&fault) => {
                return Err(Obstacle::OutOfTape(fault));
            }
            Err(Stop::Failed(fault, span)) => ScriptEnding::Fails(fault, span),
            Err(Stop::Finished) => ScriptEnding::Finishes,
        };
        Ok(Script { start: std::mem::take(&mut self.recorder.output), cycle: Vec::new(), ending })
    }

    /// Returns how many bytes one round of the cycle prints, or why the program stopped first.
    fn run_until_it_repeats(&mut self, budget: &mut Budget) -> Result<usize, Stop> {
        let mut stretch = FIRST_STRETCH;
        loop {
            self.run(stretch, budget)?;
            let window = if self.is_bounded { stretch } else { stretch / WATCHING_SLOWDOWN };
            if self.can_be_copied()
                && let Some(period) = self.watch(window, budget)?
            {
                return Ok(period);
            }
            stretch = stretch.saturating_mul(2);
        }
    }

    fn endless_script(&mut self, period: usize) -> Script<u8> {
        let output = std::mem::take(&mut self.recorder.output);
        Script::endless(output, period, self.span())
    }

    fn is_out_of_tape(&self, fault: &Fault) -> bool {
        self.tape_limit.is_some_and(|limit| fault.is_lack_of_tape(limit))
    }

    /// Takes `steps`, unless the program stops or the budget runs out first.
    fn run(&mut self, mut steps: u64, budget: &mut Budget) -> Result<(), Stop> {
        while steps > 0 {
            let left = if self.is_bounded { u64::MAX } else { budget.left() };
            if left == 0 {
                return Err(Stop::OutOfSteps);
            }
            let before = self.machine.steps();
            let stop =
                self.machine.run(&mut self.recorder, steps.min(left).min(STEPS_BETWEEN_REPORTS));
            let taken = self.machine.steps() - before;
            budget.spend(taken);
            if stop != Stop::OutOfSteps {
                return Err(stop);
            }
            steps = steps.saturating_sub(taken);
        }
        Ok(())
    }

    /// Goes one statement at a time. If the present state comes back within `window` steps, returns
    /// how many bytes were printed on the way.
    fn watch(&mut self, window: u64, budget: &mut Budget) -> Result<Option<usize>, Stop> {
        let (earlier, printed) = (self.machine.clone(), self.recorder.output.len());
        let mut until = earlier.steps().saturating_add(window);
        while self.machine.steps() < until {
            self.run(1, budget)?;
            if self.machine.statement() == earlier.statement()
                && self.machine.position() == earlier.position()
            {
                if self.machine.has_state_of(&earlier) {
                    return Ok(Some(self.recorder.output.len() - printed));
                }
                // Comparing a long tape takes time, which comes off the window.
                until = until.saturating_sub((earlier.cells_reached() / COMPARED_PER_STEP) as u64);
            }
        }
        Ok(None)
    }
}
