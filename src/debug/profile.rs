//! Counts the commands that have run in each loop, and lists the loops with the most.
//!
//! The counts are exact, and are those of the source: a round that a shortcut saved counts too.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::outline::{Outline, Role};
use super::{Instrumented, Reading, table};
use crate::front::describe;
use crate::source::{Span, visible};

const MOST_LOOPS: usize = 10;
/// So many characters of a loop's source are shown.
const LONGEST_EXCERPT: usize = 32;

pub struct Profile {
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

/// `here` is the operation that runs next.
pub fn report(program: &Instrumented, readings: &[Reading], here: usize) -> String {
    let Profile { commands, loops } = count(&program.outline, readings, here);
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
    let mut text = format!("{heading}\n{}", table::lay_out(&rows, |column| column >= 3));
    if let Some(others @ [_, ..]) = loops.get(MOST_LOOPS..) {
        let rest = share(others.iter().map(|count| count.own).sum());
        text += &format!("  and {rest} in {} more\n", others.len());
    }
    text
}

pub fn count(outline: &Outline, readings: &[Reading], here: usize) -> Profile {
    let runs = runs(outline, readings, here);
    // The commands in a range of operations are a difference of two of these.
    let mut commands_before = vec![0];
    let mut jumps_back: FxHashMap<usize, u128> = FxHashMap::default();
    for (index, operation) in outline.operations.iter().enumerate() {
        commands_before.push(commands_before[index] + runs[index] * u128::from(operation.commands));
        if let Some(target) = operation.jumps_to.filter(|target| *target < index) {
            *jumps_back.entry(target).or_default() += runs[index];
        }
    }

    let mut loops = Vec::new();
    // The head and the total of each loop whose outer loop has yet to come.
    let mut unclaimed: Vec<(usize, u128)> = Vec::new();
    for repeated in &outline.loops {
        let (head, end) = (*repeated.operations.start(), *repeated.operations.end());
        let total = commands_before[end + 1] - commands_before[head];
        let first_inner = unclaimed.partition_point(|(inner_head, _)| *inner_head < head);
        let inner: u128 = unclaimed.drain(first_inner..).map(|(_, total)| total).sum();
        unclaimed.push((head, total));
        // If the body starts with another loop, the `continue`s of that one come here too.
        let rounds = runs[head + 1].saturating_sub(*jumps_back.get(&(head + 1)).unwrap_or(&0));
        if rounds > 0 {
            loops.push(LoopCount { span: repeated.span, rounds, own: total - inner, total });
        }
    }
    loops.sort_by_key(|count| (Reverse(count.own), count.span));
    Profile { commands: commands_before[outline.operations.len()], loops }
}

/// How often each operation has run. Only the first of each block has been counted.
fn runs(outline: &Outline, readings: &[Reading], here: usize) -> Vec<u128> {
    let mut runs: Vec<u128> = Vec::with_capacity(readings.len());
    let (mut block_start, mut block_runs) = (0, 0);
    for (index, (operation, reading)) in outline.operations.iter().zip(readings).enumerate() {
        if operation.starts_block {
            (block_start, block_runs) = (index, reading.count);
        } else if let Role::Shortcut(_) = operation.role {
            runs[block_start..].iter_mut().for_each(|count| *count += reading.count);
            block_runs += reading.count;
        }
        // The block that is under way has been counted, but the rest of it has not run.
        block_runs = block_runs.saturating_sub(u128::from(index == here));
        runs.push(block_runs);
    }
    runs
}

/// The start of a loop's source. Comments are left out, and a grid's loop has no text.
fn excerpt(program: &Instrumented, span: Span) -> String {
    let code =
        describe(program.language).rules.without_comments(&program.source.text()[span.range()]);
    let mut characters = code.chars();
    let mut shown: String = characters.by_ref().take(LONGEST_EXCERPT).collect();
    shown.extend(characters.next().map(|_| '…'));
    visible(&shown)
}
