//! Turns statements into lines, one function at a time.
//!
//! Comments and notes are filed under the *number* of a statement: its position in a
//! [visit](crate::ir::visit) of the whole program, before that was split. So the writer keeps count
//! as it goes. A call counts for all the statements that it stands for, and what
//! [splitting added](crate::back::escape) counts for none.
//!
//! This file goes through functions and blocks. [`simple`] writes the statements that have no
//! blocks, [`control`] writes loops and ifs, and [`commenting`] puts the author's comments by the
//! lines.

mod commenting;
mod control;
mod simple;

use std::collections::VecDeque;

use super::caption::Captions;
use super::comments::{Comments, END_OF_PROGRAM, Slot};
use super::features::{Features, is_initial_load};
use super::idiom::Idioms;
use super::line::{Line, LineCode, MAIN_PART};
use crate::back::escape::is_signal;
use crate::back::split::Pieces;
use crate::ir::{Kind, Statement};
use crate::options::TapeShape;
use crate::source::Span;

pub struct Writer<'a> {
    pieces: &'a Pieces,
    features: &'a Features,
    captions: Captions<'a>,
    comments: Comments,
    idioms: Idioms<'a>,
    /// How many of the program's statements each function of `pieces` stands for.
    sizes: Vec<usize>,
    waiting: VecDeque<WaitingFunction<'a>>,
    /// The function being written. Parts are numbered in the order in which they are called for.
    part: usize,
    lines: Vec<Line<'a>>,
    depth: usize,
    /// The number of the next statement, as it was counted before the program was split.
    number: usize,
    /// The test of the innermost `if`, which answers for a jump that has no source of its own.
    innermost_test: Span,
}

/// A function that has been called for, and is still to be written.
struct WaitingFunction<'a> {
    body: &'a [Statement],
    first_number: usize,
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
        features: &'a Features,
        captions: Captions<'a>,
        comments: Comments,
    ) -> Self {
        let mut sizes = Vec::new();
        for function in &pieces.functions {
            sizes.push(size_before_splitting(function, &sizes));
        }
        let tape_shape = match features.tape_shape {
            TapeShape::Right if !captions.known.tape_may_overflow => TapeShape::Both,
            shape => shape,
        };
        Self {
            pieces,
            features,
            captions,
            comments,
            idioms: Idioms {
                text: captions.source.text(),
                arithmetic: features.arithmetic,
                tape_shape,
            },
            sizes,
            waiting: VecDeque::from([WaitingFunction { body: &pieces.main, first_number: 0 }]),
            part: MAIN_PART,
            lines: Vec::new(),
            depth: 0,
            number: 0,
            innermost_test: Span::NOWHERE,
        }
    }

    pub fn next_function(&mut self) -> Option<Vec<Line<'a>>> {
        let WaitingFunction { mut body, first_number } = self.waiting.pop_front()?;
        self.number = first_number;
        self.push(LineCode::head_of(self.part));
        self.depth = 1;
        if self.part == MAIN_PART {
            body = self.declarations(body);
        }
        self.block(body);
        if self.part == MAIN_PART {
            self.own_lines(END_OF_PROGRAM, Slot::Above);
        }
        if self.lines[1..].iter().all(|line| matches!(line.code, LineCode::Nothing)) {
            self.push(LineCode::Pass);
        }
        self.depth = 0;
        self.push(LineCode::End);
        self.part += 1;
        Some(std::mem::take(&mut self.lines))
    }

    /// Gives every variable its first value, and returns the statements that are left.
    fn declarations(&mut self, mut body: &'a [Statement]) -> &'a [Statement] {
        let mut undeclared = self.features.operands();
        if self.features.has_tape || self.features.has_state() {
            self.push(LineCode::DeclareState);
            undeclared.clear();
        }
        while let Some(first) = body.first().filter(|first| is_initial_load(first)) {
            match first.kind {
                Kind::Set { place, value }
                    if undeclared.contains(&self.features.operand(place)) =>
                {
                    self.line_for(LineCode::Declare(self.features.operand(place), value), first);
                }
                _ => self.simple(first),
            }
            first.kind.each_write(&mut |place| {
                undeclared.retain(|operand| *operand != self.features.operand(place))
            });
            body = &body[1..];
        }
        undeclared.into_iter().for_each(|operand| _ = self.push(LineCode::Declare(operand, 0)));
        self.push(LineCode::Nothing);
        body
    }

    fn block(&mut self, mut block: &'a [Statement]) {
        while let Some(first) = block.first() {
            // A comment between two statements keeps them on separate lines.
            let joins = |index| {
                let number = self.number + index;
                !self.comments.has(number - 1, Slot::Beside)
                    && !self.comments.has(number, Slot::Above)
            };
            if let Some(run) = self.idioms.run(block, joins) {
                self.run(&block[..run.length], run.total);
                block = &block[run.length..];
            } else if let Some(repetition) = self.repetition(block, joins) {
                let (statements, rest) = block.split_at(repetition.size * repetition.count);
                self.counted_loop(statements, repetition.size);
                block = rest;
            } else {
                self.statement(first);
                block = &block[1..];
            }
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            Kind::If(relay) if is_signal(&statement.kind) => self.relay(relay),
            Kind::If(branch) => self.branch(statement, branch, LineCode::If),
            Kind::Loop(repeated) => match self.idioms.counting_loop(repeated) {
                Some(idiom) => self.idiom(statement, repeated, idiom),
                None => self.repeat(statement, repeated),
            },
            _ => self.simple(statement),
        }
    }

    fn inner_block(&mut self, block: &'a [Statement]) {
        self.depth += 1;
        self.block(block);
        self.depth -= 1;
    }

    fn push(&mut self, code: LineCode<'a>) -> &mut Line<'a> {
        let index = self.lines.len();
        self.lines.push(Line::new(self.depth, code));
        &mut self.lines[index]
    }
}
