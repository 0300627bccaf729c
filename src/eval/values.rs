//! Chooses the instructions that work out and store wrapping values.

use super::instruction::Instruction;
use crate::ir::{Atom, Expr, Place, Term};

/// Instructions for `cell = value`, if that is a constant plus small multiples of cells.
pub(super) fn linear_store(cell: i32, value: &Expr) -> Option<Vec<Instruction>> {
    let linear = |term: &Term| match term.place()? {
        Place::Cell(offset) => Some((offset, i32::try_from(term.coefficient).ok()?)),
        _ => None,
    };
    let mut terms: Vec<(i32, i32)> = value.terms().iter().map(linear).collect::<Option<_>>()?;
    let amount = i32::try_from(value.constant_part()).ok()?;
    // The cell's own term must be dealt with before anything changes the cell.
    terms.sort_by_key(|(from, factor)| (*from != cell, *factor != 1));
    let (first, used) = match terms.first() {
        Some(&(from, 1)) if from == cell => {
            ((amount != 0).then_some(Instruction::Add { cell, amount: amount.into() }), 1)
        }
        Some(&(from, _)) if from == cell => return None,
        Some(&(from, 1)) => (Some(Instruction::Copy { cell, from, amount }), 1),
        _ => (Some(Instruction::Set { cell, value: amount.into() }), 0),
    };
    let rest =
        terms[used..].iter().map(|&(from, factor)| Instruction::AddProduct { cell, from, factor });
    Some(first.into_iter().chain(rest).collect())
}

/// Instructions that leave `value` in the accumulator, unless it reads a variable.
/// They may use the temporaries from `spare` on.
pub(super) fn load(value: &Expr, mut spare: u32) -> Option<Vec<Instruction>> {
    let (mut code, mut additions) = (Vec::new(), Vec::new());
    for term in value.terms() {
        let factor = term.coefficient;
        additions.push(match term.place() {
            Some(Place::Cell(from)) => Instruction::LoadMore { from, factor },
            Some(Place::Temporary(from)) => Instruction::RecallMore { from, factor },
            Some(Place::Variable(_) | Place::Local(_) | Place::Sum(_)) => return None,
            None => {
                code.extend(load_product(&term.factors, spare)?);
                if (value.terms().len(), factor, value.constant_part()) == (1, 1, 0) {
                    return Some(code);
                }
                code.push(Instruction::Keep(spare));
                spare += 1;
                Instruction::RecallMore { from: spare - 1, factor }
            }
        });
    }
    let amount = value.constant_part();
    match additions.first_mut() {
        Some(first @ &mut Instruction::LoadMore { from, factor: 1 }) => {
            *first = Instruction::Load { from, amount }
        }
        _ => code.push(Instruction::LoadConstant(amount)),
    }
    code.extend(additions);
    Some(code)
}

fn load_product(factors: &[Atom], spare: u32) -> Option<Vec<Instruction>> {
    let (last, others) = factors.split_last()?;
    if !others.is_empty() {
        let (others, last) =
            (load_product(others, spare)?, load_product(std::slice::from_ref(last), spare + 1)?);
        return Some(
            [others, vec![Instruction::Keep(spare)], last, vec![Instruction::Multiply(spare)]]
                .concat(),
        );
    }
    match last {
        Atom::Place(place) => load(&(*place).into(), spare),
        Atom::Apply(operator, operands) => {
            let right = match operands[1].as_constant() {
                Some(right) => vec![Instruction::ApplyConstant(*operator, right)],
                None => [
                    vec![Instruction::Keep(spare)],
                    load(&operands[1], spare + 1)?,
                    vec![Instruction::Apply(*operator, spare)],
                ]
                .concat(),
            };
            Some([load(&operands[0], spare)?, right].concat())
        }
    }
}
