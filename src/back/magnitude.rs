//! Whether a program's unbounded variables can outgrow 64 bits.
//!
//! Outside loops, the bound follows the arithmetic. A loop that multiplies has none. A loop that
//! only adds constants is taken to run at most 2^56 rounds, which is years at any speed; back ends
//! see to it that no compiler takes a shortcut through those rounds.

use crate::ir::{Atom, Expr, Kind, Place, Program, Statement, visit};

const MOST_ROUNDS: u64 = 1 << 56;

pub fn needs_big_integers(program: &Program) -> bool {
    !program.arithmetic.is_wrapping()
        && follow(&program.body, &mut vec![0; program.variables.len()]).is_none()
}

/// Takes a bound on each variable's magnitude through `block`. `None` if one gets too large.
fn follow(block: &[Statement], bounds: &mut [u64]) -> Option<()> {
    for Statement { kind, .. } in block {
        match kind {
            Kind::If(it) => {
                let mut otherwise = bounds.to_vec();
                follow(&it.then, bounds)?;
                follow(&it.otherwise, &mut otherwise)?;
                bounds
                    .iter_mut()
                    .zip(otherwise)
                    .for_each(|(bound, other)| *bound = other.max(*bound));
            }
            Kind::Loop(it) => {
                let mut fits = Some(());
                visit(&it.body, &mut |inner| {
                    fits = fits.and_then(|()| repeat(&inner.kind, bounds))
                });
                fits?;
            }
            Kind::ReadCharacters(places) => {
                places.iter().try_for_each(|place| set(bounds, *place, char::MAX.into()))?
            }
            _ => {
                let before = bounds.to_vec();
                for (place, value) in kind.stores().unwrap_or_default() {
                    set(bounds, place, bound(&value, &before)?)?;
                }
            }
        }
    }
    Some(())
}

/// Allows for a statement that runs any number of times, in any order with the others.
fn repeat(kind: &Kind, bounds: &mut [u64]) -> Option<()> {
    for (place, value) in kind.stores().unwrap_or_default() {
        let times = match kind {
            Kind::Add { .. } => MOST_ROUNDS,
            _ => value.as_constant().map(|_| 1)?,
        };
        let growth = value.constant_part().unsigned_abs().checked_mul(times)?;
        set(bounds, place, bound(&place.into(), bounds)?.checked_add(growth)?)?;
    }
    Some(())
}

fn set(bounds: &mut [u64], place: Place, bound: u64) -> Option<()> {
    let Place::Variable(index) = place else { return None };
    i64::try_from(bound).ok().map(|_| bounds[index as usize] = bound)
}

fn bound(value: &Expr, bounds: &[u64]) -> Option<u64> {
    value.terms().iter().try_fold(value.constant_part().unsigned_abs(), |sum, term| {
        let product = term.factors.iter().try_fold(
            term.coefficient.unsigned_abs(),
            |product, atom| match atom {
                Atom::Place(Place::Variable(index)) => product.checked_mul(bounds[*index as usize]),
                Atom::Place(_) => None,
                // No operator gives more than its left operand.
                Atom::Apply(_, operands) => product.checked_mul(bound(&operands[0], bounds)?),
            },
        );
        sum.checked_add(product?)
    })
}
