//! Conversion of brainfuck to `$+-?`, checked on every input of its promise.

use super::runners::{self, Behaviour, DollarRunner, MOST_STEPS, RunEnd, WATCHED};
use super::*;
use crate::convert::inputs::Inputs;

/// Each of two letters, moved on by 13 places. Other characters stay.
const ROT13: &str = include_str!("programs/rot13.b");
const SORT: &str = include_str!("programs/sort.b");
const DIVISION: &str = include_str!("programs/division.b");
const DECIMAL: &str = include_str!("programs/decimal.b");

/// Enough for any of those programs to end.
const AMPLE_STEPS: u64 = 1 << 24;
/// How long a result is run where its source ran out of steps.
const CUT_SHORT_STEPS: u64 = 100_000;

/// Returns the size of the result, or None if there is none.
fn check_everywhere(source: &Case, source_steps: u64) -> Option<usize> {
    let result = convert(source, Language::Dollar).ok()?;
    let converted = DollarRunner::new(&result.case.text);
    let inputs = source
        .options
        .for_inputs
        .as_deref()
        .map_or_else(Inputs::all, |pattern| Inputs::matching(pattern).unwrap());
    for pair in inputs.short_lines() {
        let Behaviour { output: mut expected, end } =
            runners::brainfuck(source.text.as_bytes(), &pair, source_steps);
        let is_cut_short = end == RunEnd::StillRunning && expected.len() < WATCHED;
        let Behaviour { output: mut actual, end: actual_end } =
            converted.run(pair, if is_cut_short { CUT_SHORT_STEPS } else { MOST_STEPS });
        if !result.remarks.contains("a byte of 128 or more") {
            let bytes: Vec<u8> = expected.iter().map(|byte| *byte as u8).collect();
            expected = as_text(&bytes).chars().map(u32::from).collect();
        }
        if end == RunEnd::StillRunning {
            // The source may have been stopped in the middle of a character.
            let whole_characters = expected.len().saturating_sub(char::MAX.len_utf8() - 1);
            let shared = whole_characters.min(if is_cut_short { actual.len() } else { WATCHED });
            actual.truncate(shared);
            expected.truncate(shared);
        } else {
            assert_eq!(actual_end, end, "{source:?} on {pair:?}");
        }
        assert_eq!(actual, expected, "{source:?} on {pair:?}");
    }
    Some(result.case.text.len())
}

/// Converts brainfuck, checks the result on every input, and returns its size.
fn checked_size(text: &str, pattern: Option<&str>) -> usize {
    let mut source = Case::new(Language::Brainfuck, text, &[]);
    source.options.for_inputs = pattern.map(String::from);
    check_everywhere(&source, 10_000_000).unwrap_or_else(|| panic!("{text} is refused"))
}

#[test]
fn what_two_registers_can_hold_stays_small() {
    let subtract_48 = "-".repeat(48);
    assert!(checked_size(&format!(",>,{subtract_48}[<+>-]<."), None) < 200);
    assert!(
        checked_size(",>,>++++[<<---->>-]<[>>+<<-]>>[<<<+>>>-]<<<.", Some("[a-z][\x01-\x09]")) < 40
    );
    for text in [
        ",+.",
        ",>,.<.",
        ",[.,]",
        ",[.-]",
        ",[>+++<-]>.",
        ",>,[<->-]<[>+<[-]]>.",
        ",[>+>+<<[-]]>[>.<]",
    ] {
        assert!(checked_size(text, None) < 600, "{text}");
    }
}

#[test]
fn rot13_converts() {
    assert_eq!(
        runners::brainfuck(ROT13.as_bytes(), b"Az-mN", AMPLE_STEPS).output,
        b"Nm-zA".map(u32::from)
    );
    assert!(checked_size(ROT13, None) < 10_000);
}

#[test]
fn a_sort_converts() {
    assert_eq!(
        runners::brainfuck(SORT.as_bytes(), b"xb", AMPLE_STEPS).output,
        b"bx".map(u32::from)
    );
    assert!(checked_size(SORT, None) < 2_000_000);
}

#[test]
fn a_division_converts() {
    assert_eq!(runners::brainfuck(DIVISION.as_bytes(), b"\x2f\x05", AMPLE_STEPS).output, [9, 2]);
    assert!(checked_size(DIVISION, None) < 2_000_000);
}

#[test]
fn printing_a_byte_in_decimal_converts() {
    assert_eq!(
        runners::brainfuck(DECIMAL.as_bytes(), b"{", AMPLE_STEPS).output,
        b"123".map(u32::from)
    );
    assert!(checked_size(DECIMAL, None) < 10_000);
}

#[test]
fn random_programs_convert() {
    let patterns = ["[0-9]?[0-9]?", "[\x00-\x05a-f]{2}", "[ -~]?", "[01]?[ -~]?"];
    let sources = seeds(200).map(|mut rng| {
        let cells = rng.i32(1..=4);
        let mut source =
            Case::new(Language::Brainfuck, &small_brainfuck(&mut rng, cells).text, &[]);
        source.text.insert_str(0, pick(&mut rng, &[",", ",<<,>>"]));
        source.options.for_inputs = (rng.u8(..20) > 0).then(|| pick(&mut rng, &patterns).into());
        (source.options.readable, source.options.precompute) = (rng.bool(), Some(100 * BUDGET));
        source
    });
    let mut converted = 0;
    for_all(sources, |source| {
        converted += usize::from(check_everywhere(source, SOURCE_STEPS).is_some())
    });
    assert!(converted >= 150, "{converted}");
}

#[test]
#[ignore = "needs ../shared; .ci/run runs it"]
fn the_shared_programs_convert_within_their_sizes() {
    let rows = std::fs::read_to_string("../shared/traps/to-dollar.jsonl").unwrap();
    for row in rows.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()) {
        let size = checked_size(row["source"].as_str().unwrap(), row["for_inputs"].as_str());
        assert!(size as u64 <= row["most_bytes"].as_u64().unwrap(), "{row}: {size}");
    }
}
