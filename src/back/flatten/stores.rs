//! The lines for a store.

use super::Flattener;
use crate::back::lines::LineKind;
use crate::back::needs::Helper;
use crate::back::syntax::{Assignment, Syntax};
use crate::ir::{Atom, Expr, Operator, Place};

impl<S: Syntax> Flattener<'_, S> {
    /// Notes that `value` is tested or printed, for which a big integer has to become a word.
    pub(super) fn note_big_read(&mut self, value: &Expr) {
        if self.syntax.numbers().are_big && value.as_constant().is_none() {
            self.needs.add(Helper::BigRead);
        }
    }

    pub(super) fn store(&mut self, place: Place, value: &Expr) {
        if self.syntax.numbers().are_big {
            return self.store_big(place, value);
        }
        let Assignment { operator, value } = self.syntax.store(place, value);
        let name = self.syntax.place(place);
        let line = match place {
            Place::Local(_) | Place::Sum(_) if !self.declared.contains(&place) => {
                self.declared.push(place);
                LineKind::Declare { place: name, value }
            }
            Place::Temporary(_) => {
                self.next_local += 1;
                LineKind::Let { place: name, operator, value }
            }
            _ => LineKind::Store { place: name, operator, value },
        };
        self.push(line);
    }

    /// Big integers change in place, in the few ways that the `registers` pass asks for.
    fn store_big(&mut self, target: Place, value: &Expr) {
        let (syntax, amount) = (self.syntax, value.constant_part());
        let place = || syntax.place(target);
        if let Some(Atom::Apply(Operator::Quotient, operands)) = value.atoms().next() {
            self.needs.add(Helper::BigDivide);
            self.push(LineKind::BigDivide { place: place(), divisor: operands[1].constant_part() });
        } else if value.coefficient(target) == 0 {
            self.needs.add(Helper::BigSet);
            self.push(LineKind::BigSet { place: place(), value: amount });
        } else if amount != 0 {
            self.needs.add(Helper::BigAdd);
            self.push(LineKind::BigAdd { place: place(), amount });
        }
        for term in value.terms() {
            if let Some(from) = term.place().filter(|from| *from != target) {
                let (from, factor) = (syntax.place(from), term.coefficient);
                self.needs.add(Helper::BigAddProduct);
                self.push(LineKind::BigAddProduct { place: place(), from, factor });
            }
        }
    }
}
