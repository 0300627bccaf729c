//! `esox run`.

use anyhow::{Result, bail};
use clap::Args;
use esox::internal::{Allowance, Code, Machine, Parsed, Scope, Stop, Task, Watching};

use super::build_folder::BuildFolder;
use super::console::Console;
use super::failure::{FAILURE, QuietExit, WrongCall};
use super::interpret::FailedRun;
#[cfg(feature = "jit")]
use super::jit;
use super::names::Via;
use super::program::{ProgramArguments, Style};
use super::{debug, interpret, memory, names, terminal};

const EXAMPLES: &str = "\
Examples:
  esox run hello.b
  esox run mandelbrot.b --via c
  esox run a-plus-b.dollar --input 34
  esox run -e '+[]' --from bf --max-steps 1000
  esox run hello.b --dump --profile";

/// Run a program, in esox itself or through a compiler
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    /// Translate to this language and run that, with $CC, $RUSTC or $PYTHON; or make no machine code
    #[arg(long, value_name = "TARGET", ignore_case = true, value_parser = names::via())]
    via: Option<Via>,

    /// Stop with an error after this many steps of the built-in interpreter
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Show the cells or the registers when the program ends, fails or is stopped
    #[arg(long)]
    dump: bool,

    /// Show the cells or the registers at each `#` that the program passes
    #[arg(long)]
    debug: bool,

    /// List the loops in which the program spends most of its commands
    #[arg(long)]
    profile: bool,

    #[command(flatten)]
    style: Style,

    #[command(flatten)]
    program: ProgramArguments,
}

impl Run {
    pub fn execute(self) -> Result<()> {
        let watching = Watching { end: self.dump, checkpoints: self.debug, loops: self.profile };
        let needs_interpreter = self.max_steps.is_some() || watching != Watching::default();
        if needs_interpreter && matches!(self.via, Some(Via::Backend(_))) {
            bail!(WrongCall(
                "--max-steps, --dump, --debug and --profile cannot be used with --via a compiler"
                    .into()
            ));
        }
        let mut options = self.program.reading.options(&self.style)?;
        if self.max_steps.is_some() {
            // Steps that ran ahead of time would escape the count.
            options.precompute = Some(0);
        } else if !matches!(self.via, Some(Via::Backend(_))) {
            // To run ahead of time saves nothing when the run comes next.
            options.precompute.get_or_insert(0);
        }
        let task = if watching == Watching::default() { Task::Compile } else { Task::Watch };
        let parsed = self.program.parse(&options, task)?;
        terminal::show(&parsed.warnings(Scope::Damage));
        match self.via {
            Some(Via::Backend(backend)) => {
                let translation = parsed.translate(backend.into(), &mut |_| {})?;
                BuildFolder::new(backend, &translation.code)?.run()
            }
            _ if watching != Watching::default() => debug::run(parsed, watching, self.max_steps),
            via => run_unwatched(parsed, self.max_steps, via.is_none() && !needs_interpreter),
        }
    }
}

/// Runs at full speed, with nothing watching.
fn run_unwatched(parsed: Parsed, max_steps: Option<u64>, may_use_jit: bool) -> Result<()> {
    let options = &parsed.options().clone();
    let (language, mut console) = (parsed.language(), Console::new());
    // This choice and the next use `match`, because a build without the JIT can leave out an arm.
    let (program, source) = match may_use_jit {
        #[cfg(feature = "jit")]
        true if jit::optimiser_can_wait(&parsed) => {
            let parsed = std::sync::Arc::new(parsed);
            let Some(program) = jit::race_the_optimiser(&parsed, &mut console)? else {
                return Ok(());
            };
            (program, parsed.source().clone())
        }
        _ => parsed.into_ir(),
    };
    let failure = match may_use_jit {
        #[cfg(feature = "jit")]
        true if jit::patience().is_some() => jit::run(&program, &mut console)?,
        _ => {
            let code = Code::compile(&program);
            let mut machine = Machine::new(&code);
            let stop = interpret::until_stopped(&mut machine, &mut console, max_steps)?;
            FailedRun::of(stop, &machine, max_steps)
        }
    };
    let Some(FailedRun { error, stop }) = failure else { return Ok(()) };
    console.end_line();
    let watching = Allowance { task: Task::Watch, available: memory::available };
    if let (Stop::Failed(fault, _), Some(_)) = (&stop, &program.tape)
        && watching.refusal(&source, language, options).is_none()
    {
        let parsed = Parsed::from_source(source, language, options)?;
        debug::show_tape_error(error, fault, parsed, console.input_so_far());
    } else {
        terminal::show(&[error.report(&source)]);
    }
    bail!(QuietExit(FAILURE))
}
