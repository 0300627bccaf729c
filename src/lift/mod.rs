//! Lifts a program on a tape to one with variables, for `--variables`.
//!
//! The optimiser asks what is fastest. These passes ask what the author meant, so they take out the
//! pointer, the spare cells and the flags, and leave the author's own loops, tests and numbers.
//! They keep what the [IR's contract](crate::ir) calls observable.
//!
//! brainfuck can read a cell only by counting it down to zero. So to keep a value, a program copies
//! it to a *spare cell* and moves it back afterwards. A *flag* is a cell that holds 1 or 0 to
//! remember how a test came out; it has nothing to do with the IR's [`Flag`](ir::Flag).
//!
//! First the pointer is *pinned down*: loops that only seem to move it are replaced, so that it is
//! known at as many statements as possible.
//!
//! | Pass | Before | After |
//! |---|---|---|
//! | [`counting`] | `[->+++<]` | `b += 3 * a; a = 0` |
//! | [`division`] | `[->-[>+>>]>[+[-<+>]>+>>]<<<<<]` | `c = a % b; d += a / b` |
//! | [`find_ifs`] | `[>+<[-]]`, `[>-]>[>]` | `if` |
//! | [`scans`] | a `[<]` that always goes as far | a move |
//! | [`cells`] | cells at known places | variables |
//!
//! Then these repeat, since each makes work for the others:
//!
//! | Pass | Before | After |
//! |---|---|---|
//! | [`constants`] | `t += a`, where `t` is zero | `t = a` |
//! | [`unused`] | a store that nothing reads | nothing |
//! | [`arms`] | `f = 1; if a { f = 0 }; if f { … }` | `if a { } else { … }` |
//! | [`copies`] | `t = a; a = t` | `t = a` |
//! | [`round_trips`] | `a += 48; print a; a -= 48` | `print a + 48` |
//! | [`inline`] | `t = a - 4; if t != 0` | `if a != 4` |
//! | [`flags`] | `if a { f = 1 }; if b { f = 1 }; if f` | `if a or b` |
//! | [`loops`] | `a -= 10; while a { …; a -= 10 }` | `while a != 10` |
//!
//! In the result, [`Place::Local`] is the variable for a cell, by its number, and a
//! [`Place::Temporary`] stands for a cell whose number is not known. Every store is to one place,
//! every test is a [`Comparison`] or several, and no variable is read before it is set.

mod arms;
mod cells;
mod comparison;
mod constants;
mod copies;
mod counting;
mod division;
mod flags;
mod inline;
mod loops;
mod results;
mod round_trips;
mod scans;
#[cfg(test)]
mod tests;
mod unused;

use std::collections::BTreeSet;

pub use comparison::Comparison;
pub use unused::DISCARDED;

use crate::ir::{self, Kind, Place, Program, Statement, fits};
use crate::opt::offsets;
use crate::opt::propagate::find_ifs;
use crate::source::Span;

/// The repeated passes get this many statements to look at, over all their rounds. So a large
/// program gets few rounds: they take long, and nobody reads such a program closely.
const STATEMENTS_IN_ALL_ROUNDS: usize = 60_000;
const FEWEST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 24;
/// A pass looks inside a statement only if that holds at most this many. Otherwise each level of a
/// deep nest would look at all below it, and the time would be quadratic.
const LARGEST_INSPECTED: usize = 400;

/// Where the author has shown that a step or a cell matters.
#[derive(Default)]
pub struct Hints {
    /// The comments, in order.
    pub comments: Vec<Span>,
    /// How many cells, from cell 0 on, have been given names.
    pub named_cells: usize,
}

pub struct Lifted {
    pub program: Program,
    /// The variables that end up with a value which the program works out and never prints.
    pub results: BTreeSet<Place>,
}

/// `program` is plain IR without jumps, on a tape that grows both ways.
pub fn lift(mut program: Program, hints: &Hints) -> Lifted {
    // The passes must not know the input, or they would compute ahead. Nor may they know the tape's
    // limit, or they would keep a move only because it could pass that.
    let (input, tape) = (program.fixed_input.take(), program.tape.clone());
    if let Some(tape) = &mut program.tape {
        tape.limit = u64::MAX;
    }

    pin_pointer(&mut program);
    cells::to_variables(&mut program);
    let mut results = results::find(&program);
    let rounds = STATEMENTS_IN_ALL_ROUNDS / program.size().max(1);
    for _ in 0..rounds.clamp(FEWEST_ROUNDS, MOST_ROUNDS) {
        let before = program.body.clone();
        tidy(&mut program, &results, hints);
        if program.body == before {
            break;
        }
    }
    find_ifs(&mut program);
    cells::drop_idle_pointers(&mut program.body);
    // A cell that was only being put back is no longer stored to.
    let still_stored = results::find(&program);
    results.retain(|result| still_stored.contains(result));
    set_variables_to_zero(&mut program);
    unused::run(&mut program, &results);
    constants::drop_repeated_zeros(&mut program.body, BTreeSet::new());
    arms::finish(&mut program);

    (program.fixed_input, program.tape) = (input, tape);
    Lifted { program, results }
}

fn pin_pointer(program: &mut Program) {
    offsets::run(program);
    counting::run(program);
    division::run(program);
    find_ifs(program);
    offsets::run(program);
    // The ifs come first, or the `[>]` of an if with a constant test would be taken for a move.
    if scans::run(program) {
        offsets::run(program);
        find_ifs(program);
        offsets::run(program);
    }
}

/// One round of the passes that repeat.
fn tidy(program: &mut Program, results: &BTreeSet<Place>, hints: &Hints) {
    find_ifs(program);
    counting::run(program);
    constants::run(program);
    unused::run(program, results);
    arms::run(program);
    copies::run(program);
    unused::run(program, results);
    round_trips::run(program);
    inline::run(program, results, hints);
    flags::run(&mut program.body);
    loops::run(program);
}

/// A cell starts at zero by itself, but a variable must be told to.
fn set_variables_to_zero(program: &mut Program) {
    let [used, _] = ir::places(&program.body);
    let zero = |place| Kind::Set { place, value: 0 }.at(Span::NOWHERE);
    program.body.splice(..0, used.into_iter().filter(|place| is_variable(*place)).map(zero));
}

fn is_variable(place: Place) -> bool {
    !matches!(place, Place::Cell(_) | DISCARDED)
}

fn moves_pointer(statement: &Statement) -> bool {
    ir::any(std::slice::from_ref(statement), &Kind::moves_pointer)
}

/// What some code touches, at any depth.
struct Footprint {
    used: BTreeSet<Place>,
    written: BTreeSet<Place>,
}

impl Footprint {
    /// `None` if the code is large, or moves the pointer and so changes what a cell's name means.
    fn of(block: &[Statement]) -> Option<Self> {
        (fits(block, LARGEST_INSPECTED) && !block.iter().any(moves_pointer)).then(|| {
            let [used, written] = ir::places(block);
            Self { used, written }
        })
    }

    fn of_one(statement: &Statement) -> Option<Self> {
        Self::of(std::slice::from_ref(statement))
    }
}
