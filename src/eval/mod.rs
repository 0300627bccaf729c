//! The interpreter. It serves `esox run`, precomputation, conversion, debugging and traces.
//!
//! [`Code::compile`] turns a program, plain or optimised, into instructions. A [`Machine`] runs
//! them for as many steps as it is given, and can then be looked at, cloned, or run further.
//!
//! A program comes in three sizes of piece here. A *statement* is a node of the IR's tree. An
//! *operation* is an entry in the [flattened](crate::ir::flat) IR, where tests and jumps have taken
//! the place of loops and ifs. An *instruction* is what the machine runs. The loop `[-.]` is three
//! statements, four operations (test, add, print, repeat), and one instruction for each of those.
//!
//! | File | Job |
//! |---|---|
//! | [`instruction`] | the instruction set |
//! | [`code`], [`values`] | choose the instructions for each operation |
//! | [`machine`] | a running program, as its callers see it |
//! | [`execute`] | the hot loop, which runs the quick instructions |
//! | [`actions`] | the slow instructions, such as reads and prints |
//! | [`tape`] | the cells, and how they grow |
//! | [`host`] | where input comes from and output goes |
//! | [`handover`] | what the JIT needs in order to take over a run |

mod actions;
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
pub use host::{Host, Interrupted, MemoryHost, Probe};
pub use machine::{Machine, Stop};
