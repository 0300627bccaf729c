//! `esox inspect`.

use anyhow::Result;
use clap::{Args, ValueEnum};
use esox::internal::Format;

use super::output;
use super::program::{Program, Style};

const EXAMPLES: &str = "\
Examples:
  esox inspect hello.b --precompute 0
  esox inspect parity.dollar --readable
  esox inspect parity.dollar --format dot | dot -Tsvg -o parity.svg";

/// Print a program's intermediate representation, or its control-flow graph
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Inspect {
    /// What to print: the IR, or the graph for Graphviz or Mermaid
    #[arg(long, default_value = "ir", ignore_case = true)]
    format: FormatName,

    #[command(flatten)]
    style: Style,

    #[command(flatten)]
    program: Program,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Ir,
    Dot,
    Mermaid,
}

impl Inspect {
    pub fn execute(self) -> Result<()> {
        let format = match self.format {
            FormatName::Ir => Format::Ir,
            FormatName::Dot => Format::Dot,
            FormatName::Mermaid => Format::Mermaid,
        };
        let parsed = self.program.parse(&self.program.reading.options(self.style)?)?;
        output::print(parsed.inspect(format)?.as_bytes())
    }
}
