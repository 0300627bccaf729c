//! A short run at translation time, which tells passes what is *likely*.
//!
//! It decides only which tests are worth making. The code that a pass writes is right whatever the
//! trial saw, and since the trial's input is made up here, a source always gives the same code.
//!
//! Watching a program means running it one statement at a time, which is slow. So the trial watches
//! a short *burst* of statements, lets the program run unwatched for a while, and so on. In a burst it
//! counts how each `if` comes out, and at the test of each loop it takes a *sample* of the cells.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::analysis::{Domain, Facts, Value};
use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::ir::{Arithmetic, If, Kind, Loop, Place, Program};

/// A number, which most programs that compute want first, and then some text.
const INPUT: &[u8] = b"173\n58\n0110 the quick brown fox (jumps over) 42 lazy dogs.\n";
/// A small program shows its habits soon.
const STEPS_PER_STATEMENT: u64 = 4_000;
const MOST_STEPS: u64 = 3_000_000;
/// Several passes hold a trial, and long ones would cost a short run more than they save it.
const MOST_STEPS_IF_AWAITED: u64 = 500_000;
const MOST_OUTPUT: usize = 1 << 20;
const LONGEST_TAPE: u64 = 1 << 22;
/// The lengths of a burst and of the pause after it. They are primes, so that the bursts are unlikely
/// to fall in step with a loop.
const BURST: usize = 97;
const UNWATCHED_STEPS: u64 = 1_499;
/// A sample holds the cells this near the pointer.
const SAMPLE_RADIUS: i32 = 32;
const MOST_SAMPLES_PER_LOOP: usize = 128;
/// 2^64 divided by the golden ratio. Its multiples are spread evenly, and look random.
const SCRAMBLER: u64 = 0x9E37_79B9_7F4A_7C15;

/// What was seen, by the address of each `if` and loop. Ask only about those that took part.
#[derive(Default)]
pub struct Trial {
    outcomes: FxHashMap<*const If, Outcomes>,
    loops: FxHashMap<*const Loop, Samples>,
    statements_watched: usize,
}

/// How often the test of an `if` was seen to hold, and to fail.
#[derive(Clone, Copy, Default)]
pub struct Outcomes {
    pub held: usize,
    pub failed: usize,
}

/// The cells near the pointer at one test of a loop.
pub struct Sample {
    values: Box<[i64; 2 * SAMPLE_RADIUS as usize + 1]>,
    /// The same as facts, which are slow to make, and wanted for few samples.
    facts: OnceCell<Facts<Value>>,
    arithmetic: Arithmetic,
    /// Whether control came from in front of the loop, and not from the end of a round.
    pub is_arrival: bool,
}

#[derive(Default)]
struct Samples {
    kept: Vec<Sample>,
    tests_seen: usize,
}

impl Trial {
    pub fn run(program: &Program) -> Self {
        let mut kinds = Vec::new();
        program.visit(&mut |statement| kinds.push(&statement.kind));
        let mut code = Code::compile(program);
        code.lower_tape_limit(LONGEST_TAPE);
        let (mut machine, mut host) =
            (Machine::new(&code), MemoryHost::new(Some(INPUT), MOST_OUTPUT));
        let mut trial = Self::default();
        let budget = if program.is_awaited { MOST_STEPS_IF_AWAITED } else { MOST_STEPS };
        let most_steps = budget.min(STEPS_PER_STATEMENT * kinds.len() as u64);
        while machine.steps() < most_steps {
            let is_running = trial.watch_burst(&mut machine, &mut host, &kinds, program.arithmetic)
                && machine.run(&mut host, UNWATCHED_STEPS) == Stop::OutOfSteps;
            if !is_running {
                break;
            }
        }
        trial
    }

    pub fn outcomes(&self, branch: &If) -> Outcomes {
        self.outcomes.get(&std::ptr::from_ref(branch)).copied().unwrap_or_default()
    }

    pub fn samples(&self, repeated: &Loop) -> &[Sample] {
        self.loops.get(&std::ptr::from_ref(repeated)).map_or(&[], |samples| &samples.kept)
    }

    /// Whether at least one in `so_many` of the statements watched was this loop's test.
    pub fn is_hot(&self, repeated: &Loop, so_many: usize) -> bool {
        let samples = self.loops.get(&std::ptr::from_ref(repeated));
        samples.is_some_and(|samples| samples.tests_seen * so_many >= self.statements_watched)
    }

    /// Watches one burst, and says whether the program is still running after it. `kinds` holds the
    /// statements by the numbers that the machine gives them, which follow the order of the text.
    fn watch_burst(
        &mut self,
        machine: &mut Machine,
        host: &mut MemoryHost,
        kinds: &[&Kind],
        arithmetic: Arithmetic,
    ) -> bool {
        let Some(mut current) = machine.statement() else { return false };
        for _ in 0..BURST {
            if machine.run(host, 1) != Stop::OutOfSteps {
                return false;
            }
            let Some(next) = machine.statement() else { return false };
            let Some(current_kind) = kinds.get(current) else { return false };
            if let Kind::If(branch) = current_kind {
                let outcomes = self.outcomes.entry(&**branch).or_default();
                // The first arm comes straight after the test.
                if next == current + 1 {
                    outcomes.held += 1;
                } else {
                    outcomes.failed += 1;
                }
            }
            let Some(next_kind) = kinds.get(next) else { return false };
            if let Kind::Loop(repeated) = next_kind {
                let is_arrival = current < next;
                let take = || Sample::new(machine, arithmetic, is_arrival);
                self.loops.entry(&**repeated).or_default().offer(take);
            }
            self.statements_watched += 1;
            current = next;
        }
        true
    }
}

impl Samples {
    /// Keeps samples from the whole run: the more have been seen, the less likely a new one is to
    /// replace an old one. This is known as reservoir sampling.
    fn offer(&mut self, take: impl FnOnce() -> Sample) {
        self.tests_seen += 1;
        // Scrambled, so that the choice does not fall in step with a rhythm of the program.
        let scrambled = (self.tests_seen as u64).wrapping_mul(SCRAMBLER) >> 32;
        if self.kept.len() < MOST_SAMPLES_PER_LOOP {
            self.kept.push(take());
        } else if let Some(slot) = self.kept.get_mut((scrambled % self.tests_seen as u64) as usize)
        {
            *slot = take();
        }
    }
}

impl Sample {
    fn new(machine: &Machine, arithmetic: Arithmetic, is_arrival: bool) -> Self {
        let value = |index: usize| machine.cell_at(index as i32 - SAMPLE_RADIUS) as i64;
        Self {
            values: Box::new(std::array::from_fn(value)),
            facts: OnceCell::new(),
            arithmetic,
            is_arrival,
        }
    }

    pub fn cells(&self) -> &Facts<Value> {
        self.facts.get_or_init(|| {
            let mut cells = Facts::all(Value::UNKNOWN, self.arithmetic);
            for (offset, value) in (-SAMPLE_RADIUS..).zip(*self.values) {
                cells.set(Place::Cell(offset), Value::Is(self.arithmetic.reduce(value)));
            }
            cells
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::Language;
    use crate::testing::Case;

    #[test]
    fn a_trial_that_a_run_waits_for_is_short() {
        let endless = format!("+[{}]", ">+<".repeat(400));
        let program = Case::new(Language::Brainfuck, &endless, &[]).program();
        let usual = Trial::run(&program).statements_watched;
        let awaited = Trial::run(&Program { is_awaited: true, ..program }).statements_watched;
        assert!(0 < awaited && awaited * 5 < usual, "{awaited} and {usual}");
    }
}
