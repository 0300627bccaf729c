//! What each front end makes of its text. The optimiser's tests run the results.

use super::plusorminus2::Grid;
use super::{LANGUAGES, Language, parse};
use crate::ir::print;
use crate::testing::Case;

/// Each statement, with the text of its span.
fn lowered(language: Language, text: &str) -> Vec<String> {
    let lines = print(&Case::new(language, text, b"").program());
    let piece = |span: crate::source::Span| &text[span.range()];
    lines.iter().map(|(line, span)| format!("{line} <{}>", span.map_or("", piece))).collect()
}

#[test]
fn the_table_is_in_the_order_of_the_variants() {
    for (index, description) in LANGUAGES.iter().enumerate() {
        assert_eq!(description.language as usize, index);
    }
}

#[test]
fn brainfuck_folds_a_run_and_keeps_its_span() {
    let expected = ["cell[0] += 2 <++>", "while cell[0] != 0 <[>", "  move -2 <<<>"];
    assert_eq!(lowered(Language::Brainfuck, "++ and [<<]"), expected);
}

#[test]
fn brainfuck_points_at_each_unmatched_bracket() {
    let case = Case::new(Language::Brainfuck, "[]] [[]", b"");
    let errors = parse(&case.source(), case.language, &case.options).unwrap_err();
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.labels[0].0.start)), [2, 4]);
}

#[test]
fn a_minus_prints_before_it_subtracts() {
    let expected =
        ["accumulator += 2 <++>", "print character accumulator <->", "accumulator -= 1 <->"];
    assert_eq!(lowered(Language::PlusOrMinus, "++-"), expected);
}

#[test]
fn a_hash_prints_and_resets() {
    let expected =
        ["counter += 2 <;;>", "print byte remainder(counter, 127) <#>", "counter = 0 <#>"];
    assert_eq!(lowered(Language::Semihash, ";;#"), expected);
}

#[test]
fn a_dollar_leaves_no_statement_and_the_end_of_the_file_prints_once() {
    let statements = |text| lowered(Language::Dollar, text).split_off(1);
    assert_eq!(statements("$++$"), ["second += 2 <++>", "print character first <>"]);
    assert_eq!(statements("$\n"), ["print character second <\n>"]);
}

#[test]
fn a_grid_is_cut_to_its_shortest_row_and_column() {
    let size = |text| (Grid::cut(text).width, Grid::cut(text).height);
    assert_eq!(["+++\n++\n\n", "++\n+ +\n +", "\n++"].map(size), [(2, 2), (2, 2), (0, 0)]);
}

#[test]
fn arrows_vanish_and_a_run_can_go_leftwards() {
    assert_eq!(lowered(Language::PlusOrMinus2, ">>V\n++<"), ["accumulator += 2 <++>"]);
}
