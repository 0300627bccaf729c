//! Jumps come back as the loops and ifs that a person would write, and still do the same.

use crate::front::Language;
use crate::ir::{print, validate_plain};
use crate::testing::{Case, agrees, for_all, literal, seeds};

/// The IR of a `$+-?` program after its first statement, which reads the input.
fn structure(text: &str) -> String {
    let lines = print(&Case::new(Language::Dollar, text, b"").program());
    lines[1..].iter().map(|(line, _)| line.replace("print character", "print") + "\n").collect()
}

#[test]
fn a_test_at_the_top_goes_into_the_header() {
    assert_eq!(structure("A?b-aB"), "while first != 0\n  first -= 1\nprint first\n");
}

#[test]
fn a_test_at_the_bottom_is_a_break() {
    let expected = "while true\n  first -= 1\n  if first != 0\n    break\nprint first\n";
    assert_eq!(structure("A-?a"), expected);
}

#[test]
fn two_arms_meet_again() {
    let expected = "if first == 0\n  first -= 1\nelse\n  first += 1\nprint first\n";
    assert_eq!(structure("?a+bA-B"), expected);
}

#[test]
fn two_ways_out_of_a_loop_that_meet_need_no_flag() {
    let text = structure("P?e-?o-pE+O++\n+");
    assert!(!text.contains("jump_to") && text.matches("break").count() == 2, "{text}");
}

#[test]
fn a_loop_with_two_entries_needs_a_flag() {
    assert!(structure("?bA+?cB-?caC").contains("if jump_to =="));
}

#[test]
fn a_flag_is_not_set_after_its_last_test() {
    let text = structure("?a-?b-?aB+\nA+\n+?c-?d+C-D-\n-");
    let last_test = text.rfind("jump_to ==").unwrap_or_else(|| panic!("{text}"));
    assert!(!text[last_test + 1..].contains("jump_to"), "{text}");
}

#[test]
fn random_tangles_of_jumps_keep_their_meaning() {
    let cases = seeds(3000).map(|mut rng| {
        let labels = rng.u8(1..9);
        let mut pieces: Vec<String> = (0..labels).map(|at| char::from(b'A' + at).into()).collect();
        for _ in 0..rng.usize(..30) {
            let jump = char::from(b'a' + rng.u8(..labels));
            let forms = ["-?j", "?j", "?j", "j", "+", "-", "$", "\n", "+\n", "?"];
            pieces.push(forms[rng.usize(..forms.len())].replace('j', &jump.to_string()));
        }
        rng.shuffle(&mut pieces);
        Case::new(Language::Dollar, &pieces.concat(), &[rng.u8(..6), rng.u8(..6)])
    });
    for_all(cases, |case| {
        let program = case.program();
        validate_plain(&program).unwrap();
        assert!(agrees(&program, &case.input, &literal::interpret(case, 2000)));
    });
}
