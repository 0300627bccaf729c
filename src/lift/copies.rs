//! Sees through a copy in a spare cell.
//!
//! brainfuck empties a cell in reading it, so it keeps a copy and then puts that back. After
//! `t = a`, the store `a = t` is made to read `a` in place of `t`. It is then `a = a`, and goes. A
//! division of `t` is rewritten in the same way, so that a reader sees that it is `a` that is
//! divided.

use std::collections::BTreeSet;

use super::Footprint;
use crate::ir::{Atom, Expr, Kind, Program};
use crate::opt::rewrite_statements;

/// How many statements back a copy is looked for.
const FURTHEST_COPY: usize = 16;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |statement, output| {
        let Some((target, mut value)) = statement.kind.single_store() else {
            return output.push(statement);
        };
        let mut changed_since = BTreeSet::new();
        let reach = if value.as_constant().is_some() { 0 } else { FURTHEST_COPY };
        for earlier in output.iter().rev().take(reach) {
            if let Kind::Assign(stores) = &earlier.kind
                && let [(spare, copied)] = &stores[..]
                && let Some(original) = copied.as_place()
                && (original == target || divides(&value))
                && !changed_since.contains(spare)
                && !changed_since.contains(&original)
            {
                value = arithmetic
                    .substitute(&value, |place| (place == *spare).then(|| copied.clone()));
            }
            let Some(footprint) = Footprint::of_one(earlier) else { break };
            changed_since.extend(footprint.written);
        }
        output.extend(Kind::assign([(target, value)]).map(|kind| kind.at(statement.span)));
    });
}

/// Whether `value` has a quotient or a remainder. Lifted code has no other operation.
pub fn divides(value: &Expr) -> bool {
    value.atoms().any(|atom| matches!(atom, Atom::Apply(..)))
}
