//! `esox run` with `--dump`, `--debug` or `--profile`, and what it adds to a tape error unasked.

use anyhow::{Result, bail};
use esox::Language;
use esox::internal::{Debugger, Diagnostic, Fault, MemoryHost, Parsed, Stop, Watching};

use super::console::Console;
use super::failure::{FAILURE, QuietExit, WrongCall};
use super::interpret::{self, Runner, STEPS_AT_ONCE};
use super::interrupt;
use super::terminal::{self, Progress};

/// The run that explains a tape error gets this many steps, which is a few seconds. That is enough
/// for a short loop to fill the default tape.
const STEPS_FOR_A_REPEAT: u64 = 1 << 30;

impl Runner for Debugger<'_> {
    fn advance(&mut self, console: &mut Console, steps: u64) -> Result<Stop> {
        let stop = self.run(console, steps);
        if self.is_at_checkpoint() {
            // On a terminal, what was printed before the `#` belongs above the state.
            console.flush()?;
            console.end_line();
            terminal::write(&self.state());
        }
        Ok(stop)
    }

    fn steps_taken(&self) -> u64 {
        self.machine().steps()
    }
}

/// Runs a program as it is written, and shows what is being watched.
pub fn run(parsed: Parsed, watching: Watching, max_steps: Option<u64>) -> Result<()> {
    if watching.checkpoints
        && matches!(parsed.language(), Language::Semihash | Language::PlusOrMinus2)
    {
        let message = "--debug needs a language in which `#` does nothing; use --dump";
        bail!(WrongCall(message.into()));
    }
    let program = parsed.instrument(watching);
    let mut debugger = Debugger::new(&program);
    if watching.end || watching.loops {
        interrupt::defer_ctrl_c()?;
    }
    let mut console = Console::new();
    let outcome = interpret::until_stopped(&mut debugger, &mut console, max_steps);
    console.end_line();

    let stop = outcome.as_ref().unwrap_or(&Stop::Interrupted);
    let is_tape_error = matches!(stop, Stop::Failed(..)) && program.has_tape();
    let error = interpret::error(stop, debugger.machine(), max_steps);
    let has_failed = error.is_some();
    if let Some(error) = error {
        let error = if let Stop::Failed(fault, span) = stop {
            debugger.explain(fault, *span)
        } else {
            error
        };
        terminal::show(&[error.report(program.source())]);
    }
    if watching.end || is_tape_error {
        terminal::write(&debugger.state());
    }
    if watching.loops {
        terminal::write(&debugger.profile());
    }
    outcome?;
    if has_failed { bail!(QuietExit(FAILURE)) } else { Ok(()) }
}

/// Shows an error on a tape, and the state at that error. An optimised run's own state is not the
/// source's, so the program is run again as it is written, on the same `input`, and its output is
/// thrown away. `input` is `None` if there was too much to keep.
pub fn show_tape_error(error: Diagnostic, fault: &Fault, parsed: Parsed, input: Option<&[u8]>) {
    let program = parsed.instrument(Watching::default());
    let show = |diagnostic: Diagnostic| terminal::show(&[diagnostic.report(program.source())]);
    let advice = "run it with --dump to see the tape at the error";
    let Some(input) = input else {
        show(error);
        return show(Diagnostic::note(advice));
    };
    let mut debugger = Debugger::new(&program);
    match repeat(&mut debugger, input) {
        Stop::Failed(fault, span) => show(debugger.explain(&fault, span)),
        _ => {
            let cells = debugger.machine().cells_reached();
            let drifted = debugger
                .blame_early_drift(error.clone())
                .filter(|_| program.is_lack_of_tape(fault));
            let Some(drifted) = drifted else {
                show(error);
                return show(Diagnostic::note(advice));
            };
            show(drifted);
            show(Diagnostic::note(format!("this is the tape earlier, at {cells} cells; {advice}")));
        }
    }
    terminal::write(&debugger.state());
}

/// Runs the program without output, until it stops or has had its steps.
fn repeat(debugger: &mut Debugger, input: &[u8]) -> Stop {
    let mut host = MemoryHost::new(Some(input), usize::MAX);
    let mut progress = Progress::new("the program has failed; looking for the cause");
    loop {
        let stop = debugger.run(&mut host, STEPS_AT_ONCE);
        if stop != Stop::OutOfSteps || debugger.machine().steps() >= STEPS_FOR_A_REPEAT {
            return stop;
        }
        host.output.clear();
        progress.update(None);
    }
}
