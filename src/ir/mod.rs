//! The *intermediate representation*, or IR: the one form that every language is translated to.
//!
//! To translate into a simpler form is to *lower*. brainfuck's `++[->+<]` is lowered to the program
//! on the left. A *pass* rewrites IR as other IR, and the optimiser's passes turn a loop like this
//! one into the statement on the right, which makes two stores at once.
//!
//! ```text
//! cell[0] += 2
//! while cell[0] != 0      cell[1] = cell[0] + cell[1] | cell[0] = 0
//!   cell[0] -= 1
//!   move 1
//!   cell[0] += 1
//!   move -1
//! ```
//!
//! # The contract
//!
//! - A program is a tree of statements. There is no `goto`: [`Kind::Break`] and [`Kind::Continue`]
//!   reach only the innermost loop, and longer jumps go through a [`Flag`].
//! - All numbers in a program follow one [`Arithmetic`]. Everything starts at zero, unless
//!   [`Tape::cells`] says otherwise.
//! - What can be observed is the output, the order of reads and writes, and how the program ends:
//!   normally, in a [`Fault`], or never. Passes keep all of that, and nothing else.
//! - The one exception is the tape's limit. A program that stays within it never fails, and one that
//!   moves on without end always does. In between, a pass may drop the moves that went too far.
//! - Every statement carries the [`Span`] it came from.
//! - Front ends produce only the first group of [`Kind`]s, with cells at offset 0. A condition there
//!   always holds, compares a single place with zero, or tests [`Flag::JumpTo`], the only flag that
//!   they set. That subset is called *plain* IR.
//!
//! [`validate`] checks what can be checked, and [`validate_plain`] also that a program is plain.
//! [`print`] shows a program as text, and [`flat`] lowers it to jumps.

mod arithmetic;
mod condition;
mod expression;
mod fault;
pub mod flat;
mod input;
mod print;
mod schedule;
mod statement;
#[cfg(test)]
mod tests;
mod validate;
mod walk;

pub use arithmetic::Arithmetic;
pub use condition::{Condition, Flag};
pub use expression::{Atom, Expr, Operator, Term};
pub use fault::Fault;
pub use input::{Decoded, Decoder, ENOUGH_FOR_TWO_CHARACTERS, PROMPT, first_two_characters};
pub use print::print;
pub use schedule::schedule;
pub use statement::{Block, Encoding, If, Kind, Loop, Place, Scan, Side, Statement};
pub use validate::{validate, validate_plain};
pub use walk::{any, fits, jumps_out_with, places, rename, set_spans, size, visit};

use crate::options::{EndOfInput, TapeShape};
#[cfg(doc)]
use crate::source::Span;

/// How far unchecked moves may take the pointer past the cells that it has reached.
///
/// A cell is *reached* once a checked move, such as [`Kind::Move`], has come to it or gone past it.
/// Checks take time, so a [margin](Program::margin) of spare cells lies beyond the reached ones,
/// and the optimiser leaves out the check of a move that must end within it.
pub const SLACK: i32 = 256;

/// A whole program, with what it needs in order to run.
#[derive(Clone, Debug)]
pub struct Program {
    pub arithmetic: Arithmetic,
    /// The name of each `Place::Variable`, valid as an identifier in every target.
    pub variables: Vec<&'static str>,
    pub tape: Option<Tape>,
    /// How the values that `Kind::Read` takes are written.
    pub input_encoding: Encoding,
    pub end_of_input: EndOfInput,
    /// When present, `Kind::Read` takes these bytes in place of standard input.
    pub fixed_input: Option<Vec<u8>>,
    pub body: Block,
    /// What each `Kind::Call` runs. A routine calls only earlier ones, and no `break` or `continue`
    /// leaves it. It stands for code in many places, so its statements have no source of their own:
    /// an error in it is shown at the call in `body`.
    pub routines: Vec<Block>,
    /// Whether a run is waiting for the optimiser, whose own time then counts as the program's.
    pub is_awaited: bool,
}

/// The tape as it is when the program starts, and how it may grow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tape {
    /// What a checked move does beyond the cells reached: it grows the tape, or fails on the left
    /// of a tape that grows only to the right, or goes round a ring. The [analysis](crate::analysis)
    /// does not know that a ring's cells come round again, so it must not be used on one.
    pub shape: TapeShape,
    /// The most cells there may be from the leftmost to the rightmost one reached.
    pub limit: u64,
    /// The cells reached before the program starts; never empty.
    pub cells: Vec<u64>,
    /// Where the pointer starts, as an index into `cells`.
    pub pointer: usize,
}

impl Program {
    /// A program that keeps its state in variables.
    pub fn with_variables(arithmetic: Arithmetic, variables: &[&'static str], body: Block) -> Self {
        Self {
            arithmetic,
            variables: variables.to_vec(),
            tape: None,
            input_encoding: Encoding::Byte,
            end_of_input: EndOfInput::Zero,
            fixed_input: None,
            body,
            routines: Vec::new(),
            is_awaited: false,
        }
    }

    pub fn tape_shape(&self) -> TapeShape {
        self.tape.as_ref().map_or(TapeShape::Both, |tape| tape.shape)
    }

    /// How many cells the tape has, if it is a ring.
    pub fn ring_size(&self) -> Option<u64> {
        if let TapeShape::Circular(cells) = self.tape_shape() { Some(cells) } else { None }
    }

    /// Whether a program on a tape is in brainfuck's default dialect: the tape grows both ways,
    /// cells wrap, and input and output are bytes. Its cell width and its end of input may be any.
    pub fn follows_usual_rules(&self) -> bool {
        let is_unusual = |kind: &Kind| match kind {
            Kind::Print(encoding, _) => *encoding != Encoding::Byte,
            Kind::Read(_) => self.input_encoding != Encoding::Byte,
            _ => matches!(kind, Kind::CheckedAdd { .. }),
        };
        self.tape_shape() == TapeShape::Both && !self.any(&is_unusual)
    }

    /// The body, and then each routine.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        std::iter::once(&self.body).chain(&self.routines)
    }

    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        std::iter::once(&mut self.body).chain(&mut self.routines)
    }

    /// The number of statements at any depth.
    pub fn size(&self) -> usize {
        self.blocks().map(|block| size(block)).sum()
    }

    /// Whether a statement at any depth passes `test`.
    pub fn any(&self, test: &impl Fn(&Kind) -> bool) -> bool {
        self.blocks().any(|block| any(block, test))
    }

    /// Calls `see` on every statement, in the order in which statements are numbered.
    pub fn visit<'a>(&'a self, see: &mut impl FnMut(&'a Statement)) {
        self.blocks().for_each(|block| visit(block, see));
    }

    /// The greatest distance from the pointer at which a cell is read or written.
    pub fn reach(&self) -> usize {
        let mut reach = 0;
        self.visit(&mut |statement| {
            let mut note = |place: Place| {
                if let Place::Cell(offset) = place {
                    reach = reach.max(offset.unsigned_abs() as usize);
                }
            };
            statement.kind.each_place(&mut note);
        });
        reach
    }

    /// How many spare cells must lie on each side of the reached ones, so that no access needs a
    /// check of its own.
    ///
    /// The furthest non-zero cell is `SLACK + reach` out. A loop that walks up to it takes one more
    /// stride, of at most `SLACK`, and looks `reach` further. Unrolled, it looks three strides ahead.
    /// `templates/rust/scan.rs` and `templates/python/walks.py` rely on this to look ahead unchecked.
    pub fn margin(&self) -> usize {
        2 * self.reach() + 6 * SLACK as usize
    }
}
