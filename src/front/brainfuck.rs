//! brainfuck: eight commands on a tape.

use super::brackets::{self, Bracket};
use super::census::{Census, count, count_runs};
use super::rules::Rules;
use super::{indentation, runs, singles};
use crate::diagnostic::Diagnostic;
use crate::ir::{Arithmetic, Block, Condition, Encoding, Kind, Place, Program, Tape};
use crate::options::{Io, Options, Overflow};
use crate::source::Span;

pub const COMMANDS: &str = "+-<>[].,";
const CELL: Place = Place::Cell(0);

pub struct Brainfuck;

impl Rules for Brainfuck {
    fn commands(&self) -> &'static str {
        COMMANDS
    }

    fn census(&self, text: &str) -> Census {
        let (runs, transfers) = (count_runs(text, "+-<>"), count(text, ".,"));
        Census { runs, transfers, loops: count(text, "["), ..Census::default() }
    }

    fn lower(&self, text: &str, options: &Options) -> Result<Program, Vec<Diagnostic>> {
        lower(text, options)
    }

    /// The first `!` outside every loop.
    fn input_separator(&self, text: &str) -> Option<usize> {
        let mut depth = 0;
        memchr::memchr3_iter(b'[', b']', b'!', text.as_bytes()).find(|at| {
            let mark = text.as_bytes()[*at];
            depth += i64::from(mark == b'[') - i64::from(mark == b']');
            mark == b'!' && depth <= 0
        })
    }
}

pub fn lower(text: &str, options: &Options) -> Result<Program, Vec<Diagnostic>> {
    let brackets = memchr::memchr2_iter(b'[', b']', text.as_bytes())
        .map(|at| Bracket { opens: text.as_bytes()[at] == b'[', span: Span::new(at, at + 1) });
    brackets::check(brackets, ["[", "]"], |first| indentation::open_loops(text, first))?;
    let mut builder = ProgramBuilder::new(options);
    for (command, run) in runs(text) {
        match command {
            b'+' | b'-' | b'>' | b'<' => builder.push(command, run.range().len() as i32, run),
            b'.' | b',' | b'[' | b']' => {
                singles(run).for_each(|span| builder.push(command, 1, span))
            }
            _ => {}
        }
    }
    Ok(builder.finish())
}

/// Makes a program of commands whose brackets pair up, under the rules that the options name.
pub(super) struct ProgramBuilder<'a> {
    options: &'a Options,
    arithmetic: Arithmetic,
    encoding: Encoding,
    /// The statements so far of the innermost open loop, or of the program.
    block: Block,
    /// For each open loop, the statements in front of it and its `[`.
    enclosing: Vec<(Block, Span)>,
}

impl<'a> ProgramBuilder<'a> {
    pub fn new(options: &'a Options) -> Self {
        let encoding = match options.io {
            Io::Bytes => Encoding::Byte,
            Io::Unicode => Encoding::Character,
            Io::Numbers => Encoding::Decimal,
        };
        let arithmetic = Arithmetic::Wrapping(options.cell_bits as u32);
        Self { options, arithmetic, encoding, block: Block::new(), enclosing: Vec::new() }
    }

    /// Adds `count` copies of a command. That may be more than 1 only for `+`, `-`, `>` and `<`.
    pub fn push(&mut self, command: u8, count: i32, span: Span) {
        let kind = match command {
            b'+' => self.addition(count.into()),
            b'-' => self.addition((-count).into()),
            b'>' => Kind::Move(count),
            b'<' => Kind::Move(-count),
            b'.' => Kind::print(self.encoding, CELL),
            b',' => Kind::Read(CELL),
            b'[' => return self.enclosing.push((std::mem::take(&mut self.block), span)),
            // Only `]` is left.
            _ => return self.close_loop(span),
        };
        self.block.push(kind.at(span));
    }

    fn addition(&self, amount: i64) -> Kind {
        match self.options.overflow {
            Overflow::Wrap => Kind::Add { place: CELL, amount: self.arithmetic.reduce(amount) },
            Overflow::Error => Kind::CheckedAdd { place: CELL, amount },
        }
    }

    fn close_loop(&mut self, end: Span) {
        let Some((outer, start)) = self.enclosing.pop() else { return };
        let mut body = std::mem::replace(&mut self.block, outer);
        body.shrink_to_fit();
        self.block.push(Kind::repeat(Condition::non_zero(CELL), body, end).at(start));
    }

    pub fn finish(self) -> Program {
        let options = self.options;
        Program {
            arithmetic: self.arithmetic,
            variables: Vec::new(),
            tape: Some(Tape {
                shape: options.tape,
                limit: options.tape_limit,
                cells: vec![0],
                pointer: 0,
            }),
            input_encoding: self.encoding,
            end_of_input: options.end_of_input,
            fixed_input: options.input.clone(),
            body: self.block,
            routines: Vec::new(),
            is_awaited: false,
        }
    }
}
