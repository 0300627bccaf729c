//! Gives each line its caption, and the author's comments on the statements that it stands for.

use super::Writer;
use crate::back::readable::caption::noted;
use crate::back::readable::comments::Slot;
use crate::back::readable::line::{Line, LineCode};
use crate::ir::Statement;
use crate::source::Span;

impl<'a> Writer<'a> {
    pub(super) fn spans(&self, statements: &[Statement]) -> Vec<Span> {
        statements.iter().map(|statement| self.captions.notation.widen(statement.span)).collect()
    }

    /// The line for one statement.
    pub(super) fn line_for(&mut self, code: LineCode<'a>, statement: &Statement) -> &mut Line<'a> {
        let has_no_source = statement.span.is_empty() && statement.kind.diverts();
        let span = if has_no_source { self.innermost_test } else { statement.span };
        let spans = vec![self.captions.notation.widen(span)];
        let caption = self.captions.piece(&spans);
        self.line(code, spans, 1, caption)
    }

    /// The line for the next `count` statements, with the author's comments on them.
    pub(super) fn line(
        &mut self,
        code: LineCode<'a>,
        spans: Vec<Span>,
        count: usize,
        mut comment: String,
    ) -> &mut Line<'a> {
        let numbers = self.number..self.number + count;
        self.number = numbers.end;
        for number in numbers.clone() {
            self.own_lines(number, Slot::Above);
            for beside in self.comments.take(number, Slot::Beside) {
                comment = noted(comment, Some(&self.captions.source.text()[beside.range()]));
            }
        }
        let line = self.push(code);
        (line.comment, line.spans, line.statements) = (comment, spans, numbers.collect());
        line
    }

    /// The comments in a slot, each on a line of its own.
    pub(super) fn own_lines(&mut self, statement: usize, slot: Slot) {
        for span in self.comments.take(statement, slot) {
            self.push(LineCode::Nothing).comment = self.captions.source.text()[span.range()].into();
        }
    }

    /// Puts the comment that follows a loop's end on the latest line, which shows that end.
    pub(super) fn comment_on_loop(&mut self, statement: usize) {
        let line = self.lines.len() - 1;
        for span in self.comments.take(statement, Slot::BesideEnd) {
            let comment = &mut self.lines[line].comment;
            *comment =
                noted(std::mem::take(comment), Some(&self.captions.source.text()[span.range()]));
        }
    }
}
