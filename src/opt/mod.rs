//! The optimiser: one file a pass, listed here in the order in which they run.
//!
//! A *pass* takes a program to another that does the same, in all that the
//! [IR's contract](crate::ir) calls observable. None may take more than linear time, so passes give
//! up on what is too deep or too large. Giving up is always safe: the code stays as it was.
//!
//! The passes share these terms. A *round* is one run of a loop's body, and a loop's *counter* is the
//! place that it tests. A *walk* is a loop whose rounds move the pointer, each by one *stride*.
//!
//! Some files are not passes, but serve them: [`algebra`] writes code as formulas, `trial` finds what
//! is likely, `shortcuts` weighs shortcuts by that, and `rewrite` rebuilds blocks.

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
mod rewrite;
mod ring;
mod routines;
mod runs;
mod scans;
mod shifts;
mod shortcuts;
#[cfg(test)]
mod tests;
mod trial;

pub use rewrite::{push_branch, rewrite_statements};

use crate::ir::{Program, validate};

/// The name of a pass, as `docs/optimiser.md` has it, and its function.
type Pass = (&'static str, fn(&mut Program));

/// This comes first, since it can turn a ring into an ordinary tape, which gets more passes.
const RULES: &[Pass] = &[("needless rules", needless_rules::run)];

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

/// Each of these makes work for the others, so they repeat while the program shrinks.
const SIMPLIFY: &[Pass] = &[
    ("propagate", propagate::run),
    ("offsets", offsets::run),
    ("merge", merge::run),
    ("needless ifs", needless_ifs::run),
    ("closed forms", closed_forms::run),
];
const MOST_REPEATS: usize = 5;
/// They stop once a repeat has removed no more than one in this many statements.
const NEGLIGIBLE_ONE_IN: usize = 1000;
/// With more statements than this, further repeats take long and find little.
const LARGE_PROGRAM: usize = 30_000;
const MOST_REPEATS_IF_LARGE: usize = 2;

/// Some of these keep a loop and put a shortcut into it, which a repeat would only add again.
/// `division` has a second turn, for the loops that have only now become simple enough.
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
    apply(RULES, &mut program, watch);
    let is_ring = program.ring_size().is_some();
    if is_ring {
        apply(ON_A_RING, &mut program, watch);
    } else {
        apply(IDIOMS, &mut program, watch);
        simplify(&mut program, watch);
        apply(SHORTCUTS, &mut program, watch);
    }
    precompute::run(&mut program, precompute.unwrap_or(precompute::DEFAULT_STEPS));
    watch("precompute", &program);
    if !is_ring {
        apply(FINISH, &mut program, watch);
    }
    program
}

fn simplify(program: &mut Program, watch: &mut dyn FnMut(&str, &Program)) {
    let is_large = program.size() > LARGE_PROGRAM;
    let most_repeats = if is_large { MOST_REPEATS_IF_LARGE } else { MOST_REPEATS };
    for _ in 0..most_repeats {
        let size_before = program.size();
        apply(SIMPLIFY, program, watch);
        let removed = size_before.saturating_sub(program.size());
        if removed <= size_before / NEGLIGIBLE_ONE_IN {
            break;
        }
    }
}

fn apply(passes: &[Pass], program: &mut Program, watch: &mut dyn FnMut(&str, &Program)) {
    for (name, pass) in passes {
        pass(program);
        watch(name, program);
    }
}
