//! Translates brainfuck, PlusOrMinus, PlusOrMinus 2, `$+-?`, `;#` and Ook! to C, Rust, Python and
//! each other.
//!
//! [`translate`] does what `esox translate` does. It takes bytes and gives text, with no I/O.
//!
//! ```
//! use esox::{Language, Options, Target};
//!
//! let mut options = Options::default();
//! options.cell_bits = esox::CellBits::Sixteen;
//! let cat = esox::translate("cat.b", ",[.,]", Language::Brainfuck, Target::C, &options)?;
//! assert!(cat.code.contains("int main(void)"));
//!
//! let error = esox::translate("bad.b", "+[", Language::Brainfuck, Target::C, &options).unwrap_err();
//! assert_eq!(error.reports()[0].position(), Some((1, 2)));
//! eprintln!("{error}"); // The message, the source line, a caret and a hint.
//! # Ok::<(), esox::Error>(())
//! ```

mod analysis;
mod back;
mod check;
mod convert;
mod debug;
mod diagnostic;
mod error;
mod eval;
mod explain;
mod front;
mod graph;
mod inspect;
mod ir;
#[cfg(feature = "jit")]
mod jit;
mod lift;
mod memory;
mod opt;
mod options;
mod pipeline;
mod report;
mod source;
mod stack;
mod target;
#[cfg(test)]
mod testing;

pub use diagnostic::Severity;
pub use error::Error;
pub use front::Language;
pub use options::{CellBits, EndOfInput, Io, Options, Overflow, TapeShape};
pub use pipeline::Translation;
pub use report::Report;
pub use target::Target;

/// Translates one program. The same arguments always give the same result.
///
/// `source` is the content of its file, in any encoding that `esox` reads. `name` stands for that
/// file in reports and in the generated code; it is never opened.
///
/// The work is done on a thread of its own, whose stack has room for the deepest program allowed.
///
/// # Errors
///
/// [`Error::Invalid`] if the source is not a program, [`Error::Refused`] if the target cannot
/// express it, and [`Error::BadOption`] if the options make no sense.
pub fn translate(
    name: &str,
    source: impl AsRef<[u8]>,
    from: Language,
    to: Target,
    options: &Options,
) -> Result<Translation, Error> {
    let source = source.as_ref();
    stack::with_large_stack(|| {
        let parsed = pipeline::Parsed::new(name, source, from, options)?;
        let warnings = parsed.warnings(check::Scope::Everything);
        let mut translation = parsed.translate(to, &mut |_| {})?;
        translation.reports.splice(..0, warnings);
        Ok(translation)
    })?
}

/// Not part of the API: what the `esox` binary, the playground, the benchmarks and the fuzz targets
/// need beyond it. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::back::Backend;
    pub use crate::check::Scope;
    pub use crate::debug::{Debugger, Instrumented, Watching};
    pub use crate::diagnostic::Diagnostic;
    pub use crate::eval::{Code, Host, Interrupted, Machine, MemoryHost, Stop};
    pub use crate::explain::{Focus, PageOptions, visible};
    pub use crate::front::LANGUAGES;
    pub use crate::inspect::GraphFormat;
    pub use crate::ir::{Fault, PROMPT, Program};
    #[cfg(feature = "jit")]
    pub use crate::jit::{Jit, Patience};
    pub use crate::memory::{Allowance, RESERVED_ADDRESS_SPACE, Task};
    pub use crate::options::USUAL_RING;
    pub use crate::pipeline::{Parsed, print_text};
    pub use crate::report::span_and_hint;
    pub use crate::source::{LARGEST_SOURCE, Source, Span};
    #[cfg(feature = "jit")]
    pub use crate::stack::spawn_with_large_stack;
    pub use crate::stack::with_large_stack;
    pub use crate::target::{TargetDescription, targets};
}
