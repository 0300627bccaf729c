//! Ook!: brainfuck with two words for each command.

use super::Language;
use super::brackets::{self, Bracket};
use super::brainfuck::{Brainfuck, ProgramBuilder};
use super::census::Census;
use super::notation::Notation;
use super::rules::{Respelling, Rules};
use crate::diagnostic::Diagnostic;
use crate::ir::Program;
use crate::options::Options;
use crate::source::Span;

const MARKS: &str = ".?!";
/// Each brainfuck command, and the marks that end its two words.
const PAIRS: [(u8, &[u8; 2]); 8] = [
    (b'>', b".?"),
    (b'<', b"?."),
    (b'+', b".."),
    (b'-', b"!!"),
    (b'.', b"!."),
    (b',', b".!"),
    (b'[', b"!?"),
    (b']', b"?!"),
];
const COMMANDS_PER_LINE: usize = 8;

pub struct Ook;

impl Rules for Ook {
    fn commands(&self) -> &'static str {
        MARKS
    }

    fn census(&self, text: &str) -> Census {
        let commands = to_brainfuck(text);
        // Here each command of a run is a statement of its own.
        Census { runs: commands.len() as u64, ..Brainfuck.census(&commands) }
    }

    fn lower(&self, text: &str, options: &Options) -> Result<Program, Vec<Diagnostic>> {
        let commands: Vec<_> =
            commands(text).collect::<Result<_, _>>().map_err(|error| vec![error])?;
        let brackets = commands.iter().filter(|(command, _)| b"[]".contains(command));
        let brackets = brackets.map(|&(command, span)| Bracket { opens: command == b'[', span });
        brackets::check(brackets, ["Ook! Ook?", "Ook? Ook!"], |_| None)?;
        let mut builder = ProgramBuilder::new(options);
        commands.into_iter().for_each(|(command, span)| builder.push(command, 1, span));
        Ok(builder.finish())
    }

    fn notation<'a>(&self, _: &'a str) -> Box<dyn Notation + 'a> {
        Box::new(Self)
    }

    fn likeness(&self, text: &str) -> usize {
        words(text).map(|(_, span)| span.range().len()).sum()
    }

    fn commands_in_run(&self, _: Span) -> usize {
        1
    }

    fn without_comments(&self, code: &str) -> String {
        from_brainfuck(&to_brainfuck(code)).trim_end().replace('\n', " ")
    }

    fn respelling(&self) -> Option<Respelling> {
        Some(Respelling {
            original: Language::Brainfuck,
            read: to_brainfuck,
            write: from_brainfuck,
        })
    }
}

impl Notation for Ook {
    /// A command is long, so a run is given once, with its count.
    fn caption(&self, pieces: &[&str]) -> Option<String> {
        let commands: String = pieces.iter().map(|piece| to_brainfuck(piece)).collect();
        let runs =
            commands.as_bytes().chunk_by(|left, right| left == right).map(|run| match run.len() {
                1 => spelled(run[0]),
                count => format!("{} ×{count}", spelled(run[0])),
            });
        Some(runs.collect::<Vec<_>>().join("  "))
    }
}

/// Each word's mark and place. A text of nothing but marks is the short form, without any `Ook`.
fn words(text: &str) -> impl Iterator<Item = (u8, Span)> {
    let is_short =
        text.chars().all(|character| MARKS.contains(character) || character.is_whitespace());
    let stem: &[u8] = if is_short { b"" } else { b"ook" };
    let bytes = text.as_bytes();
    memchr::memchr3_iter(b'.', b'?', b'!', bytes).filter_map(move |at| {
        let start = at.checked_sub(stem.len())?;
        bytes[start..at].eq_ignore_ascii_case(stem).then(|| (bytes[at], Span::new(start, at + 1)))
    })
}

/// Each command as brainfuck writes it, with its place.
fn commands(text: &str) -> impl Iterator<Item = Result<(u8, Span), Diagnostic>> {
    let mut words = words(text);
    std::iter::from_fn(move || {
        let (first, start) = words.next()?;
        let Some((second, end)) = words.next() else {
            let error = Diagnostic::error("this word is left over").at(start);
            return Some(Err(error.hint(
                "two words make a command, so one is missing or too many, here or earlier",
            )));
        };
        let span = start.join(end);
        Some(match PAIRS.iter().find(|(_, marks)| **marks == [first, second]) {
            Some((command, _)) => Ok((*command, span)),
            None => Err(Diagnostic::error("`Ook? Ook?` is not a command")
                .at(span)
                .hint("if a word is missing earlier, all later ones pair up wrongly")),
        })
    })
}

/// The two words for a brainfuck command.
fn spelled(command: u8) -> String {
    let pair = PAIRS.iter().find(|(known, _)| *known == command);
    pair.map_or(String::new(), |(_, [first, second])| {
        format!("Ook{} Ook{}", char::from(*first), char::from(*second))
    })
}

fn to_brainfuck(text: &str) -> String {
    commands(text).flatten().map(|(command, _)| char::from(command)).collect()
}

fn from_brainfuck(commands: &str) -> String {
    let line = |commands: &[u8]| {
        commands.iter().copied().map(spelled).collect::<Vec<_>>().join(" ") + "\n"
    };
    commands.as_bytes().chunks(COMMANDS_PER_LINE).map(line).collect()
}
