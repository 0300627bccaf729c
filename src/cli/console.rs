//! Standard input and output, as the interpreter's host.

use std::io::{self, BufRead, BufReader, IsTerminal, Stdin};

use anyhow::Result;
use esox::internal::{Host, Interrupted};

use super::{output, terminal};

const BUFFER_BYTES: usize = 1 << 16;

pub struct Console {
    input: BufReader<Stdin>,
    /// A terminal would otherwise be asked again after its end of input.
    input_has_ended: bool,
    pending: Vec<u8>,
    flushes_lines: bool,
    /// Why the program was interrupted.
    failure: Option<anyhow::Error>,
}

impl Console {
    pub fn new() -> Self {
        Self {
            input: BufReader::with_capacity(BUFFER_BYTES, io::stdin()),
            input_has_ended: false,
            pending: Vec::new(),
            flushes_lines: io::stdout().is_terminal(),
            failure: None,
        }
    }

    /// Writes what is pending, or tells what interrupted the program.
    pub fn flush(&mut self) -> Result<()> {
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        let outcome = output::print(&self.pending);
        self.pending.clear();
        outcome
    }

    fn flush_or_interrupt(&mut self) -> Result<(), Interrupted> {
        self.flush().map_err(|failure| self.interrupt(failure))
    }

    fn interrupt(&mut self, failure: anyhow::Error) -> Interrupted {
        self.failure = Some(failure);
        Interrupted
    }
}

impl Host for Console {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Interrupted> {
        self.pending.extend_from_slice(bytes);
        if self.pending.len() >= BUFFER_BYTES || (self.flushes_lines && bytes.contains(&b'\n')) {
            self.flush_or_interrupt()?;
        }
        Ok(())
    }

    fn read(&mut self) -> Result<Option<u8>, Interrupted> {
        if self.input.buffer().is_empty() && !self.input_has_ended {
            self.flush_or_interrupt()?;
            if let Err(cause) = self.input.fill_buf() {
                let failure = anyhow::Error::new(cause).context("cannot read standard input");
                return Err(self.interrupt(failure));
            }
        }
        let byte = self.input.buffer().first().copied();
        self.input.consume(1);
        self.input_has_ended = byte.is_none();
        Ok(byte)
    }

    fn prompt(&mut self) {
        if io::stdin().is_terminal() {
            terminal::say("Type up to two characters, then Enter: ");
        }
    }
}
