//! The ways through a small block, each with its tests and its stores.
//!
//! A *path* is one way through. `a -= 1; if a != 0 { b += 1 }` has two. Where `a - 1` is not zero,
//! `a` becomes `a - 1` and `b` becomes `b + 1`. Where it is zero, `a` becomes 0. Tests and stores
//! alike speak of the values at the start of the block. Compiler books call this symbolic execution.
//!
//! The list need not be complete. A path that prints, jumps, or has two rounds of an inner loop is
//! left out, so a pass must keep the original code for when no listed path's tests hold.

use super::NetEffect;
use crate::ir::{Arithmetic, Condition, Expr, Kind, Place, Statement, fits};

pub(super) const MOST_STATEMENTS: usize = 48;
const MOST_PATHS: usize = 24;
const MOST_STORES: usize = 24;

/// Asks whether a formula, of the values at the start of the block, is zero or is not.
#[derive(Clone, PartialEq)]
pub struct ZeroTest {
    pub value: Expr,
    pub is_zero: bool,
}

#[derive(Clone)]
pub struct Path {
    /// Control takes this path if all of these hold.
    pub tests: Vec<ZeroTest>,
    /// What the path stores. Cells are named from where the pointer was at the start.
    pub state: NetEffect,
    /// How far the pointer has moved.
    pub shift: i32,
}

impl ZeroTest {
    pub fn condition(&self) -> Condition {
        if self.is_zero {
            Condition::Zero(self.value.clone())
        } else {
            Condition::NonZero(self.value.clone())
        }
    }

    /// Whether the test holds, if its value is a constant.
    pub fn outcome(&self) -> Option<bool> {
        Some((self.value.as_constant()? == 0) == self.is_zero)
    }

    /// The same test, made after the stores of `effect`.
    pub fn after(&self, effect: &NetEffect) -> Option<Self> {
        Some(Self { value: effect.evaluate(&self.value)?, is_zero: self.is_zero })
    }

    /// The place that this test pins to one value, as a store of that value. If `a - 3` is zero,
    /// that is `a = 3`.
    pub fn solution(&self, arithmetic: Arithmetic) -> Option<NetEffect> {
        let [term] = self.value.terms() else { return None };
        let place = term.place().filter(|_| self.is_zero)?;
        let inverse = arithmetic.inverse(term.coefficient)?;
        let value =
            arithmetic.reduce(self.value.constant_part().wrapping_neg().wrapping_mul(inverse));
        Some(NetEffect::new(arithmetic, [(place, Expr::constant(value))]))
    }
}

/// The paths through `block` that end on the cell where they began.
pub fn paths(block: &[Statement], arithmetic: Arithmetic) -> Vec<Path> {
    if !arithmetic.is_wrapping() || !fits(block, MOST_STATEMENTS) {
        return Vec::new();
    }
    let mut paths = through(block, vec![Path::new(arithmetic)]);
    paths.retain(|path| path.shift == 0);
    paths
}

/// Extends each of `paths` through `block`.
fn through(block: &[Statement], mut paths: Vec<Path>) -> Vec<Path> {
    for statement in block {
        if paths.is_empty() {
            break;
        }
        paths = through_statement(&statement.kind, paths);
        paths.truncate(MOST_PATHS);
    }
    paths
}

fn through_statement(kind: &Kind, paths: Vec<Path>) -> Vec<Path> {
    let moved = |paths: Vec<Path>, distance: i32| -> Vec<Path> {
        paths.into_iter().map(|path| Path { shift: path.shift + distance, ..path }).collect()
    };
    match kind {
        Kind::Move(distance) => moved(paths, *distance),
        Kind::If(branch) => {
            let mut both = through(&branch.then, given(&paths, &branch.condition, true));
            both.extend(through(&branch.otherwise, given(&paths, &branch.condition, false)));
            both
        }
        Kind::Scan(scan) => {
            let test = paths.first().and_then(|path| kind.loop_test(path.state.arithmetic));
            test.map_or(Vec::new(), |test| {
                at_most_once(&paths, &test, |paths| moved(paths, scan.stride))
            })
        }
        Kind::Loop(repeated) => {
            at_most_once(&paths, &repeated.condition, |paths| through(&repeated.body, paths))
        }
        _ => match kind.stores() {
            Some(stores) => paths.into_iter().filter_map(|path| path.store(&stores)).collect(),
            None => Vec::new(),
        },
    }
}

/// The paths through a loop that run its body once or not at all, as a disguised `if` does.
fn at_most_once(
    paths: &[Path],
    condition: &Condition,
    body: impl Fn(Vec<Path>) -> Vec<Path>,
) -> Vec<Path> {
    let after_one_round = body(given(paths, condition, true));
    let mut both = given(&after_one_round, condition, false);
    both.extend(given(paths, condition, false));
    both
}

fn given(paths: &[Path], condition: &Condition, outcome: bool) -> Vec<Path> {
    paths.iter().filter_map(|path| path.given(condition, outcome)).collect()
}

impl Path {
    pub fn new(arithmetic: Arithmetic) -> Self {
        Self { tests: Vec::new(), state: NetEffect::unchanged(arithmetic), shift: 0 }
    }

    /// What `value` comes to at the end of this path, in terms of the places at its start.
    fn evaluate(&self, value: &Expr) -> Option<Expr> {
        let named_from_start = |place: Place| Some(place.shifted(self.shift).into());
        self.state.evaluate(&self.state.arithmetic.substitute(value, named_from_start))
    }

    /// The stores, less those of a value that a test has found there already.
    pub fn needed_stores(&self) -> NetEffect {
        let solutions = self.tests.iter().filter_map(|test| test.solution(self.state.arithmetic));
        solutions.fold(self.state.clone(), |stores, known| stores.beyond(&known))
    }

    /// This path with `stores` made at its end, unless it then grows too large.
    pub fn store(mut self, stores: &[(Place, Expr)]) -> Option<Self> {
        let values: Vec<Expr> =
            stores.iter().map(|(_, value)| self.evaluate(value)).collect::<Option<_>>()?;
        for ((place, _), value) in stores.iter().zip(values) {
            self.state.set(place.shifted(self.shift), value);
        }
        (self.state.values.len() <= MOST_STORES).then_some(self)
    }

    /// This path with one more test, if `condition` can come out as `outcome` at its end.
    pub fn given(&self, condition: &Condition, outcome: bool) -> Option<Self> {
        if let (Condition::All(tests), true) = (condition, outcome) {
            return tests.iter().try_fold(self.clone(), |path, test| path.given(test, true));
        }
        let (Condition::Zero(value) | Condition::NonZero(value)) = condition else { return None };
        let test = ZeroTest {
            value: self.evaluate(value)?,
            is_zero: matches!(condition, Condition::Zero(_)) == outcome,
        };
        let earlier = self.tests.iter().find(|earlier| earlier.value == test.value);
        let settled_earlier = earlier.map(|earlier| earlier.is_zero == test.is_zero);
        if let Some(holds) = test.outcome().or(settled_earlier) {
            return holds.then(|| self.clone());
        }
        let mut path = self.clone();
        // A place that the test pins is a constant on this path, which may settle later tests.
        if let Some(known) = test.solution(self.state.arithmetic) {
            path.state = known.then(&path.state)?;
        }
        path.tests.push(test);
        Some(path)
    }
}
