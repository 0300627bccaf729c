//! To `$+-?`, by the first of three routes that applies.
//!
//! 1. *Transcribe*: [`survey`] finds out whether a program fits two cells, [`transcribe`] puts them
//!    in the registers, and [`layout`] writes the blocks.
//! 2. *Evaluate*: [`printer`] searches for a short program with the same output.
//! 3. *Tabulate*: [`table`] runs the program on every input, and [`tree`] writes the decisions.

mod assembler;
mod layout;
mod pattern;
mod printer;
mod survey;
mod table;
mod transcribe;
mod tree;

use super::behaviour::Obstacle;
use super::job::{Job, Unfinished, place};
use super::listing::LARGEST_RESULT;
use super::script::Script;
use crate::diagnostic::Diagnostic;
use crate::front::dollar::tokens;
use crate::options::EndOfInput;
use crate::source::Span;
use assembler::{Assembler, PLAIN_LABELS};

/// How many reads the one line of input can answer.
const INPUT_LENGTH: u8 = 2;
const INPUT_SHAPE: &str = "for one line of at most two ASCII characters, without its line end";

/// The values that a register can start with, as far as the promise goes. A missing character is 0.
fn characters() -> impl Iterator<Item = u8> + Clone {
    (0..0x80).filter(|character| *character != b'\n')
}

/// A result that may need too many labels.
struct Draft {
    assembler: Assembler,
    remarks: Vec<Diagnostic>,
}

impl Draft {
    fn new(assembler: Assembler, route: &str, mut remarks: Vec<Diagnostic>) -> Self {
        remarks.insert(0, Diagnostic::note(route));
        Self { assembler, remarks }
    }

    fn is_allowed(&self, job: &Job) -> bool {
        (job.options.stacked_labels || self.assembler.labels() <= PLAIN_LABELS)
            && self.assembler.length() <= LARGEST_RESULT
    }

    fn finish(self, job: &mut Job) -> Result<String, Diagnostic> {
        let (labels, is_allowed) = (self.assembler.labels(), self.is_allowed(job));
        // Size first: it would be no help to send the user for more labels in vain.
        let code = self.assembler.finish()?;
        if !is_allowed {
            let message =
                format!("the result needs {labels} labels, and $+-? has {PLAIN_LABELS} letters");
            return Err(Diagnostic::error(message).hint(
                "allow accented labels with --stacked-labels, which the author's interpreter cannot run, or fix the input with --input",
            ));
        }
        job.remarks.extend(self.remarks);
        Ok(code)
    }
}

pub fn convert(job: &mut Job, original: Option<&str>) -> Result<String, Diagnostic> {
    let transcription =
        transcribe::cells(job.program).or_else(|| transcribe::registers(job.program));
    let transcription = match (transcription, original) {
        // Fixed input is written out with `+`, so evaluation gets a chance to be shorter.
        (transcription, _) if job.options.input.is_some() => transcription,
        (Some(draft), _) if draft.is_allowed(job) => return draft.finish(job),
        // Which register is current was hidden state, and spelling it out can double the labels.
        (Some(draft), Some(text)) if has_plain_labels(text) => {
            job.remarks.extend(draft.remarks);
            return Ok(text.to_owned());
        }
        (transcription, _) => transcription,
    };
    let from_output = match job.evaluate() {
        Ok(script) => job.decode(&script, char::MAX).and_then(|script| evaluated(&script)),
        Err(Unfinished { obstacle: Obstacle::WantsInput, .. }) if table::suits(job.program) => {
            tabulated(job)
        }
        Err(unfinished) => Err(job.refuse_text(&unfinished, char::MAX)),
    };
    let best = match (from_output, transcription) {
        (Ok(one), Some(other)) => std::cmp::min_by_key(one, other, |draft| {
            (!draft.is_allowed(job), draft.assembler.length())
        }),
        (Ok(only), None) | (Err(_), Some(only)) => only,
        (Err(refusal), None) => return Err(refusal),
    };
    best.finish(job)
}

fn evaluated(script: &Script<char>) -> Result<Draft, Diagnostic> {
    let route =
        "evaluated: the result is a short program with the same output, and ignores its input";
    Ok(Draft::new(printer::print(script)?, route, Vec::new()))
}

fn has_plain_labels(text: &str) -> bool {
    tokens(text).all(|token| token.text.chars().count() == 1)
}

fn tabulated(job: &mut Job) -> Result<Draft, Diagnostic> {
    let table = table::Table::new(job)?;
    let route = format!("tabulated: the result looks up its output, {INPUT_SHAPE}");
    Ok(Draft::new(tree::write(&table), &route, table.warnings))
}

/// How the promise narrows for a program that reads bytes. `late_read` is a third one, if any.
fn input_warnings(end_of_input: EndOfInput, late_read: Option<Span>) -> Vec<Diagnostic> {
    let late_read = late_read.map(|span| {
        let message = "$+-? receives at most two characters, so later reads see the end of input";
        place(Diagnostic::warning(message), span, "this can be the third read")
    });
    let nul = (end_of_input != EndOfInput::Zero).then(|| {
        Diagnostic::warning(
            "$+-? cannot tell a NUL character from a missing one, so the result takes it for the end of input",
        )
    });
    late_read.into_iter().chain(nul).collect()
}

fn stray_byte_warning(message: &str) -> Diagnostic {
    Diagnostic::warning(message).hint(
        "$+-? prints only text: in place of such a byte, the result prints the character with that number",
    )
}
