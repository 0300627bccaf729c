//! Chooses the instructions that work out and store wrapping values.

use super::instruction::Instruction;
use crate::ir::{Atom, Expr, Place, Term};

/// The term `factor * cell[from]`.
#[derive(Clone, Copy)]
struct Multiple {
    from: i32,
    factor: i32,
}

/// Instructions for `cell = value`, if that is a constant plus small multiples of cells.
///
/// The sum is built up in the cell itself, without the accumulator.
/// `cell[0] = cell[1] + 3 * cell[2] + 5` is a `Copy` that adds 5, and then an `AddProduct`.
pub(super) fn linear_store(cell: i32, value: &Expr) -> Option<Vec<Instruction>> {
    let as_multiple = |term: &Term| match term.place()? {
        Place::Cell(from) => Some(Multiple { from, factor: i32::try_from(term.coefficient).ok()? }),
        _ => None,
    };
    let mut terms: Vec<Multiple> = value.terms().iter().map(as_multiple).collect::<Option<_>>()?;
    let amount = i32::try_from(value.constant_part()).ok()?;
    // The cell's own term must be dealt with before anything changes the cell. Failing that, it is
    // best to start with a term that can be copied.
    terms.sort_by_key(|term| (term.from != cell, term.factor != 1));
    let (first, rest) = match &terms[..] {
        [Multiple { from, factor: 1 }, rest @ ..] if *from == cell => {
            ((amount != 0).then_some(Instruction::Add { cell, amount: amount.into() }), rest)
        }
        [Multiple { from, .. }, ..] if *from == cell => return None,
        [Multiple { from, factor: 1 }, rest @ ..] => {
            (Some(Instruction::Copy { cell, from: *from, amount }), rest)
        }
        all => (Some(Instruction::Set { cell, value: amount.into() }), all),
    };
    let add =
        |&Multiple { from, factor }: &Multiple| Instruction::AddProduct { cell, from, factor };
    Some(first.into_iter().chain(rest.iter().map(add)).collect())
}

/// Instructions that leave `value` in the accumulator, or `None` if it reads a variable. They may
/// use the temporaries from `spare` on.
///
/// Products and divisions need the accumulator for themselves, so they are worked out first, each
/// into a temporary. All the terms are added up after that.
pub(super) fn load(value: &Expr, mut spare: u32) -> Option<Vec<Instruction>> {
    let (mut code, mut additions) = (Vec::new(), Vec::new());
    for term in value.terms() {
        let factor = term.coefficient;
        additions.push(match term.place() {
            Some(Place::Cell(from)) => Instruction::AccumulateCell { from, factor },
            Some(Place::Temporary(from)) => Instruction::AccumulateTemporary { from, factor },
            Some(Place::Variable(_) | Place::Local(_) | Place::Sum(_)) => return None,
            None => {
                code.extend(load_product(&term.factors, spare)?);
                let is_whole_value =
                    value.terms().len() == 1 && factor == 1 && value.constant_part() == 0;
                if is_whole_value {
                    return Some(code);
                }
                let temporary = spare;
                spare += 1;
                code.push(Instruction::StoreTemporary(temporary));
                Instruction::AccumulateTemporary { from: temporary, factor }
            }
        });
    }
    let amount = value.constant_part();
    // The sum starts from the constant. One instruction can load that together with a cell.
    match additions.first_mut() {
        Some(first @ &mut Instruction::AccumulateCell { from, factor: 1 }) => {
            *first = Instruction::Load { from, amount }
        }
        _ => code.push(Instruction::LoadConstant(amount)),
    }
    code.extend(additions);
    Some(code)
}

/// Instructions that leave the product of `factors` in the accumulator.
fn load_product(factors: &[Atom], spare: u32) -> Option<Vec<Instruction>> {
    let (last, others) = factors.split_last()?;
    if others.is_empty() {
        return load_atom(last, spare);
    }
    let mut code = load_product(others, spare)?;
    code.push(Instruction::StoreTemporary(spare));
    code.extend(load_atom(last, spare + 1)?);
    code.push(Instruction::Multiply(spare));
    Some(code)
}

fn load_atom(atom: &Atom, spare: u32) -> Option<Vec<Instruction>> {
    let (operator, left, right) = match atom {
        Atom::Place(place) => return load(&(*place).into(), spare),
        Atom::Apply(operator, operands) => (*operator, &operands[0], &operands[1]),
    };
    let mut code = load(left, spare)?;
    if let Some(constant) = right.as_constant() {
        code.push(Instruction::ApplyConstant(operator, constant));
    } else {
        code.push(Instruction::StoreTemporary(spare));
        code.extend(load(right, spare + 1)?);
        code.push(Instruction::Apply(operator, spare));
    }
    Some(code)
}
