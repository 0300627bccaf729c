//! Shares the source out among the lines, so that each command and comment stands by one of them.
//!
//! Lifting drops moves and spare cells, and folds many commands into one line. So each line first
//! claims the commands that its statement came from. The brackets of a loop that has become an arm
//! go to the line that opens that arm. What is then left goes to a neighbour: moves lead up to the
//! next line, and a loop that tidies up follows the last.

use std::ops::Range;

use super::writer::Draft;
use crate::back::readable::caption::{Captions, noted};
use crate::back::readable::comments::{Anchor, Comments, LAST, Slot, anchors};
use crate::back::readable::line::{Code, Line};
use crate::ir::Statement;
use crate::source::{Source, Span};

/// The lines of each function, with their captions and comments. `plain` is the program as written.
pub fn share_out(
    drafts: Vec<Draft>,
    plain: &[Statement],
    captions: Captions,
) -> Vec<Vec<Line<'static>>> {
    let anchors = anchors(plain, captions.notation);
    let comments = Comments::find(plain, captions.source.text(), captions.notation);
    let mut claims = Claims::new(&anchors, captions.source, &comments);
    claims.by_spans(&drafts);
    claims.of_brackets(&drafts);
    claims.of_the_rest(&drafts);
    let mut shares = vec![Vec::new(); drafts.len()];
    for (anchor, owner) in claims.owners.iter().enumerate() {
        // If no line has a source, the last takes it all.
        shares[owner.unwrap_or(drafts.len() - 2)].push(anchor);
    }

    let parts = drafts.iter().map(|draft| draft.part + 1).max().unwrap_or(0);
    let mut page = Page {
        anchors: &anchors,
        captions,
        comments,
        functions: std::iter::repeat_with(Vec::new).take(parts).collect(),
        last_span: Span::default(),
    };
    let last = drafts.len() - 1;
    for (index, draft) in drafts.into_iter().enumerate() {
        if let Some(opener) = draft.opener.filter(|_| draft.line.code.closes_block()) {
            page.end_block(&draft, &shares[opener]);
        } else if index == last {
            page.own_lines(0, 1, [(LAST, Slot::Above)]);
        }
        page.write(draft, &shares[index]);
    }
    page.functions
}

struct Claims<'a> {
    anchors: &'a [Anchor],
    source: &'a Source,
    comments: &'a Comments,
    /// For each anchor, the position of the line that it stands by.
    owners: Vec<Option<usize>>,
    /// For each anchor, the `[` of the innermost loop around it.
    enclosing: Vec<Option<usize>>,
    /// For each `[`, its `]`.
    ends: Vec<Option<usize>>,
}

impl<'a> Claims<'a> {
    fn new(anchors: &'a [Anchor], source: &'a Source, comments: &'a Comments) -> Self {
        let none = vec![None; anchors.len()];
        let mut claims = Self {
            anchors,
            source,
            comments,
            owners: none.clone(),
            enclosing: none.clone(),
            ends: none,
        };
        let mut open = Vec::new();
        for (index, anchor) in anchors.iter().enumerate() {
            if let Some(start) = open.pop_if(|_| anchor.is_loop_end) {
                claims.ends[start] = Some(index);
            }
            claims.enclosing[index] = open.last().copied();
            open.extend(anchor.is_loop_start.then_some(index));
        }
        claims
    }

    fn within(&self, span: Span) -> Range<usize> {
        let before = |offset| self.anchors.partition_point(|anchor| anchor.span.start < offset);
        before(span.start)..before(span.end)
    }

    fn claim(&mut self, anchor: usize, line: usize) {
        for claimed in [Some(anchor), self.ends[anchor]].into_iter().flatten() {
            self.owners[claimed].get_or_insert(line);
        }
    }

    fn by_spans(&mut self, drafts: &[Draft]) {
        for (line, draft) in drafts.iter().enumerate() {
            if line == 0 || draft.span != drafts[line - 1].span {
                self.within(draft.span).for_each(|anchor| self.claim(anchor, line));
            }
        }
    }

    fn of_brackets(&mut self, drafts: &[Draft]) {
        for draft in drafts.iter().filter(|draft| !draft.line.code.closes_block()) {
            let (Some(opener), Some(mut anchor)) = (draft.opener, self.within(draft.span).last())
            else {
                continue;
            };
            while let Some(start) = self.enclosing[anchor]
                && self.owners[start].is_none()
                && self.anchors[start].span.start >= drafts[opener].span.start
            {
                self.claim(start, opener);
                anchor = start;
            }
        }
    }

    fn of_the_rest(&mut self, drafts: &[Draft]) {
        let mut start = 0;
        while start < self.owners.len() {
            let length = self.owners[start..].iter().take_while(|owner| owner.is_none()).count();
            let (before, after) = (start.checked_sub(1), start + length);
            let last_line = before.and_then(|before| self.owners[before]);
            let next_line = self.owners.get(after).copied().flatten();
            let opens_block = |line: usize| drafts[line].line.code.opens_block();
            let cut = match (last_line, next_line) {
                (None, _) => start,
                (_, None) => after,
                (_, Some(next)) if opens_block(next) && self.anchors[after].is_loop_end => after,
                (Some(last), _) if opens_block(last) && self.anchors[start - 1].is_loop_start => {
                    start
                }
                (Some(last), _) => self.cut(start..after, !opens_block(last)),
            };
            self.owners[start..cut].fill(last_line);
            self.owners[cut..after].fill(next_line);
            start = after + 1;
        }
    }

    /// Where a gap between two claims is cut. A line of the source stays whole if it can.
    fn cut(&self, gap: Range<usize>, may_take_loops: bool) -> usize {
        let row = |anchor: usize| self.source.position(self.anchors[anchor].span).0;
        let tidied = if may_take_loops { self.end_of_tidying(gap.clone()) } else { gap.start };
        if gap.is_empty() || row(gap.start - 1) == row(gap.end) {
            return tidied;
        }
        if row(tidied - 1) == row(gap.end) {
            let next_row = gap.clone().find(|anchor| row(*anchor) == row(gap.end));
            return next_row.filter(|first| self.is_between_loops(*first, &gap)).unwrap_or(tidied);
        }
        let row_end =
            (tidied..gap.end).find(|anchor| row(*anchor) > row(tidied - 1)).unwrap_or(gap.end);
        let only_moves = self.anchors[tidied..row_end].iter().all(|anchor| self.is_move(anchor));
        let is_commented = self.anchors[row_end - 1].is_commented(self.comments);
        if only_moves || is_commented { row_end } else { tidied }
    }

    /// The end of the loops at the start of a gap that clear cells, or put one back after a copy.
    fn end_of_tidying(&self, gap: Range<usize>) -> usize {
        let (mut end, mut may_put_back) = (gap.start, self.anchors[gap.start - 1].is_loop_end);
        while let Some(start) = (end..gap.end).find(|anchor| !self.is_move(&self.anchors[*anchor]))
            && let Some(last) = self.ends[start].filter(|last| *last < gap.end)
            && (last == start + 2 || std::mem::take(&mut may_put_back))
        {
            end = last + 1;
        }
        end
    }

    fn is_between_loops(&self, anchor: usize, gap: &Range<usize>) -> bool {
        self.enclosing[anchor] == self.enclosing[gap.start] && !self.anchors[anchor].is_loop_end
    }

    fn is_move(&self, anchor: &Anchor) -> bool {
        self.source.text()[anchor.span.range()].starts_with(['<', '>'])
    }
}

struct Page<'a> {
    anchors: &'a [Anchor],
    captions: Captions<'a>,
    comments: Comments,
    functions: Vec<Vec<Line<'static>>>,
    /// Where the line that was written last came from.
    last_span: Span,
}

impl Page<'_> {
    /// `share` is the anchors that stand by the line. Each comment among them ends a caption, and
    /// the next goes on a line of its own.
    fn write(&mut self, Draft { mut line, part, span, .. }: Draft, share: &[usize]) {
        let is_sibling = std::mem::replace(&mut self.last_span, span) == span && !span.is_empty();
        let (head, later) = share.split_at(share.chunk_by(is_next).next().map_or(0, <[_]>::len));
        let anchors = self.anchors;
        let leading = share.iter().map(|anchor| &anchors[*anchor]).enumerate();
        let leading = leading.filter(|(index, anchor)| {
            *index < head.len() || !anchor.is_loop_end || !line.code.opens_block()
        });
        let slots: Vec<_> =
            leading.map(|(_, anchor)| anchor.slot(Slot::Above, Slot::AboveEnd)).collect();
        self.above(part, &line, slots);

        let is_commented = |anchor: &usize| anchors[*anchor].is_commented(&self.comments);
        let mut pieces: Vec<Vec<usize>> =
            head.split_inclusive(is_commented).map(Vec::from).collect();
        pieces.last_mut().into_iter().for_each(|last| last.extend(later));
        let mut captions =
            pieces.iter().map(|piece| self.caption(piece)).collect::<Vec<_>>().into_iter();

        let note = std::mem::take(&mut line.comment);
        line.comment = noted(captions.next().unwrap_or_default(), Some(&note));
        line.spans = share.iter().map(|anchor| anchors[*anchor].span).collect();
        let statements =
            share.iter().map(|anchor| &anchors[*anchor]).filter(|anchor| !anchor.is_loop_end);
        line.statements = statements.map(|anchor| anchor.statement as usize).collect();
        line.idiom = line.statements.first().copied();
        let depth = line.depth;
        // Of the lines that one loop has become, the first has all its source.
        let first =
            self.functions[part].iter().rfind(|above| !matches!(above.code, Code::Continued));
        if let Some(first) = first.filter(|_| share.is_empty() && is_sibling) {
            (line.spans, line.idiom) = (vec![span], first.idiom);
        }
        self.functions[part].push(line);
        let continued = |comment| Line { comment, ..Line::new(depth, Code::Continued) };
        self.functions[part].extend(captions.map(continued));
    }

    /// The commands, with `…` for those that stand by other lines, and then the comments on them.
    fn caption(&mut self, piece: &[usize]) -> String {
        let spans =
            |run: &[usize]| run.iter().map(|anchor| self.anchors[*anchor].span).collect::<Vec<_>>();
        let mut caption =
            self.captions.stretches(&Vec::from_iter(piece.chunk_by(is_next).map(spans)));
        for anchor in piece {
            let (statement, slot) = self.anchors[*anchor].slot(Slot::Beside, Slot::BesideEnd);
            for span in self.comments.take(statement, slot) {
                caption = noted(caption, Some(&self.captions.source.text()[span.range()]));
            }
        }
        caption
    }

    /// Comments that lead to a loop also lead to the zeros that are set for it.
    fn above(&mut self, part: usize, line: &Line, slots: Vec<(usize, Slot)>) {
        let lines = &mut self.functions[part];
        let only_prepares = |earlier: &&Line| {
            let is_action = matches!(earlier.code, Code::WithVariables(_));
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
                self.functions[part].push(Line { comment, ..Line::new(depth, Code::Nothing) });
            }
        }
    }
}

fn is_next(anchor: &usize, next: &usize) -> bool {
    anchor + 1 == *next
}
