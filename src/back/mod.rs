//! Back ends: IR to C, Rust or Python.
//!
//! The targets share all but their spelling. [`mod@unit`] takes a program through these stages:
//!
//! 1. [`magnitude`] finds whether it can need big integers.
//! 2. [`split`] cuts it into functions that the target's compiler can cope with, and [`escape`]
//!    gets its jumps across the cuts.
//! 3. [`locals`] takes cells off the tape for the length of a loop.
//! 4. [`needs`] finds which helpers and which parts of the runtime it uses.
//! 5. [`flatten`] turns each function into [`lines`], asking the target's [`syntax`] for names and
//!    literals. Loops along the tape get special care from [`search`] and [`walks`].
//! 6. The target's templates write the lines, and add the helpers and the [`runtime`].
//!
//! [`readable`] is another way to the same three targets, for programs that are not optimised.

mod c;
mod escape;
mod flatten;
mod header;
mod lines;
mod locals;
mod magnitude;
mod marks;
mod needs;
mod python;
pub mod quote;
pub mod readable;
mod runtime;
mod rust;
pub mod search;
mod shortcut_locals;
mod split;
mod syntax;
#[cfg(test)]
mod tests;
mod unit;
pub mod walks;

pub use self::marks::LineSource;
use self::marks::Marking;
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
    write(program, backend, origin, Marking::Off)
}

/// The same file, and where its lines come from.
pub fn generate_with_sources(
    program: Program,
    backend: Backend,
    origin: Origin,
) -> askama::Result<(String, Vec<LineSource>)> {
    Ok(marks::take_out(&write(program, backend, origin, Marking::On)?))
}

fn write(
    program: Program,
    backend: Backend,
    origin: Origin,
    marking: Marking,
) -> askama::Result<String> {
    match backend {
        Backend::C => c::generate(program, origin, marking),
        Backend::Rust => rust::generate(program, origin, marking),
        Backend::Python => python::generate(program, origin, marking),
    }
}
