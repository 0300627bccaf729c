//! Keeps one copy of each loop that a very large program has many of.
//!
//! A compiler that writes brainfuck pastes the same few hundred pieces thousands of times. As
//! routines, they are optimised once and compiled once. A call hides what it does from the code
//! around it, so this is done only where it saves much, and only to loops that move the pointer.
//!
//! There are three sweeps over the program. The first gives each loop a *fingerprint*, the second
//! chooses the fingerprints that come more than once, and the third replaces those loops with calls.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use crate::analysis::Extents;
use crate::ir::{Block, Kind, Loop, Program, Statement, fits, set_spans};
use crate::source::Span;

/// In statements. Fewer than this are quick enough to optimise and compile as they are.
const LEAST_SAVING: usize = 100_000;
/// In statements, of a loop's body.
const SMALLEST_ROUTINE: usize = 8;

pub fn run(program: &mut Program) {
    // An error in a routine is shown at its call, which is too vague for those of a strict dialect.
    if program.tape.is_some() && !fits(&program.body, LEAST_SAVING) && program.follows_usual_rules()
    {
        share(program, LEAST_SAVING);
    }
}

pub(super) fn share(program: &mut Program, least_saving: usize) {
    let mut pass = Routines::default();
    pass.take_fingerprints(&program.body);
    if pass.choose(&program.body) >= least_saving {
        pass.replace(&mut program.body);
        program.routines = pass.routines;
    }
}

/// A hash and the size of a block. Equal blocks have equal fingerprints, wherever in the source they are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Fingerprint {
    hash: u64,
    size: usize,
}

#[derive(Default)]
struct Routines {
    /// The fingerprint of each loop that is large enough to be a routine.
    fingerprints: FxHashMap<*const Loop, Fingerprint>,
    seen: FxHashSet<Fingerprint>,
    /// For each fingerprint that has been seen twice, whether it is to be a routine.
    is_shared: FxHashMap<Fingerprint, bool>,
    made: FxHashMap<Fingerprint, FirstCopy>,
    routines: Vec<Block>,
}

/// The loop that a routine was made from.
struct FirstCopy {
    /// The loop as it was before its inner loops became calls, for comparing with later copies.
    original: Statement,
    routine: usize,
}

impl Routines {
    fn take_fingerprints(&mut self, block: &[Statement]) -> Fingerprint {
        let (mut hasher, mut size) = (FxHasher::default(), block.len());
        for Statement { kind, .. } in block {
            match kind.condition() {
                Some(condition) => condition.hash(&mut hasher),
                None => kind.hash(&mut hasher),
            }
            for inner in kind.blocks() {
                let fingerprint = self.take_fingerprints(inner);
                hasher.write_u64(fingerprint.hash);
                size += fingerprint.size;
                if let Kind::Loop(repeated) = kind
                    && fingerprint.size >= SMALLEST_ROUTINE
                {
                    self.fingerprints.insert(&**repeated, fingerprint);
                }
            }
        }
        Fingerprint { hash: hasher.finish(), size }
    }

    fn fingerprint_of(&self, kind: &Kind) -> Option<Fingerprint> {
        let Kind::Loop(repeated) = kind else { return None };
        self.fingerprints.get(&std::ptr::from_ref(&**repeated)).copied()
    }

    /// Finds the loops to share, but does not look for them within a later copy of a larger one.
    /// Returns the number of statements that sharing saves.
    fn choose(&mut self, block: &[Statement]) -> usize {
        let mut saving = 0;
        for Statement { kind, .. } in block {
            let Some(fingerprint) = self.fingerprint_if_seen_before(kind) else {
                saving += kind.blocks().map(|inner| self.choose(inner)).sum::<usize>();
                continue;
            };
            let moves = |body: &Block| Extents::new([&body[..]]).of(body).distance() != Some(0);
            if *self.is_shared.entry(fingerprint).or_insert_with(|| kind.blocks().any(moves)) {
                saving += fingerprint.size;
            }
        }
        saving
    }

    /// Notes a loop's fingerprint as seen, and returns it if this is not the first time.
    fn fingerprint_if_seen_before(&mut self, kind: &Kind) -> Option<Fingerprint> {
        let fingerprint = self.fingerprint_of(kind)?;
        let is_new = self.seen.insert(fingerprint);
        (!is_new).then_some(fingerprint)
    }

    fn replace(&mut self, block: &mut [Statement]) {
        for statement in block {
            if let Some(number) = self.routine_for(statement)
                && let Some(test) = statement.kind.condition()
            {
                // The test stays outside too: most such loops are skipped most of the time.
                let call = vec![Kind::Call(number).at(statement.span)];
                statement.kind = Kind::branch(test.clone(), call, Block::new());
            } else {
                statement.kind.blocks_mut().for_each(|inner| self.replace(inner));
            }
        }
    }

    /// The number of the routine that can stand for `statement`. For the first copy of a loop, this
    /// makes the routine, and to that end replaces the loops inside `statement`.
    fn routine_for(&mut self, statement: &mut Statement) -> Option<usize> {
        let fingerprint = self
            .fingerprint_of(&statement.kind)
            .filter(|found| self.is_shared.get(found) == Some(&true))?;
        if let Some(first) = self.made.get(&fingerprint) {
            // Loops that differ may still have one fingerprint.
            return is_same(&first.original.kind, &statement.kind).then_some(first.routine);
        }
        let original = statement.clone();
        statement.kind.blocks_mut().for_each(|inner| self.replace(inner));
        let mut routine = vec![statement.clone()];
        set_spans(&mut routine, Span::NOWHERE);
        let number = self.routines.len();
        self.routines.push(routine);
        self.made.insert(fingerprint, FirstCopy { original, routine: number });
        Some(number)
    }
}

/// Whether two statements differ only in where they come from.
fn is_same(left: &Kind, right: &Kind) -> bool {
    let is_same_block = |(left, right): (&Block, &Block)| {
        left.len() == right.len()
            && left.iter().zip(right).all(|(left, right)| is_same(&left.kind, &right.kind))
    };
    match (left, right) {
        (Kind::Loop(_), Kind::Loop(_)) | (Kind::If(_), Kind::If(_)) => {
            left.condition() == right.condition()
                && left.blocks().zip(right.blocks()).all(is_same_block)
        }
        _ => left == right,
    }
}
