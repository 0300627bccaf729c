//! Run-time errors, worded once for the interpreter and for generated programs.

/// Why a program stopped early.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fault {
    pub message: String,
    pub hint: String,
}

impl Fault {
    pub fn new(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { message: message.into(), hint: hint.into() }
    }

    pub fn tape_limit(limit: u64) -> Self {
        Self::new(
            format!("the tape grew past its limit of {limit} cells"),
            "look for a loop that never stops moving, or raise the limit with --tape-limit",
        )
    }

    pub fn tape_memory() -> Self {
        Self::new(
            "there is not enough memory for the tape",
            "look for a loop that never stops moving, or lower the limit with --tape-limit",
        )
    }

    pub fn negative_character() -> Self {
        Self::new("cannot print a negative value", Self::PRINTABLE)
    }

    pub fn beyond_unicode() -> Self {
        Self::new("cannot print a value above U+10FFFF", Self::PRINTABLE)
    }

    const PRINTABLE: &str =
        "only 0 to 1114111 are characters; every line end prints, and so does the end of the file";
}
