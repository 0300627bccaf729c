//! Turns lifted statements into lines, which do not yet have their source beside them.

use std::collections::BTreeSet;

use super::action::{Action, Assignee, CompoundTest, Declaration, Quantity};
use super::formula::Formulas;
use super::names::Names;
use super::scopes::Declarations;
use super::wrapping::Ranges;
use crate::back::Backend;
use crate::back::readable::caption::Captions;
use crate::back::readable::features::Features;
use crate::back::readable::line::{Line, LineCode, MAIN_PART};
use crate::back::split::Pieces;
use crate::ir::{Atom, Condition, Encoding, Expr, If, Kind, Loop, Operator, Place, Statement};
use crate::lift::DISCARDED;
use crate::source::Span;

/// What the earlier stages have found out about the program.
pub struct Findings<'a> {
    pub pieces: &'a Pieces,
    pub features: &'a Features,
    pub captions: Captions<'a>,
    pub names: &'a Names,
    pub ranges: &'a [Option<Ranges>],
    pub declarations: &'a Declarations,
}

/// A line whose comment holds only what esox has to say about it.
pub struct Draft {
    pub line: Line<'static>,
    /// The function that it is in.
    pub part: usize,
    /// The source that its statement came from.
    pub span: Span,
    /// The position of the line that opens its block, or of the one whose block it ends.
    pub opener: Option<usize>,
}

/// In the order in which they are reached, so the lines of a part follow its call.
pub fn drafts(findings: &Findings, results: &BTreeSet<Place>) -> Vec<Draft> {
    let mut writer = DraftWriter {
        findings,
        drafts: Vec::new(),
        cursor: Cursor { part: MAIN_PART, depth: 0, opener: None },
        parts: 0,
        number: 0,
        tape: TapeUse::default(),
    };
    writer.function(MAIN_PART, |writer| {
        if findings.features.has_state() {
            writer.push(LineCode::DeclareState, Span::NOWHERE);
        }
        writer.block(&findings.pieces.main);
        if !results.is_empty() {
            let results = results.iter().map(|place| writer.formulas().place(*place)).collect();
            writer.act(Action::NameResults(results), Span::NOWHERE).comment =
                "never printed".into();
        } else if findings.pieces.main.is_empty() {
            writer.push(LineCode::Pass, Span::new(0, findings.captions.source.text().len()));
        }
    });
    writer.drafts
}

struct DraftWriter<'a> {
    findings: &'a Findings<'a>,
    drafts: Vec<Draft>,
    cursor: Cursor,
    /// How many parts have been called for so far.
    parts: usize,
    /// The number of the next statement, as it was counted before the program was split.
    number: usize,
    tape: TapeUse,
}

/// Where the next line goes.
#[derive(Clone, Copy)]
struct Cursor {
    part: usize,
    depth: usize,
    opener: Option<usize>,
}

/// What the lines so far have done with the tape.
#[derive(Clone, Copy, Default)]
struct TapeUse {
    is_made: bool,
    has_pointer: bool,
    /// Whether the pointer is on a cell that a loop has found not to be zero.
    is_on_used_cell: bool,
    /// How many moves have been written so far, and how many stores that may make the tape grow.
    moves: usize,
    stores: usize,
}

impl<'a> DraftWriter<'a> {
    fn function(&mut self, part: usize, write_body: impl FnOnce(&mut Self)) {
        let caller = std::mem::replace(&mut self.cursor, Cursor { part, depth: 0, opener: None });
        self.push(LineCode::head_of(part), Span::NOWHERE);
        self.cursor.depth = 1;
        write_body(self);
        self.cursor.depth = 0;
        self.push(LineCode::End, Span::NOWHERE);
        self.cursor = caller;
    }

    fn block(&mut self, mut block: &[Statement]) {
        while let [first, rest @ ..] = block {
            block = rest;
            if let Kind::Call(function) = first.kind {
                self.parts += 1;
                self.push(LineCode::Call(self.parts), Span::NOWHERE);
                let body = &self.findings.pieces.functions[function];
                self.function(self.parts, |writer| writer.block(body));
                continue;
            }
            self.prepare_for(first);
            let number = self.number;
            self.number += 1;
            match &first.kind {
                Kind::If(branch) => self.branch(branch, first.span, Action::If),
                Kind::Loop(repeated) => self.repeat(repeated, first.span),
                _ => match rest.first().and_then(|second| self.divmod(first, second, number)) {
                    Some(action) => {
                        self.act(action, first.span);
                        self.prepare_for(&rest[0]);
                        self.number += 1;
                        block = &rest[1..];
                    }
                    None => self.simple(first, number),
                },
            }
        }
    }

    /// Declares what the next statement uses, makes the tape if it is the first to need one, and
    /// counts its stores to the tape.
    fn prepare_for(&mut self, statement: &Statement) {
        for place in self.findings.declarations.needed_before(self.number) {
            let value = self.formulas().place(*place);
            let target = Assignee { value, declaration: Some(Declaration { is_mutable: true }) };
            let zero = self.formulas().sum(&Expr::default(), None, None);
            self.act(Action::Assign(target, zero), Span::NOWHERE);
        }
        let mut uses_tape = matches!(statement.kind, Kind::Slide(_));
        statement.kind.each_place(&mut |place| uses_tape |= place.offset().is_some());
        if uses_tape && !self.tape.is_made {
            self.tape.is_made = true;
            self.act(Action::MakeTape, Span::NOWHERE);
        }
        statement.kind.each_write(&mut |place| {
            let is_new = |offset: i32| offset != 0 || !self.tape.is_on_used_cell;
            self.tape.stores += usize::from(place.offset().is_some_and(is_new));
        });
    }

    fn simple(&mut self, statement: &Statement, number: usize) {
        let (formulas, ranges) = (self.formulas(), self.findings.ranges[number]);
        let declaration = self.findings.declarations.made_by(number);
        let target = |place| Assignee { value: formulas.place(place), declaration };
        let mut note = None;
        let action = match (&statement.kind, statement.kind.single_store()) {
            (_, Some((place, value))) => {
                Action::Assign(target(place), formulas.sum(&value, Some(place), ranges))
            }
            (Kind::Read(place), _) => Action::Read((*place != DISCARDED).then(|| target(*place))),
            (Kind::CheckedAdd { place, amount }, _) => {
                Action::CheckedAdd(formulas.place(*place), *amount)
            }
            (Kind::Print(encoding, value), _) => {
                note = self.findings.captions.printed(&[number], *encoding);
                let byte = value
                    .as_constant()
                    .filter(|_| *encoding == Encoding::Byte)
                    .map(|constant| Expr::constant(constant & 0xFF));
                Action::Print(*encoding, formulas.sum(byte.as_ref().unwrap_or(value), None, ranges))
            }
            // Lifting keeps the pointer on cell 0 until a walk needs it, so this is a cell's
            // number.
            (Kind::Slide(cell), _) => {
                self.tape.has_pointer = true;
                Action::PlacePointer(*cell)
            }
            (Kind::Move(distance), _) => {
                self.tape.moves += 1;
                self.tape.is_on_used_cell = false;
                Action::MovePointer(*distance)
            }
            (other, _) => unreachable!("lifting does not give {other:?}"),
        };
        let (features, known) = (self.findings.features, self.findings.captions.known);
        let can_fail = match statement.kind {
            Kind::Print(encoding, _) => {
                encoding.can_fail_to_print(features.arithmetic) && known.has_unknown_print
            }
            Kind::Read(_) => features.input_encoding == Encoding::Decimal,
            _ => matches!(action, Action::CheckedAdd(..)),
        };
        let line = self.act(action, statement.span);
        line.comment = note.unwrap_or_default();
        line.fault_at = can_fail.then_some(statement.span);
    }

    /// One action for `r = a % b` and then `q = a / b`, where the target has that.
    fn divmod(&self, first: &Statement, second: &Statement, number: usize) -> Option<Action> {
        let (remainder, left_over) = first.kind.single_store()?;
        let (quotient, whole) = second.kind.single_store()?;
        let Atom::Apply(Operator::Remainder, operands) = left_over.atoms().next()? else {
            return None;
        };
        let divided = |operator| Expr::from(Atom::Apply(operator, operands.clone()));
        let is_pair = left_over == divided(Operator::Remainder)
            && whole == divided(Operator::Quotient)
            && !whole.mentions(remainder)
            && quotient != remainder;
        let formulas = self.formulas();
        let term = formulas.sum(&left_over, None, self.findings.ranges[number]).terms.pop()?;
        let Quantity::Divided(division) = term.quantity else { return None };
        let [quotient, remainder] = [quotient, remainder].map(|place| formulas.place(place));
        let has_divmod = self.findings.features.backend == Backend::Python;
        (is_pair && has_divmod).then_some(Action::Divide { quotient, remainder, division })
    }

    fn repeat(&mut self, repeated: &Loop, span: Span) {
        if repeated.condition != Condition::Always {
            self.act(Action::While(self.formulas().test(&repeated.condition, true)), span);
        } else if repeated.body.is_empty() {
            self.push(LineCode::Hang, span);
            return;
        } else {
            self.push(LineCode::Forever, span);
        }
        self.tape.is_on_used_cell = repeated.condition == Condition::non_zero(Place::Cell(0));
        let before = self.tape;
        let opener = self.inside(|writer| {
            writer.block(&repeated.body);
            // A loop that fills no new cell stops where the tape turns blank.
            let may_run_away =
                writer.tape.moves > before.moves && writer.tape.stores > before.stores;
            if may_run_away && writer.findings.captions.known.tape_may_overflow {
                writer.act(Action::CheckTape, Span::NOWHERE).fault_at = Some(span);
            } else if repeated.body.is_empty() {
                writer.push(LineCode::Hang, Span::NOWHERE);
            }
        });
        self.tape.is_on_used_cell = false;
        self.close(opener, LineCode::End, Span::NOWHERE);
    }

    fn branch(&mut self, branch: &If, span: Span, keyword: fn(CompoundTest) -> Action) {
        // The IR has no "or". It says `a or b` as "not a and not b", with an empty first arm.
        let is_turned = branch.then.is_empty();
        let (then, otherwise) = if is_turned {
            (&branch.otherwise, &branch.then)
        } else {
            (&branch.then, &branch.otherwise)
        };
        self.act(keyword(self.formulas().test(&branch.condition, !is_turned)), span);
        let mut opener = self.arm(then);
        match &otherwise[..] {
            [] => {}
            [Statement { kind: Kind::If(inner), span }]
                if self.findings.declarations.needed_before(self.number).is_empty() =>
            {
                self.number += 1;
                let index = self.drafts.len();
                self.branch(inner, *span, Action::ElseIf);
                self.drafts[index].opener = Some(opener);
                return;
            }
            _ => {
                let line = self.close(opener, LineCode::Else, Span { end: span.start, ..span });
                if branch.is_guess {
                    line.comment = "here the loop is no division, and takes its own steps".into();
                }
                opener = self.arm(otherwise);
            }
        }
        self.close(opener, LineCode::End, Span::NOWHERE);
    }

    /// An arm that ends the program may have a tape of its own.
    fn arm(&mut self, block: &[Statement]) -> usize {
        let TapeUse { is_made, has_pointer, .. } = self.tape;
        let opener = self.inside(|writer| writer.block(block));
        (self.tape.is_made, self.tape.has_pointer) = (is_made, has_pointer);
        opener
    }

    /// Writes the block that the last line opens, and returns the position of that line.
    fn inside(&mut self, write: impl FnOnce(&mut Self)) -> usize {
        let (outer, opener) = (self.cursor, self.drafts.len() - 1);
        self.cursor = Cursor { depth: outer.depth + 1, opener: Some(opener), ..outer };
        write(self);
        self.cursor = outer;
        opener
    }

    /// Writes the line that ends the block which the line at `opener` has opened.
    fn close(&mut self, opener: usize, code: LineCode<'static>, span: Span) -> &mut Line<'static> {
        let index = self.drafts.len();
        self.push(code, span);
        self.drafts[index].opener = Some(opener);
        &mut self.drafts[index].line
    }

    fn formulas(&self) -> Formulas<'a> {
        let (arithmetic, names) = (self.findings.features.arithmetic, self.findings.names);
        Formulas { arithmetic, names, has_pointer: self.tape.has_pointer }
    }

    fn act(&mut self, action: Action, span: Span) -> &mut Line<'static> {
        self.push(LineCode::WithVariables(Box::new(action)), span)
    }

    fn push(&mut self, code: LineCode<'static>, span: Span) -> &mut Line<'static> {
        let (Cursor { part, depth, opener }, index) = (self.cursor, self.drafts.len());
        self.drafts.push(Draft { line: Line::new(depth, code), part, span, opener });
        &mut self.drafts[index].line
    }
}
