//! The names of languages and targets, in options and as extensions. Letter case never matters.

use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use esox::internal::{Backend, targets};
use esox::{Language, Target};

/// Parses the names of those rows of the table of [`targets`] that `choose` accepts. Use it with
/// `ignore_case`.
fn parser<T: Clone + Send + Sync + 'static>(
    choose: impl Fn(Target) -> Option<T> + Clone + Send + Sync + 'static,
) -> impl TypedValueParser<Value = T> {
    let offered = targets().filter(|row| choose(row.target).is_some());
    let values = offered.map(|row| PossibleValue::new(row.names[0]).aliases(&row.names[1..]));
    PossibleValuesParser::new(values)
        .try_map(move |name| by_name(&name).and_then(&choose).ok_or("see `esox languages`"))
}

fn by_name(name: &str) -> Option<Target> {
    targets().find(|row| has_name(row.names, name)).map(|row| row.target)
}

fn has_name(names: &[&str], wanted: &str) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(wanted))
}

pub fn target() -> impl TypedValueParser<Value = Target> {
    parser(Some)
}

pub fn language() -> impl TypedValueParser<Value = Language> {
    parser(as_language)
}

pub const BACKENDS: &[Backend] = &[Backend::C, Backend::Rust, Backend::Python];

pub fn backend(among: &'static [Backend]) -> impl TypedValueParser<Value = Backend> {
    parser(|target| among.iter().copied().find(|backend| Target::from(*backend) == target))
}

/// How `run` is asked to run a program.
#[derive(Clone, Copy)]
pub enum Via {
    Backend(Backend),
    Interpreter,
}

pub fn via() -> impl TypedValueParser<Value = Via> {
    let offered = backend(BACKENDS).possible_values().map(Vec::from_iter).unwrap_or_default();
    let values = offered.into_iter().chain([PossibleValue::new("interpreter")]);
    PossibleValuesParser::new(values).map(|name| {
        let target = by_name(&name);
        let backend = BACKENDS.iter().find(|backend| target == Some(Target::from(**backend)));
        backend.map_or(Via::Interpreter, |backend| Via::Backend(*backend))
    })
}

pub fn title(target: Target) -> &'static str {
    targets().find(|row| row.target == target).map_or("", |row| row.title)
}

pub fn as_language(target: Target) -> Option<Language> {
    match target {
        Target::Esolang(language) => Some(language),
        _ => None,
    }
}

/// The target that the extension of `path` stands for.
pub fn by_extension(path: &Path) -> Option<Target> {
    let extension = path.extension()?.to_str()?;
    targets().find(|row| has_name(row.extensions, extension)).map(|row| row.target)
}
