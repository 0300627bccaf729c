//! The Rust target: any edition, without `unsafe`.
//!
//! Cells are reached through a *window*, an array around the pointer. Taking it is the only bounds
//! check: an index into it is a constant, which the compiler checks.

use askama::Template;

use super::dialect::{Dialect, Numbers, displaced};
use super::lines::{Function, Step, Uses};
use super::magnitude::needs_big_integers;
use super::needs::Helper;
use super::search::BLANK_END;
use super::split::Limits;
use super::unit::Unit;
use super::{Backend, Origin};
use crate::ir::{Atom, Expr, Flag, Place, Program, Side};
use crate::options::EndOfInput;

#[derive(Template)]
#[template(path = "rust/program.rs")]
struct File {
    unit: Unit,
}

pub fn generate(program: Program, origin: Origin) -> askama::Result<String> {
    let dialect = Rust(Numbers::new(&program, needs_big_integers(&program)));
    File { unit: Unit::new(program, &dialect, origin) }.render()
}

/// What a function is called with, as pairs of a name and its declaration.
fn parameters(uses: &Uses) -> impl Iterator<Item = (&'static str, &'static str)> {
    let all = [
        (uses.pointer, ("tape", "tape: &mut Tape")),
        (uses.pointer, ("p", "mut p: usize")),
        (uses.cells && !uses.pointer, ("c", "c: &mut Window")),
        (uses.variables, ("v", "v: &mut Variables")),
        (uses.io, ("io", "io: &mut Io")),
    ];
    all.into_iter().filter_map(|(is_used, parameter)| is_used.then_some(parameter))
}

fn arguments(uses: &Uses) -> String {
    parameters(uses).map(|(name, _)| name).collect::<Vec<_>>().join(", ")
}

fn declarations(uses: &Uses) -> String {
    parameters(uses).map(|(_, declaration)| declaration).collect::<Vec<_>>().join(", ")
}

/// Whether rustc may find that the end of a function cannot be reached.
fn has_endless_loop(function: &Function) -> bool {
    function.lines.iter().any(|line| matches!(line.step, Step::Forever))
}

fn has_locals(function: &Function) -> bool {
    function.lines.iter().any(|line| matches!(line.step, Step::Declare { .. }))
}

/// One literal over several lines. A line continuation swallows spaces, so a first one is escaped.
fn joined(pieces: &[String], indent: &str) -> String {
    let mut literal = String::from("b\"");
    for (index, piece) in pieces.iter().enumerate() {
        let inside = &piece[2..piece.len() - 1];
        match (index, inside.strip_prefix(' ')) {
            (0, _) => literal += inside,
            (_, Some(rest)) => literal += &format!("\\\n{indent}    \\x20{rest}"),
            (_, None) => literal += &format!("\\\n{indent}    {inside}"),
        }
    }
    literal + "\""
}

struct Rust(Numbers);

impl Rust {
    /// The value in the program's own type of number.
    fn sum(&self, value: &Expr) -> String {
        let number = |digits: String| {
            if self.0.arithmetic.is_wrapping() { format!("W({digits})") } else { digits }
        };
        if let Some(constant) = value.as_constant() {
            return number(self.0.constant(constant));
        }
        value.spell(
            |magnitude| number(magnitude.to_string()),
            |atom| match atom {
                Atom::Place(place) => self.place(*place),
                Atom::Apply(operator, operands) => format!(
                    "{}({}, {})",
                    operator.name(),
                    self.sum(&operands[0]),
                    self.sum(&operands[1])
                ),
            },
        )
    }
}

impl Dialect for Rust {
    const BACKEND: Backend = Backend::Rust;
    const LIMITS: Limits = Limits { depth: 24, size: 250, share: true };

    fn numbers(&self) -> &Numbers {
        &self.0
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Cell(offset) => format!("c[{}]", displaced("P", offset)),
            Place::Variable(index) => format!("v.{}", self.0.variables[index as usize]),
            held => held.local_name(),
        }
    }

    fn flag(&self, flag: Flag) -> String {
        format!("v.{}", flag.name())
    }

    fn operand(&self, value: &Expr) -> String {
        match (value.as_constant(), value.as_place()) {
            (Some(constant), _) => self.0.constant(constant),
            _ if self.0.big => format!("{}.clamped()", self.sum(value)),
            _ if !self.0.arithmetic.is_wrapping() => self.sum(value),
            (_, Some(_)) => format!("{}.0", self.sum(value)),
            (_, None) => format!("({}).0", self.sum(value)),
        }
    }

    fn store(&self, place: Place, value: &Expr) -> (&'static str, String) {
        match self.0.compound(place, value) {
            (operator @ ("+=" | "-="), amount) if amount.terms().is_empty() => {
                (operator, self.operand(&amount))
            }
            (operator, value) => (operator, self.sum(&value)),
        }
    }
}
