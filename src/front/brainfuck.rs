//! brainfuck: eight commands on a tape.

use super::{brackets, runs, singles};
use crate::diagnostic::Diagnostic;
use crate::ir::{Arithmetic, Block, Condition, Encoding, Kind, Place, Program, Tape};
use crate::options::Options;
use crate::source::Span;

pub const COMMANDS: &str = "+-<>[].,";
const CELL: Place = Place::Cell(0);

pub fn lower(text: &str, options: &Options) -> Result<Program, Vec<Diagnostic>> {
    brackets::check(text)?;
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
