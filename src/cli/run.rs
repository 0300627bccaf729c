//! `esox run`.

use anyhow::{Result, bail};
use clap::Args;
use esox::Options;
use esox::internal::{Backend, Machine, Parsed, Scope, Stop, Watching};

use super::console::Console;
use super::failure::Exit;
use super::program::{Program, Style};
use super::toolchain::Workshop;
use super::{debug, interpret, names, terminal};

const EXAMPLES: &str = "\
Examples:
  esox run hello.b
  esox run mandelbrot.b --via c
  esox run a-plus-b.dollar --input 34
  esox run -e '+[]' --from bf --max-steps 1000
  esox run hello.b --dump --profile";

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

    /// Show the cells or the registers when the program ends, fails or is stopped
    #[arg(long, conflicts_with = "via")]
    dump: bool,

    /// Show the cells or the registers at each `#` that the program passes
    #[arg(long, conflicts_with = "via")]
    debug: bool,

    /// List the loops in which the program spends most of its commands
    #[arg(long, conflicts_with = "via")]
    profile: bool,

    #[command(flatten)]
    style: Style,

    #[command(flatten)]
    program: Program,
}

impl Run {
    pub fn execute(self) -> Result<()> {
        let mut options = self.program.reading.options(&self.style)?;
        if self.max_steps.is_some() {
            // Steps that ran ahead of time would escape the count.
            options.precompute = Some(0);
        }
        let parsed = self.program.parse(&options)?;
        terminal::show(&parsed.warnings(Scope::Damage));
        let watching = Watching { end: self.dump, stops: self.debug, loops: self.profile };
        match self.via {
            Some(backend) => {
                let translation = parsed.translate(backend.into(), &mut |_| {})?;
                Workshop::new(backend, &translation.code)?.run()
            }
            None if watching == Watching::default() => run(parsed, &options, self.max_steps),
            None => debug::run(parsed, watching, self.max_steps),
        }
    }
}

/// Runs at full speed, with nothing watching.
fn run(parsed: Parsed, options: &Options, max_steps: Option<u64>) -> Result<()> {
    let language = parsed.language();
    let (code, source) = parsed.compile();
    let (mut machine, mut console) = (Machine::new(&code), Console::new());
    let stop = interpret::until_stopped(&mut machine, &mut console, max_steps)?;
    let Some(error) = interpret::error(&stop, &machine, max_steps) else { return Ok(()) };
    console.end_line();
    if matches!(stop, Stop::Failed(..)) && code.has_tape() {
        // The repeat grows a tape of its own, so this one goes first.
        drop(machine);
        let parsed = Parsed::from_source(source, language, options)?;
        debug::show_tape_error(error, parsed, console.input_so_far());
    } else {
        terminal::show(&[error.report(&source)]);
    }
    bail!(Exit(1))
}
