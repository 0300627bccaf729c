//! `$+-?`: labels, jumps, and the characters that look like comments but are not.
//!
//! Only what control can reach is looked at, since jumping over a comment is how one is written.

use std::collections::HashSet;

use super::{Findings, Mistake, fault_ahead, ranges};
use crate::diagnostic::Diagnostic;
use crate::front::Origin;
use crate::front::dollar::{self, Labels, Token, missing_label, token_at};
use crate::ir::{Fault, Program};
use crate::source::Span;

pub(super) fn check(program: &Program, origin: Origin, found: &mut Findings) {
    let text = origin.source.text();
    let labels = dollar::labels(text);
    let is_reached = reached(text, &labels);
    let tokens = || dollar::tokens(text).filter(|token| is_reached[token.span.range().start]);
    check_last_line(text, &is_reached, found);
    for token in tokens().filter(|token| token.text == "?") {
        check_skip(text, token, found);
    }
    // None of these three finds damage, so they are not run at all when only that is wanted.
    if found.wants(Mistake::CertainFault) {
        check_jumps(text, tokens().filter(Token::is_jump), &labels, found);
        check_labels(text, tokens(), &labels, found);
        check_prints(program, origin, found);
    }
}

/// For each offset, whether a token that starts there can run.
/// A jump without a label counts as passed, so that one mistake does not hide the next.
fn reached(text: &str, labels: &Labels) -> Vec<bool> {
    let (mut is_reached, mut pending) = (vec![false; text.len() + 1], vec![0]);
    while let Some(at) = pending.pop() {
        let Some(token) = token_at(text, at) else { continue };
        if std::mem::replace(&mut is_reached[at], true) {
            continue;
        }
        if token.text == "?" {
            pending.extend(token_at(text, token.next()).map(|skipped| skipped.next()));
        }
        let label = token.destination(labels);
        pending.push(label.map_or(token.next(), |label| label.range().start));
    }
    is_reached
}

/// An editor may add a blank line at the end, and every line prints.
fn check_last_line(text: &str, is_reached: &[bool], found: &mut Findings) {
    let body = text.strip_suffix('\n').unwrap_or(text);
    let Some((earlier, line)) = body.rsplit_once('\n') else { return };
    // An editor for DOS may end a file with Ctrl-Z.
    let is_blank = line.chars().all(|character| character.is_whitespace() || character == '\x1a');
    if is_blank && is_reached[body.len()] {
        found.add(Mistake::BlankLastLine, || {
            Diagnostic::warning("the last line is blank, so it prints the current register again")
                .at(Span::new(earlier.len() + 1, body.len()))
                .hint("every line prints at its end; remove this one unless that is meant")
        });
    }
}

/// In `? +`, it is the space that is skipped.
fn check_skip(text: &str, question: Token, found: &mut Findings) {
    let is_space = |character: char| character.is_whitespace() && character != '\n';
    let rest = &text[question.next()..];
    let after_spaces = rest.trim_start_matches(is_space);
    if after_spaces.len() < rest.len() {
        let (mistake, meant) = match after_spaces.chars().next() {
            None | Some('\n') => (Mistake::TrailingSpace, "the line end"),
            _ => (Mistake::SkippedSpace, "the command after it"),
        };
        found.add(mistake, || {
            Diagnostic::warning(format!("this `?` skips a space, and not {meant}"))
                .at(question.span)
                .hint("`?` skips the next character, whatever it is; remove the space")
        });
    }
}

/// Finds jumps without a label, and words that were meant as comments. A comment gets one warning,
/// however many letters it has.
fn check_jumps<'a>(
    text: &str,
    jumps: impl Iterator<Item = Token<'a>>,
    labels: &Labels,
    found: &mut Findings,
) {
    let mut comment_end = 0;
    for jump in jumps {
        let start = jump.span.range().start;
        if start < comment_end {
            continue;
        }
        let has_label = jump.destination(labels).is_some();
        // In code, a jump follows a jump only if the first can be skipped: `?nh`.
        let is_word = !text[..start].ends_with('?')
            && token_at(text, jump.next()).is_some_and(|next| next.is_jump());
        if is_word {
            let rest = &text[start..];
            let letters = rest.find(|next: char| !next.is_ascii_lowercase()).unwrap_or(rest.len());
            comment_end = start + rest.find(['\n', '$', '+', '?']).unwrap_or(rest.len());
            found.add(Mistake::WordThatJumps, || {
                let (letter, label) = (&rest[..1], rest[..1].to_ascii_uppercase());
                let effect = match has_label {
                    true => format!("`{letter}` jumps to `{label}`"),
                    false => format!("`{letter}` fails, because there is no label `{label}`"),
                };
                Diagnostic::warning("this word is not a comment: every lower-case letter jumps")
                    .label(Span::new(start, start + letters), effect)
                    .hint("remove it, or jump over it: `z a comment Z`")
            });
        } else if !has_label {
            found.add(Mistake::MissingLabel, || {
                let fault = missing_label(jump);
                Diagnostic::warning(fault.message).at(jump.span).hint(fault.hint)
            });
        }
    }
}

/// Finds a label that stands twice, since jumps reach only the first.
fn check_labels<'a>(
    text: &str,
    reached: impl Iterator<Item = Token<'a>>,
    labels: &Labels,
    found: &mut Findings,
) {
    let wanted: HashSet<_> =
        reached.filter(Token::is_jump).map(|jump| jump.wanted_label()).collect();
    // A capital that is part of a word is taken for a comment.
    let is_in_word = |span: Span| {
        let (before, after) = (&text[..span.range().start], &text[span.range().end..]);
        let is_capital = |character: char| character.is_ascii_uppercase();
        before.ends_with(is_capital) || after.starts_with(is_capital)
    };
    for label in dollar::tokens(text).filter(Token::is_label) {
        let first = labels[label.text];
        // If a jump wants this label, all is well only when the first is real and the second is in
        // a comment. If none does, it takes two real labels to suggest a mistake.
        let matters = match wanted.contains(label.text) {
            true => !is_in_word(label.span) || is_in_word(first),
            false => !is_in_word(label.span) && !is_in_word(first),
        };
        if first != label.span && matters {
            found.add(Mistake::SecondLabel, || {
                let name = &label.text[..1];
                Diagnostic::warning(format!("no jump can reach this second label `{name}`"))
                    .at(label.span)
                    .label(first, "a jump always goes to the first")
                    .hint("give one of them another letter")
            });
        }
    }
}

/// Finds the prints that must fail. With a fixed input, a trial run can find what ranges cannot.
fn check_prints(program: &Program, origin: Origin, found: &mut Findings) {
    let text = origin.source.text();
    let mut failures = ranges::failing_prints(program);
    if failures.is_empty() && origin.options.input.is_some() {
        let of_prints = [Fault::negative_character(), Fault::beyond_unicode(program.arithmetic)];
        failures.extend(fault_ahead(program, text).filter(|(fault, _)| of_prints.contains(fault)));
    }
    for (fault, span) in failures {
        found.add(Mistake::CertainFault, || {
            Diagnostic::warning(format!("this print must fail: {}", fault.message))
                .at(span)
                .hint(fault.hint)
        });
    }
}
