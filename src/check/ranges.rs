//! Prints that fail whatever the input, found from the range of values that each variable can have.

use std::collections::BTreeMap;

use crate::analysis::{Domain, Facts, Observer, Range, Walker};
use crate::ir::{Arithmetic, Fault, Kind, Program, Statement, size};
use crate::source::Span;

/// Roughly how many statements the walk may follow round by round. Without that, nothing would be
/// known of a variable that a loop counts up or down.
const FUEL: usize = 200_000;
const FUEL_FOR_EACH_STATEMENT: usize = 4;

/// Each print that fails whenever it is reached, in the order of the source.
pub(super) fn failing_prints(program: &Program) -> Vec<(Fault, Span)> {
    let mut verdicts = Verdicts::default();
    Walker::run(program, FUEL + FUEL_FOR_EACH_STATEMENT * size(&program.body), &mut verdicts);
    let failure = |(span, verdict): (Span, Verdict)| match verdict {
        Verdict::MayPass => None,
        Verdict::Negative => Some((Fault::negative_character(), span)),
        Verdict::BeyondUnicode => Some((Fault::beyond_unicode(Arithmetic::Unbounded), span)),
    };
    verdicts.0.into_iter().filter_map(failure).collect()
}

/// What is known of the values that one print is given.
enum Verdict {
    MayPass,
    Negative,
    BeyondUnicode,
}

/// The prints are listed by their source, because one line end is two statements if either register
/// can be current. It must fail only if both do.
#[derive(Default)]
struct Verdicts(BTreeMap<Span, Verdict>);

impl Observer<Range> for Verdicts {
    fn refine(&mut self, statement: &Statement, after: Facts<Range>) -> Option<Facts<Range>> {
        let Kind::Print(_, value) = &statement.kind else { return Some(after) };
        let failure = match after.evaluate(value, None) {
            Range { high: ..0, .. } => Verdict::Negative,
            Range { low, .. } if low > Range::CHARACTER.high => Verdict::BeyondUnicode,
            _ => {
                self.0.insert(statement.span, Verdict::MayPass);
                return Some(after);
            }
        };
        self.0.entry(statement.span).or_insert(failure);
        // No run gets past this print.
        None
    }
}
