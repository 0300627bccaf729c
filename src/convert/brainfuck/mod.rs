//! To brainfuck, which can express every program but those of its own stricter dialects.
//!
//! The result is *portable*: it uses 8-bit cells, never goes left of its start, and works whether
//! the end of input stores 0 or leaves the cell unchanged.
//!
//! | Module | Takes | With the help of |
//! |---|---|---|
//! | [`tape`] | a program on a tape | [`slots`] |
//! | [`dispatcher`] | a program with registers and jumps | [`register`], [`unicode`] |
//! | [`narrow`] | the same, if a byte can stand for each register | |
//! | [`printer`] | a program whose output is known | |
//!
//! All write through a [`pen`]. Where several apply, the shortest result wins.

pub mod dispatcher;
mod narrow;
mod pen;
pub mod printer;
mod register;
mod slots;
mod tape;
mod unicode;

use super::behaviour::Unfinished;
use super::job::Job;
use super::refusals::point_at;
use crate::diagnostic::Diagnostic;
use crate::front::jump_graph;
use crate::ir::Kind;

/// Whether a source in brainfuck is to be compiled, and not just minified. Fixed input counts too,
/// since only the compiler can build it into the result.
pub fn must_be_portable(job: &Job) -> bool {
    job.options.portable || (job.options.input.is_some() && job.has_read())
}

pub fn convert(job: &mut Job) -> Result<String, Diagnostic> {
    let compiled = match compile(job) {
        Some(compiled) if job.options.readable => return compiled.accept(job),
        compiled => compiled,
    };
    let script = match job.evaluate() {
        Ok(script) => script,
        Err(unfinished) => {
            let Some(compiled) = compiled else { return Err(refusal(job, &unfinished)) };
            return compiled.accept(job);
        }
    };
    // The run has shown what really happens, so warnings of what might happen are not needed.
    job.warn_of_lost_error(&script.ending);
    match compiled.map(|compiled| compiled.code) {
        Some(Ok(code)) => Ok(printer::shorter_than(&code, &script).unwrap_or(code)),
        _ => printer::print(&script),
    }
}

/// For a program that can be neither compiled nor evaluated.
fn refusal(job: &Job, unfinished: &Unfinished) -> Diagnostic {
    if job.program.tape.is_none() {
        return job.refuse(unfinished);
    }
    let rules = job.options.unusual_rules().join(" ");
    let message = format!(
        "{} under the usual rules cannot do what this program does with {rules}",
        job.target
    );
    let hint =
        "only a program whose output can be worked out ahead converts so; translate this one to C";
    point_at(
        Diagnostic::error(message).hint(hint),
        unfinished.span,
        "its output is not known past here",
    )
}

/// A program's own steps in brainfuck.
pub struct Compiled {
    /// An error if it is too large.
    pub code: Result<String, Diagnostic>,
    pub remarks: Vec<Diagnostic>,
}

impl Compiled {
    fn accept(self, job: &mut Job) -> Result<String, Diagnostic> {
        job.remarks.extend(self.remarks);
        self.code
    }
}

/// None for a program that can only be evaluated: one in a language with neither a tape nor jumps,
/// or brainfuck under unusual rules.
fn compile(job: &Job) -> Option<Compiled> {
    let Some(graph) = jump_graph(job.origin.source, job.origin.language, job.options) else {
        return tape::compile(job.program);
    };
    let reads =
        job.program.body.iter().any(|statement| matches!(statement.kind, Kind::ReadCharacters(_)));
    let narrowed = if reads { narrow::compile(job.program, &graph, &job.inputs) } else { None };
    let length = |compiled: &Compiled| compiled.code.as_ref().map_or(usize::MAX, String::len);
    narrowed.into_iter().chain([dispatcher::compile(&graph, reads)]).min_by_key(length)
}
