//! Finds out what a program does, by running it until it ends, repeats itself or wants input.

use super::listing::LARGEST_RESULT;
use super::script::{Ending, Script};
use crate::eval::{Code, Host, Interrupted, Machine, Stop};
use crate::ir::{Fault, Program};
use crate::source::Span;

/// Progress is reported after this many steps.
const STEPS_BETWEEN_REPORTS: u64 = 1 << 24;
const FIRST_STRETCH: u64 = 1024;
/// Watching for a repeat is about this much slower than running, so it gets this much fewer steps.
const WATCHING_SLOWDOWN: u64 = 32;
/// Comparing this many cells takes about as long as a watched step.
const COMPARED_PER_STEP: usize = 256;
/// Copying this many takes about as long as a step.
const COPIED_PER_STEP: usize = 4;
/// The search for a shorter result gets one in so many steps.
const SHARE_FOR_A_RIVAL: u64 = 20;

/// The steps that evaluation may take, over all of its runs.
pub struct Budget<'a> {
    pub total: u64,
    spent: u64,
    progress: &'a mut dyn FnMut(f64),
}

impl<'a> Budget<'a> {
    pub fn new(total: u64, progress: &'a mut dyn FnMut(f64)) -> Self {
        Self { total, spent: 0, progress }
    }

    fn spend(&mut self, steps: u64) {
        let reports = self.spent / STEPS_BETWEEN_REPORTS;
        self.spent = self.spent.saturating_add(steps);
        if self.spent / STEPS_BETWEEN_REPORTS != reports {
            self.report();
        }
    }

    /// Shows that the work goes on.
    pub fn report(&mut self) {
        (self.progress)((self.spent as f64 / self.total.max(1) as f64).min(1.0));
    }

    /// There is a result already, so only a small share of the steps goes into finding a shorter one.
    pub fn reduce_for_a_rival(&mut self) {
        self.total = self.spent + self.left() / SHARE_FOR_A_RIVAL;
    }

    fn left(&self) -> u64 {
        self.total.saturating_sub(self.spent)
    }
}

/// Why a run did not give a whole script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    WantsInput,
    OutOfSteps,
    TooMuchOutput,
    /// The limit is that of esox. The program itself might have gone on.
    OutOfTape(Fault),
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

#[derive(Clone)]
struct Console {
    input: Input,
    output: Vec<u8>,
    is_full: bool,
}

impl Host for Console {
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

/// A program part of the way through.
#[derive(Clone)]
pub struct Run<'a> {
    machine: Machine<'a>,
    console: Console,
    tape_limit: Option<u64>,
    /// Whether it is sure to end or to repeat, and so needs no budget.
    pub is_bounded: bool,
}

impl<'a> Run<'a> {
    pub fn new(program: &Program, code: &'a Code) -> Self {
        Self {
            machine: Machine::new(code),
            console: Console { input: Input::Unknown, output: Vec::new(), is_full: false },
            tape_limit: program.tape.as_ref().map(|tape| tape.limit),
            is_bounded: false,
        }
    }

    /// A copy, to try one of several inputs from here.
    pub fn fork(&self, budget: &mut Budget) -> Self {
        let bytes = self.machine.cells_reached() + self.console.output.len();
        budget.spend((bytes / COPIED_PER_STEP) as u64);
        self.clone()
    }

    /// What it has printed, if it stands in front of an obstacle.
    pub fn output(&self) -> &[u8] {
        &self.console.output
    }

    pub fn span(&self) -> Span {
        self.machine.span()
    }

    /// Runs on, with `input` for the read that it stands in front of.
    ///
    /// A program that comes to the same state twice repeats for ever. As in Brent's way of finding
    /// cycles, the run goes in stretches that double, and after each it watches for a while whether
    /// the state at the end of the stretch comes back.
    pub fn resume(&mut self, input: Input, budget: &mut Budget) -> Result<Script<u8>, Obstacle> {
        self.console.input = input;
        let mut stretch = FIRST_STRETCH;
        let (stop, period) = loop {
            if let Err(stop) = self.run(stretch, budget) {
                break (stop, 0);
            }
            let window = if self.is_bounded { stretch } else { stretch / WATCHING_SLOWDOWN };
            match self.watch(window, budget) {
                Ok(None) => stretch = stretch.saturating_mul(2),
                Ok(Some(period)) => break (Stop::Hangs, period),
                Err(stop) => break (stop, 0),
            }
        };
        let ending = match stop {
            Stop::OutOfSteps => return Err(Obstacle::OutOfSteps),
            Stop::Interrupted if self.console.is_full => return Err(Obstacle::TooMuchOutput),
            Stop::Interrupted => return Err(Obstacle::WantsInput),
            Stop::Failed(fault, _) if self.is_out_of_tape(&fault) => {
                return Err(Obstacle::OutOfTape(fault));
            }
            Stop::Hangs => {
                let output = std::mem::take(&mut self.console.output);
                return Ok(Script::endless(output, period, self.span()));
            }
            Stop::Failed(fault, span) => Ending::Fails(fault, span),
            Stop::Finished => Ending::Finishes,
        };
        Ok(Script { start: std::mem::take(&mut self.console.output), cycle: Vec::new(), ending })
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
                self.machine.run(&mut self.console, steps.min(left).min(STEPS_BETWEEN_REPORTS));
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
        let (earlier, printed) = (self.machine.clone(), self.console.output.len());
        let mut until = earlier.steps().saturating_add(window);
        while self.machine.steps() < until {
            self.run(1, budget)?;
            if self.machine.statement() == earlier.statement()
                && self.machine.position() == earlier.position()
            {
                if self.machine.has_state_of(&earlier) {
                    return Ok(Some(self.console.output.len() - printed));
                }
                until = until.saturating_sub((earlier.cells_reached() / COMPARED_PER_STEP) as u64);
            }
        }
        Ok(None)
    }
}
