//! Puts the IR's polynomials and conditions in the order and the form that a person would write.

use super::action::{CompoundTest, Division, Equality, Quantity, SimpleValue, Sum, Summand};
use super::names::Names;
use super::wrapping::Ranges;
use crate::analysis::Bounds;
use crate::ir::{self, Arithmetic, Atom, Condition, Expr, Operator, Place};
use crate::lift;

#[derive(Clone, Copy)]
pub struct Formulas<'a> {
    pub arithmetic: Arithmetic,
    pub names: &'a Names,
    /// Until there is a pointer, cells go by their numbers.
    pub has_pointer: bool,
}

impl Formulas<'_> {
    pub fn place(self, place: Place) -> SimpleValue {
        match place {
            Place::Cell(offset) if self.has_pointer => SimpleValue::CellAt(offset),
            Place::Cell(number) => SimpleValue::CellNumber(number),
            variable => SimpleValue::Variable(self.names.of(variable).into()),
        }
    }

    /// `operand` is a place or a constant.
    fn value(self, operand: &Expr) -> SimpleValue {
        let number = || SimpleValue::Number(self.arithmetic.unsigned(operand.constant_part()));
        operand.as_place().map_or_else(number, |place| self.place(place))
    }

    /// The `target` comes first, then what is added, and then what is subtracted.
    pub fn sum(self, value: &Expr, target: Option<Place>, ranges: Option<Ranges>) -> Sum {
        if let Some(constant) = value.as_constant() {
            let terms = vec![Summand::number(self.arithmetic.unsigned(constant), false)];
            return Sum { terms, wraps: false, wraps_on_the_way: false };
        }
        let mut ordered: Vec<&ir::Term> = value.terms().iter().collect();
        ordered.sort_by_key(|term| target.is_none() || term.place() != target);
        let mut terms: Vec<Summand> =
            ordered.into_iter().map(|term| self.term(term, ranges)).collect();

        // The IR keeps the constant that is nearest to zero, which may not be the one that was
        // meant.
        let nearest = i128::from(value.constant_part());
        let fitting = ranges.and_then(|ranges| self.constant_that_fits(nearest, ranges.all_terms));
        let constant = fitting.unwrap_or(nearest);
        if constant != 0 {
            terms.push(Summand::number(constant.unsigned_abs() as u64, constant < 0));
        }
        terms.sort_by_key(|term| term.is_subtracted);

        let is_bare = matches!(terms[..], [Summand { is_subtracted: false, factor: 1, .. }]);
        let wraps = fitting.is_none() && !is_bare;
        // All additions come before the subtractions, so the sum is greatest between the two.
        let peak = ranges.map(|ranges| ranges.added_terms.plus(Bounds::exactly(constant.max(0))));
        let peak_fits = is_bare || peak.is_some_and(|peak| peak.fits(self.arithmetic));
        let starts_negative = terms[0].is_subtracted;
        Sum { terms, wraps, wraps_on_the_way: wraps || !peak_fits || starts_negative }
    }

    /// With 8 bits, to add 200 is to subtract 56. One of the two may never wrap.
    fn constant_that_fits(self, nearest: i128, terms: Bounds) -> Option<i128> {
        let other = nearest - (nearest.signum() << self.arithmetic.bits());
        let fits = |constant: &i128| terms.plus(Bounds::exactly(*constant)).fits(self.arithmetic);
        [nearest, other].into_iter().find(fits)
    }

    /// Lifting never multiplies two places, so a term has one factor besides its coefficient.
    fn term(self, term: &ir::Term, ranges: Option<Ranges>) -> Summand {
        let quantity = match &term.factors[0] {
            Atom::Place(place) => Quantity::Plain(self.place(*place)),
            Atom::Apply(operator, operands) => Quantity::Divided(Division {
                dividend: self.value(&operands[0]),
                divisor: self.value(&operands[1]),
                gives_remainder: *operator == Operator::Remainder,
                may_be_by_zero: operands[1].as_constant().is_none()
                    && ranges.is_none_or(|ranges| ranges.may_divide_by_zero),
            }),
        };
        let (is_subtracted, factor) = (term.coefficient < 0, term.coefficient.unsigned_abs());
        Summand { is_subtracted, factor, quantity }
    }

    /// The test that `condition` comes out as `outcome`.
    pub fn test(self, condition: &Condition, outcome: bool) -> CompoundTest {
        let comparison = |found: lift::Comparison| Equality {
            left: self.place(found.left),
            right: self.value(&found.right),
            is_equal: found.is_equal == outcome,
        };
        let found = lift::Comparison::all_in(condition, self.arithmetic);
        let found = found.expect("lifting makes no test but comparisons");
        CompoundTest {
            comparisons: found.into_iter().map(comparison).collect(),
            needs_all: outcome,
        }
    }
}
