//! To brainfuck, which can express every program.
//!
//! The result uses 8-bit cells, never goes left of its start, and works whether the end of input
//! stores 0 or leaves the cell unchanged. [`tape`] compiles a program on a tape, and [`machine`] one
//! on registers. Where the output is known, [`printer`] competes with them, and the shorter wins.

mod machine;
mod pen;
mod printer;
mod register;
mod slots;
mod tape;
mod unicode;

use super::job::Job;
use super::jumps::RegisterProgram;
use crate::diagnostic::Diagnostic;
use crate::ir::Program;

pub fn convert(job: &mut Job) -> Result<String, Diagnostic> {
    let (script, compiled) = match (job.evaluate(), compile(job.program)) {
        (Ok(script), compiled) => (script, compiled),
        (Err(_), Some(Compiled { code, warnings })) => {
            job.remarks.extend(warnings);
            return code;
        }
        (Err(unfinished), None) => return Err(job.refuse(&unfinished)),
    };
    // The run has shown what really happens, so warnings of what might happen are not needed.
    job.warn_of_lost_error(&script.ending);
    let Some(Ok(compiled)) = compiled.map(|compiled| compiled.code) else {
        return printer::print(&script);
    };
    // A printer has a `.` for each byte.
    if compiled.len() <= script.symbols().count() {
        return Ok(compiled);
    }
    Ok(printer::print(&script)
        .ok()
        .filter(|printer| printer.len() < compiled.len())
        .unwrap_or(compiled))
}

/// A program's own steps in brainfuck.
pub struct Compiled {
    /// An error if it is too large.
    pub code: Result<String, Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

/// None for a program with statements of other kinds. No language has those in a loop.
pub fn compile(program: &Program) -> Option<Compiled> {
    match RegisterProgram::new(program) {
        Some(registers) => Some(machine::compile(&registers, program.arithmetic)),
        None => tape::compile(program),
    }
}
