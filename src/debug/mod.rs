//! `esox run --dump`, `--debug` and `--profile`, and the search for the loop behind a tape error.
//!
//! The optimiser keeps a program's output, but not its state on the way. So the debugger runs the
//! program as it is written, and wherever it pauses, the state is one that the source has.
//!
//! A *checkpoint* is a `#` in the source, at which `--debug` shows the state. A *probe* is an
//! instruction that calls the interpreter's host and tells it which operation is next. Probes are
//! all that the interpreter knows of debugging. To profile `+[-.]`, one goes in front of the `+`,
//! one at the top of the loop's body and one after the loop, and each counts how often it is
//! passed.
//!
//! 1. [`checkpoints`] gives each `#` a statement, and [`shortcuts`] speeds up the loops that only
//!    count.
//! 2. [`outline`] lists the operations and the loops, and decides where the probes go.
//! 3. A [`Debugger`] runs the code and notes what the probes tell it.
//! 4. [`dump`], [`drift`] and [`profile`] make messages of that, most of it in a [`table`].

mod checkpoints;
mod drift;
mod dump;
mod outline;
mod profile;
mod shortcuts;
mod table;
#[cfg(test)]
mod tests;

use self::outline::{Outline, Role};
use crate::diagnostic::Diagnostic;
use crate::eval::{Code, Host, Interrupted, Machine, Probe, Stop};
use crate::front::{Language, describe, dollar};
use crate::ir::{Arithmetic, Fault, Program};
use crate::options::Options;
use crate::source::{Source, Span, visible};

/// What is to be shown of a run. A tape error can always be explained.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Watching {
    /// The state when the run ends, however it does.
    pub end: bool,
    /// The state at each `#`.
    pub checkpoints: bool,
    /// How many commands run in each loop.
    pub loops: bool,
}

/// A program as it is written, compiled with probes.
pub struct Instrumented {
    source: Source,
    language: Language,
    code: Code,
    outline: Outline,
    arithmetic: Arithmetic,
    tape_limit: Option<u64>,
    /// The names of the registers. There are none if there is a tape.
    registers: Vec<&'static str>,
}

impl Instrumented {
    /// `program` is the plain IR of `source`.
    pub(crate) fn new(
        mut program: Program,
        source: Source,
        language: Language,
        options: &Options,
        watching: Watching,
    ) -> Self {
        let (text, registers) = (source.text(), program.variables.clone());
        if language == Language::Dollar {
            program =
                dollar::lower_for_debugging(text, options, &checkpoints::marker()).into_program();
        } else if watching.checkpoints {
            checkpoints::insert(&mut program.body, text);
        }
        let shortcuts = shortcuts::insert(&mut program);
        let outline = Outline::new(&program, &shortcuts, watching, describe(language).rules);
        let code = Code::with_probes(&program, &outline.probes(watching));
        Self {
            source,
            language,
            code,
            outline,
            arithmetic: program.arithmetic,
            tape_limit: program.tape.map(|tape| tape.limit),
            registers,
        }
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    pub fn has_tape(&self) -> bool {
        self.code.has_tape()
    }

    /// Whether the fault is that the tape could grow no further.
    pub fn is_lack_of_tape(&self, fault: &Fault) -> bool {
        self.tape_limit.is_some_and(|limit| fault.is_lack_of_tape(limit))
    }

    /// `span` as `name:line:column`.
    fn place(&self, span: Span) -> String {
        let (line, column) = self.source.position(span);
        format!("{}:{line}:{column}", visible(self.source.name()))
    }
}

/// A run of an [`Instrumented`] program.
pub struct Debugger<'a> {
    program: &'a Instrumented,
    machine: Machine<'a>,
    /// One for each operation. Only those of operations with a probe ever change.
    records: Vec<ProbeRecord>,
    is_at_checkpoint: bool,
    has_finished: bool,
}

/// What the probe in front of an operation has seen.
#[derive(Clone, Copy, Default)]
struct ProbeRecord {
    /// How often it was passed. For a shortcut, this is the number of rounds that it saved.
    count: u128,
    /// The size of the tape when it was last passed.
    cells_reached: usize,
}

impl<'a> Debugger<'a> {
    pub fn new(program: &'a Instrumented) -> Self {
        Self {
            program,
            machine: Machine::new(&program.code),
            records: vec![ProbeRecord::default(); program.outline.operations.len()],
            is_at_checkpoint: false,
            has_finished: false,
        }
    }

    /// Like [`Machine::run`], but it pauses only in front of one of the source's commands, and is
    /// interrupted at each `#` if those are being watched.
    pub fn run(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        let Self { program, machine, records, .. } = self;
        let mut listener = Listener { host, program, records, is_at_checkpoint: false };
        let mut stop = machine.run(&mut listener, steps);
        let operations = &program.outline.operations;
        // Go on to the next command. The bound makes sure that this ends even if none comes.
        for _ in 0..operations.len() {
            if stop != Stop::OutOfSteps || operations[machine.operation()].role == Role::Command {
                break;
            }
            stop = machine.run(&mut listener, 1);
        }
        self.is_at_checkpoint = listener.is_at_checkpoint;
        self.has_finished = stop == Stop::Finished;
        stop
    }

    pub fn machine(&self) -> &Machine<'a> {
        &self.machine
    }

    /// Whether the last call of [`run`](Self::run) ended at a `#`.
    pub fn is_at_checkpoint(&self) -> bool {
        self.is_at_checkpoint
    }

    /// The cells near the pointer, or the registers, under a line that says where the program is.
    pub fn state(&self) -> String {
        let place = match self.has_finished {
            true => "the end".into(),
            false => self.program.place(self.machine.span()),
        };
        dump::state(self.program, &self.machine, &place)
    }

    /// The loops in which most commands have run.
    pub fn profile(&self) -> String {
        profile::report(self.program, &self.records, self.machine.operation())
    }

    /// The error that has just happened. If the tape has run out, it names the loop that drifted.
    pub fn explain(&self, fault: &Fault, span: Span) -> Diagnostic {
        let error = Diagnostic::fault(fault, span);
        match self.drift().filter(|_| self.program.is_lack_of_tape(fault)) {
            Some(drift) => drift.added_to(error),
            None => error,
        }
    }

    /// Adds the drifting loop to the error of another run, which this run has not come to yet.
    /// Returns `None` unless a loop around that error is drifting already.
    pub fn blame_early_drift(&self, error: Diagnostic) -> Option<Diagnostic> {
        let (place, _) = *error.labels.first()?;
        let drift =
            self.drift().filter(|drift| drift.span.range().contains(&place.range().start))?;
        Some(drift.added_to(error))
    }

    fn drift(&self) -> Option<drift::Drift> {
        drift::find(&self.program.outline, &self.records, &self.machine)
    }
}

/// Stands between a machine and its host, and listens to the probes.
struct Listener<'a> {
    host: &'a mut dyn Host,
    program: &'a Instrumented,
    records: &'a mut [ProbeRecord],
    is_at_checkpoint: bool,
}

impl Host for Listener<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Interrupted> {
        self.host.write(bytes)
    }

    fn read(&mut self) -> Result<Option<u8>, Interrupted> {
        self.host.read()
    }

    fn prompt(&mut self) {
        self.host.prompt()
    }

    fn probe(&mut self, probe: Probe) -> Result<(), Interrupted> {
        let role = self.program.outline.operations[probe.operation].role;
        let record = &mut self.records[probe.operation];
        record.cells_reached = probe.cells_reached;
        record.count += match role {
            Role::Shortcut(shortcut) => shortcut.rounds(probe.cell, self.program.arithmetic).into(),
            _ => 1,
        };
        self.is_at_checkpoint = role == Role::Checkpoint;
        if self.is_at_checkpoint { Err(Interrupted) } else { Ok(()) }
    }
}
