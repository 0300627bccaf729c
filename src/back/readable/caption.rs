//! Words the comment at the end of a line.
//!
//! Its *caption* is the piece of source that the line stands for. A *note* may follow, which says
//! what the line prints or what its loop is called, and then the author's own comment. In
//! `# >+.  prints 'H'`, the caption is `>+.`.

use std::collections::HashMap;

use super::known::{Known, MOST_VALUES, Printed};
use crate::front::notation::Notation;
use crate::ir::Encoding;
use crate::source::{Source, Span};

/// A run that is longer than this is written as a few commands and a count.
const LONGEST_RUN: usize = 10;
/// In bytes. A piece is cut off at the first run that starts beyond this.
const LONGEST_PIECE: usize = 48;

#[derive(Clone, Copy)]
pub struct Captions<'a> {
    pub source: &'a Source,
    pub notation: &'a dyn Notation,
    pub known: &'a Known,
}

impl Captions<'_> {
    /// The commands in `spans`, with long runs cut short: `$---…  (48 times)`.
    pub fn piece(&self, spans: &[Span]) -> String {
        let text = self.source.text();
        let commands: Vec<&str> = spans.iter().map(|span| &text[span.range()]).collect();
        let piece = self.notation.caption(&commands).unwrap_or_else(|| commands.concat());
        let piece = abbreviate(&piece.replace('\n', "↵"));
        self.placed(piece, spans.first())
    }

    /// The same for several stretches, with `…` between them. A stretch has a space wherever the
    /// source has anything between two commands.
    pub fn stretches(&self, stretches: &[Vec<Span>]) -> String {
        let word = |word: &[Span]| &self.source.text()[word[0].join(word[word.len() - 1]).range()];
        let spaced = |spans: &Vec<Span>| {
            let words = spans.chunk_by(|left, right| left.end == right.start);
            let words: Vec<&str> = words.map(word).collect();
            self.notation.caption(&words).unwrap_or_else(|| words.join(" "))
        };
        let mut counts = Vec::new();
        let pieces = stretches.iter().map(|spans| shorten(&spaced(spans), &mut counts));
        let joined = pieces.collect::<Vec<_>>().join(" … ");
        with_counts(joined.replace("… … ", " … "), &counts)
    }

    /// The piece for one print, which may be a line end and so have nothing to show.
    pub fn print(&self, command: Span, widened: Span) -> String {
        let text = self.source.text();
        let what = match &text[command.range()] {
            "" | "\n" if command.end as usize == text.len() => "the end of the file".into(),
            "\n" => format!("the end of line {}", self.source.position(command).0),
            _ => return self.piece(&[widened]),
        };
        match self.piece(&[Span { end: command.start, ..widened }]) {
            before if before.is_empty() => what,
            before => format!("{before}, then {what}"),
        }
    }

    /// The two ends of a loop, without its body: `A?p … aP`.
    pub fn both_ends(&self, start: Span, end: Span) -> String {
        if start == end || start.is_empty() || end.is_empty() {
            return self.piece(&[if start.is_empty() { end } else { start }]);
        }
        format!("{} … {}", self.piece(&[start]), self.piece(&[end]))
    }

    /// Adds the row and the column if the source is a grid, where one `+` looks like any other.
    fn placed(&self, piece: String, span: Option<&Span>) -> String {
        match span.filter(|span| self.notation.is_grid() && !span.is_empty()) {
            Some(span) => {
                let (row, column) = self.source.position(*span);
                format!("{piece} at {row}:{column}")
            }
            None => piece,
        }
    }

    /// `prints 'H'`, for print statements that run one after another.
    pub fn printed(&self, statements: &[usize], encoding: Encoding) -> Option<String> {
        if let Some(values) = values_printed(&self.known.printed, statements) {
            return Some(format!("prints {}", quoted(&values, encoding)));
        }
        // With no input, most programs print a NUL or the like, which tells the reader nothing.
        let is_text = |value: &i64| *value == i64::from(b'\n') || *value >= i64::from(b' ');
        let values = values_printed(&self.known.printed_without_input, statements)?;
        let note = format!("prints {} if there is no input", quoted(&values, encoding));
        values.iter().all(is_text).then_some(note)
    }
}

/// A caption with a note or a comment after it.
pub fn noted(caption: String, note: Option<&str>) -> String {
    match note.filter(|note| !note.is_empty()) {
        Some(note) if caption.is_empty() => note.into(),
        Some(note) => format!("{caption}  {note}"),
        None => caption,
    }
}

/// What the `statements` print, in order, if that is known and short enough for a note.
fn values_printed(printed: &HashMap<usize, Printed>, statements: &[usize]) -> Option<Vec<i64>> {
    let constant = |statement| {
        printed.get(statement).filter(|printed| !printed.varies)?.values.first().copied()
    };
    let values: Vec<i64> = match statements {
        [only] if printed.get(only)?.varies => {
            printed.get(only).filter(|printed| !printed.is_unsure)?.values.clone()
        }
        _ => statements.iter().take(MOST_VALUES + 1).map(constant).collect::<Option<_>>()?,
    };
    // A note gives all that is printed, or is left out.
    (values.len() <= MOST_VALUES).then_some(values)
}

/// The values as a note shows them: `'H'`, `"Hi\n"`, or `72, 105` for numbers.
pub fn quoted(values: &[i64], encoding: Encoding) -> String {
    if encoding == Encoding::Decimal {
        return values
            .iter()
            .map(|value| (*value as u64).to_string())
            .collect::<Vec<_>>()
            .join(", ");
    }
    let mark = if values.len() == 1 { '\'' } else { '"' };
    let spell = |value: &i64| match char::from_u32(*value as u32).unwrap_or('\u{fffd}') {
        character @ ('\n' | '\t' | '\r') => character.escape_default().to_string(),
        character @ ' '..='~' if character != mark && character != '\\' => character.into(),
        // A byte beyond ASCII is no character, and the code points below 0xA0 are controls.
        _ if *value < 0x100 && (encoding == Encoding::Byte || *value < 0xA0) => {
            match *value as u8 {
                byte @ b' '..=b'~' => format!("\\{}", char::from(byte)),
                byte => format!("\\x{byte:02x}"),
            }
        }
        character => character.escape_debug().to_string(),
    };
    let text: String = values.iter().map(spell).collect();
    format!("{mark}{text}{mark}")
}

fn abbreviate(commands: &str) -> String {
    let mut counts = Vec::new();
    with_counts(shorten(commands, &mut counts), &counts)
}

/// Adds the length of each run that it cuts short to `counts`.
fn shorten(commands: &str, counts: &mut Vec<String>) -> String {
    let characters: Vec<char> = commands.chars().collect();
    let mut piece = String::new();
    for run in characters.chunk_by(|left, right| left == right) {
        if piece.len() > LONGEST_PIECE {
            piece.push('…');
            break;
        } else if run.len() > LONGEST_RUN {
            piece.extend([run[0], run[0], run[0], '…']);
            counts.push(run.len().to_string());
        } else {
            piece.extend(run);
        }
    }
    piece
}

fn with_counts(piece: String, counts: &[String]) -> String {
    if counts.is_empty() { piece } else { format!("{piece}  ({} times)", counts.join(" and ")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_runs_are_counted() {
        assert_eq!(abbreviate(&format!("${}", "-".repeat(48))), "$---…  (48 times)");
        assert_eq!(abbreviate(">++++++++++"), ">++++++++++");
    }

    #[test]
    fn characters_are_quoted_as_in_code() {
        assert_eq!(quoted(&[39], Encoding::Byte), r"'\''");
        assert_eq!(quoted(&[72, 10, 0, 233], Encoding::Byte), r#""H\n\x00\xe9""#);
        assert_eq!(quoted(&[233, 0x202e], Encoding::Character), r#""é\u{202e}""#);
    }
}
