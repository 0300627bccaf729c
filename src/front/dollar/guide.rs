//! Follows the `$`s, tests and jumps of a running `$+-?` program.

use num_bigint::BigInt;
use num_traits::Zero;

use super::token::{Labels, Token, labels, token_at};
use crate::front::travel::{Guide, NextCommand, Passage};

pub(super) struct LabelGuide<'a> {
    text: &'a str,
    labels: Labels<'a>,
    /// Where the next command starts.
    offset: usize,
    /// The index of the current register.
    current: usize,
}

impl<'a> LabelGuide<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut guide = Self { text, labels: labels(text), offset: 0, current: 0 };
        guide.go_to(0);
        guide
    }

    /// Goes to the first command from `offset` on, past labels and comments.
    fn go_to(&mut self, offset: usize) {
        self.offset = offset;
        while let Some(token) = token_at(self.text, self.offset)
            && !(token.is_jump() || ["$", "+", "-", "?", "\n"].contains(&token.text))
        {
            self.offset = token.next();
        }
    }

    /// Where `token` leads, if it is a jump that has a label.
    fn target(&self, token: Token) -> Option<usize> {
        token.destination(&self.labels).map(|label| label.range().start)
    }
}

impl Guide for LabelGuide<'_> {
    fn ahead(&self) -> Option<NextCommand> {
        let token = token_at(self.text, self.offset)?;
        let does_work = !matches!(token.text, "$" | "?") && self.target(token).is_none();
        Some(NextCommand { span: token.span, does_work, bearing: self.current })
    }

    fn pass(&mut self, registers: &[BigInt]) -> Passage {
        let Some(token) = token_at(self.text, self.offset) else { return Passage::Jump };
        let (passage, next) = match token.text {
            "$" => {
                self.current = 1 - self.current;
                (Passage::Switch, token.next())
            }
            "?" if registers[self.current].is_zero() => (Passage::Proceed, token.next()),
            "?" => (Passage::Skip, token_at(self.text, token.next()).unwrap_or(token).next()),
            _ => (Passage::Jump, self.target(token).unwrap_or(token.next())),
        };
        self.go_to(next);
        passage
    }

    fn pointer(&self) -> isize {
        self.current as isize
    }
}
