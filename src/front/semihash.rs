//! `;#`: `;` counts, and `#` prints the count modulo 127 and resets it.

use super::census::{Census, count, count_runs};
use super::rules::Rules;
use super::{runs, singles};
use crate::diagnostic::Diagnostic;
use crate::ir::{Arithmetic, Block, Encoding, Expr, Kind, Operator, Place, Program};
use crate::options::Options;

pub const MODULUS: i64 = 127;
const COUNTER: Place = Place::Variable(0);

pub struct Semihash;

impl Rules for Semihash {
    fn commands(&self) -> &'static str {
        ";#"
    }

    fn census(&self, text: &str) -> Census {
        let transfers = count(text, "#");
        Census { runs: count_runs(text, ";") + transfers, transfers, ..Census::default() }
    }

    fn lower(&self, text: &str, _: &Options) -> Result<Program, Vec<Diagnostic>> {
        Ok(lower(text))
    }
}

fn lower(text: &str) -> Program {
    let printed =
        Arithmetic::Unbounded.apply(Operator::Remainder, COUNTER.into(), Expr::constant(MODULUS));
    let mut body = Block::new();
    for (command, span) in runs(text) {
        match command {
            b';' => {
                body.push(Kind::Add { place: COUNTER, amount: span.range().len() as i64 }.at(span))
            }
            b'#' => {
                for span in singles(span) {
                    body.push(Kind::print(Encoding::Byte, printed.clone()).at(span));
                    body.push(Kind::Set { place: COUNTER, value: 0 }.at(span));
                }
            }
            _ => {}
        }
    }
    Program::with_variables(Arithmetic::Unbounded, &["counter"], body)
}
