//! What a running program sees of the world.

use crate::ir::{ENOUGH_FOR_TWO_CHARACTERS, first_two_characters};

/// The host will not do this now. The machine stays in front of the statement that asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

/// What a machine tells its host at a [probe](super::Code::with_probes).
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// The operation that runs next.
    pub operation: usize,
    /// The cell under the pointer.
    pub cell: u64,
    pub cells_reached: usize,
}

/// Gives a machine its input and takes its output. The interpreter does no I/O of its own.
pub trait Host {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Interrupted>;

    /// The next byte of input, or `None` at its end.
    fn read(&mut self) -> Result<Option<u8>, Interrupted>;

    /// The start of the input that is left, as far as it can be had without waiting.
    fn ready_input(&self) -> &[u8] {
        &[]
    }

    /// Takes the first `count` bytes of the [ready input](Self::ready_input) as read.
    fn skip_input(&mut self, _count: usize) {}

    /// Called before the program reads its line of two characters, so that a terminal can ask for it.
    fn prompt(&mut self) {}

    /// Called at each probe. If this interrupts, the machine has passed the probe already, so it
    /// does not call again when it goes on.
    fn probe(&mut self, _probe: Probe) -> Result<(), Interrupted> {
        Ok(())
    }
}

/// A host whose input and output are bytes in memory.
#[derive(Clone, Debug)]
pub struct MemoryHost<'a> {
    /// What is left to read. With `None`, a read interrupts.
    pub input: Option<&'a [u8]>,
    pub output: Vec<u8>,
    /// A write that would take the output past this size interrupts.
    output_limit: usize,
}

impl<'a> MemoryHost<'a> {
    pub fn new(input: Option<&'a [u8]>, output_limit: usize) -> Self {
        Self { input, output: Vec::new(), output_limit }
    }
}

impl Host for MemoryHost<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Interrupted> {
        if self.output.len() + bytes.len() > self.output_limit {
            return Err(Interrupted);
        }
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn read(&mut self) -> Result<Option<u8>, Interrupted> {
        Ok(self.input.as_mut().ok_or(Interrupted)?.split_off_first().copied())
    }

    fn ready_input(&self) -> &[u8] {
        self.input.unwrap_or_default()
    }

    fn skip_input(&mut self, count: usize) {
        self.input = self.input.map(|input| &input[count..]);
    }
}

/// Reads the start of a line, as `$+-?` does before it runs, and returns its first two characters.
pub(super) fn read_two_characters(host: &mut dyn Host) -> Result<[u32; 2], Interrupted> {
    host.prompt();
    let mut line = Vec::new();
    while line.len() < ENOUGH_FOR_TWO_CHARACTERS && !line.ends_with(b"\n") {
        let Some(byte) = host.read()? else { break };
        line.push(byte);
    }
    Ok(first_two_characters(&line))
}
