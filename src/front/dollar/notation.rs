//! Which `$`s and labels a reader wants to see beside a statement, and which letters are prose.

use std::collections::HashSet;

use super::Dollar;
use super::token::{Labels, Token, is_accent, labels, token_at, tokens};
use crate::front::notation::Notation;
use crate::front::rules::Rules;
use crate::source::Span;

/// More letters than this in a row are taken for a word, and not for jumps and labels.
const MOST_LETTERS_IN_CODE: usize = 3;

pub(super) struct LabelNotation<'a> {
    text: &'a str,
    /// The labels that some jump leads to.
    labels: Labels<'a>,
}

impl Notation for LabelNotation<'_> {
    /// In `A?p-$+$aP`, the test takes the label before it, `+` takes both `$`, and the jump back
    /// takes the label that stands for "after the loop".
    fn widen(&self, span: Span) -> Span {
        if span.is_empty() && !self.is_end_of_file(span) {
            return span;
        }
        Span::new(self.widened_start(span), self.widened_end(span))
    }

    fn label_of(&self, span: Span) -> Option<Span> {
        self.letter_before(span.end as usize)?.destination(&self.labels)
    }

    /// Prose is made of labels and jumps here, but so is a jump that needed no statement. So text
    /// counts as prose only if it has a long word, or a character that does nothing.
    fn is_prose(&self, text: &str) -> bool {
        let is_sign = |character| Dollar.commands().contains(character) || is_accent(character);
        let is_word = |letters: &str| letters.len() > MOST_LETTERS_IN_CODE;
        text.contains(|character: char| !character.is_ascii_alphabetic() && !is_sign(character))
            || text.split(is_sign).any(is_word)
    }
}

impl<'a> LabelNotation<'a> {
    pub fn new(text: &'a str) -> Self {
        let jumps = tokens(text).filter(Token::is_jump);
        let wanted: HashSet<String> = jumps.map(|jump| jump.wanted_label()).collect();
        let mut labels = labels(text);
        labels.retain(|label, _| wanted.contains(*label));
        Self { text, labels }
    }

    /// A statement takes the `$`s in front of it, unless it is a jump. It also takes a label in
    /// front of those, unless that follows a jump, which has taken it already.
    fn widened_start(&self, span: Span) -> usize {
        let mut start = span.start as usize;
        if !token_at(self.text, start).is_some_and(|token| token.is_jump()) {
            start = self.text[..start].trim_end_matches('$').len();
        }
        if let Some(label) = self.letter_before(start).filter(|token| self.is_jumped_to(token))
            && !self.has_jump_before(label.span.start as usize)
        {
            start = label.span.start as usize;
        }
        start
    }

    /// A jump takes the label after it. Another statement takes the `$`s after it on its line if a
    /// letter follows them, since no later statement would.
    fn widened_end(&self, span: Span) -> usize {
        let end = span.end as usize;
        if !span.is_empty() && self.has_jump_before(end) {
            let label = token_at(self.text, end).filter(|token| self.is_jumped_to(token));
            return label.map_or(end, |label| label.span.end as usize);
        }
        if self.text[..end].ends_with('\n') {
            return end;
        }
        let rest = self.text[end..].trim_start_matches('$');
        let letter_follows = rest.starts_with(|next: char| next.is_ascii_alphabetic());
        if letter_follows { self.text.len() - rest.len() } else { end }
    }

    fn has_jump_before(&self, offset: usize) -> bool {
        self.letter_before(offset).is_some_and(|token| token.is_jump())
    }

    fn is_end_of_file(&self, span: Span) -> bool {
        span.start as usize == self.text.len()
    }

    fn is_jumped_to(&self, token: &Token) -> bool {
        self.labels.get(token.text) == Some(&token.span)
    }

    /// The label or jump that ends at `offset`.
    fn letter_before(&self, offset: usize) -> Option<Token<'a>> {
        let up_to_letter = self.text[..offset].trim_end_matches(is_accent);
        let in_front = up_to_letter.strip_suffix(|last: char| last.is_ascii_alphabetic())?;
        token_at(self.text, in_front.len())
    }
}
