//! The one answer to "what is known here?": where the pointer is, and what each place may hold.
//!
//! A [`Walker`] goes through a program as a run would, but with [`Facts`] in place of numbers. At
//! a test that the facts do not settle it takes both ways, and *joins* their facts where they meet:
//! it keeps what is true of both. On the way it shows each statement to an [`Observer`].
//!
//! | File | Question |
//! |---|---|
//! | [`domain`] | what must a kind of knowledge about one place be able to do? |
//! | [`value`] | which constants may a place hold? |
//! | [`range`] | between which bounds does an unbounded variable lie? |
//! | [`interval`] | between which bounds does a wrapping cell lie? |
//! | [`change`] | how does a place differ from what it held at the start of a loop's round? |
//! | [`facts`] | what is known of all places, and of the pointer, at one point? |
//! | [`walker`] | what is known after a statement? |
//! | [`loops`] | what is known in and after a loop? |
//! | [`summary`] | what does one round of a loop do, wherever it starts? |
//! | [`crossing`] | where do the two paths meet, after an `if` that moves the pointer? |
//! | [`guess`] | which cells would have to be known for the pointer to be? |
//! | [`extent`] | how far can the pointer go, by the text of the program alone? |
//! | [`liveness`] | which values will still be read? This one works backward, without the walker |

mod change;
mod crossing;
mod domain;
mod extent;
mod facts;
mod guess;
mod interval;
mod liveness;
mod loops;
mod range;
mod summary;
#[cfg(test)]
mod tests;
mod value;
mod walker;

pub use change::Change;
pub use crossing::Crossing;
pub use domain::Domain;
pub use extent::Extents;
pub use facts::Facts;
pub use guess::{Region, longest_region};
pub use interval::{Bounds, Interval};
pub use liveness::Liveness;
pub use loops::Course;
pub use range::Range;
pub use summary::{Summaries, changes_in_place};
pub use value::Value;
pub use walker::{Observer, Walker, facts_after};
