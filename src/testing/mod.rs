//! What the property tests share: random programs, what they should do, and ways to run them.

pub mod literal;
pub mod programs;
pub mod targets;

use crate::eval::{Code, Machine, Memory, Stop};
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
        let shared = self.output.len().min(actual.output.len());
        let is_as_long = actual.output.len() + 4 >= self.output.len()
            && (shared == self.output.len() || shared + 4 > MOST_OUTPUT);
        match self.ending {
            Ending::Finished | Ending::Failed => self == actual,
            Ending::Endless if actual.has_ended() => false,
            _ => {
                self.output[..shared] == actual.output[..shared]
                    && (is_as_long || actual.ending == Ending::Unknown)
            }
        }
    }
}

/// Runs IR on esox's own interpreter.
pub fn evaluate(program: &Program, input: &[u8], steps: u64) -> Outcome {
    let (code, mut host) =
        (Code::compile(program), Memory::new(Some(input), MOST_OUTPUT + 1_000_000));
    let ending = match Machine::new(&code).run(&mut host, steps) {
        Stop::Finished => Ending::Finished,
        Stop::Failed(..) => Ending::Failed,
        Stop::Hangs => Ending::Endless,
        Stop::OutOfSteps | Stop::Interrupted => Ending::Unknown,
    };
    Outcome { output: host.output, ending }
}

/// Whether `program` does what the literal interpreter saw.
pub fn agrees(program: &Program, input: &[u8], expected: &Outcome) -> bool {
    let steps = if expected.has_ended() { 1 << 30 } else { 20_000 };
    expected.allows(&evaluate(program, input, steps))
}

/// How many times the usual number of random cases to try: `ESOX_TEST_EFFORT`, or 1.
pub fn effort() -> u64 {
    std::env::var("ESOX_TEST_EFFORT")
        .map_or(1, |effort| effort.parse().expect("ESOX_TEST_EFFORT is a number"))
}
