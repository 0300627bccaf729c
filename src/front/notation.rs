//! How a program's text reads to a person: what belongs to a statement, and what is only prose.
//!
//! A statement's span is exact, because errors point at it. A reader also wants to see the commands
//! that leave no statement behind, such as the `$` that chose a register.

use crate::source::Span;

/// The defaults suit a language in which each command is a statement, and all else is a comment.
pub trait Notation {
    /// Whether the text is a picture, in which a command is told by its row and column.
    fn is_grid(&self) -> bool {
        false
    }

    /// A statement's span with the commands around it that only prepare for it or follow it up.
    fn widen(&self, span: Span) -> Span {
        span
    }

    /// The label that the jump at `span` leads to.
    fn label_of(&self, _span: Span) -> Option<Span> {
        None
    }

    /// Some pieces of code as one short text to show beside a statement. `None` if the pieces can
    /// simply be written one after another.
    fn caption(&self, _pieces: &[&str]) -> Option<String> {
        None
    }

    /// Whether the character is left out at the ends of a comment.
    fn is_padding(&self, character: char) -> bool {
        character.is_whitespace()
    }

    /// Whether text that belongs to no statement was written for people.
    fn is_prose(&self, text: &str) -> bool {
        !text.is_empty()
    }

    /// The author's comment in `stretch`: a part of one line of `text` that belongs to no statement.
    fn comment_in(&self, text: &str, stretch: Span) -> Option<Span> {
        let is_padding = |character| self.is_padding(character);
        let rest = text[stretch.range()].trim_start_matches(is_padding);
        let start = stretch.end as usize - rest.len();
        let comment = rest.trim_end_matches(is_padding);
        self.is_prose(comment).then(|| Span::new(start, start + comment.len()))
    }
}

/// The notation that keeps every default.
pub struct AllElseIsComment;

impl Notation for AllElseIsComment {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::{Language, describe};

    fn widened(text: &str, start: usize, end: usize) -> &str {
        &text[describe(Language::Dollar).rules.notation(text).widen(Span::new(start, end)).range()]
    }

    fn comment(text: &str, language: Language) -> Option<&str> {
        let found =
            describe(language).rules.notation(text).comment_in(text, Span::new(0, text.len()));
        found.map(|span| &text[span.range()])
    }

    #[test]
    fn each_silent_command_goes_to_one_statement() {
        let text = "$-A?p-$+$aP$";
        let pieces = [(1, 2), (3, 5), (5, 6), (7, 8), (9, 10), (12, 12)];
        let pieces = pieces.map(|(start, end)| widened(text, start, end));
        assert_eq!(pieces, ["$-", "A?p", "-", "$+$", "aP", "$"]);
    }

    #[test]
    fn a_stacked_label_is_taken_whole() {
        assert_eq!(widened("A\u{301}+a\u{301}", 3, 4), "A\u{301}+");
    }

    #[test]
    fn a_label_that_nothing_jumps_to_is_prose() {
        assert_eq!(widened("ADD+", 3, 4), "+");
    }

    #[test]
    fn leftover_commands_are_not_comments() {
        assert_eq!(comment("$hO", Language::Dollar), None);
        assert_eq!(comment("z skip this Z", Language::Dollar), Some("z skip this Z"));
        assert_eq!(comment("..>>V<", Language::PlusOrMinus2), None);
        assert_eq!(comment(">> the exit", Language::PlusOrMinus2), Some("the exit"));
        assert_eq!(comment("  # ", Language::Brainfuck), Some("#"));
    }
}
