//! `esox explain`: one page that steps through a program beside its readable code.
//!
//! The page runs nothing: it plays a recording, which is made in four stages.
//!
//! 1. [`trace`] runs the interpreter one statement at a time, and makes a [`frame`] of each command.
//!    The language's [guide](crate::front::travel) adds the commands that have no statement.
//! 2. [`homes`] finds the lines of code that each frame belongs to.
//! 3. [`reel`] keeps the frames that fit on a page.
//! 4. [`panes`] cuts the source and the code into pieces that can be pointed at.
//!
//! A user's text enters the page only as escaped HTML. The script is given nothing but numbers.

mod frame;
mod homes;
mod panes;
mod reel;
#[cfg(test)]
mod tests;
mod trace;

use askama::Template;

pub use self::panes::visible;
use self::panes::{CodeLine, Segment};
use self::trace::{RecordingEnd, Trace};
use crate::back::{Backend, readable};
use crate::diagnostic::Diagnostic;
use crate::front::plusorminus2::Grid;
use crate::front::{Language, Origin, describe};
use crate::ir::{Kind, Program, fits};
use crate::target::targets;

/// How much of the input that the program never read is shown.
const UNREAD_INPUT: usize = 200;
/// Linking each line to its source takes about 500 bytes a statement, for a page nobody could read.
const LARGEST_PROGRAM: usize = 4_000_000;

/// What is asked of a page.
#[derive(Clone, Debug)]
pub struct PageOptions {
    /// The language of the readable code.
    pub backend: Backend,
    /// The recording is cut short after so many commands.
    pub most_commands: usize,
    /// Where in the run the page opens. The recording holds the commands around that place.
    pub focus: Focus,
    /// An offset in the source for each command that has a breakpoint when the page opens.
    pub breakpoints: Vec<usize>,
    /// Whether the page is shown inside the playground, which it can ask for another recording.
    pub is_embedded: bool,
}

/// A place in a run, by the number of commands that have run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    /// After so many commands.
    Command(usize),
    /// At the first breakpoint that is reached after so many commands.
    BreakpointAfter(usize),
}

impl PageOptions {
    /// A page of this many commands is about two megabytes.
    pub const USUAL_COMMANDS: u32 = 50_000;
    /// A browser takes seconds to open a page of this many.
    pub const MOST_COMMANDS: u32 = 1_000_000;

    pub fn new(backend: Backend) -> Self {
        Self {
            backend,
            most_commands: Self::USUAL_COMMANDS as usize,
            focus: Focus::Command(0),
            breakpoints: Vec::new(),
            is_embedded: false,
        }
    }
}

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
    /// How many digits the last line's number has, in the source and in the code.
    digits: [usize; 2],
    /// The most characters in a line of the source, its end included.
    columns: usize,
    code: Vec<CodeLine<'a>>,
    helpers: Option<String>,
    program: &'a Program,
    cell_names: &'a [String],
    has_current_register: bool,
    /// The input as far as it matters, unless the program reads none.
    input: Option<&'a [u8]>,
    trace: &'a Trace,
    options: &'a PageOptions,
}

/// Why there can be no page for `program`, if there cannot.
pub fn refusal(program: &Program) -> Option<Diagnostic> {
    let message = format!(
        "the program has more than {LARGEST_PROGRAM} statements, which is too many for a page"
    );
    let hint = "explain a part of it, or read it with `esox translate --readable`";
    (!fits(&program.body, LARGEST_PROGRAM)).then(|| Diagnostic::error(message).hint(hint))
}

pub fn reads(program: &Program) -> bool {
    program.any(&|kind| matches!(kind, Kind::Read(_) | Kind::ReadCharacters(_)))
}

/// The page for `program`, which is plain IR without a fixed input, when it is run on `input`.
pub fn page(
    program: Program,
    input: &[u8],
    options: &PageOptions,
    origin: Origin,
) -> askama::Result<String> {
    let (text, backend) = (origin.source.text(), options.backend);
    let mut listing = readable::listing(program, backend, origin)?;
    let grid = origin.notation().is_grid().then(|| Grid::cut(text));
    let trace = trace::record(&listing, text, input, origin.rules(), options);
    let shown = panes::shown_lines(&listing, &trace);
    listing.links.retain(|link| shown.contains(&link.line));
    let segments = panes::segments(text, &listing, &trace, grid.as_ref());
    let (code, helpers) = panes::code(&listing, &shown, backend);
    let target = targets().find(|row| row.target == backend.into());
    let shown_input = &input[..input.len().min(trace.input_read() + UNREAD_INPUT)];
    let page = Page {
        name: panes::visible(origin.source.name().rsplit(['/', '\\']).next().unwrap_or_default()),
        origin,
        language: describe(origin.language).title,
        target: target.map_or("", |row| row.title),
        segments: &segments,
        grid: grid.as_ref(),
        digits: [
            text.lines().count() + origin.source.first_line() as usize - 1,
            listing.program_lines.end,
        ]
        .map(|last| last.to_string().len()),
        columns: text.lines().map(|line| line.chars().count() + 1).max().unwrap_or(1),
        code,
        helpers,
        program: &listing.program,
        cell_names: &listing.cell_names,
        has_current_register: origin.language == Language::Dollar,
        input: reads(&listing.program).then_some(shown_input),
        trace: &trace,
        options,
    };
    Ok(page.render()? + "\n")
}
