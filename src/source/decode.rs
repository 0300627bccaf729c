//! From a file's bytes to text, in whichever way it was saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// UTF-8 or UTF-16, or else one character a byte. `None` for a binary file.
pub fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let (marked, mark) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark.unwrap_or(0)..];
    let unicode = match marked {
        Some(encoding) if encoding != UTF_8 => Some(encoding.decode_without_bom_handling(bytes).0),
        _ => unmarked_utf16(bytes).or_else(|| str::from_utf8(bytes).ok().map(Cow::from)),
    };
    match unicode {
        // A comment may hold a few control characters, so it takes many to make a binary file.
        Some(text) => (!has_controls(&text, 16, 3)).then_some(text),
        // Any bytes are Latin-1, so here it takes fewer. Of random bytes, one in ten is a control.
        None => {
            let text = encoding_rs::mem::decode_latin1(bytes);
            (!has_controls(&text, 3, 20)).then_some(text)
        }
    }
}

/// The text, if as UTF-16 it has no flaw and enough ASCII, each character beside a zero byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<Cow<'_, str>> {
    memchr::memchr(0, bytes)?;
    let units = bytes.len() / 2;
    let passes_for_utf8 =
        str::from_utf8(bytes).is_ok() && !bytes.iter().any(|byte| *byte != 0 && is_control(*byte));
    // UTF-8 with a few NULs in it is the likelier reading, unless nearly every other byte is one.
    let enough = if passes_for_utf8 { (units * 3).div_ceil(4).max(2) } else { (units / 16).max(4) };
    [UTF_16LE, UTF_16BE].into_iter().find_map(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        let ascii = text.bytes().filter(u8::is_ascii).count();
        (ascii >= enough && !text.bytes().any(is_control)).then_some(text)
    })
}

/// Whether at least `fewest` characters, and one in every `share`, are control characters.
fn has_controls(text: &str, fewest: usize, share: usize) -> bool {
    let controls = text.bytes().filter(|byte| is_control(*byte)).count();
    controls >= fewest && controls * share >= text.chars().count()
}

/// Leaves out those that text files have: white space, the DOS end of file and the escape.
fn is_control(byte: u8) -> bool {
    byte < b' ' && !matches!(byte, b'\t'..=b'\r' | 0x1a | 0x1b)
}
