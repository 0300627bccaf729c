//! Checks the rules of the IR that its types do not.

use super::{Kind, Place, Program, SLACK, Statement, free_jump, visit};

/// Names the first rule that `program` breaks. A failure is a bug in esox, never in the source.
pub fn validate(program: &Program) -> Result<(), String> {
    if jumps_out(&program.body) {
        return Err("a break or continue is outside every loop".into());
    }
    let mut result = Ok(());
    visit(&program.body, &mut |statement| {
        if let (Ok(()), Some(rule)) = (&result, broken_rule(program, &statement.kind)) {
            result = Err(format!("{rule}, at {:?}", statement.span));
        }
    });
    result
}

fn jumps_out(block: &[Statement]) -> bool {
    free_jump(block, &Kind::Break) || free_jump(block, &Kind::Continue)
}

fn broken_rule(program: &Program, kind: &Kind) -> Option<&'static str> {
    let mut places_exist = !kind.moves_pointer() || program.tape.is_some();
    let mut check = |place| {
        places_exist &= match place {
            Place::Cell(_) => program.tape.is_some(),
            Place::Variable(index) => (index as usize) < program.variables.len(),
            Place::Temporary(_) => false,
        }
    };
    kind.each_place(&mut check);
    match kind {
        _ if !places_exist => Some("a place does not exist"),
        Kind::Add { amount: constant, .. } | Kind::Set { value: constant, .. }
            if program.arithmetic.reduce(*constant) != *constant =>
        {
            Some("a constant is not reduced")
        }
        Kind::Assign(stores)
            if (1..stores.len())
                .any(|at| stores[..at].iter().any(|(place, _)| *place == stores[at].0)) =>
        {
            Some("an assignment stores to one place twice")
        }
        Kind::Scan(scan) if scan.stride == 0 || scan.stride.abs() > SLACK => {
            Some("a scan's stride does not fit the margin")
        }
        Kind::Detour(body) if jumps_out(body) => Some("a jump leaves a detour"),
        Kind::Call(_) | Kind::Return => Some("functions exist only in back ends"),
        _ => None,
    }
}
