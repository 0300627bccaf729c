//! What comes along with a program that is copied from a web page, or from another interpreter.

use super::{Findings, Mistake};
use crate::diagnostic::Diagnostic;
use crate::front::Origin;
use crate::front::rules::Rules;
use crate::ir::{Kind, Program};
use crate::source::Span;

/// How HTML writes the characters that are commands somewhere.
const ENTITIES: [(&str, char); 7] = [
    ("&gt;", '>'),
    ("&lt;", '<'),
    ("&#62;", '>'),
    ("&#60;", '<'),
    ("&#43;", '+'),
    ("&#91;", '['),
    ("&#93;", ']'),
];

/// Finds commands that are still written as HTML writes them, such as `&gt;`.
pub(super) fn check(text: &str, rules: &dyn Rules, found: &mut Findings) {
    if !text.contains('&') {
        return;
    }
    // A web page escapes a character everywhere. If the text still has a plain `>`, then its `&gt;`
    // was typed on purpose.
    let is_escaped = |command: char| rules.commands().contains(command) && !text.contains(command);
    let escaped: Vec<_> =
        ENTITIES.into_iter().filter(|(_, command)| is_escaped(*command)).collect();
    for (at, _) in text.match_indices('&') {
        let stands_here = |(entity, _): &&(&str, char)| text[at..].starts_with(entity);
        let Some((entity, command)) = escaped.iter().find(stands_here) else { continue };
        found.add(Mistake::Entity, || {
            Diagnostic::warning(format!(
                "`{entity}` is how a web page writes `{command}`, and is not a command"
            ))
            .at(Span::new(at, at + entity.len()))
            .hint(format!(
                "replace each `{entity}` with `{command}`, or copy the program as the page shows it"
            ))
        });
    }
}

/// Some interpreters take what follows a `!` for the program's input.
pub(super) fn check_for_input(program: &Program, origin: Origin, found: &mut Findings) {
    let (text, rules) = (origin.source.text(), origin.rules());
    let Some(separator) = rules.input_separator(text) else { return };
    let (before, after) = (&text[..separator], &text[separator + 1..]);
    // In a comment, a `!` follows a word. And more code after it would show that the program goes on.
    let follows_code =
        before.trim_end().ends_with(|last| rules.is_code(last)) || before.ends_with('\n');
    let is_mostly_text = 2 * rules.likeness(after) < after.trim().chars().count();
    let reads = || program.any(&|kind| matches!(kind, Kind::Read(_))) && before.contains(',');
    if follows_code && is_mostly_text && origin.options.input.is_none() && reads() {
        found.add(Mistake::InputInSource, || {
            Diagnostic::warning(
                "the text after this `!` looks like the program's input, but it is read as code",
            )
            .at(Span::new(separator, separator + 1))
            .hint("add --bang to make it the input")
        });
    }
}
