//! Searches for short `$+-?` code that prints a text, with a limited number of labels.
//!
//! Each character comes from adding to one of the registers, either directly or in a loop that
//! counts the other one down. A loop takes two labels, so a long text must spend them where they
//! save most: the search is run with a rising price on loops, and the shortest result wins.

use super::assembler::{Assembler, Label};
use super::multiply::{LOOP, Sum, multiply};
use crate::convert::beam::{self, Printer};
use crate::convert::script::{Ending, Script};

/// How fast the price of a loop rises from one search to the next.
const PRICE_FACTOR: u64 = 3;
/// A few loops make no odds to a longer text, so it is searched once, without any.
const LONGEST_WITH_LOOPS: usize = 1 << 18;

/// What the printer finds in the registers. None is any number that is not negative.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Start {
    pub current: Option<i64>,
    pub other: Option<i64>,
    /// The labels that it may use. It takes two more if it has to clear `current`, and one for a cycle.
    pub labels: usize,
}

/// No code for `script` is shorter than this: a line end for each character, and a command for each
/// change.
pub fn least_length(script: &Script<u8>) -> u64 {
    let is_first_byte = |byte: &&u8| **byte & 0xC0 != 0x80;
    let firsts = || script.symbols().filter(is_first_byte);
    let changes = firsts().zip(firsts().skip(1)).filter(|(before, after)| before != after);
    (firsts().count() + changes.count()) as u64
}

pub fn print(script: &Script<char>, start: Start) -> Assembler {
    let mut assembler = Assembler::default();
    if script.symbols().next().is_some() {
        if start.current.is_none() {
            assembler.clear();
        }
        let labels =
            start.labels.saturating_sub(assembler.labels() + usize::from(script.is_endless()));
        assembler.append(&shortest(script, start.current.unwrap_or(0), start.other, labels));
    }
    match script.ending {
        Ending::Finishes => assembler.go_to_end(Label::END),
        Ending::Fails(..) => assembler.go_to_end(Label::MISSING),
        Ending::Never(_) if script.cycle.is_empty() => assembler.go_to_end(Label::HANG),
        Ending::Never(_) => {}
    }
    assembler
}

fn shortest(script: &Script<char>, current: i64, other: Option<i64>, labels: usize) -> Assembler {
    let without_loops = Plan { start: Registers { current, other, loops_left: 0 }, price: 0 };
    let mut preparation = Assembler::default();
    let mut start = Registers { current, other, loops_left: labels / 2 };
    if other.is_none() {
        if start.loops_left == 0 {
            return without_loops.write(script, preparation).0;
        }
        preparation.switch();
        preparation.clear();
        start = Registers { current: 0, other: Some(current), loops_left: start.loops_left - 1 };
    }
    if script.symbols().count() > LONGEST_WITH_LOOPS {
        let plan = Plan { start: Registers { loops_left: 0, ..start }, price: 0 };
        return plan.write(script, preparation).0;
    }
    let mut best = without_loops.write(script, Assembler::default()).0;
    for price in std::iter::successors(Some(0), |price| Some(price * PRICE_FACTOR + 2)) {
        let (code, last) = Plan { start, price }.write(script, preparation.clone());
        if code.length() < best.length() {
            best = code;
        }
        // No loop was turned down for lack of labels, so a higher price cannot help.
        if last.loops_left >= start.loops_left.min(2) {
            break;
        }
    }
    best
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Registers {
    current: i64,
    /// None if its value is not known, and so must be left alone.
    other: Option<i64>,
    loops_left: usize,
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
    type Step = Sum;

    fn steps(
        &self,
        registers: Registers,
        symbol: char,
        offer: &mut impl FnMut(Sum, Registers, u64),
    ) {
        let wanted = i64::from(u32::from(symbol));
        let mut offer = |step: Sum, other| {
            let loops_left = registers.loops_left - step.loops();
            let cost = step.length() + self.price * step.loops() as u64;
            offer(step, Registers { current: wanted, other, loops_left }, cost);
        };
        let direct = |switches, from: i64| Sum::without_loop(switches, wanted - from);
        offer(direct(false, registers.current), registers.other);
        let (current, Some(other)) = (registers.current, registers.other) else { return };
        offer(direct(true, other), Some(current));
        let without_loop = wanted.abs_diff(current).min(wanted.abs_diff(other));
        for (switches, counter, from) in [(false, current, other), (true, other, current)] {
            // A wide gap makes for a long loop, so it is not worth the search if the way is short.
            let could_pay = without_loop > LOOP + self.price + wanted.abs_diff(from).isqrt() / 4;
            for (clears, loops) in [(false, 1), (true, 2)] {
                if could_pay
                    && !(clears && counter < 0)
                    && loops <= registers.loops_left
                    && let Some(step) = multiply(counter, wanted - from, switches, clears)
                {
                    offer(step, Some(0));
                }
            }
        }
    }
}

impl Plan {
    /// Goes on with `code`, and returns it with the registers as it leaves them.
    ///
    /// A cycle is entered just before its first print. So that character is fetched twice: after
    /// the start, and again at the end of each round.
    fn write(&self, script: &Script<char>, mut code: Assembler) -> (Assembler, Registers) {
        let fetch = |code: &mut Assembler, registers, text: &[char], mut prints: usize| {
            beam::search(self, registers, text, &mut |sum| {
                sum.write(code);
                if prints > 0 {
                    prints -= 1;
                    code.print();
                }
            })
        };
        let after_start = fetch(&mut code, self.start, &script.start, script.start.len());
        let Some((first, rest)) = script.cycle.split_first() else { return (code, after_start) };
        let entry = fetch(&mut code, after_start, &[*first], 0);
        let again = code.here();
        code.print();
        let last = fetch(&mut code, entry, &[rest, &[*first]].concat(), rest.len());
        code.add_to_other(entry.other.zip(last.other).map_or(0, |(was, is)| was - is));
        code.jump(again);
        (code, last)
    }
}
