//! The file around the program: its header above, and its helpers below.

use askama::Template;

use super::helpers::{Helper, Helpers};
use super::layout::Body;
use super::profile::Profile;
use super::{Listing, Purpose};
use crate::back::{Backend, Origin, header, quote};
use crate::front::describe;
use crate::ir::{Fault, Program};
use crate::options::EndOfInput;

const PROMPT: &str = "Type up to two characters, then Enter: ";

#[derive(Template)]
#[template(path = "readable/file.txt")]
struct File<'a> {
    /// Which of the two halves to render: the one above the program, or the one below it.
    is_header: bool,
    program: &'a Program,
    profile: &'a Profile,
    helpers: &'a Helpers,
    origin: Origin<'a>,
    is_for_debugger: bool,
}

impl File<'_> {
    fn uses(&self, helper: Helper) -> bool {
        self.helpers.contains(helper)
    }

    fn prints(&self) -> bool {
        self.uses(Helper::PrintByte) || self.uses(Helper::PrintCharacter)
    }

    fn reads_standard_input(&self) -> bool {
        self.uses(Helper::ReadCharacters) || (self.uses(Helper::ReadByte) && self.input().is_none())
    }

    /// The fixed input, if the program reads it as it runs.
    fn input(&self) -> Option<&[u8]> {
        self.program.fixed_input.as_deref().filter(|_| self.uses(Helper::ReadByte))
    }

    /// What `read_byte` returns then, as its documentation puts it.
    fn at_end_of_input(&self) -> String {
        // A variable does not wrap what is stored in it, except in C.
        let is_stored_as_it_is = self.profile.usage.is_some() && self.profile.backend != Backend::C;
        match self.program.end_of_input {
            EndOfInput::Zero => "0".into(),
            EndOfInput::Unchanged => "`otherwise`".into(),
            EndOfInput::Max if is_stored_as_it_is => (self.profile.modulus() - 1).to_string(),
            EndOfInput::Max => "-1".into(),
        }
    }

    fn manner(&self) -> &'static str {
        if self.profile.usage.is_some() { "with variables" } else { "step by step" }
    }

    fn has_idle_stores(&self) -> bool {
        self.profile.usage.as_ref().is_some_and(|usage| usage.has_idle_stores)
    }

    /// Whether Rust would warn of a name that the user has chosen.
    fn has_unusual_names(&self) -> bool {
        let is_unusual = |name: &String| name.contains(char::is_uppercase) || name.contains("__");
        self.profile.usage.as_ref().is_some_and(|usage| usage.names.iter().any(is_unusual))
    }

    fn has_plain_variables(&self) -> bool {
        let is_plain = !self.profile.arithmetic.is_wrapping() && !self.profile.has_registers();
        is_plain && self.profile.operands().iter().any(|it| self.profile.is_changed(it))
    }

    fn has_wrapping_variables(&self) -> bool {
        self.profile.arithmetic.is_wrapping() && !self.profile.variables().is_empty()
    }

    /// In C they are global, and `read_two_characters` loads them whether they are used or not.
    fn c_variables(&self) -> Vec<&'static str> {
        let reads = self.uses(Helper::ReadCharacters);
        if reads { self.program.variables.clone() } else { self.profile.variables() }
    }

    fn c_register_type(&self) -> String {
        let sign = if self.profile.arithmetic.is_wrapping() { "u" } else { "" };
        format!("{sign}int{}_t", self.profile.bits())
    }

    /// The parameter by which a helper that makes this check is told the place in the source.
    fn c_place_if(&self, check: Helper) -> &'static str {
        if self.uses(check) { ", const char *at" } else { "" }
    }

    /// For a debugger, the program and its helpers are compiled apart, and must see each other.
    fn linkage(&self) -> &'static str {
        if self.is_for_debugger { "" } else { "static " }
    }

    /// `b += a` uses `b` even when `a` is zero, and the source would not have gone there.
    fn longest_list(&self) -> u64 {
        let reach = self.profile.usage.as_ref().map_or(0, |usage| usage.reach);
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
        quote::text_literal(self.profile.backend, text)
    }
}

pub fn assemble(
    program: Program,
    profile: &Profile,
    body: Body,
    origin: Origin,
) -> askama::Result<Listing> {
    let (helpers, is_for_debugger) = (&body.helpers, body.purpose == Purpose::Debugger);
    let mut file =
        File { is_header: true, program: &program, profile, helpers, origin, is_for_debugger };
    let header = file.render()?.trim_end().to_owned() + "\n";
    let start = header.lines().count();
    file.is_header = false;
    let mut text = body.text;
    text.insert_str(0, &header);
    text += file.render()?.trim_end();
    text.push('\n');
    let mut links = body.links;
    links.iter_mut().for_each(|link| link.line += start);
    let cell_names = profile.usage.iter().flat_map(|usage| usage.cell_names.clone()).collect();
    Ok(Listing { text, program, program_lines: start..start + body.line_count, links, cell_names })
}
