//! The file around the program: its header above, and its helpers below.

use askama::Template;

use super::features::Features;
use super::helpers::{Helpers, TapeHelper};
use super::layout::ProgramText;
use super::{Listing, Purpose};
use crate::back::runtime::{Runtime, RustNumber, Service, Setting};
use crate::back::{Backend, Origin, header, quote};
use crate::front::describe;
use crate::ir::{Encoding, Fault, Program};
use crate::options::TapeShape;

#[derive(Template)]
#[template(path = "readable/file.txt")]
struct ReadableFile<'a> {
    half: Half,
    program: &'a Program,
    features: &'a Features,
    helpers: &'a Helpers,
    origin: Origin<'a>,
    is_for_debugger: bool,
}

/// Which half of the file to render: the one above the program, or the one below it.
#[derive(Clone, Copy)]
enum Half {
    Header,
    Helpers,
}

/// The errors for a sum that does not fit a cell. They have the same hint.
struct OverflowFaults {
    too_low: Fault,
    too_high: Fault,
}

impl ReadableFile<'_> {
    fn uses(&self, helper: TapeHelper) -> bool {
        self.helpers.contains(helper)
    }

    /// `number` in `templates/readable/rust/helpers.rs` must spell the same type.
    fn rust_number(&self) -> RustNumber {
        let features = self.features;
        if features.has_tape {
            // What a `Tape` gives must have room for a sum that has not wrapped yet.
            let signed_bits = if features.bits() == 64 { 128 } else { 64 };
            RustNumber { signed_bits: Some(signed_bits), wrapper: None }
        } else if features.has_registers() {
            RustNumber { signed_bits: Some(128), wrapper: Some("Register") }
        } else if features.arithmetic.is_wrapping() && !features.has_cells() {
            RustNumber { signed_bits: None, wrapper: Some("Wrapping") }
        } else {
            RustNumber::default()
        }
    }

    fn runtime(&self) -> Runtime<'_> {
        Runtime {
            backend: self.features.backend,
            setting: if self.is_for_debugger { Setting::Debugger } else { Setting::Readable },
            services: &self.helpers.services,
            program: self.program,
            source_name: self.origin.source.name(),
            rust_number: self.rust_number(),
        }
    }

    /// The end of a sentence about the row of cells.
    fn growth(&self) -> &'static str {
        match self.features.tape_shape {
            TapeShape::Both => "grows both ways",
            TapeShape::Right => "grows to the right",
            TapeShape::Circular(_) => "is joined into a ring",
        }
    }

    /// Whether every sum wraps around, and none is checked for overflow.
    fn cells_wrap(&self) -> bool {
        !self.uses(TapeHelper::CheckedSum)
    }

    fn ends_on_the_left(&self) -> bool {
        self.features.tape_shape == TapeShape::Right
    }

    fn overflow_faults(&self) -> OverflowFaults {
        let adding = |amount| Fault::overflow(amount, self.features.arithmetic);
        OverflowFaults { too_low: adding(-1), too_high: adding(1) }
    }

    fn manner(&self) -> &'static str {
        if self.features.usage.is_some() { "with variables" } else { "step by step" }
    }

    fn has_idle_stores(&self) -> bool {
        self.features.usage.as_ref().is_some_and(|usage| usage.has_idle_stores)
    }

    /// Whether Rust would warn of a name that the user has chosen.
    fn has_unusual_names(&self) -> bool {
        let is_unusual = |name: &String| name.contains(char::is_uppercase) || name.contains("__");
        self.features.usage.as_ref().is_some_and(|usage| usage.names.iter().any(is_unusual))
    }

    /// Whether Rust has a bare integer that changes, and so may warn of a value that is never read.
    fn has_plain_variables(&self) -> bool {
        let is_plain = !self.features.arithmetic.is_wrapping() && !self.features.has_registers();
        is_plain && self.features.operands().iter().any(|operand| self.features.is_changed(operand))
    }

    fn has_wrapping_variables(&self) -> bool {
        self.features.arithmetic.is_wrapping() && !self.features.variables().is_empty()
    }

    /// In C they are global, and `read_two_characters` loads them whether they are used or not.
    fn c_variables(&self) -> Vec<&'static str> {
        let reads = self.helpers.services.contains(&Service::ReadTwoCharacters);
        if reads { self.program.variables.clone() } else { self.features.variables() }
    }

    fn c_register_type(&self) -> String {
        let sign = if self.features.arithmetic.is_wrapping() { "u" } else { "" };
        format!("{sign}int{}_t", self.features.bits())
    }

    /// For a debugger, the program and its helpers are compiled apart, and must see each other.
    fn linkage(&self) -> &'static str {
        if self.is_for_debugger { "" } else { "static " }
    }

    /// The most cells that the tape of `--variables` may have. That is a little more than the
    /// limit, since `b += a` uses `b` even when `a` is zero, and the source would not have gone
    /// there.
    fn longest_list(&self) -> u64 {
        let reach = self.features.usage.as_ref().map_or(0, |usage| usage.reach);
        self.tape_limit().saturating_add(2 * reach as u64).min(i64::MAX as u64)
    }

    fn tape_limit(&self) -> u64 {
        self.origin.options.tape_limit
    }

    fn tape_fault(&self) -> Fault {
        Fault::tape_limit(self.tape_limit())
    }

    fn language(&self) -> &'static str {
        describe(self.origin.language).title
    }

    fn literal(&self, text: &str) -> String {
        quote::text_literal(self.features.backend, text)
    }
}

pub fn assemble(
    program: Program,
    features: &Features,
    body: ProgramText,
    origin: Origin,
) -> askama::Result<Listing> {
    let (helpers, is_for_debugger) = (&body.helpers, body.purpose == Purpose::Debugger);
    let mut file = ReadableFile {
        half: Half::Header,
        program: &program,
        features,
        helpers,
        origin,
        is_for_debugger,
    };
    let header = file.render()?.trim_end().to_owned() + "\n";
    let start = header.lines().count();
    file.half = Half::Helpers;
    let mut text = body.text;
    text.insert_str(0, &header);
    text += file.render()?.trim_end();
    text.push('\n');
    let mut links = body.links;
    links.iter_mut().for_each(|link| link.line += start);
    let cell_names = features.usage.iter().flat_map(|usage| usage.cell_names.clone()).collect();
    Ok(Listing { text, program, program_lines: start..start + body.line_count, links, cell_names })
}
