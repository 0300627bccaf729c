//! PlusOrMinus: `+` adds one to a byte, and `-` prints it and then subtracts one.

use super::census::{Census, count, count_runs};
use super::push_step;
use super::rules::Rules;
use crate::diagnostic::Diagnostic;
use crate::ir::{Arithmetic, Block, Encoding, Kind, Place, Program};
use crate::options::Options;
use crate::source::Span;

pub(super) const ARITHMETIC: Arithmetic = Arithmetic::Wrapping(8);
pub(super) const VARIABLES: &[&str] = &["accumulator"];
pub(super) const ACCUMULATOR: Place = Place::Variable(0);

pub struct PlusOrMinus;

impl Rules for PlusOrMinus {
    fn commands(&self) -> &'static str {
        "+-"
    }

    fn census(&self, text: &str) -> Census {
        let transfers = count(text, "-");
        Census { runs: count_runs(text, "+") + transfers, transfers, ..Census::default() }
    }

    fn lower(&self, text: &str, _: &Options) -> Result<Program, Vec<Diagnostic>> {
        let mut body = Block::new();
        for at in memchr::memchr2_iter(b'+', b'-', text.as_bytes()) {
            push_command(&mut body, text.as_bytes()[at] == b'+', Span::new(at, at + 1));
        }
        Ok(Program::with_variables(ARITHMETIC, VARIABLES, body))
    }
}

/// Appends a `+` or a `-`, which PlusOrMinus 2 has too.
pub(super) fn push_command(block: &mut Block, is_plus: bool, span: Span) {
    if is_plus {
        push_step(block, ACCUMULATOR, 1, span, ARITHMETIC);
    } else {
        block.push(Kind::print(Encoding::Character, ACCUMULATOR).at(span));
        block.push(Kind::Add { place: ACCUMULATOR, amount: -1 }.at(span));
    }
}
