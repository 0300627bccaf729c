//! Checks the rules of the IR that its types do not.

use super::{Condition, Expr, Flag, Kind, Place, Program, SLACK, Statement, any, jumps_out_with};

/// Names the first rule that `program` breaks. A failure is a bug in esox, never in the source.
pub fn validate(program: &Program) -> Result<(), String> {
    if program.blocks().any(|block| jumps_out(block)) {
        return Err("a break or continue is outside every loop".into());
    }
    // The body counts as coming after the last routine, so it may call any of them.
    let callers = program.routines.iter().chain([&program.body]);
    for (number, block) in callers.enumerate() {
        if any(block, &|kind| matches!(kind, Kind::Call(called) if *called >= number)) {
            return Err("a call is not to an earlier routine".into());
        }
    }
    check_each_statement(program, |kind| broken_rule(program, kind))
}

/// Like [`validate`], and `program` must also be plain, which the stages after a front end rely on.
pub fn validate_plain(program: &Program) -> Result<(), String> {
    validate(program)?;
    check_each_statement(program, broken_plain_rule)
}

fn check_each_statement(
    program: &Program,
    broken_rule: impl Fn(&Kind) -> Option<&'static str>,
) -> Result<(), String> {
    let mut result = Ok(());
    program.visit(&mut |statement| {
        if let (Ok(()), Some(rule)) = (&result, broken_rule(&statement.kind)) {
            result = Err(format!("{rule}, at {:?}", statement.span));
        }
    });
    result
}

fn jumps_out(block: &[Statement]) -> bool {
    jumps_out_with(block, &Kind::Break) || jumps_out_with(block, &Kind::Continue)
}

fn broken_rule(program: &Program, kind: &Kind) -> Option<&'static str> {
    let mut places_exist = !kind.moves_pointer() || program.tape.is_some();
    let mut check = |place| {
        places_exist &= match place {
            Place::Cell(_) => program.tape.is_some(),
            Place::Variable(index) => (index as usize) < program.variables.len(),
            Place::Temporary(_) | Place::Local(_) | Place::Sum(_) => false,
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
        Kind::Assign(stores) if stores_twice(stores) => {
            Some("an assignment stores to one place twice")
        }
        Kind::Scan(scan) if scan.stride == 0 || scan.stride.abs() > SLACK => {
            Some("a scan's stride does not fit the margin")
        }
        Kind::Detour(body) if jumps_out(body) => Some("a jump leaves a detour"),
        Kind::Return => Some("only back ends return early"),
        _ => None,
    }
}

fn stores_twice(stores: &[(Place, Expr)]) -> bool {
    let mut numbered = stores.iter().enumerate();
    numbered.any(|(at, (place, _))| stores[..at].iter().any(|(earlier, _)| earlier == place))
}

fn broken_plain_rule(kind: &Kind) -> Option<&'static str> {
    let mut has_offset = false;
    kind.each_place(&mut |place| has_offset |= matches!(place, Place::Cell(offset) if offset != 0));
    if !is_plain_kind(kind) {
        Some("a statement is not of a plain kind")
    } else if !kind.condition().is_none_or(is_plain_condition) {
        Some("a condition is not plain")
    } else if has_offset {
        Some("a cell is not the one under the pointer")
    } else {
        None
    }
}

fn is_plain_kind(kind: &Kind) -> bool {
    match kind {
        Kind::Add { .. }
        | Kind::CheckedAdd { .. }
        | Kind::Set { .. }
        | Kind::Move(_)
        | Kind::Print(..)
        | Kind::Read(_)
        | Kind::ReadCharacters(_)
        | Kind::If(_)
        | Kind::Loop(_)
        | Kind::Break
        | Kind::Continue
        | Kind::Halt
        | Kind::Fail(_) => true,
        Kind::SetFlag(flag, _) => *flag == Flag::JumpTo,
        Kind::Assign(_)
        | Kind::Write(_)
        | Kind::Scan(_)
        | Kind::Slide(_)
        | Kind::Reach(_)
        | Kind::Visit(_)
        | Kind::Detour(_)
        | Kind::Call(_)
        | Kind::Return => false,
    }
}

fn is_plain_condition(condition: &Condition) -> bool {
    match condition {
        Condition::Always => true,
        Condition::Zero(value) | Condition::NonZero(value) => value.as_place().is_some(),
        Condition::FlagIs(flag, _) | Condition::FlagIsNot(flag, _) => *flag == Flag::JumpTo,
        Condition::Less(..) | Condition::All(_) => false,
    }
}
