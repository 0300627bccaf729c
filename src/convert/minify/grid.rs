//! Minifies PlusOrMinus 2, by cutting off the rows and columns that the pointer cannot reach.
//!
//! Every `|` is taken to go both ways, so the accumulator's value does not matter. A comment that
//! the pointer can reach is a run-time error, and stays one.

use rustc_hash::FxHashSet;

use crate::convert::plusorminus2::ERROR;
use crate::front::plusorminus2::{Grid, Heading, Pointer};

/// Replaces a comment that is never reached. A space would not do: at the edge, it cuts the grid.
const FILLER: &str = "+";

pub fn crop(text: &str) -> String {
    let grid = Grid::cut(text);
    let reached = reached_cells(&grid);
    let width = reached.iter().map(|(column, _)| column + 1).max().unwrap_or(0);
    let height = reached.iter().map(|(_, row)| row + 1).max().unwrap_or(0);
    let cell = |column, row| match grid.at(Pointer { column, row, ..Pointer::START }) {
        Some((character, span)) if is_command(character) => &text[span.range()],
        _ if reached.contains(&(column, row)) => ERROR,
        _ => FILLER,
    };
    let row_text = |row| (0..width).map(|column| cell(column, row)).collect();
    let rows: Vec<String> = (0..height).map(row_text).collect();
    rows.join("\n")
}

fn is_command(character: char) -> bool {
    headings(character, Heading::Right).is_some()
}

/// The column and the row of each cell that the pointer can come to.
fn reached_cells(grid: &Grid) -> FxHashSet<(i32, i32)> {
    let (mut pending, mut seen) = (vec![Pointer::START], FxHashSet::default());
    while let Some(pointer) = pending.pop() {
        if let Some((character, _)) = grid.at(pointer)
            && seen.insert(pointer)
        {
            let headings = headings(character, pointer.heading).into_iter().flatten();
            pending.extend(headings.map(|heading| pointer.step(heading)));
        }
    }
    seen.into_iter().map(|pointer| (pointer.column, pointer.row)).collect()
}

/// Where the pointer heads after a command, if the accumulator is 0 and if not. None for a comment.
fn headings(character: char, heading: Heading) -> Option<[Heading; 2]> {
    match character {
        '+' | '-' => Some([heading; 2]),
        '|' => Some([Heading::Down, heading]),
        _ => Heading::of_arrow(character).map(|heading| [heading; 2]),
    }
}
