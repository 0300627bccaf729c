//! What a generated file says about where it came from.

use super::Origin;
use super::quote::comment;
use crate::front::describe;
use crate::options::Options;

/// The comment lines that name the source and the options.
pub fn lines(origin: Origin) -> Vec<String> {
    let (name, language) = (origin.source.name(), describe(origin.language).title);
    let provenance = comment(&format!("Translated by esox from {name}, a {language} program."));
    let options = options(origin.options);
    let options = if options.is_empty() { "the defaults." } else { &options };
    vec![provenance, format!("Options: {options}")]
}

/// The options that differ from the defaults, as they are typed.
pub fn options(options: &Options) -> String {
    let usual = Options::default();
    let mut typed: Vec<String> = Vec::new();
    if options.variables {
        typed.push("--variables".into());
    } else if options.readable {
        typed.push("--readable".into());
    }
    if !options.names.is_empty() {
        typed.push(format!("--names {}", options.names.join(",")));
    }
    if options.cell_bits != usual.cell_bits {
        typed.push(format!("--cell-bits {}", options.cell_bits as u32));
    }
    if options.end_of_input != usual.end_of_input {
        typed.push(format!("--eof {:?}", options.end_of_input).to_lowercase());
    }
    if options.tape_limit != usual.tape_limit {
        typed.push(format!("--tape-limit {}", options.tape_limit));
    }
    if let Some(steps) = options.precompute
        && !options.readable
    {
        typed.push(format!("--precompute {steps}"));
    }
    if options.input.is_some() {
        typed.push("--input (fixed in this file)".into());
    }
    typed.extend(options.unusual_rules());
    typed.join(" ")
}
