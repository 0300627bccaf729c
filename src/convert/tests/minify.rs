//! From a language to itself.

use super::*;
use crate::front::describe;

fn minified(language: Language, text: &str) -> String {
    convert(&Case::new(language, text, &[]), language).unwrap().case.text
}

#[test]
fn brainfuck_loses_what_makes_no_difference() {
    for (source, result) in [
        (",[>+<- +- ] clean up [-][.]", ","),
        ("[a comment, with. commands] ,[.,]", ",[.,]"),
        (",>+<.>-<+.", ",.+."),
        (",[>+>+<<-]>.>[-]", ",[->+<]>."),
        (",.+++[-]+.[>]", ",.[-]+."),
        (",[[.-]]", ",[.-]"),
        (",.+[]>.", ",.+[]>."),
        (",.[-]+[]>.", ",.[-]+[]"),
        // These may never end, which can be seen.
        (",[--]", ",[--]"),
        (",[>+]", ",[>+]"),
        // Only the moves that keep the pointer right of its start stay.
        (">>>,[-<+>]<.", ">,[<+>-]<."),
        (">>>,[<]>.", ">>>,[<]>."),
    ] {
        assert_eq!(minified(Language::Brainfuck, source), result, "{source}");
    }
}

#[test]
fn the_dialect_decides_what_cancels() {
    let mut source = Case::new(Language::Brainfuck, &format!(",{}[.[-]]+,.", "+".repeat(256)), &[]);
    assert_eq!(convert(&source, Language::Brainfuck).unwrap().case.text, ",[.[-]],.");
    (source.options.cell_bits, source.options.end_of_input) =
        (CellBits::Sixteen, EndOfInput::Unchanged);
    assert_eq!(convert(&source, Language::Brainfuck).unwrap().case.text, source.text);
}

#[test]
fn a_test_goes_with_what_it_skips() {
    for (source, result) in [
        ("+ - ? +$$", "+"),
        ("??+", "+"),
        ("???+", "?+"),
        ("x+++\nX+$-$", "+"),
        ("Q?z-\nqZ", "A?b-\naB"),
    ] {
        assert_eq!(minified(Language::Dollar, source), result, "{source}");
    }
}

#[test]
fn a_grid_loses_what_the_pointer_cannot_reach() {
    assert_eq!(minified(Language::PlusOrMinus2, ">-V_down\n^+<_back\nthe_rest"), ">-V\n^+<");
}

#[test]
fn readable_drops_only_comments() {
    for (language, source, result) in [
        (Language::Brainfuck, "[x] +- y ,.", "[]+-,."),
        (Language::Dollar, "+ - ? $$", "+-$$"),
        (Language::PlusOrMinus, "+ - +", "+-+"),
        (Language::Semihash, "; # ;", ";#;"),
    ] {
        let mut source = Case::new(language, source, &[]);
        source.options.readable = true;
        assert_eq!(convert(&source, language).unwrap().case.text, result);
    }
}

#[test]
fn the_result_does_the_same_and_is_never_longer() {
    for language in crate::front::LANGUAGES.iter().map(|description| description.language) {
        let count =
            if matches!(language, Language::Brainfuck | Language::Dollar) { 500 } else { 80 };
        let sources = seeds(count).map(|mut rng| {
            let mut source = random_case(language, &mut rng);
            if language == Language::Brainfuck && rng.bool() {
                source = Case { input: source.input, ..small_brainfuck(&mut rng, 4) };
            }
            (source.options.precompute, source.options.stacked_labels) = (Some(BUDGET), true);
            source.options.input = None;
            source
        });
        for_all(sources, |source| {
            let mut result = convert(source, language).unwrap();
            result.case.options = source.options.clone();
            result.program = result.case.program();
            result.check(source);
            let longest = match language {
                // A comment in a grid takes up a cell, and the end of a file can be a command.
                Language::PlusOrMinus2 | Language::Dollar => source.text.len(),
                Language::Ook => "Ook. ".len() * source.text.matches(['.', '?', '!']).count(),
                _ => source
                    .text
                    .chars()
                    .filter(|command| describe(language).rules.commands().contains(*command))
                    .count(),
            };
            assert!(result.case.text.len() <= longest, "{source:?}: {}", result.case.text);
        });
    }
}
