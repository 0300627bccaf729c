//! How a program's text reads to a person: what belongs to a statement, and what is only prose.
//!
//! A statement's span is exact, because errors point at it. A reader also wants to see the commands
//! that leave no statement behind, such as the `$` that chose a register.

use std::collections::{HashMap, HashSet};

use super::Language;
use super::dollar::{self, Token};
use crate::source::Span;

pub struct Notation<'a> {
    text: &'a str,
    language: Language,
    /// For `$+-?`, the labels that some jump leads to.
    labels: HashMap<&'a str, Span>,
}

impl<'a> Notation<'a> {
    pub fn new(text: &'a str, language: Language) -> Self {
        let mut labels = HashMap::new();
        if language == Language::Dollar {
            let jumps = dollar::tokens(text).filter(Token::is_jump);
            let wanted: HashSet<String> = jumps.map(|jump| jump.wanted_label()).collect();
            labels = dollar::labels(text);
            labels.retain(|label, _| wanted.contains(*label));
        }
        Self { text, language, labels }
    }

    /// Whether the text is a picture, in which a command is told by its row and column.
    pub fn is_grid(&self) -> bool {
        self.language == Language::PlusOrMinus2
    }

    /// A statement's span with the commands around it that only prepare for it or follow it up.
    ///
    /// In `A?p-$+$aP`, the test takes the label before it, `+` takes both `$`, and the jump back
    /// takes the label that stands for "after the loop".
    pub fn widen(&self, span: Span) -> Span {
        if self.language != Language::Dollar || (span.is_empty() && !self.is_end(span)) {
            return span;
        }
        let mut start = span.start as usize;
        if !dollar::token_at(self.text, start).is_some_and(|it| it.is_jump()) {
            start = self.text[..start].trim_end_matches('$').len();
        }
        if let Some(label) = self.letter_before(start).filter(|it| self.is_label(it))
            && !self.letter_before(label.span.start as usize).is_some_and(|it| it.is_jump())
        {
            start = label.span.start as usize;
        }
        let mut end = span.end as usize;
        if !span.is_empty() && self.letter_before(end).is_some_and(|it| it.is_jump()) {
            let label = dollar::token_at(self.text, end).filter(|it| self.is_label(it));
            end = label.map_or(end, |label| label.span.end as usize);
        } else if !self.text[..end].ends_with('\n') {
            let rest = self.text[end..].trim_start_matches('$');
            if rest.starts_with(|next: char| next.is_ascii_alphabetic()) {
                end = self.text.len() - rest.len();
            }
        }
        Span::new(start, end)
    }

    /// The label that the jump at `span` leads to.
    pub fn label_of(&self, span: Span) -> Option<Span> {
        let jump = self.letter_before(span.end as usize).filter(Token::is_jump)?;
        self.labels.get(jump.wanted_label().as_str()).copied()
    }

    /// The author's comment in `stretch`: a part of one line that belongs to no statement.
    pub fn comment_in(&self, stretch: Span) -> Option<Span> {
        let text = &self.text[stretch.range()];
        let is_arrow = |character| self.is_grid() && "<>^|".contains(character);
        let is_padding = |character: char| character.is_whitespace() || is_arrow(character);
        let comment = text.trim_matches(is_padding);
        let is_prose = match self.language {
            // Any character fills the cells that the pointer never reaches.
            Language::PlusOrMinus2 => comment.chars().any(|it| it.is_alphanumeric() && it != 'V'),
            // Prose is made of labels and jumps here, but so is a jump that needed no statement.
            Language::Dollar => {
                comment.contains(|it: char| !it.is_ascii_alphabetic() && !is_dollar_sign(it))
                    || comment.split(is_dollar_sign).any(is_word)
            }
            _ => !comment.is_empty(),
        };
        let start = stretch.end as usize - text.trim_start_matches(is_padding).len();
        is_prose.then(|| Span::new(start, start + comment.len()))
    }

    fn is_end(&self, span: Span) -> bool {
        span.start as usize == self.text.len()
    }

    fn is_label(&self, token: &Token) -> bool {
        self.labels.get(token.text) == Some(&token.span)
    }

    /// The label or jump that ends at `offset`.
    fn letter_before(&self, offset: usize) -> Option<Token<'a>> {
        let letter = self.text[..offset].trim_end_matches(dollar::is_accent);
        let is_letter = letter.ends_with(|last: char| last.is_ascii_alphabetic());
        dollar::token_at(self.text, letter.len().checked_sub(1).filter(|_| is_letter)?)
    }
}

/// A character of `$+-?` code that is not a letter.
fn is_dollar_sign(character: char) -> bool {
    "$+-?".contains(character) || dollar::is_accent(character)
}

fn is_word(letters: &str) -> bool {
    letters.len() > 3
}

#[cfg(test)]
mod tests {
    use super::*;

    fn widened(text: &str, start: usize, end: usize) -> &str {
        &text[Notation::new(text, Language::Dollar).widen(Span::new(start, end)).range()]
    }

    fn comment(text: &str, language: Language) -> Option<&str> {
        let found = Notation::new(text, language).comment_in(Span::new(0, text.len()));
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
