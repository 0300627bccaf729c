//! Replaces a loop that only adds constants with the products that it computes.
//!
//! `[->+++<]` becomes `cell[1] += 3 * cell[0]; cell[0] = 0`, and `[-]` becomes `cell[0] = 0`.
//! An odd step reaches zero from anywhere. An even one can jump over it, and then the loop never
//! ends, so `[-->+<]` first tests that the cell is even.

use super::algebra::{constant_additions, rounds_until_zero};
use super::rewrite_statements;
use crate::ir::{Arithmetic, Block, Condition, Expr, Kind, Loop, Operator, Program};
use crate::source::Span;

/// Ordering the stores of one assignment takes quadratic time, so longer ones come in parts.
const STORES_AT_ONCE: usize = 16;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    if !arithmetic.is_wrapping() {
        return;
    }
    rewrite_statements(program, &mut |statement, output| {
        if let Kind::Loop(repeated) = &statement.kind
            && let Some(products) =
                products(repeated, statement.span.join(repeated.end), arithmetic)
        {
            output.extend(products);
        } else {
            output.push(statement);
        }
    });
}

/// What stands for the loop, if it only adds constants. Only the last store changes the counter.
pub fn products(repeated: &Loop, span: Span, arithmetic: Arithmetic) -> Option<Block> {
    let counter = repeated.condition.non_zero_place()?;
    let mut additions = constant_additions(&repeated.body, arithmetic)?;
    let hang_if = |value: Expr| {
        Kind::branch(Condition::NonZero(value), vec![Kind::hang(span).at(span)], Block::new())
    };
    let Some(step) = additions.remove(&counter) else {
        // The counter never changes, so the loop is either skipped or endless.
        return Some(vec![hang_if(counter.into()).at(span)]);
    };

    // A step is an odd number times a power of two. A step of -6 gets to zero in half as many rounds
    // as one of -3 does, provided that the counter is even.
    let twos = step.trailing_zeros();
    let power_of_two = Expr::constant(arithmetic.reduce(1 << twos));
    let rounds_of_odd_step = rounds_until_zero(&counter.into(), step >> twos, arithmetic)?;
    let rounds = arithmetic.apply(Operator::Quotient, rounds_of_odd_step, power_of_two.clone());

    let mut kinds = Vec::new();
    if twos > 0 {
        kinds.push(hang_if(arithmetic.apply(Operator::Remainder, counter.into(), power_of_two)));
    }
    let sums = additions
        .into_iter()
        .map(|(place, amount)| (place, arithmetic.add_multiple(&place.into(), amount, &rounds)));
    let stores: Vec<_> = sums.chain([(counter, Expr::default())]).collect();
    kinds.extend(stores.chunks(STORES_AT_ONCE).filter_map(|part| Kind::assign(part.to_vec())));
    Some(kinds.into_iter().map(|kind| kind.at(span)).collect())
}
