//! How the rest of esox learns what the walker finds.
//!
//! The walker keeps no results. A stage that wants some implements [`Observer`], and notes down
//! what it needs as each statement goes by.

use super::{Change, Course, Crossing, Facts};
use crate::ir::Statement;

/// Is shown what the walker finds. Between them, the calls for a statement cover every state in
/// which it can run, and a statement that cannot run is never shown.
///
/// Without fuel a statement is shown once, or in a [`Crossing`] once for each path. With fuel, a
/// statement in a loop is shown once for each round that is followed.
pub trait Observer<D> {
    /// Whether the observer wants to see the bodies of loops. If not, the walker saves time by
    /// stepping over each loop with its summary.
    const ENTERS_LOOPS: bool = true;
    /// Whether a loop that walks out onto blank tape keeps the facts that cells near it are zero.
    /// The optimiser has no need of them: its guesses test such cells at run time.
    const LOOKS_AHEAD: bool = false;

    /// Called in front of each statement that can run.
    fn statement(&mut self, _statement: &Statement, _before: &Facts<D>) {}

    /// Whether to take both ways at this test even if constants settle it.
    ///
    /// A program that builds its own data has few open tests, and would fold away to its output.
    /// Doubt keeps the `if`s that its author wrote. The walker still trusts the constants where
    /// doubt would lose the pointer, or would enter a loop that repeats and is known to be skipped:
    /// such a loop is how brainfuck writes a comment.
    fn doubts(&self, _statement: &Statement) -> bool {
        false
    }

    /// Adds what only the observer knows to the facts after a statement, or returns `None` if no
    /// run gets past it. It is not called for the first statement of a crossing.
    fn refine(&mut self, _statement: &Statement, after: Facts<D>) -> Option<Facts<D>> {
        Some(after)
    }

    /// Called for a scan, and after the body of a loop has been walked by its summary. `head` holds
    /// whenever the loop makes its test. Rounds that are followed one by one are not reported.
    fn course(&mut self, _statement: &Statement, _course: Course, _head: &Facts<D>) {}

    /// Called before a loop is walked by its summary, if that holds whatever the cells start as.
    /// `round` is what any one round changes on its way to the test.
    fn summary(&mut self, _statement: &Statement, _entered: &Facts<D>, _round: &Facts<Change>) {}

    /// Called after the two paths of a crossing have been walked. It begins with `first`.
    fn crossing(&mut self, _first: &Statement, _crossing: &Crossing) {}
}

/// The observer of a walk that is made only for its result.
pub(super) struct Unobserved;

impl<D> Observer<D> for Unobserved {
    const ENTERS_LOOPS: bool = false;
}
