//! Turns statements into lines, one function at a time.

use std::collections::VecDeque;
use std::ops::Range;

use super::caption::{Captions, noted};
use super::comments::{Comments, LAST, Slot, ends_of_loop};
use super::idiom::{Idiom, Idioms, Run};
use super::line::{Code, Line, Operand};
use super::profile::Profile;
use crate::back::escape::is_signal;
use crate::back::split::Pieces;
use crate::ir::{Atom, Encoding, Flag, If, Kind, Loop, Place, Statement};
use crate::options::TapeShape;
use crate::source::Span;

pub struct Writer<'a> {
    pieces: &'a Pieces,
    profile: &'a Profile,
    captions: Captions<'a>,
    comments: Comments,
    idioms: Idioms<'a>,
    /// How many of the program's statements each piece stands for.
    sizes: Vec<usize>,
    /// The functions still to be written, each with the number of its first statement.
    waiting: VecDeque<(&'a [Statement], usize)>,
    /// The function being written. Parts are numbered in the order in which they are called for.
    part: usize,
    lines: Vec<Line<'a>>,
    depth: usize,
    /// The number of the next statement, as it was counted before the program was split.
    number: usize,
    /// The test of the innermost `if`, which answers for a jump that has no source of its own.
    test: Span,
}

fn size_before_splitting(block: &[Statement], sizes: &[usize]) -> usize {
    let size = |statement: &Statement| match &statement.kind {
        Kind::Call(function) => sizes[*function],
        kind if is_signal(kind) => 0,
        kind => 1 + kind.blocks().map(|inner| size_before_splitting(inner, sizes)).sum::<usize>(),
    };
    block.iter().map(size).sum()
}

impl<'a> Writer<'a> {
    pub fn new(
        pieces: &'a Pieces,
        profile: &'a Profile,
        captions: Captions<'a>,
        comments: Comments,
    ) -> Self {
        let mut sizes = Vec::new();
        for function in &pieces.functions {
            sizes.push(size_before_splitting(function, &sizes));
        }
        let tape_shape = match profile.tape_shape {
            TapeShape::Right if !captions.known.tape_may_overflow => TapeShape::Both,
            shape => shape,
        };
        Self {
            pieces,
            profile,
            captions,
            comments,
            idioms: Idioms {
                text: captions.source.text(),
                arithmetic: profile.arithmetic,
                tape_shape,
            },
            sizes,
            waiting: VecDeque::from([(&pieces.main[..], 0)]),
            part: 0,
            lines: Vec::new(),
            depth: 0,
            number: 0,
            test: Span::NOWHERE,
        }
    }

    pub fn next_function(&mut self) -> Option<Vec<Line<'a>>> {
        let (mut body, number) = self.waiting.pop_front()?;
        self.number = number;
        self.push(Code::Function(self.part));
        self.depth = 1;
        if self.part == 0 {
            body = self.declarations(body);
        }
        self.block(body);
        if self.part == 0 {
            self.own_lines(LAST, Slot::Above);
        }
        if self.lines[1..].iter().all(|line| matches!(line.code, Code::Nothing)) {
            self.push(Code::Pass);
        }
        self.depth = 0;
        self.push(Code::End);
        self.part += 1;
        Some(std::mem::take(&mut self.lines))
    }

    /// Gives every variable its first value, and returns the statements that are left.
    fn declarations(&mut self, mut body: &'a [Statement]) -> &'a [Statement] {
        let mut undeclared = self.profile.operands();
        if self.profile.has_tape || self.profile.has_state() {
            self.push(Code::DeclareState);
            undeclared.clear();
        }
        // What the language does before the first command has no source.
        while let Some(first) = body.first().filter(|first| first.span == Span::NOWHERE) {
            match first.kind {
                Kind::Set { place, value } if undeclared.contains(&self.profile.operand(place)) => {
                    self.step(Code::Declare(self.profile.operand(place), value), first);
                }
                Kind::Set { .. } | Kind::ReadCharacters(_) => self.simple(first),
                _ => break,
            }
            first.kind.each_write(&mut |place| {
                undeclared.retain(|operand| *operand != self.profile.operand(place))
            });
            body = &body[1..];
        }
        undeclared.into_iter().for_each(|operand| _ = self.push(Code::Declare(operand, 0)));
        self.push(Code::Nothing);
        body
    }

    fn block(&mut self, mut block: &'a [Statement]) {
        while let Some(first) = block.first() {
            let joins = |index| {
                let number = self.number + index;
                !self.comments.has(number - 1, Slot::Beside)
                    && !self.comments.has(number, Slot::Above)
            };
            let length = if let Some(run) = self.idioms.run(block, joins) {
                self.run(&block[..run.length], run)
            } else if let Some((size, count)) = self.repeats(block, joins) {
                self.repeated(&block[..size * count], size)
            } else {
                match &first.kind {
                    Kind::If(it) if is_signal(&first.kind) => self.signal(it),
                    Kind::If(it) => self.branch(first, it, false),
                    Kind::Loop(it) => match self.idioms.counting_loop(it) {
                        Some(idiom) => self.idiom(first, it, idiom),
                        None => self.repeat(first, it),
                    },
                    _ => self.simple(first),
                }
                1
            };
            block = &block[length..];
        }
    }

    /// Prints and reads that can fail stay apart, because an error names the one that did.
    fn repeats(
        &self,
        block: &[Statement],
        joins: impl Fn(usize) -> bool,
    ) -> Option<(usize, usize)> {
        let can_fail = match block[0].kind {
            Kind::Print(encoding, _) => encoding.can_fail_to_print(self.profile.arithmetic),
            _ => self.profile.input_encoding == Encoding::Decimal,
        };
        if can_fail { None } else { self.idioms.repeats(block, joins) }
    }

    fn inner_block(&mut self, block: &'a [Statement]) {
        self.depth += 1;
        self.block(block);
        self.depth -= 1;
    }

    fn simple(&mut self, statement: &'a Statement) {
        let profile = self.profile;
        match &statement.kind {
            Kind::Call(function) => {
                self.waiting.push_back((&self.pieces.functions[*function], self.number));
                self.number += self.sizes[*function];
                self.push(Code::Call(self.part + self.waiting.len()));
            }
            Kind::SetFlag(flag @ Flag::Signal, value) => {
                self.push(Code::Set(Operand::Flag(flag.name()), (*value).into()));
            }
            Kind::Set { place, .. } if !profile.uses(*place) => self.number += 1,
            Kind::Print(encoding, _) => {
                let (number, captions) = (self.number, self.captions);
                let can_fail = encoding.can_fail_to_print(profile.arithmetic)
                    && captions.known.has_unknown_print;
                let span = captions.notation.widen(statement.span);
                let caption = captions.print(statement.span, span);
                let caption = noted(caption, captions.printed(&[number], *encoding).as_deref());
                let line = self.line(self.code(statement), vec![span], 1, caption);
                line.fault_at = can_fail.then_some(statement.span);
            }
            kind => {
                let line = self.step(self.code(statement), statement);
                let reads_number =
                    matches!(kind, Kind::Read(_)) && profile.input_encoding == Encoding::Decimal;
                line.fault_at =
                    (matches!(kind, Kind::Fail(_)) || reads_number).then_some(statement.span);
            }
        }
    }

    /// The code for a statement that has no blocks.
    fn code(&self, statement: &'a Statement) -> Code<'a> {
        let operand = |place: &Place| self.profile.operand(*place);
        match &statement.kind {
            Kind::Add { place, amount } => Code::Add(operand(place), *amount),
            Kind::Set { place, value } => Code::Set(operand(place), *value),
            Kind::SetFlag(flag, value) => Code::Set(Operand::Flag(flag.name()), (*value).into()),
            Kind::Print(encoding, value) => {
                let mut printed = Operand::Cell;
                value.each_place(&mut |place| printed = operand(&place));
                let modulus = value.atoms().find_map(|atom| match atom {
                    Atom::Apply(_, operands) => operands[1].as_constant(),
                    Atom::Place(_) => None,
                });
                Code::Print(*encoding, printed, modulus)
            }
            Kind::Read(_) => Code::Read,
            Kind::ReadCharacters(places) => Code::ReadCharacters(
                places.map(|place| self.profile.uses(place).then(|| operand(&place))),
            ),
            Kind::Break => Code::Break,
            Kind::Continue => Code::Continue,
            Kind::Halt if self.part > 0 => Code::Exit,
            Kind::Halt => Code::Finish,
            Kind::Return => Code::Return,
            Kind::Fail(fault) => Code::Fail(fault),
            other => unreachable!("{other:?} is not plain IR"),
        }
    }

    fn run(&mut self, statements: &[Statement], run: Run) -> usize {
        let (code, can_fail) = match statements[0].kind {
            Kind::Add { place, .. } => (Code::Add(self.profile.operand(place), run.total), false),
            Kind::CheckedAdd { .. } => (Code::CheckedAdd(run.total), true),
            _ => (Code::Move(run.total), self.captions.known.tape_may_overflow),
        };
        let spans = self.spans(statements);
        let caption = self.captions.piece(&spans);
        self.line(code, spans, run.length, caption).fault_at =
            can_fail.then_some(statements[0].span);
        run.length
    }

    /// A counted loop for a command, made of `size` statements, that is written many times.
    fn repeated(&mut self, statements: &'a [Statement], size: usize) -> usize {
        let numbers = self.number..self.number + statements.len();
        let commands: Vec<Span> = statements.iter().step_by(size).map(|it| it.span).collect();
        let caption = self.captions.piece(&commands);
        let count = commands.len();
        self.line(Code::Repeat(count), commands.clone(), statements.len(), caption)
            .statements
            .clear();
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
        self.push(Code::End);
        statements.len()
    }

    /// A line for each cell that the loop adds to, and one that clears the cell that it counts.
    fn idiom(&mut self, statement: &Statement, it: &Loop, idiom: Idiom) {
        let number = self.number;
        let rest = idiom.targets.last().map_or(0, |last| last.statements.end)..it.body.len();
        let additions = idiom.targets.into_iter().map(|target| {
            (Code::AddAt { offset: target.offset, factor: target.factor }, target.statements)
        });
        for (code, Range { start, end }) in additions.chain([(Code::Set(Operand::Cell, 0), rest)]) {
            let (is_first, is_last) = (self.number == number, matches!(code, Code::Set(..)));
            let statements = &it.body[start..end];
            let mut spans = Vec::from_iter(is_first.then_some(statement.span));
            spans.extend(self.spans(statements).into_iter().chain(is_last.then_some(it.end)));
            let caption = noted(self.captions.piece(&spans), is_first.then_some(idiom.name));
            let can_fail = self.captions.known.tape_may_overflow && !is_last;
            let last_move = statements.iter().rfind(|it| matches!(it.kind, Kind::Move(_)));
            if is_last {
                self.own_lines(number, Slot::AboveEnd);
            }
            let line = self.line(code, spans, statements.len() + usize::from(is_first), caption);
            line.idiom = Some(number);
            line.fault_at = can_fail.then(|| last_move.unwrap_or(statement).span);
        }
        self.comment_on_loop(number, self.lines.len() - 1);
    }

    fn repeat(&mut self, statement: &Statement, it: &'a Loop) {
        let number = self.number;
        let (start, end) = ends_of_loop(statement.span, it.end, self.captions.notation);
        let caption = match self.idioms.plain_loop(it) {
            Some(name) => {
                let spans = [vec![start], self.spans(&it.body), vec![end]].concat();
                noted(self.captions.piece(&spans), Some(name))
            }
            None => self.captions.both_ends(start, end),
        };
        let code = self.profile.test(&it.condition).map_or(Code::Forever, Code::While);
        self.line(code, vec![start, end], 1, caption);
        self.comment_on_loop(number, self.lines.len() - 1);
        self.inner_block(&it.body);
        self.depth += 1;
        self.own_lines(number, Slot::AboveEnd);
        if it.body.is_empty() {
            self.push(Code::Hang);
        }
        self.depth -= 1;
        self.push(Code::End);
    }

    /// Puts the comment that follows a loop's end on the line that shows that end.
    fn comment_on_loop(&mut self, statement: usize, line: usize) {
        for span in self.comments.take(statement, Slot::BesideEnd) {
            let comment = &mut self.lines[line].comment;
            *comment = noted(std::mem::take(comment), Some(&self.idioms.text[span.range()]));
        }
    }

    fn branch(&mut self, statement: &Statement, it: &'a If, follows_else: bool) {
        let code = if follows_else { Code::ElseIf } else { Code::If };
        self.step(self.profile.test(&it.condition).map_or(Code::Nothing, code), statement);
        let outer = std::mem::replace(&mut self.test, statement.span);
        self.inner_block(&it.then);
        self.test = outer;
        match &it.otherwise[..] {
            [] => {}
            [only @ Statement { kind: Kind::If(inner), .. }] if !is_signal(&only.kind) => {
                return self.branch(only, inner, true);
            }
            otherwise => {
                self.push(Code::Else);
                self.inner_block(otherwise);
            }
        }
        self.push(Code::End);
    }

    fn signal(&mut self, it: &'a If) {
        self.push(self.profile.test(&it.condition).map_or(Code::Nothing, Code::If));
        self.depth += 1;
        it.then.iter().for_each(|statement| _ = self.push(self.code(statement)));
        self.depth -= 1;
        self.push(Code::End);
    }

    fn spans(&self, statements: &[Statement]) -> Vec<Span> {
        statements.iter().map(|statement| self.captions.notation.widen(statement.span)).collect()
    }

    /// The line for one statement.
    fn step(&mut self, code: Code<'a>, statement: &Statement) -> &mut Line<'a> {
        let has_no_source = statement.span.is_empty() && statement.kind.diverts();
        let span = if has_no_source { self.test } else { statement.span };
        let spans = vec![self.captions.notation.widen(span)];
        let caption = self.captions.piece(&spans);
        self.line(code, spans, 1, caption)
    }

    /// The line for the next `count` statements, with the author's comments on them.
    fn line(
        &mut self,
        code: Code<'a>,
        spans: Vec<Span>,
        count: usize,
        mut comment: String,
    ) -> &mut Line<'a> {
        let numbers = self.number..self.number + count;
        self.number = numbers.end;
        for number in numbers.clone() {
            self.own_lines(number, Slot::Above);
            for beside in self.comments.take(number, Slot::Beside) {
                comment = noted(comment, Some(&self.idioms.text[beside.range()]));
            }
        }
        let line = self.push(code);
        (line.comment, line.spans, line.statements) = (comment, spans, numbers.collect());
        line
    }

    /// The comments in a slot, each on a line of its own.
    fn own_lines(&mut self, statement: usize, slot: Slot) {
        for span in self.comments.take(statement, slot) {
            self.push(Code::Nothing).comment = self.idioms.text[span.range()].into();
        }
    }

    fn push(&mut self, code: Code<'a>) -> &mut Line<'a> {
        let index = self.lines.len();
        self.lines.push(Line::new(self.depth, code));
        &mut self.lines[index]
    }
}
