//! A line of readable code, before a template spells it.

use super::variables::action::Action;
use crate::ir::{Encoding, Fault};
use crate::source::Span;

/// Each function of a split program is a *part*, with a number. This one runs the whole program.
pub const MAIN_PART: usize = 0;

pub struct Line<'a> {
    pub depth: usize,
    pub code: LineCode<'a>,
    /// At the end of the line, or alone on it for [`LineCode::Nothing`]. Not yet quoted.
    pub comment: String,
    /// The source that it stands for, and the numbers of the statements.
    pub spans: Vec<Span>,
    pub statements: Vec<usize>,
    /// The loop that this line helps to replace.
    pub idiom: Option<usize>,
    /// Where in the source to report a fault on this line, if it can have one.
    pub fault_at: Option<Span>,
}

pub enum LineCode<'a> {
    /// A blank line or a comment.
    Nothing,
    /// No code, but more of the caption of the line above.
    Continued,
    /// What only `--variables` writes.
    WithVariables(Box<Action>),
    /// The head of the function that runs the whole program.
    MainHead,
    /// The head of another part.
    PartHead(usize),
    /// The end of a function or a block.
    End,
    Call(usize),
    /// Makes the tape, or the one value that holds the variables of a split program.
    DeclareState,
    /// The first mention of a variable or a flag.
    Declare(Operand, i64),
    /// Loads two variables; `None` is one that the program never looks at.
    ReadCharacters([Option<Operand>; 2]),
    Add(Operand, i64),
    /// Adds to the current cell, which may not wrap.
    CheckedAdd(i64),
    Set(Operand, i64),
    Move(i64),
    /// Adds `factor` times the current cell to the cell at `offset`.
    AddAt {
        offset: i64,
        factor: i64,
    },
    /// Prints the operand, or what is left of it after dividing by a modulus.
    Print(Encoding, Operand, Option<i64>),
    Read,
    If(SimpleTest),
    ElseIf(SimpleTest),
    Else,
    While(SimpleTest),
    Forever,
    /// The head of a loop of so many rounds.
    Repeat(usize),
    Break,
    Continue,
    /// Leaves a part.
    Return,
    /// Ends the program from its first function.
    Finish,
    /// Ends the program from inside a part.
    Exit,
    /// The body of a loop that has none.
    Hang,
    /// The body of a function that has none.
    Pass,
    Fail(&'a Fault),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Cell,
    Variable(&'static str),
    Flag(&'static str),
}

/// A test of plain IR, which compares one operand with a constant.
#[derive(Clone, Copy)]
pub struct SimpleTest {
    pub operand: Operand,
    /// `==` or `!=`, which all targets share.
    pub operator: &'static str,
    pub value: u32,
}

impl<'a> Line<'a> {
    pub fn new(depth: usize, code: LineCode<'a>) -> Self {
        Self {
            depth,
            code,
            comment: String::new(),
            spans: Vec::new(),
            statements: Vec::new(),
            idiom: None,
            fault_at: None,
        }
    }

    /// The first piece of source that it stands for.
    pub fn first_span(&self) -> Option<Span> {
        self.spans.iter().copied().find(|span| *span != Span::NOWHERE)
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.code, LineCode::Nothing) && self.comment.is_empty()
    }
}

impl LineCode<'_> {
    pub fn head_of(part: usize) -> Self {
        if part == MAIN_PART { Self::MainHead } else { Self::PartHead(part) }
    }

    pub fn opens_block(&self) -> bool {
        match self {
            Self::WithVariables(action) => {
                matches!(**action, Action::If(_) | Action::ElseIf(_) | Action::While(_))
            }
            Self::MainHead | Self::PartHead(_) => true,
            Self::If(_) | Self::ElseIf(_) | Self::Else => true,
            Self::While(_) | Self::Forever | Self::Repeat(_) => true,
            _ => false,
        }
    }

    pub fn closes_block(&self) -> bool {
        match self {
            Self::WithVariables(action) => matches!(**action, Action::ElseIf(_)),
            _ => matches!(self, Self::End | Self::Else | Self::ElseIf(_)),
        }
    }
}
