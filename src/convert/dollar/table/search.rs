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
use super::{TableSketch, columns, printing_loop};
use crate::convert::dollar::assembler::Assembler;
use crate::convert::dollar::printer;
use crate::convert::dollar::sketch::{Allowance, InputCase, Sketch};
use crate::convert::size_limit::LARGEST_RESULT;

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
/// A table of up to so many keys is tried however little room there is.
const SMALL_TABLE: u64 = 1 << 10;
/// The work that one slot of a printing loop counts as, and the bytes of columns that count as one.
const WORK_PER_SLOT: u64 = 8;
const COLUMN_BYTES_PER_WORK: u64 = 2;
/// What the labels and the jump to the end take between two branches.
const BYTES_BETWEEN_BRANCHES: u64 = 3;

/// The shortest code found for `cases`, with at most `labels` of its own. None if it would be
/// longer than `longest`. `report_progress` is called now and then.
pub fn shortest(
    texts: &Texts,
    cases: &[InputCase<Future>],
    labels: usize,
    longest: u64,
    report_progress: &mut dyn FnMut(),
) -> Option<Assembler> {
    let mut search =
        TableSearch { texts, spent: 0, printers: FxHashMap::default(), report_progress };
    let mut attempt = |is_frugal, work| {
        let sketch = Sketch::new(cases.to_vec(), Allowance { labels, is_frugal });
        search.solve(sketch, SearchLimits { longest: longest.min(LARGEST_RESULT), work })
    };
    // The first attempt can spend so many labels on the way that it has too few to finish.
    attempt(false, LEAST_WORK + WORK_PER_CASE * cases.len() as u64).or_else(|| attempt(true, 0))
}

#[derive(Clone, Copy)]
struct SearchLimits {
    /// Code that is longer than this is of no use.
    longest: u64,
    /// The value of [`TableSearch::spent`] at which to stop trying.
    work: u64,
}

/// A way to go on. One that `switches` does so first, and so takes the other register for the key.
enum Choice {
    /// Go on from this sequel.
    Sequel(TableSketch),
    /// Give these keys a branch of their own.
    Branch {
        switches: bool,
        keys: Vec<i64>,
    },
    /// Branch on whether the key is below this.
    Split(i64),
    /// Look up the next character.
    LookUp {
        switches: bool,
    },
    /// Print the repeated piece in a loop that counts.
    Count(Repetition),
    Columns,
    PrintingLoop {
        longest_first: bool,
    },
}

/// The ways to go on, in the order in which they are tried.
struct Choices {
    all: Vec<Choice>,
    /// So many at the front are tried even when no work is left, to be sure of a result.
    obligatory: usize,
}

/// How far the code has come when all that is plainly right has been written.
enum PlainOutcome {
    Finished,
    NeedsChoice,
    TooLong,
}

struct TableSearch<'a> {
    texts: &'a Texts,
    /// The work done so far.
    spent: u64,
    /// The printers found so far, since many choices come to the same ending.
    printers: FxHashMap<(Future, printer::PrinterStart), Assembler>,
    report_progress: &'a mut dyn FnMut(),
}

impl TableSearch<'_> {
    /// The sketch's code, finished. None if nothing is found within the limits and the sketch's
    /// labels.
    fn solve(&mut self, mut sketch: TableSketch, limits: SearchLimits) -> Option<Assembler> {
        (self.report_progress)();
        let is_finished = match self.write_what_is_plain(&mut sketch, limits.longest) {
            PlainOutcome::Finished => true,
            PlainOutcome::NeedsChoice => false,
            PlainOutcome::TooLong => return None,
        };
        let mut room = limits.longest.checked_sub(sketch.code.length())?;
        if !is_finished && sketch.fits() {
            let choices = self.choices(&mut sketch, room);
            let mut best = None;
            for (index, choice) in choices.all.into_iter().enumerate() {
                if index >= choices.obligatory && self.spent >= limits.work {
                    break;
                }
                let share = SearchLimits { longest: room, work: self.half_way_to(limits.work) };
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

    fn write_what_is_plain(&mut self, sketch: &mut TableSketch, longest: u64) -> PlainOutcome {
        while sketch.code.length() <= longest {
            self.spent += sketch.cases.len() as u64;
            if let Some(future) = sketch.only_future() {
                self.print_constant(sketch, future);
                return PlainOutcome::Finished;
            }
            // With a register free, a key that is far from zero can be reached by a loop.
            if sketch.has_silent_case() && sketch.has_far_values() {
                sketch.free_a_register();
            }
            let is_in_cycle =
                |case: &InputCase<Future>| matches!(self.texts.length(case.goal), Length::Cycle(_));
            if sketch.cases.iter().all(is_in_cycle) {
                if let Some(cycle) = self.shared_cycle(sketch.sequel()) {
                    sketch.adopt(cycle);
                    return PlainOutcome::Finished;
                }
            } else if let_few_go(sketch)
                || (!sketch.has_silent_case() && sketch.print_directly(self.texts))
            {
                continue;
            }
            if sketch.common(|case| case.other).is_some() || !sketch.free_a_register() {
                return PlainOutcome::NeedsChoice;
            }
        }
        PlainOutcome::TooLong
    }

    /// Finishes a sketch in which every case has this `future`.
    fn print_constant(&mut self, sketch: &mut TableSketch, future: Future) {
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
        let spare = sketch.spare_allowance();
        let start = printer::PrinterStart {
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
    fn shared_cycle(&self, mut sketch: TableSketch) -> Option<TableSketch> {
        let length = self.texts.length(sketch.cases[0].goal);
        let Length::Cycle(period) = length else { return None };
        if sketch.cases.iter().any(|case| self.texts.length(case.goal) != length) {
            return None;
        }
        let mut lacking = sketch.select_register(self.texts)?;
        sketch.add(lacking);
        let (again, at_head) = (sketch.code.label_here(), sketch.cases.clone());
        for _ in 0..period {
            sketch.print(self.texts);
            lacking = sketch.select_register(self.texts)?;
            sketch.add(lacking);
        }
        // The current register is as it was at the head, and the other must become so.
        let gaps =
            at_head.iter().zip(&sketch.cases).map(|(before, after)| before.other - after.other);
        let (least, greatest) = (gaps.clone().min()?, gaps.max()?);
        sketch.code.add_to_other(least);
        sketch.code.jump(again);
        (least == greatest).then_some(sketch)
    }

    /// The choices for a sketch whose code may grow by `room` bytes.
    fn choices(&mut self, sketch: &mut TableSketch, room: u64) -> Choices {
        let texts = self.texts;
        let has_one_key = sketch.common(|case| case.other).is_some();
        // A table takes a few bytes a key, unless it is so regular that another choice will see that.
        let has_room_for =
            |sketch: &TableSketch| sketch.cases.len() as u64 <= room.max(SMALL_TABLE);
        let mut choices = Vec::new();
        if !has_one_key {
            choices.extend(sketch.merges().into_iter().filter(has_room_for).map(Choice::Sequel));
        } else if has_room_for(sketch) {
            choices.extend(sketch.scaled(texts).map(Choice::Sequel));
            choices.extend(Repetition::find(sketch, texts).map(Choice::Count));
            choices.push(Choice::Columns);
            choices
                .extend([false, true].map(|longest_first| Choice::PrintingLoop { longest_first }));
        }
        let obligatory = if has_one_key { choices.len() } else { choices.len().min(1) };
        if has_one_key {
            choices.extend(patterns::threshold(sketch, texts).map(Choice::Split));
        }
        let mut sides = vec![(false, sketch.sequel())];
        sides.extend((!has_one_key).then(|| (true, sketch.sequel().switched())));
        for (switches, side) in &sides {
            if !side.has_silent_case()
                && side.tells(|case| case.current, |case| texts.character(case.goal))
            {
                choices.push(Choice::LookUp { switches: *switches });
            }
        }
        for (switches, mut side) in sides {
            let exceptions = patterns::exceptions(&mut side, texts);
            choices.extend(exceptions.into_iter().map(|keys| Choice::Branch { switches, keys }));
        }
        self.spent += (choices.len() * sketch.cases.len()) as u64;
        Choices { all: choices, obligatory }
    }

    /// Makes a choice in a blank sequel, and finishes the code from there.
    fn follow(
        &mut self,
        choice: Choice,
        mut sketch: TableSketch,
        limits: SearchLimits,
    ) -> Option<Assembler> {
        let texts = self.texts;
        if let Choice::Branch { switches: true, .. } | Choice::LookUp { switches: true } = choice {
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
            Choice::LookUp { .. } => {
                sketch.print_by_swap(texts);
                // The answer is taken out of the sum of the registers, which can mix up two cases.
                if !sketch.tells(|case| (case.current, case.other), |case| case.goal) {
                    return None;
                }
            }
            Choice::Branch { keys, .. } => return self.branch(sketch, &keys, limits),
            Choice::Split(threshold) => return self.split(sketch, threshold, limits),
            Choice::Columns => {
                if !matches!(longest_output, Length::Finite(_)) {
                    return None;
                }
                let outcome =
                    columns::write(&mut sketch, texts, limits.longest, self.report_progress);
                self.spent += sketch.code.length() / COLUMN_BYTES_PER_WORK;
                outcome?;
            }
            Choice::PrintingLoop { longest_first } => {
                if sketch.cases.iter().all(|case| case.goal.is_silent()) {
                    return None;
                }
                let printing_loop = printing_loop::write(&sketch, texts, longest_first)?;
                self.spent += printing_loop.slots as u64 * WORK_PER_SLOT;
                // Columns are always quick, but cannot print an output that is endless.
                let is_slow = matches!(longest_output, Length::Finite(length)
                    if printing_loop.round_length.saturating_mul(length.into()) > MOST_STEPS);
                sketch.code.append(&printing_loop.code);
                let is_good = !is_slow && sketch.fits() && sketch.code.length() <= limits.longest;
                return is_good.then_some(sketch.code);
            }
        }
        self.solve(sketch, limits)
    }

    fn branch(
        &mut self,
        mut sketch: TableSketch,
        keys: &[i64],
        limits: SearchLimits,
    ) -> Option<Assembler> {
        let mut row = sketch.cases.iter().filter(|case| case.current == keys[0]);
        let first = row.next()?.goal;
        if first.is_silent() && row.all(|case| case.goal == first) {
            sketch.leave_at(keys, ending_label(first));
            return self.solve(sketch, limits);
        }
        let label = sketch.code.new_label();
        let leaving = sketch.leave_at(keys, label);
        let staying = std::mem::take(&mut sketch.cases);
        let [aside, onward] = self.solve_both(&sketch, [leaving, staying], limits)?;
        sketch.code.append(&onward);
        sketch.code.place(label);
        sketch.code.append(&aside);
        sketch.fits().then_some(sketch.code)
    }

    fn split(
        &mut self,
        mut sketch: TableSketch,
        threshold: i64,
        limits: SearchLimits,
    ) -> Option<Assembler> {
        let labels = [sketch.code.new_label(), sketch.code.new_label()];
        let halves = sketch.split(threshold, labels);
        for (label, code) in labels.into_iter().zip(self.solve_both(&sketch, halves, limits)?) {
            sketch.code.place(label);
            sketch.code.append(&code);
        }
        sketch.fits().then_some(sketch.code)
    }

    /// The code for two branches out of `trunk`. The first gets half of its labels and of the work.
    fn solve_both(
        &mut self,
        trunk: &TableSketch,
        [first, second]: [Vec<InputCase<Future>>; 2],
        limits: SearchLimits,
    ) -> Option<[Assembler; 2]> {
        let longest = limits.longest.checked_sub(trunk.code.length() + BYTES_BETWEEN_BRANCHES)?;
        let spare = trunk.spare_allowance();
        let first = Sketch::new(first, Allowance { labels: spare.labels / 2, ..spare });
        let first =
            self.solve(first, SearchLimits { longest, work: self.half_way_to(limits.work) })?;
        let labels = spare.labels - first.own_labels();
        let second = Sketch::new(second, Allowance { labels, ..spare });
        let second =
            self.solve(second, SearchLimits { longest: longest - first.length(), ..limits })?;
        Some([first, second])
    }
}

/// Sends a few keys, of either register, to the end that they have come to. Returns whether there
/// were any.
fn let_few_go(sketch: &mut TableSketch) -> bool {
    if !sketch.has_silent_case() {
        return false;
    }
    for mut side in [sketch.sequel(), sketch.sequel().switched()] {
        for silent in Future::SILENT {
            let keys = side.keys_with_future(silent);
            if (1..=FEW_KEYS).contains(&keys.len()) {
                side.let_go_one_by_one(keys, silent);
                sketch.adopt(side);
                return true;
            }
        }
    }
    false
}
