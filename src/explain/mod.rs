//! `esox explain`: one page that steps through a program beside its readable code.
//!
//! The page runs nothing. [`trace`] records what the interpreter did, [`travel`] adds the way that
//! a pointer takes over a grid, and [`panes`] cuts both texts into pieces that can be pointed at.
//!
//! A user's text enters the page only as escaped HTML. The script is given nothing but numbers.

mod panes;
#[cfg(test)]
mod tests;
mod trace;
mod travel;

use askama::Template;

use self::panes::{CodeLine, Segment};
use self::trace::{Ending, Trace};
use crate::back::{Backend, readable};
use crate::diagnostic::Diagnostic;
use crate::front::notation::Notation;
use crate::front::plusorminus2::Grid;
use crate::front::{Origin, describe};
use crate::ir::{Program, fits};
use crate::target::targets;

/// How much of the input that the program never read is shown.
const UNREAD_INPUT: usize = 200;
/// Linking each line to its source takes about 500 bytes a statement, for a page nobody could read.
const LARGEST_PROGRAM: usize = 4_000_000;

#[derive(Template)]
#[template(path = "explain/page.html")]
struct Page<'a> {
    /// The file's name without its folder, which means nothing to those who get the page.
    name: String,
    origin: Origin<'a>,
    language: &'static str,
    target: &'static str,
    segments: &'a [Segment],
    grid: Option<&'a Grid>,
    /// The most characters in a line of the source, its end included.
    columns: usize,
    code: Vec<CodeLine<'a>>,
    helpers: Option<String>,
    program: &'a Program,
    /// The input as far as it matters, unless the program reads none.
    input: Option<&'a [u8]>,
    trace: &'a Trace,
}

/// Why there can be no page for `program`, if there cannot.
pub fn refusal(program: &Program) -> Option<Diagnostic> {
    let message = format!(
        "the program has more than {LARGEST_PROGRAM} statements, which is too many for a page"
    );
    let hint = "explain a part of it, or read it with `esox translate --readable`";
    (!fits(&program.body, LARGEST_PROGRAM)).then(|| Diagnostic::error(message).hint(hint))
}

/// The page for `program`, which is plain IR without a fixed input, when it is run on `input`.
pub fn page(
    program: Program,
    input: &[u8],
    backend: Backend,
    origin: Origin,
) -> askama::Result<String> {
    let text = origin.source.text();
    let mut listing = readable::listing(program, backend, origin)?;
    let grid = Notation::new(text, origin.language).is_grid().then(|| Grid::cut(text));
    let trace = trace::record(&listing, input, grid.as_ref());
    let shown = panes::shown_lines(&listing, &trace);
    listing.links.retain(|link| shown.contains(&link.line));
    let segments = panes::segments(text, &listing, grid.as_ref());
    let (code, helpers) = panes::code(&listing, &shown, backend);
    let target = targets().find(|it| it.target == backend.into());
    let shown_input = &input[..input.len().min(trace.input_read() + UNREAD_INPUT)];
    let page = Page {
        name: panes::visible(origin.source.name().rsplit(['/', '\\']).next().unwrap_or_default()),
        origin,
        language: describe(origin.language).title,
        target: target.map_or("", |it| it.title),
        segments: &segments,
        grid: grid.as_ref(),
        columns: text.lines().map(|line| line.chars().count() + 1).max().unwrap_or(1),
        code,
        helpers,
        program: &listing.program,
        input: trace::reads(&listing.program).then_some(shown_input),
        trace: &trace,
    };
    Ok(page.render()? + "\n")
}
