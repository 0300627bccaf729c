//! `esox completions` and `esox man`, both made from the definition of the command line.

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Arguments, output};

const EXAMPLES: &str = "\
Examples:
  source <(esox completions bash)
  esox completions fish > ~/.config/fish/completions/esox.fish";

/// Print a script that lets a shell complete esox's commands
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell to write it for
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub fn execute(self) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "esox", &mut script);
        output::print(&script)
    }
}

pub fn man() -> Result<()> {
    let mut page = Vec::new();
    Man::new(Arguments::command()).render(&mut page)?;
    output::print(&page)
}
