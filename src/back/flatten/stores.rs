//! The lines for a store.

use super::Flattener;
use crate::back::dialect::Dialect;
use crate::back::lines::Step;
use crate::back::needs::Helper;
use crate::ir::{Atom, Expr, Operator, Place};

impl<D: Dialect> Flattener<'_, D> {
    pub(super) fn note_big_read(&mut self, value: &Expr) {
        if self.dialect.numbers().big && value.as_constant().is_none() {
            self.needs.add(Helper::BigRead);
        }
    }

    pub(super) fn store(&mut self, place: Place, value: &Expr) {
        if self.dialect.numbers().big {
            return self.store_big(place, value);
        }
        if matches!(place, Place::Local(_) | Place::Sum(_)) && !self.declared.contains(&place) {
            self.declared.push(place);
            let (place, (_, value)) = (self.dialect.place(place), self.dialect.store(place, value));
            return self.push(Step::Declare { place, value });
        }
        let (operator, value) = self.dialect.store(place, value);
        let step = match place {
            Place::Temporary(_) => {
                self.locals += 1;
                Step::Let { place: self.dialect.place(place), operator, value }
            }
            _ => Step::Store { place: self.dialect.place(place), operator, value },
        };
        self.push(step);
    }

    /// Big integers change in place, in the few ways that the `registers` pass asks for.
    fn store_big(&mut self, target: Place, value: &Expr) {
        let (dialect, amount) = (self.dialect, value.constant_part());
        let place = || dialect.place(target);
        let mut steps = Vec::new();
        if let Some(Atom::Apply(Operator::Quotient, operands)) = value.atoms().next() {
            steps.push((
                Helper::BigDivide,
                Step::BigDivide { place: place(), divisor: operands[1].constant_part() },
            ));
        } else if value.coefficient(target) == 0 {
            steps.push((Helper::BigSet, Step::BigSet { place: place(), value: amount }));
        } else if amount != 0 {
            steps.push((Helper::BigAdd, Step::BigAdd { place: place(), amount }));
        }
        for term in value.terms() {
            if let Some(from) = term.place().filter(|from| *from != target) {
                steps.push((
                    Helper::BigAddProduct,
                    Step::BigAddProduct {
                        place: place(),
                        from: dialect.place(from),
                        factor: term.coefficient,
                    },
                ));
            }
        }
        for (helper, step) in steps {
            self.needs.add(helper);
            self.push(step);
        }
    }
}
