//! `$+-?`: two unbounded registers, labels and jumps.
//!
//! A node of the graph is a position together with the current register, so `$` vanishes.

use std::collections::{HashMap, HashSet};

use num_bigint::BigInt;
use num_traits::Zero;

use super::notation::Notation;
use super::push_step;
use super::rules::Rules;
use super::travel::{Command, Guide, Passage};
use crate::diagnostic::Diagnostic;
use crate::graph::{BasicBlock, Edge, Exit, Graph};
use crate::ir::{Arithmetic, Block, Encoding, Fault, Kind, Place, Program, first_two_characters};
use crate::options::Options;
use crate::source::Span;

const REGISTERS: [Place; 2] = [Place::Variable(0), Place::Variable(1)];
/// The index of the variable in which [`lower_for_debugging`] keeps that of the current register.
pub const CURRENT: usize = 2;

pub struct Dollar;

impl Rules for Dollar {
    fn commands(&self) -> &'static str {
        "+-$?"
    }

    fn lower(&self, text: &str, options: &Options) -> Result<Program, Vec<Diagnostic>> {
        Ok(lower(text, options).into_program())
    }

    fn jump_graph(&self, text: &str, options: &Options) -> Option<Graph> {
        Some(lower(text, options))
    }

    fn guide<'a>(&self, text: &'a str) -> Option<Box<dyn Guide + 'a>> {
        Some(Box::new(LabelGuide::new(text)))
    }

    fn notation<'a>(&self, text: &'a str) -> Box<dyn Notation + 'a> {
        let jumps = tokens(text).filter(Token::is_jump);
        let wanted: HashSet<String> = jumps.map(|jump| jump.wanted_label()).collect();
        let mut labels = labels(text);
        labels.retain(|label, _| wanted.contains(*label));
        Box::new(LabelNotation { text, labels })
    }

    fn is_code(&self, character: char) -> bool {
        self.commands().contains(character) || character.is_ascii_alphabetic()
    }

    /// A `?` can skip any character, so none is a mere comment.
    fn without_comments(&self, code: &str) -> String {
        code.into()
    }
}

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
pub fn labels(text: &str) -> HashMap<&str, Span> {
    let mut labels = HashMap::new();
    for token in tokens(text).filter(Token::is_label) {
        labels.entry(token.text).or_insert(token.span);
    }
    labels
}

pub fn missing_label(jump: Token) -> Fault {
    // A jump can carry any number of accents, and a message should not.
    let shown = |name: &str| name.chars().take(8).collect::<String>();
    Fault::new(
        format!("there is no label `{}` for this jump", shown(&jump.wanted_label())),
        format!(
            "every lower-case letter jumps, in a comment too; add the label or remove the `{}`",
            shown(jump.text)
        ),
    )
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    at: usize,
    current: usize,
}

pub fn lower(text: &str, options: &Options) -> Graph {
    explore(text, options, None)
}

/// The same, but `$` does not vanish: it sets the variable [`CURRENT`]. A `#` becomes `stop`.
pub fn lower_for_debugging(text: &str, options: &Options, stop: &Kind) -> Graph {
    let mut graph = explore(text, options, Some(stop));
    graph.start.variables.push("current");
    graph
}

fn explore(text: &str, options: &Options, stop: Option<&Kind>) -> Graph {
    let load = match &options.input {
        None => vec![Kind::ReadCharacters(REGISTERS)],
        Some(input) => {
            let values = REGISTERS.into_iter().zip(first_two_characters(input));
            values.map(|(place, value)| Kind::Set { place, value: value.into() }).collect()
        }
    };
    let load = load.into_iter().map(|kind| kind.at(Span::NOWHERE)).collect();
    let start = Program::with_variables(Arithmetic::Unbounded, &["first", "second"], load);
    let labels = labels(text);
    let first = State { at: 0, current: 0 };
    Graph::explore(start, first, |state| block_from(text, &labels, stop, state))
}

/// Reads on until control can leave, or can arrive from somewhere else.
fn block_from(
    text: &str,
    labels: &HashMap<&str, Span>,
    stop: Option<&Kind>,
    State { mut at, mut current }: State,
) -> BasicBlock<State> {
    let can_be_skipped = text.get(..at).is_some_and(|before| before.ends_with('?'));
    let mut statements = Block::new();
    let exit = loop {
        let Some(token) = token_at(text, at) else { break Exit::Halt };
        let (span, place) = (token.span, REGISTERS[current]);
        match token.text {
            "$" => {
                current = 1 - current;
                if stop.is_some() {
                    let place = Place::Variable(CURRENT as u32);
                    statements.push(Kind::Set { place, value: current as i64 }.at(span));
                }
            }
            "#" => statements.extend(stop.map(|stop| stop.clone().at(span))),
            "+" => push_step(&mut statements, place, 1, span, Arithmetic::Unbounded),
            "-" => push_step(&mut statements, place, -1, span, Arithmetic::Unbounded),
            "\n" => statements.push(Kind::print(Encoding::Character, place).at(span)),
            "?" => {
                let skipped = token_at(text, token.next()).unwrap_or(token);
                let edge = |at| Edge { target: State { at, current }, span: Span::NOWHERE };
                let span = if skipped.is_jump() { span.join(skipped.span) } else { span };
                break Exit::Branch {
                    place,
                    span,
                    zero: edge(token.next()),
                    non_zero: edge(skipped.next()),
                };
            }
            _ if token.is_jump() => match labels.get(token.wanted_label().as_str()) {
                Some(label) => {
                    break Exit::Goto(Edge {
                        target: State { at: label.start as usize, current },
                        span,
                    });
                }
                None => {
                    statements.push(Kind::Fail(Box::new(missing_label(token))).at(span));
                    break Exit::Halt;
                }
            },
            _ => {}
        }
        at = token.next();
        if can_be_skipped || token_at(text, at).is_some_and(|next| next.is_label()) {
            break Exit::Goto(Edge { target: State { at, current }, span: Span::NOWHERE });
        }
    };
    BasicBlock { statements, exit }
}

struct LabelNotation<'a> {
    text: &'a str,
    /// The labels that some jump leads to.
    labels: HashMap<&'a str, Span>,
}

impl Notation for LabelNotation<'_> {
    /// In `A?p-$+$aP`, the test takes the label before it, `+` takes both `$`, and the jump back
    /// takes the label that stands for "after the loop".
    fn widen(&self, span: Span) -> Span {
        if span.is_empty() && !self.is_end(span) {
            return span;
        }
        let mut start = span.start as usize;
        if !token_at(self.text, start).is_some_and(|token| token.is_jump()) {
            start = self.text[..start].trim_end_matches('$').len();
        }
        if let Some(label) = self.letter_before(start).filter(|token| self.is_label(token))
            && !self.letter_before(label.span.start as usize).is_some_and(|token| token.is_jump())
        {
            start = label.span.start as usize;
        }
        let mut end = span.end as usize;
        if !span.is_empty() && self.letter_before(end).is_some_and(|token| token.is_jump()) {
            let label = token_at(self.text, end).filter(|token| self.is_label(token));
            end = label.map_or(end, |label| label.span.end as usize);
        } else if !self.text[..end].ends_with('\n') {
            let rest = self.text[end..].trim_start_matches('$');
            if rest.starts_with(|next: char| next.is_ascii_alphabetic()) {
                end = self.text.len() - rest.len();
            }
        }
        Span::new(start, end)
    }

    fn label_of(&self, span: Span) -> Option<Span> {
        let jump = self.letter_before(span.end as usize).filter(Token::is_jump)?;
        self.labels.get(jump.wanted_label().as_str()).copied()
    }

    /// Prose is made of labels and jumps here, but so is a jump that needed no statement.
    fn is_prose(&self, text: &str) -> bool {
        let is_sign = |character| Dollar.commands().contains(character) || is_accent(character);
        let is_word = |letters: &str| letters.len() > 3;
        text.contains(|character: char| !character.is_ascii_alphabetic() && !is_sign(character))
            || text.split(is_sign).any(is_word)
    }
}

impl<'a> LabelNotation<'a> {
    fn is_end(&self, span: Span) -> bool {
        span.start as usize == self.text.len()
    }

    fn is_label(&self, token: &Token) -> bool {
        self.labels.get(token.text) == Some(&token.span)
    }

    /// The label or jump that ends at `offset`.
    fn letter_before(&self, offset: usize) -> Option<Token<'a>> {
        let letter = self.text[..offset].trim_end_matches(is_accent);
        let is_letter = letter.ends_with(|last: char| last.is_ascii_alphabetic());
        token_at(self.text, letter.len().checked_sub(1).filter(|_| is_letter)?)
    }
}

struct LabelGuide<'a> {
    text: &'a str,
    labels: HashMap<&'a str, Span>,
    /// Of the next command.
    offset: usize,
    current: usize,
}

impl<'a> LabelGuide<'a> {
    fn new(text: &'a str) -> Self {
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
        let label = token.is_jump().then(|| self.labels.get(token.wanted_label().as_str()))??;
        Some(label.range().start)
    }
}

impl Guide for LabelGuide<'_> {
    fn ahead(&self) -> Option<Command> {
        let token = token_at(self.text, self.offset)?;
        let does_work = !matches!(token.text, "$" | "?") && self.target(token).is_none();
        Some(Command { span: token.span, does_work, bearing: self.current })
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
