//! A function as a flat list of lines, for templates, which can loop but cannot recurse.
//!
//! Nesting survives as a depth on each line, and as lines that open and close blocks. So `[.]` is a
//! `While` at depth 1, a `Print` at depth 2, and an `End` at depth 1. Places, values and conditions
//! are already spelled for the target, and `templates/*/statements.*` spells the rest.

use std::fmt;

use super::marks;
use super::search::Search;
use super::walks::{Ferry, SliceSweep};
use crate::ir::Side;
use crate::source::Span;

pub struct Function {
    pub name: String,
    pub uses: Uses,
    pub lines: Vec<FlatLine>,
}

/// What a function, or one that it calls, has to be handed.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub cells: bool,
    /// It changes the pointer, and so hands it back.
    pub pointer: bool,
    pub variables: bool,
    /// Its errors are shown at a place that its caller names.
    pub site: bool,
}

pub struct FlatLine {
    pub depth: usize,
    pub kind: LineKind,
    /// Python has to write `pass` in such a block.
    pub opens_empty_block: bool,
    /// Its source, if it has one and is to be written with a [mark](marks).
    pub marked_span: Option<Span>,
}

/// Where an error is shown, written as an argument.
pub enum Site {
    LineAndColumn(u32, u32),
    /// What the function was handed, in the parameter that `templates/*/program.*` calls `at`.
    OfCaller,
}

/// One entry in a table of prints. It prints the cell at `offset` plus `amount`, `times` times.
#[derive(Clone, Copy)]
pub struct PrintedCell {
    pub offset: i32,
    pub amount: u8,
    /// `print_cells` in `templates/{c,rust}/program.*` keeps this in a byte too.
    pub times: u8,
}

pub enum LineKind {
    Store {
        place: String,
        operator: &'static str,
        value: String,
    },
    /// A store to a temporary, which C and Rust declare there.
    Let {
        place: String,
        operator: &'static str,
        value: String,
    },
    /// The first store to a local that holds a cell.
    Declare {
        place: String,
        value: String,
    },
    /// This and the next three change a big integer in place.
    BigSet {
        place: String,
        value: i64,
    },
    BigAdd {
        place: String,
        amount: i64,
    },
    BigAddProduct {
        place: String,
        from: String,
        factor: i64,
    },
    BigDivide {
        place: String,
        divisor: i64,
    },
    /// A move of the pointer, without a check.
    Slide {
        operator: &'static str,
        distance: u32,
    },
    /// A scan by a function of the runtime, which checks the pointer afterwards.
    Scan(Search, Site),
    /// A scan that takes one cell at a time.
    Stride(i32),
    /// The check of the pointer after a move to this side, which grows the tape if need be.
    Reach(Side, Site),
    /// A checked move that is too long to be made before its check.
    Leap(i32, Site),
    /// The pointer has changed, and cells are about to be used. Rust takes a new window here.
    Arrive,
    /// Keeps the pointer's position in the local of this number, for the end of a detour.
    Mark(u32),
    ReturnToMark(u32),
    /// `noun` ends the name of the runtime's function. There is a site if the call can fail.
    Print {
        noun: &'static str,
        value: String,
        site: Option<Site>,
    },
    Read {
        noun: &'static str,
        place: String,
        site: Option<Site>,
    },
    /// A table of prints, in rows of a line each.
    PrintCells(Vec<Vec<PrintedCell>>),
    /// One string literal, in pieces of a line each.
    Write(Vec<String>),
    ReadCharacters(String, String),
    If {
        condition: String,
        is_guess: bool,
    },
    Else {
        is_rare: bool,
    },
    While {
        condition: String,
        /// Whether C must keep the compiler from assuming that the loop ends.
        is_silent: bool,
    },
    Forever,
    /// A short loop that takes this stride after each round, until the cell is zero. It is
    /// unrolled.
    Walk(i32),
    EndWalk(i32),
    /// This and the next two stand in front of a walk, and do all or most of its rounds if it is
    /// long.
    Blocks {
        stride: i32,
        /// The number of the helper that does the sweep.
        sweep: usize,
    },
    Slices(SliceSweep),
    Ferry(Ferry),
    /// Something that a compiler cannot see through, so that it skips no rounds of a silent loop.
    /// [`magnitude`](super::magnitude) relies on that.
    Tick,
    End,
    Break,
    Continue,
    Call(String, Uses, Option<Site>),
    Return,
    Halt,
    Hang,
    Fail {
        site: Site,
        message: String,
        hint: String,
    },
}

impl FlatLine {
    pub fn indent(&self) -> String {
        "    ".repeat(self.depth) + &self.marked_span.map(marks::mark).unwrap_or_default()
    }
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::LineAndColumn(line, column) => write!(formatter, "\"{line}:{column}\""),
            Self::OfCaller => write!(formatter, "at"),
        }
    }
}
