//! `esox explain`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use esox::internal::{Backend, Scope};

use super::output::{Content, Destination};
use super::program::{Program, Style};
use super::{names, terminal};

const EXAMPLES: &str = "\
Examples:
  esox explain hello.b -o hello.html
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

    #[command(flatten)]
    program: Program,
}

impl Explain {
    pub fn execute(self) -> Result<()> {
        let destination = Destination::new(self.output.as_deref(), &self.program.files())?;
        let options = self.program.reading.options(Style { readable: true, precompute: None })?;
        let parsed = self.program.parse(&options)?;
        terminal::show(&parsed.warnings(Scope::Damage));
        let page = parsed.explain(self.to)?;
        destination.write(page.as_bytes(), Content::Text)
    }
}
