//! Finds which stretch of the source each line of optimised code comes from.
//!
//! Only the templates know how many lines a statement takes. So each line is written with a *mark*
//! after its indentation, which holds its span, and the marks are then taken out of the file again.
//! They are fenced with a control character, which [`quote`](super::quote) keeps out of all code.

use crate::source::Span;

const FENCE: char = '\u{1}';

/// A line of generated code, counted from 0, and a stretch of the source that it stands for.
pub type LineSource = (usize, Span);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marking {
    On,
    Off,
}

pub fn mark(span: Span) -> String {
    format!("{FENCE}{} {}{FENCE}", span.start, span.end)
}

/// The code without its marks, and what they said.
pub fn take_out(marked: &str) -> (String, Vec<LineSource>) {
    let (mut code, mut sources, mut line) = (String::new(), Vec::new(), 0);
    // Code and marks take turns.
    let mut pieces = marked.split(FENCE);
    while let Some(text) = pieces.next() {
        code.push_str(text);
        line += text.matches('\n').count();
        sources.extend(pieces.next().and_then(span_in).map(|span| (line, span)));
    }
    (code, sources)
}

fn span_in(mark: &str) -> Option<Span> {
    let (start, end) = mark.split_once(' ')?;
    Some(Span { start: start.parse().ok()?, end: end.parse().ok()? })
}
