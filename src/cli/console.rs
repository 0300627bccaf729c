//! Standard input and output, as the interpreter's host.
//!
//! Input is kept after it has been read, because a program may be run on it a second time: to
//! explain a tape error, or to start over once it is optimised. A run that starts over prints the
//! same bytes again. If the first run had printed `Hel`, the console drops the first three bytes of
//! the second.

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
    /// How many bytes of `input` the program has read.
    input_read: usize,
    has_dropped_input: bool,
    /// Whether input is kept even past [`MOST_INPUT_KEPT`].
    keeps_all_input: bool,
    /// How many bytes this run has printed.
    printed: usize,
    /// How many an earlier run of the same program had printed.
    printed_earlier: usize,
    /// A terminal would otherwise be asked again after its end of input.
    input_has_ended: bool,
    /// A run that starts over has its answer already.
    has_prompted: bool,
    /// Output that has not been written yet.
    pending: Vec<u8>,
    is_terminal_output: bool,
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
            has_prompted: false,
            pending: Vec::new(),
            is_terminal_output: io::stdout().is_terminal(),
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
        self.is_mid_line = self.is_terminal_output && !self.pending.ends_with(b"\n");
        let mut bytes = std::mem::take(&mut self.pending);
        if cfg!(windows) && self.is_terminal_output {
            (bytes, self.pending) = for_windows_console(bytes);
        }
        interrupt::wait_for(move || output::print(&bytes))?
    }

    /// Lets the next message start at the left of a terminal that it shares with the program.
    pub fn end_line(&mut self) {
        // A terminal echoes Ctrl-C as `^C`.
        let is_mid_line = std::mem::take(&mut self.is_mid_line) || interrupt::is_interrupted();
        if is_mid_line && io::stderr().is_terminal() {
            terminal::write("\n");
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

/// A Windows console takes only valid UTF-8. Returns what can be written now, and the first bytes
/// of an unfinished character, which must wait for the rest.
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
        if self.pending.len() >= BUFFER_BYTES || (self.is_terminal_output && bytes.contains(&b'\n'))
        {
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
        if !self.has_prompted && io::stdin().is_terminal() {
            terminal::write(PROMPT);
        }
        self.has_prompted = true;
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
