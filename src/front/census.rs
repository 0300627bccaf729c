//! Counts what a source is made of, without building any of it, so that esox can tell in advance
//! how much [memory](crate::memory) the work will take.

/// How many of each costly part a source has. A language that is not sure counts too many.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Census {
    /// Additions and moves. A run such as `+++` is one.
    pub runs: u64,
    /// Prints and reads.
    pub transfers: u64,
    pub loops: u64,
    /// Tests, labels, jumps and arrows: all that can end a block of a graph.
    pub branches: u64,
    /// The cells of a grid.
    pub cells: u64,
}

/// How many bytes of `text` are one of these ASCII `commands`.
pub(super) fn count(text: &str, commands: &str) -> u64 {
    text.bytes().filter(|byte| commands.as_bytes().contains(byte)).count() as u64
}

/// How many runs of one of these ASCII `commands` there are in `text`.
pub(super) fn count_runs(text: &str, commands: &str) -> u64 {
    super::runs(text).filter(|(byte, _)| commands.as_bytes().contains(byte)).count() as u64
}
