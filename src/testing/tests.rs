//! The tools of the property tests can tell wrong from right.

use super::programs::random_case;
use super::property::smallest_failure;
use super::{Case, Ending, Outcome, agrees, for_all, literal, seeds};
use crate::front::Language;

fn outcome(output: &str, ending: Ending) -> Outcome {
    Outcome { output: output.into(), ending }
}

fn brainfuck(text: &str, input: &[u8]) -> Case {
    Case::new(Language::Brainfuck, text, input)
}

#[test]
fn a_run_that_does_not_end_must_print_all_that_was_seen() {
    for ending in [Ending::Unknown, Ending::Endless] {
        let allows = |output| outcome("abc", ending).allows(&outcome(output, Ending::Unknown));
        assert_eq!(["", "ab", "abd", "abc", "abcd"].map(allows), [false, false, false, true, true]);
    }
}

#[test]
fn an_endless_run_may_not_end() {
    let finished = outcome("a", Ending::Finished);
    assert!(!outcome("a", Ending::Endless).allows(&finished));
    assert!(outcome("a", Ending::Unknown).allows(&finished));
}

#[test]
fn a_silent_loop_does_not_pass_for_one_that_prints() {
    let printing = brainfuck("+[.]", b"");
    let expected = literal::interpret(&printing, 1000);
    assert!(agrees(&printing.program(), b"", &expected));
    assert!(!agrees(&brainfuck("+[]", b"").program(), b"", &expected));
}

#[test]
fn a_failing_case_shrinks_to_what_makes_it_fail() {
    let case = brainfuck("+>><+[->++<]>[[-]<,.[>+<-]>>]>>.", &[200, 7, 9]);
    let never_echoes = |case: &Case| {
        let output = literal::interpret(case, 10_000).output;
        assert!(!case.input.iter().any(|byte| *byte > 20 && output.contains(byte)));
    };
    let (smallest, _) = smallest_failure([case], never_echoes).unwrap();
    assert_eq!((&*smallest.text, &smallest.input[..]), (",.", &[25][..]));
}

#[test]
#[should_panic(expected = r#"text: "[]""#)]
fn a_failure_names_the_shrunk_program() {
    let cases = seeds(10).map(|mut rng| random_case(Language::Brainfuck, &mut rng));
    for_all(cases, |case| assert!(!case.text.contains('[')));
}
