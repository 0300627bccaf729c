//! Finds how large each sum can be, so that only those that can wrap say `% 256`.

use rustc_hash::FxHashMap;

use crate::analysis::{Bounds, Domain, Facts, Interval, Observer, Walker};
use crate::ir::{Atom, Expr, Kind, Program, Statement};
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
    let reads_only_bytes =
        program.arithmetic.bits() > 8 && program.end_of_input == EndOfInput::Zero;
    let mut survey = Survey { by_address: FxHashMap::default(), reads_only_bytes };
    Walker::run(program, FUEL, &mut survey);
    let mut numbered = Vec::new();
    program.visit(&mut |statement| {
        numbered.push(survey.by_address.remove(&std::ptr::from_ref(statement)))
    });
    numbered
}

struct Survey {
    by_address: FxHashMap<*const Statement, Ranges>,
    /// Whether a read gives less than a cell can hold.
    reads_only_bytes: bool,
}

impl Observer<Interval> for Survey {
    fn statement(&mut self, statement: &Statement, before: &Facts<Interval>) {
        let seen = match &statement.kind {
            Kind::Add { place, .. } => Ranges::of(&(*place).into(), before),
            Kind::Assign(stores) => Ranges::of(&stores[0].1, before),
            Kind::Print(_, value) => Ranges::of(value, before),
            _ => return,
        };
        let ranges = self.by_address.entry(statement).or_insert(seen);
        ranges.all_terms = ranges.all_terms.join(seen.all_terms);
        ranges.added_terms = ranges.added_terms.join(seen.added_terms);
        ranges.may_divide_by_zero |= seen.may_divide_by_zero;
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
