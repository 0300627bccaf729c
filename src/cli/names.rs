//! The names of languages and targets, in options and as extensions. Letter case never matters.

use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use esox::internal::{Backend, targets};
use esox::{Language, Target};

/// Parses the names of those targets that `choose` accepts. Use it with `ignore_case`.
fn parser<T: Clone + Send + Sync + 'static>(
    choose: impl Fn(Target) -> Option<T> + Clone + Send + Sync + 'static,
) -> impl TypedValueParser<Value = T> {
    let offered = targets().filter(|it| choose(it.target).is_some());
    let values = offered.map(|it| PossibleValue::new(it.names[0]).aliases(&it.names[1..]));
    PossibleValuesParser::new(values).try_map(move |name| {
        let named = targets().find(|it| has(it.names, &name));
        named.and_then(|it| choose(it.target)).ok_or("see `esox languages`")
    })
}

fn has(names: &[&str], wanted: &str) -> bool {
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
    PossibleValuesParser::new(offered.into_iter().chain([PossibleValue::new("interpreter")])).map(
        |name| {
            let named = targets().find(|description| has(description.names, &name));
            let is_named = |backend: &Backend| {
                named.as_ref().is_some_and(|named| named.target == Target::from(*backend))
            };
            BACKENDS.iter().copied().find(is_named).map_or(Via::Interpreter, Via::Backend)
        },
    )
}

pub fn title(target: Target) -> &'static str {
    targets()
        .find(|description| description.target == target)
        .map_or("", |description| description.title)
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
    targets().find(|it| has(it.extensions, extension)).map(|it| it.target)
}
