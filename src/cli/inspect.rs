//! `esox inspect`.

use anyhow::Result;
use clap::{Args, ValueEnum};
use esox::internal::{Notation, Scope};

use super::program::{Program, Style};
use super::{output, terminal};

const EXAMPLES: &str = "\
Examples:
  esox inspect hello.b --precompute 0
  esox inspect parity.dollar --readable
  esox inspect parity.dollar --format dot | dot -Tsvg -o parity.svg";

/// Print a program's intermediate representation, or its control-flow graph
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Inspect {
    /// What to print: the IR, or the graph of the program as written, for Graphviz or Mermaid
    #[arg(long, default_value = "ir", ignore_case = true)]
    format: Format,

    #[command(flatten)]
    style: Style,

    #[command(flatten)]
    program: Program,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Ir,
    Dot,
    Mermaid,
}

impl Inspect {
    pub fn execute(self) -> Result<()> {
        let parsed = self.program.parse(&self.program.reading.options(&self.style)?)?;
        terminal::show(&parsed.warnings(Scope::Damage));
        let text = match self.format {
            Format::Ir => parsed.listing(),
            Format::Dot => parsed.graph(Notation::Dot)?,
            Format::Mermaid => parsed.graph(Notation::Mermaid)?,
        };
        output::print(text.as_bytes())
    }
}
