//! Turns a simultaneous assignment into stores that run one after another.
//!
//! In `a, b = 0, a`, the store to `b` must come first, because it reads the old `a`. A store is
//! *free* to go next if no other store that is still waiting reads its place. In the swap
//! `a, b = b, a` neither is free, so one old value is saved first: `t0 = a; a = b; b = t0`.

use super::{Arithmetic, Atom, Expr, Place};

/// Orders `stores` so that none overwrites what a later one reads.
///
/// A division or minimum that is needed twice, and a value that a cycle would overwrite, go into
/// temporaries first. Those are numbered from `first_temporary`, and each is stored once.
pub fn schedule(
    stores: &[(Place, Expr)],
    arithmetic: Arithmetic,
    first_temporary: u32,
) -> Vec<(Place, Expr)> {
    let mut waiting = stores.to_vec();
    let mut ordered = Vec::with_capacity(stores.len());
    let mut next_temporary = first_temporary;
    // Makes the waiting stores read a new temporary in place of `atom`, and returns the store to
    // it.
    let mut save_in_temporary = |atom: Atom, waiting: &mut Vec<(Place, Expr)>| {
        let temporary = Place::Temporary(next_temporary);
        next_temporary += 1;
        for (_, value) in waiting {
            *value = arithmetic.rewrite(value, &|found| (*found == atom).then(|| temporary.into()));
        }
        (temporary, Expr::from(atom))
    };
    while let Some(atom) = repeated_operation(&waiting) {
        ordered.push(save_in_temporary(atom, &mut waiting));
    }
    while let Some((first, _)) = waiting.first() {
        let is_free = |(place, _): &(Place, Expr)| {
            waiting.iter().all(|(other, value)| other == place || !value.mentions(*place))
        };
        match waiting.iter().position(is_free) {
            Some(index) => ordered.push(waiting.remove(index)),
            None => {
                // Some stores wait for each other in a cycle. The first need not be one of them,
                // but saving its place frees it all the same, so the list always gets shorter.
                let atom = Atom::Place(*first);
                ordered.push(save_in_temporary(atom, &mut waiting));
            }
        }
    }
    ordered
}

/// An operation that occurs twice; inner ones come before those that hold them.
fn repeated_operation(stores: &[(Place, Expr)]) -> Option<Atom> {
    fn search<'a>(value: &'a Expr, seen: &mut Vec<&'a Atom>) -> Option<&'a Atom> {
        value.atoms().find_map(|atom| {
            let Atom::Apply(_, operands) = atom else { return None };
            let inner = operands.iter().find_map(|operand| search(operand, seen));
            let repeated = seen.contains(&atom).then_some(atom);
            seen.push(atom);
            inner.or(repeated)
        })
    }
    let mut seen = Vec::new();
    stores.iter().find_map(|(_, value)| search(value, &mut seen)).cloned()
}
