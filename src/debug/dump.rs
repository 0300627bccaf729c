//! Shows a machine's state.
//!
//! ```text
//! state at hello.b:1:24, with the pointer on cell 1
//!   cell   0     1  2
//!   value  0  [72]  0
//!   text       'H'
//! ```

use std::ops::RangeInclusive;

use num_traits::ToPrimitive;

use super::{Instrumented, table};
use crate::eval::Machine;
use crate::front::{Language, dollar};

/// So many cells are shown on each side of the pointer, unless the table would be too wide.
const MOST_NEIGHBOURS: isize = 8;
const WIDEST_TABLE: usize = 80;
/// When the pointer is far away, so many cells are also shown from where it started.
const FIRST_CELLS: isize = 4;

/// A cell or a register.
struct Column {
    name: String,
    value: String,
    text: String,
}

impl Column {
    fn new(name: impl ToString, value: &(impl ToString + ToPrimitive), is_current: bool) -> Self {
        let text = match value.to_u8() {
            Some(code @ b' '..=b'~') => format!("'{}'", char::from(code)),
            Some(b'\n') => "'\\n'".into(),
            _ => String::new(),
        };
        let value = if is_current { format!("[{}]", value.to_string()) } else { value.to_string() };
        Self { name: name.to_string(), value, text }
    }

    /// Stands for cells that have been reached, but are not shown.
    fn gap() -> Self {
        Self { name: "…".into(), value: "…".into(), text: String::new() }
    }
}

/// `place` says where the program is, as in `hello.b:1:24` or `the end`.
pub fn state(program: &Instrumented, machine: &Machine, place: &str) -> String {
    if program.has_tape() {
        let pointer = machine.position();
        return format!("state at {place}, with the pointer on cell {pointer}\n{}", tape(machine));
    }
    let values = machine.variables();
    let current = values.get(dollar::CURRENT).filter(|_| program.language == Language::Dollar);
    let current = current.and_then(ToPrimitive::to_usize);
    let column = |(index, name)| Column::new(name, &values[index], current == Some(index));
    let columns: Vec<Column> = program.registers.iter().enumerate().map(column).collect();
    let mark = current.map(|index| format!(", with `{}` current", program.registers[index]));
    format!("state at {place}{}\n{}", mark.unwrap_or_default(), lay_out("register", &columns))
}

/// The table with the most cells that fit.
fn tape(machine: &Machine) -> String {
    let with_neighbours = |count| lay_out("cell", &cells(machine, count));
    let fits = |table: &String| table.lines().all(|line| line.chars().count() <= WIDEST_TABLE);
    let widest_first = (2..=MOST_NEIGHBOURS).rev();
    widest_first.map(with_neighbours).find(fits).unwrap_or_else(|| with_neighbours(1))
}

fn cells(machine: &Machine, neighbours: isize) -> Vec<Column> {
    let (pointer, reached) = (machine.position(), machine.positions_reached());
    let near = window(pointer, neighbours, &reached);
    let first = (0..FIRST_CELLS.min(neighbours)).filter(|position| reached.contains(position));
    let mut positions: Vec<isize> = near.chain(first).collect();
    positions.sort_unstable();
    positions.dedup();

    let (mut columns, mut first_unshown) = (Vec::new(), *reached.start());
    for position in positions {
        let Ok(offset) = i32::try_from(position - pointer) else { continue };
        columns.extend((position > first_unshown).then(Column::gap));
        columns.push(Column::new(position, &machine.cell_at(offset), position == pointer));
        first_unshown = position + 1;
    }
    columns.extend(reached.contains(&first_unshown).then(Column::gap));
    columns
}

/// The positions around `pointer`. Near an end of the tape, the other side gets the spare room.
fn window(
    pointer: isize,
    neighbours: isize,
    tape: &RangeInclusive<isize>,
) -> RangeInclusive<isize> {
    let first = (pointer - neighbours).min(tape.end() - 2 * neighbours).max(*tape.start());
    first..=(first + 2 * neighbours).min(*tape.end())
}

fn lay_out(heading: &str, columns: &[Column]) -> String {
    let row = |title: &str, entry: fn(&Column) -> &String| {
        std::iter::once(title.to_owned()).chain(columns.iter().map(entry).cloned()).collect()
    };
    let mut rows = vec![row(heading, |column| &column.name), row("value", |column| &column.value)];
    if columns.iter().any(|column| !column.text.is_empty()) {
        rows.push(row("text", |column| &column.text));
    }
    table::lay_out(&rows, |column| column == 0)
}
