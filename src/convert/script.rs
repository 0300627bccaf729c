//! All that a program without input does: what it prints, and how it ends.

use crate::ir::Fault;
use crate::source::Span;

/// Made of bytes or of characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Script<Symbol> {
    /// What is printed once.
    pub start: Vec<Symbol>,
    /// What is then printed over and over. Empty unless the ending is [`Ending::Never`].
    pub cycle: Vec<Symbol>,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    Finishes,
    Fails(Fault, Span),
    /// The span is a statement in the endless loop.
    Never(Span),
}

impl<Symbol> Script<Symbol> {
    pub fn is_endless(&self) -> bool {
        matches!(self.ending, Ending::Never(_))
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.start.iter().chain(&self.cycle)
    }

    pub fn map<New>(&self, change: impl Fn(&[Symbol]) -> Vec<New>) -> Script<New> {
        Script {
            start: change(&self.start),
            cycle: change(&self.cycle),
            ending: self.ending.clone(),
        }
    }
}

impl Script<u8> {
    /// The shortest script for `output`, whose last `period` bytes repeat for ever.
    pub fn endless(mut output: Vec<u8>, period: usize, span: Span) -> Self {
        let cycle = &output[output.len() - period..];
        let repeats_after = |length: &usize| {
            period.is_multiple_of(*length) && cycle[*length..] == cycle[..period - length]
        };
        let period = (1..period).find(repeats_after).unwrap_or(period);
        let mut start = output.len() - period;
        if period > 0 {
            while start > 0 && output[start - 1] == output[start - 1 + period] {
                start -= 1;
            }
        }
        // The cycle must not begin in the middle of a character, so it may begin a little later.
        let is_continuation = |byte: &u8| byte & 0xC0 == 0x80;
        let late = output[start..start + period].iter().position(|byte| !is_continuation(byte));
        output.truncate(start + period);
        let late = late.filter(|bytes| *bytes < char::MAX.len_utf8()).unwrap_or(0);
        output.extend_from_within(start..start + late);
        let cycle = output.split_off(start + late);
        Self { start: output, cycle, ending: Ending::Never(span) }
    }

    pub fn is_text(&self) -> bool {
        str::from_utf8(&self.start).is_ok() && str::from_utf8(&self.cycle).is_ok()
    }

    /// Decodes UTF-8. A byte that is not part of a character becomes the code point of its value.
    pub fn characters(&self) -> Script<char> {
        self.map(|bytes| {
            let chunks = bytes.utf8_chunks();
            chunks
                .flat_map(|chunk| {
                    chunk.valid().chars().chain(chunk.invalid().iter().copied().map(char::from))
                })
                .collect()
        })
    }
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
