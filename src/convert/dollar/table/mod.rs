//! The tabulated route: finds what each input prints, and searches for short code that does that.
//!
//! | File | Job |
//! |---|---|
//! | [`tabulate`] | runs the program on every input |
//! | [`texts`] | keeps the outputs |
//! | [`printing`] | prints the next character of every case |
//! | [`columns`], [`machine`] | the two ways that print any table, one of which always applies |
//! | [`patterns`] | finds what is regular in a table |
//! | [`search`] | tries those regularities, and keeps the shortest result |

mod columns;
mod machine;
mod patterns;
mod printing;
mod search;
mod tabulate;
mod texts;

pub use search::shortest;
pub use tabulate::Table;

#[cfg(test)]
pub use texts::Texts;

/// A sketch whose goal is the rest of each output.
type Outputs = super::sketch::Sketch<texts::Future>;
