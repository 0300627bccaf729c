//! Estimates the memory that a task will take, so that one which cannot fit is refused at once.
//!
//! Rust ends the process when an allocation fails, so there is no way to recover afterwards. And
//! the size of the file says little: a megabyte of `+` is one statement, and a megabyte of `?$` in
//! `$+-?` is a million blocks. So each language takes a [`Census`] of the source, and each part has
//! a [price](prices) for each task.
//!
//! Ordinary programs take about half of their estimate. The tape of a running program is not
//! counted, since it reports its own lack of memory.

mod prices;

use self::prices::Prices;
use crate::diagnostic::Diagnostic;
use crate::front::census::Census;
use crate::front::{Language, describe};
use crate::options::Options;
use crate::source::Source;

/// What is to be done with a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Check,
    /// Draw its control-flow graph.
    Draw,
    /// Translate it to C, Rust or Python, list it or run it, in the style that the options name.
    Compile,
    /// Run it under the debugger.
    Watch,
    Explain,
    Convert(Language),
}

/// A task, and a way to ask how many bytes there are for it, if that is known.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub task: Task,
    pub available: fn() -> Option<u64>,
}

/// A shorter text is not weighed, so that small programs start at once.
const SHORTEST_WEIGHED: usize = 64 << 10;
/// The stack, and what the allocator keeps for each thread. It is only address space.
pub const RESERVED_ADDRESS_SPACE: u64 = 700 << 20;
/// A list that grows takes up to twice the room that it uses. That adds about a quarter in all.
const SLACK_IN_PERCENT: u64 = 25;
/// The frames of the longest recording, or the tables and searches of a conversion.
const WORKING_SPACE: u64 = 1 << 30;

/// For a byte of fixed input, which is written into the code as a literal.
const PRICE_OF_INPUT: u64 = 12;

impl Allowance {
    /// Why the task cannot be done with this source, if it cannot.
    pub fn refusal(
        self,
        source: &Source,
        language: Language,
        options: &Options,
    ) -> Option<Diagnostic> {
        if source.text().len() + input_length(options) < SHORTEST_WEIGHED {
            return None;
        }
        let (needed, available) =
            (estimate(source, language, options, self.task), (self.available)()?);
        if needed <= available {
            return None;
        }
        // Rounded apart, so that the two never look equal.
        let tenths = |bytes: u64| 10.0 * bytes as f64 / f64::from(1 << 30);
        let (needed, available) = (tenths(needed).ceil() / 10.0, tenths(available).floor() / 10.0);
        let message = format!(
            "{} is too large: this may take {needed:.1} GiB of memory, \
             and esox can have {available:.1} GiB here",
            source.name()
        );
        Some(Diagnostic::error(message).hint("give esox a smaller program, or more memory"))
    }
}

/// The most bytes that `task` is expected to take, apart from [`RESERVED_ADDRESS_SPACE`].
fn estimate(source: &Source, language: Language, options: &Options, task: Task) -> u64 {
    let text = source.text();
    let Census { runs, transfers, loops, branches, cells } = describe(language).rules.census(text);
    let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
    let bytes = text.len() as u64;
    let cost = |prices: Prices| {
        let statements = runs * prices.run + transfers * prices.transfer + loops * prices.repeat;
        let graph = branches * prices.branch + cells * prices.cell;
        statements + graph + lines * prices.line + bytes * prices.byte
    };
    let used = match task {
        Task::Check => cost(prices::CHECK),
        Task::Draw => cost(prices::DRAW),
        Task::Compile if options.variables => cost(prices::VARIABLES),
        Task::Compile if options.readable => cost(prices::READABLE),
        Task::Compile => cost(prices::OPTIMISE),
        Task::Watch => cost(prices::WATCH),
        Task::Explain if options.variables => cost(prices::EXPLAIN) + cost(prices::VARIABLES),
        Task::Explain => cost(prices::EXPLAIN),
        Task::Convert(Language::Dollar) if language == Language::Dollar => {
            cost(prices::MINIFY_JUMPS)
        }
        Task::Convert(_) => cost(prices::CONVERT),
    };
    let used = used + input_length(options) as u64 * PRICE_OF_INPUT;
    let has_working_space = matches!(task, Task::Explain | Task::Convert(_));
    used + used * SLACK_IN_PERCENT / 100 + if has_working_space { WORKING_SPACE } else { 0 }
}

fn input_length(options: &Options) -> usize {
    options.input.as_ref().map_or(0, Vec::len)
}
