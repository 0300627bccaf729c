//! What the debugger knows of a program before it runs: its operations, and its loops.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::shortcuts::Shortcut;
use super::{Watching, checkpoints};
use crate::analysis::Extents;
use crate::eval::Code;
use crate::front::rules::Rules;
use crate::ir::flat::{Flat, Operation};
use crate::ir::{Condition, Kind, Program, Statement};
use crate::source::Span;

pub struct Outline {
    /// One for each of the interpreter's [operations](Code::flatten).
    pub operations: Vec<OperationOutline>,
    /// A loop comes after all those inside it.
    pub loops: Vec<LoopOutline>,
}

pub struct OperationOutline {
    pub role: Role,
    /// How many of the source's commands it stands for: `+++` is three.
    pub commands: u32,
    /// Whether a basic block starts here. All the operations of a block run equally often.
    pub starts_block: bool,
    /// Where it goes, if it is a `break` or a `continue`.
    pub jumps_to: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It starts something that the source does.
    Command,
    /// A `#` that is being watched.
    Checkpoint,
    /// It does all the rounds that a counting loop has left.
    Shortcut(Shortcut),
    /// It stands for no command: it is the second half of one, a `#` that is not being watched, or
    /// a part of esox's own way of jumping.
    Plumbing,
}

pub struct LoopOutline {
    /// From the loop's first test, its *head*, to its `Repeat`. Each round starts one past the
    /// head.
    pub operations: RangeInclusive<usize>,
    pub span: Span,
    /// How far each round moves the pointer, if that is always the same.
    pub shift: Option<i64>,
    /// Whether its rounds may add more and more cells to the tape.
    pub may_drift: bool,
    /// Whether that is true of a loop inside it.
    pub inner_may_drift: bool,
}

impl Outline {
    pub fn new(
        program: &Program,
        shortcuts: &FxHashMap<Span, Shortcut>,
        watching: Watching,
        rules: &dyn Rules,
    ) -> Self {
        let flat = Code::flatten(&program.body);
        let outline = |(index, is_landing): (usize, bool)| {
            let (operation, commands) =
                (flat.operations[index], count_commands(&flat, index, rules));
            let role = match operation {
                Operation::Do(Statement { kind, .. }) if *kind == checkpoints::marker() => {
                    if watching.checkpoints {
                        Role::Checkpoint
                    } else {
                        Role::Plumbing
                    }
                }
                Operation::Do(Statement { kind: Kind::Assign(_), span }) => {
                    shortcuts.get(span).copied().map_or(Role::Plumbing, Role::Shortcut)
                }
                Operation::Do(Statement { kind: Kind::ReadCharacters(_), .. }) => Role::Command,
                _ if commands > 0 => Role::Command,
                _ => Role::Plumbing,
            };
            let follows_statement =
                index > 0 && matches!(flat.operations[index - 1], Operation::Do(_));
            let starts_block = is_landing || !follows_statement;
            let jumps_to = if let Operation::Jump(to) = operation { Some(to) } else { None };
            OperationOutline { role, commands, starts_block, jumps_to }
        };
        let operations = flat.landings().into_iter().enumerate().map(outline).collect();
        Self { operations, loops: find_loops(program, &flat) }
    }

    /// Whether each operation needs a probe. A probe is slow, so there are as few as will do.
    pub fn probes(&self, watching: Watching) -> Vec<bool> {
        let is_wanted = |operation: &OperationOutline| match operation.role {
            Role::Checkpoint => true,
            Role::Shortcut(_) => watching.loops,
            Role::Command | Role::Plumbing => watching.loops && operation.starts_block,
        };
        let mut is_probed: Vec<bool> = self.operations.iter().map(is_wanted).collect();
        for drifter in self.loops.iter().filter(|outline| outline.may_drift) {
            // These note the tape's size when the loop is entered, and at the start of each round.
            let head = *drifter.operations.start();
            is_probed[head] = true;
            is_probed[head + 1] |= drifter.inner_may_drift;
        }
        is_probed
    }
}

/// How many of the source's commands the operation at `index` stands for.
fn count_commands(flat: &Flat, index: usize, rules: &dyn Rules) -> u32 {
    let span = flat.origins[index].span;
    // PlusOrMinus's `-` and the `#` of `;#` are a print, and then a store.
    let follows_its_print = index.checked_sub(1).is_some_and(|before| {
        matches!(flat.operations[before], Operation::Do(Statement { kind: Kind::Print(..), .. }))
            && flat.origins[before].span == span
    });
    match flat.operations[index] {
        Operation::Do(statement) => match statement.kind {
            Kind::Add { .. } | Kind::CheckedAdd { .. } | Kind::Move(_) | Kind::Set { .. }
                if !follows_its_print =>
            {
                rules.commands_in_run(span) as u32
            }
            Kind::Print(..) | Kind::Read(_) | Kind::Fail(_) | Kind::Loop(_) => 1,
            _ => 0,
        },
        Operation::Test { condition, .. } | Operation::Repeat { condition, .. } => {
            u32::from(matches!(condition, Condition::Zero(_) | Condition::NonZero(_)))
        }
        _ => 0,
    }
}

fn find_loops(program: &Program, flat: &Flat) -> Vec<LoopOutline> {
    let extents = Extents::new([&program.body[..]]);
    let mut statements = Vec::new();
    program.visit(&mut |statement| statements.push(statement));
    // Where the latest loop that may drift ends. If that is after a head, it is inside that loop.
    let mut last_drifter_end = None;
    let outline = |(end, operation): (usize, &Operation)| {
        let Operation::Repeat { head, .. } = *operation else { return None };
        let statement = statements[flat.origins[head].statement? as usize];
        let Kind::Loop(repeated) = &statement.kind else { return None };
        let shift = extents.of(&repeated.body).distance();
        // `[>]` stops at the first new cell that it comes to.
        let only_moves = repeated.body.iter().all(|inner| matches!(inner.kind, Kind::Move(_)));
        let may_drift = program.tape.is_some() && shift != Some(0) && !only_moves;
        let inner_may_drift = last_drifter_end.is_some_and(|inner_end| inner_end > head);
        if may_drift {
            last_drifter_end = Some(end);
        }
        // A loop that is made of jumps may have no source of its own at one end, or at both.
        let ends = [statement.span, repeated.end].into_iter().filter(|span| !span.is_empty());
        let inside = || {
            flat.origins[head..end].iter().map(|origin| origin.span).find(|span| !span.is_empty())
        };
        let span = ends.reduce(Span::join).or_else(inside).unwrap_or_default();
        Some(LoopOutline { operations: head..=end, span, shift, may_drift, inner_may_drift })
    };
    flat.operations.iter().enumerate().filter_map(outline).collect()
}
