//! Finds the cells that would have to be known for the pointer to be.
//!
//! `>+<[>-]>[>]<<` is an `if` only if the two cells right of the tested one start at zero. Its
//! author knows that they do, but often no analysis can prove it. So when a walk loses the pointer,
//! this looks at why, names a value for a cell that would have prevented it, and walks again.
//!
//! The result is a guess, and may be wrong. It is of use only where facts or a test at run time
//! show it to be right.

use super::crossing::{LONGEST_CROSSING, fork, past_fork, skim};
use super::walker::Skim;
use super::{Change, Domain, Facts, Summaries, Value, Walker};
use crate::ir::{Arithmetic, Condition, Kind, Place, Statement};

/// Each costs a walk now, and a test at run time.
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

pub fn longest_region(block: &[Statement], summaries: &Summaries) -> Region {
    let (mut best, mut needs) = (Region::default(), Vec::new());
    while needs.len() <= MOST_NEEDS {
        let Some((length, facts)) = first_loss(block, &needs, summaries) else {
            return Region { length: block.len(), needs };
        };
        if length > best.length {
            best = Region { length, needs: needs.clone() };
        }
        let Some(more) = remedy(&block[length..], facts, summaries) else { break };
        needs.extend(more);
    }
    best
}

/// The position of the statement that loses the pointer, or of its shortcut, and the facts there.
fn first_loss(
    block: &[Statement],
    needs: &[Need],
    summaries: &Summaries,
) -> Option<(usize, Facts<Change>)> {
    let mut observer = Skim;
    let mut walker = Walker::new(summaries, &mut observer);
    let (mut facts, mut position) = (assuming(needs, summaries.arithmetic), 0);
    let mut shortcut = None;
    while let Some(statement) = block.get(position) {
        let may_lose = statement.kind.blocks().next().is_some()
            || matches!(statement.kind, Kind::Scan(_) | Kind::Call(_));
        let before = may_lose.then(|| facts.clone());
        let (after, length) = walker.step(&block[position..], facts);
        facts = after?;
        if facts.position().is_none() {
            return shortcut.or(before.map(|before| (position, before)));
        }
        shortcut = shortcut_guard(&block[position..]).and(before).map(|before| (position, before));
        position += length;
    }
    None
}

/// What would help with the loop at the start of `block`, which loses the pointer. Never empty.
fn remedy(block: &[Statement], facts: Facts<Change>, summaries: &Summaries) -> Option<Vec<Need>> {
    let (first, rest) = block.split_first()?;
    if let Some(guard) = shortcut_guard(block) {
        return for_shortcut(guard, facts.clone())
            .or_else(|| remedy(rest, skim(first, facts, summaries)?, summaries));
    }
    let Some(starts) = fork(first, &facts, summaries) else {
        // A loop that moves and is surely entered is a walk, not an `if`.
        let may_be_an_if = facts.decide(&*first.kind.loop_test(facts.arithmetic())?).is_none();
        return for_one_round(first, facts, may_be_an_if, summaries);
    };
    let mut paths = past_fork(first, starts, summaries)?;
    for statement in rest.iter().take(LONGEST_CROSSING) {
        for (path, has_entered) in paths.iter_mut().zip([true, false]) {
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

/// The further tests of an `if` that stands in front of a loop, and finishes it if they hold.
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
        let is_built =
            |place: &Place| !matches!(facts.get(*place), Change::NONE | Change::KeptOr(_));
        if facts.decide(test).is_none()
            && !matches!(test, Condition::Zero(_))
            && !places.iter().any(is_built)
        {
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
        facts.decide(test).filter(|holds| *holds)?;
    }
    (!needs.is_empty()).then_some(needs)
}

/// The cell that a loop tests, named from the start of the walk.
fn tested_cell(statement: &Statement, facts: &Facts<Change>) -> Option<Place> {
    let (place, ..) =
        statement.kind.loop_test(facts.arithmetic())?.comparison(facts.arithmetic())?;
    Some(place.shifted(facts.position()?))
}

/// What would keep one path of a crossing from getting lost in `statement`.
fn for_meeting(
    statement: &Statement,
    facts: Facts<Change>,
    has_entered: bool,
    summaries: &Summaries,
) -> Option<Vec<Need>> {
    let test = statement.kind.loop_test(facts.arithmetic())?;
    let stays = matches!(&statement.kind, Kind::Loop(repeated) if summaries.of(repeated).shift() == Some(0));
    if !stays && facts.decide(&test).is_none() {
        // A flag that was raised in front of the `if` is there for the path that skips it.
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
            let hoisted = |need: &Need| {
                let is_tested = test.operands().any(|value| value.mentions(need.place));
                (!is_tested).then(|| at_start(*need, &facts))?
            };
            let unmet: Vec<Need> =
                summary.needs.iter().filter(is_unmet).map(hoisted).collect::<Option<_>>()?;
            if !unmet.is_empty() {
                return Some(unmet);
            }
            summary.shift().filter(|shift| *shift != 0)?;
            facts = summary.round_from(facts).at_test?;
        }
        Kind::Scan(scan) => facts.move_by(scan.stride),
        _ => return None,
    }
    may_be_an_if.then(|| Some(vec![to_fail(&test, &facts)?]))?
}

/// What would make a loop's `test` come out false here.
fn to_fail(test: &Condition, facts: &Facts<Change>) -> Option<Need> {
    let (place, value, false) = test.comparison(facts.arithmetic())? else { return None };
    at_start(Need { place, value }, facts)
}

/// The need at the start of the walk that meets `need` here.
fn at_start(need: Need, facts: &Facts<Change>) -> Option<Need> {
    let value = facts.get(need.place).start_for(need.value, facts.arithmetic())?;
    Some(Need { place: need.place.shifted(facts.position()?), value })
}
