//! Searches for a short `$+-?` program that prints a text, within the 26 plain labels.
//!
//! Each character comes from adding to one of the registers, either directly or in a loop that
//! counts the other one down. A loop takes two labels, so a long text must spend them where they
//! save most: the search is run with a rising price on loops, and the shortest result wins.

use super::assembler::{Assembler, Label, PLAIN_LABELS};
use crate::convert::beam::{self, Printer};
use crate::convert::listing::check_size;
use crate::convert::script::{Ending, Script};
use crate::diagnostic::Diagnostic;

/// The length of `A?b-aB`.
const CLEAR: u64 = 6;
/// The length of `A?b$$aB$`.
const LOOP: u64 = 8;
/// How far from the square root of a gap the number of rounds may be.
const SPREAD: i64 = 16;
const LONGEST_SHORT_STRIDE: i64 = 12;
/// How fast the price of a loop rises from one search to the next.
const PRICE_FACTOR: u64 = 3;

pub fn print(script: &Script<char>) -> Result<Assembler, Diagnostic> {
    let mut assembler = Assembler::default();
    if script.symbols().next().is_some() {
        let (plan, length) = Plan::best(script);
        check_size(length)?;
        plan.write(script, &mut assembler);
    }
    match script.ending {
        Ending::Finishes => assembler.halt(),
        Ending::Fails(..) => assembler.jump(Label::MISSING),
        Ending::Never(_) if script.cycle.is_empty() => {
            let again = assembler.here();
            assembler.jump(again);
        }
        Ending::Never(_) => {}
    }
    Ok(assembler)
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Registers {
    current: i64,
    /// None if it still holds input, and so must be left alone.
    other: Option<i64>,
    loops_left: usize,
}

/// How one character gets into the current register.
#[derive(Clone, Copy)]
struct Step {
    /// Whether it starts with `$`.
    switches: bool,
    /// Runs on the register that is then current, and leaves the other one current.
    multiplication: Option<Multiplication>,
    /// Added last.
    rest: i64,
}

/// `A?b$+++$--aB$`: counts one register down to zero, and adds to the other in each round.
#[derive(Clone, Copy)]
struct Multiplication {
    /// Whether the counter is cleared first, because it is too large to be of use.
    clears: bool,
    /// Added to the counter before the loop.
    preparation: i64,
    stride: i64,
    factor: i64,
    /// Whether the test comes after the addition, which makes for one more of those.
    tests_late: bool,
}

impl Step {
    fn length(&self) -> u64 {
        let multiplication = self.multiplication.map_or(0, |it| {
            let runs = it.preparation.abs() + it.stride + it.factor.abs();
            LOOP + runs as u64 + if it.clears { CLEAR } else { 0 }
        });
        u64::from(self.switches) + multiplication + self.rest.unsigned_abs()
    }

    fn loops(&self) -> usize {
        self.multiplication.map_or(0, |it| 1 + usize::from(it.clears))
    }

    fn write(&self, assembler: &mut Assembler) {
        if self.switches {
            assembler.switch();
        }
        if let Some(it) = self.multiplication {
            if it.clears {
                assembler.clear();
            }
            assembler.add(it.preparation);
            let (again, done) = (assembler.here(), assembler.new_label());
            if !it.tests_late {
                assembler.jump_if_zero(done);
            }
            assembler.switch();
            assembler.add(it.factor);
            assembler.switch();
            if it.tests_late {
                assembler.jump_if_zero(done);
            }
            assembler.add(-it.stride);
            assembler.jump(again);
            assembler.place(done);
            assembler.switch();
        }
        assembler.add(self.rest);
    }
}

/// The shortest step that adds `gap` with a loop on a register that holds `counter`.
fn multiply(counter: i64, gap: i64, switches: bool, clears: bool) -> Option<Step> {
    let counter = if clears { 0 } else { counter };
    // Either the rounds and the factor are alike, or the counter is nearly right for a short stride.
    let root = gap.abs().isqrt();
    let alike = (root - SPREAD).max(1)..=root + SPREAD.min(root);
    let short_strides = (1..=LONGEST_SHORT_STRIDE).map(|stride| counter / stride);
    let rounds = alike.chain(short_strides.flat_map(|rounds| [rounds.max(1), rounds + 1]));
    let steps = rounds.flat_map(|rounds| {
        let stride = nearest_quotient(counter, rounds).max(1);
        [false, true].map(|tests_late| {
            let additions = rounds + i64::from(tests_late);
            let factor = nearest_quotient(gap, additions);
            let preparation = rounds * stride - counter;
            let multiplication = Multiplication { clears, preparation, stride, factor, tests_late };
            Step { switches, multiplication: Some(multiplication), rest: gap - factor * additions }
        })
    });
    steps.min_by_key(Step::length)
}

/// Of two that are as near, the one that is shorter to write.
fn nearest_quotient(dividend: i64, divisor: i64) -> i64 {
    (dividend + dividend.signum() * ((divisor - 1) / 2)) / divisor
}

/// The settings of one search.
#[derive(Clone, Copy)]
struct Plan {
    start: Registers,
    /// What a loop counts as, on top of its length.
    price: u64,
}

impl Printer for Plan {
    type Symbol = char;
    type State = Registers;
    type Step = Step;

    fn steps(
        &self,
        registers: Registers,
        symbol: char,
        offer: &mut impl FnMut(Step, Registers, u64),
    ) {
        let wanted = i64::from(u32::from(symbol));
        let mut offer = |step: Step, other| {
            let loops_left = registers.loops_left - step.loops();
            let cost = step.length() + self.price * step.loops() as u64;
            offer(step, Registers { current: wanted, other, loops_left }, cost);
        };
        let direct =
            |switches, from: i64| Step { switches, multiplication: None, rest: wanted - from };
        offer(direct(false, registers.current), registers.other);
        let (current, Some(other)) = (registers.current, registers.other) else { return };
        offer(direct(true, other), Some(current));
        let without_loop = wanted.abs_diff(current).min(wanted.abs_diff(other));
        for (switches, counter, from) in [(false, current, other), (true, other, current)] {
            // A wide gap makes for a long loop, so it is not worth the search if the way is short.
            let could_pay = without_loop > LOOP + self.price + wanted.abs_diff(from).isqrt() / 4;
            for (clears, loops) in [(false, 1), (true, 2)] {
                if could_pay
                    && loops <= registers.loops_left
                    && let Some(step) = multiply(counter, wanted - from, switches, clears)
                {
                    offer(step, Some(0));
                }
            }
        }
    }
}

/// What a search comes up with, in order.
enum Piece {
    Character(Step),
    /// Adds this to the other register, to leave it as the cycle found it.
    Restore(i64),
}

impl Plan {
    /// The plan that gives the shortest program, and about how long that is.
    fn best(script: &Script<char>) -> (Self, u64) {
        let spare_labels = PLAIN_LABELS - usize::from(script.ending != Ending::Finishes);
        let one_register = Registers { current: 0, other: None, loops_left: 0 };
        let mut best = Self { start: one_register, price: 0 };
        let mut shortest = best.measure(script).0;
        let start = Registers { current: 0, other: Some(0), loops_left: spare_labels / 2 - 2 };
        for price in std::iter::successors(Some(0), |price| Some(price * PRICE_FACTOR + 2)) {
            let plan = Self { start, price };
            let (length, loops_left) = plan.measure(script);
            if length < shortest {
                (best, shortest) = (plan, length);
            }
            // No loop was turned down for lack of labels, so a higher price cannot help.
            if loops_left >= 2 {
                break;
            }
        }
        (best, shortest)
    }

    /// A cycle is entered just before its first print. So that character is fetched twice: after
    /// the start, and again at the end of each round.
    fn search(&self, script: &Script<char>, take: &mut impl FnMut(Piece)) -> Registers {
        let mut fetch = |registers, text: &[char]| {
            beam::search(self, registers, text, &mut |step| take(Piece::Character(step)))
        };
        let after_start = fetch(self.start, &script.start);
        let Some((first, rest)) = script.cycle.split_first() else { return after_start };
        let entry = fetch(after_start, &[*first]);
        let last = fetch(entry, &[rest, &[*first]].concat());
        take(Piece::Restore(entry.other.zip(last.other).map_or(0, |(was, is)| was - is)));
        last
    }

    /// The program's length, and how many more loops it could have had.
    fn measure(&self, script: &Script<char>) -> (u64, usize) {
        let mut length = if self.start.other.is_some() { 2 * CLEAR + 1 } else { CLEAR };
        let last = self.search(script, &mut |piece| {
            length += match piece {
                Piece::Character(step) => step.length() + 1,
                Piece::Restore(amount) => amount.unsigned_abs(),
            }
        });
        (length, last.loops_left)
    }

    fn write(&self, script: &Script<char>, assembler: &mut Assembler) {
        assembler.clear();
        if self.start.other.is_some() {
            assembler.switch();
            assembler.clear();
        }
        let (again, mut fetched) = (assembler.new_label(), 0);
        self.search(script, &mut |piece| match piece {
            Piece::Character(step) => {
                step.write(assembler);
                if fetched == script.start.len() {
                    assembler.place(again);
                }
                if fetched < script.start.len() + script.cycle.len() {
                    assembler.print();
                }
                fetched += 1;
            }
            Piece::Restore(amount) => {
                if amount != 0 {
                    assembler.switch();
                    assembler.add(amount);
                    assembler.switch();
                }
                assembler.jump(again);
            }
        });
    }
}
