//! Searches for short code that prints a table.
//!
//! What is plainly right is written at once, such as a character that is in a register already.
//! Where there is a [`Choice`], each is followed to the end, and the shortest result is kept. A
//! choice is dropped as soon as its code is longer than the best so far.
//!
//! The search has a fixed amount of *work* to spend, counted in cases looked at. Each choice may
//! spend half of what is left. When none is, only the choices that are sure to succeed are taken.

use rustc_hash::FxHashMap;

use super::patterns::{self, Repetition};
use super::printing::ending_label;
use super::texts::{Future, Length, Texts};
use super::{Outputs, columns, machine};
use crate::convert::dollar::assembler::Assembler;
use crate::convert::dollar::printer;
use crate::convert::dollar::sketch::{Allowance, Case, Sketch};
use crate::convert::listing::LARGEST_RESULT;

/// The search may look at each case this often, and at this many more.
const WORK_PER_CASE: u64 = 300;
const LEAST_WORK: u64 = 1_000_000;
/// What the printer's own search takes for a character, up to so many characters.
const PRINTER_WORK: u64 = 500;
const SEARCHED_CHARACTERS: u64 = 400;
/// A result should end within this many steps, if some way to write it does.
const MOST_STEPS: u64 = 40_000_000;
/// So few keys are sent to their end without asking whether there is a shorter way.
const FEW_KEYS: usize = 3;

/// The shortest code found for `cases`, with at most `labels` of its own. None if it would be longer
/// than `longest`. `tick` is called now and then.
pub fn shortest(
    texts: &Texts,
    cases: &[Case<Future>],
    labels: usize,
    longest: u64,
    tick: &mut dyn FnMut(),
) -> Option<Assembler> {
    let mut search = Search { texts, spent: 0, printers: FxHashMap::default(), tick };
    let mut attempt = |is_frugal, work| {
        let sketch = Sketch::new(cases.to_vec(), Allowance { labels, is_frugal });
        search.solve(sketch, Bounds { longest: longest.min(LARGEST_RESULT), work })
    };
    // The first attempt can spend so many labels on the way that it has too few to finish.
    attempt(false, LEAST_WORK + WORK_PER_CASE * cases.len() as u64).or_else(|| attempt(true, 0))
}

#[derive(Clone, Copy)]
struct Bounds {
    longest: u64,
    /// The value of [`Search::spent`] at which to stop trying.
    work: u64,
}

enum Choice {
    /// Go on from this sequel.
    Sequel(Outputs),
    /// Give these keys a branch of their own, after a switch of registers if that is true.
    Branch(bool, Vec<i64>),
    /// Branch on whether the key is below this.
    Split(i64),
    /// Look up the next character, after a switch of registers if that is true.
    LookUp(bool),
    Count(Repetition),
    Columns,
    Machine {
        longest_first: bool,
    },
}

struct Search<'a> {
    texts: &'a Texts,
    spent: u64,
    printers: FxHashMap<(Future, printer::Start), Assembler>,
    tick: &'a mut dyn FnMut(),
}

impl Search<'_> {
    /// The sketch's code, finished.
    fn solve(&mut self, mut sketch: Outputs, bounds: Bounds) -> Option<Assembler> {
        (self.tick)();
        let is_finished = self.write_what_is_plain(&mut sketch, bounds.longest)?;
        let mut room = bounds.longest.checked_sub(sketch.code.length())?;
        if !is_finished && sketch.fits() {
            let (choices, sure) = self.choices(&mut sketch, room);
            let mut best = None;
            for (index, choice) in choices.into_iter().enumerate() {
                if index >= sure && self.spent >= bounds.work {
                    break;
                }
                let share = Bounds { longest: room, work: self.half_way_to(bounds.work) };
                if let Some(code) = self.follow(choice, sketch.sequel(), share) {
                    room = code.length().saturating_sub(1);
                    best = Some(code);
                }
            }
            sketch.code.append(&best?);
        }
        sketch.fits().then_some(sketch.code)
    }

    fn half_way_to(&self, work: u64) -> u64 {
        self.spent + work.saturating_sub(self.spent) / 2
    }

    /// Returns whether that finished the code, or none if it became longer than `longest`.
    fn write_what_is_plain(&mut self, sketch: &mut Outputs, longest: u64) -> Option<bool> {
        while sketch.code.length() <= longest {
            self.spent += sketch.cases.len() as u64;
            if let Some(future) = sketch.only_future() {
                self.print_constant(sketch, future);
                return Some(true);
            }
            // With a register free, a key that is far from zero can be reached by a loop.
            if sketch.has_silent_case() && sketch.has_far_values() {
                sketch.free_a_register();
            }
            let is_in_cycle =
                |case: &Case<Future>| matches!(self.texts.length(case.goal), Length::Cycle(_));
            if sketch.cases.iter().all(is_in_cycle) {
                if let Some(cycle) = self.shared_cycle(sketch.sequel()) {
                    sketch.adopt(cycle);
                    return Some(true);
                }
            } else if let_few_go(sketch)
                || (!sketch.has_silent_case() && sketch.print_directly(self.texts))
            {
                continue;
            }
            if sketch.common(|case| case.other).is_some() || !sketch.free_a_register() {
                return Some(false);
            }
        }
        None
    }

    fn print_constant(&mut self, sketch: &mut Outputs, future: Future) {
        if future.is_silent() {
            return sketch.code.go_to_end(ending_label(future));
        }
        if sketch.common(|case| case.current).is_none() {
            match sketch.common(|case| case.other) {
                Some(_) => sketch.switch(),
                None => sketch.clear(),
            }
        }
        // The printer can clear the other register only by counting down.
        let other = sketch.common(|case| case.other);
        if other.is_none() && sketch.cases.iter().any(|case| case.other < 0) {
            sketch.clear_other();
        }
        let spare = sketch.spare();
        let start = printer::Start {
            current: sketch.common(|case| case.current),
            other: sketch.common(|case| case.other),
            labels: if spare.is_frugal { 0 } else { spare.labels },
        };
        let code = self.printers.entry((future, start)).or_insert_with(|| {
            let script = self.texts.script(future);
            let length = script.symbols().count() as u64;
            self.spent += length + PRINTER_WORK * length.min(SEARCHED_CHARACTERS);
            printer::print(&script, start)
        });
        sketch.code.append(code);
    }

    /// A loop for cases that are all in cycles of one length, if it needs no lookup.
    fn shared_cycle(&self, mut sketch: Outputs) -> Option<Outputs> {
        let length = self.texts.length(sketch.cases[0].goal);
        let Length::Cycle(period) = length else { return None };
        sketch.cases.iter().all(|case| self.texts.length(case.goal) == length).then_some(())?;
        let mut lacking = sketch.select_printer(self.texts)?;
        sketch.add(lacking);
        let (again, at_head) = (sketch.code.here(), sketch.cases.clone());
        for _ in 0..period {
            sketch.print(self.texts);
            lacking = sketch.select_printer(self.texts)?;
            sketch.add(lacking);
        }
        // The current register is as it was at the head, and the other must become so.
        let gaps = at_head.iter().zip(&sketch.cases).map(|(was, is)| was.other - is.other);
        let (least, greatest) = (gaps.clone().min()?, gaps.max()?);
        sketch.code.add_to_other(least);
        sketch.code.jump(again);
        (least == greatest).then_some(sketch)
    }

    /// The choices, and how many at the front must be tried for the search to be sure of a result.
    fn choices(&mut self, sketch: &mut Outputs, room: u64) -> (Vec<Choice>, usize) {
        let texts = self.texts;
        let has_one_key = sketch.common(|case| case.other).is_some();
        // A table takes a few bytes a key, unless it is so regular that another choice will see that.
        let has_room_for = |sketch: &Outputs| sketch.cases.len() as u64 <= room.max(1 << 10);
        let mut choices = Vec::new();
        if !has_one_key {
            choices.extend(sketch.merges().into_iter().filter(has_room_for).map(Choice::Sequel));
        } else if has_room_for(sketch) {
            choices.extend(sketch.scaled(texts).map(Choice::Sequel));
            choices.extend(Repetition::find(sketch, texts).map(Choice::Count));
            choices.push(Choice::Columns);
            choices.extend([false, true].map(|longest_first| Choice::Machine { longest_first }));
        }
        let sure = if has_one_key { choices.len() } else { choices.len().min(1) };
        if has_one_key {
            choices.extend(patterns::threshold(sketch, texts).map(Choice::Split));
        }
        let mut sides = vec![(false, sketch.sequel())];
        sides.extend((!has_one_key).then(|| (true, sketch.sequel().switched())));
        for (switches, side) in &sides {
            if !side.has_silent_case()
                && side.tells(|case| case.current, |case| texts.character(case.goal))
            {
                choices.push(Choice::LookUp(*switches));
            }
        }
        for (switches, mut side) in sides {
            let exceptions = patterns::exceptions(&mut side, texts);
            choices.extend(exceptions.into_iter().map(|keys| Choice::Branch(switches, keys)));
        }
        self.spent += (choices.len() * sketch.cases.len()) as u64;
        (choices, sure)
    }

    fn follow(&mut self, choice: Choice, mut sketch: Outputs, bounds: Bounds) -> Option<Assembler> {
        let texts = self.texts;
        if let Choice::Branch(true, _) | Choice::LookUp(true) = choice {
            sketch.switch();
        }
        let longest_output = sketch
            .cases
            .iter()
            .map(|case| texts.length(case.goal))
            .max()
            .unwrap_or(Length::Endless);
        match choice {
            Choice::Sequel(sequel) => sketch = sequel,
            Choice::Count(repetition) => repetition.write(&mut sketch, texts),
            Choice::LookUp(_) => {
                sketch.print_by_swap(texts);
                // The answer is taken out of the sum of the registers, which can mix up two cases.
                sketch.tells(|case| (case.current, case.other), |case| case.goal).then_some(())?;
            }
            Choice::Branch(_, keys) => return self.branch(sketch, &keys, bounds),
            Choice::Split(threshold) => return self.split(sketch, threshold, bounds),
            Choice::Columns => {
                matches!(longest_output, Length::Finite(_)).then_some(())?;
                let outcome = columns::write(&mut sketch, texts, bounds.longest, self.tick);
                self.spent += sketch.code.length() / 2;
                outcome?;
            }
            Choice::Machine { longest_first } => {
                sketch.cases.iter().any(|case| !case.goal.is_silent()).then_some(())?;
                let machine = machine::write(&sketch, texts, longest_first);
                self.spent += machine.slots as u64 * 8;
                // Columns are always quick, but cannot print an output that is endless.
                let is_slow = matches!(longest_output, Length::Finite(length)
                    if machine.round.saturating_mul(length.into()) > MOST_STEPS);
                sketch.code.append(&machine.code);
                let is_good = !is_slow && sketch.fits() && sketch.code.length() <= bounds.longest;
                return is_good.then_some(sketch.code);
            }
        }
        self.solve(sketch, bounds)
    }

    fn branch(&mut self, mut sketch: Outputs, keys: &[i64], bounds: Bounds) -> Option<Assembler> {
        let mut row = sketch.cases.iter().filter(|case| case.current == keys[0]);
        let first = row.next()?.goal;
        if first.is_silent() && row.all(|case| case.goal == first) {
            sketch.leave_at(keys, ending_label(first));
            return self.solve(sketch, bounds);
        }
        let label = sketch.code.new_label();
        let leaving = sketch.leave_at(keys, label);
        let staying = std::mem::take(&mut sketch.cases);
        let [aside, onward] = self.solve_both(&sketch, [leaving, staying], bounds)?;
        sketch.code.append(&onward);
        sketch.code.place(label);
        sketch.code.append(&aside);
        sketch.fits().then_some(sketch.code)
    }

    fn split(&mut self, mut sketch: Outputs, threshold: i64, bounds: Bounds) -> Option<Assembler> {
        let labels = [sketch.code.new_label(), sketch.code.new_label()];
        let halves = sketch.split(threshold, labels);
        for (label, code) in labels.into_iter().zip(self.solve_both(&sketch, halves, bounds)?) {
            sketch.code.place(label);
            sketch.code.append(&code);
        }
        sketch.fits().then_some(sketch.code)
    }

    /// The code for two branches out of `trunk`. The first gets half of its labels and of the work.
    fn solve_both(
        &mut self,
        trunk: &Outputs,
        [first, second]: [Vec<Case<Future>>; 2],
        bounds: Bounds,
    ) -> Option<[Assembler; 2]> {
        // A label and a jump to the end stand between the pieces.
        let longest = bounds.longest.checked_sub(trunk.code.length() + 3)?;
        let spare = trunk.spare();
        let first = Sketch::new(first, Allowance { labels: spare.labels / 2, ..spare });
        let first = self.solve(first, Bounds { longest, work: self.half_way_to(bounds.work) })?;
        let labels = spare.labels - first.own_labels();
        let second = Sketch::new(second, Allowance { labels, ..spare });
        let second = self.solve(second, Bounds { longest: longest - first.length(), ..bounds })?;
        Some([first, second])
    }
}

/// Sends a few keys, of either register, to the end that they have come to.
fn let_few_go(sketch: &mut Outputs) -> bool {
    if !sketch.has_silent_case() {
        return false;
    }
    for mut side in [sketch.sequel(), sketch.sequel().switched()] {
        for silent in Future::SILENT {
            let keys = side.keys_that(silent);
            if (1..=FEW_KEYS).contains(&keys.len()) {
                side.let_go_one_by_one(keys, silent);
                sketch.adopt(side);
                return true;
            }
        }
    }
    false
}
