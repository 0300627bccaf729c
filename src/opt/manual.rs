//! Keeps the listings in `docs/optimiser.md` true. `TRYCMD=overwrite` brings them up to date.

use super::{
    FINISH, IDIOMS, ON_A_RING, RULES, SHORTCUTS, SIMPLIFY, optimise_watched, share_all_routines,
};
use crate::front::Language;
use crate::ir;
use crate::options::{Overflow, TapeShape};
use crate::testing::Case;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/optimiser.md");
const OPENING: &str = "```diff\n";

fn lines(program: &ir::Program) -> Vec<String> {
    ir::print(program).into_iter().map(|(line, _)| line).collect()
}

/// The source, and the first change that `pass` makes to it.
fn listing(pass: &str, source: &str) -> String {
    let program = program_for(pass, source);
    let mut before = lines(&program);
    let mut change = None;
    if pass == "routines" {
        // The pass itself leaves all but huge programs alone.
        change = Some(diff(&before, &lines(&share_all_routines(program))));
    } else {
        let steps = if pass == "precompute" { None } else { Some(0) };
        optimise_watched(program, steps, &mut |name, program| {
            let after = lines(program);
            if name == pass && after != before && change.is_none() {
                change = Some(diff(&before, &after));
            }
            before = after;
        });
    }
    let change = change.unwrap_or_else(|| panic!("{pass} does not change {source}"));
    format!("  {source}\n\n{change}")
}

/// `source`, in a language and a dialect that give `pass` something to do.
fn program_for(pass: &str, source: &str) -> ir::Program {
    let language = if pass == "registers" { Language::Dollar } else { Language::Brainfuck };
    let mut case = Case::new(language, source, &[]);
    match pass {
        "left end" | "visits" => case.options.tape = TapeShape::Right,
        "ring scans" => case.options.tape = TapeShape::Circular(30_000),
        "overflow" | "needless rules" => case.options.overflow = Overflow::Error,
        _ => {}
    }
    case.program()
}

/// Marks as changed all that lies between the lines that both begin with and those that both end with.
fn diff(before: &[String], after: &[String]) -> String {
    let head = before.iter().zip(after).take_while(|(old, new)| old == new).count();
    let tail = before[head..]
        .iter()
        .rev()
        .zip(after[head..].iter().rev())
        .take_while(|(old, new)| old == new)
        .count();
    let (old_end, new_end) = (before.len() - tail, after.len() - tail);
    let parts = [
        (' ', &before[..head]),
        ('-', &before[head..old_end]),
        ('+', &after[head..new_end]),
        (' ', &before[old_end..]),
    ];
    let marked = parts
        .into_iter()
        .flat_map(|(mark, lines)| lines.iter().map(move |line| format!("{mark} {line}\n")));
    marked.collect()
}

#[test]
fn the_manual_shows_every_pass() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let mut current = page.clone();
    let passes = [RULES, IDIOMS, SIMPLIFY, SHORTCUTS, FINISH, ON_A_RING].concat();
    for pass in passes.iter().map(|(name, _)| *name).chain(["precompute"]) {
        let heading = current
            .find(&format!("### {pass}\n"))
            .unwrap_or_else(|| panic!("{pass} has no section"));
        let mut from = heading;
        loop {
            let start = from + current[from..].find(OPENING).unwrap() + OPENING.len();
            let end = start + current[start..].find("```").unwrap();
            let source = current[start..].lines().next().unwrap().trim();
            let listing = listing(pass, source);
            current.replace_range(start..end, &listing);
            from = start + listing.len();
            let rest_of_section = current[from..].split("\n#").next().unwrap();
            if !rest_of_section.contains(OPENING) {
                break;
            }
        }
    }
    if std::env::var("TRYCMD").is_ok_and(|mode| mode == "overwrite") {
        std::fs::write(PAGE, current).unwrap();
    } else {
        assert_eq!(page, current);
    }
}
