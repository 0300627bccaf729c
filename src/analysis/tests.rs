//! Property tests: a join covers both sides, and what an observer is shown holds in a real run.

use std::fmt::Debug;

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::{
    Change, Crossing, Domain, Facts, Observer, Range, Summaries, Value, Walker, longest_region,
};
use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::front::Language;
use crate::ir::{Arithmetic, Place, Program, Statement, visit};
use crate::opt::optimise;
use crate::testing::programs::random_case;
use crate::testing::{Case, for_all, in_every_language, seeds};

const EXACT: Arithmetic = Arithmetic::Unbounded;
const NUMBERS: std::ops::RangeInclusive<i64> = -4..=4;
/// None, enough to run out in the middle of a loop, and enough for most programs.
const FUELS: [usize; 3] = [0, 60, 5_000];
/// How many steps of a real run are compared with the facts.
const STEPS: usize = 400;

/// What the sets of a domain mean, said without the methods that are being tested.
trait NumberSet: Domain + Debug {
    /// Whether a place that began as `start` may now hold `number`.
    fn holds(self, start: i64, number: i64) -> bool;
}

impl NumberSet for Value {
    fn holds(self, _: i64, number: i64) -> bool {
        self.may_be(number)
    }
}

impl NumberSet for Range {
    fn holds(self, _: i64, number: i64) -> bool {
        (self.low..=self.high).contains(&number)
    }
}

impl NumberSet for Change {
    fn holds(self, start: i64, number: i64) -> bool {
        match self {
            Self::Adds(amount) => number == start + amount,
            Self::Becomes(value) => value.may_be(number),
            Self::KeptOr(value) => number == start || value.may_be(number),
        }
    }
}

fn values() -> Vec<Value> {
    let pairs = (-2..2).flat_map(|low| (low + 1..3).map(move |high| Value::Either(low, high)));
    (-2..3).map(Value::Is).chain(pairs).chain([Value::NonZero, Value::Unknown]).collect()
}

fn ranges() -> Vec<Range> {
    let from = |low| (-3..4).chain([i64::MAX]).map(move |high| Range { low, high });
    (-3..4).chain([i64::MIN]).flat_map(from).filter(|range| range.low <= range.high).collect()
}

fn changes() -> Vec<Change> {
    let stores =
        values().into_iter().flat_map(|value| [Change::Becomes(value), Change::KeptOr(value)]);
    (-2..3).map(Change::Adds).chain(stores).collect()
}

/// Checks that every number in one of `sets` is still there after a join, a sum or a test.
fn assert_no_number_is_lost<D: NumberSet>(sets: &[D]) {
    let pairs = || NUMBERS.flat_map(|start| NUMBERS.map(move |number| (start, number)));
    for &set in sets {
        for (start, number) in pairs().filter(|(start, number)| set.holds(*start, *number)) {
            for &other in sets {
                for both in [set.join(other), other.join(set), set.widen(other), other.widen(set)] {
                    assert!(both.holds(start, number), "{set:?} and {other:?} gave {both:?}");
                }
            }
            for constant in NUMBERS {
                let sum = set.plus(constant, EXACT);
                assert!(sum.holds(start, number + constant), "{set:?} plus {constant}");
                let tested = set.given(constant, number == constant);
                assert!(
                    tested.is_some_and(|rest| rest.holds(start, number)),
                    "{set:?} given {constant}"
                );
            }
        }
    }
}

#[test]
fn joins_cover_both_sides_and_sums_and_tests_lose_no_number() {
    assert_no_number_is_lost(&values());
    assert_no_number_is_lost(&ranges());
    assert_no_number_is_lost(&changes());
}

#[test]
fn a_range_that_overflows_has_no_bound_on_that_side() {
    let there_and_back =
        |amount: i64| Range::constant(amount).plus(amount, EXACT).plus(-amount, EXACT);
    for amount in [3 << 61, -3 << 61] {
        assert!(there_and_back(amount).holds(0, amount));
        assert_eq!(there_and_back(amount).magnitude(), None);
    }
}

/// All the facts that were shown for each statement.
struct Shown<D>(FxHashMap<*const Statement, Vec<Facts<D>>>);

impl<D: Domain> Observer<D> for Shown<D> {
    fn statement(&mut self, statement: &Statement, before: &Facts<D>) {
        self.0.entry(statement).or_default().push(before.clone());
    }
}

/// The places that `machine` has, near its pointer, with what they hold.
fn contents(machine: &Machine, program: &Program) -> Vec<(Place, i64)> {
    let tape = machine.tape();
    let cell = |offset: i32| {
        let value = tape
            .pointer
            .checked_add_signed(offset as isize)
            .and_then(|index| tape.cells.get(index));
        (Place::Cell(offset), value.map_or(0, |value| *value as i64))
    };
    let variables = (0..).zip(machine.variables());
    let variables =
        variables.filter_map(|(index, value)| Some((Place::Variable(index), value.to_i64()?)));
    let places = (-8..=8).map(cell).chain(variables);
    places.map(|(place, value)| (place, program.arithmetic.reduce(value))).collect()
}

/// Returns how many states of the run were compared with facts.
fn assert_facts_hold<D: NumberSet>(program: &Program, input: &[u8], fuel: usize) -> usize {
    let mut shown = Shown::<D>(FxHashMap::default());
    Walker::run(program, fuel, &mut shown);
    let mut statements = Vec::new();
    visit(&program.body, &mut |statement| statements.push(statement));

    let code = Code::compile(program);
    let (mut machine, mut host) = (Machine::new(&code), MemoryHost::new(Some(input), 1 << 16));
    let mut compared = 0;
    for _ in 0..STEPS {
        // The machine also stops at a loop's later tests, which an observer is not shown.
        let next = machine.statement().and_then(|number| statements.get(number).copied());
        if let Some(next) = next.filter(|next| next.kind.loop_test(program.arithmetic).is_none()) {
            let contents = contents(&machine, program);
            let fits = |facts: &Facts<D>| {
                facts.position().is_none_or(|position| position as isize == machine.position())
                    && contents.iter().all(|(place, value)| facts.get(*place).holds(0, *value))
            };
            let all = shown.0.get(&std::ptr::from_ref(next)).map_or(&[][..], Vec::as_slice);
            assert!(
                all.iter().any(fits),
                "with fuel {fuel}, {next:?} ran on {contents:?}, not {all:?}"
            );
            compared += 1;
        }
        if machine.run(&mut host, 1) != Stop::OutOfSteps {
            break;
        }
    }
    compared
}

#[test]
fn the_values_shown_hold_in_a_run() {
    let mut compared = 0;
    let has_no_ring = |case: &Case| case.program().ring_size().is_none();
    for_all(in_every_language(40, 0, has_no_ring), |case| {
        for fuel in FUELS {
            compared += assert_facts_hold::<Value>(&case.program(), &case.input, fuel);
        }
    });
    assert!(compared > 100_000, "only {compared} states were compared");
}

#[test]
fn the_ranges_shown_hold_in_a_run_of_plain_and_of_optimised_code() {
    let mut compared = 0;
    for_all(seeds(400).map(|mut rng| random_case(Language::Dollar, &mut rng)), |case| {
        for program in [case.program(), optimise(case.program(), Some(0))] {
            for fuel in FUELS {
                compared += assert_facts_hold::<Range>(&program, &case.input, fuel);
            }
        }
    });
    assert!(compared > 50_000, "only {compared} states were compared");
}

fn brainfuck(text: &str) -> Program {
    Case::new(Language::Brainfuck, text, &[]).program()
}

/// The length of each crossing, and where the pointer is at the last statement.
#[derive(Debug, Default, PartialEq)]
struct Route {
    crossings: Vec<usize>,
    end: Option<i32>,
}

impl Observer<Value> for Route {
    fn statement(&mut self, _: &Statement, before: &Facts<Value>) {
        self.end = before.position();
    }

    fn crossing(&mut self, _: &Statement, crossing: &Crossing) {
        self.crossings.push(crossing.length());
    }
}

fn route(text: &str) -> Route {
    let mut route = Route::default();
    Walker::run(&brainfuck(text), 0, &mut route);
    route
}

/// Each `if` as it stands after a read, with the cells on its way as its author left them.
const IFS: [&str; 3] =
    [",>+<[>-]>[>]<<.", ">,>+<[>+>>]>[+[-<+>]>+>>]<<<<<.", ">>+>,[-[-]<<<]<[<<<]>."];

#[test]
fn the_pointer_is_known_after_an_if_that_moves_it() {
    for text in IFS {
        assert_eq!(route(text), Route { crossings: vec![3], end: Some(0) }, "{text}");
    }
}

#[test]
fn the_pointer_is_lost_if_the_paths_may_not_meet() {
    for text in [",>,<>+<[>-]>[>]<<.", ",>+>,<<[>-]>[>]<<.", ",[-[-]<<<]."] {
        assert_eq!(route(text), Route { crossings: vec![], end: None }, "{text}");
    }
}

/// How many statements the longest region has, and the offsets of the cells that must be zero.
fn region(text: &str) -> (usize, Vec<i32>) {
    let program = brainfuck(text);
    let region = longest_region(&program.body, &Summaries::new(program.arithmetic));
    let offsets = region.needs.iter().map(|need| match (need.place, need.value) {
        (Place::Cell(offset), 0) => offset,
        _ => panic!("{text} has {need:?}"),
    });
    let mut offsets = Vec::from_iter(offsets);
    offsets.sort();
    (region.length, offsets)
}

#[test]
fn a_region_names_the_cells_that_make_a_loop_an_if() {
    assert_eq!(region(">+<[>-]>[>]<<"), (7, vec![1, 2]));
    assert_eq!(region(">[-]+<[>+>>]>[+[-<+>]>+>>]<<<<<"), (8, vec![3, 4]));
    assert_eq!(region(">[-]+<[-[-]<<<]>[<<<]"), (7, vec![-3, -2]));
}

#[test]
fn a_region_ends_at_a_walk_and_at_paths_that_may_not_meet() {
    assert_eq!(region("+>[>]<"), (2, vec![]));
    assert_eq!(region("[-[-]<<<]"), (0, vec![]));
    // The second loop catches up only if its cell is not zero, and a need is always one value.
    assert_eq!(region("[>+>>]>[+[-<+>]>+>>]<<<<<"), (0, vec![]));
}
