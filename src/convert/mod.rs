//! Conversion from the IR to the esolangs.
//!
//! # The promise
//!
//! The result prints the same bytes as its source, and ends if and only if the source does, for
//! every input that the target can receive. Where that cannot be kept, conversion is refused. Where
//! it has to narrow, a warning says how.
//!
//! # The ways
//!
//! - *Evaluate*: [`behaviour`] runs a program without input until it ends or repeats, and the
//!   target writes a short program for that [`Script`]. Every target can do this.
//! - *Keep the steps*: [`brainfuck`] compiles any program, and [`dollar`] transcribes those that
//!   fit its two registers.
//! - *Tabulate*: [`dollar`] evaluates the program for each of its few [`inputs`].
//! - *Minify*: where the source is in the target language already, [`minify`] drops what it can.

mod beam;
mod behaviour;
mod brainfuck;
mod dollar;
mod ignored_input;
mod inputs;
mod job;
mod listing;
mod minify;
mod plusorminus;
mod plusorminus2;
mod script;
mod semihash;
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
    let is_cut_short = target == Language::Dollar && origin.language != Language::Dollar;
    if is_cut_short && inputs.short_lines().is_empty() {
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
    Ok(Conversion { code: code.map_err(|refusal| job.placed(refusal))?, remarks: job.remarks })
}

/// The language that this one respells, or else itself.
fn original_of(language: Language) -> Language {
    describe(language).rules.respelling().map_or(language, |respelling| respelling.original)
}

fn respelled(code: String, target: Language) -> Result<String, Diagnostic> {
    let Some(respelling) = describe(target).rules.respelling() else { return Ok(code) };
    let code = (respelling.write)(&code);
    listing::check_size(code.len() as u64).map(|()| code)
}

fn write(job: &mut Job, target: Language) -> Result<String, Diagnostic> {
    let is_same = original_of(job.origin.language) == target;
    match target {
        Language::Brainfuck if is_same && !brainfuck::must_be_portable(job) => {
            minify::brainfuck(job)
        }
        Language::PlusOrMinus | Language::Semihash if is_same && job.options.readable => {
            Ok(minify::without_comments(job.origin))
        }
        Language::PlusOrMinus2 if is_same => Ok(minify::grid(job)),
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
