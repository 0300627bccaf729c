//! Keeps a run inside esox going, whether it is in the interpreter, the JIT or the debugger.

use std::time::Duration;

use anyhow::Result;
use esox::internal::{Diagnostic, Machine, Stop};

use super::console::Console;
use super::interrupt;

/// After this many steps, output is flushed so that it shows while a program thinks, and a
/// deferred Ctrl-C is noticed.
pub const STEPS_AT_ONCE: u64 = 1 << 25;
/// A program that hangs must still not end, but it can sleep rather than spin. It wakes this often
/// to look for a deferred Ctrl-C.
const NAP: Duration = Duration::from_millis(100);

/// A run that has ended in an error.
pub struct FailedRun {
    pub error: Diagnostic,
    pub stop: Stop,
}

impl FailedRun {
    /// `None` if to end in `stop` is no error.
    pub fn of(stop: Stop, machine: &Machine, max_steps: Option<u64>) -> Option<Self> {
        error(&stop, machine, max_steps).map(|error| Self { error, stop })
    }
}

/// Something that runs a program some steps at a time.
pub trait Runner {
    /// Runs for `steps`, or less.
    fn advance(&mut self, console: &mut Console, steps: u64) -> Result<Stop>;

    fn steps_taken(&self) -> u64;
}

impl Runner for Machine<'_> {
    fn advance(&mut self, console: &mut Console, steps: u64) -> Result<Stop> {
        Ok(self.run(console, steps))
    }

    fn steps_taken(&self) -> u64 {
        self.steps()
    }
}

/// Runs a program until it ends, fails or has had `max_steps`. Returns [`Stop::Interrupted`] only
/// after a deferred Ctrl-C.
pub fn until_stopped(
    runner: &mut impl Runner,
    console: &mut Console,
    max_steps: Option<u64>,
) -> Result<Stop> {
    let limit = max_steps.unwrap_or(u64::MAX);
    while !interrupt::is_interrupted() {
        let steps = limit.saturating_sub(runner.steps_taken()).min(STEPS_AT_ONCE);
        let stop = runner.advance(console, steps)?;
        // If the console has interrupted the program, this returns the cause.
        console.flush()?;
        match stop {
            Stop::Hangs if max_steps.is_none() => std::thread::sleep(NAP),
            Stop::OutOfSteps if runner.steps_taken() < limit => {}
            Stop::Interrupted => {}
            stop => return Ok(stop),
        }
    }
    Ok(Stop::Interrupted)
}

/// What to report of a run that ended in `stop`, if that is an error.
pub fn error(stop: &Stop, machine: &Machine, max_steps: Option<u64>) -> Option<Diagnostic> {
    let too_long = max_steps
        .map(|limit| Diagnostic::error(format!("the program did not end in {limit} steps")));
    Some(match stop {
        Stop::Finished | Stop::Interrupted => return None,
        Stop::Failed(fault, span) => Diagnostic::fault(fault, *span),
        Stop::Hangs => too_long?.label(machine.span(), "this loop never ends"),
        Stop::OutOfSteps => too_long?
            .label(machine.span(), "it had come this far")
            .hint("raise --max-steps, or look for a loop that never ends"),
    })
}
