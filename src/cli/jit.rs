//! `esox run` with machine code, and with an optimiser that waits until it is needed.

use anyhow::Result;
use esox::Options;
use esox::internal::{Code, Diagnostic, Jit, Parsed, Patience, Program, Stop};

use super::console::Console;
use super::interpret::{self, Runner, STEPS_AT_ONCE};

/// What a program may take before it is optimised: these steps, and more for each statement.
const FIRST_STEPS: u64 = 20_000;
const STEPS_PER_STATEMENT: u64 = 50;
/// A program this large is mostly code that runs once or never, and it gets about half the time
/// that optimising would take.
const HUGE: u64 = 50_000;
const STEPS_PER_STATEMENT_IF_HUGE: u64 = 1_000;

impl Runner for Jit<'_> {
    fn advance(&mut self, console: &mut Console, steps: u64) -> Result<Stop> {
        Ok(self.run(console, steps))
    }

    fn steps_taken(&self) -> u64 {
        self.machine().steps()
    }
}

/// For tests, `ESOX_JIT_PATIENCE` makes loops hot sooner, or never.
pub fn patience() -> Option<Patience> {
    match std::env::var("ESOX_JIT_PATIENCE").as_deref() {
        Ok("none") => Some(Patience::None),
        Ok("little") => Some(Patience::Little),
        Ok("endless") => None,
        _ => Some(Patience::Usual),
    }
}

/// Many programs end sooner than they could be optimised, so this first runs one as it is written.
///
/// If it does not end in time, the console is rewound, and the optimised program can start over. A
/// program does the same on the same input, so nobody sees that.
pub fn ends_before_optimising(
    parsed: &Parsed,
    options: &Options,
    console: &mut Console,
) -> Result<bool> {
    if options.readable || options.precompute != Some(0) || patience() != Some(Patience::Usual) {
        return Ok(false);
    }
    let program = parsed.plain();
    let size = program.size() as u64;
    let allowed = FIRST_STEPS
        + size * if size < HUGE { STEPS_PER_STATEMENT } else { STEPS_PER_STATEMENT_IF_HUGE };
    let code = Code::with_counters(program);
    let (mut jit, mut stop) = (Jit::new(program, &code, Patience::Usual), Stop::OutOfSteps);
    console.keep_all_input();
    while stop == Stop::OutOfSteps && jit.steps_taken() < allowed {
        stop = jit.run(console, STEPS_AT_ONCE.min(allowed - jit.steps_taken()));
        console.flush()?;
    }
    console.rewind();
    Ok(stop == Stop::Finished)
}

/// Runs a program to its end. Returns its error, if it has one, and how it stopped.
pub fn run(program: &Program, console: &mut Console) -> Result<Option<(Diagnostic, Stop)>> {
    let code = Code::with_counters(program);
    let mut jit = Jit::new(program, &code, patience().unwrap_or(Patience::Usual));
    let stop = interpret::until_stopped(&mut jit, console, None)?;
    Ok(interpret::error(&stop, jit.machine(), None).map(|error| (error, stop)))
}
