//! A program as `esox inspect` shows it.

use std::fmt::Write;

use crate::ir::{self, Program};
use crate::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Ir,
    Dot,
    Mermaid,
}

/// The IR, each statement with the line and column that it came from.
pub fn listing(program: &Program, source: &Source) -> String {
    let mut text = String::new();
    for (line, span) in ir::print(program) {
        _ = match span.map(|span| source.position(span)) {
            Some((row, column)) => writeln!(text, "{line:40}  # {row}:{column}"),
            None => writeln!(text, "{line}"),
        };
    }
    text
}
