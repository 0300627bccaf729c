//! brainfuck: punctuation in a comment, which runs like any other command.

use super::{Findings, Mistake, loops};
use crate::diagnostic::Diagnostic;
use crate::ir::Program;
use crate::source::Span;

/// How much text on each side of a command decides whether it stands in prose.
const CONTEXT: usize = 40;

pub(super) fn check(text: &str, program: &Program, found: &mut Findings) {
    let mut skipped = loops::check(program, found).into_iter().peekable();
    let (bytes, mut reported_until) = (text.as_bytes(), 0);
    // A mark in prose follows a word or a space, so the long runs in generated code are passed over.
    let may_be_prose = |at: &usize| bytes[*at] != bytes[at - 1] && b",.+-<>".contains(&bytes[*at]);
    for at in (1..bytes.len()).filter(may_be_prose) {
        while skipped.next_if(|span| span.range().end <= at).is_some() {}
        let never_runs = skipped.peek().is_some_and(|span| span.range().contains(&at));
        let (before, after) = (&bytes[at.saturating_sub(CONTEXT)..at], &bytes[at + 1..]);
        if at < reported_until || never_runs || !is_punctuation(before, bytes[at], after) {
            continue;
        }
        reported_until = at + memchr::memchr(b'\n', after).unwrap_or(after.len()) + 1;
        found.add(Mistake::CommandInProse, || {
            let (command, effect) = match bytes[at] {
                b',' => (',', "reads a byte"),
                b'.' => ('.', "prints a byte"),
                b'+' => ('+', "adds one"),
                b'-' => ('-', "subtracts one"),
                arrow => (char::from(arrow), "moves the pointer"),
            };
            Diagnostic::warning(format!("this `{command}` is in a comment, but it still {effect}"))
                .at(Span::new(at, at + 1))
                .hint(
                    "remove it, or put the comment in a loop that is skipped: `[like this, too.]`",
                )
        });
    }
}

/// Whether `mark` stands as it would in a sentence: among words, and spaced like one.
fn is_punctuation(before: &[u8], mark: u8, after: &[u8]) -> bool {
    let mut leftwards = before.iter().copied().rev().peekable();
    let mut rightwards = after.iter().copied().take(CONTEXT).peekable();
    let [(space_before, words_before), (space_after, words_after)] =
        [words(&mut leftwards), words(&mut rightwards)];
    let ends_line = after.first().is_none_or(|next| *next == b'\n') || after.starts_with(b"..");
    let words = words_before + words_after;
    match mark {
        b',' | b'.' => {
            !space_before && (space_after || ends_line) && words_before >= 1 && words >= 2
        }
        _ => space_before == space_after && words_before.min(words_after) >= 1 && words >= 3,
    }
}

/// Whether a space comes first, and then how many words of several letters follow, a space apart.
fn words(bytes: &mut std::iter::Peekable<impl Iterator<Item = u8>>) -> (bool, usize) {
    let starts_with_space = bytes.next_if_eq(&b' ').is_some();
    let mut count = 0;
    loop {
        let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'\'' || *byte > 127;
        let letters = std::iter::from_fn(|| bytes.next_if(is_letter)).count();
        count += usize::from(letters > 1);
        if letters == 0 || bytes.next_if_eq(&b' ').is_none() {
            return (starts_with_space, count);
        }
    }
}
