//! To PlusOrMinus: only `+` is silent, so the shortest program counts up to each character in turn.

use super::job::Job;
use super::listing::check_size;
use crate::diagnostic::Diagnostic;

pub const HIGHEST: char = '\u{ff}';

pub fn convert(job: &mut Job) -> Result<String, Diagnostic> {
    let text = job.finite_text(HIGHEST)?;
    let commands = Commands { accumulator: 0, text: &text, leaves: None };
    check_size(commands.length())?;
    Ok(commands.write())
}

/// The commands that print `text`, whose size is known before they are written.
pub struct Commands<'a> {
    /// Its value beforehand.
    pub accumulator: u8,
    pub text: &'a [char],
    /// Its value afterwards, if that matters.
    pub leaves: Option<u8>,
}

impl Commands<'_> {
    /// The runs of `+`, each with the print that follows it or with nothing.
    fn runs(&self) -> impl Iterator<Item = (u8, &'static str)> {
        let printed = self.text.iter().map(|character| (*character as u8, "-"));
        let mut accumulator = self.accumulator;
        printed.chain(self.leaves.map(|value| (value, ""))).map(move |(value, print)| {
            let pluses = value.wrapping_sub(accumulator);
            accumulator = value.wrapping_sub(1);
            (pluses, print)
        })
    }

    pub fn length(&self) -> u64 {
        self.runs().map(|(pluses, print)| u64::from(pluses) + print.len() as u64).sum()
    }

    pub fn write(&self) -> String {
        self.runs().map(|(pluses, print)| "+".repeat(pluses.into()) + print).collect()
    }
}
