//! Back ends: IR to C, Rust or Python.
//!
//! The targets share all but their spelling:
//!
//! 1. [`needs`] finds which pieces of the runtime the program uses, and [`magnitude`] whether it
//!    can need big integers.
//! 2. [`split`] cuts it into functions that the target's compiler can cope with.
//! 3. [`locals`] takes cells off the tape for the length of a loop.
//! 4. [`flatten`] turns each function into [`lines`], asking the target's [`dialect`] for names and
//!    literals. Loops along the tape get special care from [`search`] and [`walks`].
//! 5. The target's templates write the resulting [`mod@unit`], and add the [`runtime`].

mod c;
mod dialect;
mod flatten;
mod header;
mod lines;
mod locals;
mod magnitude;
mod needs;
mod python;
pub mod quote;
pub mod readable;
mod runtime;
mod rust;
pub mod search;
pub mod shortcut_locals;
mod split;
#[cfg(test)]
mod tests;
mod unit;
pub mod walks;

use crate::front::Origin;
use crate::ir::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    C,
    Rust,
    Python,
}

/// One self-contained file for an optimised program.
pub fn generate(program: Program, backend: Backend, origin: Origin) -> askama::Result<String> {
    match backend {
        Backend::C => c::generate(program, origin),
        Backend::Rust => rust::generate(program, origin),
        Backend::Python => python::generate(program, origin),
    }
}
