//! A function as a flat list of lines, for templates, which can loop but cannot recurse.

use std::fmt;

use super::search::Search;
use super::walks::{Ferry, SliceSweep};
use crate::ir::Side;

pub struct Function {
    pub name: String,
    pub uses: Uses,
    pub lines: Vec<Line>,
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

pub struct Line {
    pub depth: usize,
    pub step: Step,
    pub opens_empty_block: bool,
}

/// Where an error is shown, written as an argument.
pub enum Site {
    LineAndColumn(u32, u32),
    OfCaller,
}

pub enum Step {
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
    Slide {
        operator: &'static str,
        distance: u32,
    },
    /// A scan by a function of the runtime, which checks the pointer afterwards.
    Scan(Search, Site),
    /// A scan that takes one cell at a time.
    Stride(i32),
    Reach(Side, Site),
    /// A checked move that is longer than the tape's margin.
    Leap(i32, Site),
    /// The pointer has changed, and cells are about to be used.
    Arrive,
    Mark(u32),
    ReturnToMark(u32),
    /// These two name the unit that they print or read, and have a site if they can fail.
    Print {
        unit: &'static str,
        value: String,
        site: Option<Site>,
    },
    Read {
        unit: &'static str,
        place: String,
        site: Option<Site>,
    },
    /// Lines of a table of: a cell's offset, what to add to it, and how many times to print that.
    PrintCells(Vec<Vec<(i32, u8, usize)>>),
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
        is_silent: bool,
    },
    Forever,
    /// A short loop that takes this stride after each round, until the cell is zero. It is unrolled.
    Walk(i32),
    /// These three stand in front of a walk, and do all or most of its rounds if it is long.
    /// The first has the stride, and the number of the runtime's function.
    Blocks(i32, usize),
    Slices(SliceSweep),
    Ferry(Ferry),
    EndWalk(i32),
    /// Something that a compiler cannot see through, for a silent loop on a machine word.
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

impl Line {
    pub fn indent(&self) -> String {
        "    ".repeat(self.depth)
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
