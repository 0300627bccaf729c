//! The optimiser: one file a pass, listed here in the order in which they run.
//!
//! Every pass keeps what the [IR's contract](crate::ir) calls observable. None may take more than
//! linear time, so analyses give up on what is too deep or too large; giving up is always safe.

pub mod algebra;
mod bounds;
mod branchless;
mod closed_forms;
mod dead_stores;
mod detours;
mod division;
mod fast_forward;
mod guesses;
mod ladders;
mod left_end;
mod likely_ways;
#[cfg(test)]
mod manual;
mod merge;
pub mod multiply;
mod needless_ifs;
pub mod needless_rules;
pub mod offsets;
mod output;
mod overflow;
mod precompute;
pub mod propagate;
mod registers;
mod ring;
mod routines;
mod runs;
mod scans;
mod shifts;
mod shortcuts;
#[cfg(test)]
mod tests;
mod trial;

use crate::ir::{Block, If, Kind, Program, Statement, validate};
use crate::source::Span;

/// A pass and its name.
type Pass = (&'static str, fn(&mut Program));

/// These recognise idioms by their shape, before anything else blurs it.
const IDIOMS: &[Pass] = &[
    ("left end", left_end::run),
    ("runs", runs::run),
    ("routines", routines::run),
    ("offsets", offsets::run),
    ("overflow", overflow::run),
    ("scans", scans::run),
    ("multiply", multiply::run),
    ("ladders", ladders::run),
    ("registers", registers::run),
    ("division", division::run),
    ("guesses", guesses::run),
];

/// Each of these makes work for the others, so they repeat while the program shrinks by a
/// thousandth or more.
const SIMPLIFY: &[Pass] = &[
    ("propagate", propagate::run),
    ("offsets", offsets::run),
    ("merge", merge::run),
    ("needless ifs", needless_ifs::run),
    ("closed forms", closed_forms::run),
];
const MOST_ROUNDS: usize = 5;
/// With more statements than this, later rounds take long and find little.
const LARGE: usize = 30_000;
const MOST_ROUNDS_IF_LARGE: usize = 2;

/// These keep a loop and put a shortcut into it, so they do not repeat. `division` runs again
/// for the loops that have only now become simple enough.
const SHORTCUTS: &[Pass] = &[
    ("division", division::run),
    ("fast forward", fast_forward::run),
    ("propagate", propagate::run),
    ("branchless", branchless::run),
    ("output", output::run),
    ("merge", merge::run),
    // A dead store can be what tells `propagate` that a cell is zero, so they go only now.
    ("dead stores", dead_stores::run),
    ("likely ways", likely_ways::run),
];

/// After precomputation. Only `visits` may follow `bounds`: no other pass knows about unchecked moves.
const FINISH: &[Pass] = &[
    ("detours", detours::run),
    ("merge", merge::run),
    ("shifts", shifts::run),
    ("bounds", bounds::run),
    ("visits", left_end::visits_to_moves),
];

/// On a ring, a cell comes round again. These are the passes that never look past a move.
const ON_A_RING: &[Pass] = &[
    ("runs", runs::run),
    ("offsets", offsets::run),
    ("overflow", overflow::run),
    ("ring scans", ring::scans),
    ("multiply", multiply::run),
    ("ladders", ladders::run),
    ("merge", merge::run),
    ("closed forms", closed_forms::run),
    ("output", output::run),
    ("merge", merge::run),
];

/// Takes plain IR to optimised IR. `precompute` is the budget in steps; `None` is the default.
pub fn optimise(program: Program, precompute: Option<u64>) -> Program {
    optimise_watched(program, precompute, &mut |pass, program| {
        debug_assert_eq!(validate(program), Ok(()), "after the {pass} pass");
    })
}

/// Makes routines however little that saves.
#[cfg(test)]
pub fn share_all_routines(mut program: Program) -> Program {
    routines::share(&mut program, 0);
    program
}

/// Optimises, and shows the program to `watch` after each pass.
fn optimise_watched(
    mut program: Program,
    precompute: Option<u64>,
    watch: &mut dyn FnMut(&str, &Program),
) -> Program {
    let mut apply = |passes: &[Pass], program: &mut Program| {
        for (name, pass) in passes {
            pass(program);
            watch(name, program);
        }
    };
    let steps_ahead = precompute.unwrap_or(precompute::DEFAULT_STEPS);
    apply(&[("needless rules", needless_rules::run)], &mut program);
    if program.ring_size().is_some() {
        apply(ON_A_RING, &mut program);
        precompute::run(&mut program, steps_ahead);
        apply(&[("precompute", |_| ())], &mut program);
        return program;
    }
    apply(IDIOMS, &mut program);
    for _ in 0..if program.size() > LARGE { MOST_ROUNDS_IF_LARGE } else { MOST_ROUNDS } {
        let before = program.size();
        apply(SIMPLIFY, &mut program);
        if program.size() + before / 1000 >= before {
            break;
        }
    }
    apply(SHORTCUTS, &mut program);
    precompute::run(&mut program, steps_ahead);
    apply(&[("precompute", |_| ())], &mut program);
    apply(FINISH, &mut program);
    program
}

/// Rebuilds every block, innermost first. `rewrite` appends what each statement becomes.
pub fn rewrite_statements(program: &mut Program, rewrite: &mut impl FnMut(Statement, &mut Block)) {
    program.blocks_mut().for_each(|body| rewrite_block(body, rewrite));
}

fn rewrite_block(block: &mut Block, rewrite: &mut impl FnMut(Statement, &mut Block)) {
    let mut output = Block::with_capacity(block.len());
    for mut statement in std::mem::take(block) {
        statement.kind.blocks_mut().for_each(|inner| rewrite_block(inner, rewrite));
        rewrite(statement, &mut output);
    }
    output.shrink_to_fit();
    *block = output;
}

/// Appends an `if`, in a form that has no empty first arm.
pub fn push_branch(branch: If, span: Span, output: &mut Block) {
    match branch.condition.negated() {
        _ if branch.then.is_empty() && branch.otherwise.is_empty() => {}
        Some(negated) if branch.then.is_empty() => {
            output.push(Kind::branch(negated, branch.otherwise, Block::new()).at(span))
        }
        _ => output.push(Kind::If(Box::new(branch)).at(span)),
    }
}
