//! Runs a program on every input that `$+-?` can receive.

use std::collections::HashMap;

use super::{INPUT_LENGTH, characters, input_warnings, stray_byte_warning};
use crate::convert::behaviour::{Input, Obstacle, Run};
use crate::convert::job::{Job, Unfinished};
use crate::convert::listing::check_size;
use crate::convert::script::Script;
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Kind, Program};
use crate::options::EndOfInput;
use crate::source::Span;

/// An index into [`Table::scripts`].
pub type Outcome = usize;

pub struct Table {
    /// All different.
    pub scripts: Vec<Script<char>>,
    /// By the first character and then by the second, both in the order of [`characters`].
    pub rows: Vec<Vec<Outcome>>,
    pub warnings: Vec<Diagnostic>,
}

/// Whether the program reads only bytes. Whole characters are far too many to try.
pub fn suits(program: &Program) -> bool {
    !ir::any(&program.body, &|kind| matches!(kind, Kind::ReadCharacters(_)))
}

impl Table {
    pub fn new(job: &mut Job) -> Result<Self, Diagnostic> {
        let code = job.code();
        let run = Run::new(job.program, &code);
        let mut tabulator =
            Tabulator { job, outcomes: HashMap::new(), size: 0, late_read: None, stray_byte: None };
        let outcomes = tabulator.outcomes(run, Input::Unknown, &mut Vec::new())?;
        let Tabulator { job, outcomes: scripts, late_read, stray_byte, .. } = tabulator;

        let mut scripts: Vec<_> = scripts.into_iter().collect();
        scripts.sort_by_key(|(_, outcome)| *outcome);
        // With no input left to keep the promise for, refuse as for the first, which is the empty one.
        if scripts.iter().all(|(script, _)| !script.is_text()) {
            job.decode(&scripts[0].0, char::MAX)?;
        }
        let stray_byte = stray_byte.map(|input| {
            stray_byte_warning(&format!(
                "for some inputs, such as {input}, the program prints a byte that is not UTF-8"
            ))
        });
        let mut warnings: Vec<_> = stray_byte.into_iter().collect();
        warnings.extend(input_warnings(job.program.end_of_input, late_read));
        Ok(Self {
            scripts: scripts.iter().map(|(script, _)| script.characters()).collect(),
            rows: outcomes.chunks(characters().count()).map(<[Outcome]>::to_vec).collect(),
            warnings,
        })
    }
}

struct Tabulator<'a, 'b> {
    job: &'a mut Job<'b>,
    outcomes: HashMap<Script<u8>, Outcome>,
    /// The bytes in all of those.
    size: u64,
    late_read: Option<Span>,
    /// An input for which the output is not UTF-8.
    stray_byte: Option<String>,
}

impl Tabulator<'_, '_> {
    /// Resumes `run` with `input`, and returns the outcome for every way in which `line`, the
    /// characters read so far, can go on. What the inputs have in common is run only once.
    fn outcomes(
        &mut self,
        mut run: Run,
        input: Input,
        line: &mut Vec<u8>,
    ) -> Result<Vec<Outcome>, Diagnostic> {
        let unread = u32::from(INPUT_LENGTH) - line.len() as u32;
        let obstacle = match run.resume(input, &mut self.job.budget) {
            Ok(script) => {
                return Ok(vec![self.record(script, line)?; characters().count().pow(unread)]);
            }
            Err(obstacle) => obstacle,
        };
        if obstacle != Obstacle::WantsInput {
            let mut refusal = self.job.refuse(&Unfinished::new(obstacle, &run));
            refusal.message += &format!(", on the input {}", quoted(line));
            refusal.hint =
                refusal.hint.map(|hint| format!("fix the input with --input, or {hint}"));
            return Err(refusal);
        }
        if unread == 0 {
            self.late_read.get_or_insert(run.span());
            return self.outcomes(run, Input::Ended, line);
        }
        let mut outcomes = Vec::new();
        for character in characters() {
            // Where a NUL and the end of input differ, a register that holds 0 stands for the end.
            let is_missing = character == 0 && self.job.program.end_of_input != EndOfInput::Zero;
            let input = if is_missing { Input::Ended } else { Input::Byte(character) };
            line.push(character);
            let fork = run.fork(&mut self.job.budget);
            outcomes.extend(self.outcomes(fork, input, line)?);
            line.pop();
        }
        Ok(outcomes)
    }

    fn record(&mut self, script: Script<u8>, line: &[u8]) -> Result<Outcome, Diagnostic> {
        if let Some(outcome) = self.outcomes.get(&script) {
            return Ok(*outcome);
        }
        if !script.is_text() {
            self.stray_byte.get_or_insert_with(|| quoted(line));
        }
        self.size += script.symbols().count() as u64;
        check_size(self.size)?;
        self.outcomes.insert(script, self.outcomes.len());
        Ok(self.outcomes.len() - 1)
    }
}

/// The line as a user would give it: a missing character is not written.
fn quoted(line: &[u8]) -> String {
    let length = line.iter().rposition(|character| *character != 0).map_or(0, |last| last + 1);
    format!("\"{}\"", line[..length].escape_ascii())
}
