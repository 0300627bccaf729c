//! Prints a table with one loop, which does one character a round.
//!
//! The characters of all outputs are numbered in a row, and the current register holds such a
//! number, a *slot*. A round looks up the slot's character, prints it, and goes on to the next
//! slot. Where an output ends as an earlier one did, or repeats, it goes back to an earlier slot
//! instead. For an input that prints `ab` and one that prints `cb`:
//!
//! | Slot | 0 | 1 | 2 | 3 |
//! |---|---|---|---|---|
//! | Prints | `a` | `b` | nothing, and ends | `c` |
//! | Next | 1 | 2 | | 1 |

use rustc_hash::FxHashMap;

use super::TableSketch;
use super::printing::ending_label;
use super::texts::{Future, Length, Texts};
use crate::convert::dollar::assembler::Assembler;
use crate::convert::dollar::sketch::{InputCase, Sketch};
use crate::convert::size_limit::LARGEST_RESULT;

/// About what one more slot adds to the code.
const SLOT_LENGTH: u64 = 16;
/// The code for more slots would be too large, and to write it would take gigabytes of memory.
const MOST_SLOTS: u64 = LARGEST_RESULT / SLOT_LENGTH;

pub struct PrintingLoop {
    pub code: Assembler,
    /// About how many commands run for each character.
    pub round_length: u64,
    pub slots: usize,
}

/// The key is in the current register, and the other one holds a constant. Where some outputs are
/// endings of others, it pays to lay out the `longest_first`. None if there are too many slots.
pub fn write(sketch: &TableSketch, texts: &Texts, longest_first: bool) -> Option<PrintingLoop> {
    let mut cases = sketch.cases.clone();
    cases.sort_unstable();
    if longest_first {
        cases.sort_by_key(|case| std::cmp::Reverse(texts.length(case.goal)));
    }
    let mut row =
        SlotRow { texts, slots: Vec::new(), latest: FxHashMap::default(), last_shared: 0 };
    // In front of the loop, the key is replaced by the first slot of its output.
    let entries = cases.iter().map(|case| {
        let goal = row.lay_out(case.goal) as i64;
        InputCase { current: case.current, other: case.other, goal }
    });
    let mut entrance = Sketch::new(entries.collect(), sketch.spare_allowance());
    if row.slots.len() as u64 > MOST_SLOTS {
        return None;
    }
    entrance.replace_key(|case| case.goal);
    let spare_value = entrance.cases[0].other;

    let again = entrance.code.label_here();
    let slots = (0..row.slots.len())
        .map(|slot| InputCase { current: slot as i64, other: spare_value, goal: slot })
        .collect();
    let mut round = Sketch::new(slots, entrance.spare_allowance());
    row.write_round(&mut round);
    round.code.add_to_other(spare_value - round.cases[0].other);
    entrance.code.append(&round.code);
    entrance.code.jump(again);
    let (round_length, slots) = (round.code.length(), row.slots.len());
    Some(PrintingLoop { code: entrance.code, round_length, slots })
}

struct CharacterSlot {
    future: Future,
    next: usize,
}

struct SlotRow<'a> {
    texts: &'a Texts,
    slots: Vec<CharacterSlot>,
    /// The last slot that each future was given.
    latest: FxHashMap<Future, usize>,
    /// The slot that was last gone back to. The code pays for the distance from there to the next.
    last_shared: usize,
}

impl SlotRow<'_> {
    /// Gives slots to the characters of `future`, and returns the first.
    fn lay_out(&mut self, mut future: Future) -> usize {
        let first_new = self.slots.len();
        let shared = loop {
            if let Some(slot) =
                self.latest.get(&future).filter(|slot| self.pays_to_share(future, **slot))
            {
                break *slot;
            }
            let slot = self.slots.len();
            self.latest.insert(future, slot);
            self.slots.push(CharacterSlot { future, next: slot + 1 });
            if future.is_silent() {
                return first_new;
            }
            future = self.texts.next(future);
        };
        self.last_shared = shared;
        let Some(last) = self.slots[first_new..].last_mut() else { return shared };
        last.next = shared;
        first_new
    }

    /// Whether to go back to `slot` is shorter than to lay out `future` again.
    fn pays_to_share(&self, future: Future, slot: usize) -> bool {
        match self.texts.length(future) {
            Length::Finite(length) => {
                (slot.abs_diff(self.last_shared) as u64) < SLOT_LENGTH * u64::from(length + 1)
            }
            Length::Endless | Length::Cycle(_) => true,
        }
    }

    fn write_round(&self, round: &mut Sketch<usize>) {
        let future = |case: &InputCase<usize>| self.slots[case.goal].future;
        for silent in Future::SILENT {
            let ending = round.cases.iter().filter(|case| future(case) == silent);
            let keys: Vec<i64> = ending.map(|case| case.current).collect();
            round.leave_at(&keys, ending_label(silent));
        }
        round.look_up_by_swap(|case| self.texts.character(future(case)));
        round.code.print();
        if round.common(|case| case.other).is_none() {
            round.drain(1);
            round.switch();
        }
        round.replace_key(|case| self.slots[case.goal].next as i64);
    }
}
