//! Replaces a loop that counts by one, and only adds constants, with what it adds.
//!
//! `[--->+<]` stays a loop. It adds `171 * a`, which is true and tells a reader nothing.

use crate::ir::{Arithmetic, Kind, Loop, Program};
use crate::opt::algebra::constant_additions;
use crate::opt::multiply::products;
use crate::opt::rewrite_statements;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |statement, output| {
        if let Kind::Loop(repeated) = &statement.kind
            && is_plain_count(repeated, arithmetic)
            && let Some(stores) = products(repeated, statement.span.join(repeated.end), arithmetic)
        {
            return output.extend(stores);
        }
        output.push(statement);
    });
}

/// Whether the loop counts by one, or does nothing but clear its cell, as `[---]` does.
fn is_plain_count(repeated: &Loop, arithmetic: Arithmetic) -> bool {
    let Some(mut additions) = constant_additions(&repeated.body, arithmetic) else { return false };
    let counter = repeated.condition.non_zero_place();
    let Some(step) = counter.and_then(|counter| additions.remove(&counter)) else { return false };
    let only_clears = additions.is_empty() && step % 2 != 0;
    matches!(step, 1 | -1) || only_clears
}
