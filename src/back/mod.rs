//! Back ends: IR to C, Rust or Python.

pub mod quote;
pub mod split;

use crate::front::Language;
use crate::ir::Program;
use crate::options::Options;
use crate::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    C,
    Rust,
    Python,
}

/// Where a program came from, for the header and for error messages.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub source: &'a Source,
    pub language: Language,
    pub options: &'a Options,
}

/// One self-contained file for an optimised program.
pub fn generate(
    _program: Program,
    _backend: Backend,
    _origin: Origin,
) -> Result<String, askama::Error> {
    Err(askama::Error::Fmt)
}
