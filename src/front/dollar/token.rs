//! Cuts `$+-?` into the pieces that a `?` skips one of, and finds its labels.

use std::collections::HashMap;

use crate::source::Span;

/// Where each label first stands, by its text.
pub type Labels<'a> = HashMap<&'a str, Span>;

/// What the language counts as one character: a letter includes the accents stacked on it.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    /// Empty for the line end that the end of the file stands for.
    pub span: Span,
}

impl Token<'_> {
    pub fn is_label(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_uppercase())
    }

    pub fn is_jump(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_lowercase())
    }

    /// The label that a jump looks for.
    pub fn wanted_label(&self) -> String {
        self.text.to_ascii_uppercase()
    }

    /// The label that this token leads to, if it is a jump and that label exists.
    pub fn destination(&self, labels: &Labels) -> Option<Span> {
        if self.is_jump() { labels.get(self.wanted_label().as_str()).copied() } else { None }
    }

    /// The offset of the token after this one.
    pub fn next(&self) -> usize {
        self.span.start as usize + self.text.len()
    }
}

/// A combining mark, which stacks on a letter to make one more label.
pub fn is_accent(character: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&character)
}

/// The token that starts at the offset `at`.
pub fn token_at(text: &str, at: usize) -> Option<Token<'_>> {
    // The last line prints even if the file has no line end after it.
    if at == text.len() && !text.ends_with('\n') {
        return Some(Token { text: "\n", span: Span::new(at, at) });
    }
    let mut characters = text.get(at..)?.chars();
    let first = characters.next()?;
    let accents = characters.take_while(|mark| first.is_ascii_alphabetic() && is_accent(*mark));
    let end = at + first.len_utf8() + accents.map(char::len_utf8).sum::<usize>();
    Some(Token { text: &text[at..end], span: Span::new(at, end) })
}

/// Every token, ending with a line end whether or not the text does.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::successors(token_at(text, 0), |token| token_at(text, token.next()))
}

/// Where each label first stands.
pub fn labels(text: &str) -> Labels<'_> {
    let mut labels = HashMap::new();
    for token in tokens(text).filter(Token::is_label) {
        labels.entry(token.text).or_insert(token.span);
    }
    labels
}
