//! Prints a sum in place of adding, printing and taking away again.
//!
//! `a += 48; print a; a -= 48` is how brainfuck prints a digit and keeps it. The addition is put off
//! until after the print, and [`inline`](super::inline) then cancels it.

use super::Footprint;
use crate::ir::{Expr, Kind, Place, Program, Statement};
use crate::opt::rewrite_statements;

/// How many statements back the addition is looked for.
const FURTHEST_ADDITION: usize = 12;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |statement, output| {
        if let Some((_, value)) = statement.kind.single_store()
            && let Some(place) = value.as_offset_place()
            && let amount = arithmetic.reduce(value.constant_part().wrapping_neg())
            && let Some(index) = addition_before_prints(output, place, amount)
        {
            let (addition, sum) = (output.remove(index), Expr::from(place).with_constant(amount));
            for later in &mut output[index..] {
                if let Kind::Print(_, printed) = &mut later.kind {
                    **printed =
                        arithmetic.substitute(printed, |read| (read == place).then(|| sum.clone()));
                }
            }
            output.push(addition.kind.at(statement.span));
        }
        output.push(statement);
    });
}

/// The position of `place += amount`, if prints have used the place since, and nothing else has.
fn addition_before_prints(block: &[Statement], place: Place, amount: i64) -> Option<usize> {
    let mut is_printed = false;
    for (index, statement) in block.iter().enumerate().rev().take(FURTHEST_ADDITION) {
        if statement.kind == (Kind::Add { place, amount }) {
            return is_printed.then_some(index);
        }
        if Footprint::of_one(statement)?.used.contains(&place) {
            is_printed = matches!(statement.kind, Kind::Print(..));
            if !is_printed {
                return None;
            }
        }
    }
    None
}
