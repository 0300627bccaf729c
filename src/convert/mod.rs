//! Conversion from the IR to the esolangs.
//!
//! # The promise
//!
//! The result prints the same bytes as its source, and ends if and only if the source does, for
//! every input that the target can receive. Where that cannot be kept, conversion is refused. Where
//! it has to narrow, a warning says how.
//!
//! # The routes
//!
//! A *route* is a way to get from the source to the result. Where several apply, the shortest
//! result is taken.
//!
//! - *Evaluate*: [`behaviour`] runs a program without input until it ends or repeats, which gives
//!   its [`Script`]. The target writes a *printer*, a short program that only plays that script.
//!   Every target can do this.
//! - *Keep the steps*: the result has the source's loops and tests. [`brainfuck`] compiles any
//!   program under the usual rules, and [`dollar`] transcribes those that fit its two registers.
//! - *Tabulate*: [`dollar`] evaluates the program for each of its few [`inputs`], and writes code
//!   that looks the output up.
//! - *Minify*: where the source is in the target language already, [`minify`] drops what it can.
//!
//! Each target has a module of its own, which is handed a [`Job`].

mod beam;
mod behaviour;
mod brainfuck;
mod budget;
mod dollar;
mod ignored_input;
mod inputs;
mod job;
mod minify;
mod plusorminus;
mod plusorminus2;
mod refusals;
mod script;
mod semihash;
mod size_limit;
#[cfg(test)]
mod tests;

use crate::diagnostic::{Diagnostic, Severity};
use crate::front::{Language, Origin, describe};
use crate::ir::{Arithmetic, Kind, Program};
use crate::opt;
use crate::options::Options;
use crate::source::{Source, Span};
use inputs::Inputs;
use job::Job;
#[cfg(doc)]
use script::Script;

/// A program in the target language.
#[derive(Debug)]
pub struct Conversion {
    pub code: String,
    /// The route that was taken, and where the promise narrows.
    pub remarks: Vec<Diagnostic>,
}

/// The inputs that the options ask a conversion to be right for, or what is wrong with the options.
pub fn promised_inputs(origin: Origin, target: Language) -> Result<Inputs, String> {
    let Some(pattern) = &origin.options.for_inputs else { return Ok(Inputs::all()) };
    if origin.options.input.is_some() {
        return Err(
            "--for-inputs cannot narrow an input that is fixed; give only one of them".into()
        );
    }
    let inputs = Inputs::matching(pattern)?;
    let sees_only_short_lines = target == Language::Dollar && origin.language != Language::Dollar;
    if sees_only_short_lines && inputs.short_lines().is_empty() {
        return Err("the pattern of --for-inputs matches no line that $+-? can receive, \
            which is one of at most two ASCII characters"
            .into());
    }
    Ok(inputs)
}

/// Converts the plain IR of a source, or says why the target cannot express it.
///
/// `progress` is told what share of the steps allowed for evaluation is spent.
pub fn convert(
    mut program: Program,
    origin: Origin,
    inputs: Inputs,
    target: Language,
    progress: &mut dyn FnMut(f64),
) -> Result<Conversion, Diagnostic> {
    opt::needless_rules::run(&mut program);
    ignored_input::remove(&mut program);
    let mut job = Job::new(&program, origin, inputs, describe(target).title, progress);
    let code = write(&mut job, original_of(target)).and_then(|code| respelled(code, target));
    Ok(Conversion {
        code: code.map_err(|refusal| job.with_place_if_too_large(refusal))?,
        remarks: job.remarks,
    })
}

/// The language that this one respells, as Ook! respells brainfuck, or else the language itself.
fn original_of(language: Language) -> Language {
    describe(language).rules.respelling().map_or(language, |respelling| respelling.original)
}

/// Puts `code`, which is in the original of `target`, into the target's own spelling.
fn respelled(code: String, target: Language) -> Result<String, Diagnostic> {
    let Some(respelling) = describe(target).rules.respelling() else { return Ok(code) };
    let code = (respelling.write)(&code);
    size_limit::check_size(code.len() as u64).map(|()| code)
}

fn write(job: &mut Job, target: Language) -> Result<String, Diagnostic> {
    let is_same_language = original_of(job.origin.language) == target;
    match target {
        Language::Brainfuck if is_same_language && !brainfuck::must_be_portable(job) => {
            minify::brainfuck(job)
        }
        Language::PlusOrMinus | Language::Semihash if is_same_language && job.options.readable => {
            Ok(minify::without_comments(job.origin))
        }
        Language::PlusOrMinus2 if is_same_language => Ok(minify::grid(job)),
        Language::Brainfuck => brainfuck::convert(job),
        Language::PlusOrMinus => plusorminus::convert(job),
        Language::PlusOrMinus2 => plusorminus2::convert(job),
        Language::Dollar => dollar::convert(job),
        Language::Semihash => semihash::convert(job),
        _ => Err(Diagnostic::error(format!("esox reads {}, but cannot write it", job.target))),
    }
}

/// A short program that prints `text`.
pub fn text(text: &[u8], target: Language, options: &Options) -> Result<Conversion, Diagnostic> {
    let body = vec![Kind::Write(text.into()).at(Span::NOWHERE)];
    let program = Program::with_variables(Arithmetic::Unbounded, &[], body);
    // Any language will do as the origin, if it has no graph and is not minified.
    let options = Options { readable: false, ..options.clone() };
    let origin =
        Origin { source: &Source::new("", ""), language: Language::PlusOrMinus, options: &options };
    let mut conversion = convert(program, origin, Inputs::all(), target, &mut |_| {})?;
    // There was no choice of route to report.
    conversion.remarks.retain(|remark| remark.severity != Severity::Note);
    Ok(conversion)
}
