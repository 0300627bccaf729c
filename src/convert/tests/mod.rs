//! Seeded tests of the promise: random programs are converted, and both are run on random input.

mod dialects;
mod every_input;
mod minify;
pub mod runners;
mod to_brainfuck;
mod to_dollar;
mod to_printers;

use fastrand::Rng;

use super::Conversion;
use crate::diagnostic::Diagnostic;
use crate::front::{Language, Origin};
use crate::ir::Program;
use crate::options::{CellBits, EndOfInput};
use crate::testing::literal::interpret;
use crate::testing::programs::random_case;
use crate::testing::{Case, Ending, Outcome, catch_up, evaluate, for_all, seeds};

/// A source that takes longer is checked only as far as it got.
const SOURCE_STEPS: u64 = 20_000;
/// How long the result of such a source, or of an endless one, is watched.
const WATCHED_STEPS: u64 = 300_000;
/// How much of its output such a result must print. It can take a million steps for each byte.
const AWAITED_BYTES: usize = 100;
/// What evaluation may take, so that endless sources are given up on quickly.
const BUDGET: u64 = 300_000;

/// Random programs in the languages that jump.
fn on_registers(count: u64) -> impl Iterator<Item = Case> {
    let languages = [Language::Dollar, Language::Dollar, Language::PlusOrMinus2];
    let seeds = seeds(count).zip(languages.into_iter().cycle());
    seeds.map(|(mut rng, language)| random_case(language, &mut rng))
}

struct Converted {
    case: Case,
    program: Program,
    /// The messages of the notes and warnings.
    remarks: String,
}

fn convert(source: &Case, target: Language) -> Result<Converted, Diagnostic> {
    let origin =
        Origin { source: &source.source(), language: source.language, options: &source.options };
    let inputs = super::promised_inputs(origin, target).unwrap();
    let Conversion { code, remarks } =
        super::convert(source.program(), origin, inputs, target, &mut |_| {})?;
    Ok(Converted::new(target, &code, &remarks))
}

impl Converted {
    fn new(target: Language, code: &str, remarks: &[Diagnostic]) -> Self {
        let remarks: Vec<_> = remarks.iter().map(|remark| remark.message.as_str()).collect();
        let mut case = Case::new(target, code, &[]);
        case.options.precompute = Some(BUDGET);
        Self { program: case.program(), case, remarks: remarks.join("\n") }
    }

    /// Checks the promise on the source's input, as far as the warnings have not narrowed it.
    #[track_caller]
    fn check(&self, source: &Case) {
        let mut expected = interpret(source, SOURCE_STEPS);
        if expected.ending == Ending::Failed && self.remarks.contains("has no run-time errors") {
            expected.ending = Ending::Finished;
        }
        if !expected.has_ended() {
            // The literal interpreter may have stopped looking in the middle of a character.
            let last = expected.output.utf8_chunks().last();
            let unfinished = last.map_or(0, |chunk| chunk.invalid().len());
            expected.output.truncate(expected.output.len() - unfinished);
        }
        if self.remarks.contains("a byte of 128 or more") {
            expected.output = as_code_points(&expected.output).into();
        } else if self.remarks.contains("a byte that is not UTF-8") {
            expected.output = as_text(&expected.output).into();
        }
        let mut awaited = expected.clone();
        if !expected.has_ended() {
            awaited.output.truncate(AWAITED_BYTES);
        }
        let actual = catch_up(&self.program, &source.input, WATCHED_STEPS..1 << 32, &awaited);
        if !expected.has_ended() && actual.ending == Ending::Unknown {
            expected.output.truncate(actual.output.len().max(AWAITED_BYTES));
        }
        assert!(expected.allows(&actual), "{source:?}\nshould give {expected:?}\nnot {actual:?}");
    }
}

/// Each byte as the character with its number.
fn as_code_points(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// UTF-8, in which each stray byte stands for the character with its number.
fn as_text(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &as_code_points(chunk.invalid()))
        .collect()
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Small brainfuck in a random dialect. Unless a loop drifts, it keeps to `cells` cells, which lie
/// to the left of the start and are not neighbours.
fn small_brainfuck(rng: &mut Rng, cells: i32) -> Case {
    fn move_to(pointer: &mut i32, to: i32) -> String {
        let distance = to - std::mem::replace(pointer, to);
        (if distance < 0 { "<" } else { ">" }).repeat(distance.unsigned_abs() as usize)
    }
    fn block(rng: &mut Rng, cells: i32, pointer: &mut i32, depth: u32) -> String {
        let pieces = (0..rng.u32(1..8)).map(|_| match rng.u32(..10) {
            0..3 => pick(rng, &["+", "+", "-"]).repeat(pick(rng, &[1, 1, 1, 2, 3, 7, 32, 48])),
            3..5 => move_to(pointer, -2 * rng.i32(0..cells)),
            5..8 => pick(rng, &[".", ".", ".", ",", ",", "[-]"]).into(),
            _ if depth == 0 => String::new(),
            _ => {
                let home = *pointer;
                let body = block(rng, cells, pointer, depth - 1);
                let back = if rng.u32(..6) > 0 { move_to(pointer, home) } else { String::new() };
                format!("[{body}{back}{}]", pick(rng, &["-", "-", "-", ",", "[-]", ""]))
            }
        });
        pieces.collect()
    }
    let text = pick(rng, &["", ",", "+++"]).to_owned() + &block(rng, cells, &mut 0, 2);
    let mut case = Case::new(Language::Brainfuck, &text, &[]);
    if rng.bool() {
        case.options.cell_bits =
            pick(rng, &[CellBits::Sixteen, CellBits::ThirtyTwo, CellBits::SixtyFour]);
    }
    if rng.bool() {
        case.options.end_of_input = pick(rng, &[EndOfInput::Unchanged, EndOfInput::Max]);
    }
    case.options.precompute = Some(BUDGET);
    case
}
