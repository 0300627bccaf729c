//! The refusals that the targets share. Each gives the reason, a place in the source and a way out.

use super::behaviour::{Obstacle, Unfinished};
use super::job::Job;
use super::script::Script;
use super::size_limit::{LARGEST_RESULT_IN_MIB, too_large};
use crate::diagnostic::Diagnostic;
use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::ir::{Kind, Statement};
use crate::source::Span;

/// The steps allowed for finding the statement that printed a byte. That only serves a message, so
/// it gets far fewer than evaluation does.
const STEPS_TO_LOCATE: u64 = 100_000_000;

impl Job<'_> {
    /// Refuses output that is not UTF-8, or has a character above `highest`.
    pub fn check_script(&self, script: &Script<u8>, highest: char) -> Result<(), Diagnostic> {
        self.check_text(&script.start, 0, highest)?;
        self.check_text(&script.cycle, script.start.len(), highest)
    }

    /// Names the obstacle, unless the output so far shows that getting past it would not help.
    pub fn refuse_text(&self, unfinished: &Unfinished, highest: char) -> Diagnostic {
        // The run may have stopped in the middle of a character, which is no fault of the output.
        let whole_characters = match str::from_utf8(&unfinished.output) {
            Err(cut) if cut.error_len().is_none() => &unfinished.output[..cut.valid_up_to()],
            _ => &unfinished.output,
        };
        match self.check_text(whole_characters, 0, highest) {
            Err(unprintable) => unprintable,
            Ok(()) => self.refuse(unfinished),
        }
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
        Err(point_at(refusal, self.span_that_prints(before + offset), "printed here"))
    }

    /// The statement that prints the byte at `offset`. This runs the plain program, because the
    /// optimiser merges prints.
    fn span_that_prints(&self, offset: usize) -> Span {
        let code = Code::compile(self.program);
        let mut machine = Machine::new(&code);
        match machine.run(&mut MemoryHost::new(Some(&[]), offset), STEPS_TO_LOCATE) {
            Stop::Interrupted => machine.span(),
            _ => Span::NOWHERE,
        }
    }

    /// Says why the output could not be found.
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
                    "{target} needs to know the output, and the program prints over {LARGEST_RESULT_IN_MIB} MiB without ending or repeating"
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
        point_at(Diagnostic::error(message).hint(hint), *span, label)
    }

    /// The code that finds a result too large knows nothing of the source. This points that refusal
    /// at the most deeply nested print, which is the likeliest cause. Other refusals pass
    /// unchanged.
    pub fn with_place_if_too_large(&self, mut refusal: Diagnostic) -> Diagnostic {
        if refusal != too_large() {
            return refusal;
        }
        if self.reads_bytes() && self.origin.options.for_inputs.is_none() {
            refusal.hint =
                refusal.hint.map(|hint| format!("{hint}, or narrow it with --for-inputs"));
        }
        let span = deepest_print(&self.program.body).unwrap_or_default().span;
        point_at(refusal, span, "the result would have to print all that this does")
    }
}

/// Prints are ordered by their depth first.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct NestedPrint {
    /// How many loops are around it.
    depth: usize,
    span: Span,
}

fn deepest_print(block: &[Statement]) -> Option<NestedPrint> {
    let prints = block.iter().filter_map(|statement| match &statement.kind {
        Kind::Print(..) => Some(NestedPrint { depth: 0, span: statement.span }),
        Kind::Loop(repeated) => {
            let print = deepest_print(&repeated.body)?;
            Some(NestedPrint { depth: print.depth + 1, ..print })
        }
        Kind::If(branch) => deepest_print(&branch.then).max(deepest_print(&branch.otherwise)),
        _ => None,
    });
    prints.max()
}

/// Points at `span`, unless that stands for no place in the source.
pub fn point_at(diagnostic: Diagnostic, span: Span, label: &str) -> Diagnostic {
    if span == Span::NOWHERE { diagnostic } else { diagnostic.label(span, label) }
}
