//! Conversion of brainfuck to `$+-?`, checked on every input of its promise.

use super::runners::{self, Dollar, End, MOST_STEPS, WATCHED};
use super::*;
use crate::convert::inputs::Inputs;

/// Each of two letters, moved on by 13 places. Other characters stay.
const ROT13: &str = include_str!("programs/rot13.b");
const SORT: &str = include_str!("programs/sort.b");
const DIVISION: &str = include_str!("programs/division.b");
const DECIMAL: &str = include_str!("programs/decimal.b");

/// Returns the size of the result, or None if there is none.
fn check_everywhere(source: &Case, source_steps: u64) -> Option<usize> {
    let result = convert(source, Language::Dollar).ok()?;
    let converted = Dollar::new(&result.case.text);
    let inputs = source
        .options
        .for_inputs
        .as_deref()
        .map_or_else(Inputs::all, |pattern| Inputs::matching(pattern).unwrap());
    for pair in inputs.short_lines() {
        let (mut expected, end) = runners::brainfuck(source.text.as_bytes(), &pair, source_steps);
        let is_cut_short = end == End::StillRunning && expected.len() < WATCHED;
        let (mut actual, actual_end) =
            converted.run(pair, if is_cut_short { 100_000 } else { MOST_STEPS });
        if !result.remarks.contains("a byte of 128 or more") {
            let bytes: Vec<u8> = expected.iter().map(|byte| *byte as u8).collect();
            expected = as_text(&bytes).chars().map(u32::from).collect();
        }
        if end == End::StillRunning {
            // The source may have been stopped in the middle of a character.
            let shared = expected.len().saturating_sub(3).min(if is_cut_short {
                actual.len()
            } else {
                WATCHED
            });
            actual.truncate(shared);
            expected.truncate(shared);
        } else {
            assert_eq!(actual_end, end, "{source:?} on {pair:?}");
        }
        assert_eq!(actual, expected, "{source:?} on {pair:?}");
    }
    Some(result.case.text.len())
}

fn size_of(text: &str, pattern: Option<&str>) -> usize {
    let mut source = Case::new(Language::Brainfuck, text, &[]);
    source.options.for_inputs = pattern.map(String::from);
    check_everywhere(&source, 10_000_000).unwrap_or_else(|| panic!("{text} is refused"))
}

#[test]
fn what_two_registers_can_hold_stays_small() {
    let subtract_48 = "-".repeat(48);
    assert!(size_of(&format!(",>,{subtract_48}[<+>-]<."), None) < 200);
    assert!(size_of(",>,>++++[<<---->>-]<[>>+<<-]>>[<<<+>>>-]<<<.", Some("[a-z][\x01-\x09]")) < 40);
    for text in [
        ",+.",
        ",>,.<.",
        ",[.,]",
        ",[.-]",
        ",[>+++<-]>.",
        ",>,[<->-]<[>+<[-]]>.",
        ",[>+>+<<[-]]>[>.<]",
    ] {
        assert!(size_of(text, None) < 600, "{text}");
    }
}

#[test]
fn rot13_converts() {
    assert_eq!(runners::brainfuck(ROT13.as_bytes(), b"Az-mN", 1 << 24).0, b"Nm-zA".map(u32::from));
    assert!(size_of(ROT13, None) < 10_000);
}

#[test]
fn a_sort_converts() {
    assert_eq!(runners::brainfuck(SORT.as_bytes(), b"xb", 1 << 24).0, b"bx".map(u32::from));
    assert!(size_of(SORT, None) < 2_000_000);
}

#[test]
fn a_division_converts() {
    assert_eq!(runners::brainfuck(DIVISION.as_bytes(), b"\x2f\x05", 1 << 24).0, [9, 2]);
    assert!(size_of(DIVISION, None) < 2_000_000);
}

#[test]
fn printing_a_byte_in_decimal_converts() {
    assert_eq!(runners::brainfuck(DECIMAL.as_bytes(), b"{", 1 << 24).0, b"123".map(u32::from));
    assert!(size_of(DECIMAL, None) < 10_000);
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
        let size = size_of(row["source"].as_str().unwrap(), row["for_inputs"].as_str());
        assert!(size as u64 <= row["most_bytes"].as_u64().unwrap(), "{row}: {size}");
    }
}
