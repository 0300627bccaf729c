//! Text from the user as it may stand in generated code, where it must stay text.

use std::fmt::Write;

use super::Backend;

/// Words that make a Python comment an instruction when `:` or `=` follows them.
const DIRECTIVES: [&str; 7] = ["coding", "type", "mypy", "ruff", "fmt", "isort", "yapf"];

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

/// A literal for `text` in plain ASCII: a C string, or a Rust or Python text string.
pub fn text_literal(backend: Backend, text: &str) -> String {
    if backend == Backend::C {
        return bytes_literal(backend, text.as_bytes());
    }
    let mut literal = String::from('"');
    for character in text.chars() {
        match (character, u32::from(character)) {
            ('"' | '\\', _) => literal.extend(['\\', character]),
            (' '..='~', _) => literal.push(character),
            (_, code) if backend == Backend::Rust => _ = write!(literal, "\\u{{{code:x}}}"),
            (_, code @ ..=0xFFFF) => _ = write!(literal, "\\u{code:04x}"),
            (_, code) => _ = write!(literal, "\\U{code:08x}"),
        }
    }
    literal + "\""
}

/// `text` made harmless on one line of a Python docstring.
pub fn docstring(text: &str) -> String {
    comment(text).replace('\\', "\\\\").replace('"', "\\\"")
}

/// Whether a character may end a line, hide, or change the order in which its neighbours show.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// `text` made harmless on one line after `//` or `#`, whatever it holds.
pub fn comment(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        let ends_trigraph = safe.ends_with("??") && "=/'()!<>-".contains(character);
        let ends_directive =
            ":=".contains(character) && DIRECTIVES.iter().any(|word| safe.ends_with(word));
        if character == '\t' {
            safe.push(' ');
        } else if is_unprintable(character) {
            _ = write!(safe, "<U+{:04X}>", u32::from(character));
        } else {
            // A space breaks up a trigraph in C, or a comment that Python or one of its tools
            // obeys.
            if ends_trigraph || ends_directive {
                safe.push(' ');
            }
            safe.push(character);
        }
    }
    safe.truncate(safe.trim_end().len());
    // In C, a backslash would join the next line to the comment.
    if safe.ends_with('\\') {
        safe.push('.');
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_cannot_end_its_line_or_join_the_next() {
        assert_eq!(comment("a\0b\u{2028}c\u{202e}"), "a<U+0000>b<U+2028>c<U+202E>");
        assert_eq!(comment("path\\ \t"), "path\\.");
        assert_eq!(comment("what??/"), "what?? /");
    }

    #[test]
    fn a_comment_gives_python_no_instructions() {
        assert_eq!(comment("coding=rot13, type: int"), "coding =rot13, type : int");
    }

    #[test]
    fn literals_are_ascii() {
        let text = "\"é\\😀??/";
        assert_eq!(text_literal(Backend::C, text), r#""\"\303\251\\\360\237\230\200?\?/""#);
        assert_eq!(text_literal(Backend::Rust, text), r#""\"\u{e9}\\\u{1f600}??/""#);
        assert_eq!(text_literal(Backend::Python, text), r#""\"\u00e9\\\U0001f600??/""#);
    }

    #[test]
    fn a_docstring_stays_open() {
        assert_eq!(docstring(r#"""" \N{"#), r#"\"\"\" \\N{"#);
    }
}
