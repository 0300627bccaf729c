//! `;#`: a count that is never printed.

use super::{Findings, Mistake};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub(super) fn check(text: &str, found: &mut Findings) {
    let tail = text.rfind('#').map_or(0, |at| at + 1);
    // A `;` between a word and a space belongs to a sentence.
    let is_punctuation =
        |at: usize| text[..at].ends_with(char::is_alphanumeric) && text[at + 1..].starts_with(' ');
    let mut counted = text[tail..].match_indices(';').map(|(at, _)| tail + at);
    if let Some(first) = counted.find(|at| !is_punctuation(*at)) {
        let span = Span::new(first, counted.next_back().unwrap_or(first) + 1);
        found.add(Mistake::UnprintedCount, || {
            Diagnostic::warning("this count is never printed")
                .at(span)
                .hint("only `#` prints; add one after the last `;`")
        });
    }
}
