//! `esox explain`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use esox::internal::{Backend, Diagnostic, PageOptions, Scope, Task};
use same_file::Handle;

use super::output::{Content, Destination};
use super::program::{ProgramArguments, Style, Variables, is_dash};
use super::{names, terminal};

const EXAMPLES: &str = "\
Examples:
  esox explain hello.b -o hello.html
  esox explain multiply.b --variables --names a,b,product -o multiply.html
  esox explain a-plus-b.dollar --input 34 --to c -o sum.html";

/// Write a web page that steps through a program beside its readable code
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "PAGE.html")]
    output: Option<PathBuf>,

    /// The language of the readable code
    #[arg(long, value_name = "TARGET", default_value = "python", ignore_case = true)]
    #[arg(value_parser = names::backend(names::BACKENDS))]
    to: Backend,

    /// Record at most this many of the program's commands
    #[arg(long, value_name = "N", default_value_t = PageOptions::USUAL_COMMANDS)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=PageOptions::MOST_COMMANDS.into()))]
    max_steps: u32,

    #[command(flatten)]
    variables: Variables,

    #[command(flatten)]
    program: ProgramArguments,
}

impl Explain {
    pub fn execute(self) -> Result<()> {
        let destination = Destination::new(self.output.as_deref(), &self.program.files())?;
        let style = Style { readable: true, variables: self.variables, precompute: None };
        let options = self.program.reading.options(&style)?;
        let parsed = self.program.parse(&options, Task::Explain)?;
        terminal::show(&parsed.warnings(Scope::Damage));
        let is_input_used = self.program.file.as_deref().is_some_and(is_dash);
        if parsed.options().input.is_none() && !is_input_used && parsed.reads() && is_input_piped()
        {
            let warning =
                Diagnostic::warning("standard input is ignored: the page runs on no input")
                    .hint("give it with --input TEXT, or read it with --input-file -");
            terminal::tell(warning);
        }
        let mut page_options = PageOptions::new(self.to);
        page_options.most_commands = self.max_steps as usize;
        let page = parsed.explain(&page_options)?;
        destination.write(page.as_bytes(), Content::Text)
    }
}

/// Whether standard input is a pipe, or a file with something in it. To read it and see would
/// wait for ever on a pipe that is only inherited.
fn is_input_piped() -> bool {
    let Ok(metadata) = Handle::stdin().and_then(|input| input.as_file().metadata()) else {
        return false;
    };
    #[cfg(unix)]
    if std::os::unix::fs::FileTypeExt::is_fifo(&metadata.file_type()) {
        return true;
    }
    metadata.is_file() && metadata.len() > 0
}
