//! To PlusOrMinus, which has one byte, the *accumulator*. `+` adds one to it, and `-` prints it and
//! then subtracts one.
//!
//! Only `+` is silent, so the shortest program counts up to each character in turn, wrapping round
//! where it must. After `b` is printed the accumulator holds `a`, and `c` then takes `++-`.

use super::job::Job;
use super::size_limit::check_size;
use crate::diagnostic::Diagnostic;

pub const HIGHEST: char = '\u{ff}';

pub fn convert(job: &mut Job) -> Result<String, Diagnostic> {
    let text = job.finite_text(HIGHEST)?;
    let commands = Commands { before: 0, text: &text, after: None };
    check_size(commands.length())?;
    Ok(commands.write())
}

/// The commands that print `text`, whose size is known before they are written.
pub struct Commands<'a> {
    /// The accumulator's value beforehand.
    pub before: u8,
    pub text: &'a [char],
    /// The value that it must have afterwards, if that matters.
    pub after: Option<u8>,
}

/// A run of `+` that brings the accumulator to a wanted value.
struct Climb {
    pluses: u8,
    /// The command that follows: `-`, or nothing if the value is not to be printed.
    print: &'static str,
}

impl Commands<'_> {
    fn climbs(&self) -> impl Iterator<Item = Climb> {
        let printed = self.text.iter().map(|character| (*character as u8, "-"));
        let unprinted = self.after.map(|value| (value, ""));
        let mut accumulator = self.before;
        printed.chain(unprinted).map(move |(value, print)| {
            let pluses = value.wrapping_sub(accumulator);
            accumulator = value.wrapping_sub(1);
            Climb { pluses, print }
        })
    }

    pub fn length(&self) -> u64 {
        self.climbs().map(|climb| u64::from(climb.pluses) + climb.print.len() as u64).sum()
    }

    pub fn write(&self) -> String {
        self.climbs().map(|climb| "+".repeat(climb.pluses.into()) + climb.print).collect()
    }
}
