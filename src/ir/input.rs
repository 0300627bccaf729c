//! Turns the bytes of the input into the values that a program reads.

use super::{Encoding, Fault};

/// What `Kind::ReadCharacters` shows before it waits for someone at a terminal.
pub const PROMPT: &str = "Type up to two characters, then Enter: ";

/// A character takes at most four bytes, so no byte after this many can change the first two.
pub const ENOUGH_FOR_TWO_CHARACTERS: usize = 8;

/// The first two characters of the first line: U+FFFD for bad UTF-8, and 0 for a missing one.
pub fn first_two_characters(input: &[u8]) -> [u32; 2] {
    let start = &input[..input.len().min(ENOUGH_FOR_TWO_CHARACTERS)];
    let line = match memchr::memchr(b'\n', start) {
        Some(end) => start[..end].strip_suffix(b"\r").unwrap_or(&start[..end]),
        None => start,
    };
    let line = String::from_utf8_lossy(line);
    let mut characters = line.chars().map(u32::from);
    [(); 2].map(|()| characters.next().unwrap_or(0))
}

/// Makes values of bytes, one byte at a time, so that a run can pause in the middle of a value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decoder {
    /// The bytes of a character so far.
    bytes: Vec<u8>,
    /// The digits of a number so far, if it has any.
    magnitude: Option<u64>,
    is_negative: bool,
}

/// What a decoder makes of one more byte.
#[derive(Debug, PartialEq, Eq)]
pub enum Decoded {
    NeedsMore,
    Value(u64),
    /// The value is complete without this byte, which starts the next one.
    ValueBefore(u64),
    EndOfInput,
}

impl Decoder {
    /// `byte` is `None` at the end of input.
    pub fn take(&mut self, encoding: Encoding, byte: Option<u8>) -> Result<Decoded, Fault> {
        let decoded = match encoding {
            Encoding::Byte => {
                return Ok(byte.map_or(Decoded::EndOfInput, |byte| Decoded::Value(byte.into())));
            }
            Encoding::Character => self.take_for_character(byte),
            Encoding::Decimal => self.take_for_number(byte)?,
        };
        if decoded != Decoded::NeedsMore {
            self.bytes.clear();
            (self.magnitude, self.is_negative) = (None, false);
        }
        Ok(decoded)
    }

    fn take_for_character(&mut self, byte: Option<u8>) -> Decoded {
        let invalid = u64::from(char::REPLACEMENT_CHARACTER);
        let has_begun = !self.bytes.is_empty();
        let Some(byte) = byte else {
            return if has_begun { Decoded::Value(invalid) } else { Decoded::EndOfInput };
        };
        self.bytes.push(byte);
        match str::from_utf8(&self.bytes) {
            Ok(text) => Decoded::Value(text.chars().next().map_or(invalid, u64::from)),
            Err(cut_short) if cut_short.error_len().is_none() => Decoded::NeedsMore,
            Err(_) if has_begun => Decoded::ValueBefore(invalid),
            Err(_) => Decoded::Value(invalid),
        }
    }

    fn take_for_number(&mut self, byte: Option<u8>) -> Result<Decoded, Fault> {
        let is_gap = matches!(byte, None | Some(b' ' | b'\t'..=b'\r'));
        let has_begun = self.magnitude.is_some() || self.is_negative;
        match (byte, self.magnitude) {
            (Some(digit @ b'0'..=b'9'), so_far) => {
                let tens = so_far.unwrap_or(0).wrapping_mul(10);
                self.magnitude = Some(tens.wrapping_add((digit - b'0').into()));
            }
            (_, Some(magnitude)) if is_gap => {
                let value = if self.is_negative { magnitude.wrapping_neg() } else { magnitude };
                return Ok(Decoded::Value(value));
            }
            (None, _) if !has_begun => return Ok(Decoded::EndOfInput),
            (Some(b'-'), _) if !has_begun => self.is_negative = true,
            _ if is_gap && !has_begun => {}
            _ => return Err(Fault::not_a_number()),
        }
        Ok(Decoded::NeedsMore)
    }
}
