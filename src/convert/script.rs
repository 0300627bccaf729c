//! All that a program without input does: what it prints, and how it ends.
//!
//! That is its *script*. The output has a *start*, which is printed once, and a *cycle*, which is
//! then printed over and over. A program that prints `xyababab…` for ever has the start `xy` and
//! the cycle `ab`. The cycle is empty if the program ends, or runs for ever in silence.

use crate::ir::Fault;
use crate::source::Span;

/// A symbol is a byte or a character.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Script<Symbol> {
    /// What is printed once.
    pub start: Vec<Symbol>,
    /// What is then printed over and over. Empty unless the ending is [`ScriptEnding::Never`].
    pub cycle: Vec<Symbol>,
    pub ending: ScriptEnding,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ScriptEnding {
    Finishes,
    Fails(Fault, Span),
    /// The span is a statement in the endless loop.
    Never(Span),
}

impl<Symbol> Script<Symbol> {
    pub fn is_endless(&self) -> bool {
        matches!(self.ending, ScriptEnding::Never(_))
    }

    /// The start, and then one round of the cycle.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.start.iter().chain(&self.cycle)
    }
}

impl Script<u8> {
    /// The shortest script for `output`, whose last `period` bytes repeat for ever.
    pub fn endless(mut output: Vec<u8>, period: usize, span: Span) -> Self {
        let period = shortest_period(&output[output.len() - period..]);
        // The output may have begun to repeat long before that was noticed.
        let mut start = output.len() - period;
        if period > 0 {
            while start > 0 && output[start - 1] == output[start - 1 + period] {
                start -= 1;
            }
        }
        output.truncate(start + period);
        // The cycle must not begin in the middle of a character, so it may begin a little later.
        let delay = bytes_before_first_character(&output[start..]);
        output.extend_from_within(start..start + delay);
        let cycle = output.split_off(start + delay);
        Self { start: output, cycle, ending: ScriptEnding::Never(span) }
    }

    pub fn is_text(&self) -> bool {
        str::from_utf8(&self.start).is_ok() && str::from_utf8(&self.cycle).is_ok()
    }

    /// Decodes UTF-8. A byte that is not part of a character becomes the code point of its value.
    pub fn characters(&self) -> Script<char> {
        Script {
            start: decode(&self.start),
            cycle: decode(&self.cycle),
            ending: self.ending.clone(),
        }
    }
}

fn decode(bytes: &[u8]) -> Vec<char> {
    let characters = bytes.utf8_chunks().flat_map(|chunk| {
        let stray_bytes = chunk.invalid().iter().copied().map(char::from);
        chunk.valid().chars().chain(stray_bytes)
    });
    characters.collect()
}

/// The length of the shortest piece that `cycle` is made of: 2 for `ababab`.
fn shortest_period(cycle: &[u8]) -> usize {
    let whole = cycle.len();
    let repeats_after = |length: &usize| {
        whole.is_multiple_of(*length) && cycle[*length..] == cycle[..whole - length]
    };
    (1..whole).find(repeats_after).unwrap_or(whole)
}

/// How many bytes at the front of `cycle` finish a character that began before it. If there are too
/// many for that, the output is not UTF-8 anyway, and the answer is 0.
fn bytes_before_first_character(cycle: &[u8]) -> usize {
    let first_character = cycle.iter().position(|byte| !is_continuation(*byte));
    first_character.filter(|offset| *offset < char::MAX.len_utf8()).unwrap_or(0)
}

/// Whether UTF-8 uses this byte only after the first of a character. Such bytes are `10xxxxxx`.
pub fn is_continuation(byte: u8) -> bool {
    byte & 0b1100_0000 == 0b1000_0000
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(output: &[u8], period: usize) -> (Vec<u8>, Vec<u8>) {
        let script = Script::endless(output.to_vec(), period, Span::NOWHERE);
        (script.start, script.cycle)
    }

    #[test]
    fn a_cycle_is_as_short_and_as_early_as_can_be() {
        assert_eq!(parts(b"xyabababa", 4), (b"xy".to_vec(), b"ab".to_vec()));
        assert_eq!(parts(b"aaaa", 3), (Vec::new(), b"a".to_vec()));
        assert_eq!(parts(b"aaaa", 0), (b"aaaa".to_vec(), Vec::new()));
    }

    #[test]
    fn a_cycle_starts_with_a_whole_character() {
        // These two share their last byte.
        assert_eq!(parts("©éé".as_bytes(), 2), ("©".into(), "é".into()));
    }
}
