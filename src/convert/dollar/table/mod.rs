//! The tabulated route: finds what each input prints, and searches for short code that does that.
//!
//! The *table* has a case for each input. Its goal is a *future*: the rest of what that input
//! prints, and how it ends. Each character that the code prints takes every case on to a shorter
//! future. Once all have the same, the input no longer matters, and a plain printer finishes the
//! job.
//!
//! | File | Job |
//! |---|---|
//! | [`tabulate`] | runs the program on every input |
//! | [`texts`] | keeps the futures |
//! | [`printing`] | prints the next character of every case |
//! | [`columns`], [`printing_loop`] | the two ways that print any table, one of which always applies |
//! | [`patterns`] | finds what is regular in a table |
//! | [`search`] | tries those regularities, and keeps the shortest result |

mod columns;
mod patterns;
mod printing;
mod printing_loop;
mod search;
mod tabulate;
mod texts;

pub use search::shortest;
pub use tabulate::Table;

#[cfg(test)]
pub use texts::Texts;

/// A sketch whose goal is the rest of each output.
type TableSketch = super::sketch::Sketch<texts::Future>;
