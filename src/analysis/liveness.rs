//! Which values will still be read. Such a value is *live*, and any other is *dead*.
//!
//! In `a = 1; b = a; b = 2; print b`, the first value of `b` is dead. A read by a dead store does not
//! count, so the value of `a` is dead too, and so is a sum that only feeds itself.
//!
//! Whether a value is live depends on what comes after it, so this goes through the program
//! backward. The program must have no jumps. What is live at the *head* of a loop, where it makes its
//! test, depends on the next round as well. It starts as nothing, and the walk repeats until no head
//! has grown.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ir::{Condition, Kind, Place, Program, Statement};
use crate::options::EndOfInput;

/// A value that is handed on from place to place, one step a round, costs one walk a step.
const MOST_WALKS: usize = 24;

/// The answers for one program. They are kept by the address of each statement, so they hold only
/// for statements that have not been moved since.
pub struct Liveness {
    fates: FxHashMap<*const Statement, Fate>,
    /// The variables that are live at the head of each loop, as far as the walks have found.
    heads: FxHashMap<*const Statement, BTreeSet<Place>>,
    /// Whether a read at the end of input leaves the old value, which is then still in use.
    reads_may_keep_value: bool,
    /// Whether this walk has added to some head, so that another is needed.
    has_grown: bool,
}

/// What becomes of the values that one statement stores and reads.
#[derive(Default)]
struct Fate {
    stores_dead_value: bool,
    /// The places that the statement itself reads, and whose value nothing reads again.
    last_reads: SmallVec<[Place; 2]>,
    /// For an `if`, the places that it tests and that are dead once its arms have run.
    dead_after_arms: SmallVec<[Place; 2]>,
}

/// The tape has too many cells to list those that are live, so for cells the dead are listed.
#[derive(Clone, Default)]
struct LivePlaces {
    variables: BTreeSet<Place>,
    dead_cells: BTreeSet<Place>,
}

impl LivePlaces {
    fn contains(&self, place: Place) -> bool {
        match place {
            Place::Cell(_) => !self.dead_cells.contains(&place),
            _ => self.variables.contains(&place),
        }
    }

    fn mark(&mut self, place: Place, is_live: bool) {
        match (place, is_live) {
            (Place::Cell(_), true) => self.dead_cells.remove(&place),
            (Place::Cell(_), false) => self.dead_cells.insert(place),
            (_, true) => self.variables.insert(place),
            (_, false) => self.variables.remove(&place),
        };
    }

    fn join(mut self, other: Self) -> Self {
        self.variables.extend(other.variables);
        self.dead_cells.retain(|cell| other.dead_cells.contains(cell));
        self
    }
}

impl Liveness {
    /// The tape and the `results` are live at the end. `None` if the answer takes too long to find.
    pub fn of(program: &Program, results: &BTreeSet<Place>) -> Option<Self> {
        let mut liveness = Self {
            fates: FxHashMap::default(),
            heads: FxHashMap::default(),
            reads_may_keep_value: program.end_of_input == EndOfInput::Unchanged,
            has_grown: false,
        };
        for _ in 0..MOST_WALKS {
            liveness.block(
                &program.body,
                LivePlaces { variables: results.clone(), ..LivePlaces::default() },
            );
            if !std::mem::take(&mut liveness.has_grown) {
                return Some(liveness);
            }
        }
        None
    }

    /// Whether this is a store or a read whose value is never used.
    pub fn stores_dead_value(&self, statement: &Statement) -> bool {
        self.fate(statement).is_some_and(|fate| fate.stores_dead_value)
    }

    /// The places whose value the statement, or its test, is the last to read.
    pub fn last_reads(&self, statement: &Statement) -> &[Place] {
        self.fate(statement).map_or(&[], |fate| &fate.last_reads)
    }

    /// The places that an `if` tests, and that nothing reads after its arms.
    pub fn dead_after_arms(&self, statement: &Statement) -> &[Place] {
        self.fate(statement).map_or(&[], |fate| &fate.dead_after_arms)
    }

    fn fate(&self, statement: &Statement) -> Option<&Fate> {
        self.fates.get(&std::ptr::from_ref(statement))
    }

    /// Takes what is live after `block` to what is live before it.
    fn block(&mut self, block: &[Statement], after: LivePlaces) -> LivePlaces {
        block.iter().rfold(after, |live, statement| self.statement(statement, live))
    }

    fn statement(&mut self, statement: &Statement, mut live: LivePlaces) -> LivePlaces {
        let (kind, mut fate) = (&statement.kind, Fate::default());
        let mut reads = SmallVec::<[Place; 4]>::new();
        kind.each_read(&mut |place| reads.push(place));
        match kind {
            Kind::If(branch) => {
                fate.dead_after_arms
                    .extend(reads.iter().filter(|read| !live.contains(**read)).copied());
                let then = self.block(&branch.then, live.clone());
                live = then.join(self.block(&branch.otherwise, live));
            }
            Kind::Loop(repeated) => {
                let mut head =
                    self.heads.remove(&std::ptr::from_ref(statement)).unwrap_or_default();
                if repeated.condition != Condition::Always {
                    head.extend(live.variables);
                }
                // A round may move the pointer, so every cell counts as live at the head.
                live = LivePlaces { variables: head, ..LivePlaces::default() };
                reads.iter().for_each(|place| live.mark(*place, true));
                let needed = self.block(&repeated.body, live.clone()).variables;
                self.has_grown |= !needed.is_subset(&live.variables);
                live.variables.extend(needed);
                self.heads.insert(statement, live.variables.clone());
            }
            _ if kind.moves_pointer() => live.dead_cells.clear(),
            _ => {
                fate.stores_dead_value = kind.is_store() || matches!(kind, Kind::Read(_));
                kind.each_write(&mut |place| {
                    fate.stores_dead_value &= !live.contains(place);
                    live.mark(place, false);
                });
                let ignores_value = matches!(kind, Kind::Read(_)) && !self.reads_may_keep_value;
                if fate.stores_dead_value || ignores_value {
                    reads.clear();
                }
            }
        }
        fate.last_reads.extend(reads.iter().filter(|place| !live.contains(**place)).copied());
        reads.into_iter().for_each(|place| live.mark(place, true));
        self.fates.insert(statement, fate);
        live
    }
}
