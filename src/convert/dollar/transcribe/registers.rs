//! Decides what the two registers hold at each station.
//!
//! The current one holds what is tested or printed there. A cell is *live* if the program may use its
//! value later. The other register holds one live cell, and the two must tell the values of the rest:
//! a constant needs no register, and neither does a copy.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::survey::{Event, Slots, Station};
use crate::ir::Arithmetic;

/// A number is written as so many `+`, so a wide cell must stay near zero.
const LARGEST_VALUE: i64 = 1 << 16;

/// The current register and the other, which is 0 if it has nothing to hold.
pub type Registers = [i64; 2];

/// Whether the result does anything at this station. A test that always goes one way vanishes.
pub fn is_kept(station: &Station) -> bool {
    match station.event {
        Event::Test | Event::Comparison => station.ways.iter().all(Option::is_some),
        Event::Start | Event::Print(_) | Event::Write(_) | Event::End => true,
    }
}

/// The registers at each visit to each station that is kept. None if two are too few somewhere.
pub fn assign(stations: &[Station], arithmetic: Arithmetic) -> Option<Vec<Vec<Registers>>> {
    let assigned =
        stations.iter().zip(live_after(stations)).map(|(station, live)| match station.event {
            _ if !is_kept(station) => Some(Vec::new()),
            Event::Start | Event::End => Some(Vec::new()),
            Event::Comparison => None,
            Event::Test | Event::Print(_) | Event::Write(_) => at(station, live, arithmetic),
        });
    assigned.collect()
}

/// The slots that are live on leaving each station.
fn live_after(stations: &[Station]) -> Vec<Slots> {
    let mut live: Vec<Slots> = vec![0; stations.len()];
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

fn at(station: &Station, live: Slots, arithmetic: Arithmetic) -> Option<Vec<Registers>> {
    let slots: Vec<usize> =
        (0..Slots::BITS as usize).filter(|slot| live >> slot & 1 == 1).collect();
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
    let cells = slots.iter().map(|slot| visits().map(|visit| value(visit, *slot)).collect());
    let others = std::iter::once(vec![0; shown.len()]).chain(cells).find(tells_the_rest)?;
    let currents = match station.event {
        Event::Test => as_numbers(&shown, arithmetic)?,
        _ => shown.iter().map(|byte| *byte as i64).collect(),
    };
    Some(currents.into_iter().zip(as_numbers(&others, arithmetic)?).map(Registers::from).collect())
}

/// Reads a cell's values as signed if that brings them closer together. Then `a - 48` does not wrap.
fn as_numbers(values: &[u64], arithmetic: Arithmetic) -> Option<Vec<i64>> {
    let unsigned = values.iter().map(|value| i64::try_from(*value).unwrap_or(i64::MAX)).collect();
    let signed = values.iter().map(|value| arithmetic.reduce(*value as i64)).collect();
    let readings: [Vec<i64>; 2] = [unsigned, signed];
    let small = readings.into_iter().filter(|numbers| {
        numbers.iter().all(|number| (-LARGEST_VALUE..=LARGEST_VALUE).contains(number))
    });
    small.min_by_key(|numbers| Some(numbers.iter().max()? - numbers.iter().min()?))
}
