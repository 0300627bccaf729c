//! Runs a program in the interpreter, and its hot loops as machine code, made by Cranelift.
//!
//! The interpreter counts how often it comes to each block. When it has spent a fair part of the
//! time on a loop that compiling would take, the loop is compiled, with those of its blocks that
//! have run.
//!
//! The machine code does only what is quick and cannot fail. For anything else it *leaves*: it
//! names an operation, and the interpreter goes on from there until it comes round to a compiled
//! loop again. So only the interpreter ever grows the tape, waits for input or reports an error.
//! The code for `,[.,]` copies the input that has arrived, and leaves at the `,` when that runs
//! out. The interpreter waits for more, reads one byte, and calls the code again at the top of the
//! next round.
//!
//! The interpreter's way of calling on the JIT is an *alarm*: it stops when a block's
//! [counter](crate::eval::Counter) comes to a given number. The first block of a compiled loop has
//! its alarm at 0, so that every visit stops.
//!
//! | File | Job |
//! |---|---|
//! | this one | takes turns between the interpreter and machine code |
//! | [`heat`] | decides when a loop is worth compiling |
//! | [`flat_program`] | lists the program's operations, and finds the loops among them |
//! | [`translate`] | turns a loop into Cranelift's IR |
//! | [`frame`] | what the two sides tell each other |
//! | [`native`] | makes machine code, and calls it |

mod flat_program;
mod frame;
mod heat;
mod native;
#[cfg(test)]
pub mod tests;
mod translate;

use rustc_hash::FxHashMap;

use crate::eval::{Code, Host, Interrupted, Machine, Stop};
use crate::ir::Program;
use flat_program::FlatProgram;
use frame::Frame;
use heat::History;
pub use heat::Patience;
use native::{CompiledLoop, NativeCompiler};

/// Machine code gathers its output, and leaves when it has this much.
const OUTPUT_BYTES: usize = 1 << 16;

/// A running program.
pub struct Jit<'a> {
    program: &'a Program,
    code: &'a Code,
    machine: Machine<'a>,
    patience: Patience,
    /// Made at the first alarm, which a short run never comes to.
    flat_program: Option<FlatProgram<'a>>,
    compiler: NativeCompiler,
    /// The loops that have set off an alarm, by the first operation of their body.
    loops: FxHashMap<usize, WarmLoop>,
    /// Where machine code puts what it prints.
    output: Vec<u8>,
}

/// A loop that has run often enough to be watched, and may have been compiled.
#[derive(Default)]
struct WarmLoop {
    history: History,
    function: Option<CompiledLoop>,
}

impl<'a> Jit<'a> {
    /// `code` is `program` compiled [with counters](Code::with_counters).
    pub fn new(program: &'a Program, code: &'a Code, patience: Patience) -> Self {
        let mut machine = Machine::new(code);
        // Without counters there are no alarms, and the interpreter does all the work.
        if frame::has_room_for(program) {
            machine.start_counters(patience.first_alarm());
        }
        Self {
            program,
            code,
            machine,
            patience,
            flat_program: None,
            compiler: NativeCompiler::default(),
            loops: FxHashMap::default(),
            output: Vec::new(),
        }
    }

    pub fn machine(&self) -> &Machine<'a> {
        &self.machine
    }

    /// How many loops have machine code.
    pub fn loops_compiled(&self) -> usize {
        self.loops.values().filter(|warm| warm.function.is_some()).count()
    }

    /// Like [`Machine::run`], but machine code counts its steps only roughly. If the host turns down
    /// a write, the run cannot go on.
    pub fn run(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        let until = self.machine.steps().saturating_add(steps);
        loop {
            let stop = self.machine.run(host, until.saturating_sub(self.machine.steps()));
            let alarm = if stop == Stop::Interrupted { self.machine.take_alarm() } else { None };
            let Some(operation) = alarm else { return stop };
            if let Some(function) = self.function_at(operation)
                && self.call(function, host, until.saturating_sub(self.machine.steps())).is_err()
            {
                return Stop::Interrupted;
            }
        }
    }

    /// The machine code for the loop whose body starts here, which is made if the time has come.
    fn function_at(&mut self, start: usize) -> Option<CompiledLoop> {
        let flat_program =
            self.flat_program.get_or_insert_with(|| FlatProgram::new(self.program, self.code));
        let counters = self.machine.counters();
        let Some(body) = flat_program.body_at(start).filter(|_| !self.compiler.has_failed()) else {
            // Nothing can ever be compiled here, so the interpreter need not stop again.
            counters[start].alarm = u64::MAX;
            return None;
        };
        if let Some((compiled, function)) = self.compiler.take_from_background() {
            self.loops.entry(compiled).or_default().function = Some(function);
        }
        let warm = self.loops.entry(start).or_default();
        let in_background = self.compiler.loop_in_background();
        let is_background_busy = in_background.is_some();
        if in_background != Some(start)
            && let Some(plan) =
                warm.history.review(body, flat_program, counters, self.patience, is_background_busy)
        {
            if plan.is_for_background {
                self.compiler.compile_in_background(&plan);
            } else {
                warm.function = self.compiler.compile(&plan);
            }
        }
        warm.function
    }

    /// Runs a loop's machine code until it leaves, and passes on what it has printed.
    fn call(
        &mut self,
        function: CompiledLoop,
        host: &mut dyn Host,
        steps: u64,
    ) -> Result<(), Interrupted> {
        self.output.resize(OUTPUT_BYTES, 0);
        let mut frame = Frame::new(&mut self.machine, host, &mut self.output, steps);
        self.compiler.call(function, &mut frame);
        match frame.hand_back() {
            0 => Ok(()),
            printed => host.write(&self.output[..printed]),
        }
    }
}
