//! Follows the text of a language that jumps, one command at a time.
//!
//! The IR has no arrows, labels or `$`, so the interpreter shows only the commands that do work.
//! Between two of those, the text and the registers leave one way to go, and a [`Guide`] takes it.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_traits::Zero;

use super::step::{Event, Step};
use crate::front::Language;
use crate::front::dollar::{self, Token};
use crate::front::plusorminus2::{Grid, Heading, Pointer};
use crate::source::Span;

pub trait Guide {
    /// The command that comes next, unless the program ends here.
    fn ahead(&self) -> Option<Command>;

    /// Goes past that command. The step is for a command that has no statement to speak for it.
    fn pass(&mut self, registers: &[BigInt]) -> Step;

    /// Notes in `step` where the grid's pointer is, or which register is current.
    fn locate(&self, step: &mut Step);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Command {
    pub span: Span,
    /// Whether it changes a register, prints or fails. Only the interpreter can do that.
    pub does_work: bool,
    /// The heading or the current register. To come back with the same one is to go round a loop.
    bearing: usize,
}

/// A language that nests needs none: every command of it is in the IR.
pub fn for_language<'a>(
    language: Language,
    text: &'a str,
    grid: Option<&'a Grid>,
) -> Option<Box<dyn Guide + 'a>> {
    if let Some(grid) = grid {
        return Some(Box::new(GridGuide { grid, ahead: Pointer::START, offset: 0 }));
    }
    if language == Language::Dollar { Some(Box::new(LabelGuide::new(text))) } else { None }
}

/// For PlusOrMinus 2.
struct GridGuide<'a> {
    grid: &'a Grid,
    /// The cell that the pointer enters next.
    ahead: Pointer,
    /// Where in the source the cell is that it is on.
    offset: u32,
}

impl Guide for GridGuide<'_> {
    fn ahead(&self) -> Option<Command> {
        let (character, span) = self.grid.at(self.ahead)?;
        let does_work = character != '|' && Heading::of_arrow(character).is_none();
        Some(Command { span, does_work, bearing: self.ahead.heading as usize })
    }

    fn pass(&mut self, registers: &[BigInt]) -> Step {
        let Some((character, span)) = self.grid.at(self.ahead) else { return Step::default() };
        let drops = character == '|' && registers.iter().all(Zero::is_zero);
        let turn = Heading::of_arrow(character).or(drops.then_some(Heading::Down));
        self.ahead = self.ahead.step(turn.unwrap_or(self.ahead.heading));
        self.offset = span.start;
        // To watch the pointer travel is the point of a grid, so no way of stepping skips an arrow.
        Step { ends_line: true, ..Step::command(Event::Travel, span) }
    }

    fn locate(&self, step: &mut Step) {
        (step.pointer, step.heading) = (self.offset as isize, Some(self.ahead.heading));
    }
}

/// For `$+-?`.
struct LabelGuide<'a> {
    text: &'a str,
    labels: HashMap<&'a str, Span>,
    /// Of the next command.
    offset: usize,
    current: usize,
}

impl<'a> LabelGuide<'a> {
    fn new(text: &'a str) -> Self {
        let mut guide = Self { text, labels: dollar::labels(text), offset: 0, current: 0 };
        guide.go_to(0);
        guide
    }

    /// Goes to the first command from `offset` on, past labels and comments.
    fn go_to(&mut self, offset: usize) {
        self.offset = offset;
        while let Some(token) = dollar::token_at(self.text, self.offset)
            && !(token.is_jump() || ["$", "+", "-", "?", "\n"].contains(&token.text))
        {
            self.offset = token.next();
        }
    }

    /// Where `token` leads, if it is a jump that has a label.
    fn target(&self, token: Token) -> Option<usize> {
        let label = token.is_jump().then(|| self.labels.get(token.wanted_label().as_str()))??;
        Some(label.range().start)
    }
}

impl Guide for LabelGuide<'_> {
    fn ahead(&self) -> Option<Command> {
        let token = dollar::token_at(self.text, self.offset)?;
        let does_work = !matches!(token.text, "$" | "?") && self.target(token).is_none();
        Some(Command { span: token.span, does_work, bearing: self.current })
    }

    fn pass(&mut self, registers: &[BigInt]) -> Step {
        let Some(token) = dollar::token_at(self.text, self.offset) else { return Step::default() };
        let (event, next) = match token.text {
            "$" => {
                self.current = 1 - self.current;
                (Event::Switch, token.next())
            }
            "?" if registers[self.current].is_zero() => (Event::Proceed, token.next()),
            "?" => (Event::Skip, dollar::token_at(self.text, token.next()).unwrap_or(token).next()),
            _ => (Event::Jump, self.target(token).unwrap_or(token.next())),
        };
        self.go_to(next);
        Step::command(event, token.span)
    }

    fn locate(&self, step: &mut Step) {
        step.pointer = self.current as isize;
    }
}
