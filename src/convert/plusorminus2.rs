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
use super::plusorminus::{Commands, HIGHEST};
use super::script::{Script, ScriptEnding};
use super::size_limit::check_size;
use crate::diagnostic::Diagnostic;

/// Causes a run-time error, as does any character that is not a command.
pub const ERROR: &str = "!";
/// The cells in a row of the cycle that hold no command: the way back, and a turn at each end.
const ARROWS: usize = 3;

pub fn convert(job: &mut Job) -> Result<String, Diagnostic> {
    let script = job.printable_script(HIGHEST)?;
    match script.ending {
        ScriptEnding::Finishes => row(&script.start, ""),
        ScriptEnding::Fails(..) => row(&script.start, ERROR),
        ScriptEnding::Never(_) => track(&script),
    }
}

fn row(text: &[char], last: &str) -> Result<String, Diagnostic> {
    let commands = Commands { before: 0, text, after: None };
    check_size(commands.length() + last.len() as u64)?;
    Ok(commands.write() + last)
}

fn track(script: &Script<char>) -> Result<String, Diagnostic> {
    // Every round must find the accumulator as the first one did.
    let entry = script.cycle.first().map(|first| *first as u8);
    let start = Commands { before: 0, text: &script.start, after: entry };
    let cycle = Commands { before: entry.unwrap_or(0), text: &script.cycle, after: entry };
    let (start_length, cycle_length) = (start.length(), cycle.length());
    check_size(start_length + cycle_length)?;
    let layout = TrackLayout::smallest(start_length as usize, cycle_length as usize);
    check_size(layout.size() as u64)?;

    let TrackLayout { room, start_pairs, cycle_pairs } = layout;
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

/// The shape of a track. Its rows come in pairs: one heading right, and one heading left.
struct TrackLayout {
    /// The commands in a row of the cycle. A row of the start needs no way back, and holds one
    /// more.
    room: usize,
    start_pairs: usize,
    cycle_pairs: usize,
}

impl TrackLayout {
    /// Narrow rows waste cells on arrows, and wide ones on padding. The best width is near the
    /// square root of the number of commands, so every width up to a few times that is tried.
    fn smallest(start_length: usize, cycle_length: usize) -> Self {
        let with_room = |room: usize| Self {
            room,
            start_pairs: start_length.div_ceil(2 * (room + 1)),
            cycle_pairs: cycle_length.div_ceil(2 * room).max(1),
        };
        let widest = 4 * (start_length + cycle_length).isqrt() + 1;
        (1..=widest).map(with_room).min_by_key(Self::size).expect("a room of 1 is always tried")
    }

    /// In bytes, with a line end for each row.
    fn size(&self) -> usize {
        2 * (self.start_pairs + self.cycle_pairs) * (self.room + ARROWS + 1)
    }
}

/// A pair of rows, which start with `entrance` and `exit`. Each takes `room` of the `commands`, and
/// is padded with arrows if those run out.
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
