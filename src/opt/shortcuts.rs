//! Weighs the shortcuts that a pass has just put into loops.
//!
//! A shortcut is an `if` that does some rounds of a loop at once. The loop is right without it, and
//! is slowed by its tests in every round that it does not apply to.

use rustc_hash::FxHashSet;

use super::trial::{Outcomes, Trial};
use super::{LARGE_PROGRAM, rewrite_statements};
use crate::ir::{If, Kind, Program, Statement};

/// A shortcut goes if a trial sees it fail this many times for each time that it applies.
const FAILURES_PER_USE: usize = 32;

/// A trial can mislead. With cells of this width, a shortcut that is wrongly dropped costs at most
/// 255 rounds for each use. With wider ones it could cost billions, so their shortcuts always stay.
const WIDEST_CELLS_WEIGHED: u32 = 8;

/// The shortcuts that one pass has added, by address.
#[derive(Default)]
pub struct Shortcuts(FxHashSet<*const If>);

impl Shortcuts {
    pub fn note(&mut self, added: &[Statement]) {
        for statement in added {
            if let Kind::If(shortcut) = &statement.kind {
                self.0.insert(&**shortcut);
            }
        }
    }

    /// To be called before any other pass has come to rely on the shortcuts.
    pub fn drop_those_that_do_not_pay(self, program: &mut Program) {
        if self.0.is_empty()
            || program.arithmetic.bits() > WIDEST_CELLS_WEIGHED
            || program.size() > LARGE_PROGRAM
        {
            return;
        }
        let trial = Trial::run(program);
        rewrite_statements(program, &mut |statement, output| {
            if let Kind::If(branch) = &statement.kind
                && self.0.contains(&std::ptr::from_ref(&**branch))
                && let Outcomes { held, failed } = trial.outcomes(branch)
                && failed >= FAILURES_PER_USE * (held + 1)
            {
                return;
            }
            output.push(statement);
        });
    }
}
