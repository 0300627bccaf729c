//! Prints that fail whatever the input, found from the range of values that each variable can have.

use std::collections::BTreeMap;

use crate::analysis::{Domain, Facts, Observer, Range, Walker};
use crate::ir::{Arithmetic, Fault, Kind, Program, Statement, size};
use crate::source::Span;

/// Without fuel, nothing is known of a variable that a loop counts up or down.
const FUEL: usize = 200_000;
const FUEL_FOR_EACH_STATEMENT: usize = 4;

/// Each print that fails whenever it is reached, in the order of the source.
pub(super) fn failing_prints(program: &Program) -> Vec<(Fault, Span)> {
    let mut verdicts = Verdicts::default();
    Walker::run(program, FUEL + FUEL_FOR_EACH_STATEMENT * size(&program.body), &mut verdicts);
    verdicts.0.into_iter().filter_map(|(span, fault)| Some((fault?(), span))).collect()
}

/// The fault of each print, or `None` once it may have passed. They are listed by their source,
/// because one line end is two statements if either register can be current.
#[derive(Default)]
struct Verdicts(BTreeMap<Span, Option<fn() -> Fault>>);

impl Observer<Range> for Verdicts {
    fn refine(&mut self, statement: &Statement, after: Facts<Range>) -> Option<Facts<Range>> {
        let Kind::Print(_, value) = &statement.kind else { return Some(after) };
        let fault: fn() -> Fault = match after.evaluate(value, None) {
            Range { high: ..0, .. } => Fault::negative_character,
            Range { low, .. } if low > Range::CHARACTER.high => {
                || Fault::beyond_unicode(Arithmetic::Unbounded)
            }
            _ => {
                self.0.insert(statement.span, None);
                return Some(after);
            }
        };
        self.0.entry(statement.span).or_insert(Some(fault));
        None
    }
}
