//! Writes the source and its comments beside the lines that [`claims`] gives them to.
//!
//! A line's share of the source need not be in one piece. It is made of *stretches*, which are
//! anchors that follow each other in the text. The head of the loop `[.-]` has two, and shows
//! `[ … ]`.

use super::claims;
use super::writer::Draft;
use crate::back::readable::caption::{Captions, noted};
use crate::back::readable::comments::{Anchor, Comments, END_OF_PROGRAM, Slot, anchors};
use crate::back::readable::line::{Line, LineCode, MAIN_PART};
use crate::ir::Statement;
use crate::source::Span;

/// The lines of each function, with their captions and comments. `plain` is the program as written.
pub fn share_out(
    drafts: Vec<Draft>,
    plain: &[Statement],
    captions: Captions,
) -> Vec<Vec<Line<'static>>> {
    let anchors = anchors(plain, captions.notation);
    let comments = Comments::find(plain, captions.source.text(), captions.notation);
    let shares = claims::shares(&drafts, &anchors, captions.source, &comments);
    let parts = drafts.iter().map(|draft| draft.part + 1).max().unwrap_or(0);
    let mut annotator = Annotator {
        anchors: &anchors,
        captions,
        comments,
        functions: std::iter::repeat_with(Vec::new).take(parts).collect(),
        last_span: Span::NOWHERE,
    };
    let last = drafts.len() - 1;
    for (index, draft) in drafts.into_iter().enumerate() {
        if let Some(opener) = draft.opener.filter(|_| draft.line.code.closes_block()) {
            annotator.end_block(&draft, &shares[opener]);
        } else if index == last {
            annotator.own_lines(MAIN_PART, 1, [(END_OF_PROGRAM, Slot::Above)]);
        }
        annotator.write(draft, &shares[index]);
    }
    annotator.functions
}

struct Annotator<'a> {
    anchors: &'a [Anchor],
    captions: Captions<'a>,
    comments: Comments,
    functions: Vec<Vec<Line<'static>>>,
    /// Where the line that was written last came from.
    last_span: Span,
}

impl Annotator<'_> {
    /// `share` is the anchors that stand by the line.
    fn write(&mut self, Draft { mut line, part, span, .. }: Draft, share: &[usize]) {
        // For a line that opens a block, what follows the first stretch is the end of that block.
        let first_length = share.chunk_by(are_neighbours).next().map_or(0, <[_]>::len);
        let (first_stretch, later) = share.split_at(first_length);
        let ends_block =
            |anchor: &&usize| line.code.opens_block() && self.anchors[**anchor].is_loop_end();
        let commented_above =
            first_stretch.iter().chain(later.iter().filter(|anchor| !ends_block(anchor)));
        let slots =
            commented_above.map(|anchor| self.anchors[*anchor].slot(Slot::Above, Slot::AboveEnd));
        self.comments_above(part, &line, slots.collect());

        let mut captions = self.captions(first_stretch, later).into_iter();
        line.comment = noted(captions.next().unwrap_or_default(), Some(&line.comment));
        self.link(&mut line, part, span, share);
        let depth = line.depth;
        self.functions[part].push(line);
        let continued = |comment| Line { comment, ..Line::new(depth, LineCode::Continued) };
        self.functions[part].extend(captions.map(continued));
    }

    /// Notes what the line stands for. On a page, all its commands are one step, as an idiom's are.
    fn link(&mut self, line: &mut Line, part: usize, span: Span, share: &[usize]) {
        let anchors = || share.iter().map(|anchor| &self.anchors[*anchor]);
        line.spans = anchors().map(|anchor| anchor.span).collect();
        let statements = anchors().filter(|anchor| !anchor.is_loop_end());
        line.statements = statements.map(|anchor| anchor.statement as usize).collect();
        line.idiom = line.statements.first().copied();

        // Of the lines that one loop has become, the first has claimed all its source.
        let is_sibling = std::mem::replace(&mut self.last_span, span) == span && !span.is_empty();
        let is_code = |above: &&Line| !matches!(above.code, LineCode::Continued);
        if is_sibling
            && share.is_empty()
            && let Some(above) = self.functions[part].iter().rfind(is_code)
        {
            (line.spans, line.idiom) = (vec![span], above.idiom);
        }
    }

    /// A comment ends a caption, and the next goes on a line of its own.
    fn captions(&mut self, first_stretch: &[usize], later: &[usize]) -> Vec<String> {
        let is_commented = |anchor: &usize| self.anchors[*anchor].is_commented(&self.comments);
        let mut pieces = Vec::from_iter(first_stretch.split_inclusive(is_commented).map(Vec::from));
        if let Some(last) = pieces.last_mut() {
            last.extend(later);
        }
        pieces.iter().map(|piece| self.caption(piece)).collect()
    }

    /// The commands, with `…` for those that stand by other lines, and then the comments on them.
    fn caption(&mut self, piece: &[usize]) -> String {
        let spans =
            |run: &[usize]| run.iter().map(|anchor| self.anchors[*anchor].span).collect::<Vec<_>>();
        let mut caption =
            self.captions.stretches(&Vec::from_iter(piece.chunk_by(are_neighbours).map(spans)));
        for anchor in piece {
            let (statement, slot) = self.anchors[*anchor].slot(Slot::Beside, Slot::BesideEnd);
            for span in self.comments.take(statement, slot) {
                caption = noted(caption, Some(&self.captions.source.text()[span.range()]));
            }
        }
        caption
    }

    /// Comments that lead to a loop also lead to the zeros that are set for it.
    fn comments_above(&mut self, part: usize, line: &Line, slots: Vec<(usize, Slot)>) {
        let lines = &mut self.functions[part];
        let only_prepares = |earlier: &&Line| {
            let is_action = matches!(earlier.code, LineCode::WithVariables(_));
            is_action
                && earlier.depth == line.depth
                && earlier.spans.is_empty()
                && !earlier.code.opens_block()
        };
        let count =
            if slots.is_empty() { 0 } else { lines.iter().rev().take_while(only_prepares).count() };
        let mut preparation = lines.split_off(lines.len() - count);
        self.own_lines(part, line.depth, slots);
        self.functions[part].append(&mut preparation);
    }

    /// Writes the comments that stand last in the loops which a block stands for.
    fn end_block(&mut self, closer: &Draft, share: &[usize]) {
        let anchors = self.anchors;
        let slots =
            share.iter().map(|anchor| (anchors[*anchor].statement as usize, Slot::AboveEnd));
        self.own_lines(closer.part, closer.line.depth + 1, slots);
    }

    fn own_lines(
        &mut self,
        part: usize,
        depth: usize,
        slots: impl IntoIterator<Item = (usize, Slot)>,
    ) {
        for (statement, slot) in slots {
            for span in self.comments.take(statement, slot) {
                let comment = self.captions.source.text()[span.range()].into();
                self.functions[part].push(Line { comment, ..Line::new(depth, LineCode::Nothing) });
            }
        }
    }
}

fn are_neighbours(anchor: &usize, next: &usize) -> bool {
    anchor + 1 == *next
}
