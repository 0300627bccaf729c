//! Finds the line that each command of the source stands by.
//!
//! Lifting drops moves and spare cells, and folds many commands into one line. Yet all of the
//! source is to be shown, so its [anchors](crate::back::readable::comments) are handed out in three
//! turns:
//!
//! 1. Each line *claims* the commands that its statement came from, and so becomes their *owner*.
//! 2. The brackets of a loop that has become an arm go to the line that opens that arm.
//! 3. What is left lies in *gaps* between claims, and goes to a neighbour. Moves lead up to the
//!    next line, and a loop that *tidies* up, by clearing a cell or putting one back, follows the
//!    last.
//!
//! In `,>,` each read claims its `,`. The `>` is a gap, and goes to the second read. All that a
//! line gets is its *share*.

use std::ops::Range;

use super::writer::Draft;
use crate::back::readable::comments::{Anchor, Comments};
use crate::source::{Source, Span};

/// For each of the `drafts`, the positions of its `anchors`, in order.
pub fn shares(
    drafts: &[Draft],
    anchors: &[Anchor],
    source: &Source,
    comments: &Comments,
) -> Vec<Vec<usize>> {
    let mut claims = Claims::new(anchors, source, comments);
    claims.claim_own_commands(drafts);
    claims.claim_brackets(drafts);
    claims.share_gaps(drafts);
    let mut shares = vec![Vec::new(); drafts.len()];
    // If no line has a source, the last in front of the function's end takes it all.
    let last_before_end = drafts.len() - 2;
    for (anchor, owner) in claims.owners.iter().enumerate() {
        shares[owner.unwrap_or(last_before_end)].push(anchor);
    }
    shares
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
            if let Some(start) = open.pop_if(|_| anchor.is_loop_end()) {
                claims.ends[start] = Some(index);
            }
            claims.enclosing[index] = open.last().copied();
            open.extend(anchor.is_loop_start().then_some(index));
        }
        claims
    }

    /// The anchors that start in `span`.
    fn within(&self, span: Span) -> Range<usize> {
        let before = |offset| self.anchors.partition_point(|anchor| anchor.span.start < offset);
        before(span.start)..before(span.end)
    }

    /// Gives `line` an anchor, and with a `[` its `]`, unless they have an owner already.
    fn claim(&mut self, anchor: usize, line: usize) {
        for claimed in [Some(anchor), self.ends[anchor]].into_iter().flatten() {
            self.owners[claimed].get_or_insert(line);
        }
    }

    fn claim_own_commands(&mut self, drafts: &[Draft]) {
        for (line, draft) in drafts.iter().enumerate() {
            if line == 0 || draft.span != drafts[line - 1].span {
                self.within(draft.span).for_each(|anchor| self.claim(anchor, line));
            }
        }
    }

    fn claim_brackets(&mut self, drafts: &[Draft]) {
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

    fn share_gaps(&mut self, drafts: &[Draft]) {
        let mut start = 0;
        while start < self.owners.len() {
            let length = self.owners[start..].iter().take_while(|owner| owner.is_none()).count();
            let (before, after) = (start.checked_sub(1), start + length);
            let last_line = before.and_then(|before| self.owners[before]);
            let next_line = self.owners.get(after).copied().flatten();
            let opens_block = |line: usize| drafts[line].line.code.opens_block();
            // The gap goes to the last line up to `cut`, and from there on to the next.
            let cut = match (last_line, next_line) {
                (None, _) => start,
                (_, None) => after,
                // The `]` of a loop belongs to its head, which is no neighbour of the gap before
                // it.
                (_, Some(next)) if opens_block(next) && self.anchors[after].is_loop_end() => after,
                (Some(last), _) if opens_block(last) && self.anchors[start - 1].is_loop_start() => {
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
        // The tidying reaches into the row of the next claim, which takes that whole row if it can.
        if row(tidied - 1) == row(gap.end) {
            let next_row = gap.clone().find(|anchor| row(*anchor) == row(gap.end));
            return next_row.filter(|first| self.is_between_loops(*first, &gap)).unwrap_or(tidied);
        }
        // The rest of the last claim's row stays with it, if it only moves or has a comment.
        let row_end =
            (tidied..gap.end).find(|anchor| row(*anchor) > row(tidied - 1)).unwrap_or(gap.end);
        let only_moves = self.anchors[tidied..row_end].iter().all(|anchor| self.is_move(anchor));
        let is_commented = self.anchors[row_end - 1].is_commented(self.comments);
        if only_moves || is_commented { row_end } else { tidied }
    }

    /// The end of the loops at the start of a gap that clear cells, or put one back after a copy.
    fn end_of_tidying(&self, gap: Range<usize>) -> usize {
        let (mut end, mut may_put_back) = (gap.start, self.anchors[gap.start - 1].is_loop_end());
        // `[-]` has one anchor between its brackets.
        let is_clearing = |start: usize, last: usize| last == start + 2;
        while let Some(start) = (end..gap.end).find(|anchor| !self.is_move(&self.anchors[*anchor]))
            && let Some(last) = self.ends[start].filter(|last| *last < gap.end)
            && (is_clearing(start, last) || std::mem::take(&mut may_put_back))
        {
            end = last + 1;
        }
        end
    }

    fn is_between_loops(&self, anchor: usize, gap: &Range<usize>) -> bool {
        self.enclosing[anchor] == self.enclosing[gap.start] && !self.anchors[anchor].is_loop_end()
    }

    fn is_move(&self, anchor: &Anchor) -> bool {
        self.source.text()[anchor.span.range()].starts_with(['<', '>'])
    }
}
