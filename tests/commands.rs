//! Transcripts of commands: those in `tests/cmd`, and the console blocks of the README and the docs.
//!
//! `TRYCMD=overwrite cargo test --test commands` brings them up to date.

mod common;

fn replay(patterns: &[&str]) {
    common::require_compilers();
    let suite = trycmd::TestCases::new();
    suite.timeout(common::DEADLINE).env("NO_COLOR", "1");
    for pattern in patterns {
        suite.case(pattern);
    }
    suite.run();
}

#[test]
fn transcripts() {
    replay(&["tests/cmd/**/*.trycmd"]);
}

#[test]
fn documentation() {
    replay(&["README*.md", "docs/*.md"]);
}

/// trycmd passes over a command that it does not know, so a console block may hold no other.
#[test]
fn console_blocks_hold_only_esox() {
    let pages =
        std::fs::read_dir(common::project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    for page in pages.chain([common::project("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = text.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
        for command in blocks.flat_map(str::lines).filter_map(|line| line.strip_prefix("$ ")) {
            assert!(command.starts_with("esox "), "{}: {command}", page.display());
        }
    }
}
