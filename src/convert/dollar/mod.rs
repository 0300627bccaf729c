//! To `$+-?`. Of the routes that apply, the one with the shortest result is taken.
//!
//! - *Evaluate*: for a program without input, [`printer`] searches for one with the same output.
//! - *Transcribe*: if two registers can hold a program's values, [`transcribe`] keeps its loops.
//! - *Tabulate*: [`table`] runs the program on every input, and searches for code that does the same.
//!
//! The last two write through a [`sketch`], and all through the [`assembler`].

pub mod assembler;
mod multiply;
mod printer;
mod sketch;
mod table;
#[cfg(test)]
mod tests;
mod transcribe;
mod warnings;

use super::behaviour::{Obstacle, Unfinished};
use super::inputs::Pair;
use super::job::Job;
use super::minify;
use super::script::{Script, ScriptEnding};
use super::size_limit::{check_size, too_large};
use crate::diagnostic::Diagnostic;
use crate::front::Language;
use assembler::{Assembler, Label, PLAIN_LABELS};
use table::Table;

/// How many labels a route may use with `--stacked-labels`. The language then has no limit, but no
/// search finds a use for more.
const STACKED_LABELS: usize = 1000;

/// One route's result.
struct Draft {
    code: Assembler,
    /// The note that names the route, and then the warnings.
    remarks: Vec<Diagnostic>,
    /// Whether it prints each byte of 128 or more as a character of its own.
    splits_characters: bool,
}

impl Draft {
    fn new(code: Assembler, route: &str, mut remarks: Vec<Diagnostic>) -> Self {
        remarks.insert(0, Diagnostic::note(route));
        Self { code, remarks, splits_characters: false }
    }
}

pub fn convert(job: &mut Job) -> Result<String, Diagnostic> {
    let pairs = job.inputs.short_lines();
    let with_source_steps = match job.origin.language {
        Language::Dollar => minified(job),
        _ => transcribed(job, &pairs).ok_or_else(too_large),
    };
    let draft = match with_source_steps {
        Ok(draft) if job.options.readable => draft,
        Ok(draft) => {
            job.budget.reduce_for_a_rival();
            from_output(job, &pairs, Some(&draft)).unwrap_or(draft)
        }
        // If both fail, that the source has too many labels is the more useful thing to hear.
        Err(refusal) if job.origin.language == Language::Dollar => {
            from_output(job, &pairs, None).map_err(|_| refusal)?
        }
        Err(_) => from_output(job, &pairs, None)?,
    };
    job.remarks.extend(draft.remarks);
    draft.code.finish()
}

/// How many labels a result may use besides the shared ones.
fn allowed_own_labels(job: &Job) -> usize {
    if job.options.stacked_labels { STACKED_LABELS } else { PLAIN_LABELS - Label::SHARED }
}

fn describe_inputs(job: &Job) -> String {
    format!(
        "for one line of at most two ASCII characters{}, without its line end",
        job.inputs.pattern_clause()
    )
}

fn minified(job: &Job) -> Result<Draft, Diagnostic> {
    let code = minify::dollar(job.origin);
    if code.labels() > PLAIN_LABELS && !job.options.stacked_labels {
        let labels = code.labels();
        let message =
            format!("the program needs {labels} labels, and $+-? has {PLAIN_LABELS} letters");
        return Err(Diagnostic::error(message)
            .hint("allow accented labels with --stacked-labels, which the author's interpreter cannot run"));
    }
    Ok(Draft::new(code, minify::note(job.options), Vec::new()))
}

/// None if the route does not apply.
///
/// The optimised program is tried first, since it has no spare cells left. But it may have
/// statements that cannot be transcribed, and then the plain one is tried.
fn transcribed(job: &Job, pairs: &[Pair]) -> Option<Draft> {
    let has_usual_tape = job.program.tape.is_some() && job.program.follows_usual_rules();
    if !has_usual_tape || job.options.input.is_some() {
        return None;
    }
    let attempt = |program| transcribe::transcribe(program, pairs, allowed_own_labels(job));
    let optimised = if job.options.readable { None } else { attempt(job.optimised()) };
    let transcript = optimised.or_else(|| attempt(job.program))?;
    let splits_characters = transcript.stray_byte.is_some();
    let mut route = "transcribed: the result keeps the program's shape".to_owned();
    let mut remarks: Vec<_> = transcript.stray_byte.into_iter().collect();
    if job.reads_bytes() {
        route = format!("{route}, {}", describe_inputs(job));
        remarks.extend(warnings::input_warnings(job, transcript.late_read));
    }
    Some(Draft { splits_characters, ..Draft::new(transcript.code, &route, remarks) })
}

/// Evaluates or tabulates. It is also an error if that does not beat the `rival`.
fn from_output(job: &mut Job, pairs: &[Pair], rival: Option<&Draft>) -> Result<Draft, Diagnostic> {
    let longest = rival.map_or(u64::MAX, |rival| rival.code.final_length());
    let draft = match job.evaluate() {
        Ok(script) => evaluated(job, &script, longest)?,
        Err(Unfinished { obstacle: Obstacle::WantsInput, .. }) if job.reads_bytes() => {
            let code = job.code();
            let table = Table::new(job, &code, pairs)?;
            // A table that prints such characters whole is more exact, and so wins at any length.
            if table.has_long_characters && rival.is_some_and(|rival| rival.splits_characters) {
                return tabulated(job, table, u64::MAX);
            }
            tabulated(job, table, longest)?
        }
        Err(unfinished) => return Err(job.refuse_text(&unfinished, char::MAX)),
    };
    if draft.code.final_length() < longest { Ok(draft) } else { Err(too_large()) }
}

fn evaluated(job: &Job, script: &Script<u8>, longest: u64) -> Result<Draft, Diagnostic> {
    job.check_script(script, char::MAX)?;
    let least = printer::least_length(script);
    if least >= longest {
        return Err(too_large());
    }
    check_size(least)?;
    // A printer jumps to at most one of the shared labels, and to none if it just finishes.
    let shared =
        usize::from(matches!(script.ending, ScriptEnding::Fails(..) | ScriptEnding::Never(_)));
    let labels = if job.options.stacked_labels { STACKED_LABELS } else { PLAIN_LABELS - shared };
    let start = printer::PrinterStart { current: None, other: None, labels };
    let route =
        "evaluated: the result is a short program with the same output, and ignores its input";
    Ok(Draft::new(printer::print(&script.characters(), start), route, Vec::new()))
}

fn tabulated(job: &mut Job, table: Table, longest: u64) -> Result<Draft, Diagnostic> {
    // More labels do not always lead the search to a shorter result, so the plain ones are tried
    // too.
    let mut allowances = vec![PLAIN_LABELS - Label::SHARED, allowed_own_labels(job)];
    allowances.dedup();
    let codes = allowances.into_iter().filter_map(|labels| {
        table::shortest(&table.texts, &table.cases, labels, longest, &mut || job.budget.report())
    });
    let code = codes.min_by_key(Assembler::final_length).ok_or_else(too_large)?;
    let route = format!("tabulated: the result looks up its output, {}", describe_inputs(job));
    Ok(Draft::new(code, &route, table.warnings))
}
