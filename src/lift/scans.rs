//! Replaces a scan that always goes equally far with a move.
//!
//! The well-known hello world finds its way back with `[<]`. Following its loop round by round shows
//! that this is five cells each time.

use rustc_hash::FxHashMap;

use crate::analysis::{Facts, Observer, Value, Walker};
use crate::ir::{Block, Kind, Program, Statement};

/// Roughly how many statements are followed inside loops.
const FUEL: usize = 200_000;

/// Says whether it has replaced any.
pub fn run(program: &mut Program) -> bool {
    if !program.any(&is_scan) {
        return false;
    }
    let mut trips = Trips { by_address: FxHashMap::default(), start: None };
    Walker::run(program, FUEL, &mut trips);
    trips.replace_in(&mut program.body)
}

fn is_scan(kind: &Kind) -> bool {
    let Kind::Loop(repeated) = kind else { return false };
    matches!(repeated.body[..], [Statement { kind: Kind::Move(_), .. }])
}

struct Trips {
    by_address: FxHashMap<*const Statement, Record>,
    /// The facts in front of the scan that is being walked.
    start: Option<Facts<Value>>,
}

#[derive(Default)]
struct Record {
    /// The first distance that was seen.
    distance: Option<i32>,
    /// How many visits have not been seen to go that far.
    others: usize,
}

impl Observer<Value> for Trips {
    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        if is_scan(&statement.kind) {
            self.by_address.entry(statement).or_default().others += 1;
            self.start = Some(before.clone());
        }
    }

    fn refine(&mut self, statement: &Statement, after: Facts<Value>) -> Option<Facts<Value>> {
        if let Some(record) = self.by_address.get_mut(&std::ptr::from_ref(statement))
            && let Some(distance) = self.start.take().and_then(|start| after.distance_from(&start))
            && *record.distance.get_or_insert(distance) == distance
        {
            record.others -= 1;
        }
        Some(after)
    }
}

impl Trips {
    fn replace_in(&self, block: &mut Block) -> bool {
        let mut has_replaced = false;
        for statement in block {
            if let Some(Record { distance: Some(distance), others: 0 }) =
                self.by_address.get(&std::ptr::from_ref(statement))
            {
                statement.kind = Kind::Move(*distance);
                has_replaced = true;
            }
            statement.kind.blocks_mut().for_each(|inner| has_replaced |= self.replace_in(inner));
        }
        has_replaced
    }
}
