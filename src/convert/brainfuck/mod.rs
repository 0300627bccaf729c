//! To brainfuck, which can express every program but those of its own stricter dialects.
//!
//! The result uses 8-bit cells, never goes left of its start, and works whether the end of input
//! stores 0 or leaves the cell unchanged. [`tape`] compiles a program on a tape, and [`machine`] one
//! on registers, unless [`narrow`] can hold those in single cells. Where the output is known,
//! [`printer`] competes with them, and the shorter wins.

pub mod machine;
mod narrow;
mod pen;
pub mod printer;
mod register;
mod slots;
mod tape;
mod unicode;

use super::job::{Job, Unfinished, place};
use crate::diagnostic::Diagnostic;
use crate::front::jump_graph;
use crate::ir::Kind;

/// Whether a source in brainfuck is to be compiled, and not just minified. Fixed input needs a queue.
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
        Err(unfinished) => return compiled.ok_or_else(|| refusal(job, &unfinished))?.accept(job),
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
    place(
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

/// None for a language that has neither a tape nor jumps, and so is always evaluated.
fn compile(job: &Job) -> Option<Compiled> {
    let Some(graph) = jump_graph(job.origin.source, job.origin.language, job.options) else {
        return tape::compile(job.program);
    };
    let reads = job.program.body.iter().any(|first| matches!(first.kind, Kind::ReadCharacters(_)));
    let narrowed = reads.then(|| narrow::compile(job.program, &graph, &job.inputs)).flatten();
    let length = |compiled: &Compiled| compiled.code.as_ref().map_or(usize::MAX, String::len);
    narrowed.into_iter().chain([machine::compile(&graph, reads)]).min_by_key(length)
}
