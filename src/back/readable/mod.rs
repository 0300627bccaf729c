//! Readable code: the program's own steps, each beside the source that it came from.
//!
//! 1. [`comments`] finds the author's prose, and the statement that each piece stands by.
//! 2. [`known`] works out what it can without input: printed characters, and faults that cannot
//!    happen and so need no helper. It changes comments and helpers, never the program.
//! 3. [`writer`] turns statements into [`mod@line`]s. On the way, [`idiom`] folds runs and names
//!    loops, and [`caption`] words the comment at the end of each line.
//! 4. [`layout`] has the templates spell each line to suit the program's [`features`], and lines
//!    the comments up.
//! 5. [`mod@file`] puts the header above the program, and below it the [`helpers`] that it calls.
//!
//! For `--variables`, [`variables`] takes the place of step 3.

mod caption;
mod comments;
mod features;
mod file;
mod helpers;
mod idiom;
mod known;
mod layout;
mod line;
#[cfg(test)]
mod tests;
pub mod variables;
mod writer;

use std::ops::Range;

use super::split::{Limits, split};
use super::{Backend, Origin};
use crate::ir::Program;
use crate::source::Span;

/// Far more than a lesson needs, and within what CPython and the compilers take in one function.
const LIMITS: Limits = Limits { depth: 18, size: 1000, share: false };

/// Readable code, and how it corresponds to the source.
pub struct Listing {
    pub text: String,
    /// The program that the text spells, whose statements the links count.
    pub program: Program,
    /// The lines that hold the program, as opposed to the header and the helpers.
    pub program_lines: Range<usize>,
    pub links: Vec<Link>,
    /// The variables for cells 0, 1, 2 and so on. A cell that has none has an empty name.
    pub cell_names: Vec<String>,
}

/// A line of code with what it stands for.
pub struct Link {
    /// Counted from 0.
    pub line: usize,
    pub spans: Vec<Span>,
    /// Counted in the order of [`ir::visit`](crate::ir::visit).
    pub statements: Vec<usize>,
    /// For a line of an idiom, the loop that the idiom replaces.
    pub idiom: Option<usize>,
}

/// Who the code is for, besides a reader.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    File,
    /// Each line is linked to its statements.
    Page,
    /// Each line of C says which line of the source it is from.
    Debugger,
}

/// One self-contained file for a program in plain IR.
pub fn generate(program: Program, backend: Backend, origin: Origin) -> askama::Result<String> {
    let program = comments::without_comment_loops(program, origin.source.text());
    Ok(write(program, backend, origin, Purpose::File)?.text)
}

/// The same in C, for a debugger to show the source in its place. The file is compiled twice, once
/// with `HELPERS` defined, and the two are linked.
pub fn generate_for_debugger(program: Program, origin: Origin) -> askama::Result<String> {
    let program = comments::without_comment_loops(program, origin.source.text());
    Ok(write(program, Backend::C, origin, Purpose::Debugger)?.text)
}

/// The same file as [`generate`] gives, with its links.
pub fn listing(program: Program, backend: Backend, origin: Origin) -> askama::Result<Listing> {
    let program = comments::without_comment_loops(program, origin.source.text());
    let written = write(program.clone(), backend, origin, Purpose::Page)?;
    Ok(Listing { program, ..written })
}

/// The IR that [`generate`] spells for `--variables`.
pub fn lifted(program: Program, origin: Origin) -> Program {
    variables::lifted(comments::without_comment_loops(program, origin.source.text()), origin)
        .program
}

fn write(
    mut program: Program,
    backend: Backend,
    origin: Origin,
    purpose: Purpose,
) -> askama::Result<Listing> {
    let mut body = layout::ProgramText::new(origin.source, purpose);
    if origin.options.variables {
        let (features, functions) = variables::functions(&program, backend, origin);
        functions.into_iter().try_for_each(|function| body.append(function, &features))?;
        return file::assemble(program, &features, body, origin);
    }
    let notation = origin.notation();
    let comments = comments::Comments::find(&program.body, origin.source.text(), &*notation);
    let known = known::Known::about(&program);
    let pieces = split(&mut program, LIMITS);
    let features = features::Features::new(&program, &pieces, backend);

    let captions = caption::Captions { source: origin.source, notation: &*notation, known: &known };
    let mut writer = writer::Writer::new(&pieces, &features, captions, comments);
    while let Some(function) = writer.next_function() {
        body.append(function, &features)?;
    }
    file::assemble(program, &features, body, origin)
}
