//! Standard input and output, as the interpreter's host.

use std::io::{self, IsTerminal, Read};

use anyhow::{Context, Result};
use esox::internal::{Host, Interrupted, PROMPT};

use super::{interrupt, output, terminal};

const BUFFER_BYTES: usize = 1 << 16;
/// Input is kept up to this size, so that a run which fails can be repeated.
const MOST_INPUT_KEPT: usize = 16 << 20;

pub struct Console {
    /// All the input so far, unless some has been dropped.
    input: Vec<u8>,
    input_read: usize,
    has_dropped_input: bool,
    keeps_all_input: bool,
    /// How many bytes the run has printed, and how many an earlier one had, which it is repeating.
    printed: usize,
    printed_earlier: usize,
    /// A terminal would otherwise be asked again after its end of input.
    input_has_ended: bool,
    pending: Vec<u8>,
    flushes_lines: bool,
    /// Why the program was interrupted.
    failure: Option<anyhow::Error>,
    /// Whether the terminal's cursor stands behind some of the program's output.
    is_mid_line: bool,
}

impl Console {
    pub fn new() -> Self {
        Self {
            input: Vec::new(),
            input_read: 0,
            has_dropped_input: false,
            keeps_all_input: false,
            printed: 0,
            printed_earlier: 0,
            input_has_ended: false,
            pending: Vec::new(),
            flushes_lines: io::stdout().is_terminal(),
            failure: None,
            is_mid_line: false,
        }
    }

    /// The input that the program has been given, unless there was too much to keep.
    pub fn input_so_far(&self) -> Option<&[u8]> {
        (!self.has_dropped_input).then_some(&self.input)
    }

    /// Call this before a run that may be [rewound](Self::rewind).
    #[cfg(feature = "jit")]
    pub fn keep_all_input(&mut self) {
        self.keeps_all_input = true;
    }

    /// Lets the program start over. It gets its input again, and what it has printed is not repeated.
    #[cfg(feature = "jit")]
    pub fn rewind(&mut self) {
        (self.input_read, self.keeps_all_input) = (0, false);
        self.printed_earlier = std::mem::take(&mut self.printed);
    }

    /// Writes what is pending, or tells what interrupted the program.
    pub fn flush(&mut self) -> Result<()> {
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        if self.pending.is_empty() {
            return Ok(());
        }
        self.is_mid_line = self.flushes_lines && !self.pending.ends_with(b"\n");
        let mut bytes = std::mem::take(&mut self.pending);
        if cfg!(windows) && self.flushes_lines {
            (bytes, self.pending) = for_windows_console(bytes);
        }
        interrupt::wait_for(move || output::print(&bytes))?
    }

    /// Lets the next message start at the left of a terminal that it shares with the program.
    pub fn end_line(&mut self) {
        // A terminal echoes Ctrl-C as `^C`.
        let is_mid_line = std::mem::take(&mut self.is_mid_line) || interrupt::is_interrupted();
        if is_mid_line && io::stderr().is_terminal() {
            terminal::say("\n");
        }
    }

    /// Waits for more input, or for its end. All that came before has been read.
    fn fetch_input(&mut self) -> Result<()> {
        self.flush()?;
        let more = interrupt::wait_for(read_some)?.context("cannot read standard input")?;
        if !self.keeps_all_input && self.input.len() + more.len() > MOST_INPUT_KEPT {
            self.input.clear();
            (self.input_read, self.has_dropped_input) = (0, true);
        }
        self.input_has_ended = more.is_empty();
        self.input.extend(more);
        Ok(())
    }

    fn interrupt(&mut self, failure: anyhow::Error) -> Interrupted {
        self.failure = Some(failure);
        Interrupted
    }
}

fn read_some() -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; BUFFER_BYTES];
    let count = io::stdin().read(&mut bytes)?;
    bytes.truncate(count);
    if cfg!(windows) && io::stdin().is_terminal() {
        // Enter is one byte.
        bytes.retain(|byte| *byte != b'\r');
    }
    Ok(bytes)
}

/// A Windows console takes only UTF-8. Returns that, and the start of a character that must wait.
fn for_windows_console(mut bytes: Vec<u8>) -> (Vec<u8>, Vec<u8>) {
    let last_flaw = bytes.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_begun = str::from_utf8(last_flaw).is_err_and(|error| error.error_len().is_none());
    let complete = bytes.len() - if is_begun { last_flaw.len() } else { 0 };
    let begun = bytes.split_off(complete);
    (String::from_utf8_lossy(&bytes).into_owned().into_bytes(), begun)
}

impl Host for Console {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Interrupted> {
        let repeated = self.printed_earlier.saturating_sub(self.printed).min(bytes.len());
        self.printed = self.printed.saturating_add(bytes.len());
        let bytes = &bytes[repeated..];
        self.pending.extend_from_slice(bytes);
        if self.pending.len() >= BUFFER_BYTES || (self.flushes_lines && bytes.contains(&b'\n')) {
            self.flush().map_err(|failure| self.interrupt(failure))?;
        }
        Ok(())
    }

    fn read(&mut self) -> Result<Option<u8>, Interrupted> {
        if self.input_read == self.input.len() && !self.input_has_ended {
            self.fetch_input().map_err(|failure| self.interrupt(failure))?;
        }
        let byte = self.input.get(self.input_read).copied();
        self.input_read += usize::from(byte.is_some());
        Ok(byte)
    }

    fn ready_input(&self) -> &[u8] {
        &self.input[self.input_read..]
    }

    fn skip_input(&mut self, count: usize) {
        self.input_read += count;
    }

    fn prompt(&mut self) {
        if io::stdin().is_terminal() {
            terminal::say(PROMPT);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::for_windows_console;

    #[test]
    fn a_windows_console_gets_only_whole_characters() {
        let (shown, waiting) = for_windows_console(b"a\xffb\xe2\x82".into());
        assert_eq!((&shown[..], &waiting[..]), ("a\u{fffd}b".as_bytes(), &b"\xe2\x82"[..]));
        assert_eq!(for_windows_console(b"\xff".into()), ("\u{fffd}".into(), Vec::new()));
    }
}
