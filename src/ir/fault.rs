//! Run-time errors, worded once for the interpreter and for generated programs.

use super::Arithmetic;

/// Only `$+-?` can print a value that is unbounded, so this hint speaks of its line ends.
const PRINTABLE_REGISTERS: &str =
    "only 0 to 1114111 are characters; every line end prints, and so does the end of the file";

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
        Self::new("cannot print a negative value", PRINTABLE_REGISTERS)
    }

    pub fn beyond_unicode(arithmetic: Arithmetic) -> Self {
        let hint = match arithmetic {
            Arithmetic::Unbounded => PRINTABLE_REGISTERS,
            Arithmetic::Wrapping(_) => "only 0 to 1114111 are characters",
        };
        Self::new("cannot print a value above U+10FFFF", hint)
    }

    pub fn left_of_first_cell() -> Self {
        Self::new("the pointer moved left of the first cell", "--tape both allows that")
    }

    /// What a checked addition of `amount` fails with.
    pub fn overflow(amount: i64, arithmetic: Arithmetic) -> Self {
        let message = match amount {
            ..0 => "the cell went below 0".into(),
            _ => format!("the cell went above {}", arithmetic.unsigned(-1)),
        };
        Self::new(message, "--overflow wrap allows that")
    }

    pub fn not_a_number() -> Self {
        Self::new(
            "the next word of the input is not a number",
            "a number is digits, perhaps after a `-`",
        )
    }

    /// Whether the tape has grown too long, which is a limit of esox and no rule of the language.
    pub fn is_lack_of_tape(&self, limit: u64) -> bool {
        [Self::tape_limit(limit), Self::tape_memory()].contains(self)
    }
}
