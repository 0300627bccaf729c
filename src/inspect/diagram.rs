//! A control-flow graph as boxes and arrows, for Graphviz or Mermaid.

use std::fmt::Write;

use askama::Template;

use super::{GraphFormat, MOST_BLOCKS, quote};
use crate::graph::{Exit, Graph, Node};
use crate::ir::{self, Block, Condition, Kind, Program};
use crate::source::{Source, Span};

/// A longer block shows only its start and its end. Graphviz turns down a very long label.
const MOST_LINES: usize = 24;

struct Diagram {
    /// The lines that label each box. The first is where the program starts, the last where it ends.
    boxes: Vec<Vec<String>>,
    arrows: Vec<Arrow>,
}

struct Arrow {
    from: usize,
    to: usize,
    label: String,
}

#[derive(Template)]
#[template(path = "inspect/graph.dot", escape = "none")]
struct Dot(Diagram);

#[derive(Template)]
#[template(path = "inspect/graph.mmd", escape = "none")]
struct Mermaid(Diagram);

/// The box of a block. Box 0 is the start, which holds what runs before the first block.
fn box_of(block: Node) -> usize {
    block + 1
}

pub(super) fn draw(graph: Graph, source: &Source, notation: GraphFormat) -> askama::Result<String> {
    let Graph { start: mut program, blocks } = graph;
    let start = std::mem::take(&mut program.body);
    program.fixed_input = None;
    let mut describe = |statements: Block| label_lines(statements, &mut program, source, notation);
    let mut boxes = vec![[vec!["start".into()], describe(start)].concat()];
    let mut arrows = vec![Arrow { from: 0, to: box_of(0), label: String::new() }];
    let is_cut = blocks.len() > MOST_BLOCKS;
    // The last box also stands for all the blocks that are left out.
    let end = box_of(blocks.len().min(MOST_BLOCKS));
    for (from, block) in (box_of(0)..end).zip(blocks) {
        let mut statements = block.statements;
        let mut arrow = |to: usize, label: &str| {
            arrows.push(Arrow { from, to: to.min(end), label: escape(label, notation) });
        };
        match block.exit {
            Exit::Halt => arrow(end, ""),
            Exit::Goto(edge) => arrow(box_of(edge.target), &quote(source, edge.span)),
            Exit::Branch { place, span, zero, non_zero } => {
                let test = Kind::branch(Condition::zero(place), Block::new(), Block::new());
                statements.push(test.at(span));
                arrow(box_of(zero.target), "yes");
                arrow(box_of(non_zero.target), "no");
            }
        }
        boxes.push(describe(statements));
    }
    boxes.push(vec![if is_cut { "the rest, which is too large to draw" } else { "end" }.into()]);
    let diagram = Diagram { boxes, arrows };
    match notation {
        GraphFormat::Dot => Dot(diagram).render(),
        GraphFormat::Mermaid => Mermaid(diagram).render(),
    }
}

/// The label of a box: each statement as the IR prints it, and its source. The printer takes a
/// whole program, for the names of its variables, so `block` becomes the body of `program`.
fn label_lines(
    mut block: Block,
    program: &mut Program,
    source: &Source,
    notation: GraphFormat,
) -> Vec<String> {
    // To leave out one line would save nothing, since a line must say so.
    let left_out = block.len().checked_sub(MOST_LINES).filter(|count| *count > 1);
    if let Some(count) = left_out {
        block.drain(MOST_LINES / 2..MOST_LINES / 2 + count);
    }
    program.body = block;
    let printed = ir::print(program);
    let width = printed.iter().map(|(text, _)| text.chars().count()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for (text, span) in printed {
        let line = match span.filter(|span| *span != Span::NOWHERE) {
            Some(span) => {
                let (row, column) = source.position(span);
                format!("{text:width$}  @{row}:{column} {}", quote(source, span))
            }
            None => text,
        };
        lines.push(escape(line.trim_end(), notation));
    }
    if let Some(count) = left_out {
        lines.insert(MOST_LINES / 2, format!("… {count} more …"));
    }
    lines
}

/// `text` as it may stand between double quotes. Both notations read HTML's entities there.
fn escape(text: &str, notation: GraphFormat) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match (notation, character) {
            (GraphFormat::Dot, '"' | '\\') => escaped.extend(['\\', character]),
            (GraphFormat::Dot, '&') => escaped.push_str("&amp;"),
            (GraphFormat::Mermaid, ' ') if escaped.ends_with(' ') => {}
            (GraphFormat::Mermaid, _) if "\"#$%&*;<>\\_`|~".contains(character) => {
                _ = write!(escaped, "#{};", u32::from(character))
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
