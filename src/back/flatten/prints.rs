//! The lines for output that comes in bulk: long texts, and long runs of prints.

use super::Flattener;
use crate::back::lines::{LineKind, PrintedCell};
use crate::back::needs::Helper;
use crate::back::quote::bytes_literal;
use crate::back::syntax::Syntax;
use crate::ir::{Encoding, Kind, Place, Statement};

/// C compilers need not take string literals of more than 4095 bytes.
const TEXT_PER_CALL: usize = 4000;
const TEXT_PER_LINE: usize = 72;
/// Compilers take far less time over a table than over as many calls.
pub const FEWEST_IN_TABLE: usize = 4;
const ENTRIES_PER_LINE: usize = 6;

impl<S: Syntax> Flattener<'_, S> {
    /// Prints bytes that are known in advance, with a literal for each of their lines.
    pub(super) fn print_text(&mut self, bytes: &[u8]) {
        for text in bytes.chunks(TEXT_PER_CALL) {
            let lines = text.split_inclusive(|byte| *byte == b'\n');
            let short_lines = lines.flat_map(|line| line.chunks(TEXT_PER_LINE));
            let literals = short_lines.map(|line| bytes_literal(S::BACKEND, line)).collect();
            self.push(LineKind::Write(literals));
        }
    }

    /// Writes prints that all [fit a table](fits_table) as one. Equal neighbours share an entry.
    pub(super) fn print_by_table(&mut self, prints: &[Statement]) {
        self.note_uses(&prints[0].kind);
        self.span = prints[0].span.join(prints[prints.len() - 1].span);
        self.needs.add(Helper::PrintCells);
        let mut entries = Vec::new();
        for equal in prints.chunk_by(|left, right| left.kind == right.kind) {
            for repeats in equal.chunks(u8::MAX.into()) {
                let times = repeats.len() as u8;
                entries.extend(table_entry(&repeats[0]).map(|once| PrintedCell { times, ..once }));
            }
        }
        self.push(LineKind::PrintCells(entries.chunks(ENTRIES_PER_LINE).map(Vec::from).collect()));
    }
}

/// Whether this prints, as a byte, a cell plus a constant.
pub fn fits_table(statement: &Statement) -> bool {
    table_entry(statement).is_some()
}

fn table_entry(statement: &Statement) -> Option<PrintedCell> {
    let Kind::Print(Encoding::Byte, value) = &statement.kind else { return None };
    let Place::Cell(offset) = value.as_offset_place()? else { return None };
    Some(PrintedCell { offset, amount: value.constant_part() as u8, times: 1 })
}
