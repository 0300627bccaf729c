//! To PlusOrMinus 2: one row for output that ends, and a winding track for output that repeats.
//!
//! The start winds down the grid, and so does the cycle below it, whose first column leads back up.
//!
//! ```text
//! >++++V    the start
//! V<+-+<
//! >>-++V    the cycle
//! ^V++-<
//! ^>+-+V
//! ^<<<+<
//! ```

use super::job::Job;
use super::listing::check_size;
use super::plusorminus::{Commands, HIGHEST};
use super::script::{Ending, Script};
use crate::diagnostic::Diagnostic;

/// The pointer fails on whatever is not a command.
pub const ERROR: &str = "!";
/// In each row of the cycle: the way back, and a turn at each end.
const ARROWS: usize = 3;

pub fn convert(job: &mut Job) -> Result<String, Diagnostic> {
    let script = job.text(HIGHEST)?;
    match script.ending {
        Ending::Finishes => row(&script.start, ""),
        Ending::Fails(..) => row(&script.start, ERROR),
        Ending::Never(_) => track(&script),
    }
}

fn row(text: &[char], last: &str) -> Result<String, Diagnostic> {
    let commands = Commands { accumulator: 0, text, leaves: None };
    check_size(commands.length() + last.len() as u64)?;
    Ok(commands.write() + last)
}

fn track(script: &Script<char>) -> Result<String, Diagnostic> {
    // Every round must find the accumulator as the first one did.
    let entry = script.cycle.first().map(|first| *first as u8);
    let start = Commands { accumulator: 0, text: &script.start, leaves: entry };
    let cycle = Commands { accumulator: entry.unwrap_or(0), text: &script.cycle, leaves: entry };
    let lengths = [start.length(), cycle.length()];
    check_size(lengths[0] + lengths[1])?;
    let lengths = lengths.map(|length| length as usize);

    let pairs_of_rows =
        |room: usize| [lengths[0].div_ceil(2 * (room + 1)), lengths[1].div_ceil(2 * room).max(1)];
    let size = |room: usize| 2 * pairs_of_rows(room).iter().sum::<usize>() * (room + ARROWS + 1);
    let widest = 4 * (lengths[0] + lengths[1]).isqrt() + 1;
    let room = (1..=widest).min_by_key(|room| size(*room)).unwrap_or(1);
    check_size(size(room) as u64)?;

    let [start_pairs, cycle_pairs] = pairs_of_rows(room);
    let (start, cycle) = (start.write(), cycle.write());
    let (mut start, mut cycle) = (start.chars(), cycle.chars());
    let mut rows = Vec::new();
    for _ in 0..start_pairs {
        rows.extend(there_and_back([">", "V"], &mut start, room + 1));
    }
    for pair in 0..cycle_pairs {
        let entrance = if pair == 0 { ">>" } else { "^>" };
        let exit = if pair + 1 == cycle_pairs { "^<" } else { "^V" };
        rows.extend(there_and_back([entrance, exit], &mut cycle, room));
    }
    // No final line end: the author's interpreter would take it for an empty row.
    Ok(rows.join("\n"))
}

/// A row heading right and one heading left, each with `room` commands or with idle arrows.
fn there_and_back(
    [entrance, exit]: [&str; 2],
    commands: &mut impl Iterator<Item = char>,
    room: usize,
) -> [String; 2] {
    let mut take = |idle| (0..room).map(|_| commands.next().unwrap_or(idle)).collect::<String>();
    let there = take('>');
    let back: String = take('<').chars().rev().collect();
    [[entrance, &there, "V"].concat(), [exit, &back, "<"].concat()]
}
