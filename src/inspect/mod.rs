//! A program as `esox inspect` shows it: the IR as text, or the control-flow graph.

mod blocks;
mod diagram;

use std::fmt::Write;

use crate::front::{self, Origin};
use crate::ir::{self, Program};
use crate::source::{Source, Span, visible};

/// A graph shows this many blocks, which is already far more than can be laid out or read.
const MOST_BLOCKS: usize = 100_000;
/// Source text is cut to this many characters.
const LONGEST_QUOTE: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphFormat {
    Dot,
    Mermaid,
}

/// The IR, each statement with the line and column that it came from.
pub fn listing(program: &Program, source: &Source) -> String {
    let mut text = String::new();
    for (line, span) in ir::print(program) {
        _ = match span.filter(|span| *span != Span::NOWHERE).map(|span| source.position(span)) {
            Some((row, column)) => writeln!(text, "{line:40}  # {row}:{column}"),
            None => writeln!(text, "{line}"),
        };
    }
    text
}

/// The control-flow graph of the program as it is written. `program` is its plain IR.
pub fn graph(program: Program, origin: Origin, notation: GraphFormat) -> askama::Result<String> {
    let graph = front::jump_graph(origin.source, origin.language, origin.options)
        .unwrap_or_else(|| blocks::of_nested_loops(program));
    diagram::draw(graph, origin.source, notation)
}

/// The source of `span` on one short line.
fn quote(source: &Source, span: Span) -> String {
    let text = source.text().get(span.range()).unwrap_or_default();
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => visible(&text[..end].replace('\n', "↵")) + "…",
        None => visible(&text.replace('\n', "↵")),
    }
}
