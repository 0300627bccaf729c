//! Code under construction, which never outgrows what esox itself would read.

use crate::diagnostic::Diagnostic;
use crate::source::LARGEST_SOURCE;

pub const LARGEST_RESULT: u64 = LARGEST_SOURCE as u64;

/// Text that stops growing at the limit, and from there on is only counted.
#[derive(Clone, Default)]
pub struct Listing {
    /// UTF-8, as bytes so that a long run can be filled in at once.
    text: Vec<u8>,
    length: u64,
}

impl Listing {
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
    pub fn repeat(&mut self, command: char, count: u64) {
        if self.grow(count) {
            self.text.resize(self.text.len() + count as usize, command as u8);
        }
    }

    /// Appends a run of `up` for a positive amount, and of `down` for a negative one.
    pub fn signed(&mut self, amount: i64, up: char, down: char) {
        self.repeat(if amount < 0 { down } else { up }, amount.unsigned_abs());
    }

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
    Diagnostic::error(format!("the result would be larger than {} MiB", LARGEST_RESULT >> 20)).hint(
        "this is a fixed limit of esox; choose a target that keeps the program's loops, such as C",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_past_the_limit_is_never_stored() {
        let mut listing = Listing::default();
        listing.signed(-3, '+', '-');
        listing.repeat('+', u64::MAX);
        assert_eq!(listing.text, b"---");
        assert_eq!(listing.finish(), Err(too_large()));
    }
}
