//! Decides when a loop is worth compiling.
//!
//! Nobody knows how long a loop will go on. So it is compiled once the interpreter has spent a fair
//! part of the time on it that compiling would take, which can never be wrong by much. Code that has
//! not run is left out. If the interpreter then spends as long again on that, the loop is compiled anew.
//!
//! All times here are in operations of the interpreter.

use std::ops::Range;

use super::outline::Outline;
use crate::eval::Counter;
use crate::ir::flat::Operation;
use crate::ir::{Kind, Statement};

/// The time that must have been spent on any loop, and for each operation that is to be compiled.
const COST_OF_A_LOOP: u64 = 60_000;
const COST_OF_AN_OPERATION: u64 = 1_000;
/// What it takes to go to machine code and back, and about what a routine takes.
const COST_OF_A_CALL: u64 = 8;
/// A scan is one operation, but it passes many cells.
const COST_OF_A_SCAN: u64 = 16;
/// From this size on, a loop is compiled on another thread while the program goes on.
const SMALLEST_IN_BACKGROUND: u64 = 200;
/// Tests would take too long if they compiled more operations than this at once.
const LARGEST_WITHOUT_PATIENCE: u64 = 5_000;
const FIRST_ALARM: u64 = 64;

/// How long a loop has to wait. The last two are for tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    Usual,
    /// Each loop is compiled in its second round, and again when more of it has run.
    Little,
    /// Each loop is compiled whole, before its first round.
    None,
}

impl Patience {
    pub(super) fn first_alarm(self) -> u64 {
        match self {
            Self::Usual => FIRST_ALARM,
            Self::Little => 2,
            Self::None => 1,
        }
    }
}

/// What to compile: the body of a loop, or a routine.
pub struct Plan<'a> {
    pub outline: &'a Outline<'a>,
    pub operations: Range<usize>,
    /// For each operation of a loop, whether it is to have machine code. All of a routine's are.
    is_included: Option<Vec<bool>>,
    /// Whether the program is to go on meanwhile.
    pub is_for_background: bool,
}

impl<'a> Plan<'a> {
    pub fn for_routine(outline: &'a Outline, routine: usize) -> Self {
        Self {
            outline,
            operations: outline.routines[routine].clone(),
            is_included: None,
            is_for_background: false,
        }
    }

    pub fn is_routine(&self) -> bool {
        self.is_included.is_none()
    }

    /// The end of a routine counts as included, and what follows a loop does not.
    pub fn includes(&self, operation: usize) -> bool {
        self.is_included.as_ref().is_none_or(|is_included| {
            self.operations.contains(&operation) && is_included[operation - self.operations.start]
        })
    }

    pub fn routines_called(&self) -> impl Iterator<Item = usize> {
        let included = self.operations.clone().filter(|at| self.includes(*at));
        included.filter_map(|at| self.outline.routine_called_at(at))
    }
}

/// What has been decided about one loop.
#[derive(Default)]
pub struct History {
    alarms: u64,
    /// Once the loop is compiled, every call is an alarm. It is reviewed again after this many.
    next_review: u64,
    /// How often it has been compiled, and with how many operations the last time.
    compilations: u32,
    size: u64,
}

impl History {
    /// Called at each alarm of the loop with this `body`.
    pub fn review<'a>(
        &mut self,
        body: Range<usize>,
        outline: &'a Outline,
        counters: &mut [Counter],
        patience: Patience,
        is_background_busy: bool,
    ) -> Option<Plan<'a>> {
        self.alarms += 1;
        if self.alarms < self.next_review {
            return None;
        }
        // A review takes time too, so they grow rarer.
        let rounds = counters[body.start].visits;
        if self.compilations == 0 {
            counters[body.start].alarm = rounds + rounds / 2 + 1;
        } else {
            self.next_review = self.alarms + self.alarms / 4 + body.len() as u64 / COST_OF_A_CALL;
        }
        let Usage { time, mut has_run } = Usage::of(body.clone(), outline, counters);
        if patience == Patience::None {
            has_run.fill(true);
        }
        let size = has_run.iter().filter(|has_run| **has_run).count() as u64;
        let is_due = match patience {
            Patience::Usual => time >= self.cost(size),
            Patience::Little | Patience::None => size <= LARGEST_WITHOUT_PATIENCE,
        };
        let is_for_background = patience == Patience::Usual && size >= SMALLEST_IN_BACKGROUND;
        if size <= self.size || !is_due || (is_for_background && is_background_busy) {
            return None;
        }
        // The time spent so far has now been used to pay for this.
        counters[body.clone()]
            .iter_mut()
            .for_each(|counter| counter.visits = counter.visits.min(1));
        counters[body.start].alarm = 0;
        *self = Self { compilations: self.compilations + 1, size, ..Self::default() };
        Some(Plan { outline, operations: body, is_included: Some(has_run), is_for_background })
    }

    /// The time that must have been spent first. A large function is slower to compile for its size,
    /// and a loop that keeps finding new ways has to wait longer each time.
    fn cost(&self, size: u64) -> u64 {
        let once = size.saturating_mul(COST_OF_AN_OPERATION + size).saturating_add(COST_OF_A_LOOP);
        once.saturating_mul(2_u64.saturating_pow(self.compilations))
    }
}

/// What the interpreter has done in a loop, since that or a loop around it was last compiled.
#[derive(Default)]
struct Usage {
    time: u64,
    /// For each operation, whether the interpreter has ever come to it.
    has_run: Vec<bool>,
}

impl Usage {
    fn of(body: Range<usize>, outline: &Outline, counters: &[Counter]) -> Self {
        let (mut usage, mut visits) = (Self::default(), 0);
        for operation in body.clone() {
            if outline.starts_block(operation) {
                visits = counters[operation].visits;
                // Each visit to a compiled loop is a call, and runs none of its block here.
                if counters[operation].alarm == 0 {
                    usage.time += if operation == body.start { 0 } else { visits * COST_OF_A_CALL };
                    visits = 1;
                }
            }
            usage.time += visits
                * match outline.operations[operation] {
                    Operation::Do(Statement { kind: Kind::Call(_), .. }) => COST_OF_A_CALL,
                    Operation::Do(Statement { kind: Kind::Scan(_), .. }) => COST_OF_A_SCAN,
                    _ => 1,
                };
            usage.has_run.push(visits > 0);
        }
        usage
    }
}
