//! Removes a read whose characters are thrown away unseen.
//!
//! A `$+-?` program cannot help reading, so one that wants no input counts its registers down to
//! zero. That is a program without input, and converts as one.

use crate::ir::{self, Kind, Place, Program, Statement};
use crate::source::Span;

/// Removes the read at the start of `program`, unless one of its characters may be used. A read
/// that stays is given the span of that use, so that a refusal has something to point at.
pub fn remove(program: &mut Program) {
    let [Statement { kind: Kind::ReadCharacters(places), span }, rest @ ..] = &mut program.body[..]
    else {
        return;
    };
    match places.iter().filter_map(|place| first_use(*place, rest)).min() {
        Some(used) => *span = used,
        // The places now start at zero, which the empty line would have put there too.
        None => drop(program.body.remove(0)),
    }
}

/// The first statement whose effect may depend on the character that `place` starts with.
fn first_use(place: Place, block: &[Statement]) -> Option<Span> {
    // A character is not negative, so counting down clears it unless something was subtracted.
    let mut added = 0;
    for statement in block {
        match &statement.kind {
            Kind::Add { place: changed, amount } if *changed == place => added += amount,
            kind if added >= 0 && counts_down(kind, place) => return None,
            _ if mentions(statement, place) => return Some(statement.span),
            _ => {}
        }
    }
    None
}

fn counts_down(kind: &Kind, place: Place) -> bool {
    matches!(kind, Kind::Loop(repeated)
        if repeated.condition.non_zero_place() == Some(place)
            && matches!(&repeated.body[..], [only] if only.kind == Kind::Add { place, amount: -1 }))
}

fn mentions(statement: &Statement, place: Place) -> bool {
    ir::any(std::slice::from_ref(statement), &|kind| {
        let mut found = false;
        kind.each_read(&mut |read| found |= read == place);
        found
    })
}
