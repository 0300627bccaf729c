//! Symbolic execution: the ways through a small block, each with its tests and its stores.
//!
//! The list need not be complete. A way that prints, jumps, or stays long in an inner loop is left
//! out, so a pass must keep the original code for the states that pass no listed way's tests.

use super::State;
use crate::ir::{Arithmetic, Condition, Expr, Kind, Place, Statement, fits};

pub(super) const MOST_STATEMENTS: usize = 48;
const MOST_PATHS: usize = 24;
const MOST_STORES: usize = 24;

/// A test on the state at the start of the block.
#[derive(Clone, PartialEq)]
pub struct Test {
    pub value: Expr,
    pub is_zero: bool,
}

#[derive(Clone)]
pub struct Path {
    pub tests: Vec<Test>,
    /// Cells are named from where the pointer was at the start.
    pub state: State,
    /// How far the pointer has moved.
    pub shift: i32,
}

impl Test {
    pub fn condition(&self) -> Condition {
        if self.is_zero {
            Condition::Zero(self.value.clone())
        } else {
            Condition::NonZero(self.value.clone())
        }
    }

    pub fn outcome(&self) -> Option<bool> {
        Some((self.value.as_constant()? == 0) == self.is_zero)
    }

    /// The same test, made after the stores of `state`.
    pub fn after(&self, state: &State) -> Option<Self> {
        Some(Self { value: state.evaluate(&self.value)?, is_zero: self.is_zero })
    }

    /// The place that this test pins to one value, as a store of that value.
    pub fn solution(&self, arithmetic: Arithmetic) -> Option<State> {
        let [term] = self.value.terms() else { return None };
        let (place, inverse) =
            (term.place().filter(|_| self.is_zero)?, arithmetic.inverse(term.coefficient)?);
        let value =
            arithmetic.reduce(self.value.constant_part().wrapping_neg().wrapping_mul(inverse));
        Some(State::new(arithmetic, [(place, Expr::constant(value))]))
    }
}

/// The ways through `block` that end on the cell where they began.
pub fn paths(block: &[Statement], arithmetic: Arithmetic) -> Vec<Path> {
    if !arithmetic.is_wrapping() || !fits(block, MOST_STATEMENTS) {
        return Vec::new();
    }
    let mut paths = through(block, vec![Path::new(arithmetic)]);
    paths.retain(|path| path.shift == 0);
    paths
}

fn through(block: &[Statement], mut paths: Vec<Path>) -> Vec<Path> {
    for statement in block {
        if paths.is_empty() {
            break;
        }
        paths = step(&statement.kind, paths);
        paths.truncate(MOST_PATHS);
    }
    paths
}

fn step(kind: &Kind, paths: Vec<Path>) -> Vec<Path> {
    let moved = |paths: Vec<Path>, distance: i32| -> Vec<Path> {
        paths.into_iter().map(|path| Path { shift: path.shift + distance, ..path }).collect()
    };
    match kind {
        Kind::Move(distance) => moved(paths, *distance),
        Kind::If(it) => {
            let mut both = through(&it.then, given(&paths, &it.condition, true));
            both.extend(through(&it.otherwise, given(&paths, &it.condition, false)));
            both
        }
        Kind::Scan(scan) => {
            let test = paths.first().and_then(|path| kind.loop_test(path.state.arithmetic));
            test.map_or(Vec::new(), |test| {
                at_most_once(&paths, &test, |paths| moved(paths, scan.stride))
            })
        }
        Kind::Loop(it) => at_most_once(&paths, &it.condition, |paths| through(&it.body, paths)),
        _ => match kind.stores() {
            Some(stores) => paths.into_iter().filter_map(|path| path.store(&stores)).collect(),
            None => Vec::new(),
        },
    }
}

/// The ways through a loop that run its body once or not at all, as a disguised `if` does.
fn at_most_once(
    paths: &[Path],
    condition: &Condition,
    body: impl Fn(Vec<Path>) -> Vec<Path>,
) -> Vec<Path> {
    let mut both = given(&body(given(paths, condition, true)), condition, false);
    both.extend(given(paths, condition, false));
    both
}

fn given(paths: &[Path], condition: &Condition, outcome: bool) -> Vec<Path> {
    paths.iter().filter_map(|path| path.given(condition, outcome)).collect()
}

impl Path {
    pub fn new(arithmetic: Arithmetic) -> Self {
        Self { tests: Vec::new(), state: State::unchanged(arithmetic), shift: 0 }
    }

    fn evaluate(&self, value: &Expr) -> Option<Expr> {
        self.state.evaluate(
            &self
                .state
                .arithmetic
                .substitute(value, |place| Some(place.shifted(self.shift).into())),
        )
    }

    /// The stores, less those of a value that a test has found there already.
    pub fn news(&self) -> State {
        let solutions = self.tests.iter().filter_map(|test| test.solution(self.state.arithmetic));
        solutions.fold(self.state.clone(), |state, known| state.beyond(&known))
    }

    pub fn store(mut self, stores: &[(Place, Expr)]) -> Option<Self> {
        let values: Vec<Expr> =
            stores.iter().map(|(_, value)| self.evaluate(value)).collect::<Option<_>>()?;
        for ((place, _), value) in stores.iter().zip(values) {
            self.state.set(place.shifted(self.shift), value);
        }
        (self.state.values.len() <= MOST_STORES).then_some(self)
    }

    /// This way, if `condition` can come out as `outcome` at its end.
    pub fn given(&self, condition: &Condition, outcome: bool) -> Option<Self> {
        if let (Condition::All(tests), true) = (condition, outcome) {
            return tests.iter().try_fold(self.clone(), |path, test| path.given(test, true));
        }
        let (Condition::Zero(value) | Condition::NonZero(value)) = condition else { return None };
        let test = Test {
            value: self.evaluate(value)?,
            is_zero: matches!(condition, Condition::Zero(_)) == outcome,
        };
        let earlier = self.tests.iter().find(|earlier| earlier.value == test.value);
        if let Some(holds) =
            test.outcome().or(earlier.map(|earlier| earlier.is_zero == test.is_zero))
        {
            return holds.then(|| self.clone());
        }
        let mut path = self.clone();
        if let Some(known) = test.solution(self.state.arithmetic) {
            path.state = known.then(&path.state)?;
        }
        path.tests.push(test);
        Some(path)
    }
}
