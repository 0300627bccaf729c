//! Runs a program on every input that `$+-?` can receive.

use super::texts::{Future, Texts};
use crate::convert::behaviour::{Input, Obstacle, Run};
use crate::convert::dollar::sketch::Case;
use crate::convert::dollar::warnings::{input_warnings, stray_byte_warning};
use crate::convert::inputs::Pair;
use crate::convert::job::{Job, Unfinished, place};
use crate::convert::script::Script;
use crate::diagnostic::Diagnostic;
use crate::eval::Code;
use crate::source::Span;

/// The most characters that the outputs may have in all, when equal endings count once.
const MOST_CHARACTERS: usize = 1 << 23;

pub struct Table {
    pub texts: Texts,
    /// One for each input.
    pub cases: Vec<Case<Future>>,
    /// Whether some input makes the program print a character of several bytes.
    pub has_long_characters: bool,
    pub warnings: Vec<Diagnostic>,
}

impl Table {
    /// `pairs` are the inputs, in order.
    pub fn new(job: &mut Job, code: &Code, pairs: &[Pair]) -> Result<Self, Diagnostic> {
        let run = Run::new(job.program, code);
        let (texts, cases, warnings) = (Texts::new(), Vec::new(), Vec::new());
        let table = Self { texts, cases, has_long_characters: false, warnings };
        let mut tabulator = Tabulator { job, table, late_read: None, stray: None, has_text: false };
        tabulator.follow(run, Input::Unknown, pairs, 0)?;

        let Tabulator { job, mut table, late_read, stray, has_text } = tabulator;
        if let Some((pair, script)) = stray {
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
    late_read: Option<Span>,
    /// The first input whose output is not UTF-8, and whether there is one whose output is.
    stray: Option<(Pair, Script<u8>)>,
    has_text: bool,
}

impl Tabulator<'_, '_> {
    /// Resumes `run` with `input`, and follows it for all of `pairs`, which agree in the characters
    /// that it has `read` by then. So what inputs have in common is run only once.
    fn follow(
        &mut self,
        mut run: Run,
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
                refusal.hint = refusal.hint.map(|hint| format!("{NARROW}, or {hint}"));
                return Err(refusal);
            }
        }
        if read == pairs[0].len() {
            self.late_read.get_or_insert(run.span());
            return self.follow(run, Input::Ended, pairs, read);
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

    fn record(&mut self, script: Script<u8>, pairs: &[Pair], end: Span) -> Result<(), Diagnostic> {
        let (table, length) = (&mut self.table, script.symbols().count());
        if table.texts.size() + length > MOST_CHARACTERS {
            let message = format!(
                "the outputs for all inputs come to more than {MOST_CHARACTERS} characters, by the input {}",
                quoted(pairs[0])
            );
            let hint = format!("{NARROW}, or translate to C, which keeps the program's loops");
            return Err(place(Diagnostic::error(message).hint(hint), end, "it got this far"));
        }
        let characters = script.characters();
        table.has_long_characters |= characters.symbols().count() < length;
        let goal = table.texts.add(&characters);
        let case = |pair: &Pair| Case { current: pair[0].into(), other: pair[1].into(), goal };
        table.cases.extend(pairs.iter().map(case));
        if script.is_text() {
            self.has_text = true;
        } else {
            self.stray.get_or_insert((pairs[0], script));
        }
        Ok(())
    }
}

const NARROW: &str = "leave inputs out with --for-inputs, or fix one with --input";

/// The line as a user would give it: a missing character is not written.
fn quoted(pair: Pair) -> String {
    let length = pair.iter().rposition(|character| *character != 0).map_or(0, |last| last + 1);
    format!("\"{}\"", pair[..length].escape_ascii())
}
