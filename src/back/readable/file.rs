//! The file around the program: its header above, and its helpers below.

use std::ops::Range;

use askama::Template;

use super::Link;
use super::helpers::{Helper, Helpers};
use super::layout::Body;
use super::profile::Profile;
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
    /// For each line that can fail: its number, and the line and column that it came from.
    places: Vec<(usize, u32, u32)>,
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
    fn at_end_of_input(&self) -> &'static str {
        match self.program.end_of_input {
            EndOfInput::Zero => "0",
            EndOfInput::Unchanged => "`otherwise`",
            EndOfInput::Max => "-1",
        }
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

    /// The helpers that need to know which line called them.
    fn c_checked_calls(&self) -> Vec<&'static str> {
        let calls = [
            ("move_by", self.uses(Helper::TapeLimit)),
            ("add_at", self.uses(Helper::TapeLimit) && self.uses(Helper::AddAt)),
            ("print_character", self.uses(Helper::CharacterRange)),
            ("fail", self.uses(Helper::FailDirectly)),
        ];
        calls.into_iter().filter_map(|(name, is_checked)| is_checked.then_some(name)).collect()
    }

    fn last_place(&self) -> usize {
        self.places.last().map_or(0, |(line, ..)| *line)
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

/// The whole text, the lines in it that hold the program, and the links.
pub fn assemble(
    program: &Program,
    profile: &Profile,
    body: Body,
    origin: Origin,
) -> askama::Result<(String, Range<usize>, Vec<Link>)> {
    let helpers = &body.helpers;
    let mut file = File { is_header: true, program, profile, helpers, origin, places: Vec::new() };
    let header = file.render()?.trim_end().to_owned() + "\n";
    let start = header.lines().count();
    file.is_header = false;
    for (line, span) in &body.faults {
        let (source_line, column) = origin.source.position(*span);
        file.places.push((start + line + 1, source_line, column));
    }
    let mut text = body.text;
    text.insert_str(0, &header);
    text += file.render()?.trim_end();
    text.push('\n');
    let mut links = body.links.unwrap_or_default();
    links.iter_mut().for_each(|link| link.line += start);
    Ok((text, start..start + body.line_count, links))
}
