//! Removes a read whose characters are thrown away unseen.
//!
//! A `$+-?` program cannot help reading, so one that wants no input counts its registers down to
//! zero. That is a program without input, and converts as one.

use crate::ir::{self, Kind, Place, Program, Statement};

pub fn remove(program: &mut Program) {
    if let [Statement { kind: Kind::ReadCharacters(places), .. }, rest @ ..] = &program.body[..]
        && places.iter().all(|place| is_never_seen(*place, rest))
    {
        // The places now start at zero, which the empty line would have put there too.
        program.body.remove(0);
    }
}

/// Whether what `block` does is the same for every character that `place` may hold at its start.
fn is_never_seen(place: Place, block: &[Statement]) -> bool {
    // A character is not negative, so counting down clears it unless something was subtracted.
    let mut added = 0;
    for statement in block {
        match &statement.kind {
            Kind::Add { place: changed, amount } if *changed == place => added += amount,
            kind if counts_down(kind, place) => return added >= 0,
            _ if mentions(statement, place) => return false,
            _ => {}
        }
    }
    true
}

fn counts_down(kind: &Kind, place: Place) -> bool {
    matches!(kind, Kind::Loop(it)
        if it.condition.non_zero_place() == Some(place)
            && matches!(&it.body[..], [only] if only.kind == Kind::Add { place, amount: -1 }))
}

fn mentions(statement: &Statement, place: Place) -> bool {
    ir::any(std::slice::from_ref(statement), &|kind| {
        let mut found = false;
        kind.each_read(&mut |read| found |= read == place);
        found
    })
}
