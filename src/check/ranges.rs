//! Prints that fail whatever the input, found from the range of values that each variable can have.

use std::collections::{BTreeMap, BTreeSet};

use crate::graph::{Exit, Graph};
use crate::ir::{Fault, Kind, Place, Statement};
use crate::source::Span;

const LAST_CHARACTER: i64 = char::MAX as i64;
/// After a block's ranges have grown this often, they jump to a limit, so that loops settle.
const EXACT_GROWTHS: u8 = 3;

/// `low..=high`. The least and the greatest `i64` stand for no bound.
#[derive(Clone, Copy, PartialEq)]
struct Range {
    low: i64,
    high: i64,
}

impl Range {
    fn exactly(value: i64) -> Self {
        Self { low: value, high: value }
    }

    fn plus(self, amount: i64) -> Self {
        let add = |bound: i64| match bound {
            i64::MIN | i64::MAX => bound,
            _ => bound.saturating_add(amount),
        };
        Self { low: add(self.low), high: add(self.high) }
    }

    fn if_zero(self) -> Option<Self> {
        (self.low <= 0 && self.high >= 0).then_some(Self::exactly(0))
    }

    fn unless_zero(self) -> Option<Self> {
        let (low, high) =
            (self.low + i64::from(self.low == 0), self.high - i64::from(self.high == 0));
        (low <= high).then_some(Self { low, high })
    }

    /// A range that covers both. Unless it is to be exact, a bound that moves goes to 0 or beyond.
    fn cover(self, other: Self, is_exact: bool) -> Self {
        let low = match other.low {
            low if is_exact || low >= self.low => low.min(self.low),
            0.. => 0,
            _ => i64::MIN,
        };
        let high = match other.high {
            high if is_exact || high <= self.high => high.max(self.high),
            ..0 => -1,
            0 => 0,
            _ => i64::MAX,
        };
        Self { low, high }
    }
}

/// The ranges of the variables at one point, or `None` where control cannot come.
type State = Option<Vec<Range>>;

/// Each print that fails whenever it is reached, in the order of the source.
pub(super) fn failing_prints(graph: &Graph) -> Vec<(Fault, Span)> {
    let zeros = vec![Range::exactly(0); graph.start.variables.len()];
    let mut entries: Vec<(State, u8)> = vec![(None, 0); graph.blocks.len()];
    entries[0].0 = run(Some(zeros), &graph.start.body, &mut |_, _| {});
    let mut pending = BTreeSet::from([0]);
    while let Some(node) = pending.pop_first() {
        let block = &graph.blocks[node];
        let Some(ranges) = run(entries[node].0.clone(), &block.statements, &mut |_, _| {}) else {
            continue;
        };
        for (target, arriving) in successors(&block.exit, ranges) {
            let (entry, growths) = &mut entries[target];
            let earlier = entry.iter().flatten().chain(&arriving).zip(&arriving);
            let covered = earlier.map(|(old, new)| old.cover(*new, *growths < EXACT_GROWTHS));
            let covered = Some(covered.collect());
            if *entry != covered {
                (*entry, *growths) = (covered, growths.saturating_add(1));
                pending.insert(target);
            }
        }
    }

    // One line end is in two blocks if either register can be current. It must fail in both.
    let mut verdicts = BTreeMap::new();
    for (block, (entry, _)) in graph.blocks.iter().zip(entries) {
        run(entry, &block.statements, &mut |span, fault| match fault {
            Some(_) => _ = verdicts.entry(span).or_insert(fault),
            None => _ = verdicts.insert(span, None),
        });
    }
    verdicts.into_iter().filter_map(|(span, fault)| Some((fault?(), span))).collect()
}

fn index(place: Place) -> usize {
    match place {
        Place::Variable(index) => index as usize,
        _ => unreachable!("a graph has only variables"),
    }
}

/// The state after `statements`. Tells `verdict` of each print, and of its fault if it must fail.
fn run(
    state: State,
    statements: &[Statement],
    verdict: &mut impl FnMut(Span, Option<fn() -> Fault>),
) -> State {
    let mut ranges = state?;
    for statement in statements {
        match &statement.kind {
            Kind::Add { place, amount } => {
                ranges[index(*place)] = ranges[index(*place)].plus(*amount)
            }
            Kind::Set { place, value } => ranges[index(*place)] = Range::exactly(*value),
            Kind::ReadCharacters(_) => ranges.fill(Range { low: 0, high: LAST_CHARACTER }),
            Kind::Print(_, value) => {
                let Some(place) = value.as_place() else { continue };
                let range = &mut ranges[index(place)];
                let fault: Option<fn() -> Fault> = match *range {
                    Range { high: ..0, .. } => Some(Fault::negative_character),
                    Range { low, .. } if low > LAST_CHARACTER => Some(Fault::beyond_unicode),
                    _ => None,
                };
                verdict(statement.span, fault);
                if fault.is_some() {
                    return None;
                }
            }
            _ => {}
        }
    }
    Some(ranges)
}

/// Where control can go next, and with what ranges.
fn successors(exit: &Exit<usize>, ranges: Vec<Range>) -> Vec<(usize, Vec<Range>)> {
    match *exit {
        Exit::Halt => Vec::new(),
        Exit::Goto(edge) => vec![(edge.target, ranges)],
        Exit::Branch { place, zero, non_zero, .. } => {
            let tested = ranges[index(place)];
            let outcomes = [(zero, tested.if_zero()), (non_zero, tested.unless_zero())];
            let narrowed = outcomes.into_iter().filter_map(|(edge, range)| {
                let mut ranges = ranges.clone();
                ranges[index(place)] = range?;
                Some((edge.target, ranges))
            });
            narrowed.collect()
        }
    }
}
