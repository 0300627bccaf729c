//! Conversion from the IR to the five languages.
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
//! - *Tabulate*: [`dollar`] evaluates the program for each of its few inputs.

mod beam;
mod behaviour;
mod brainfuck;
mod dollar;
mod flag;
mod flat;
mod ignored_input;
mod job;
mod jumps;
mod listing;
mod plusorminus;
mod plusorminus2;
mod script;
mod semihash;
#[cfg(test)]
mod tests;

use crate::diagnostic::{Diagnostic, Severity};
use crate::front::{Language, describe};
use crate::ir::{Arithmetic, Kind, Program};
use crate::options::Options;
use crate::source::Span;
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

/// Converts plain IR, or says why the target cannot express it.
///
/// `original` is the program's own text, if that is in the target language already. `progress` is
/// told what share of the steps allowed for evaluation is spent.
pub fn convert(
    mut program: Program,
    original: Option<&str>,
    target: Language,
    options: &Options,
    progress: &mut dyn FnMut(f64),
) -> Result<Conversion, Diagnostic> {
    ignored_input::remove(&mut program);
    let mut job = Job::new(&program, describe(target).title, options, progress);
    let code = match target {
        Language::Brainfuck => brainfuck::convert(&mut job),
        Language::PlusOrMinus => plusorminus::convert(&mut job),
        Language::PlusOrMinus2 => plusorminus2::convert(&mut job),
        Language::Dollar => dollar::convert(&mut job, original),
        Language::Semihash => semihash::convert(&mut job),
    }?;
    Ok(Conversion { code, remarks: job.remarks })
}

/// A short program that prints `text`.
pub fn text(text: &[u8], target: Language, options: &Options) -> Result<Conversion, Diagnostic> {
    let body = vec![Kind::Write(text.into()).at(Span::default())];
    let program = Program::with_variables(Arithmetic::Unbounded, &[], body);
    let mut conversion = convert(program, None, target, options, &mut |_| {})?;
    // There was no choice of route to report.
    conversion.remarks.retain(|remark| remark.severity != Severity::Note);
    Ok(conversion)
}
