//! Decides what the two registers hold at each station.
//!
//! The current one holds what is tested or printed there. A cell is *live* if the program may use
//! its value later. The other register holds one live cell, and the two must tell the values of the
//! rest: a constant needs no register, and neither does a copy.
//!
//! At the test of `,[>+>+<<-]>.>.`, three cells are live. But the second and the third are always
//! equal, so the current register takes the first, and the other register serves for both.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::survey::{SlotSet, Station, StationEvent};
use crate::ir::Arithmetic;

/// A number is written as so many `+`, so a wide cell must stay near zero.
const LARGEST_VALUE: i64 = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RegisterValues {
    pub current: i64,
    /// 0 if it has nothing to hold.
    pub other: i64,
}

/// Whether the result does anything at this station. A test that always goes one way vanishes.
pub fn is_kept(station: &Station) -> bool {
    match station.event {
        StationEvent::Test | StationEvent::Comparison => station.ways.iter().all(Option::is_some),
        StationEvent::Start
        | StationEvent::Print(_)
        | StationEvent::Write(_)
        | StationEvent::End => true,
    }
}

/// The registers at each visit to each station that is kept. None if two are too few somewhere.
pub fn assign(stations: &[Station], arithmetic: Arithmetic) -> Option<Vec<Vec<RegisterValues>>> {
    let assign_one = |(station, live): (&Station, SlotSet)| match station.event {
        _ if !is_kept(station) => Some(Vec::new()),
        StationEvent::Start | StationEvent::End => Some(Vec::new()),
        // A `?` can only test for zero.
        StationEvent::Comparison => None,
        StationEvent::Test | StationEvent::Print(_) | StationEvent::Write(_) => {
            assign_at(station, live, arithmetic)
        }
    };
    stations.iter().zip(live_after(stations)).map(assign_one).collect()
}

/// The slots that are live on leaving each station: those that a way out uses, and those that are
/// live at its end unless it overwrites them. Loops make that circular, so it is repeated until
/// nothing grows.
fn live_after(stations: &[Station]) -> Vec<SlotSet> {
    let mut live: Vec<SlotSet> = vec![0; stations.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (number, station) in stations.iter().enumerate().rev() {
            let needed = station.ways.iter().flatten().fold(0, |needed, way| {
                let next = &stations[way.station];
                let on_arrival = live[way.station] | if is_kept(next) { next.looks_at } else { 0 };
                needed | way.uses | (on_arrival & !way.overwrites)
            });
            has_grown |= std::mem::replace(&mut live[number], needed) != needed;
        }
    }
    live
}

/// The registers at each visit to one station.
fn assign_at(
    station: &Station,
    live: SlotSet,
    arithmetic: Arithmetic,
) -> Option<Vec<RegisterValues>> {
    let slots: Vec<usize> =
        (0..SlotSet::BITS as usize).filter(|slot| live >> slot & 1 == 1).collect();
    let value = |visit: usize, slot: usize| station.visits[visit].get(slot).copied().unwrap_or(0);
    let visits = || 0..station.visits.len();
    let shown: Vec<u64> = station.departures.iter().map(|departure| departure.shown).collect();
    let tells_the_rest = |others: &Vec<u64>| {
        let mut seen = FxHashMap::default();
        visits().all(|visit| {
            let rest: SmallVec<[u64; 4]> = slots.iter().map(|slot| value(visit, *slot)).collect();
            *seen.entry((shown[visit], others[visit])).or_insert_with(|| rest.clone()) == rest
        })
    };
    // The other register holds nothing if that will do, and otherwise the first live cell that
    // will.
    let cells = slots.iter().map(|slot| visits().map(|visit| value(visit, *slot)).collect());
    let others = std::iter::once(vec![0; shown.len()]).chain(cells).find(tells_the_rest)?;
    let currents = match station.event {
        StationEvent::Test => as_numbers(&shown, arithmetic)?,
        _ => shown.iter().map(|byte| *byte as i64).collect(),
    };
    let pairs = currents.into_iter().zip(as_numbers(&others, arithmetic)?);
    Some(pairs.map(|(current, other)| RegisterValues { current, other }).collect())
}

/// A cell's values as numbers for a register, or none if they are too large. They are read as
/// signed if that brings them closer together: 255, 0 and 1 become -1, 0 and 1, which needs no code
/// for wrapping.
fn as_numbers(values: &[u64], arithmetic: Arithmetic) -> Option<Vec<i64>> {
    let unsigned = values.iter().map(|value| i64::try_from(*value).unwrap_or(i64::MAX)).collect();
    let signed = values.iter().map(|value| arithmetic.reduce(*value as i64)).collect();
    let readings: [Vec<i64>; 2] = [unsigned, signed];
    let small = readings.into_iter().filter(|numbers| {
        numbers.iter().all(|number| (-LARGEST_VALUE..=LARGEST_VALUE).contains(number))
    });
    small.min_by_key(|numbers| Some(numbers.iter().max()? - numbers.iter().min()?))
}
