//! `esox run` with machine code, and with an optimiser that waits until it is needed.
//!
//! Many programs end sooner than they could be optimised. So a program first runs as it is written,
//! and gets a *head start*: a number of steps that grows with its size. Hello World ends within
//! that, and is never optimised. After the head start, another thread optimises the program while
//! the run goes on, and the two *race*. If the run has not finished when the optimiser does, the
//! optimised program starts over from the beginning. A program does the same on the same input, so
//! nobody sees that.

use std::sync::Arc;

use anyhow::Result;
use esox::internal::{Code, Jit, Parsed, Patience, Program, Stop, spawn_with_large_stack};

use super::console::Console;
use super::interpret::{self, FailedRun, Runner, STEPS_AT_ONCE};

/// The head start is these steps, and more for each statement.
const FIRST_STEPS: u64 = 20_000;
const STEPS_PER_STATEMENT: u64 = 50;
/// How often the run looks whether the optimiser has finished.
const STEPS_BETWEEN_LOOKS: u64 = 100_000;
/// A program with more statements is optimised first, since a second copy takes too much memory.
const LARGEST_RUN_AS_WRITTEN: usize = 2_000_000;

impl Runner for Jit<'_> {
    fn advance(&mut self, console: &mut Console, steps: u64) -> Result<Stop> {
        Ok(self.run(console, steps))
    }

    fn steps_taken(&self) -> u64 {
        self.machine().steps()
    }
}

/// How long loops wait to be compiled, or `None` if they never are. Tests can change that with
/// `ESOX_JIT_PATIENCE`.
pub fn patience() -> Option<Patience> {
    match std::env::var("ESOX_JIT_PATIENCE").as_deref() {
        Ok("none") => Some(Patience::None),
        Ok("little") => Some(Patience::Little),
        Ok("endless") => None,
        _ => Some(Patience::Usual),
    }
}

/// Whether the optimiser is to wait until the program has run for a while.
pub fn optimiser_can_wait(parsed: &Parsed) -> bool {
    let options = parsed.options();
    let is_usual =
        !options.readable && options.precompute == Some(0) && patience() == Some(Patience::Usual);
    is_usual && parsed.plain().size() <= LARGEST_RUN_AS_WRITTEN
}

/// Runs a program as it is written, and returns `None` if that finishes. Otherwise this rewinds the
/// console, and returns the optimised program, which is to start over. That is so after an error
/// too, which the second run then reports.
pub fn race_the_optimiser(parsed: &Arc<Parsed>, console: &mut Console) -> Result<Option<Program>> {
    let program = parsed.plain();
    let code = Code::with_counters(program);
    let mut jit = Jit::new(program, &code, Patience::Usual);
    console.keep_all_input();
    let head_start = FIRST_STEPS + STEPS_PER_STATEMENT * program.size() as u64;
    let mut stop = Stop::OutOfSteps;
    while stop == Stop::OutOfSteps && jit.steps_taken() < head_start {
        stop = jit.run(console, STEPS_AT_ONCE.min(head_start - jit.steps_taken()));
        console.flush()?;
    }
    if stop == Stop::Finished {
        return Ok(None);
    }
    let shared = Arc::clone(parsed);
    let optimiser = spawn_with_large_stack(move || shared.optimised_in_haste()).ok();
    while stop == Stop::OutOfSteps && optimiser.as_ref().is_some_and(|thread| !thread.is_finished())
    {
        stop = jit.run(console, STEPS_BETWEEN_LOOKS);
        console.flush()?;
    }
    console.rewind();
    if stop == Stop::Finished {
        return Ok(None);
    }
    Ok(Some(match optimiser {
        Some(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        None => parsed.optimised_in_haste(),
    }))
}

/// Runs a program to its end.
pub fn run(program: &Program, console: &mut Console) -> Result<Option<FailedRun>> {
    let code = Code::with_counters(program);
    let mut jit = Jit::new(program, &code, patience().unwrap_or(Patience::Usual));
    let stop = interpret::until_stopped(&mut jit, console, None)?;
    Ok(FailedRun::of(stop, jit.machine(), None))
}
