//! The limit on the size of a result, which is that of a source, so that esox can read what it
//! writes.

use crate::diagnostic::Diagnostic;
use crate::source::LARGEST_SOURCE;

pub const LARGEST_RESULT: u64 = LARGEST_SOURCE as u64;
pub const LARGEST_RESULT_IN_MIB: u64 = LARGEST_RESULT >> 20;

/// Code under construction. It stops growing at the limit, and from there on is only counted. So a
/// writer need not check each command: it learns of the limit from [`Self::finish`].
#[derive(Clone, Default)]
pub struct LimitedCode {
    /// UTF-8, as bytes so that a long run can be filled in at once.
    text: Vec<u8>,
    length: u64,
}

impl LimitedCode {
    pub fn push(&mut self, text: &str) {
        if self.grow(text.len() as u64) {
            self.text.extend_from_slice(text.as_bytes());
        }
    }

    pub fn append(&mut self, other: &Self) {
        if self.grow(other.length) {
            self.text.extend_from_slice(&other.text);
        }
    }

    /// Appends an ASCII command `count` times.
    fn repeat(&mut self, command: char, count: u64) {
        if self.grow(count) {
            self.text.resize(self.text.len() + count as usize, command as u8);
        }
    }

    /// Appends a run of `up` for a positive amount, and of `down` for a negative one.
    pub fn push_signed(&mut self, amount: i64, up: char, down: char) {
        self.repeat(if amount < 0 { down } else { up }, amount.unsigned_abs());
    }

    /// Counts `bytes` more, and says whether there is room to store them.
    fn grow(&mut self, bytes: u64) -> bool {
        self.length = self.length.saturating_add(bytes);
        self.length <= LARGEST_RESULT
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn finish(self) -> Result<String, Diagnostic> {
        check_size(self.length)?;
        Ok(String::from_utf8(self.text).expect("only text and ASCII commands are added"))
    }
}

/// Refuses a result of `length` bytes if that is too many.
pub fn check_size(length: u64) -> Result<(), Diagnostic> {
    if length <= LARGEST_RESULT { Ok(()) } else { Err(too_large()) }
}

pub fn too_large() -> Diagnostic {
    Diagnostic::error(format!("the result would be larger than {LARGEST_RESULT_IN_MIB} MiB")).hint(
        "this is a fixed limit of esox; choose a target that keeps the program's loops, such as C",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_past_the_limit_is_never_stored() {
        let mut code = LimitedCode::default();
        code.push_signed(-3, '+', '-');
        code.repeat('+', u64::MAX);
        assert_eq!(code.text, b"---");
        assert_eq!(code.finish(), Err(too_large()));
    }
}
