//! What a generated file says about where it came from.

use super::Origin;
use super::quote::comment;
use crate::front::describe;
use crate::options::Options;

/// The comment lines that name the source and the options.
pub fn lines(origin: Origin) -> Vec<String> {
    let (name, language) = (origin.source.name(), describe(origin.language).title);
    let mut lines =
        vec![comment(&format!("Translated by esox from {name}, a {language} program."))];
    lines.push(match options(origin.options) {
        options if options.is_empty() => "Options: the defaults.".into(),
        options => format!("Options: {options}"),
    });
    lines
}

/// The options that differ from the defaults, as they are typed.
pub fn options(options: &Options) -> String {
    let usual = Options::default();
    let differing = [
        (options.readable && !options.variables).then(|| "--readable".into()),
        options.variables.then(|| "--variables".into()),
        (!options.names.is_empty()).then(|| format!("--names {}", options.names.join(","))),
        (options.cell_bits != usual.cell_bits)
            .then(|| format!("--cell-bits {}", options.cell_bits as u32)),
        (options.end_of_input != usual.end_of_input)
            .then(|| format!("--eof {:?}", options.end_of_input).to_lowercase()),
        (options.tape_limit != usual.tape_limit)
            .then(|| format!("--tape-limit {}", options.tape_limit)),
        options
            .precompute
            .filter(|_| !options.readable)
            .map(|steps| format!("--precompute {steps}")),
        options.input.as_ref().map(|_| "--input (fixed in this file)".into()),
    ];
    differing
        .into_iter()
        .flatten()
        .chain(options.unusual_rules())
        .collect::<Vec<String>>()
        .join(" ")
}
