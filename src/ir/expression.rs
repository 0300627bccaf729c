//! Expressions, kept as polynomials in one normal form so that equal values compare equal.
//!
//! An expression is a constant plus a sum of *terms*. A term is a constant, its *coefficient*,
//! times one or more *atoms*. An atom is a place, or an operation such as a quotient that cannot be
//! multiplied out.
//!
//! In the *normal form*, products are multiplied out, terms with the same atoms are added up, and
//! everything is sorted. So `(a + 1) * b - b` and `b * a` are the same [`Expr`], and a pass can ask
//! whether two values differ by a constant simply by subtracting them.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::{Arithmetic, Place};

/// A constant plus a sum of terms: `cell[1] + 3 * cell[0] * cell[2] - 1`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr {
    /// Sorted by their factors, which all differ.
    terms: Terms,
    constant: i64,
}

/// Most values have one term, which then needs no allocation.
type Terms = SmallVec<[Term; 1]>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    /// Sorted, and never empty.
    pub factors: SmallVec<[Atom; 1]>,
    /// Never zero.
    pub coefficient: i64,
}

/// What a polynomial cannot take apart.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Place(Place),
    Apply(Operator, Arc<[Expr; 2]>),
}

/// An operation on two values that are not negative.
///
/// A wrapping divisor of 0 stands for 2^bits, so division always has a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Quotient,
    Remainder,
    Minimum,
}

impl Operator {
    /// The name of its function, in the IR's text and in generated code.
    pub fn name(self) -> &'static str {
        match self {
            Self::Quotient => "quotient",
            Self::Remainder => "remainder",
            Self::Minimum => "minimum",
        }
    }

    pub fn apply(self, left: u64, right: u64) -> u64 {
        match self {
            Self::Quotient => left.checked_div(right).unwrap_or(0),
            Self::Remainder => left.checked_rem(right).unwrap_or(left),
            Self::Minimum => left.min(right),
        }
    }
}

impl From<Atom> for Expr {
    fn from(atom: Atom) -> Self {
        Self { terms: smallvec![Term { factors: smallvec![atom], coefficient: 1 }], constant: 0 }
    }
}

impl From<Place> for Expr {
    fn from(place: Place) -> Self {
        Atom::Place(place).into()
    }
}

impl Term {
    /// The place, if this term is a multiple of one.
    pub fn place(&self) -> Option<Place> {
        match self.factors[..] {
            [Atom::Place(place)] => Some(place),
            _ => None,
        }
    }
}

impl Expr {
    /// `constant` must be [reduced](Arithmetic::reduce).
    pub fn constant(constant: i64) -> Self {
        Self { terms: Terms::new(), constant }
    }

    /// The same terms with another constant.
    pub fn with_constant(self, constant: i64) -> Self {
        Self { constant, ..self }
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn constant_part(&self) -> i64 {
        self.constant
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn is_zero(&self) -> bool {
        self.as_constant() == Some(0)
    }

    pub fn as_place(&self) -> Option<Place> {
        self.as_offset_place().filter(|_| self.constant == 0)
    }

    /// The place, if this is one place plus a constant.
    pub fn as_offset_place(&self) -> Option<Place> {
        match &self.terms[..] {
            [term] if term.coefficient == 1 => term.place(),
            _ => None,
        }
    }

    /// The coefficient of the term that is `place` alone, or 0.
    pub fn coefficient(&self, place: Place) -> i64 {
        self.terms
            .iter()
            .find(|term| term.place() == Some(place))
            .map_or(0, |term| term.coefficient)
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.terms.iter().flat_map(|term| &term.factors)
    }

    pub fn each_place(&self, report: &mut impl FnMut(Place)) {
        for atom in self.atoms() {
            match atom {
                Atom::Place(place) => report(*place),
                Atom::Apply(_, operands) => {
                    operands.iter().for_each(|operand| operand.each_place(report))
                }
            }
        }
    }

    /// Gives each place a new name. No two may get the same one.
    pub fn rename(&mut self, new_name: &impl Fn(Place) -> Place) {
        for term in &mut self.terms {
            for atom in &mut term.factors {
                match atom {
                    Atom::Place(place) => *place = new_name(*place),
                    Atom::Apply(_, operands) => {
                        Arc::make_mut(operands).iter_mut().for_each(|value| value.rename(new_name))
                    }
                }
            }
            term.factors.sort();
        }
        self.terms.sort();
    }

    pub fn mentions(&self, wanted: Place) -> bool {
        let mut found = false;
        self.each_place(&mut |place| found |= place == wanted);
        found
    }

    /// Roughly the number of operations that it takes to work out. A division or a minimum counts
    /// as two.
    pub fn cost(&self) -> usize {
        let cost = |atom: &Atom| match atom {
            Atom::Place(_) => 1,
            Atom::Apply(_, operands) => 2 + operands[0].cost() + operands[1].cost(),
        };
        self.atoms().map(cost).sum()
    }

    /// Brings a sum of any terms into the normal form. The factors of each must be sorted already.
    fn normalised(mut terms: Terms, constant: i64, arithmetic: Arithmetic) -> Self {
        terms.sort_by(|left, right| left.factors.cmp(&right.factors));
        terms.dedup_by(|later, earlier| {
            let same = later.factors == earlier.factors;
            if same {
                earlier.coefficient = earlier.coefficient.wrapping_add(later.coefficient);
            }
            same
        });
        terms.retain_mut(|term| {
            term.coefficient = arithmetic.reduce(term.coefficient);
            term.coefficient != 0
        });
        Self { terms, constant: arithmetic.reduce(constant) }
    }

    fn scaled_terms(&self, factor: i64) -> impl Iterator<Item = Term> {
        self.terms.iter().map(move |term| Term {
            factors: term.factors.clone(),
            coefficient: term.coefficient.wrapping_mul(factor),
        })
    }
}

/// The algebra. With unbounded arithmetic, the caller keeps constants small enough not to overflow.
impl Arithmetic {
    /// `base + factor * other`.
    pub fn add_multiple(self, base: &Expr, factor: i64, other: &Expr) -> Expr {
        let terms = base.scaled_terms(1).chain(other.scaled_terms(factor)).collect();
        Expr::normalised(
            terms,
            base.constant.wrapping_add(other.constant.wrapping_mul(factor)),
            self,
        )
    }

    pub fn add(self, left: &Expr, right: &Expr) -> Expr {
        self.add_multiple(left, 1, right)
    }

    pub fn subtract(self, left: &Expr, right: &Expr) -> Expr {
        self.add_multiple(left, -1, right)
    }

    pub fn add_constant(self, value: &Expr, amount: i64) -> Expr {
        value.clone().with_constant(self.reduce(value.constant.wrapping_add(amount)))
    }

    pub fn scale(self, value: &Expr, factor: i64) -> Expr {
        self.add_multiple(&Expr::default(), factor, value)
    }

    pub fn multiply(self, left: &Expr, right: &Expr) -> Expr {
        // The product has four parts: each side's terms times the other's constant, every term
        // times every term, and the two constants.
        let mut terms: Terms =
            left.scaled_terms(right.constant).chain(right.scaled_terms(left.constant)).collect();
        for first in &left.terms {
            for mut product in right.scaled_terms(first.coefficient) {
                product.factors.extend(first.factors.iter().cloned());
                product.factors.sort();
                terms.push(product);
            }
        }
        Expr::normalised(terms, left.constant.wrapping_mul(right.constant), self)
    }

    /// The result of a formula in wrapping arithmetic, given what each place `holds`.
    pub fn evaluate(self, value: &Expr, holds: &mut impl FnMut(Place) -> u64) -> u64 {
        let mut sum = value.constant as u64;
        for term in value.terms() {
            let factors = term.factors.iter().map(|atom| match atom {
                Atom::Place(place) => holds(*place),
                Atom::Apply(operator, operands) => operator
                    .apply(self.evaluate(&operands[0], holds), self.evaluate(&operands[1], holds)),
            });
            sum = sum.wrapping_add(factors.fold(term.coefficient as u64, u64::wrapping_mul));
        }
        self.unsigned(sum as i64)
    }

    pub fn apply_to_constants(self, operator: Operator, left: i64, right: i64) -> i64 {
        self.reduce(operator.apply(self.unsigned(left), self.unsigned(right)) as i64)
    }

    /// `operator` on two expressions, worked out at once where a constant operand settles the
    /// result.
    pub fn apply(self, operator: Operator, left: Expr, right: Expr) -> Expr {
        match (operator, left.as_constant(), right.as_constant()) {
            (_, Some(left), Some(right)) => {
                Expr::constant(self.apply_to_constants(operator, left, right))
            }
            (_, Some(0), _)
            | (Operator::Quotient, _, Some(1))
            | (Operator::Remainder, _, Some(0)) => left,
            (Operator::Remainder, _, Some(1))
            | (Operator::Quotient | Operator::Minimum, _, Some(0)) => Expr::default(),
            // Nothing is above the greatest wrapping number.
            (Operator::Minimum, _, Some(-1)) => left,
            (Operator::Minimum, Some(-1), _) => right,
            _ => Atom::Apply(operator, Arc::new([left, right])).into(),
        }
    }

    /// Replaces each atom for which `replacement` has an answer, all at once.
    pub fn rewrite(self, value: &Expr, replacement: &impl Fn(&Atom) -> Option<Expr>) -> Expr {
        let rewrite_atom = |atom: &Atom| {
            replacement(atom).unwrap_or_else(|| match atom {
                Atom::Place(place) => Expr::from(*place),
                Atom::Apply(operator, operands) => self.apply(
                    *operator,
                    self.rewrite(&operands[0], replacement),
                    self.rewrite(&operands[1], replacement),
                ),
            })
        };
        let (mut terms, mut constant) = (Terms::with_capacity(value.terms.len()), value.constant);
        for term in &value.terms {
            let product = term
                .factors
                .iter()
                .map(rewrite_atom)
                .reduce(|left, right| self.multiply(&left, &right));
            let product = product.unwrap_or_default();
            terms.extend(product.scaled_terms(term.coefficient));
            constant = constant.wrapping_add(product.constant.wrapping_mul(term.coefficient));
        }
        Expr::normalised(terms, constant, self)
    }

    /// Replaces each place for which `replacement` has an answer, all at once.
    pub fn substitute(self, value: &Expr, replacement: impl Fn(Place) -> Option<Expr>) -> Expr {
        self.rewrite(value, &|atom| match atom {
            Atom::Place(place) => replacement(*place),
            Atom::Apply(..) => None,
        })
    }
}
