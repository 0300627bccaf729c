//! `esox run`.

use anyhow::{Result, bail};
use clap::Args;
use esox::internal::{Backend, Diagnostic, Machine, Parsed, Scope, Stop};

use super::console::Console;
use super::failure::Exit;
use super::program::{Program, Style};
use super::toolchain::Workshop;
use super::{names, terminal};

/// Output is flushed after this many steps, so that it shows while a program thinks.
const STEPS_BETWEEN_FLUSHES: u64 = 1 << 25;

const EXAMPLES: &str = "\
Examples:
  esox run hello.b
  esox run mandelbrot.b --via c
  esox run a-plus-b.dollar --input 34
  esox run -e '+[]' --from bf --max-steps 1000";

/// Run a program, with the built-in interpreter or through a compiler
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    /// Translate to this language and run that, with $CC, $RUSTC or $PYTHON
    #[arg(long, value_name = "TARGET", ignore_case = true)]
    #[arg(value_parser = names::backend(names::BACKENDS))]
    via: Option<Backend>,

    /// Stop with an error after this many steps of the built-in interpreter
    #[arg(long, value_name = "N", conflicts_with = "via")]
    max_steps: Option<u64>,

    #[command(flatten)]
    style: Style,

    #[command(flatten)]
    program: Program,
}

impl Run {
    pub fn execute(self) -> Result<()> {
        let mut options = self.program.reading.options(self.style)?;
        if self.max_steps.is_some() {
            // Steps that ran ahead of time would escape the count.
            options.precompute = Some(0);
        }
        let parsed = self.program.parse(&options)?;
        terminal::show(&parsed.warnings(Scope::Damage));
        match self.via {
            Some(backend) => {
                let translation = parsed.translate(backend.into(), &mut |_| {})?;
                Workshop::new(backend, &translation.code)?.run()
            }
            None => interpret(parsed, self.max_steps),
        }
    }
}

fn interpret(parsed: Parsed, max_steps: Option<u64>) -> Result<()> {
    let (code, source) = parsed.compile();
    let (mut machine, mut console) = (Machine::new(&code), Console::new());
    let limit = max_steps.unwrap_or(u64::MAX);
    let error = loop {
        let steps = limit.saturating_sub(machine.steps()).min(STEPS_BETWEEN_FLUSHES);
        let stop = machine.run(&mut console, steps);
        console.flush()?;
        let stopped = || Diagnostic::error(format!("the program did not end in {limit} steps"));
        match stop {
            Stop::Finished => return Ok(()),
            Stop::Failed(fault, span) => break Diagnostic::fault(&fault, span),
            Stop::Hangs if max_steps.is_some() => {
                break stopped().label(machine.span(), "this loop never ends");
            }
            Stop::Hangs => loop {
                std::thread::park();
            },
            Stop::OutOfSteps if machine.steps() >= limit => {
                break stopped()
                    .label(machine.span(), "it had come this far")
                    .hint("raise --max-steps, or look for a loop that never ends");
            }
            // Flushing has already returned the cause of an interruption.
            Stop::OutOfSteps | Stop::Interrupted => {}
        }
    };
    terminal::show(&[error.report(&source)]);
    bail!(Exit(1))
}
