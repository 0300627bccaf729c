//! Source text: decoding, spans, lines and columns.

mod decode;

/// The most bytes that a source file may have.
pub const LARGEST_SOURCE: usize = 64 << 20;

/// Why a file, which each variant names, cannot be a [`Source`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error(
        "{0} is larger than {limit} MiB, the most that esox reads; give a smaller program",
        limit = LARGEST_SOURCE >> 20
    )]
    TooLarge(String),
    #[error("{0} is a binary file; give the program's source, saved as plain text")]
    Binary(String),
}

/// A range of bytes in a [`Source`]'s text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of what no text stands for: a statement that esox adds, or one whose place is
    /// dropped so that it can be compared with others.
    pub const NOWHERE: Self = Self { start: 0, end: 0 };

    /// Offsets fit, because a source is far smaller than 4 GiB.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The smallest span that covers both.
    pub fn join(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// A program's decoded text, in which every line end is one `\n`. A shebang line is no part of it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    /// The number in the file of the line that the text starts with.
    first_line: u32,
    line_starts: Vec<u32>,
    /// The number of characters before each `STRIDE` bytes, so that columns are quick on long lines.
    characters_before: Vec<u32>,
}

const STRIDE: usize = 256;

fn count_characters(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|byte| **byte & 0xC0 != 0x80).count() as u32
}

impl Source {
    /// Decodes a file, unless it is too large or is not text.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self, Unreadable> {
        if bytes.len() > LARGEST_SOURCE {
            return Err(Unreadable::TooLarge(name.into()));
        }
        let text = decode::decode(bytes).ok_or_else(|| Unreadable::Binary(name.into()))?;
        Ok(Self::new(name, &text))
    }

    pub fn new(name: &str, text: &str) -> Self {
        let mut text = match memchr::memchr(b'\r', text.as_bytes()) {
            Some(_) => text.replace("\r\n", "\n").replace('\r', "\n"),
            None => text.to_owned(),
        };
        let has_shebang = text.starts_with("#!/") || text.starts_with("#! /");
        if has_shebang {
            text.drain(..text.find('\n').map_or(text.len(), |end| end + 1));
        }
        let line_starts = std::iter::once(0)
            .chain(memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1))
            .collect();
        let mut characters_before = vec![0];
        for chunk in text.as_bytes().chunks(STRIDE) {
            characters_before
                .push(characters_before[characters_before.len() - 1] + count_characters(chunk));
        }
        Self {
            name: name.into(),
            text,
            first_line: 1 + u32::from(has_shebang),
            line_starts,
            characters_before,
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn first_line(&self) -> u32 {
        self.first_line
    }

    /// Ends the text in front of the character at `offset`, and returns what follows that.
    pub fn cut_at(&mut self, offset: usize) -> String {
        self.line_starts.retain(|start| *start as usize <= offset);
        self.text.split_off(offset).chars().skip(1).collect()
    }

    /// The line and the column where `span` starts, both counted from 1, columns in characters.
    pub fn position(&self, span: Span) -> (u32, u32) {
        let characters = |offset: usize| {
            self.characters_before[offset / STRIDE]
                + count_characters(&self.text.as_bytes()[offset / STRIDE * STRIDE..offset])
        };
        let offset = self.text.len().min(span.start as usize);
        let line = self.line_starts.partition_point(|start| *start as usize <= offset);
        let column = characters(offset) - characters(self.line_starts[line - 1] as usize) + 1;
        (self.first_line + line as u32 - 1, column)
    }
}

/// `text` on one line, with a mark in place of whatever could steer a terminal or reorder the line.
pub fn visible(text: &str) -> String {
    let show = |character: char| match character {
        '\t' => ' ',
        // Unicode has a picture of each of these.
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or(' '),
        '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        _ => character,
    };
    text.chars().map(show).collect()
}
