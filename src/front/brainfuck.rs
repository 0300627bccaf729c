//! brainfuck: eight commands on a tape.

use super::{runs, singles};
use crate::diagnostic::Diagnostic;
use crate::ir::{Arithmetic, Block, Condition, Encoding, Kind, Place, Program, Tape};
use crate::options::Options;
use crate::source::Span;

/// Every later stage recurses on nested loops, so their depth is limited here.
pub const MOST_NESTED_LOOPS: usize = 10_000;
/// Unmatched brackets past this many are only counted.
const MOST_REPORTED: usize = 3;
const CELL: Place = Place::Cell(0);

pub fn lower(text: &str, options: &Options) -> Result<Program, Vec<Diagnostic>> {
    check_brackets(text)?;
    let arithmetic = Arithmetic::Wrapping(options.cell_bits as u32);
    let mut block = Block::new();
    let mut enclosing: Vec<(Block, Span)> = Vec::new();
    for (command, span) in runs(text) {
        let count = span.range().len() as i32;
        let add = |amount: i32| {
            Kind::Add { place: CELL, amount: arithmetic.reduce(amount.into()) }.at(span)
        };
        match command {
            b'+' => block.push(add(count)),
            b'-' => block.push(add(-count)),
            b'>' => block.push(Kind::Move(count).at(span)),
            b'<' => block.push(Kind::Move(-count).at(span)),
            b'.' => {
                block.extend(singles(span).map(|span| Kind::print(Encoding::Byte, CELL).at(span)))
            }
            b',' => block.extend(singles(span).map(|span| Kind::Read(CELL).at(span))),
            b'[' => enclosing.extend(singles(span).map(|span| (std::mem::take(&mut block), span))),
            b']' => {
                for (end, (outer, start)) in
                    singles(span).zip(std::iter::from_fn(|| enclosing.pop()))
                {
                    let mut body = std::mem::replace(&mut block, outer);
                    body.shrink_to_fit();
                    block.push(Kind::repeat(Condition::non_zero(CELL), body, end).at(start));
                }
            }
            _ => {}
        }
    }
    Ok(Program {
        arithmetic,
        variables: Vec::new(),
        tape: Some(Tape { limit: options.tape_limit, cells: vec![0], pointer: 0 }),
        end_of_input: options.end_of_input,
        fixed_input: options.input.clone(),
        body: block,
        routines: Vec::new(),
    })
}

fn check_brackets(text: &str) -> Result<(), Vec<Diagnostic>> {
    let (mut unclosed, mut unopened, mut too_deep) = (Vec::new(), Vec::new(), None);
    for at in memchr::memchr2_iter(b'[', b']', text.as_bytes()) {
        let span = Span::new(at, at + 1);
        if text.as_bytes()[at] == b'[' {
            unclosed.push(span);
            too_deep = too_deep.or((unclosed.len() > MOST_NESTED_LOOPS).then_some(span));
        } else if unclosed.pop().is_none() {
            unopened.push(span);
        }
    }
    let unmatched = unopened.len() + unclosed.len();
    let hint =
        |partner| format!("add a `{partner}` or remove this one; brackets count in comments too");
    let unopened = unopened
        .iter()
        .map(|span| Diagnostic::error("this `]` has no matching `[`").at(*span).hint(hint('[')));
    let unclosed = unclosed
        .iter()
        .map(|span| Diagnostic::error("this `[` has no matching `]`").at(*span).hint(hint(']')));
    let mut errors: Vec<_> = unopened.chain(unclosed).take(MOST_REPORTED).collect();
    if unmatched > MOST_REPORTED {
        errors.push(Diagnostic::error(format!("{unmatched} brackets are unmatched in all")));
    }
    if let (0, Some(span)) = (unmatched, too_deep) {
        let message = format!("loops are nested more than {MOST_NESTED_LOOPS} deep");
        errors.push(
            Diagnostic::error(message)
                .at(span)
                .hint("this is a fixed limit of esox; nest fewer loops"),
        );
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}
