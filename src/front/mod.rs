//! Front ends: one module a language, each lowering source text to plain IR.
//!
//! A language is a type that implements [`Rules`], and a row in [`LANGUAGES`]. [`semihash`] is the
//! smallest, and [`brainfuck`] the simplest that has loops. [`dollar`] and [`plusorminus2`] have
//! jumps, so they describe a [`Graph`], which is then turned into loops and ifs.
//!
//! The other modules serve the languages. [`brackets`] and [`indentation`] report loops without an
//! end, [`notation`] tells comments from code, and [`travel`] follows the commands that only steer.

mod brackets;
pub mod brainfuck;
pub mod census;
pub mod dollar;
mod indentation;
pub mod notation;
mod ook;
pub mod plusorminus;
pub mod plusorminus2;
pub mod rules;
pub mod semihash;
#[cfg(test)]
mod tests;
pub mod travel;

use self::notation::Notation;
use self::rules::Rules;
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::ir::{Arithmetic, Block, Kind, Place, Program, validate_plain};
use crate::options::Options;
use crate::source::{Source, Span};

/// One of the esoteric languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// brainfuck.
    Brainfuck,
    /// PlusOrMinus.
    PlusOrMinus,
    /// PlusOrMinus 2.
    PlusOrMinus2,
    /// `$+-?`.
    Dollar,
    /// `;#`.
    Semihash,
    /// Ook!, a spelling of brainfuck.
    Ook,
}

/// Where a program came from, for headers, warnings and error messages.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub source: &'a Source,
    pub language: Language,
    pub options: &'a Options,
}

impl<'a> Origin<'a> {
    pub fn rules(&self) -> &'static dyn Rules {
        describe(self.language).rules
    }

    pub fn notation(&self) -> Box<dyn Notation + 'a> {
        self.rules().notation(self.source.text())
    }
}

/// What there is to know about a language.
pub struct Description {
    pub language: Language,
    /// The name that its author gave it.
    pub title: &'static str,
    /// Its names on the command line; the first needs no quotes in a shell.
    pub names: &'static [&'static str],
    pub extensions: &'static [&'static str],
    pub rules: &'static dyn Rules,
}

/// In the order of [`Language`]'s variants.
pub const LANGUAGES: &[Description] = &[
    Description {
        language: Language::Brainfuck,
        title: "brainfuck",
        names: &["brainfuck", "bf"],
        extensions: &["b", "bf"],
        rules: &brainfuck::Brainfuck,
    },
    Description {
        language: Language::PlusOrMinus,
        title: "PlusOrMinus",
        names: &["plusorminus", "pom"],
        extensions: &["pom"],
        rules: &plusorminus::PlusOrMinus,
    },
    Description {
        language: Language::PlusOrMinus2,
        title: "PlusOrMinus 2",
        names: &["plusorminus2", "pom2"],
        extensions: &["pom2"],
        rules: &plusorminus2::PlusOrMinus2,
    },
    Description {
        language: Language::Dollar,
        title: "$+-?",
        names: &["dollar", "$+-?"],
        extensions: &["dollar"],
        rules: &dollar::Dollar,
    },
    Description {
        language: Language::Semihash,
        title: ";#",
        names: &["semihash", ";#"],
        extensions: &["semihash"],
        rules: &semihash::Semihash,
    },
    Description {
        language: Language::Ook,
        title: "Ook!",
        names: &["ook", "ook!"],
        extensions: &["ook"],
        rules: &ook::Ook,
    },
];

pub fn describe(language: Language) -> &'static Description {
    &LANGUAGES[language as usize]
}

/// The program as plain IR, or the errors that keep it from running.
pub fn parse(
    source: &Source,
    language: Language,
    options: &Options,
) -> Result<Program, Vec<Diagnostic>> {
    let description = describe(language);
    let program = description.rules.lower(source.text(), options)?;
    debug_assert_eq!(validate_plain(&program), Ok(()), "in the {} front end", description.title);
    Ok(program)
}

/// The program's jumps as they are written, for a language that has jumps.
pub fn jump_graph(source: &Source, language: Language, options: &Options) -> Option<Graph> {
    describe(language).rules.jump_graph(source.text(), options)
}

/// Appends an addition of `step`, which is 1 or -1.
///
/// It joins the previous statement if that is a run of the same command right beside it, on either
/// side, since a grid can be read leftwards. So `++` is one statement, but `+-` and `+ +` are two,
/// and each byte of a statement's span is one of its commands.
fn push_step(block: &mut Block, place: Place, step: i64, span: Span, arithmetic: Arithmetic) {
    if let Some(last) = block.last_mut()
        && let Kind::Add { place: earlier, amount } = &mut last.kind
        && *earlier == place
        && (last.span.end == span.start || last.span.start == span.end)
        && *amount == arithmetic.reduce(step * last.span.range().len() as i64)
    {
        *amount = arithmetic.reduce(*amount + step);
        last.span = last.span.join(span);
    } else {
        block.push(Kind::Add { place, amount: step }.at(span));
    }
}

/// Each run of one repeated byte, with its span: `++>` has the runs `++` and `>`.
fn runs(text: &str) -> impl Iterator<Item = (u8, Span)> {
    let mut start = 0;
    text.as_bytes().chunk_by(|left, right| left == right).map(move |run| {
        start += run.len();
        (run[0], Span::new(start - run.len(), start))
    })
}

/// The span of each single byte in `span`.
fn singles(span: Span) -> impl Iterator<Item = Span> {
    span.range().map(|at| Span::new(at, at + 1))
}
