//! The one answer to "what is known here?": where the pointer is, and what each place may hold.
//!
//! A *place* is a cell or a variable. A *fact* is a set of numbers that a place may hold, such as
//! "3", "0 or 1" or "anything", and a [`Domain`] is one way of writing such sets down.
//!
//! A [`Walker`] goes through a program as a run would, but with [`Facts`] in place of numbers. At
//! a test that the facts do not settle it takes both ways, and *joins* their facts where they meet:
//! it keeps what is true of both. On the way it shows each statement to an [`Observer`].
//!
//! Take `,[>+<[-]]`. After the read, cell 0 may be anything. The way that skips the loop leaves
//! cell 1 at 0, and the way through it leaves 1. So afterwards cell 0 is 0, and cell 1 is 0 or 1.
//! Compiler books call this abstract interpretation.
//!
//! | File | Question |
//! |---|---|
//! | [`domain`] | what must a kind of knowledge about one place be able to do? |
//! | [`value`] | which constants may a place hold? |
//! | [`range`] | between which bounds does an unbounded variable lie? |
//! | [`interval`] | between which bounds does a wrapping cell lie? |
//! | [`change`] | how does a place differ from what it held at the start of a loop's round? |
//! | [`facts`] | what is known of all places, and of the pointer, at one point? |
//! | [`evaluate`] | what does an expression or a test come to, and what does a test teach? |
//! | [`walker`] | what is known after a statement? |
//! | [`observer`] | how does another stage learn of it? |
//! | [`loops`] | what is known in and after a loop? |
//! | [`summary`] | what does one round of a loop do, wherever it starts? |
//! | [`crossing`] | where do the two paths meet, after an `if` that moves the pointer? |
//! | [`needs`] | which cells would have to be known for the pointer to be? |
//! | [`extent`] | how far can the pointer go, by the text of the program alone? |
//! | [`liveness`] | which values will still be read? This one works backward, without the walker |

mod change;
mod crossing;
mod domain;
mod evaluate;
mod extent;
mod facts;
mod interval;
mod liveness;
mod loops;
mod needs;
mod observer;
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
pub use interval::{Bounds, Interval};
pub use liveness::Liveness;
pub use loops::Course;
pub use needs::{Region, longest_region};
pub use observer::Observer;
pub use range::Range;
pub use summary::{Summaries, changes_in_place};
pub use value::Value;
pub use walker::{Walker, facts_after};
