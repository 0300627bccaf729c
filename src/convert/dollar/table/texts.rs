//! What all the inputs print, with equal endings kept once.
//!
//! An output is a linked list: a character, and the *future* that follows it. No link is ever made
//! twice, so `cat` and `hat` have one link each of their own, and both lead to the same `at`.
//! Output that repeats leads into a ring of links.

use rustc_hash::FxHashMap;

use crate::convert::script::{Script, ScriptEnding};
use crate::ir::Fault;
use crate::source::Span;

/// What a run has still to do: the characters that it will print, and how it will end.
///
/// Equal numbers mean equal futures, so futures are compared in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Future(u32);

impl Future {
    pub const FINISH: Self = Self(0);
    pub const FAIL: Self = Self(1);
    /// Runs for ever, in silence.
    pub const HANG: Self = Self(2);
    /// Those that print nothing more.
    pub const SILENT: [Self; 3] = [Self::FINISH, Self::FAIL, Self::HANG];

    pub fn is_silent(self) -> bool {
        Self::SILENT.contains(&self)
    }
}

/// How much a future prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Length {
    Finite(u32),
    /// It leads to a cycle.
    Endless,
    /// It comes back to itself after this many characters.
    Cycle(u32),
}

#[derive(Clone, Copy)]
struct CharacterLink {
    character: char,
    next: Future,
    length: Length,
}

pub struct Texts {
    /// One for each future. A silent one leads to itself.
    links: Vec<CharacterLink>,
    by_first_character: FxHashMap<(char, Future), Future>,
    /// The first future of each cycle. The others follow it in order.
    cycles: FxHashMap<Vec<char>, Future>,
}

impl Texts {
    pub fn new() -> Self {
        let silent = |next| CharacterLink { character: '\0', next, length: Length::Finite(0) };
        Self {
            links: Future::SILENT.map(silent).to_vec(),
            by_first_character: FxHashMap::default(),
            cycles: FxHashMap::default(),
        }
    }

    /// How many futures there are.
    pub fn size(&self) -> usize {
        self.links.len()
    }

    pub fn add(&mut self, script: &Script<char>) -> Future {
        let end = match script.ending {
            ScriptEnding::Finishes => Future::FINISH,
            ScriptEnding::Fails(..) => Future::FAIL,
            ScriptEnding::Never(_) if script.cycle.is_empty() => Future::HANG,
            ScriptEnding::Never(_) => self.add_cycle(&script.cycle),
        };
        script.start.iter().rev().fold(end, |next, character| self.add_in_front(*character, next))
    }

    fn add_in_front(&mut self, character: char, next: Future) -> Future {
        let length = match self.length(next) {
            Length::Finite(length) => Length::Finite(length + 1),
            Length::Endless | Length::Cycle(_) => Length::Endless,
        };
        *self.by_first_character.entry((character, next)).or_insert_with(|| {
            self.links.push(CharacterLink { character, next, length });
            Future(self.links.len() as u32 - 1)
        })
    }

    /// A cycle is kept from its least character on, so that `abc` and `bca` share their links. If
    /// that character occurs twice, a cycle may be kept twice, which only costs space.
    fn add_cycle(&mut self, cycle: &[char]) -> Future {
        let least = (0..cycle.len()).min_by_key(|index| cycle[*index]).unwrap_or(0);
        let period = cycle.len() as u32;
        let turned = [&cycle[least..], &cycle[..least]].concat();
        let first = *self.cycles.entry(turned).or_insert_with_key(|turned| {
            let first = self.links.len() as u32;
            self.links.extend((1..).zip(turned).map(|(count, character)| CharacterLink {
                character: *character,
                next: Future(first + count % period),
                length: Length::Cycle(period),
            }));
            Future(first)
        });
        Future(first.0 + (period - least as u32) % period)
    }

    /// The number of the first character that `future` prints. It must not be silent.
    pub fn character(&self, future: Future) -> i64 {
        u32::from(self.links[future.0 as usize].character).into()
    }

    /// What is left after that character.
    pub fn next(&self, future: Future) -> Future {
        self.links[future.0 as usize].next
    }

    pub fn length(&self, future: Future) -> Length {
        self.links[future.0 as usize].length
    }

    pub fn finite_length(&self, future: Future) -> Option<u32> {
        if let Length::Finite(length) = self.length(future) { Some(length) } else { None }
    }

    /// `future` and those after it, as long as they print.
    pub fn along(&self, future: Future) -> impl Iterator<Item = Future> {
        std::iter::successors(Some(future), |future| Some(self.next(*future)))
            .take_while(|future| !future.is_silent())
    }

    /// The script comes from several inputs, so its ending has no message and no place.
    pub fn script(&self, mut future: Future) -> Script<char> {
        let character = |future: Future| self.links[future.0 as usize].character;
        let mut start = Vec::new();
        while !future.is_silent() && !matches!(self.length(future), Length::Cycle(_)) {
            start.push(character(future));
            future = self.next(future);
        }
        let period = if let Length::Cycle(period) = self.length(future) { period } else { 0 };
        let ending = match future {
            Future::FINISH => ScriptEnding::Finishes,
            Future::FAIL => ScriptEnding::Fails(Fault::new("", ""), Span::NOWHERE),
            _ => ScriptEnding::Never(Span::NOWHERE),
        };
        let cycle = self.along(future).take(period as usize).map(character).collect();
        Script { start, cycle, ending }
    }
}
