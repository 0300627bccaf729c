//! Minifies brainfuck.
//!
//! Nothing is ever added: statements are dropped or merged, and the pointer takes the shortest way
//! between those that are left. So the result is no longer than the source's commands.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{MOST_ROUNDS, unseen};
use crate::analysis::{Domain, Extents, Facts, Observer, Value, Walker};
use crate::convert::listing::Listing;
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Arithmetic, Block, Kind, Place, Program, Statement};

const CELL: Place = Place::Cell(0);
/// For following loops round by round, which can show that a later one is never entered.
const FUEL: usize = 200_000;

pub fn minify(source: &Program) -> Result<String, Diagnostic> {
    let mut program = source.clone();
    for _ in 0..MOST_ROUNDS {
        let before = ir::size(&program.body);
        let mut runs = CanRun::default();
        Walker::run(&program, FUEL, &mut runs);
        program.body = tidy(std::mem::take(&mut program.body), &runs, program.arithmetic);
        unseen::remove(&mut program);
        if ir::size(&program.body) == before {
            break;
        }
    }
    let mut code = Listing::default();
    let (lead, body) = without_outer_moves(&program.body);
    write(body, lead, &mut code);
    code.finish()
}

/// The statements that can run, by where they start. A loop counts only if it can be entered.
#[derive(Default)]
struct CanRun(FxHashSet<u32>);

impl Observer<Value> for CanRun {
    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        if !matches!(statement.kind, Kind::Loop(_)) || before.get(CELL).as_constant() != Some(0) {
            self.0.insert(statement.span.start);
        }
    }
}

/// Drops what cannot run, and merges each addition into the one before it to the same cell.
fn tidy(block: Block, runs: &CanRun, arithmetic: Arithmetic) -> Block {
    let (mut kept, mut pointer) = (Block::new(), 0_i64);
    // For each cell, the addition in `kept` that nothing has looked at since.
    let mut open: FxHashMap<i64, usize> = FxHashMap::default();
    for mut statement in
        block.into_iter().filter(|statement| runs.0.contains(&statement.span.start))
    {
        match &mut statement.kind {
            Kind::Move(distance) => pointer += i64::from(*distance),
            Kind::Add { amount, .. } => {
                let earlier = *open.entry(pointer).or_insert(kept.len());
                if let Some(Statement { kind: Kind::Add { amount: sum, .. }, .. }) =
                    kept.get_mut(earlier)
                {
                    *sum = arithmetic.reduce(*sum + *amount);
                    continue;
                }
            }
            Kind::Loop(repeated) => {
                open.clear();
                repeated.body = tidy(std::mem::take(&mut repeated.body), runs, arithmetic);
                // `[[…]]` tests the same cell twice.
                if let [Statement { kind: Kind::Loop(_), .. }] = repeated.body[..] {
                    statement = repeated.body.remove(0);
                }
            }
            _ => _ = open.remove(&pointer),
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

/// Where the program ends makes no difference. Nor does where it starts, but many interpreters have
/// no cells to the left, so the moves that make room there stay. Returns how many those are.
fn without_outer_moves(body: &[Statement]) -> (i64, &[Statement]) {
    let distance = |statement: &Statement| match statement.kind {
        Kind::Move(distance) => Some(i64::from(distance)),
        _ => None,
    };
    let lead = body.iter().map_while(distance).sum::<i64>().max(0);
    let body = &body[body.iter().map_while(distance).count()..];
    let body = &body[..body.len() - body.iter().rev().map_while(distance).count()];
    let needed = Extents::new([body]).of(body).visited.left.map_or(lead, i64::abs);
    (lead.min(needed), body)
}

/// Writes `block`, which starts `lead` cells to the right of the pointer.
fn write(block: &[Statement], lead: i64, code: &mut Listing) {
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

/// Makes the additions in one sweep that heads towards `end`, and then goes there.
fn write_additions(additions: BTreeMap<i64, i64>, end: i64, code: &mut Listing) {
    let mut stops: Vec<(i64, i64)> = additions.into_iter().collect();
    if end < 0 {
        stops.reverse();
    }
    let mut pointer = 0;
    for (cell, amount) in stops.into_iter().chain([(end, 0)]) {
        code.signed(cell - std::mem::replace(&mut pointer, cell), '>', '<');
        code.signed(amount, '+', '-');
    }
}
