//! Source text: decoding, spans, lines and columns.

/// A range of bytes in a [`Source`]'s text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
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

/// A program's decoded text, in which every line end is one `\n`.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<u32>,
    /// The number of characters before each `STRIDE` bytes, so that columns are quick on long lines.
    characters_before: Vec<u32>,
}

const STRIDE: usize = 256;

fn count_characters(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|byte| **byte & 0xC0 != 0x80).count() as u32
}

impl Source {
    /// Decodes UTF-8, or UTF-16 with a byte-order mark; anything else is one character a byte.
    pub fn decode(name: &str, bytes: &[u8]) -> Self {
        let text = match encoding_rs::Encoding::for_bom(bytes) {
            Some((encoding, mark)) if encoding != encoding_rs::UTF_8 => {
                encoding.decode_without_bom_handling(&bytes[mark..]).0
            }
            _ => match std::str::from_utf8(bytes) {
                Ok(text) => text.strip_prefix('\u{feff}').unwrap_or(text).into(),
                Err(_) => encoding_rs::mem::decode_latin1(bytes),
            },
        };
        Self::new(name, &text)
    }

    pub fn new(name: &str, text: &str) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let line_starts = std::iter::once(0)
            .chain(memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1))
            .collect();
        let mut characters_before = vec![0];
        for chunk in text.as_bytes().chunks(STRIDE) {
            characters_before
                .push(characters_before[characters_before.len() - 1] + count_characters(chunk));
        }
        Self { name: name.into(), text, line_starts, characters_before }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and the column where `span` starts, both counted from 1, columns in characters.
    pub fn position(&self, span: Span) -> (u32, u32) {
        let characters = |offset: usize| {
            self.characters_before[offset / STRIDE]
                + count_characters(&self.text.as_bytes()[offset / STRIDE * STRIDE..offset])
        };
        let offset = self.text.len().min(span.start as usize);
        let line = self.line_starts.partition_point(|start| *start as usize <= offset);
        (line as u32, characters(offset) - characters(self.line_starts[line - 1] as usize) + 1)
    }
}
