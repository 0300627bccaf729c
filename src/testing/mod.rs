//! What the property tests share: random programs, what they should do, and ways to run them.
//!
//! A *property test* tries one claim on many random [`Case`]s. The usual claim is that a stage
//! keeps a program's meaning. [`programs`] or [`structured`] draws the case, and [`literal`] says
//! what it should do. Then [`agrees`] runs the stage's IR, or [`targets`] its generated code, to
//! compare.
//!
//! Many random programs never end, so each run is cut short at some point. [`Outcome::allows`] says
//! what can still be concluded.

mod idioms;
pub mod literal;
pub mod programs;
mod property;
mod shrink;
pub mod structured;
pub mod targets;
mod tests;

pub use property::{for_all, in_every_language, seeds};

use std::ops::Range;

use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::front::{self, Language};
use crate::ir::Program;
use crate::options::Options;
use crate::source::Source;

/// Output past this many bytes is not looked at.
pub const MOST_OUTPUT: usize = 2000;

/// A program with its options and its input.
#[derive(Clone, Debug)]
pub struct Case {
    pub language: Language,
    pub text: String,
    pub options: Options,
    pub input: Vec<u8>,
}

/// What a run printed, and how it ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub output: Vec<u8>,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Failed,
    /// Shown never to end.
    Endless,
    /// Still going when the test lost patience.
    Unknown,
}

impl Case {
    pub fn new(language: Language, text: &str, input: &[u8]) -> Self {
        Self { language, text: text.into(), options: Options::default(), input: input.into() }
    }

    pub fn source(&self) -> Source {
        Source::new("case", &self.text)
    }

    /// The plain IR.
    pub fn program(&self) -> Program {
        front::parse(&self.source(), self.language, &self.options).unwrap()
    }
}

impl Outcome {
    pub fn has_ended(&self) -> bool {
        matches!(self.ending, Ending::Finished | Ending::Failed)
    }

    /// Whether `actual`, which was given more time than this run, can be a run of the same program.
    pub fn allows(&self, actual: &Self) -> bool {
        match self.ending {
            Ending::Finished | Ending::Failed => self == actual,
            Ending::Endless if actual.has_ended() => false,
            Ending::Endless | Ending::Unknown => actual.output.starts_with(&self.output),
        }
    }
}

/// Runs IR on esox's own interpreter.
pub fn evaluate(program: &Program, input: &[u8], steps: u64) -> Outcome {
    evaluate_until(program, input, steps..steps, |_| true)
}

/// Runs IR for at least `steps.start` steps, and then on until it has done as much as `expected`.
/// It gives up after `steps.end`. IR and source count their steps differently, so no one number
/// would do.
pub fn catch_up(program: &Program, input: &[u8], steps: Range<u64>, expected: &Outcome) -> Outcome {
    evaluate_until(program, input, steps, |output| {
        !expected.has_ended() && output.len() >= expected.output.len()
    })
}

/// Runs IR for `steps.start` steps at a time, until it stops, its output `is_enough`, or it has
/// taken `steps.end` steps.
fn evaluate_until(
    program: &Program,
    input: &[u8],
    steps: Range<u64>,
    is_enough: impl Fn(&[u8]) -> bool,
) -> Outcome {
    let code = Code::compile(program);
    let mut machine = Machine::new(&code);
    let mut host = MemoryHost::new(Some(input), MOST_OUTPUT + 1_000_000);
    let ending = loop {
        match machine.run(&mut host, steps.start) {
            Stop::Finished => break Ending::Finished,
            Stop::Failed(..) => break Ending::Failed,
            Stop::Hangs => break Ending::Endless,
            Stop::OutOfSteps if !is_enough(&host.output) && machine.steps() < steps.end => {}
            Stop::OutOfSteps | Stop::Interrupted => break Ending::Unknown,
        }
    };
    Outcome { output: host.output, ending }
}

/// Whether `program` does what the literal interpreter saw.
pub fn agrees(program: &Program, input: &[u8], expected: &Outcome) -> bool {
    expected.allows(&catch_up(program, input, 20_000..1 << 28, expected))
}

/// How many times the usual number of random cases to try: `ESOX_TEST_EFFORT`, or 1.
pub fn effort() -> u64 {
    std::env::var("ESOX_TEST_EFFORT")
        .map_or(1, |effort| effort.parse().expect("ESOX_TEST_EFFORT is a number"))
}
