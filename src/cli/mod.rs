//! The command line: one file for each subcommand, and the files, terminals and compilers that they
//! share.
//!
//! | Files | Job |
//! |---|---|
//! | [`translate`], [`run`], [`build`], [`check`], [`explain`], [`inspect`], [`languages`], [`manual`] | the subcommands |
//! | [`program`], [`names`], [`memory`] | the options that they share, and reading the program if it fits |
//! | [`interpret`], `jit`, [`debug`], [`console`] | running a program inside esox |
//! | [`toolchain`], [`build_folder`] | compiling and running it outside |
//! | [`output`], [`terminal`] | results, and messages |
//! | [`failure`], [`interrupt`] | exit statuses, and signals |

mod build;
mod build_folder;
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
mod memory;
mod names;
mod output;
mod program;
mod run;
mod terminal;
mod toolchain;
mod translate;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use esox::internal::with_large_stack;

const EXAMPLES: &str = "\
Examples:
  esox run hello.b                     run a program; `esox hello.b` does so too
  esox translate hello.b -o hello.c    translate it to C
  esox translate hello.b --to '$+-?'   or to another esolang
  esox build hello.b                   make an executable

`esox help COMMAND` has the options and more examples.";

/// Translates brainfuck, PlusOrMinus, PlusOrMinus 2, $+-?, ;# and Ook! to C, Rust, Python and each other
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

/// `esox FILE` is `esox run FILE`, as a shebang line needs. A word that is neither a command nor
/// like a file is left to be reported as a misspelt command.
fn with_run_implied(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_command =
        |word: &str| word == "help" || word.starts_with('-') || Command::has_subcommand(word);
    let is_like_file =
        |path: &Path| path.is_file() || path.extension().is_some() || path.components().count() > 1;
    if arguments
        .get(1)
        .is_some_and(|first| !is_command(&first.to_string_lossy()) && is_like_file(first.as_ref()))
    {
        arguments.insert(1, "run".into());
    }
    arguments
}

pub fn main() -> ExitCode {
    let outcome = match Arguments::try_parse_from(with_run_implied(std::env::args_os().collect())) {
        Ok(Arguments { command }) => {
            with_large_stack(|| command.execute()).unwrap_or_else(|error| Err(error.into()))
        }
        Err(wrong_call) if wrong_call.use_stderr() => wrong_call.exit(),
        Err(help) => help.print().map_err(|cause| output::write_error(cause, "standard output")),
    };
    interrupt::end_if_interrupted();
    ExitCode::from(outcome.map_or_else(|error| failure::show(&error), |()| failure::SUCCESS))
}
