//! How the promise narrows when brainfuck becomes `$+-?`.

use crate::convert::job::Job;
use crate::convert::refusals::point_at;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// For a program that reads bytes. `late_read` is a third read, if there can be one.
pub fn input_warnings(job: &Job, late_read: Option<Span>) -> Vec<Diagnostic> {
    let late_read = late_read.filter(|_| job.inputs.has_long_lines()).map(|span| {
        let message = "$+-? receives at most two characters, so later reads see the end of input";
        point_at(Diagnostic::warning(message), span, "this can be the third read")
    });
    let nul = (job.tells_nul_from_end() && job.inputs.has_nul()).then(|| {
        Diagnostic::warning(
            "$+-? cannot tell a NUL character from a missing one, so the result takes it for the end of input",
        )
    });
    late_read.into_iter().chain(nul).collect()
}

/// A *stray* byte is one that the result cannot print as it is. `message` says when there is one.
pub fn stray_byte_warning(message: &str) -> Diagnostic {
    Diagnostic::warning(message).hint(
        "$+-? prints only text: in place of such a byte, the result prints the character with that number",
    )
}
