//! Searches for short `$+-?` code that prints a text, with a limited number of labels.
//!
//! Each character comes from adding to one of the registers, either directly or in a loop that
//! counts the other one down. A loop takes two labels, so a long text must spend them where they
//! save most: the search is run with a rising price on loops, and the shortest result wins.

use super::assembler::{Assembler, LOOP_LABELS, Label};
use super::multiply::{LOOP_LENGTH, Sum, multiply};
use crate::convert::beam::{self, Printer};
use crate::convert::script::{Script, ScriptEnding, is_continuation};

/// How fast the price of a loop rises from one search to the next.
const PRICE_FACTOR: u64 = 3;
/// A few loops make little difference to a longer text, so it is searched once, without any.
const LONGEST_WITH_LOOPS: usize = 1 << 18;
/// One character takes at most a loop that clears and a loop that multiplies.
const MOST_LOOPS_PER_CHARACTER: usize = 2;

/// What the printer finds in the registers. None is any number that is not negative.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PrinterStart {
    pub current: Option<i64>,
    pub other: Option<i64>,
    /// The labels that it may use. It takes two more if it has to clear `current`, and one for a cycle.
    pub labels: usize,
}

/// No code for `script` is shorter than this: a line end for each character, and a command for each
/// change.
pub fn least_length(script: &Script<u8>) -> u64 {
    let is_first_byte = |byte: &&u8| !is_continuation(**byte);
    let firsts = || script.symbols().filter(is_first_byte);
    let changes = firsts().zip(firsts().skip(1)).filter(|(before, after)| before != after);
    (firsts().count() + changes.count()) as u64
}

pub fn print(script: &Script<char>, start: PrinterStart) -> Assembler {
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
        ScriptEnding::Finishes => assembler.go_to_end(Label::END),
        ScriptEnding::Fails(..) => assembler.go_to_end(Label::MISSING),
        ScriptEnding::Never(_) if script.cycle.is_empty() => assembler.go_to_end(Label::HANG),
        ScriptEnding::Never(_) => {}
    }
    assembler
}

fn shortest(script: &Script<char>, current: i64, other: Option<i64>, labels: usize) -> Assembler {
    let without_loops =
        PricedSearch { start: PrinterRegisters { current, other, loops_left: 0 }, price: 0 };
    let mut preparation = Assembler::default();
    let mut start = PrinterRegisters { current, other, loops_left: labels / LOOP_LABELS };
    if other.is_none() {
        if start.loops_left == 0 {
            return without_loops.write(script, preparation).code;
        }
        // A loop needs to know both registers, so the first is spent on clearing the unknown one.
        preparation.switch();
        preparation.clear();
        start =
            PrinterRegisters { current: 0, other: Some(current), loops_left: start.loops_left - 1 };
    }
    if script.symbols().count() > LONGEST_WITH_LOOPS {
        let search = PricedSearch { start: PrinterRegisters { loops_left: 0, ..start }, price: 0 };
        return search.write(script, preparation).code;
    }
    let mut best = without_loops.write(script, Assembler::default()).code;
    for price in std::iter::successors(Some(0), |price| Some(price * PRICE_FACTOR + 2)) {
        let Printed { code, registers } =
            PricedSearch { start, price }.write(script, preparation.clone());
        if code.length() < best.length() {
            best = code;
        }
        // No loop was turned down for lack of labels, so a higher price cannot help.
        if registers.loops_left >= start.loops_left.min(MOST_LOOPS_PER_CHARACTER) {
            break;
        }
    }
    best
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct PrinterRegisters {
    current: i64,
    /// None if its value is not known, and so must be left alone.
    other: Option<i64>,
    loops_left: usize,
}

/// The settings of one search.
#[derive(Clone, Copy)]
struct PricedSearch {
    start: PrinterRegisters,
    /// What a loop counts as, on top of its length.
    price: u64,
}

/// The outcome of one search.
struct Printed {
    code: Assembler,
    /// As the code leaves them.
    registers: PrinterRegisters,
}

impl Printer for PricedSearch {
    type Symbol = char;
    type Contents = PrinterRegisters;
    type Fetch = Sum;

    fn offer_fetches(
        &self,
        registers: PrinterRegisters,
        symbol: char,
        offer: &mut impl FnMut(Sum, PrinterRegisters, u64),
    ) {
        let wanted = i64::from(u32::from(symbol));
        let mut offer = |sum: Sum, other| {
            let loops_left = registers.loops_left - sum.loops();
            let cost = sum.length() + self.price * sum.loops() as u64;
            offer(sum, PrinterRegisters { current: wanted, other, loops_left }, cost);
        };
        let direct = |switches, held: i64| Sum::without_loop(switches, wanted - held);
        offer(direct(false, registers.current), registers.other);
        let (current, Some(other)) = (registers.current, registers.other) else { return };
        offer(direct(true, other), Some(current));
        let without_loop = wanted.abs_diff(current).min(wanted.abs_diff(other));
        // Either register can be the counter, and the character then lands in the remaining one.
        for (switches, counter, held) in [(false, current, other), (true, other, current)] {
            // A loop's length grows with the square root of its gap. If adding directly is shorter
            // than even a low guess at that, the loop is not worth searching for.
            let could_pay =
                without_loop > LOOP_LENGTH + self.price + wanted.abs_diff(held).isqrt() / 4;
            for (clears, loops) in [(false, 1), (true, MOST_LOOPS_PER_CHARACTER)] {
                if could_pay
                    && !(clears && counter < 0)
                    && loops <= registers.loops_left
                    && let Some(sum) = multiply(counter, wanted - held, switches, clears)
                {
                    offer(sum, Some(0));
                }
            }
        }
    }
}

impl PricedSearch {
    /// Appends the commands for `script` to `code`.
    ///
    /// A cycle is entered just before its first print. So that character is fetched twice: after
    /// the start, and again at the end of each round.
    fn write(&self, script: &Script<char>, mut code: Assembler) -> Printed {
        // Fetches each character of `text`, and prints the first `prints` of them.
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
        let Some((first, rest)) = script.cycle.split_first() else {
            return Printed { code, registers: after_start };
        };
        let entry = fetch(&mut code, after_start, &[*first], 0);
        let again = code.label_here();
        code.print();
        let last = fetch(&mut code, entry, &[rest, &[*first]].concat(), rest.len());
        // The next round must find the other register as this one did.
        if let (Some(at_entry), Some(at_end)) = (entry.other, last.other) {
            code.add_to_other(at_entry - at_end);
        }
        code.jump(again);
        Printed { code, registers: last }
    }
}
