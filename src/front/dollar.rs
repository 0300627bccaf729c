//! `$+-?`: two unbounded registers, labels and jumps.
//!
//! A node of the graph is a position together with the current register, so `$` vanishes.

use std::collections::HashMap;

use super::push_step;
use crate::graph::{BasicBlock, Edge, Exit, Graph};
use crate::ir::{Arithmetic, Block, Encoding, Fault, Kind, Place, Program, first_two_characters};
use crate::options::Options;
use crate::source::Span;

const REGISTERS: [Place; 2] = [Place::Variable(0), Place::Variable(1)];
/// The index of the variable in which [`lower_for_debugging`] keeps that of the current register.
pub const CURRENT: usize = 2;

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
    let load = load.into_iter().map(|kind| kind.at(Span::default())).collect();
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
                let edge = |at| Edge { target: State { at, current }, span: Span::default() };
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
            break Exit::Goto(Edge { target: State { at, current }, span: Span::default() });
        }
    };
    BasicBlock { statements, exit }
}
