//! Finds how large each sum can be, so that only those that can wrap say `% 256`.
//!
//! After `a = 3` the sum `a + 1` is at most 4, and is written as it is. After a read, `a` may be
//! 255, and Python has to say `(a + 1) % 256`.

use std::ptr::from_ref as address;

use rustc_hash::FxHashMap;

use crate::analysis::{Bounds, Domain, Facts, Interval, Observer, Walker};
use crate::ir::{Atom, Encoding, Expr, Kind, Program, Statement};
use crate::options::EndOfInput;

/// Roughly how many statements are followed inside loops, round by round.
const FUEL: usize = 2_000_000;

/// What the value that a statement stores or prints can be, leaving its constant aside.
#[derive(Clone, Copy)]
pub struct Ranges {
    pub all_terms: Bounds,
    /// The terms that are added, as opposed to subtracted.
    pub added_terms: Bounds,
    pub may_divide_by_zero: bool,
}

/// By the number of the statement. One that cannot run, or has no value, has none.
pub fn ranges(program: &Program) -> Vec<Option<Ranges>> {
    let reads_only_bytes = program.arithmetic.bits() > 8
        && program.input_encoding == Encoding::Byte
        && program.end_of_input == EndOfInput::Zero;
    let survey = |doubts_ifs| {
        let mut survey =
            RangeSurvey { by_address: FxHashMap::default(), reads_only_bytes, doubts_ifs };
        Walker::run(program, FUEL, &mut survey);
        survey.by_address
    };
    let mut by_address = survey(false);
    // An arm that the program's constants never lead to is written as if they did.
    let mut has_idle_arm = false;
    program.visit(&mut |statement| {
        has_idle_arm |=
            value_of(statement).is_some() && !by_address.contains_key(&address(statement))
    });
    if has_idle_arm {
        // Where both surveys have a result, that of the first is kept, as the narrower one.
        by_address = survey(true).into_iter().chain(by_address).collect();
    }
    let mut numbered = Vec::new();
    program.visit(&mut |statement| numbered.push(by_address.remove(&address(statement))));
    numbered
}

fn value_of(statement: &Statement) -> Option<Expr> {
    match &statement.kind {
        Kind::Print(_, value) => Some((**value).clone()),
        kind => kind.single_store().map(|(_, value)| value),
    }
}

struct RangeSurvey {
    by_address: FxHashMap<*const Statement, Ranges>,
    /// Whether a read gives less than a cell can hold.
    reads_only_bytes: bool,
    /// Whether to take both arms of an `if` even where constants decide it.
    doubts_ifs: bool,
}

impl Observer<Interval> for RangeSurvey {
    fn statement(&mut self, statement: &Statement, before: &Facts<Interval>) {
        let Some(value) = value_of(statement) else { return };
        let seen = Ranges::of(&value, before);
        let ranges = self.by_address.entry(statement).or_insert(seen);
        ranges.all_terms = ranges.all_terms.join(seen.all_terms);
        ranges.added_terms = ranges.added_terms.join(seen.added_terms);
        ranges.may_divide_by_zero |= seen.may_divide_by_zero;
    }

    fn doubts(&self, statement: &Statement) -> bool {
        self.doubts_ifs && matches!(statement.kind, Kind::If(_))
    }

    fn refine(
        &mut self,
        statement: &Statement,
        mut after: Facts<Interval>,
    ) -> Option<Facts<Interval>> {
        if let Kind::Read(place) = statement.kind
            && self.reads_only_bytes
            && after.get(place) == Interval::UNKNOWN
        {
            after.set(place, Interval::BYTE);
        }
        Some(after)
    }
}

impl Ranges {
    fn of(value: &Expr, facts: &Facts<Interval>) -> Self {
        let [mut all_terms, mut added_terms] = [Bounds::exactly(0); 2];
        for term in value.terms() {
            let bounds = Bounds::of_term(term, facts.arithmetic(), &|place| facts.get(place));
            all_terms = all_terms.plus(bounds);
            if term.coefficient > 0 {
                added_terms = added_terms.plus(bounds);
            }
        }
        let may_divide_by_zero = value.atoms().any(|atom| match atom {
            Atom::Apply(_, operands) => facts.evaluate(&operands[1], None).given(0, true).is_some(),
            Atom::Place(_) => false,
        });
        Self { all_terms, added_terms, may_divide_by_zero }
    }
}
