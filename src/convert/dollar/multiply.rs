//! Adds a large number in few commands, with a loop that counts the other register down.
//!
//! To add 72 takes 72 `+`. But with 0 in the current register, `++++++++A?b$+++++++++$-aB$` adds it
//! to the other one in 26 commands, and makes that one current. The register that counts is the
//! *counter*. Each of the 8 *rounds* takes the *stride*, here 1, off it, and adds the *factor*,
//! here 9, to the other register.

use super::assembler::Assembler;

/// The length of `A?b-aB`.
const CLEAR_LENGTH: u64 = 6;
/// The length of `A?b$$aB$`.
pub const LOOP_LENGTH: u64 = 8;
/// How far from the square root of a gap the number of rounds may be.
const SPREAD: i64 = 16;
/// Each stride up to this is tried with the counter as it is.
const LONGEST_SHORT_STRIDE: i64 = 12;

/// How a number gets into the current register.
#[derive(Clone, Copy)]
pub struct Sum {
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

impl Sum {
    pub fn without_loop(switches: bool, amount: i64) -> Self {
        Self { switches, multiplication: None, rest: amount }
    }

    pub fn length(&self) -> u64 {
        let loop_length = self.multiplication.map_or(0, |multiplication| {
            let runs = multiplication.preparation.abs()
                + multiplication.stride
                + multiplication.factor.abs();
            LOOP_LENGTH + runs as u64 + if multiplication.clears { CLEAR_LENGTH } else { 0 }
        });
        u64::from(self.switches) + loop_length + self.rest.unsigned_abs()
    }

    /// How many loops it has. Each takes two labels.
    pub fn loops(&self) -> usize {
        self.multiplication.map_or(0, |multiplication| 1 + usize::from(multiplication.clears))
    }

    pub fn write(&self, assembler: &mut Assembler) {
        if self.switches {
            assembler.switch();
        }
        if let Some(multiplication) = self.multiplication {
            if multiplication.clears {
                assembler.clear();
            }
            assembler.add(multiplication.preparation);
            let (again, done) = (assembler.label_here(), assembler.new_label());
            if !multiplication.tests_late {
                assembler.jump_if_zero(done);
            }
            assembler.add_to_other(multiplication.factor);
            if multiplication.tests_late {
                assembler.jump_if_zero(done);
            }
            assembler.add(-multiplication.stride);
            assembler.jump(again);
            assembler.place(done);
            assembler.switch();
        }
        assembler.add(self.rest);
    }
}

/// The shortest sum that adds `gap` with a loop on a register that holds `counter`. That register
/// is the current one, or the other if the sum `switches` first. If it `clears` the counter, the
/// loop starts from 0.
pub fn multiply(counter: i64, gap: i64, switches: bool, clears: bool) -> Option<Sum> {
    let counter = if clears { 0 } else { counter };
    // Either the rounds and the factor are alike, or the counter is nearly right for a short stride.
    let root = gap.abs().isqrt();
    let alike = (root - SPREAD).max(1)..=root + SPREAD.min(root);
    let short_strides = (1..=LONGEST_SHORT_STRIDE).map(|stride| counter / stride);
    let rounds = alike.chain(short_strides.flat_map(|rounds| [rounds.max(1), rounds.max(0) + 1]));
    let sums = rounds.flat_map(|rounds| {
        let stride = nearest_quotient(counter, rounds).max(1);
        [false, true].map(|tests_late| {
            let additions = rounds + i64::from(tests_late);
            let factor = nearest_quotient(gap, additions);
            let preparation = rounds * stride - counter;
            let multiplication = Multiplication { clears, preparation, stride, factor, tests_late };
            Sum { switches, multiplication: Some(multiplication), rest: gap - factor * additions }
        })
    });
    sums.min_by_key(Sum::length)
}

/// Of two that are as near, the one that is shorter to write.
fn nearest_quotient(dividend: i64, divisor: i64) -> i64 {
    (dividend + dividend.signum() * ((divisor - 1) / 2)) / divisor
}
