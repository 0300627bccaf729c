//! From a language to itself: drops comments, commands that cancel, and code that cannot run or
//! whose effect cannot be seen. With `--readable`, only the comments go, and the part of a grid
//! that is out of reach.
//!
//! | Language | Where |
//! |---|---|
//! | brainfuck | [`tape`], with [`unseen`] |
//! | `$+-?` | [`jumps`] |
//! | PlusOrMinus 2 | [`mod@grid`] |
//! | PlusOrMinus, `;#` | nowhere, since their printers write the shortest program anyway |

mod grid;
mod jumps;
mod tape;
mod unseen;

use super::brainfuck::printer;
use super::job::Job;
use super::plusorminus2;
use crate::diagnostic::Diagnostic;
use crate::front::Origin;
use crate::options::{CellBits, Options};
pub use jumps::dollar;

/// Each round of dropping can make room for another. More than these hardly ever find anything.
const MOST_ROUNDS: usize = 8;

const WITHOUT_COMMENTS: &str = "minified: the result is the source without its comments";
const ADVICE_ON_PORTABLE: &str =
    "for a result that runs on any interpreter with 8-bit cells, add --portable";

/// The note that names this route.
pub fn note(options: &Options) -> &'static str {
    match options.readable {
        true => WITHOUT_COMMENTS,
        false => "minified: the result is the source without what makes no difference",
    }
}

/// The source's commands, for a language in which a command means the same wherever it stands. A
/// language that respells another comes out in the spelling of that other: Ook! as brainfuck.
pub fn without_comments(origin: Origin) -> String {
    let (rules, text) = (origin.rules(), origin.source.text());
    match rules.respelling() {
        Some(respelling) => (respelling.read)(text),
        None => rules.without_comments(text),
    }
}

pub fn brainfuck(job: &mut Job) -> Result<String, Diagnostic> {
    let (options, defaults) = (job.options, Options::default());
    // `<>` and `+-` can be errors under such rules, so no command is dropped.
    if let rules @ [_, ..] = &options.unusual_rules()[..] {
        job.remarks.push(Diagnostic::note(WITHOUT_COMMENTS));
        let warning =
            format!("the result needs the same options as its source, such as {}", rules.join(" "));
        job.remarks.push(Diagnostic::warning(warning).hint(ADVICE_ON_PORTABLE));
        return Ok(without_comments(job.origin));
    }
    let minified =
        if options.readable { without_comments(job.origin) } else { tape::minify(job.program)? };
    if let Some(printer) = shorter_printer(job, &minified) {
        let note = "evaluated: the result is a shorter program with the same output";
        job.remarks.push(Diagnostic::note(note));
        return Ok(printer);
    }
    job.remarks.push(Diagnostic::note(note(options)));
    if (options.cell_bits, options.end_of_input) != (defaults.cell_bits, defaults.end_of_input) {
        job.remarks.push(
            Diagnostic::warning("the result needs the same --cell-bits and --eof as its source")
                .hint(ADVICE_ON_PORTABLE),
        );
    }
    Ok(minified)
}

/// A printer that beats `minified`. A printer relies on bytes that wrap, and on room for its cells,
/// so there is none under other options.
fn shorter_printer(job: &mut Job, minified: &str) -> Option<String> {
    let Options { readable, cell_bits, tape_limit, .. } = *job.options;
    if readable || cell_bits != CellBits::Eight || tape_limit < Options::default().tape_limit {
        return None;
    }
    job.budget.reduce_for_a_rival();
    printer::shorter_than(minified, &job.evaluate().ok()?)
}

/// PlusOrMinus 2: the shorter of the grid that the pointer can reach, and a new one.
pub fn grid(job: &mut Job) -> String {
    let cropped = grid::crop(job.origin.source.text());
    let evaluated = if job.options.readable { None } else { plusorminus2::convert(job).ok() };
    evaluated.filter(|code| code.len() < cropped.len()).unwrap_or(cropped)
}
