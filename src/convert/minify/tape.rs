//! Minifies brainfuck.
//!
//! Each round asks the analysis which statements can run, drops the others, merges additions, and
//! lets [`unseen`] drop what nobody can see. In `,>+<.>-<.` the `+` and the `-` merge to nothing,
//! and the moves between them then cancel, which leaves `,..`.
//!
//! Nothing is ever added: statements are dropped or merged, and the pointer takes the shortest way
//! between those that are left. So the result is no longer than the source's commands.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{MOST_ROUNDS, unseen};
use crate::analysis::{Domain, Extents, Facts, Observer, Value, Walker};
use crate::convert::size_limit::LimitedCode;
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Arithmetic, Block, Kind, Place, Program, Statement};

const CELL: Place = Place::Cell(0);
/// The analysis may spend this on following loops round by round, which can show that a later loop
/// is never entered.
const FUEL: usize = 200_000;

pub fn minify(source: &Program) -> Result<String, Diagnostic> {
    let mut program = source.clone();
    for _ in 0..MOST_ROUNDS {
        let before = ir::size(&program.body);
        let mut runnable = Runnable::default();
        Walker::run(&program, FUEL, &mut runnable);
        program.body = tidy(std::mem::take(&mut program.body), &runnable, program.arithmetic);
        unseen::remove(&mut program);
        if ir::size(&program.body) == before {
            break;
        }
    }
    let mut code = LimitedCode::default();
    let (lead, body) = without_outer_moves(&program.body);
    write(body, lead, &mut code);
    code.finish()
}

/// The statements that can run, by where they start in the source. A loop counts only if it can be
/// entered.
#[derive(Default)]
struct Runnable {
    starts: FxHashSet<u32>,
}

impl Observer<Value> for Runnable {
    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        let is_skipped_loop =
            matches!(statement.kind, Kind::Loop(_)) && before.get(CELL).as_constant() == Some(0);
        if !is_skipped_loop {
            self.starts.insert(statement.span.start);
        }
    }
}

/// Drops what cannot run, and merges each addition into the one before it to the same cell.
fn tidy(block: Block, runnable: &Runnable, arithmetic: Arithmetic) -> Block {
    let (mut kept, mut pointer) = (Block::new(), 0_i64);
    // For each cell, the index in `kept` of an addition whose result nothing has looked at yet.
    let mut mergeable: FxHashMap<i64, usize> = FxHashMap::default();
    let can_run = |statement: &Statement| runnable.starts.contains(&statement.span.start);
    for mut statement in block.into_iter().filter(can_run) {
        match &mut statement.kind {
            Kind::Move(distance) => pointer += i64::from(*distance),
            Kind::Add { amount, .. } => {
                // If there is no such addition, this one takes that role when it is pushed below.
                let earlier = *mergeable.entry(pointer).or_insert(kept.len());
                if let Some(Statement { kind: Kind::Add { amount: sum, .. }, .. }) =
                    kept.get_mut(earlier)
                {
                    *sum = arithmetic.reduce(*sum + *amount);
                    continue;
                }
            }
            Kind::Loop(repeated) => {
                mergeable.clear();
                repeated.body = tidy(std::mem::take(&mut repeated.body), runnable, arithmetic);
                // `[[…]]` tests the same cell twice.
                if let [Statement { kind: Kind::Loop(_), .. }] = repeated.body[..] {
                    statement = repeated.body.remove(0);
                }
            }
            // A read or a print stands between the additions before it and those after it.
            _ => _ = mergeable.remove(&pointer),
        }
        kept.push(statement);
    }
    kept.retain(|statement| !matches!(statement.kind, Kind::Add { amount: 0, .. }));
    with_joined_moves(kept)
}

fn with_joined_moves(mut block: Block) -> Block {
    block.dedup_by(|later, earlier| match (&later.kind, &mut earlier.kind) {
        (Kind::Move(more), Kind::Move(distance)) => {
            *distance += more;
            true
        }
        _ => false,
    });
    block.retain(|statement| statement.kind != Kind::Move(0));
    block
}

/// Drops the moves at both ends of a program, and returns the rest after its *lead*: the number of
/// `>` to write first.
///
/// Where the program ends makes no difference. Nor does where it starts, but many interpreters have
/// no cells to the left, so the moves that make room there stay. `>>>,<.` has a lead of 1.
fn without_outer_moves(body: &[Statement]) -> (i64, &[Statement]) {
    let distance = |statement: &Statement| match statement.kind {
        Kind::Move(distance) => Some(i64::from(distance)),
        _ => None,
    };
    let source_lead = body.iter().map_while(distance).sum::<i64>().max(0);
    let opening_moves = body.iter().map_while(distance).count();
    let body = &body[opening_moves..];
    let closing_moves = body.iter().rev().map_while(distance).count();
    let body = &body[..body.len() - closing_moves];
    let needed = Extents::new([body]).of(body).visited.left.map_or(source_lead, i64::abs);
    (source_lead.min(needed), body)
}

/// Writes `block`, which starts `lead` cells to the right of the pointer.
fn write(block: &[Statement], lead: i64, code: &mut LimitedCode) {
    // The additions that are not written yet, and the next statement, by distance from the pointer.
    let (mut additions, mut next) = (BTreeMap::new(), lead);
    for statement in block {
        let command = match &statement.kind {
            Kind::Move(distance) => {
                next += i64::from(*distance);
                continue;
            }
            Kind::Add { amount, .. } => {
                *additions.entry(next).or_default() += amount;
                continue;
            }
            Kind::Read(_) => ",",
            Kind::Print(..) => ".",
            _ => "[",
        };
        write_additions(std::mem::take(&mut additions), std::mem::take(&mut next), code);
        code.push(command);
        if let Kind::Loop(repeated) = &statement.kind {
            write(&repeated.body, 0, code);
            code.push("]");
        }
    }
    write_additions(additions, next, code);
}

/// Writes the `additions`, which map a cell to its amount, in one sweep that heads towards the cell
/// `end`. Then it goes there.
fn write_additions(additions: BTreeMap<i64, i64>, end: i64, code: &mut LimitedCode) {
    let mut stops: Vec<(i64, i64)> = additions.into_iter().collect();
    if end < 0 {
        stops.reverse();
    }
    let mut pointer = 0;
    for (cell, amount) in stops.into_iter().chain([(end, 0)]) {
        code.push_signed(cell - pointer, '>', '<');
        pointer = cell;
        code.push_signed(amount, '+', '-');
    }
}
