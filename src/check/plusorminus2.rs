//! PlusOrMinus 2: commands that are cut off the grid, and a bad character on the pointer's way.

use super::{Findings, Mistake, fault_ahead};
use crate::diagnostic::Diagnostic;
use crate::front::plusorminus2::{COMMANDS, Grid, is_blank};
use crate::ir::{Kind, Program, any};
use crate::source::Span;

pub(super) fn check(text: &str, program: &Program, found: &mut Findings) {
    let grid = Grid::cut(text);
    check_width(text, &grid, found);
    check_height(text, &grid, found);
    if found.wants(Mistake::CertainFault)
        && any(&program.body, &|kind| matches!(kind, Kind::Fail(_)))
        && let Some((fault, span)) = fault_ahead(program, text)
    {
        found.add(Mistake::CertainFault, || {
            Diagnostic::warning(format!("the program will fail here: {}", fault.message))
                .at(span)
                .hint(fault.hint)
        });
    }
}

/// A line of the source, before it is cut to the width of the grid.
struct TextRow<'a> {
    /// Counted from 1, as lines are.
    number: usize,
    start: usize,
    /// Without trailing blanks.
    text: &'a str,
}

impl TextRow<'_> {
    /// The row from `column` on.
    fn starting_at(&self, column: usize) -> TextRow<'_> {
        let at = self.text.char_indices().nth(column).map_or(self.text.len(), |(at, _)| at);
        TextRow { number: self.number, start: self.start + at, text: &self.text[at..] }
    }

    /// From the first command to the end of the row.
    fn commands(&self) -> Option<Span> {
        let at = self.text.find(|character| COMMANDS.contains(character))?;
        Some(Span::new(self.start + at, self.start + self.text.len()))
    }
}

fn rows(text: &str) -> impl Iterator<Item = TextRow<'_>> {
    let mut next = 0;
    text.trim_end_matches(is_blank).split('\n').zip(1..).map(move |(row, number)| {
        let start = next;
        next += row.len() + 1;
        TextRow { number, start, text: row.trim_end_matches(is_blank) }
    })
}

/// Warns of the first commands that are lost because another row is shorter than theirs.
fn check_width(text: &str, grid: &Grid, found: &mut Findings) {
    let lost = rows(text).find_map(|row| {
        let rest = row.starting_at(grid.width);
        // After a gap, what stands beside the grid is a comment.
        let attached = rest.text.split(is_blank).next().filter(|_| grid.width > 0);
        TextRow { text: attached.unwrap_or(rest.text), ..rest }.commands()
    });
    let shortest = rows(text).find(|row| row.starting_at(grid.width).text.is_empty());
    let (Some(lost), Some(TextRow { number, start, text: row })) = (lost, shortest) else { return };
    let (mistake, message, hint) = match grid.width {
        0 => (
            Mistake::BlankRow,
            format!("row {number} is blank, so the grid is empty and nothing runs"),
            "every row is cut to the shortest; remove the blank line",
        ),
        width => (
            Mistake::CutCommands,
            format!("these commands are cut off, because row {number} ends at column {width}"),
            "every row is cut to the shortest; fill that row up, with dots for instance",
        ),
    };
    found.add(mistake, || {
        Diagnostic::warning(message)
            .at(lost)
            .label(
                Span::new(start + row.len(), start + row.len()),
                format!("row {number} ends here"),
            )
            .hint(hint)
    });
}

/// Warns of the first commands that are lost because some column ends above them.
fn check_height(text: &str, grid: &Grid, found: &mut Findings) {
    let below = || rows(text).skip(grid.height).filter(|_| grid.width > 0);
    let Some(lost) = below().find_map(|row| row.commands()) else { return };
    let mut is_empty_below = vec![true; grid.width];
    for row in below() {
        let columns = is_empty_below.iter_mut().zip(row.text.chars());
        columns.for_each(|(is_empty, character)| *is_empty &= is_blank(character));
    }
    let column = is_empty_below.iter().take_while(|is_empty| !**is_empty).count() + 1;
    let row = grid.height + 1;
    // An indented program has no rows left at all.
    let mistake = if grid.height == 0 { Mistake::BlankRow } else { Mistake::CutCommands };
    found.add(mistake, || {
        Diagnostic::warning(format!(
            "these commands are cut off, because column {column} is blank from row {row} down"
        ))
        .at(lost)
        .hint("every column is cut to the shortest; remove the blanks, or put dots in their place")
    });
}
