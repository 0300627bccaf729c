//! The stages joined up: from a file's bytes to what each command gives.
//!
//! Everything here must run inside [`with_large_stack`](crate::stack::with_large_stack).

use crate::back::{self, Backend, LineSource};
use crate::check::{self, Scope};
use crate::convert::{self, Conversion};
use crate::debug::{Instrumented, Watching};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::explain::{self, PageOptions};
use crate::front::{self, Language, Origin};
use crate::inspect::{self, GraphFormat};
use crate::ir::{self, Kind, Program};
use crate::memory::Allowance;
use crate::opt;
use crate::options::{Options, TapeShape};
use crate::report::Report;
use crate::source::Source;
use crate::target::Target;

/// A translated program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// One self-contained file in the target language.
    pub code: String,
    /// Warnings about the source, then warnings and notes about how it was translated.
    pub reports: Vec<Report>,
}

/// Told, now and then, what share of a long job is done: from 0 to 1.
pub type Progress<'a> = &'a mut dyn FnMut(f64);

/// A program that has been read without errors.
pub struct Parsed {
    source: Source,
    language: Language,
    options: Options,
    /// Plain IR.
    program: Program,
}

impl Parsed {
    pub fn new(
        name: &str,
        bytes: &[u8],
        language: Language,
        options: &Options,
    ) -> Result<Self, Error> {
        Self::within(None, name, bytes, language, options)
    }

    /// Like [`Self::new`], but refuses a program for which the `allowance` of memory is too small.
    pub fn within(
        allowance: Option<Allowance>,
        name: &str,
        bytes: &[u8],
        language: Language,
        options: &Options,
    ) -> Result<Self, Error> {
        back::readable::variables::names::check(options).map_err(Error::BadOption)?;
        options.check_tape().map_err(Error::BadOption)?;
        let mut source = Source::read(name, bytes)
            .map_err(|error| Error::Invalid(vec![Report::without_source(&error.into())]))?;
        if let Some(refusal) =
            allowance.and_then(|allowed| allowed.refusal(&source, language, options))
        {
            return Err(Error::Refused(vec![Report::without_source(&refusal)]));
        }
        let rules = front::describe(language).rules;
        let Some(separator) = options.bang.then(|| rules.input_separator(source.text())).flatten()
        else {
            return Self::from_source(source, language, options);
        };
        if options.input.is_some() || options.for_inputs.is_some() {
            let problem =
                "with --bang, the text after the `!` is the program's input; give no other";
            return Err(Error::BadOption(problem.into()));
        }
        let input = Some(source.cut_at(separator).into_bytes());
        Self::from_source(source, language, &Options { input, ..options.clone() })
    }

    pub fn from_source(
        source: Source,
        language: Language,
        options: &Options,
    ) -> Result<Self, Error> {
        let program = front::parse(&source, language, options)
            .map_err(|errors| Error::Invalid(Report::all(&errors, &source)))?;
        let options = options.clone().with_style_for(program.tape.is_some());
        Ok(Self { source, language, options, program })
    }

    /// The program as it is written.
    pub fn plain(&self) -> &Program {
        &self.program
    }

    /// Those that it was read with, and the input that its source has after a `!`.
    pub fn options(&self) -> &Options {
        &self.options
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// Whether the program has a command that takes input.
    pub fn reads(&self) -> bool {
        explain::reads(&self.program)
    }

    /// The offset of the first command that has a character at `offset` or after it.
    pub fn command_from(&self, offset: usize) -> Option<usize> {
        let mut spans = Vec::new();
        ir::visit(&self.program.body, &mut |statement| {
            spans.push(statement.span.range());
            if let Kind::Loop(repeated) = &statement.kind {
                spans.push(repeated.end.range());
            }
        });
        let (rules, text) = (front::describe(self.language).rules, self.source.text());
        // In a language with a guide, commands such as arrows and `$` leave no statement.
        if rules.guide(text).is_some() {
            let commands = text.match_indices(|character| rules.commands().contains(character));
            spans.extend(commands.map(|(start, command)| start..start + command.len()));
        }
        let ahead = spans.into_iter().filter(|span| !span.is_empty() && span.end > offset);
        ahead.map(|span| span.start.max(offset)).min()
    }

    /// Likely mistakes in the program.
    pub fn warnings(&self, scope: Scope) -> Vec<Report> {
        let origin =
            Origin { source: &self.source, language: self.language, options: &self.options };
        Report::all(&check::warnings(&self.program, origin, scope), &self.source)
    }

    pub fn translate(self, target: Target, progress: Progress) -> Result<Translation, Error> {
        match target {
            Target::C => self.generate(Backend::C),
            Target::Rust => self.generate(Backend::Rust),
            Target::Python => self.generate(Backend::Python),
            Target::Esolang(language) => self.convert(language, progress),
        }
    }

    fn convert(self, target: Language, progress: Progress) -> Result<Translation, Error> {
        let Self { source, language, options, program } = self;
        let origin = Origin { source: &source, language, options: &options };
        let inputs = convert::promised_inputs(origin, target).map_err(Error::BadOption)?;
        reported(convert::convert(program, origin, inputs, target, progress), &source)
    }

    fn generate(self, backend: Backend) -> Result<Translation, Error> {
        let (code, reports) =
            self.generate_with(|program, origin| match origin.options.readable {
                true => back::readable::generate(program, backend, origin),
                false => back::generate(program, backend, origin),
            })?;
        Ok(Translation { code, reports })
    }

    /// The same translation as [`Self::translate`] gives, and where its lines come from.
    pub fn translate_with_sources(
        self,
        backend: Backend,
    ) -> Result<(Translation, Vec<LineSource>), Error> {
        let ((code, sources), reports) = self.generate_with(|program, origin| {
            if !origin.options.readable {
                return back::generate_with_sources(program, backend, origin);
            }
            let listing = back::readable::listing(program, backend, origin)?;
            let sources = (listing.links.iter())
                .flat_map(|link| link.spans.iter().map(|span| (link.line, *span)));
            Ok((listing.text, sources.collect()))
        })?;
        Ok((Translation { code, reports }, sources))
    }

    /// Prepares the program for the style that is asked for, and has a back end `write` it.
    fn generate_with<T>(
        self,
        write: impl FnOnce(Program, Origin) -> askama::Result<T>,
    ) -> Result<(T, Vec<Report>), Error> {
        let Self { source, language, options, mut program } = self;
        if options.for_inputs.is_some() {
            let problem = "--for-inputs is for conversion between esolangs; C, Rust and Python take any input";
            return Err(Error::BadOption(problem.into()));
        }
        let (options, reports) = style_that_fits(&mut program, options);
        if !options.readable {
            program = opt::optimise(program, options.precompute);
        }
        let origin = Origin { source: &source, language, options: &options };
        Ok((write(program, origin).map_err(Error::template)?, reports))
    }

    /// Readable C whose lines a debugger shows as those of the source.
    pub fn translate_for_debugger(self) -> Result<String, Error> {
        let Self { source, language, options, program } = self;
        let origin = Origin { source: &source, language, options: &options };
        back::readable::generate_for_debugger(program, origin).map_err(Error::template)
    }

    /// The page that steps through the program beside its readable code.
    pub fn explain(self, page: &PageOptions) -> Result<String, Error> {
        let Self { source, language, mut options, program } = self;
        if let Some(refusal) = explain::refusal(&program) {
            return Err(Error::Refused(vec![refusal.report(&source)]));
        }
        // The code on the page reads its input, as it would for anyone who ran it.
        drop(program);
        let input = options.input.take().unwrap_or_default();
        let mut program = front::parse(&source, language, &options)
            .map_err(|errors| Error::Invalid(Report::all(&errors, &source)))?;
        let (options, _) = style_that_fits(&mut program, Options { readable: true, ..options });
        let origin = Origin { source: &source, language, options: &options };
        explain::page(program, &input, page, origin).map_err(Error::template)
    }

    /// The IR as text.
    pub fn listing(mut self) -> String {
        (self.options, _) = style_that_fits(&mut self.program, self.options);
        if self.options.variables {
            let Self { source, language, options, program } = self;
            let origin = Origin { source: &source, language, options: &options };
            return inspect::listing(&back::readable::lifted(program, origin), &source);
        }
        let (program, source) = self.into_ir();
        inspect::listing(&program, &source)
    }

    /// The control-flow graph of the program as it is written.
    pub fn graph(self, notation: GraphFormat) -> Result<String, Error> {
        let Self { source, language, options, program } = self;
        let origin = Origin { source: &source, language, options: &options };
        inspect::graph(program, origin, notation).map_err(Error::template)
    }

    /// The program as it is written, ready for the debugger.
    pub fn instrument(self, watching: Watching) -> Instrumented {
        let Self { source, language, options, program } = self;
        Instrumented::new(program, source, language, &options, watching)
    }

    /// An optimised copy of the program, for a run that has already begun.
    pub fn optimised_in_haste(&self) -> Program {
        let program = Program { is_awaited: true, ..self.program.clone() };
        opt::optimise(program, self.options.precompute)
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The IR as the options ask for it, plain or optimised, and the source that its spans are in.
    pub fn into_ir(self) -> (Program, Source) {
        if self.options.readable {
            (self.program, self.source)
        } else {
            (opt::optimise(self.program, self.options.precompute), self.source)
        }
    }
}

/// Prepares a program for readable code, and gives up `variables` if that cannot show it.
fn style_that_fits(program: &mut Program, mut options: Options) -> (Options, Vec<Report>) {
    if options.variables {
        opt::needless_rules::run(program);
    } else if options.readable {
        opt::needless_rules::drop_overflow_checks(program);
    }
    if !options.variables || program.tape_shape() == TapeShape::Both {
        return (options, Vec::new());
    }
    (options.variables, options.names) = (false, Vec::new());
    let note = Diagnostic::note(
        "the pointer may come to an end of the tape, which variables cannot show, so the code goes step by step",
    );
    (options, vec![Report::without_source(&note)])
}

/// A short program that prints `text`.
pub fn print_text(
    text: &[u8],
    language: Language,
    options: &Options,
) -> Result<Translation, Error> {
    reported(convert::text(text, language, options), &Source::new("", ""))
}

fn reported(
    outcome: Result<Conversion, Diagnostic>,
    source: &Source,
) -> Result<Translation, Error> {
    let conversion = outcome.map_err(|refusal| Error::Refused(vec![refusal.report(source)]))?;
    Ok(Translation { code: conversion.code, reports: Report::all(&conversion.remarks, source) })
}
