//! Input, output and errors for generated code: one runtime for each target, whatever the style.

use std::collections::BTreeSet;

use askama::Template;

use super::{Backend, quote};
use crate::ir::{ENOUGH_FOR_TWO_CHARACTERS, Encoding, Fault, PROMPT, Program};
use crate::options::EndOfInput;

/// What a program can ask of the runtime. A file holds only the functions that it uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Service {
    PrintByte,
    PrintCharacter,
    /// The check in `PrintCharacter` that the value is a character.
    CharacterRange,
    PrintNumber,
    /// Printing bytes that are known in advance.
    PrintText,
    /// Reading one value, in the program's encoding.
    Read,
    ReadTwoCharacters,
    Fail,
    /// Ending the program from inside a function.
    Finish,
    Hang,
}

pub type Services = BTreeSet<Service>;

impl Service {
    pub fn printing(encoding: Encoding) -> Self {
        match encoding {
            Encoding::Byte => Self::PrintByte,
            Encoding::Character => Self::PrintCharacter,
            Encoding::Decimal => Self::PrintNumber,
        }
    }
}

/// The word that ends the names of the functions for an encoding: `print_byte`, `read_number`.
pub fn noun_for(encoding: Encoding) -> &'static str {
    match encoding {
        Encoding::Byte => "byte",
        Encoding::Character => "character",
        Encoding::Decimal => "number",
    }
}

/// What the code around the runtime is like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Optimised,
    Readable,
    /// Readable C whose helpers are compiled apart, and so cannot be `static`.
    Debugger,
}

/// The Rust type in which values come and go.
#[derive(Clone, Copy, Default)]
pub struct RustNumber {
    /// The width of a signed type that is wider than the cells. Otherwise it is the program's own.
    pub signed_bits: Option<u32>,
    /// A type that it is wrapped in. `templates/runtime/runtime.rs` knows `Wrapping` by name, as
    /// the one that takes a parameter. The other is `Register`, from
    /// `templates/readable/rust/helpers.rs`.
    pub wrapper: Option<&'static str>,
}

/// The runtime of one program. Its private methods are for `templates/runtime/`.
#[derive(Template)]
#[template(path = "runtime/runtime.txt")]
pub struct Runtime<'a> {
    pub backend: Backend,
    pub setting: Setting,
    pub services: &'a Services,
    /// Its statements are not looked at.
    pub program: &'a Program,
    pub source_name: &'a str,
    pub rust_number: RustNumber,
}

/// What stands apart from the runtime's functions: C's prototypes, and Python's constants.
#[derive(Template)]
#[template(path = "runtime/declarations.txt")]
struct RuntimeDeclarations<'a> {
    runtime: &'a Runtime<'a>,
}

impl Runtime<'_> {
    pub fn declarations(&self) -> askama::Result<String> {
        RuntimeDeclarations { runtime: self }.render()
    }

    /// Whether the program asks for `service`, or for another that calls it.
    pub fn has(&self, service: Service) -> bool {
        let runtime_can_fail =
            || self.has(Service::CharacterRange) || self.reads(Encoding::Decimal);
        self.services.contains(&service) || (service == Service::Fail && runtime_can_fail())
    }

    pub fn prints(&self) -> bool {
        self.has(Service::PrintByte) || self.prints_several_bytes()
    }

    fn prints_several_bytes(&self) -> bool {
        [Service::PrintCharacter, Service::PrintNumber, Service::PrintText]
            .iter()
            .any(|service| self.has(*service))
    }

    /// Whether the output may be something other than UTF-8.
    fn prints_any_byte(&self) -> bool {
        self.has(Service::PrintByte) || self.has(Service::PrintText)
    }

    pub fn reads(&self, encoding: Encoding) -> bool {
        self.services.contains(&Service::Read) && self.program.input_encoding == encoding
    }

    fn has_input(&self) -> bool {
        self.has(Service::Read) || self.has(Service::ReadTwoCharacters)
    }

    fn decodes_utf8(&self) -> bool {
        self.reads(Encoding::Character) || self.has(Service::ReadTwoCharacters)
    }

    fn fixed_input(&self) -> Option<&[u8]> {
        self.program.fixed_input.as_deref().filter(|_| self.has(Service::Read))
    }

    fn reads_standard_input(&self) -> bool {
        self.has_input() && self.fixed_input().is_none()
    }

    fn read_noun(&self) -> &'static str {
        noun_for(self.program.input_encoding)
    }

    /// Whether a read is told the cell's value, which it gives back at the end of input.
    fn keeps_value(&self) -> bool {
        self.program.end_of_input == EndOfInput::Unchanged
    }

    /// What a read gives at the end of input, as all targets spell it. `otherwise` is the name that
    /// the templates give to the parameter with the cell's old value.
    fn at_end(&self) -> String {
        match self.program.end_of_input {
            EndOfInput::Zero => "0".into(),
            EndOfInput::Unchanged => "otherwise".into(),
            EndOfInput::Max => self.program.arithmetic.unsigned(-1).to_string(),
        }
    }

    /// A name is quoted, so that it is not read as a word of the sentence.
    fn at_end_in_comment(&self) -> String {
        match self.program.end_of_input {
            EndOfInput::Unchanged => format!("`{}`", self.at_end()),
            _ => self.at_end(),
        }
    }

    pub fn is_optimised(&self) -> bool {
        self.setting == Setting::Optimised
    }

    fn wraps(&self) -> bool {
        self.program.arithmetic.is_wrapping()
    }

    fn bits(&self) -> u32 {
        self.program.arithmetic.bits()
    }

    fn beyond_unicode(&self) -> Fault {
        Fault::beyond_unicode(self.program.arithmetic)
    }

    fn literal(&self, text: &str) -> String {
        quote::text_literal(self.backend, text)
    }
}
