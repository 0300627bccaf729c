//! Counts the commands that have run in each loop, and lists the loops with the most.
//!
//! A loop's *total* is all the commands that ran from its `[` to its `]`. Its *own* are those that
//! did not run in a loop inside it. In `++[>+[-]<-]`, the inner loop's total is 6. The outer loop's
//! is 17, of which 11 are its own.
//!
//! The counts are exact, and are those of the source: a round that a shortcut saved counts too.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::outline::{Outline, Role};
use super::{Instrumented, ProbeRecord, table};
use crate::front::describe;
use crate::source::{Span, visible};

const MOST_LOOPS: usize = 10;
/// So many characters of a loop's source are shown.
const LONGEST_EXCERPT: usize = 32;
/// The columns before this one hold numbers.
const FIRST_TEXT_COLUMN: usize = 3;

pub struct CommandCounts {
    pub commands: u128,
    /// Those that have run, the hottest first.
    pub loops: Vec<LoopCount>,
}

pub struct LoopCount {
    pub span: Span,
    pub rounds: u128,
    /// The commands that ran in this loop, but not in one inside it.
    pub own: u128,
    pub total: u128,
}

/// A loop whose total has yet to be taken off that of the loop around it.
struct Unclaimed {
    head: usize,
    total: u128,
}

/// The table that `--profile` shows.
pub fn report(program: &Instrumented, records: &[ProbeRecord], next_operation: usize) -> String {
    let CommandCounts { commands, loops } = count(&program.outline, records, next_operation);
    let heading = format!("profile of {commands} command{}", if commands == 1 { "" } else { "s" });
    if loops.is_empty() {
        return format!("{heading}: no loop ran\n");
    }
    let share = |part: u128| format!("{:.1}%", 100.0 * part as f64 / commands.max(1) as f64);
    let row = |count: &LoopCount| {
        let (place, source) = (program.place(count.span), excerpt(program, count.span));
        vec![share(count.own), share(count.total), count.rounds.to_string(), place, source]
    };
    let titles = ["share", "with inner loops", "rounds", "loop", ""].map(String::from).to_vec();
    let rows: Vec<_> = [titles].into_iter().chain(loops.iter().take(MOST_LOOPS).map(row)).collect();
    let mut text =
        format!("{heading}\n{}", table::lay_out(&rows, |column| column >= FIRST_TEXT_COLUMN));
    if let Some(others @ [_, ..]) = loops.get(MOST_LOOPS..) {
        let rest = share(others.iter().map(|count| count.own).sum());
        text += &format!("  and {rest} in {} more\n", others.len());
    }
    text
}

pub fn count(outline: &Outline, records: &[ProbeRecord], next_operation: usize) -> CommandCounts {
    let runs = count_runs(outline, records, next_operation);
    // A running total, so that the commands in a range of operations are a difference of two
    // entries.
    let mut commands_before = vec![0];
    // How many times a `continue` has jumped to each operation.
    let mut jumps_back: FxHashMap<usize, u128> = FxHashMap::default();
    for (index, operation) in outline.operations.iter().enumerate() {
        commands_before.push(commands_before[index] + runs[index] * u128::from(operation.commands));
        if let Some(target) = operation.jumps_to.filter(|target| *target < index) {
            *jumps_back.entry(target).or_default() += runs[index];
        }
    }

    let mut loops = Vec::new();
    // Inner loops come first, so each waits here until the loop around it comes.
    let mut unclaimed: Vec<Unclaimed> = Vec::new();
    for repeated in &outline.loops {
        let (head, end) = (*repeated.operations.start(), *repeated.operations.end());
        let total = commands_before[end + 1] - commands_before[head];
        let first_inner = unclaimed.partition_point(|earlier| earlier.head < head);
        let in_inner_loops: u128 = unclaimed.drain(first_inner..).map(|inner| inner.total).sum();
        unclaimed.push(Unclaimed { head, total });
        // If the body starts with another loop, the `continue`s of that one come here too.
        let rounds = runs[head + 1].saturating_sub(*jumps_back.get(&(head + 1)).unwrap_or(&0));
        if rounds > 0 {
            loops.push(LoopCount {
                span: repeated.span,
                rounds,
                own: total - in_inner_loops,
                total,
            });
        }
    }
    loops.sort_by_key(|count| (Reverse(count.own), count.span));
    CommandCounts { commands: commands_before[outline.operations.len()], loops }
}

/// How often each operation has run. Only the first of each block has been counted.
fn count_runs(outline: &Outline, records: &[ProbeRecord], next_operation: usize) -> Vec<u128> {
    let mut runs: Vec<u128> = Vec::with_capacity(records.len());
    let (mut block_start, mut block_runs) = (0, 0);
    for (index, (operation, record)) in outline.operations.iter().zip(records).enumerate() {
        if operation.starts_block {
            (block_start, block_runs) = (index, record.count);
        } else if let Role::Shortcut(_) = operation.role {
            // The rounds that it saved count for the whole body, which is this block.
            runs[block_start..].iter_mut().for_each(|count| *count += record.count);
            block_runs += record.count;
        }
        // The block that is under way has been counted, but the rest of it has not run.
        block_runs = block_runs.saturating_sub(u128::from(index == next_operation));
        runs.push(block_runs);
    }
    runs
}

/// The start of a loop's source, without its comments.
fn excerpt(program: &Instrumented, span: Span) -> String {
    let code =
        describe(program.language).rules.without_comments(&program.source.text()[span.range()]);
    let mut characters = code.chars();
    let mut shown: String = characters.by_ref().take(LONGEST_EXCERPT).collect();
    shown.extend(characters.next().map(|_| '…'));
    visible(&shown)
}
