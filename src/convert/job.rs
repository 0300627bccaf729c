//! One conversion under way, and the refusals and warnings that the targets share.

use std::cell::OnceCell;

use super::behaviour::{Budget, Input, Obstacle, Run};
use super::inputs::Inputs;
use super::listing::{LARGEST_RESULT, too_large};
use super::script::{Ending, Script};
use crate::diagnostic::Diagnostic;
use crate::eval::{Code, Machine, Memory, Stop};
use crate::front::Origin;
use crate::ir::{self, Encoding, Kind, Program, Statement};
use crate::opt;
use crate::options::{EndOfInput, Options};
use crate::source::Span;

/// Some seconds' worth.
const DEFAULT_STEPS: u64 = 5_000_000_000;
/// Finding the statement that printed a byte is only for a message, so it gets far fewer.
const STEPS_TO_LOCATE: u64 = 100_000_000;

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
    pub remarks: Vec<Diagnostic>,
}

/// A run that met an obstacle.
pub struct Unfinished {
    pub obstacle: Obstacle,
    pub span: Span,
    /// What was printed up to there.
    pub output: Vec<u8>,
}

impl Unfinished {
    pub fn new(obstacle: Obstacle, run: &Run) -> Self {
        Self { obstacle, span: run.span(), output: run.output().to_vec() }
    }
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

    pub fn has_read(&self) -> bool {
        ir::any(&self.program.body, &|kind| matches!(kind, Kind::Read(_)))
    }

    /// What the program does, if it does it without input.
    pub fn evaluate(&mut self) -> Result<Script<u8>, Unfinished> {
        let code = self.code();
        let mut run = Run::new(self.program, &code);
        let has_few_states = self.program.tape.is_none() && self.program.arithmetic.is_wrapping();
        run.is_bounded =
            has_few_states || !ir::any(&self.program.body, &|kind| matches!(kind, Kind::Loop(_)));
        run.resume(Input::Unknown, &mut self.budget)
            .map_err(|obstacle| Unfinished::new(obstacle, &run))
    }

    /// What the program does, for a target that has no input and no character above `highest`.
    pub fn text(&mut self, highest: char) -> Result<Script<char>, Diagnostic> {
        let script =
            self.evaluate().map_err(|unfinished| self.refuse_text(&unfinished, highest))?;
        self.check_script(&script, highest)?;
        Ok(script.characters())
    }

    /// Refuses output that is not UTF-8, or has a character above `highest`.
    pub fn check_script(&self, script: &Script<u8>, highest: char) -> Result<(), Diagnostic> {
        self.check_text(&script.start, 0, highest)?;
        self.check_text(&script.cycle, script.start.len(), highest)
    }

    /// Names the obstacle, unless the output so far shows that getting past it would not help.
    pub fn refuse_text(&self, unfinished: &Unfinished, highest: char) -> Diagnostic {
        let whole_characters = match str::from_utf8(&unfinished.output) {
            Err(cut) if cut.error_len().is_none() => &unfinished.output[..cut.valid_up_to()],
            _ => &unfinished.output,
        };
        self.check_text(whole_characters, 0, highest)
            .err()
            .unwrap_or_else(|| self.refuse(unfinished))
    }

    /// Checks `bytes`, which come after `before` others.
    fn check_text(&self, bytes: &[u8], before: usize, highest: char) -> Result<(), Diagnostic> {
        let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(()) };
        let target = self.target;
        let too_high = chunk.valid().char_indices().find(|(_, character)| *character > highest);
        let (offset, refusal) = match (too_high, chunk.invalid()) {
            (Some((offset, character)), _) => {
                let (character, highest) = (u32::from(character), u32::from(highest));
                let message = format!(
                    "the output holds U+{character:04X}, and {target} prints nothing above U+{highest:04X}"
                );
                (
                    offset,
                    Diagnostic::error(message).hint("brainfuck and $+-? can print any character"),
                )
            }
            (None, [byte, ..]) => {
                let message = format!(
                    "the output holds the byte 0x{byte:02X} where it is not UTF-8, and {target} prints only text"
                );
                let hint = "only brainfuck can print any byte";
                (chunk.valid().len(), Diagnostic::error(message).hint(hint))
            }
            (None, []) => return Ok(()),
        };
        Err(place(refusal, self.printer_of(before + offset), "printed here"))
    }

    /// The statement that prints the byte at `offset`. Optimised code would have merged it with others.
    fn printer_of(&self, offset: usize) -> Span {
        let code = Code::compile(self.program);
        let mut machine = Machine::new(&code);
        match machine.run(&mut Memory::new(Some(&[]), offset), STEPS_TO_LOCATE) {
            Stop::Interrupted => machine.span(),
            _ => Span::NOWHERE,
        }
    }

    pub fn refuse(&self, Unfinished { obstacle, span, .. }: &Unfinished) -> Diagnostic {
        let target = self.target;
        let (message, label, hint) = match obstacle {
            Obstacle::WantsInput => (
                format!("the program reads input, and {target} has none"),
                "this depends on the input",
                "fix the input with --input TEXT (--input '' for none), or convert to brainfuck or $+-?",
            ),
            Obstacle::OutOfSteps => (
                format!(
                    "{target} needs to know the output, and the program neither ends nor repeats within {} steps",
                    self.budget.total
                ),
                "it got this far",
                "allow more steps with a larger --precompute, or convert to brainfuck",
            ),
            Obstacle::TooMuchOutput => (
                format!(
                    "{target} needs to know the output, and the program prints over {} MiB without ending or repeating",
                    LARGEST_RESULT >> 20
                ),
                "it got this far",
                "convert to brainfuck, which keeps the program's loops",
            ),
            Obstacle::OutOfTape(fault) => (
                format!("{target} needs to know the output, and before that {}", fault.message),
                "it got this far",
                fault.hint.as_str(),
            ),
        };
        place(Diagnostic::error(message).hint(hint), *span, label)
    }

    /// A result is found too large far from the source, so this gives that refusal a place.
    pub fn placed(&self, mut refusal: Diagnostic) -> Diagnostic {
        if refusal != too_large() {
            return refusal;
        }
        if self.reads_bytes() && self.origin.options.for_inputs.is_none() {
            refusal.hint =
                refusal.hint.map(|hint| format!("{hint}, or narrow it with --for-inputs"));
        }
        let (_, span) = deepest_print(&self.program.body).unwrap_or_default();
        place(refusal, span, "the result would have to print all that this does")
    }

    /// For a target that has no errors: warns if the script ends in one.
    pub fn warn_of_lost_error(&mut self, ending: &Ending) {
        if let Ending::Fails(fault, span) = ending {
            let message = format!(
                "{} has no run-time errors, so the result ends normally where the source fails",
                self.target
            );
            self.remarks.push(Diagnostic::warning(message).label(*span, &fault.message));
        }
    }

    /// The whole output, for a target that has no loops, no input and no errors.
    pub fn finite_text(&mut self, highest: char) -> Result<Vec<char>, Diagnostic> {
        let script = self.text(highest)?;
        if let Ending::Never(span) = script.ending {
            let message = format!("the program never ends, and every {} program does", self.target);
            let hint = "brainfuck, $+-? and PlusOrMinus 2 have loops";
            return Err(place(
                Diagnostic::error(message).hint(hint),
                span,
                "it comes back here for ever",
            ));
        }
        self.warn_of_lost_error(&script.ending);
        Ok(script.start)
    }
}

/// The print with the most loops around it, and how many those are.
fn deepest_print(block: &[Statement]) -> Option<(usize, Span)> {
    let prints = block.iter().filter_map(|statement| match &statement.kind {
        Kind::Print(..) => Some((0, statement.span)),
        Kind::Loop(repeated) => {
            deepest_print(&repeated.body).map(|(depth, span)| (depth + 1, span))
        }
        Kind::If(branch) => deepest_print(&branch.then).max(deepest_print(&branch.otherwise)),
        _ => None,
    });
    prints.max()
}

/// Points at `span`, unless that stands for no place in the source.
pub fn place(diagnostic: Diagnostic, span: Span, label: &str) -> Diagnostic {
    if span == Span::NOWHERE { diagnostic } else { diagnostic.label(span, label) }
}
