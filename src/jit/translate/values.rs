//! Formulas and conditions. Every value has the type of a cell, so it wraps by itself.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};

use super::Translator;
use crate::ir::{Atom, Condition, Expr, Operator, Place};
use crate::jit::frame::Slot;

/// The divisions and minimums that one statement has worked out so far, so that none is done twice.
pub type KnownAtoms<'a> = Vec<(&'a Atom, Value)>;

/// The simple tests that must all hold.
pub fn tests_of(condition: &Condition) -> &[Condition] {
    match condition {
        Condition::Always => &[],
        Condition::All(tests) => tests,
        simple => std::slice::from_ref(simple),
    }
}

impl Translator<'_, '_> {
    /// A value that is not zero if the condition holds.
    pub(super) fn holds(&mut self, condition: &Condition) -> Value {
        let (comparison, left, right) = match condition {
            Condition::Zero(value) | Condition::NonZero(value) => {
                // `x - 5 == 0` is tested as `x == 5`, which saves the subtraction.
                let wanted = self.constant(value.constant_part().wrapping_neg());
                let value = self.value(&value.clone().with_constant(0));
                let is_equal = matches!(condition, Condition::Zero(_));
                (if is_equal { IntCC::Equal } else { IntCC::NotEqual }, value, wanted)
            }
            Condition::Less(left, right) => {
                (IntCC::UnsignedLessThan, self.value(left), self.value(right))
            }
            Condition::FlagIs(_, value) | Condition::FlagIsNot(_, value) => {
                let is_equal = matches!(condition, Condition::FlagIs(..));
                let (flag, value) =
                    (self.load_slot(Slot::Flag), self.ins().iconst(I64, i64::from(*value)));
                (if is_equal { IntCC::Equal } else { IntCC::NotEqual }, flag, value)
            }
            Condition::Always | Condition::All(_) => unreachable!("`tests_of` takes these apart"),
        };
        self.ins().icmp(comparison, left, right)
    }

    pub(super) fn constant(&mut self, value: i64) -> Value {
        self.builder
            .ins()
            .iconst(self.cell_type, self.plan.flat_program.arithmetic.unsigned(value) as i64)
    }

    pub(super) fn value(&mut self, formula: &Expr) -> Value {
        self.value_with(formula, &mut KnownAtoms::new())
    }

    pub(super) fn value_with<'a>(
        &mut self,
        formula: &'a Expr,
        known_atoms: &mut KnownAtoms<'a>,
    ) -> Value {
        let constant = formula.constant_part();
        // With what is subtracted coming last, there is seldom anything to negate.
        let (added, subtracted) =
            formula.terms().iter().partition::<Vec<_>, _>(|term| term.coefficient > 0);
        // If no term is added, the sum starts from the constant. Otherwise that comes last.
        let mut sum = added.is_empty().then(|| self.constant(constant));
        for term in added.iter().chain(&subtracted) {
            let mut product = self.atom(&term.factors[0], known_atoms);
            for factor in &term.factors[1..] {
                let factor = self.atom(factor, known_atoms);
                product = self.multiply(product, factor);
            }
            if term.coefficient.unsigned_abs() != 1 {
                let factor = self.constant(term.coefficient.wrapping_abs());
                product = self.multiply(product, factor);
            }
            sum = Some(match sum {
                None => product,
                Some(sum) if term.coefficient > 0 => self.ins().iadd(sum, product),
                Some(sum) => self.ins().isub(sum, product),
            });
        }
        match sum {
            Some(sum) if added.is_empty() || constant == 0 => sum,
            _ => {
                let constant = self.constant(constant);
                sum.map_or(constant, |sum| self.ins().iadd(sum, constant))
            }
        }
    }

    fn atom<'a>(&mut self, atom: &'a Atom, known_atoms: &mut KnownAtoms<'a>) -> Value {
        let (operator, operands) = match atom {
            Atom::Place(place) => return self.load(*place),
            Atom::Apply(operator, operands) => (*operator, operands),
        };
        if let Some((_, known)) = known_atoms.iter().find(|(other, _)| *other == atom) {
            return *known;
        }
        let [left, right] = operands.each_ref().map(|operand| {
            let value = self.value_with(operand, known_atoms);
            self.widened(value)
        });
        let result = match operator {
            Operator::Minimum => self.ins().umin(left, right),
            Operator::Quotient => self.quotient(left, right, &operands[1]),
            Operator::Remainder => {
                let quotient = self.quotient(left, right, &operands[1]);
                let whole = self.ins().imul(quotient, right);
                self.ins().isub(left, whole)
            }
        };
        let result = self.resized(result, self.cell_type);
        known_atoms.push((atom, result));
        result
    }

    /// Dividing by 0 gives 0 in the IR, but would trap in machine code. So unless the divisor is a
    /// constant, this divides by at least 1, and picks 0 afterwards if the divisor was 0.
    fn quotient(&mut self, left: Value, right: Value, divisor: &Expr) -> Value {
        if let Some(divisor) = divisor.as_constant().filter(|divisor| *divisor != 0) {
            let divisor = self.plan.flat_program.arithmetic.unsigned(divisor);
            return self.ins().udiv_imm(left, divisor as i64);
        }
        let wide = self.builder.func.dfg.value_type(right);
        let one = self.ins().iconst(wide, 1);
        let never_zero = self.ins().umax(right, one);
        let quotient = self.ins().udiv(left, never_zero);
        self.ins().select(right, quotient, right)
    }

    fn multiply(&mut self, left: Value, right: Value) -> Value {
        let [left, right] = [left, right].map(|factor| self.widened(factor));
        let product = self.ins().imul(left, right);
        self.resized(product, self.cell_type)
    }

    /// Processors multiply and divide best in 32 bits or more.
    fn widened(&mut self, value: Value) -> Value {
        self.resized(value, if self.cell_type == I64 { I64 } else { I32 })
    }

    pub(super) fn resized(&mut self, value: Value, to: Type) -> Value {
        match self.builder.func.dfg.value_type(value).bits().cmp(&to.bits()) {
            std::cmp::Ordering::Less => self.ins().uextend(to, value),
            std::cmp::Ordering::Equal => value,
            std::cmp::Ordering::Greater => self.ins().ireduce(to, value),
        }
    }

    fn load(&mut self, place: Place) -> Value {
        match place {
            Place::Cell(offset) => self.load_cell(offset),
            Place::Variable(index) => {
                let word = self.load_slot(Slot::Variable(index as usize));
                self.resized(word, self.cell_type)
            }
            _ => unreachable!("only back ends and the interpreter make other places"),
        }
    }

    pub(super) fn store(&mut self, place: Place, value: Value) {
        match place {
            Place::Cell(offset) => self.store_cell(offset, value),
            Place::Variable(index) => {
                let word = self.resized(value, I64);
                self.store_slot(Slot::Variable(index as usize), word);
            }
            _ => unreachable!("only back ends and the interpreter make other places"),
        }
    }
}
