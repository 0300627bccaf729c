//! Finds the cells that would have to be known for the pointer to be.
//!
//! `>+<[>-]>[>]<<` is an `if` only if the two cells right of the tested one start at zero. Its
//! author knows that they do, but often no analysis can prove it. "Cell 1 starts at 0" is then a
//! *need* of that code. A *region* is a run of statements that never loses the pointer, provided
//! that its needs are met.
//!
//! The search walks a block with no needs at first. When the walk loses the pointer, it looks at
//! why, names a value for a cell that would have prevented that, and walks again. The walk's facts
//! are [`Change`]s, so a value that is wanted in the middle can be traced back to the start.
//!
//! Nothing says that the needs are met. They are of use only where facts or a test at run time
//! show that they are.

use super::crossing::{Fork, LONGEST_CROSSING, skim};
use super::observer::Unobserved;
use super::{Change, Domain, Facts, Summaries, Value, Walker};
use crate::ir::{Arithmetic, Condition, Kind, Place, Statement};

/// Each need may cost a walk now, and a test at run time.
const MOST_NEEDS: usize = 64;

/// A value that a cell must have at the start of some code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Need {
    pub place: Place,
    pub value: i64,
}

/// The first statements of a block, through which the pointer is known if the needs are met.
#[derive(Debug, Default)]
pub struct Region {
    pub length: usize,
    pub needs: Vec<Need>,
}

/// The facts at a start where `needs` are met and nothing else is known.
pub(super) fn assuming(needs: &[Need], arithmetic: Arithmetic) -> Facts<Change> {
    let mut facts = Facts::all(Change::NONE, arithmetic);
    needs.iter().for_each(|need| facts.set(need.place, Change::constant(need.value)));
    facts
}

/// The longest region that begins at the start of `block`. It may be empty.
pub fn longest_region(block: &[Statement], summaries: &Summaries) -> Region {
    let (mut best, mut needs) = (Region::default(), Vec::new());
    while needs.len() <= MOST_NEEDS {
        let Some(loss) = first_loss(block, &needs, summaries) else {
            return Region { length: block.len(), needs };
        };
        if loss.index > best.length {
            best = Region { length: loss.index, needs: needs.clone() };
        }
        let Some(more) = remedy(&block[loss.index..], loss.before, summaries) else { break };
        needs.extend(more);
    }
    best
}

/// Where in a block a walk loses the pointer.
struct Loss {
    /// The statement that loses it. If that is a loop with a shortcut in front, it is the shortcut,
    /// since making sure of that is the best remedy.
    index: usize,
    /// The facts in front of that statement.
    before: Facts<Change>,
}

fn first_loss(block: &[Statement], needs: &[Need], summaries: &Summaries) -> Option<Loss> {
    let mut observer = Unobserved;
    let mut walker = Walker::new(summaries, &mut observer);
    let (mut facts, mut index) = (assuming(needs, summaries.arithmetic), 0);
    let mut shortcut_just_passed = None;
    while let Some(statement) = block.get(index) {
        // Copying the facts is slow, so it is done only where they may be wanted.
        let may_lose = statement.kind.blocks().next().is_some()
            || matches!(statement.kind, Kind::Scan(_) | Kind::Call(_));
        let here = may_lose.then(|| Loss { index, before: facts.clone() });
        let advance = walker.advance(&block[index..], facts);
        facts = advance.after?;
        if facts.position().is_none() {
            return shortcut_just_passed.or(here);
        }
        shortcut_just_passed = shortcut_guard(&block[index..]).and(here);
        index += advance.statements_walked;
    }
    None
}

/// Needs that would keep the loop at the start of `block` from losing the pointer. The list is
/// never empty, so each walk of the search has more needs than the one before.
fn remedy(block: &[Statement], facts: Facts<Change>, summaries: &Summaries) -> Option<Vec<Need>> {
    let (first, rest) = block.split_first()?;
    if let Some(guard) = shortcut_guard(block) {
        return for_shortcut(guard, facts.clone())
            .or_else(|| remedy(rest, skim(first, facts, summaries)?, summaries));
    }
    let Some(starts) = Fork::at(first, &facts, summaries) else {
        // A loop that moves and is surely entered is a walk, not an `if`.
        let may_be_an_if = facts.decide(&*first.kind.loop_test(facts.arithmetic())?).is_none();
        return for_one_round(first, facts, may_be_an_if, summaries);
    };
    let Fork { mut entering, mut skipping } = starts.past(first, summaries)?;
    for statement in rest.iter().take(LONGEST_CROSSING) {
        for (path, has_entered) in [(&mut entering, true), (&mut skipping, false)] {
            let after = skim(statement, path.clone(), summaries)?;
            if after.position().is_none() {
                // A guess at the cell that the `if` tests would leave only one of its paths.
                let tested = tested_cell(first, &facts)?;
                return for_meeting(statement, path.clone(), has_entered, summaries)
                    .filter(|needs| needs.iter().all(|need| need.place != tested));
            }
            *path = after;
        }
    }
    None
}

/// If `block` starts with a *shortcut*, the tests that it makes besides the loop's own. A shortcut is
/// an `if` in front of a loop that does all the loop's work, as the optimiser writes for a division.
fn shortcut_guard(block: &[Statement]) -> Option<&[Condition]> {
    let [shortcut, Statement { kind: Kind::Loop(repeated), .. }, ..] = block else { return None };
    let Condition::All(tests) = shortcut.kind.condition()? else { return None };
    tests.strip_prefix(std::slice::from_ref(&repeated.condition))
}

/// What would make a shortcut sure to be taken: that its spare cells, and those in which a constant
/// such as a divisor has been built, started at zero.
fn for_shortcut(guard: &[Condition], mut facts: Facts<Change>) -> Option<Vec<Need>> {
    let mut needs = Vec::new();
    for test in guard {
        let mut places = Vec::new();
        test.operands().for_each(|value| value.each_place(&mut |place| places.push(place)));
        // A cell that the code has changed may hold a constant that was built up from zero. One that
        // it has not changed holds data, and there is no telling which value would pass the test.
        let is_built =
            |place: &Place| !matches!(facts.get(*place), Change::NONE | Change::KeptOr(_));
        let is_of_spare_cell = matches!(test, Condition::Zero(_));
        if facts.decide(test).is_none() && !is_of_spare_cell && !places.iter().any(is_built) {
            return None;
        }
        for place in places {
            if facts.decide(test).is_none() && facts.get(place).as_constant().is_none() {
                let value =
                    facts.get(place).applied_to(Value::Is(0), facts.arithmetic()).as_constant()?;
                needs.push(at_start(Need { place, value }, &facts)?);
                facts.set(place, Change::constant(value));
            }
        }
        if facts.decide(test) != Some(true) {
            return None;
        }
    }
    (!needs.is_empty()).then_some(needs)
}

/// The cell that a loop tests, named from the start of the walk.
fn tested_cell(statement: &Statement, facts: &Facts<Change>) -> Option<Place> {
    let (place, ..) =
        statement.kind.loop_test(facts.arithmetic())?.comparison(facts.arithmetic())?;
    Some(place.shifted(facts.position()?))
}

/// What would keep one path of a crossing from getting lost in `statement`. `has_entered` says
/// whether it is the path that entered the crossing's first loop.
fn for_meeting(
    statement: &Statement,
    facts: Facts<Change>,
    has_entered: bool,
    summaries: &Summaries,
) -> Option<Vec<Need>> {
    let test = statement.kind.loop_test(facts.arithmetic())?;
    let keeps_pointer_still = match &statement.kind {
        Kind::Loop(repeated) => summaries.of(repeated).shift() == Some(0),
        _ => false,
    };
    if !keeps_pointer_still && facts.decide(&test).is_none() {
        // In `>+<[>-]>[>]`, the `+` raises a flag so that the skipping path enters the second loop.
        // That flag is meant to have started at zero. Any other open test is meant to fail.
        let (place, ..) = test.comparison(facts.arithmetic())?;
        let need = match facts.get(place) {
            Change::Adds(value) if value != 0 && !has_entered => {
                at_start(Need { place, value }, &facts)
            }
            _ => to_fail(&test, &facts),
        };
        return Some(vec![need?]);
    }
    // It is the path that skipped the first loop that catches up. One that enters a second loop too
    // is on a trip along an array and back.
    for_one_round(statement, facts, !has_entered, summaries)
}

/// What a round of the loop needs, or else what would make that round its last.
fn for_one_round(
    statement: &Statement,
    facts: Facts<Change>,
    may_be_an_if: bool,
    summaries: &Summaries,
) -> Option<Vec<Need>> {
    let test = statement.kind.loop_test(facts.arithmetic())?;
    let mut facts = facts.given(&test, true)?;
    match &statement.kind {
        Kind::Loop(repeated) => {
            let summary = summaries.of(repeated);
            let is_unmet = |need: &&Need| facts.get(need.place).as_constant() != Some(need.value);
            // A guess at the tested cell would be wrong whenever the loop is skipped.
            let traced_back = |need: &Need| {
                let is_tested = test.operands().any(|value| value.mentions(need.place));
                if is_tested { None } else { at_start(*need, &facts) }
            };
            let unmet: Vec<Need> =
                summary.needs.iter().filter(is_unmet).map(traced_back).collect::<Option<_>>()?;
            if !unmet.is_empty() {
                return Some(unmet);
            }
            if summary.shift()? == 0 {
                return None;
            }
            facts = summary.round_from(facts).at_test?;
        }
        Kind::Scan(scan) => facts.move_by(scan.stride),
        _ => return None,
    }
    if !may_be_an_if {
        return None;
    }
    Some(vec![to_fail(&test, &facts)?])
}

/// What would make a loop's `test` come out false here.
fn to_fail(test: &Condition, facts: &Facts<Change>) -> Option<Need> {
    let (place, value, holds_if_equal) = test.comparison(facts.arithmetic())?;
    // A test for equality fails for many values, and a need names just one.
    if holds_if_equal { None } else { at_start(Need { place, value }, facts) }
}

/// Traces `need` back from here to the start of the walk. After `>+`, the need that `cell[0]` is 1
/// becomes the need that `cell[1]` starts at 0.
fn at_start(need: Need, facts: &Facts<Change>) -> Option<Need> {
    let value = facts.get(need.place).start_for(need.value, facts.arithmetic())?;
    Some(Need { place: need.place.shifted(facts.position()?), value })
}
