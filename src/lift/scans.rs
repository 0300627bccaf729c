//! Replaces a *scan*, a loop that only moves the pointer, with a move if it always goes equally
//! far.
//!
//! The well-known hello world finds its way back with `[<]`. Following its loop round by round
//! shows that this is five cells each time.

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
    let mut watcher = ScanWatcher { by_address: FxHashMap::default(), start: None };
    Walker::run(program, FUEL, &mut watcher);
    watcher.replace_in(&mut program.body)
}

fn is_scan(kind: &Kind) -> bool {
    let Kind::Loop(repeated) = kind else { return false };
    matches!(repeated.body[..], [Statement { kind: Kind::Move(_), .. }])
}

struct ScanWatcher {
    by_address: FxHashMap<*const Statement, Distances>,
    /// The facts in front of the scan that is being walked.
    start: Option<Facts<Value>>,
}

/// How far one scan has been seen to go.
#[derive(Default)]
struct Distances {
    /// The first distance that was seen.
    distance: Option<i32>,
    /// How many visits have not been seen to go that far. Each counts as doubtful when it begins,
    /// because the walk may never report its end.
    doubtful_visits: usize,
}

impl Observer<Value> for ScanWatcher {
    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        if is_scan(&statement.kind) {
            self.by_address.entry(statement).or_default().doubtful_visits += 1;
            self.start = Some(before.clone());
        }
    }

    fn refine(&mut self, statement: &Statement, after: Facts<Value>) -> Option<Facts<Value>> {
        if let Some(distances) = self.by_address.get_mut(&std::ptr::from_ref(statement))
            && let Some(distance) = self.start.take().and_then(|start| after.distance_from(&start))
            && *distances.distance.get_or_insert(distance) == distance
        {
            distances.doubtful_visits -= 1;
        }
        Some(after)
    }
}

impl ScanWatcher {
    fn replace_in(&self, block: &mut Block) -> bool {
        let mut has_replaced = false;
        for statement in block {
            if let Some(Distances { distance: Some(distance), doubtful_visits: 0 }) =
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
