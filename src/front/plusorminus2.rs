//! PlusOrMinus 2: PlusOrMinus on a grid.
//!
//! What comes after a cell depends on the way that the pointer is moving, its *heading*. A block of
//! the graph starts at a cell together with a heading, so a cell that is crossed in two directions
//! is read twice. The generated code then needs no heading, and an arrow is only an edge.

use num_bigint::BigInt;
use num_traits::Zero;

use super::census::{Census, count};
use super::notation::Notation;
use super::plusorminus::{ACCUMULATOR, ARITHMETIC, PlusOrMinus, VARIABLES, push_command};
use super::rules::Rules;
use super::travel::{Guide, NextCommand, Passage};
use crate::diagnostic::Diagnostic;
use crate::graph::{BasicBlock, Edge, Exit, Graph};
use crate::ir::{Block, Fault, Kind, Program};
use crate::options::Options;
use crate::source::Span;

pub const COMMANDS: &str = "+-<>^V|";

pub struct PlusOrMinus2;

impl Rules for PlusOrMinus2 {
    fn commands(&self) -> &'static str {
        COMMANDS
    }

    fn census(&self, text: &str) -> Census {
        // A cell that the pointer crosses both ways is read twice. Few are crossed in more ways.
        let Census { runs, transfers, .. } = PlusOrMinus.census(text);
        let (branches, cells) = (count(text, "<>^V|"), text.len() as u64);
        Census { runs: 2 * runs, transfers: 2 * transfers, branches, cells, loops: 0 }
    }

    fn lower(&self, text: &str, _: &Options) -> Result<Program, Vec<Diagnostic>> {
        Ok(lower(text).into_program())
    }

    fn jump_graph(&self, text: &str, _: &Options) -> Option<Graph> {
        Some(lower(text))
    }

    fn guide<'a>(&self, text: &'a str) -> Option<Box<dyn Guide + 'a>> {
        Some(Box::new(GridGuide { grid: Grid::cut(text), ahead: Pointer::START, offset: 0 }))
    }

    fn notation<'a>(&self, _: &'a str) -> Box<dyn Notation + 'a> {
        Box::new(Self)
    }

    /// The pointer does not follow the order of the text, so a stretch of the text is not worth
    /// showing.
    fn without_comments(&self, _: &str) -> String {
        String::new()
    }
}

impl Notation for PlusOrMinus2 {
    fn is_grid(&self) -> bool {
        true
    }

    fn is_padding(&self, character: char) -> bool {
        character.is_whitespace() || "<>^|".contains(character)
    }

    /// Any character may fill the cells that the pointer never reaches, and dots often do. So only
    /// letters and digits count as prose.
    fn is_prose(&self, text: &str) -> bool {
        text.chars().any(|character| character.is_alphanumeric() && character != 'V')
    }
}

/// The rectangle that is left when ragged rows and columns have been cut.
pub struct Grid {
    pub width: usize,
    pub height: usize,
    /// Row after row: each character and its offset in the source.
    cells: Vec<(char, u32)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Heading {
    Up,
    Right,
    Down,
    Left,
}

/// A cell, counted from 0, and the way that the pointer is moving when it enters that cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pointer {
    pub column: i32,
    pub row: i32,
    pub heading: Heading,
}

/// Whitespace as the author's interpreter, which is in Python, strips it.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || ('\x1c'..='\x1f').contains(&character)
}

impl Heading {
    pub fn of_arrow(character: char) -> Option<Self> {
        match character {
            '^' => Some(Self::Up),
            '>' => Some(Self::Right),
            'V' => Some(Self::Down),
            '<' => Some(Self::Left),
            _ => None,
        }
    }
}

impl Pointer {
    pub const START: Self = Self { column: 0, row: 0, heading: Heading::Right };

    /// The next cell in the direction of `heading`.
    pub fn step(self, heading: Heading) -> Self {
        let (right, down) = match heading {
            Heading::Up => (0, -1),
            Heading::Right => (1, 0),
            Heading::Down => (0, 1),
            Heading::Left => (-1, 0),
        };
        Self { column: self.column + right, row: self.row + down, heading }
    }
}

impl Grid {
    /// Cuts all rows to the shortest, and then all columns. Blanks at the end of either do not
    /// count.
    pub fn cut(text: &str) -> Self {
        let rows = || text.trim_end_matches(is_blank).split('\n');
        let width =
            rows().map(|row| row.trim_end_matches(is_blank).chars().count()).min().unwrap_or(0);
        let mut cells = Vec::new();
        // For each column, the number of rows down to its last character that is not blank.
        let mut heights = vec![0; width];
        let mut row_start = 0;
        for (index, row) in rows().enumerate() {
            for ((offset, character), height) in row.char_indices().zip(&mut heights) {
                cells.push((character, (row_start + offset) as u32));
                if !is_blank(character) {
                    *height = index + 1;
                }
            }
            row_start += row.len() + 1;
        }
        let height = heights.into_iter().min().unwrap_or(0);
        cells.truncate(width * height);
        Self { width, height, cells }
    }

    /// The character under the pointer, unless the pointer has left the grid.
    pub fn at(&self, pointer: Pointer) -> Option<(char, Span)> {
        let column = usize::try_from(pointer.column).ok().filter(|column| *column < self.width)?;
        let row = usize::try_from(pointer.row).ok()?;
        let (character, offset) = *self.cells.get(row * self.width + column)?;
        Some((character, Span { start: offset, end: offset + character.len_utf8() as u32 }))
    }

    /// Follows the pointer up to the next cell that can turn it.
    fn block_from(&self, mut pointer: Pointer) -> BasicBlock<Pointer> {
        let mut statements = Block::new();
        let exit = loop {
            let Some((character, span)) = self.at(pointer) else { break Exit::Halt };
            let towards = |heading| Edge { target: pointer.step(heading), span };
            match (character, Heading::of_arrow(character)) {
                (_, Some(heading)) => break Exit::Goto(towards(heading)),
                ('|', _) => {
                    break Exit::Branch {
                        place: ACCUMULATOR,
                        span,
                        zero: towards(Heading::Down),
                        non_zero: towards(pointer.heading),
                    };
                }
                ('+' | '-', _) => push_command(&mut statements, character == '+', span),
                _ => {
                    statements.push(Kind::Fail(Box::new(not_a_command(character))).at(span));
                    break Exit::Halt;
                }
            }
            pointer = pointer.step(pointer.heading);
        };
        BasicBlock { statements, exit }
    }
}

fn not_a_command(character: char) -> Fault {
    let shown = match character {
        ' ' => "a space".into(),
        _ if character.is_ascii_graphic() || character.is_alphanumeric() => {
            format!("`{character}`")
        }
        _ => format!("U+{:04X}", u32::from(character)),
    };
    let hint = match character {
        'v' => "the arrow that points down is a capital `V`",
        _ => {
            "the pointer may pass only over `+ - ^ > V < |`; to do nothing, use an arrow that points the same way"
        }
    };
    Fault::new(format!("the pointer reached {shown}, which is not a command"), hint)
}

fn lower(text: &str) -> Graph {
    let grid = Grid::cut(text);
    let start = Program::with_variables(ARITHMETIC, VARIABLES, Block::new());
    Graph::explore(start, Pointer::START, |pointer| grid.block_from(pointer))
}

struct GridGuide {
    grid: Grid,
    /// The cell that the pointer enters next.
    ahead: Pointer,
    /// The offset in the source of the cell that the pointer is on.
    offset: u32,
}

impl Guide for GridGuide {
    fn ahead(&self) -> Option<NextCommand> {
        let (character, span) = self.grid.at(self.ahead)?;
        let does_work = character != '|' && Heading::of_arrow(character).is_none();
        Some(NextCommand { span, does_work, bearing: self.ahead.heading as usize })
    }

    fn pass(&mut self, registers: &[BigInt]) -> Passage {
        let Some((character, span)) = self.grid.at(self.ahead) else { return Passage::Travel };
        let drops = character == '|' && registers.iter().all(Zero::is_zero);
        let turn = Heading::of_arrow(character).or(drops.then_some(Heading::Down));
        self.ahead = self.ahead.step(turn.unwrap_or(self.ahead.heading));
        self.offset = span.start;
        Passage::Travel
    }

    fn pointer(&self) -> isize {
        self.offset as isize
    }

    fn heading(&self) -> Option<Heading> {
        Some(self.ahead.heading)
    }
}
