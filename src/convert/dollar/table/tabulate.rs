//! Runs a program on every input that `$+-?` can receive.
//!
//! The inputs make a tree. The program runs once up to its first read. From there a copy of the run
//! goes on for each first character, and at the next read a copy of that for each second one.

use super::texts::{Future, Texts};
use crate::convert::behaviour::{Evaluation, Input, Obstacle, Unfinished};
use crate::convert::dollar::sketch::InputCase;
use crate::convert::dollar::warnings::{input_warnings, stray_byte_warning};
use crate::convert::inputs::Pair;
use crate::convert::job::Job;
use crate::convert::refusals::point_at;
use crate::convert::script::Script;
use crate::diagnostic::Diagnostic;
use crate::eval::Code;
use crate::source::Span;

/// The most characters that the outputs may have in all, when equal endings count once.
const MOST_CHARACTERS: usize = 1 << 23;
const ADVICE_ON_INPUTS: &str = "leave inputs out with --for-inputs, or fix one with --input";

pub struct Table {
    pub texts: Texts,
    /// One for each input.
    pub cases: Vec<InputCase<Future>>,
    /// Whether some input makes the program print a character of several bytes.
    pub has_long_characters: bool,
    pub warnings: Vec<Diagnostic>,
}

impl Table {
    /// `pairs` are the inputs, in order.
    pub fn new(job: &mut Job, code: &Code, pairs: &[Pair]) -> Result<Self, Diagnostic> {
        let run = Evaluation::new(job.program, code);
        let (texts, cases, warnings) = (Texts::new(), Vec::new(), Vec::new());
        let table = Self { texts, cases, has_long_characters: false, warnings };
        let mut tabulator =
            Tabulator { job, table, late_read: None, first_stray: None, has_text: false };
        tabulator.follow(run, Input::Unknown, pairs, 0)?;

        let Tabulator { job, mut table, late_read, first_stray, has_text } = tabulator;
        if let Some((pair, script)) = first_stray {
            if !has_text {
                // There is no input left to keep the promise for.
                job.check_script(&script, char::MAX)?;
            }
            table.warnings.push(stray_byte_warning(&format!(
                "for some inputs, such as {}, the program prints a byte that is not UTF-8",
                quoted(pair)
            )));
        }
        table.warnings.extend(input_warnings(job, late_read));
        Ok(table)
    }
}

struct Tabulator<'a, 'b> {
    job: &'a mut Job<'b>,
    table: Table,
    /// A read that can come after both characters.
    late_read: Option<Span>,
    /// The first input whose output is not UTF-8, with that output.
    first_stray: Option<(Pair, Script<u8>)>,
    /// Whether there is an input whose output is UTF-8.
    has_text: bool,
}

impl Tabulator<'_, '_> {
    /// Resumes `run` with `input`, and follows it for all of `pairs`, which agree in the characters
    /// that it has `read` by then. So what inputs have in common is run only once.
    fn follow(
        &mut self,
        mut run: Evaluation,
        input: Input,
        pairs: &[Pair],
        read: usize,
    ) -> Result<(), Diagnostic> {
        match run.resume(input, &mut self.job.budget) {
            Ok(script) => return self.record(script, pairs, run.span()),
            Err(Obstacle::WantsInput) => {}
            Err(obstacle) => {
                let link = match obstacle {
                    Obstacle::OutOfSteps => " for all inputs together, which ran out",
                    _ => ",",
                };
                let mut refusal = self.job.refuse(&Unfinished::new(obstacle, &run));
                refusal.message += &format!("{link} on the input {}", quoted(pairs[0]));
                refusal.hint = refusal.hint.map(|hint| format!("{ADVICE_ON_INPUTS}, or {hint}"));
                return Err(refusal);
            }
        }
        if read == pairs[0].len() {
            self.late_read.get_or_insert(run.span());
            return self.follow(run, Input::Ended, pairs, read);
        }
        if !run.can_be_copied() {
            let refusal = Diagnostic::error("the tape is too long to copy for each input").hint(
                "fix the input with --input, or translate to C, which keeps the program's loops",
            );
            return Err(point_at(refusal, run.span(), "it reads here"));
        }
        for alike in pairs.chunk_by(|left, right| left[read] == right[read]) {
            let input = match alike[0][read] {
                // Where a NUL and the end of input differ, a register that holds 0 stands for the end.
                0 if self.job.tells_nul_from_end() => Input::Ended,
                character => Input::Byte(character),
            };
            let fork = run.fork(&mut self.job.budget);
            self.follow(fork, input, alike, read + 1)?;
        }
        Ok(())
    }

    /// Notes that all of `pairs` give this `script`, whose run came to its `end` there.
    fn record(&mut self, script: Script<u8>, pairs: &[Pair], end: Span) -> Result<(), Diagnostic> {
        let (table, length) = (&mut self.table, script.symbols().count());
        if table.texts.size() + length > MOST_CHARACTERS {
            let message = format!(
                "the outputs for all inputs come to more than {MOST_CHARACTERS} characters, by the input {}",
                quoted(pairs[0])
            );
            let hint =
                format!("{ADVICE_ON_INPUTS}, or translate to C, which keeps the program's loops");
            return Err(point_at(Diagnostic::error(message).hint(hint), end, "it got this far"));
        }
        let characters = script.characters();
        table.has_long_characters |= characters.symbols().count() < length;
        let goal = table.texts.add(&characters);
        let case = |pair: &Pair| InputCase { current: pair[0].into(), other: pair[1].into(), goal };
        table.cases.extend(pairs.iter().map(case));
        if script.is_text() {
            self.has_text = true;
        } else {
            self.first_stray.get_or_insert((pairs[0], script));
        }
        Ok(())
    }
}

/// The line as a user would give it: a missing character is not written.
fn quoted(pair: Pair) -> String {
    let length = pair.iter().rposition(|character| *character != 0).map_or(0, |last| last + 1);
    format!("\"{}\"", pair[..length].escape_ascii())
}
