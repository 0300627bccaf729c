//! Characters that a word processor, a web page or an input method puts in place of commands.

use super::{Findings, Mistake};
use crate::diagnostic::Diagnostic;
use crate::front::rules::Rules;
use crate::source::Span;

/// More look-alikes than this, with no command beside them, are a line drawn across a comment.
const LONGEST_ALONE: usize = 2;

/// What was probably typed.
fn original(character: char) -> Option<&'static str> {
    const FULL_WIDTH: &str = "＋－＜＞［］．，＾Ｖ｜＄？；＃";
    const PLAIN: &str = "+-<>[].,^V|$?;#";
    Some(match character {
        _ if character.is_ascii() => return None,
        // U+0085, U+0096 and U+0097 are `…`, `–` and `—` in a file saved as Windows-1252.
        '\u{2010}'..='\u{2013}' | '−' | '﹣' | '˗' | '➖' | '\u{96}' => "-",
        '—' | '―' | '\u{97}' => "--",
        '…' | '\u{85}' => "...",
        '﹢' | '➕' => "+",
        '«' | '≪' => "<<",
        '»' | '≫' => ">>",
        '‹' => "<",
        '›' => ">",
        '←' => "<-",
        '→' => "->",
        '‚' => ",",
        'ˆ' => "^",
        '¦' | '│' | '∣' => "|",
        '\u{37e}' => ";",
        '♯' => "#",
        _ => {
            let index = FULL_WIDTH.chars().position(|wide| wide == character)?;
            &PLAIN[index..=index]
        }
    })
}

pub(super) fn check(text: &str, rules: &dyn Rules, found: &mut Findings) {
    if text.is_ascii() {
        return;
    }
    let is_command = |character: char| rules.is_code(character);
    let imitated = |character| original(character).filter(|typed| typed.contains(is_command));
    let has_commands = text.contains(is_command);
    // A run of look-alikes gets one warning. This is where the latest run ends.
    let mut end = 0;
    for (start, character) in text.char_indices() {
        let Some(typed) = imitated(character).filter(|_| start >= end) else { continue };
        end = text.len() - text[start..].trim_start_matches(|next| imitated(next).is_some()).len();
        if !has_commands || stands_in_code(text, Span::new(start, end), is_command) {
            found.add(Mistake::LookAlike, || {
                let code = u32::from(character);
                let name = match character.is_control() {
                    true => format!("the byte 0x{code:02X}, in Windows-1252,"),
                    false => format!("`{character}` (U+{code:04X})"),
                };
                Diagnostic::warning(format!("{name} looks like `{typed}`, but is not a command"))
                    .at(Span::new(start, end))
                    .hint(format!("an editor may have put it here; type `{typed}` in its place"))
            });
        }
    }
}

/// Whether `span` has commands for neighbours, and not the words of a comment.
fn stands_in_code(text: &str, span: Span, is_command: impl Fn(char) -> bool) -> bool {
    let (before, after) = (&text[..span.range().start], &text[span.range().end..]);
    let is_gap = |character: char| character.is_whitespace() && character != '\n';
    let sides = |before: &str, after: &str| {
        [before.chars().next_back(), after.chars().next()].map(|side| side.unwrap_or('\n'))
    };
    let touching = sides(before, after);
    let nearest = sides(before.trim_end_matches(is_gap), after.trim_start_matches(is_gap));
    let is_word = |character: char| character.is_alphanumeric() && !is_command(character);
    if touching.into_iter().any(is_word) {
        return false;
    }
    if touching.into_iter().any(&is_command) {
        return true;
    }
    // It stands between spaces or punctuation, so what lies beyond the spaces decides.
    let is_short = || text[span.range()].chars().nth(LONGEST_ALONE).is_none();
    !nearest.into_iter().any(char::is_alphanumeric)
        && (nearest.into_iter().any(&is_command) || is_short())
}
