//! Replaces a test of a flag with the tests that set the flag.
//!
//! brainfuck says "a or b" by raising a flag in each of two ifs, and "a and b" by counting:
//!
//! ```text
//! f = 0;  if a { f += 1 };  if b { f += 1 };  if f == 2 { … }
//! ```
//!
//! A [`Truth`] is a claim about the variables, such as `a != 0`. This pass goes through a block and
//! keeps a *count* for each variable like `f`: a list of truths, where the variable holds the
//! number of them that are true. At the last `if` the count of `f` is `[a != 0, b != 0]`. So
//! `f == 2` means that both are true, and `f == 0` that neither is.

use std::collections::BTreeMap;

use super::arms::{MOST_COMPARISONS, tests_in};
use super::{Footprint, is_variable};
use crate::ir::{Block, Condition, Expr, If, Kind, Place, Statement};

/// Some tests joined by "and", or the opposite of that. The IR has no "or", so "a or b" is kept as
/// "not (not a and not b)".
#[derive(Clone, PartialEq)]
struct Truth {
    tests: Vec<Condition>,
    /// Whether this is true when all the tests hold, or when not all do.
    when_all_hold: bool,
}

impl Truth {
    const TRUE: Self = Self { tests: Vec::new(), when_all_hold: true };
    const FALSE: Self = Self { tests: Vec::new(), when_all_hold: false };

    fn not(self) -> Self {
        if let [only] = &self.tests[..]
            && let Some(opposite) = only.negated()
        {
            return Self { tests: vec![opposite], ..self };
        }
        Self { when_all_hold: !self.when_all_hold, ..self }
    }

    /// `None` if that would mix "and" with "or", or be too long.
    fn and(self, other: Self) -> Option<Self> {
        if self == Self::FALSE || other == Self::TRUE {
            return Some(self);
        } else if other == Self::FALSE || self == Self::TRUE {
            return Some(other);
        }
        let tests = [self.tests, other.tests].concat();
        (self.when_all_hold && other.when_all_hold && tests.len() <= MOST_COMPARISONS)
            .then_some(Self { tests, when_all_hold: true })
    }

    fn or(self, other: Self) -> Option<Self> {
        self.not().and(other.not()).map(Self::not)
    }

    fn mentions(&self, place: Place) -> bool {
        self.tests.iter().flat_map(Condition::operands).any(|value| value.mentions(place))
    }
}

/// Each variable holds the number of its truths that are true.
#[derive(Default)]
struct Counts(BTreeMap<Place, Vec<Truth>>);

pub fn run(block: &mut Block) {
    let mut counts = Counts::default();
    for statement in block {
        statement.kind.blocks_mut().for_each(run);
        if let Kind::If(branch) = &mut statement.kind {
            counts.rewrite_test(branch);
        }
        counts.step_over(statement);
    }
}

impl Counts {
    fn rewrite_test(&self, branch: &mut If) {
        let Some(truth) = self.meaning(&branch.condition) else { return };
        if !truth.tests.is_empty() && !branch.is_guess {
            branch.condition = Condition::all(truth.tests);
            if !truth.when_all_hold {
                std::mem::swap(&mut branch.then, &mut branch.otherwise);
            }
        }
    }

    /// What `test` says of the truths, if it asks whether none of a count are true, or whether all
    /// are.
    fn meaning(&self, test: &Condition) -> Option<Truth> {
        let (Condition::Zero(value) | Condition::NonZero(value)) = test else { return None };
        let mut count = self.0.get(&value.as_offset_place()?)?.iter().cloned();
        let is_equal = match value.constant_part() {
            0 => count.try_fold(Truth::FALSE, Truth::or)?.not(),
            full if full == -(count.len() as i64) => count.try_fold(Truth::TRUE, Truth::and)?,
            _ => return None,
        };
        Some(if matches!(test, Condition::Zero(_)) { is_equal } else { is_equal.not() })
    }

    /// Brings the counts up to date after `statement`. A count is forgotten when a place that its
    /// truths mention is changed.
    fn step_over(&mut self, statement: &Statement) {
        let counted = match &statement.kind {
            Kind::If(branch) => self.after_if(branch),
            kind => kind.single_store().and_then(|(flag, value)| Some((flag, self.count(&value)?))),
        };
        let Some(Footprint { written, .. }) = Footprint::of_one(statement) else {
            return self.0.clear();
        };
        self.0.retain(|flag, _| !written.contains(flag));
        self.0.extend(counted.filter(|(flag, _)| is_variable(*flag)));
        let is_stale = |truth: &Truth| written.iter().any(|place| truth.mentions(*place));
        self.0.retain(|_, count| count.len() <= MOST_COMPARISONS && !count.iter().any(is_stale));
    }

    /// The truths that `value` counts, if it is a sum of counts.
    fn count(&self, value: &Expr) -> Option<Vec<Truth>> {
        let mut count = match value.constant_part() {
            0 => Vec::new(),
            1 => vec![Truth::TRUE],
            _ => return None,
        };
        for term in value.terms() {
            count.extend_from_slice(self.0.get(&term.place().filter(|_| term.coefficient == 1)?)?);
        }
        Some(count)
    }

    /// The flag and its new count, if the arms do nothing but store to it.
    fn after_if(&self, branch: &If) -> Option<(Place, Vec<Truth>)> {
        let (flag, _) = branch.then.first().or(branch.otherwise.first())?.kind.single_store()?;
        let count_after = |arm: &Block| match &arm[..] {
            [] => self.count(&flag.into()),
            [only] => self.count(&only.kind.single_store().filter(|(place, _)| *place == flag)?.1),
            _ => None,
        };
        let holds = Truth { tests: tests_in(&branch.condition).to_vec(), when_all_hold: true };
        let (then, otherwise) = (count_after(&branch.then)?, count_after(&branch.otherwise)?);
        let count = count_by_cases(holds.clone(), &then, &otherwise)
            .or_else(|| count_by_cases(holds.not(), &otherwise, &then))?;
        Some((flag, count))
    }
}

/// The count that is `then` where `test` is true, and `otherwise` elsewhere.
fn count_by_cases(test: Truth, then: &[Truth], otherwise: &[Truth]) -> Option<Vec<Truth>> {
    match (then, otherwise) {
        // It adds one.
        ([first, rest @ ..], _) if *first == Truth::TRUE && rest == otherwise => {
            Some([otherwise, &[test]].concat())
        }
        // It raises the flag, or lowers it.
        ([raised], [earlier]) if *raised == Truth::TRUE => Some(vec![earlier.clone().or(test)?]),
        ([], [earlier]) => Some(vec![earlier.clone().and(test.not())?]),
        _ => None,
    }
}
