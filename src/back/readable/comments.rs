//! Finds the author's comments, and the statement that each one stands by.
//!
//! An *anchor* is the source of one statement, or of one end of a loop. Comments lie in the gaps
//! between anchors. Each is filed under the number of a statement and a *slot*, which says where it
//! goes:
//!
//! ```text
//! read a digit     goes above the read
//! , and keep it    goes beside the read
//! [-] drop it      goes beside the end of the loop
//! ```

use std::collections::BTreeMap;

use crate::front::notation::Notation;
use crate::ir::{Kind, Place, Program, Statement, visit};
use crate::source::Span;

/// Where a comment goes, seen from its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Above,
    Beside,
    /// As the last thing in a loop.
    AboveEnd,
    /// After the end of a loop, on the same line. It describes the loop.
    BesideEnd,
}

/// The number that stands for the end of the program.
pub const END_OF_PROGRAM: usize = usize::MAX;

/// A blank line is kept as a comment that has no text.
const BLANK_LINE: Span = Span::NOWHERE;

/// Comments by the number of their statement.
pub struct Comments(BTreeMap<(usize, Slot), Vec<Span>>);

/// A piece of source that comments can hold on to.
pub struct Anchor {
    pub span: Span,
    pub statement: u32,
    kind: AnchorKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum AnchorKind {
    Statement,
    LoopStart,
    LoopEnd,
}

impl Comments {
    pub fn find(body: &[Statement], text: &str, notation: &dyn Notation) -> Self {
        let anchors = anchors(body, notation);
        let mut comments = Self(BTreeMap::new());
        let mut previous: Option<&Anchor> = None;
        for next in anchors.iter().map(Some).chain([None]) {
            let start = previous.map_or(0, |anchor| anchor.span.end as usize);
            let end = next.map_or(text.len(), |anchor| anchor.span.start as usize);
            if start < end {
                comments.read_gap(text, Span::new(start, end), previous, next, notation);
            }
            if next.is_some_and(|next| next.span.end as usize > start) {
                previous = next;
            }
        }
        comments
    }

    /// A comment that ends a line of code stays beside that code. Others lead to what comes next.
    fn read_gap(
        &mut self,
        text: &str,
        gap: Span,
        previous: Option<&Anchor>,
        next: Option<&Anchor>,
        notation: &dyn Notation,
    ) {
        let mut start = gap.start as usize;
        for stretch in text[gap.range()].split('\n') {
            let end = start + stretch.len();
            let starts_line = start == 0 || text[..start].ends_with('\n');
            let ends_line = end == text.len() || text[end..].starts_with('\n');
            let is_blank = starts_line && end < gap.end as usize && stretch.trim().is_empty();
            let comment = notation.comment_in(text, Span::new(start, end));
            let home = match (previous.filter(|_| ends_line && !starts_line), next) {
                (Some(anchor), _) => anchor.slot(Slot::Beside, Slot::BesideEnd),
                (None, Some(anchor)) => anchor.slot(Slot::Above, Slot::AboveEnd),
                (None, None) => (END_OF_PROGRAM, Slot::Above),
            };
            if let Some(span) = comment.or(is_blank.then_some(BLANK_LINE)) {
                self.0.entry(home).or_default().push(span);
            }
            start = end + 1;
        }
    }

    pub fn take(&mut self, statement: usize, slot: Slot) -> Vec<Span> {
        self.0.remove(&(statement, slot)).unwrap_or_default()
    }

    /// All of them, in the order of the text.
    pub fn spans(&self) -> Vec<Span> {
        let mut spans: Vec<Span> = self.0.values().flatten().copied().collect();
        spans.retain(|span| !span.is_empty());
        spans.sort_unstable();
        spans
    }

    pub fn has(&self, statement: usize, slot: Slot) -> bool {
        self.0.contains_key(&(statement, slot))
    }
}

impl Anchor {
    pub fn is_loop_start(&self) -> bool {
        self.kind == AnchorKind::LoopStart
    }

    pub fn is_loop_end(&self) -> bool {
        self.kind == AnchorKind::LoopEnd
    }

    /// Whether a comment follows it, to the end of its line.
    pub fn is_commented(&self, comments: &Comments) -> bool {
        let (statement, slot) = self.slot(Slot::Beside, Slot::BesideEnd);
        comments.has(statement, slot)
    }

    /// Where a comment on this anchor is filed.
    pub fn slot(&self, usually: Slot, at_loop_end: Slot) -> (usize, Slot) {
        (self.statement as usize, if self.is_loop_end() { at_loop_end } else { usually })
    }
}

/// In the order of the text, which a program with jumps does not follow.
pub fn anchors(body: &[Statement], notation: &dyn Notation) -> Vec<Anchor> {
    let (mut anchors, mut statement) = (Vec::new(), 0);
    visit(body, &mut |visited| {
        let mut add = |span: Span, kind| {
            if span != Span::NOWHERE {
                anchors.push(Anchor { span, statement, kind });
            }
        };
        match &visited.kind {
            Kind::Loop(inner) => {
                let (start, end) = ends_of_loop(visited.span, inner.end, notation);
                add(start, AnchorKind::LoopStart);
                add(end, AnchorKind::LoopEnd);
            }
            _ => add(notation.widen(visited.span), AnchorKind::Statement),
        }
        statement += 1;
    });
    anchors.sort_by_key(|anchor| anchor.span.start);
    anchors
}

/// The source of a loop's two ends. One that has no test starts at the label that it jumps to.
pub fn ends_of_loop(test: Span, way_back: Span, notation: &dyn Notation) -> (Span, Span) {
    match notation.label_of(way_back).filter(|_| test == way_back) {
        Some(label) => (label, way_back),
        None => (notation.widen(test), notation.widen(way_back)),
    }
}

/// Drops the loops that hold prose and can never run, so that their text becomes a comment.
///
/// brainfuck programs often open with `[ a description, with full stops. ]`. The cell is zero
/// there, and also directly after any other loop.
pub fn without_comment_loops(mut program: Program, text: &str) -> Program {
    fn drop_from(block: &mut Vec<Statement>, text: &str, mut cell_is_zero: bool) {
        block.retain_mut(|statement| {
            let can_run = !std::mem::take(&mut cell_is_zero);
            let Kind::Loop(repeated) = &mut statement.kind else { return true };
            if repeated.condition.non_zero_place() != Some(Place::Cell(0)) {
                return true;
            }
            cell_is_zero = true;
            // Looking only up to the next bracket keeps a deep nest from being read many times.
            let inside = text[statement.span.range().start..]
                .strip_prefix('[')
                .and_then(|rest| rest.split(['[', ']']).next());
            let stays =
                can_run || !inside.is_some_and(|inside| inside.contains(char::is_alphabetic));
            if stays {
                drop_from(&mut repeated.body, text, false);
            }
            stays
        });
    }
    drop_from(&mut program.body, text, true);
    program
}
