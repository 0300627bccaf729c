//! `esox run --dump`, `--debug` and `--profile`, and the search for the loop behind a tape error.
//!
//! The optimiser keeps a program's output, but not its state on the way. So the debugger runs the
//! program as it is written, and wherever it pauses, the state is one that the source has.
//!
//! 1. [`stops`] gives each `#` a statement, and [`shortcuts`] speeds up the loops that only count.
//! 2. [`outline`] lists the operations and the loops. It decides where the interpreter needs a
//!    *probe*: a call to its host, which is all that the interpreter knows of debugging.
//! 3. A [`Debugger`] runs the code and notes what the probes tell it.
//! 4. [`dump`], [`drift`] and [`profile`] make messages of that, most of it in a [`table`].

mod drift;
mod dump;
mod outline;
mod profile;
mod shortcuts;
mod stops;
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
    pub stops: bool,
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
            program = dollar::lower_for_debugging(text, options, &stops::marker()).into_program();
        } else if watching.stops {
            stops::insert(&mut program.body, text);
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
    /// One for each operation, though only those with a probe are kept up.
    readings: Vec<Reading>,
    has_come_to_stop: bool,
    has_finished: bool,
}

/// What the probe in front of an operation has seen.
#[derive(Clone, Copy, Default)]
struct Reading {
    /// How often it was passed. For a shortcut, how many rounds that saved.
    count: u128,
    /// The size of the tape when it was last passed.
    cells_reached: usize,
}

impl<'a> Debugger<'a> {
    pub fn new(program: &'a Instrumented) -> Self {
        Self {
            program,
            machine: Machine::new(&program.code),
            readings: vec![Reading::default(); program.outline.operations.len()],
            has_come_to_stop: false,
            has_finished: false,
        }
    }

    /// Like [`Machine::run`], but it pauses only in front of one of the source's commands, and is
    /// interrupted at each `#` if those are being watched.
    pub fn run(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        let Self { program, machine, readings, .. } = self;
        let mut listener = Listener { host, program, readings, has_come_to_stop: false };
        let mut stop = machine.run(&mut listener, steps);
        let operations = &program.outline.operations;
        for _ in 0..operations.len() {
            if stop != Stop::OutOfSteps || operations[machine.operation()].role == Role::Command {
                break;
            }
            stop = machine.run(&mut listener, 1);
        }
        self.has_come_to_stop = listener.has_come_to_stop;
        self.has_finished = stop == Stop::Finished;
        stop
    }

    pub fn machine(&self) -> &Machine<'a> {
        &self.machine
    }

    /// Whether the last call of [`run`](Self::run) ended at a `#`.
    pub fn has_come_to_stop(&self) -> bool {
        self.has_come_to_stop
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
        profile::report(self.program, &self.readings, self.machine.operation())
    }

    /// The error that has just happened. If the tape has run out, it names the loop that drifted.
    pub fn explain(&self, fault: &Fault, span: Span) -> Diagnostic {
        let error = Diagnostic::fault(fault, span);
        match self.drift().filter(|_| self.program.is_lack_of_tape(fault)) {
            Some(drift) => drift.added_to(error),
            None => error,
        }
    }

    /// The same for the error of another run, which this one has not come to yet. `None` unless a
    /// loop around that error is drifting already.
    pub fn blame_early_drift(&self, error: Diagnostic) -> Option<Diagnostic> {
        let (place, _) = *error.labels.first()?;
        let drift =
            self.drift().filter(|drift| drift.span.range().contains(&place.range().start))?;
        Some(drift.added_to(error))
    }

    fn drift(&self) -> Option<drift::Drift> {
        drift::find(&self.program.outline, &self.readings, &self.machine)
    }
}

/// Stands between a machine and its host, and listens to the probes.
struct Listener<'a> {
    host: &'a mut dyn Host,
    program: &'a Instrumented,
    readings: &'a mut [Reading],
    has_come_to_stop: bool,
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
        let reading = &mut self.readings[probe.operation];
        reading.cells_reached = probe.cells_reached;
        reading.count += match role {
            Role::Shortcut(shortcut) => shortcut.rounds(probe.cell, self.program.arithmetic).into(),
            _ => 1,
        };
        self.has_come_to_stop = role == Role::Stop;
        if self.has_come_to_stop { Err(Interrupted) } else { Ok(()) }
    }
}
