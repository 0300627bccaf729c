//! Decides when a loop is worth compiling.
//!
//! Nobody knows how long a loop will go on. So it is compiled once the interpreter has spent a fair
//! part of the time on it that compiling would take. If the loop ends just then, the time wasted is
//! in proportion to the time it ran. If it goes on for long, the wait hardly counts. All times here
//! are in operations of the interpreter: a loop of 10 operations has to run for 70,100 of them,
//! which is about 7,000 rounds.
//!
//! Code that has not run is left out, and the machine code leaves when it comes there. If the
//! interpreter then spends enough time on that code, the loop is compiled anew.
//!
//! To *review* a loop is to add up its counters and make this decision.

use std::ops::Range;

use super::flat_program::FlatProgram;
use crate::eval::Counter;
use crate::ir::flat::Operation;
use crate::ir::{Kind, Statement};

/// The time that must have been spent on any loop before it is compiled.
const COST_OF_A_LOOP: u64 = 60_000;
/// The further time that must have been spent for each operation that is to be compiled.
const COST_OF_AN_OPERATION: u64 = 1_000;
/// What it takes to go to machine code and back, and about what a routine takes.
const COST_OF_A_CALL: u64 = 8;
/// A scan is one operation, but it passes many cells.
const COST_OF_A_SCAN: u64 = 16;
/// From this size on, a loop is compiled on another thread while the program goes on.
const SMALLEST_IN_BACKGROUND: u64 = 200;
/// The program does not wait for such a loop, so it is compiled this many times sooner.
const BACKGROUND_DISCOUNT: u64 = 4;
/// Tests would take too long if they compiled more operations than this at once.
const LARGEST_WITHOUT_PATIENCE: u64 = 5_000;
/// A loop is first reviewed after this many rounds.
const FIRST_ALARM: u64 = 64;
/// The alarm of a compiled loop, which goes off at every visit.
const ALWAYS: u64 = 0;

/// How long a loop has to wait before it is compiled. The last two are for tests.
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
    pub flat_program: &'a FlatProgram<'a>,
    pub operations: Range<usize>,
    subject: Subject,
    /// Whether the program is to go on meanwhile.
    pub is_for_background: bool,
}

enum Subject {
    /// For each of the loop's operations, whether it is to have machine code.
    Loop { is_included: Vec<bool> },
    /// A routine is compiled whole.
    Routine,
}

impl<'a> Plan<'a> {
    pub fn for_routine(flat_program: &'a FlatProgram, routine: usize) -> Self {
        Self {
            flat_program,
            operations: flat_program.routines[routine].clone(),
            subject: Subject::Routine,
            is_for_background: false,
        }
    }

    pub fn is_routine(&self) -> bool {
        matches!(self.subject, Subject::Routine)
    }

    /// Whether an operation is to have machine code. The end of a routine is, so that it can
    /// return. What follows a loop is not, so the code leaves there.
    pub fn includes(&self, operation: usize) -> bool {
        match &self.subject {
            Subject::Loop { is_included } => {
                self.operations.contains(&operation)
                    && is_included[operation - self.operations.start]
            }
            Subject::Routine => true,
        }
    }

    pub fn routines_called(&self) -> impl Iterator<Item = usize> {
        let included = self.operations.clone().filter(|operation| self.includes(*operation));
        included.filter_map(|operation| self.flat_program.routine_called_at(operation))
    }
}

/// What has been decided about one loop.
#[derive(Default)]
pub struct History {
    /// How many alarms it has set off since it was last compiled.
    alarms: u64,
    /// Once the loop is compiled, every call is an alarm. It is reviewed again after this many.
    next_review: u64,
    compilations: u32,
    /// How many operations were compiled the last time.
    compiled_size: u64,
}

impl History {
    /// Called at each alarm of the loop with this `body`. Returns a plan if it is time to compile.
    pub fn review<'a>(
        &mut self,
        body: Range<usize>,
        flat_program: &'a FlatProgram,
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
        let LoopUsage { time, mut has_run } = LoopUsage::of(body.clone(), flat_program, counters);
        if patience == Patience::None {
            has_run.fill(true);
        }
        let size = has_run.iter().filter(|has_run| **has_run).count() as u64;
        let is_for_background = patience == Patience::Usual && size >= SMALLEST_IN_BACKGROUND;
        let is_due = match patience {
            Patience::Usual if is_for_background => time >= self.cost(size) / BACKGROUND_DISCOUNT,
            Patience::Usual => time >= self.cost(size),
            Patience::Little | Patience::None => size <= LARGEST_WITHOUT_PATIENCE,
        };
        if size <= self.compiled_size || !is_due || (is_for_background && is_background_busy) {
            return None;
        }
        // The time spent so far pays for this compilation, and must not pay for another. A count
        // of 1 still shows that a block has run.
        for counter in &mut counters[body.clone()] {
            counter.visits = counter.visits.min(1);
        }
        counters[body.start].alarm = ALWAYS;
        *self =
            Self { compilations: self.compilations + 1, compiled_size: size, ..Self::default() };
        let subject = Subject::Loop { is_included: has_run };
        Some(Plan { flat_program, operations: body, subject, is_for_background })
    }

    /// The time that must have been spent before `size` operations are compiled. A large function
    /// is slower to compile for its size, and a loop that keeps coming to new code has to wait
    /// twice as long each time.
    fn cost(&self, size: u64) -> u64 {
        let once = size.saturating_mul(COST_OF_AN_OPERATION + size).saturating_add(COST_OF_A_LOOP);
        once.saturating_mul(2_u64.saturating_pow(self.compilations))
    }
}

/// What the interpreter has done in a loop, since that or a loop around it was last compiled.
#[derive(Default)]
struct LoopUsage {
    time: u64,
    /// For each operation, whether the interpreter has ever come to it.
    has_run: Vec<bool>,
}

impl LoopUsage {
    fn of(body: Range<usize>, flat_program: &FlatProgram, counters: &[Counter]) -> Self {
        let (mut usage, mut visits) = (Self::default(), 0);
        for operation in body.clone() {
            if flat_program.starts_block(operation) {
                visits = counters[operation].visits;
                // Each visit to a compiled loop is a call, and runs none of its block here.
                if counters[operation].alarm == ALWAYS {
                    usage.time += if operation == body.start { 0 } else { visits * COST_OF_A_CALL };
                    visits = 1;
                }
            }
            let cost = match flat_program.operations[operation] {
                Operation::Do(Statement { kind: Kind::Call(_), .. }) => COST_OF_A_CALL,
                Operation::Do(Statement { kind: Kind::Scan(_), .. }) => COST_OF_A_SCAN,
                _ => 1,
            };
            usage.time += visits * cost;
            usage.has_run.push(visits > 0);
        }
        usage
    }
}
