//! The command line: one file a subcommand, and the files, terminals and compilers that they share.

mod build;
mod check;
mod console;
mod debug;
mod explain;
mod failure;
mod inspect;
mod interpret;
mod interrupt;
#[cfg(feature = "jit")]
mod jit;
mod languages;
mod manual;
mod names;
mod output;
mod program;
mod run;
mod terminal;
mod toolchain;
mod translate;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use esox::internal::with_large_stack;

const EXAMPLES: &str = "\
Examples:
  esox run hello.b                     run a program
  esox translate hello.b -o hello.c    translate it to C
  esox translate hello.b --to '$+-?'   or to another esolang
  esox build hello.b                   make an executable

`esox help COMMAND` has the options and more examples.";

/// Translates brainfuck, PlusOrMinus, PlusOrMinus 2, $+-? and ;# to C, Rust, Python and each other
#[derive(Parser)]
#[command(name = "esox", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Translate(translate::Translate),
    Run(run::Run),
    Build(build::Build),
    Check(check::Check),
    Explain(explain::Explain),
    Inspect(inspect::Inspect),
    /// List the languages, with their names and extensions
    Languages,
    Completions(manual::Completions),
    /// Print the manual page, in roff
    Man,
}

impl Command {
    fn execute(self) -> anyhow::Result<()> {
        match self {
            Self::Translate(command) => command.execute(),
            Self::Run(command) => command.execute(),
            Self::Build(command) => command.execute(),
            Self::Check(command) => command.execute(),
            Self::Explain(command) => command.execute(),
            Self::Inspect(command) => command.execute(),
            Self::Languages => languages::execute(),
            Self::Completions(command) => command.execute(),
            Self::Man => manual::man(),
        }
    }
}

pub fn main() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(Arguments { command }) => {
            with_large_stack(|| command.execute()).unwrap_or_else(|error| Err(error.into()))
        }
        Err(wrong_call) if wrong_call.use_stderr() => wrong_call.exit(),
        Err(help) => help.print().map_err(|cause| output::write_error(cause, "standard output")),
    };
    interrupt::end_if_interrupted();
    ExitCode::from(outcome.map_or_else(|error| failure::show(&error), |()| 0))
}
