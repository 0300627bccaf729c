//! Text from the user as it may stand in generated code, where it must stay text.

use std::fmt::Write;

use super::Backend;

/// A string literal for `bytes` in plain ASCII: a C string, or a Rust or Python byte string.
pub fn bytes_literal(backend: Backend, bytes: &[u8]) -> String {
    let mut literal = String::from(if backend == Backend::C { "\"" } else { "b\"" });
    for &byte in bytes {
        match byte {
            b'"' | b'\\' => literal.extend(['\\', byte.into()]),
            b'\n' => literal.push_str("\\n"),
            b'\t' => literal.push_str("\\t"),
            // `??/` is a trigraph.
            b'?' if backend == Backend::C && literal.ends_with('?') => literal.push_str("\\?"),
            b' '..=b'~' => literal.push(byte.into()),
            // C's `\x` takes every hexadecimal digit that follows; an octal escape stops at three.
            _ if backend == Backend::C => _ = write!(literal, "\\{byte:03o}"),
            _ => _ = write!(literal, "\\x{byte:02x}"),
        }
    }
    literal + "\""
}

/// `text` made harmless on one line after `//` or `#`, whatever it holds.
pub fn comment(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        let ends_line = character.is_control() || matches!(character, '\u{2028}' | '\u{2029}');
        let is_invisible = matches!(character, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
        // A trigraph in C, or an encoding declaration in Python.
        let completes_syntax = (safe.ends_with("??") && "=/'()!<>-".contains(character))
            || (safe.ends_with("coding") && ":=".contains(character));
        if character == '\t' {
            safe.push(' ');
        } else if ends_line || is_invisible {
            _ = write!(safe, "<U+{:04X}>", u32::from(character));
        } else {
            safe.extend(completes_syntax.then_some(' ').into_iter().chain([character]));
        }
    }
    safe.truncate(safe.trim_end().len());
    // In C, a backslash would join the next line to the comment.
    if safe.ends_with('\\') {
        safe.push('.');
    }
    safe
}
