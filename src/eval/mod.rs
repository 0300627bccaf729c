//! The interpreter. It serves `esox run`, precomputation, conversion, debugging and traces.
//!
//! [`Code::compile`] turns a program, plain or optimised, into instructions. A [`Machine`] runs
//! them for as many steps as it is given, and can then be looked at, cloned, or run further.

mod code;
mod execute;
mod handover;
mod host;
mod instruction;
mod machine;
mod tape;
mod values;

pub use code::Code;
#[cfg(feature = "jit")]
pub use handover::Counter;
pub use host::{Host, Interrupted, Memory, Probe};
pub use machine::{Machine, Stop};
