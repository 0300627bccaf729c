//! The IR as text, for `esox inspect` and for tests.

use super::{Atom, Condition, Encoding, Expr, Kind, Place, Program, Scan, Side, Statement, Term};
use crate::source::Span;

/// Indentation stops growing here, so that the text stays in step with the size of the program.
const DEEPEST_INDENT: usize = 40;

/// One line a statement, each with the source that it came from.
pub fn print(program: &Program) -> Vec<(String, Option<Span>)> {
    let mut printer = IrPrinter { program, lines: Vec::new(), has_source: true };
    if let Some(tape) = program.tape.as_ref().filter(|tape| tape.cells != [0]) {
        printer.line(0, format!("tape {:?}, pointer at {}", tape.cells, tape.pointer), None);
    }
    printer.block(&program.body, 0);
    printer.has_source = false;
    for (number, routine) in program.routines.iter().enumerate() {
        printer.line(0, format!("routine {number}"), None);
        printer.block(routine, 1);
    }
    printer.lines
}

struct IrPrinter<'a> {
    program: &'a Program,
    lines: Vec<(String, Option<Span>)>,
    /// False in routines, whose statements stand for code in many places.
    has_source: bool,
}

impl IrPrinter<'_> {
    fn line(&mut self, depth: usize, text: String, span: Option<Span>) {
        self.lines.push(("  ".repeat(depth.min(DEEPEST_INDENT)) + &text, span));
    }

    fn block(&mut self, block: &[Statement], depth: usize) {
        for statement in block {
            self.line(
                depth,
                self.head(&statement.kind),
                Some(statement.span).filter(|_| self.has_source),
            );
            for (index, inner) in statement.kind.blocks().enumerate() {
                if index > 0 && !inner.is_empty() {
                    self.line(depth, "else".into(), None);
                }
                self.block(inner, depth + 1);
            }
        }
    }

    /// The statement's own line, without the blocks in it.
    fn head(&self, kind: &Kind) -> String {
        match kind {
            Kind::Add { place, amount } if *amount < 0 => {
                format!("{} -= {}", self.place(*place), amount.unsigned_abs())
            }
            Kind::Add { place, amount } => format!("{} += {amount}", self.place(*place)),
            Kind::Set { place, value } => format!("{} = {value}", self.place(*place)),
            Kind::Assign(stores) => {
                let stores = stores.iter().map(|(place, value)| {
                    format!("{} = {}", self.place(*place), self.value(value))
                });
                stores.collect::<Vec<_>>().join(" | ")
            }
            Kind::Move(distance) => format!("move {distance}"),
            Kind::Slide(distance) => format!("slide {distance}"),
            Kind::Scan(Scan { stride, until: 0 }) => format!("scan {stride}"),
            Kind::Scan(Scan { stride, until }) => format!("scan {stride} until {until}"),
            Kind::Reach(Side::Left) => "reach left".into(),
            Kind::Reach(Side::Right) => "reach right".into(),
            Kind::Visit(place) => format!("visit {}", self.place(*place)),
            Kind::CheckedAdd { place, amount } => {
                let sign = if *amount < 0 { '-' } else { '+' };
                format!("checked {} {sign}= {}", self.place(*place), amount.abs())
            }
            Kind::Detour(_) => "detour".into(),
            Kind::Print(Encoding::Decimal, value) => format!("print number {}", self.value(value)),
            Kind::Print(Encoding::Byte, value) => format!("print byte {}", self.value(value)),
            Kind::Print(Encoding::Character, value) => {
                format!("print character {}", self.value(value))
            }
            Kind::Write(bytes) => format!("write \"{}\"", bytes.escape_ascii()),
            Kind::Read(place) => format!("read {}", self.place(*place)),
            Kind::ReadCharacters([first, second]) => {
                format!("read characters {}, {}", self.place(*first), self.place(*second))
            }
            Kind::If(branch) => format!("if {}", self.condition(&branch.condition)),
            Kind::Loop(_) if kind.is_hang() => "hang".into(),
            Kind::Loop(repeated) => format!("while {}", self.condition(&repeated.condition)),
            Kind::Break => "break".into(),
            Kind::Continue => "continue".into(),
            Kind::SetFlag(flag, value) => format!("{} = {value}", flag.name()),
            Kind::Halt => "halt".into(),
            Kind::Fail(fault) => format!("fail {:?}", fault.message),
            Kind::Call(function) => format!("call {function}"),
            Kind::Return => "return".into(),
        }
    }

    fn condition(&self, condition: &Condition) -> String {
        match condition {
            Condition::Always => "true".into(),
            Condition::Zero(value) => format!("{} == 0", self.value(value)),
            Condition::NonZero(value) => format!("{} != 0", self.value(value)),
            Condition::Less(left, right) => format!("{} < {}", self.value(left), self.value(right)),
            Condition::All(tests) => {
                tests.iter().map(|test| self.condition(test)).collect::<Vec<_>>().join(" and ")
            }
            Condition::FlagIs(flag, value) => format!("{} == {value}", flag.name()),
            Condition::FlagIsNot(flag, value) => format!("{} != {value}", flag.name()),
        }
    }

    fn place(&self, place: Place) -> String {
        match place {
            Place::Cell(offset) => format!("cell[{offset}]"),
            Place::Variable(index) => self.program.variables[index as usize].into(),
            held => held.local_name(),
        }
    }

    fn value(&self, value: &Expr) -> String {
        value.spell(u64::to_string, |atom| match atom {
            Atom::Place(place) => self.place(*place),
            Atom::Apply(operator, operands) => {
                let name = operator.name();
                format!("{name}({}, {})", self.value(&operands[0]), self.value(&operands[1]))
            }
        })
    }
}

impl Expr {
    /// The sum in the infix notation that the IR's text and all three targets share.
    /// What is added comes before what is subtracted: `b - 3 * a - 1`.
    pub fn spell(&self, number: impl Fn(&u64) -> String, atom: impl Fn(&Atom) -> String) -> String {
        let coefficient = |term: &Term| {
            Some(term.coefficient.unsigned_abs()).filter(|size| *size != 1).as_ref().map(&number)
        };
        self.spell_terms(coefficient, &number, atom)
    }

    /// Like [`Self::spell`], but `coefficient` gives the factor that stands in front of each term's
    /// atoms, without its sign, or `None` for no factor.
    pub fn spell_terms(
        &self,
        coefficient: impl Fn(&Term) -> Option<String>,
        number: impl Fn(&u64) -> String,
        atom: impl Fn(&Atom) -> String,
    ) -> String {
        let (mut added, mut subtracted) = (Vec::new(), Vec::new());
        for term in self.terms() {
            let factors = coefficient(term).into_iter().chain(term.factors.iter().map(&atom));
            let parts = if term.coefficient < 0 { &mut subtracted } else { &mut added };
            parts.push(factors.collect::<Vec<_>>().join(" * "));
        }
        let constant = self.constant_part();
        if constant != 0 {
            let parts = if constant < 0 { &mut subtracted } else { &mut added };
            parts.push(number(&constant.unsigned_abs()));
        }
        // Not every target can negate an unsigned number, so `-a` is written as `0 - a`.
        let mut text = if added.is_empty() { number(&0) } else { added.join(" + ") };
        for part in &subtracted {
            text += " - ";
            text += part;
        }
        text
    }
}
