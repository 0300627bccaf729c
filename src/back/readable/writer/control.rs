//! The lines for loops and ifs.

use super::Writer;
use crate::back::escape::is_signal;
use crate::back::readable::caption::noted;
use crate::back::readable::comments::{Slot, ends_of_loop};
use crate::back::readable::idiom::{Destination, Idiom};
use crate::back::readable::line::{LineCode, Operand, SimpleTest};
use crate::ir::{If, Kind, Loop, Statement};

impl<'a> Writer<'a> {
    /// A line for each cell that the loop adds to, and one that clears the cell that it counts.
    pub(super) fn idiom(&mut self, statement: &Statement, repeated: &Loop, idiom: Idiom) {
        let number = self.number;
        let after_last_addition = idiom.destinations.last().map_or(0, |last| last.statements.end);
        let rest = after_last_addition..repeated.body.len();
        let addition = |Destination { offset, factor, statements }| {
            (LineCode::AddAt { offset, factor }, statements)
        };
        let additions = idiom.destinations.into_iter().map(addition);
        let clearing = (LineCode::Set(Operand::Cell, 0), rest);
        for (code, share) in additions.chain([clearing]) {
            let (is_first, is_last) = (self.number == number, matches!(code, LineCode::Set(..)));
            let statements = &repeated.body[share];
            // The first line also stands for the loop's `[`, and the last for its `]`.
            let mut spans = Vec::from_iter(is_first.then_some(statement.span));
            spans.extend(self.spans(statements));
            spans.extend(is_last.then_some(repeated.end));
            let caption = noted(self.captions.piece(&spans), is_first.then_some(idiom.name));
            let can_fail = self.captions.known.tape_may_overflow && !is_last;
            let last_move = statements.iter().rfind(|inner| matches!(inner.kind, Kind::Move(_)));
            if is_last {
                self.own_lines(number, Slot::AboveEnd);
            }
            let line = self.line(code, spans, statements.len() + usize::from(is_first), caption);
            line.idiom = Some(number);
            line.fault_at = can_fail.then(|| last_move.unwrap_or(statement).span);
        }
        self.comment_on_loop(number);
    }

    pub(super) fn repeat(&mut self, statement: &Statement, repeated: &'a Loop) {
        let number = self.number;
        let (start, end) = ends_of_loop(statement.span, repeated.end, self.captions.notation);
        let caption = match self.idioms.plain_loop(repeated) {
            Some(name) => {
                let spans = [vec![start], self.spans(&repeated.body), vec![end]].concat();
                noted(self.captions.piece(&spans), Some(name))
            }
            None => self.captions.both_ends(start, end),
        };
        let code =
            self.features.test(&repeated.condition).map_or(LineCode::Forever, LineCode::While);
        self.line(code, vec![start, end], 1, caption);
        self.comment_on_loop(number);
        self.inner_block(&repeated.body);
        self.depth += 1;
        self.own_lines(number, Slot::AboveEnd);
        if repeated.body.is_empty() {
            self.push(LineCode::Hang);
        }
        self.depth -= 1;
        self.push(LineCode::End);
    }

    /// `keyword` makes the first line, which is an `if` or an `else if`.
    pub(super) fn branch(
        &mut self,
        statement: &Statement,
        branch: &'a If,
        keyword: fn(SimpleTest) -> LineCode<'a>,
    ) {
        let head = self.features.test(&branch.condition).map_or(LineCode::Nothing, keyword);
        self.line_for(head, statement);
        let outer = std::mem::replace(&mut self.innermost_test, statement.span);
        self.inner_block(&branch.then);
        self.innermost_test = outer;
        match &branch.otherwise[..] {
            [] => {}
            [only @ Statement { kind: Kind::If(inner), .. }] if !is_signal(&only.kind) => {
                return self.branch(only, inner, LineCode::ElseIf);
            }
            otherwise => {
                self.push(LineCode::Else);
                self.inner_block(otherwise);
            }
        }
        self.push(LineCode::End);
    }

    /// The `if` that passes on a jump from a part. It has no number and no source.
    pub(super) fn relay(&mut self, relay: &'a If) {
        self.push(self.features.test(&relay.condition).map_or(LineCode::Nothing, LineCode::If));
        self.depth += 1;
        relay.then.iter().for_each(|statement| _ = self.push(self.code(statement)));
        self.depth -= 1;
        self.push(LineCode::End);
    }
}
