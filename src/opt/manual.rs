//! Keeps the listings in `docs/optimiser.md` true. `TRYCMD=overwrite` brings them up to date.

use super::{FINISH, IDIOMS, ON_A_RING, SHORTCUTS, SIMPLIFY, optimise_watched, share_all_routines};
use crate::front::Language;
use crate::ir;
use crate::options::{Overflow, TapeShape};
use crate::testing::Case;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/optimiser.md");
const OPENING: &str = "```diff\n";

/// The source, and the first change that `pass` makes to it.
fn change(pass: &str, source: &str) -> String {
    let language = if pass == "registers" { Language::Dollar } else { Language::Brainfuck };
    let lines = |program: &ir::Program| -> Vec<String> {
        ir::print(program).into_iter().map(|(line, _)| line).collect()
    };
    let mut case = Case::new(language, source, &[]);
    match pass {
        "left end" | "visits" => case.options.tape = TapeShape::Right,
        "ring scans" => case.options.tape = TapeShape::Circular(30_000),
        "overflow" | "needless rules" => case.options.overflow = Overflow::Error,
        _ => {}
    }
    let program = case.program();
    let (mut before, mut change) = (lines(&program), None);
    // The pass itself leaves all but huge programs alone.
    let program = if pass == "routines" { share_all_routines(program) } else { program };
    if pass == "routines" {
        change = Some((before.clone(), lines(&program)));
    }
    optimise_watched(program, (pass != "precompute").then_some(0), &mut |name, program| {
        let after = lines(program);
        if name == pass && after != before {
            change.get_or_insert((before.clone(), after.clone()));
        }
        before = after;
    });
    let (before, after) = change.unwrap_or_else(|| panic!("{pass} does not change {source}"));
    let head = before.iter().zip(&after).take_while(|(old, new)| old == new).count();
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
    format!("  {source}\n\n{}", marked.collect::<String>())
}

#[test]
fn the_manual_shows_every_pass() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let mut current = page.clone();
    for pass in [IDIOMS, SIMPLIFY, SHORTCUTS, FINISH, ON_A_RING]
        .concat()
        .iter()
        .map(|(name, _)| *name)
        .chain(["precompute", "needless rules"])
    {
        let heading = current
            .find(&format!("### {pass}\n"))
            .unwrap_or_else(|| panic!("{pass} has no section"));
        let mut from = heading;
        loop {
            let start = from + current[from..].find(OPENING).unwrap() + OPENING.len();
            let end = start + current[start..].find("```").unwrap();
            let listing = change(pass, current[start..].lines().next().unwrap().trim());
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
