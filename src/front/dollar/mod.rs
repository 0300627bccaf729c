//! `$+-?`: two unbounded registers, labels and jumps.
//!
//! Which register a `+` adds to depends on how many `$`s have run. The generated code does not keep
//! track of that. A block of the graph starts at a [`Cursor`], which is an offset together with the
//! current register, so text that can run with either register becomes two blocks. In each of them
//! the register is known: `+$+` is simply `first += 1; second += 1`.

mod guide;
mod notation;
mod token;

pub use token::{Labels, Token, labels, token_at, tokens};

use self::guide::LabelGuide;
use self::notation::LabelNotation;
use super::census::{Census, count, count_runs};
use super::notation::Notation;
use super::push_step;
use super::rules::Rules;
use super::travel::Guide;
use crate::diagnostic::Diagnostic;
use crate::graph::{BasicBlock, Edge, Exit, Graph};
use crate::ir::{Arithmetic, Block, Encoding, Fault, Kind, Place, Program, first_two_characters};
use crate::options::Options;
use crate::source::Span;

const REGISTERS: [Place; 2] = [Place::Variable(0), Place::Variable(1)];
/// The index of the variable in which [`lower_for_debugging`] keeps which register is current.
pub const CURRENT: usize = 2;
/// A jump can carry any number of accents, and a message shows only this many of its characters.
const LONGEST_SHOWN_LABEL: usize = 8;

pub struct Dollar;

impl Rules for Dollar {
    fn commands(&self) -> &'static str {
        "+-$?"
    }

    fn census(&self, text: &str) -> Census {
        // Text that can run with either register is read twice. A branch's price allows for that.
        let is_branch = |byte: &u8| *byte == b'?' || byte.is_ascii_alphabetic();
        Census {
            runs: 2 * count_runs(text, "+-"),
            transfers: 2 * count(text, "\n"),
            branches: text.bytes().filter(is_branch).count() as u64,
            ..Census::default()
        }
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
        Box::new(LabelNotation::new(text))
    }

    fn is_code(&self, character: char) -> bool {
        self.commands().contains(character) || character.is_ascii_alphabetic()
    }

    /// A `?` can skip any character, so none is a mere comment.
    fn without_comments(&self, code: &str) -> String {
        code.into()
    }
}

/// The error of a program that takes `jump` and finds no label for it.
pub fn missing_label(jump: Token) -> Fault {
    let shown = |name: &str| name.chars().take(LONGEST_SHOWN_LABEL).collect::<String>();
    Fault::new(
        format!("there is no label `{}` for this jump", shown(&jump.wanted_label())),
        format!(
            "every lower-case letter jumps, in a comment too; add the label or remove the `{}`",
            shown(jump.text)
        ),
    )
}

/// All that must be known in order to read on from some point.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cursor {
    /// Where the next token starts.
    offset: usize,
    /// The index of the current register.
    current: usize,
}

fn lower(text: &str, options: &Options) -> Graph {
    explore(text, options, None)
}

/// The graph for the debugger, which must show the current register. So each `$` also sets the
/// variable [`CURRENT`], and each `#` becomes the statement `stop`.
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
    let first = Cursor { offset: 0, current: 0 };
    Graph::explore(start, first, |cursor| block_from(text, &labels, stop, cursor))
}

/// Reads on until control can leave, or can arrive from somewhere else.
fn block_from(
    text: &str,
    labels: &Labels,
    stop: Option<&Kind>,
    Cursor { mut offset, mut current }: Cursor,
) -> BasicBlock<Cursor> {
    // The token after a `?` is a block of its own, because the other edge arrives right behind it.
    let can_be_skipped = text.get(..offset).is_some_and(|before| before.ends_with('?'));
    let mut statements = Block::new();
    let exit = loop {
        let Some(token) = token_at(text, offset) else { break Exit::Halt };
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
                let edge =
                    |offset| Edge { target: Cursor { offset, current }, span: Span::NOWHERE };
                let span = if skipped.is_jump() { span.join(skipped.span) } else { span };
                break Exit::Branch {
                    place,
                    span,
                    zero: edge(token.next()),
                    non_zero: edge(skipped.next()),
                };
            }
            _ if token.is_jump() => match token.destination(labels) {
                Some(label) => {
                    break Exit::Goto(Edge {
                        target: Cursor { offset: label.start as usize, current },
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
        offset = token.next();
        if can_be_skipped || token_at(text, offset).is_some_and(|next| next.is_label()) {
            break Exit::Goto(Edge { target: Cursor { offset, current }, span: Span::NOWHERE });
        }
    };
    BasicBlock { statements, exit }
}
