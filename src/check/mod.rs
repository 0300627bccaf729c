//! Warnings about the mistakes that each language invites.
//!
//! [`look_alikes`] and [`pasted`] look at the text of any language, and [`loops`] at any program on
//! a tape. The modules that are named after a language have the warnings that only it needs.
//!
//! A check stays silent when in doubt, since a false warning teaches people to ignore the true
//! ones. Its time grows only in proportion to the source.

mod brainfuck;
mod dollar;
mod end_of_input;
mod idle_loops;
mod look_alikes;
mod loops;
mod pasted;
mod plusorminus2;
mod prose;
mod ranges;
mod runaway;
mod semihash;
#[cfg(test)]
mod tests;

use crate::diagnostic::Diagnostic;
use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::front::{Language, Origin};
use crate::ir::{Fault, Program};
use crate::source::Span;

/// Warnings of one kind past this many are only counted.
const MOST_OF_A_KIND: usize = 3;

/// Which warnings are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Only the harm that can come to a file unseen: from an editor, from a web page, or from the
    /// way that another interpreter wants it saved.
    Damage,
    Everything,
}

/// The warnings about `program`, which is the plain IR of `origin`, in the order of the source.
pub fn warnings(program: &Program, origin: Origin, scope: Scope) -> Vec<Diagnostic> {
    let text = origin.source.text();
    let mut found = Findings { scope, tallies: Vec::new() };
    look_alikes::check(text, origin.rules(), &mut found);
    pasted::check(text, origin.rules(), &mut found);
    if !origin.options.bang {
        pasted::check_for_input(program, origin, &mut found);
    }
    // The analysis takes every cell of a tape for a new one, which on a ring it is not.
    let follows_loops =
        scope == Scope::Everything && program.tape.is_some() && program.ring_size().is_none();
    let skipped_loops =
        if follows_loops { loops::check(text, program, &mut found) } else { Vec::new() };
    match origin.language {
        Language::Brainfuck if follows_loops => brainfuck::check(text, skipped_loops, &mut found),
        Language::Semihash => semihash::check(text, &mut found),
        Language::PlusOrMinus2 => plusorminus2::check(text, program, &mut found),
        Language::Dollar => dollar::check(program, origin, &mut found),
        // A language need have no warnings of its own.
        _ => {}
    }
    found.into_warnings()
}

/// A kind of mistake. Repeats are capped for each kind.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mistake {
    LookAlike,
    Entity,
    InputInSource,
    BlankLastLine,
    TrailingSpace,
    BlankRow,
    EndlessLoop,
    RunawayLoop,
    IdleLoop,
    OtherEndOfInput,
    CommandInProse,
    MissingLabel,
    SecondLabel,
    WordThatJumps,
    SkippedSpace,
    CertainFault,
    CutCommands,
    UnprintedCount,
}

impl Mistake {
    fn is_damage(self) -> bool {
        matches!(
            self,
            Self::LookAlike
                | Self::Entity
                | Self::InputInSource
                | Self::BlankLastLine
                | Self::TrailingSpace
                | Self::BlankRow
        )
    }
}

/// The warnings so far.
struct Findings {
    scope: Scope,
    tallies: Vec<Tally>,
}

/// The warnings about one kind of mistake.
struct Tally {
    mistake: Mistake,
    /// The first few.
    shown: Vec<Diagnostic>,
    /// How many more there are.
    hidden: usize,
}

impl Findings {
    fn wants(&self, mistake: Mistake) -> bool {
        self.scope == Scope::Everything || mistake.is_damage()
    }

    /// `describe` is called only for a warning that will be shown.
    fn add(&mut self, mistake: Mistake, describe: impl FnOnce() -> Diagnostic) {
        if !self.wants(mistake) {
            return;
        }
        match self.tallies.iter_mut().find(|tally| tally.mistake == mistake) {
            None => self.tallies.push(Tally { mistake, shown: vec![describe()], hidden: 0 }),
            Some(tally) if tally.shown.len() < MOST_OF_A_KIND => tally.shown.push(describe()),
            Some(tally) => tally.hidden += 1,
        }
    }

    fn into_warnings(self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for Tally { mut shown, hidden, .. } in self.tallies {
            if hidden > 0
                && let Some(last) = shown.last_mut()
            {
                last.message += &format!(" (and {hidden} more like it)");
            }
            warnings.extend(shown);
        }
        warnings.sort_by_key(|warning| warning.labels.first().map(|(span, _)| *span));
        warnings
    }
}

/// Runs a program that reads nothing for a while, and gives the fault that it ends in, if any.
fn fault_ahead(program: &Program, text: &str) -> Option<(Fault, Span)> {
    const STEPS: u64 = 20_000_000;
    const STEPS_FOR_EACH_BYTE: u64 = 32;
    let code = Code::compile(program);
    let steps = STEPS + STEPS_FOR_EACH_BYTE * text.len() as u64;
    match Machine::new(&code).run(&mut MemoryHost::new(None, usize::MAX), steps) {
        Stop::Failed(fault, span) => Some((fault, span)),
        _ => None,
    }
}
