//! An optimised program prints the same and ends the same as the program run step by step, both
//! in the interpreter and as machine code.

#![no_main]

use esox::internal::{LANGUAGES, Patience, Stop};
use esox::{CellBits, EndOfInput, Io, Language, Options, Overflow, TapeShape};
use esox_fuzz::{STEPS, execute};

/// The first four bytes choose the options, and the next four are the input. Each of the rest
/// stands for one command.
///
/// One byte can make several choices: `width` picks among four widths of cell, so `width / 4` is
/// free to pick the tape.
fn compare(bytes: &[u8]) {
    let Some((&[kind, width, end, budget], bytes)) = bytes.split_first_chunk() else { return };
    let Some((input, bytes)) = bytes.split_first_chunk::<4>() else { return };
    let language = pick(
        kind,
        &[Language::Brainfuck, Language::Brainfuck, Language::Dollar, Language::PlusOrMinus2],
    );
    let extra = match language {
        Language::Dollar => "+-$?ABCDabcd\n",
        Language::PlusOrMinus2 => "\n",
        _ => "",
    };
    let alphabet = [LANGUAGES[language as usize].rules.commands(), extra].concat().into_bytes();
    let source: Vec<u8> = bytes.iter().map(|byte| pick(*byte, &alphabet)).collect();

    let mut options = Options::default();
    options.cell_bits = pick(
        width,
        &[CellBits::Eight, CellBits::Sixteen, CellBits::ThirtyTwo, CellBits::SixtyFour],
    );
    options.end_of_input = pick(end, &[EndOfInput::Zero, EndOfInput::Unchanged, EndOfInput::Max]);
    let ring = TapeShape::Circular(1 + u64::from(budget / 8));
    options.tape = pick(width / 4, &[TapeShape::Both, TapeShape::Both, TapeShape::Right, ring]);
    options.overflow = pick(width / 16, &[Overflow::Wrap, Overflow::Wrap, Overflow::Error]);
    options.io = pick(end / 3, &[Io::Bytes, Io::Bytes, Io::Unicode, Io::Numbers]);
    options.precompute = Some(pick(budget, &[0, 0, 7, 60, 1000]));
    options.readable = true;
    let Some((plain_stop, expected)) = execute(&source, language, &options, input, STEPS, None)
    else {
        return;
    };
    options.readable = false;
    let has_ended = matches!(plain_stop, Stop::Finished | Stop::Failed(..));
    let steps = if has_ended { 100 * STEPS } else { STEPS };
    let patience = pick(kind / 4, &[None, Some(Patience::None), Some(Patience::Little)]);
    let (optimised_stop, output) =
        execute(&source, language, &options, input, steps, patience).unwrap();

    let context = format!("{} on {input:?} with {options:?}, {patience:?}", source.escape_ascii());
    if has_ended {
        assert_eq!((optimised_stop, output), (plain_stop, expected), "{context}");
    } else if matches!(optimised_stop, Stop::OutOfSteps | Stop::Interrupted) {
        assert!(output.starts_with(&expected) || expected.starts_with(&output), "{context}");
    } else {
        assert!(output.starts_with(&expected), "{context}");
        assert!(plain_stop != Stop::Hangs || optimised_stop == Stop::Hangs, "{context}");
    }
}

fn pick<T: Copy>(byte: u8, choices: &[T]) -> T {
    choices[usize::from(byte) % choices.len()]
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| compare(bytes));
