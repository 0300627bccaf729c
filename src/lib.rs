//! Translates esoteric languages.

pub mod back;
pub mod diagnostic;
pub mod eval;
pub mod front;
pub mod graph;
pub mod ir;
pub mod opt;
pub mod options;
pub mod source;
