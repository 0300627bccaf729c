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

use super::behaviour::Obstacle;
use super::inputs::Pair;
use super::job::{Job, Unfinished};
use super::listing::{check_size, too_large};
use super::minify;
use super::script::{Ending, Script};
use crate::diagnostic::Diagnostic;
use crate::front::Language;
use assembler::{Assembler, Label, PLAIN_LABELS};
use table::Table;

/// With `--stacked-labels` there is no limit, but no search finds a use for more.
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
    let kept_steps = match job.origin.language {
        Language::Dollar => minified(job),
        _ => transcribed(job, &pairs).ok_or_else(too_large),
    };
    let draft = match kept_steps {
        Ok(draft) if job.options.readable => draft,
        Ok(draft) => {
            job.budget.reduce_for_a_rival();
            from_output(job, &pairs, Some(&draft)).unwrap_or(draft)
        }
        Err(refusal) if job.origin.language == Language::Dollar => {
            from_output(job, &pairs, None).map_err(|_| refusal)?
        }
        Err(_) => from_output(job, &pairs, None)?,
    };
    job.remarks.extend(draft.remarks);
    draft.code.finish()
}

fn own_labels(job: &Job) -> usize {
    if job.options.stacked_labels { STACKED_LABELS } else { PLAIN_LABELS - Label::SHARED }
}

fn input_shape(job: &Job) -> String {
    format!(
        "for one line of at most two ASCII characters{}, without its line end",
        job.inputs.clause()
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

/// The optimised program has no spare cells left, but may have statements that the plain one has not.
fn transcribed(job: &Job, pairs: &[Pair]) -> Option<Draft> {
    job.program
        .tape
        .as_ref()
        .filter(|_| job.options.input.is_none() && job.program.follows_usual_rules())?;
    let attempt = |program| transcribe::transcribe(program, pairs, own_labels(job));
    let optimised = || if job.options.readable { None } else { attempt(job.optimised()) };
    let transcript = optimised().or_else(|| attempt(job.program))?;
    let splits_characters = transcript.stray_byte.is_some();
    let mut route = "transcribed: the result keeps the program's shape".to_owned();
    let mut remarks: Vec<_> = transcript.stray_byte.into_iter().collect();
    if job.reads_bytes() {
        route = format!("{route}, {}", input_shape(job));
        remarks.extend(warnings::input_warnings(job, transcript.late_read));
    }
    Some(Draft { splits_characters, ..Draft::new(transcript.code, &route, remarks) })
}

/// Evaluates or tabulates. It is also an error if that does not beat the `rival`.
fn from_output(job: &mut Job, pairs: &[Pair], rival: Option<&Draft>) -> Result<Draft, Diagnostic> {
    let longest = rival.map_or(u64::MAX, |rival| rival.code.final_length());
    let (draft, is_more_exact) = match job.evaluate() {
        Ok(script) => (evaluated(job, &script, longest)?, false),
        Err(Unfinished { obstacle: Obstacle::WantsInput, .. }) if job.reads_bytes() => {
            let code = job.code();
            let table = Table::new(job, &code, pairs)?;
            let is_more_exact =
                table.has_long_characters && rival.is_some_and(|rival| rival.splits_characters);
            (tabulated(job, table, if is_more_exact { u64::MAX } else { longest })?, is_more_exact)
        }
        Err(unfinished) => return Err(job.refuse_text(&unfinished, char::MAX)),
    };
    if is_more_exact || draft.code.final_length() < longest { Ok(draft) } else { Err(too_large()) }
}

fn evaluated(job: &Job, script: &Script<u8>, longest: u64) -> Result<Draft, Diagnostic> {
    job.check_script(script, char::MAX)?;
    let least = printer::least_length(script);
    check_size(if least < longest { least } else { u64::MAX })?;
    let shared = usize::from(matches!(script.ending, Ending::Fails(..) | Ending::Never(_)));
    let labels = if job.options.stacked_labels { STACKED_LABELS } else { PLAIN_LABELS - shared };
    let start = printer::Start { current: None, other: None, labels };
    let route =
        "evaluated: the result is a short program with the same output, and ignores its input";
    Ok(Draft::new(printer::print(&script.characters(), start), route, Vec::new()))
}

fn tabulated(job: &mut Job, table: Table, longest: u64) -> Result<Draft, Diagnostic> {
    let mut allowances = vec![PLAIN_LABELS - Label::SHARED, own_labels(job)];
    allowances.dedup();
    let codes = allowances.into_iter().filter_map(|labels| {
        table::shortest(&table.texts, &table.cases, labels, longest, &mut || job.budget.report())
    });
    let code = codes.min_by_key(Assembler::final_length).ok_or_else(too_large)?;
    let route = format!("tabulated: the result looks up its output, {}", input_shape(job));
    Ok(Draft::new(code, &route, table.warnings))
}
