//! One conversion under way: what every target is given, and how it asks for the source's output.

use std::cell::OnceCell;

use super::behaviour::{Evaluation, Input, Unfinished};
use super::budget::Budget;
use super::inputs::Inputs;
use super::refusals::point_at;
use super::script::{Script, ScriptEnding};
use crate::diagnostic::Diagnostic;
use crate::eval::Code;
use crate::front::Origin;
use crate::ir::{self, Encoding, Kind, Program};
use crate::opt;
use crate::options::{EndOfInput, Options};

/// The budget without `--precompute`, which is some seconds' work.
const DEFAULT_STEPS: u64 = 5_000_000_000;

pub struct Job<'a> {
    /// Plain IR.
    pub program: &'a Program,
    optimised: OnceCell<Program>,
    pub origin: Origin<'a>,
    /// The inputs that the result must be right for.
    pub inputs: Inputs,
    /// The target's name.
    pub target: &'static str,
    pub options: &'a Options,
    pub budget: Budget<'a>,
    /// The notes and warnings that go with the result.
    pub remarks: Vec<Diagnostic>,
}

impl<'a> Job<'a> {
    pub fn new(
        program: &'a Program,
        origin: Origin<'a>,
        inputs: Inputs,
        target: &'static str,
        progress: &'a mut dyn FnMut(f64),
    ) -> Self {
        let options = origin.options;
        let budget = Budget::new(options.precompute.unwrap_or(DEFAULT_STEPS), progress);
        let (optimised, remarks) = (OnceCell::new(), Vec::new());
        Self { program, optimised, origin, inputs, target, options, budget, remarks }
    }

    /// It is made on first use, and without precomputation, since the steps belong to the budget.
    pub fn optimised(&self) -> &Program {
        self.optimised.get_or_init(|| opt::optimise(self.program.clone(), Some(0)))
    }

    /// The program in the form that runs fastest.
    pub fn code(&self) -> Code {
        Code::compile(self.optimised())
    }

    /// Whether the program has a `,`, and input that is not fixed.
    pub fn reads_bytes(&self) -> bool {
        self.options.input.is_none() && self.has_read()
    }

    /// Whether a read can tell a NUL character from the end of input.
    pub fn tells_nul_from_end(&self) -> bool {
        self.program.end_of_input != EndOfInput::Zero
            || self.program.input_encoding == Encoding::Decimal
    }

    /// Whether the program has a `,`.
    pub fn has_read(&self) -> bool {
        ir::any(&self.program.body, &|kind| matches!(kind, Kind::Read(_)))
    }

    /// What the program does, if it does it without input.
    pub fn evaluate(&mut self) -> Result<Script<u8>, Unfinished> {
        let code = self.code();
        let mut run = Evaluation::new(self.program, &code);
        // A few variables that wrap have so few states that one of them must soon come back.
        let has_few_states = self.program.tape.is_none() && self.program.arithmetic.is_wrapping();
        let has_loop = || ir::any(&self.program.body, &|kind| matches!(kind, Kind::Loop(_)));
        run.is_bounded = has_few_states || !has_loop();
        run.resume(Input::Unknown, &mut self.budget)
            .map_err(|obstacle| Unfinished::new(obstacle, &run))
    }

    /// What the program does, for a target that has no input and no character above `highest`.
    pub fn printable_script(&mut self, highest: char) -> Result<Script<char>, Diagnostic> {
        let script =
            self.evaluate().map_err(|unfinished| self.refuse_text(&unfinished, highest))?;
        self.check_script(&script, highest)?;
        Ok(script.characters())
    }

    /// For a target that has no errors: warns if the script ends in one.
    pub fn warn_of_lost_error(&mut self, ending: &ScriptEnding) {
        if let ScriptEnding::Fails(fault, span) = ending {
            let message = format!(
                "{} has no run-time errors, so the result ends normally where the source fails",
                self.target
            );
            self.remarks.push(Diagnostic::warning(message).label(*span, &fault.message));
        }
    }

    /// The whole output, for a target that has no loops, no input and no errors.
    pub fn finite_text(&mut self, highest: char) -> Result<Vec<char>, Diagnostic> {
        let script = self.printable_script(highest)?;
        if let ScriptEnding::Never(span) = script.ending {
            let message = format!("the program never ends, and every {} program does", self.target);
            let hint = "brainfuck, $+-? and PlusOrMinus 2 have loops";
            return Err(point_at(
                Diagnostic::error(message).hint(hint),
                span,
                "it comes back here for ever",
            ));
        }
        self.warn_of_lost_error(&script.ending);
        Ok(script.start)
    }
}
