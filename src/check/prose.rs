//! Tells a brainfuck command that was meant as part of a comment from one that was meant to run.
//!
//! A *mark* is a command, or a few, that may be punctuation or a sign: the `.` of `add three.`, or
//! the `->` of `a -> b`. Authors also write names among their commands, as in `x[y+x-]` or
//! `read , print .`, so a mark counts only where it stands just as it would in a sentence or a
//! formula.

use crate::front::brainfuck::COMMANDS;
use crate::source::Span;

/// How much text on each side of a mark decides whether it stands in prose.
const CONTEXT: usize = 40;
/// Marks of several characters, each of which stands between two names. Longer ones come first.
const CONNECTIVES: [&str; 9] = ["<->", "-->", "->", "<-", "=>", "+=", "-=", "<=", ">="];

/// The mark of prose whose first command is at the offset `at`, if there is one.
pub(super) fn mark_at(text: &[u8], at: usize) -> Option<Span> {
    // The `=` of `=>` is no command, so that mark starts one byte early.
    let start = if text[..at].ends_with(b"=") && text[at] == b'>' { at - 1 } else { at };
    let connective = CONNECTIVES.iter().find(|mark| text[start..].starts_with(mark.as_bytes()));
    let end = start + connective.map_or(1, |mark| mark.len());
    // Nearly all commands have only other commands for neighbours.
    if start == 0 || is_command(text[start - 1]) {
        return None;
    }
    let before = Surroundings::new(text[..start].iter().rev());
    let after = Surroundings::new(text[end..].iter());
    let is_prose = match text[at] {
        _ if connective.is_some() => joins_operands(&before, &after),
        b',' | b'.' => ends_clause(&before, &after, &text[end..]),
        b'<' | b'>' => joins_words(&before, &after),
        _ => joins_words(&before, &after) || is_sum(&before, &after) || is_sign(&before, &after),
    };
    is_prose.then(|| Span::new(start, end))
}

/// `a byte, and` or `prints it.`
fn ends_clause(before: &Surroundings, after: &Surroundings, rest: &[u8]) -> bool {
    let ends_line = rest.first().is_none_or(|next| *next == b'\n') || rest.starts_with(b"..");
    !before.is_spaced
        && (after.is_spaced || ends_line)
        && before.words() >= 1
        && before.words() + after.words() >= 2
}

/// `a well-known trick` or `one + two more`
fn joins_words(before: &Surroundings, after: &Surroundings) -> bool {
    let (left, right) = (before.words(), after.words());
    before.is_spaced == after.is_spaced && left.min(right) >= 1 && left + right >= 3
}

/// `cell0 -> cell1` or `x += 1`
fn joins_operands(before: &Surroundings, after: &Surroundings) -> bool {
    before.is_spaced == after.is_spaced && before.has_free_operand() && after.has_free_operand()
}

/// `x = a + b`, but not `x = 1 + y = 2`, which is a command between two remarks.
fn is_sum(before: &Surroundings, after: &Surroundings) -> bool {
    before.is_spaced == after.is_spaced
        && before.operand_length() > 0
        && after.operand_length() > 0
        && before.text.contains(&b'=')
        && !after.text.contains(&b'=')
}

/// `set it to -1` or `x = -1`
fn is_sign(before: &Surroundings, after: &Surroundings) -> bool {
    let is_number = !after.is_spaced && after.text.first().is_some_and(u8::is_ascii_digit);
    is_number && (before.text.starts_with(b"=") || (before.is_spaced && before.words() >= 2))
}

/// What stands on one side of a mark, up to the next command or the end of the line.
struct Surroundings {
    /// Whether a space comes first.
    is_spaced: bool,
    /// The rest, read away from the mark.
    text: Vec<u8>,
    /// Whether a command ends it, other than the punctuation of a sentence.
    meets_code: bool,
}

impl Surroundings {
    fn new<'a>(outwards: impl Iterator<Item = &'a u8>) -> Self {
        let mut bytes = outwards.copied().take(CONTEXT).peekable();
        let is_spaced = bytes.next_if_eq(&b' ').is_some();
        let is_text = |byte: &u8| *byte != b'\n' && !is_command(*byte);
        let text = std::iter::from_fn(|| bytes.next_if(is_text)).collect();
        let meets_code = bytes.next().is_some_and(|byte| !b"\n,.".contains(&byte));
        Self { is_spaced, text, meets_code }
    }

    /// How many words of several letters come first, a space apart.
    fn words(&self) -> usize {
        let mut count = 0;
        for piece in self.text.split(|byte| *byte == b' ') {
            let letters = piece.iter().take_while(|byte| is_letter(**byte)).count();
            count += usize::from(letters > 1);
            if letters == 0 || letters < piece.len() {
                break;
            }
        }
        count
    }

    /// The length of the name or the number that comes first, with any parentheses.
    fn operand_length(&self) -> usize {
        self.text.iter().take_while(|byte| is_letter(**byte) || b"_()".contains(byte)).count()
    }

    /// Whether an operand comes first, and no command sticks to its far end as in `[x->y+<]`.
    fn has_free_operand(&self) -> bool {
        let length = self.operand_length();
        length > 0 && (length < self.text.len() || !self.meets_code)
    }
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'\'' || !byte.is_ascii()
}

fn is_command(byte: u8) -> bool {
    COMMANDS.as_bytes().contains(&byte)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_mark(text: &str) -> Option<&str> {
        let mut commands = text.match_indices([',', '.', '+', '-', '<', '>']);
        commands.find_map(|(at, _)| mark_at(text.as_bytes(), at)).map(|mark| &text[mark.range()])
    }

    #[test]
    fn marks_in_sentences_and_formulas_are_found() {
        let marks = [
            ("+++ add three.", "."),
            ("a well-known trick", "-"),
            ("x = a + b", "+"),
            (">[-<->] x=a-b", "-"),
            ("total = (a * b) + 1", "+"),
            ("[->+<] cell0 -> cell1", "->"),
            ("move a->b [->+<]", "->"),
            ("sum <- a", "<-"),
            ("zero => done", "=>"),
            ("+ count += 1", "+="),
            ("while a >= b", ">="),
            ("[-]- set it to -1", "-"),
            ("flag = -1", "-"),
        ];
        for (text, mark) in marks {
            assert_eq!(first_mark(text), Some(mark), "{text}");
        }
    }

    #[test]
    fn commands_among_names_are_left_alone() {
        let programs = [
            "read , print .",
            "x[y+temp0+x-]",
            "[x->y+<]",
            "x + y -",
            "a = 1 + b = 2",
            "x = 3 > y",
            "x = 3 +++ y",
            "dec -1",
            "+++++ +5",
            "loop [ -> + < ]",
            "cell = 0 ->+<",
        ];
        for text in programs {
            assert_eq!(first_mark(text), None, "{text}");
        }
    }
}
