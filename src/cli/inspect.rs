//! `esox inspect`.

use anyhow::Result;
use clap::{Args, ValueEnum};
use esox::internal::{Diagnostic, GraphFormat, Scope, Task};

use super::program::{ProgramArguments, Style};
use super::{output, terminal};

const EXAMPLES: &str = "\
Examples:
  esox inspect hello.b --precompute 0
  esox inspect parity.dollar --readable
  esox inspect parity.dollar --format dot | dot -Tsvg -o parity.svg";

/// What Mermaid draws unless its settings are changed.
const MERMAID_EDGES: usize = 500;
const MERMAID_CHARACTERS: usize = 50_000;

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
    program: ProgramArguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Ir,
    Dot,
    Mermaid,
}

impl Inspect {
    pub fn execute(self) -> Result<()> {
        let task = if matches!(self.format, Format::Ir) { Task::Compile } else { Task::Draw };
        let parsed = self.program.parse(&self.program.reading.options(&self.style)?, task)?;
        terminal::show(&parsed.warnings(Scope::Damage));
        let text = match self.format {
            Format::Ir => parsed.listing(),
            Format::Dot => parsed.graph(GraphFormat::Dot)?,
            Format::Mermaid => {
                parsed.graph(GraphFormat::Mermaid).inspect(|text| warn_if_too_large(text))?
            }
        };
        output::print(text.as_bytes())
    }
}

fn warn_if_too_large(mermaid: &str) {
    // In a label, `>` is escaped. JavaScript counts a text's length in UTF-16.
    let (edges, characters) = (mermaid.matches("-->").count(), mermaid.encode_utf16().count());
    if edges > MERMAID_EDGES || characters > MERMAID_CHARACTERS {
        let message = format!(
            "this graph has {edges} edges and {characters} characters, and Mermaid draws at most {MERMAID_EDGES} and {MERMAID_CHARACTERS}"
        );
        terminal::tell(
            Diagnostic::warning(message)
                .hint("use --format dot, or raise Mermaid's maxEdges and maxTextSize"),
        );
    }
}
