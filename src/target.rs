//! What a program can be translated to.

use crate::back::Backend;
use crate::front::{LANGUAGES, Language};

/// The language of a translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// ISO C11.
    C,
    /// Rust without `unsafe`, editions 2021 and 2024.
    Rust,
    /// Python 3.9 and later.
    Python,
    /// One of the languages that esox also reads.
    Esolang(Language),
}

impl From<Backend> for Target {
    fn from(backend: Backend) -> Self {
        match backend {
            Backend::C => Self::C,
            Backend::Rust => Self::Rust,
            Backend::Python => Self::Python,
        }
    }
}

/// How a target is named, on the command line and in file names.
#[derive(Clone, Copy)]
pub struct TargetDescription {
    pub target: Target,
    pub title: &'static str,
    pub names: &'static [&'static str],
    pub extensions: &'static [&'static str],
}

const BACKENDS: [TargetDescription; 3] = [
    TargetDescription { target: Target::C, title: "C", names: &["c"], extensions: &["c"] },
    TargetDescription {
        target: Target::Rust,
        title: "Rust",
        names: &["rust", "rs"],
        extensions: &["rs"],
    },
    TargetDescription {
        target: Target::Python,
        title: "Python",
        names: &["python", "py"],
        extensions: &["py"],
    },
];

/// Every target, the esolangs first.
pub fn targets() -> impl Iterator<Item = TargetDescription> {
    let esolangs = LANGUAGES.iter().map(|language| TargetDescription {
        target: Target::Esolang(language.language),
        title: language.title,
        names: language.names,
        extensions: language.extensions,
    });
    esolangs.chain(BACKENDS)
}
