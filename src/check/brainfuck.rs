//! brainfuck: the commands in its comments, which run like any others.

use super::{Findings, Mistake, prose};
use crate::diagnostic::Diagnostic;
use crate::front::brainfuck::COMMANDS;
use crate::source::Span;

/// Warns of the first command on each line that seems to be a part of a comment. A comment in one
/// of the `skipped_loops` never runs, and may hold anything.
pub(super) fn check(text: &str, skipped_loops: Vec<Span>, found: &mut Findings) {
    let mut skipped = skipped_loops.into_iter().peekable();
    let (bytes, mut reported_until) = (text.as_bytes(), 0);
    // A mark in prose follows a word or a space, so the long runs in generated code are passed over.
    let may_be_prose = |at: &usize| bytes[*at] != bytes[at - 1] && b",.+-<>".contains(&bytes[*at]);
    for at in (1..bytes.len()).filter(may_be_prose) {
        while skipped.next_if(|span| span.range().end <= at).is_some() {}
        let never_runs = skipped.peek().is_some_and(|span| span.range().contains(&at));
        if at < reported_until || never_runs {
            continue;
        }
        let Some(mark) = prose::mark_at(bytes, at) else { continue };
        reported_until = memchr::memchr(b'\n', &bytes[at..]).map_or(bytes.len(), |end| at + end);
        found.add(Mistake::CommandInProse, || command_in_prose(text, mark));
    }
}

fn command_in_prose(text: &str, mark: Span) -> Diagnostic {
    let written = &text[mark.range()];
    let mut effects: Vec<&str> = written.bytes().filter_map(effect).collect();
    effects.dedup();
    let message =
        format!("this `{written}` is in a comment, but it still {}", effects.join(" and "));
    // A loop is skipped where the cell is 0: at the start, or after a `]`. The analysis knows of
    // more zeros, but those may be the work of this very mark, or of other stray ones.
    let last_command = text[..mark.range().start].chars().rfind(|last| COMMANDS.contains(*last));
    let hint = match last_command {
        None | Some(']') => {
            "remove it, or put the comment in a loop, which is skipped here: `[like this, too.]`"
        }
        Some(_) if matches!(written, "," | ".") => {
            "remove it; a comment can hold none of `+-<>[].,`"
        }
        Some(_) => "say it in words; a comment can hold none of `+-<>[].,`",
    };
    Diagnostic::warning(message).at(mark).hint(hint)
}

fn effect(command: u8) -> Option<&'static str> {
    match command {
        b',' => Some("reads a byte"),
        b'.' => Some("prints a byte"),
        b'+' => Some("adds one"),
        b'-' => Some("subtracts one"),
        b'<' | b'>' => Some("moves the pointer"),
        _ => None,
    }
}
