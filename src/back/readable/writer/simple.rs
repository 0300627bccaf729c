//! The lines for statements that have no blocks, alone or several at a time.

use super::{WaitingFunction, Writer};
use crate::back::readable::caption::noted;
use crate::back::readable::idiom::Repetition;
use crate::back::readable::line::{LineCode, MAIN_PART, Operand};
use crate::ir::{Atom, Encoding, Flag, Kind, Place, Statement};
use crate::source::Span;

impl<'a> Writer<'a> {
    pub(super) fn simple(&mut self, statement: &'a Statement) {
        let features = self.features;
        match &statement.kind {
            Kind::Call(function) => {
                let body = &self.pieces.functions[*function];
                self.waiting.push_back(WaitingFunction { body, first_number: self.number });
                self.number += self.sizes[*function];
                self.push(LineCode::Call(self.part + self.waiting.len()));
            }
            // Splitting has added this, so it has no number and no caption.
            Kind::SetFlag(Flag::Leaving, _) => _ = self.push(self.code(statement)),
            Kind::Set { place, .. } if !features.uses(*place) => self.number += 1,
            Kind::Print(encoding, _) => {
                let (number, captions) = (self.number, self.captions);
                let can_fail = encoding.can_fail_to_print(features.arithmetic)
                    && captions.known.has_unknown_print;
                let span = captions.notation.widen(statement.span);
                let caption = captions.print(statement.span, span);
                let caption = noted(caption, captions.printed(&[number], *encoding).as_deref());
                let line = self.line(self.code(statement), vec![span], 1, caption);
                line.fault_at = can_fail.then_some(statement.span);
            }
            kind => {
                let line = self.line_for(self.code(statement), statement);
                let reads_number =
                    matches!(kind, Kind::Read(_)) && features.input_encoding == Encoding::Decimal;
                line.fault_at =
                    (matches!(kind, Kind::Fail(_)) || reads_number).then_some(statement.span);
            }
        }
    }

    /// The code for a statement that has no blocks.
    pub(super) fn code(&self, statement: &'a Statement) -> LineCode<'a> {
        let operand = |place: &Place| self.features.operand(*place);
        match &statement.kind {
            Kind::Add { place, amount } => LineCode::Add(operand(place), *amount),
            Kind::Set { place, value } => LineCode::Set(operand(place), *value),
            Kind::SetFlag(flag, value) => {
                LineCode::Set(Operand::Flag(flag.name()), (*value).into())
            }
            Kind::Print(encoding, value) => {
                // Plain IR prints one place, or in `;#` its remainder by a constant.
                let mut printed = Operand::Cell;
                value.each_place(&mut |place| printed = operand(&place));
                let modulus = value.atoms().find_map(|atom| match atom {
                    Atom::Apply(_, operands) => operands[1].as_constant(),
                    Atom::Place(_) => None,
                });
                LineCode::Print(*encoding, printed, modulus)
            }
            Kind::Read(_) => LineCode::Read,
            Kind::ReadCharacters(places) => LineCode::ReadCharacters(
                places.map(|place| self.features.uses(place).then(|| operand(&place))),
            ),
            Kind::Break => LineCode::Break,
            Kind::Continue => LineCode::Continue,
            Kind::Halt if self.part != MAIN_PART => LineCode::Exit,
            Kind::Halt => LineCode::Finish,
            Kind::Return => LineCode::Return,
            Kind::Fail(fault) => LineCode::Fail(fault),
            other => unreachable!("{other:?} is not plain IR"),
        }
    }

    /// One line for a run of additions or moves, which come to `total`.
    pub(super) fn run(&mut self, statements: &[Statement], total: i64) {
        let (code, can_fail) = match statements[0].kind {
            Kind::Add { place, .. } => (LineCode::Add(self.features.operand(place), total), false),
            Kind::CheckedAdd { .. } => (LineCode::CheckedAdd(total), true),
            _ => (LineCode::Move(total), self.captions.known.tape_may_overflow),
        };
        let spans = self.spans(statements);
        let caption = self.captions.piece(&spans);
        let line = self.line(code, spans, statements.len(), caption);
        line.fault_at = can_fail.then_some(statements[0].span);
    }

    /// Prints and reads that can fail stay apart, because an error names the one that did.
    pub(super) fn repetition(
        &self,
        block: &[Statement],
        joins: impl Fn(usize) -> bool,
    ) -> Option<Repetition> {
        let can_fail = match block[0].kind {
            Kind::Print(encoding, _) => encoding.can_fail_to_print(self.features.arithmetic),
            _ => self.features.input_encoding == Encoding::Decimal,
        };
        if can_fail { None } else { self.idioms.repetition(block, joins) }
    }

    /// A counted loop for a command, made of `size` statements, that is written many times.
    pub(super) fn counted_loop(&mut self, statements: &'a [Statement], size: usize) {
        let numbers = self.number..self.number + statements.len();
        let commands: Vec<Span> = statements.iter().step_by(size).map(|first| first.span).collect();
        let caption = self.captions.piece(&commands);
        let head = LineCode::Repeat(commands.len());
        // The head takes the comments on the statements, but the lines inside stand for them.
        self.line(head, commands.clone(), statements.len(), caption).statements.clear();
        self.depth += 1;
        for (index, statement) in statements[..size].iter().enumerate() {
            let numbers: Vec<usize> = numbers.clone().skip(index).step_by(size).collect();
            let printed = match statement.kind {
                Kind::Print(encoding, _) => self.captions.printed(&numbers, encoding),
                _ => None,
            };
            let comment = noted(self.captions.piece(&commands[..1]), printed.as_deref());
            let line = self.push(self.code(statement));
            (line.comment, line.spans, line.statements) = (comment, commands.clone(), numbers);
        }
        self.depth -= 1;
        self.push(LineCode::End);
    }
}
