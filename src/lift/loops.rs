//! Says what a loop's test really asks.
//!
//! A brainfuck loop can only ask whether a cell is zero. Any other question is worked out into that
//! cell twice: in front of the loop, and at the end of its body.

use super::{Comparison, Footprint};
use crate::ir::{Arithmetic, Block, Condition, Expr, Kind, Loop, Place, Program, Statement};
use crate::opt::rewrite_statements;
use crate::source::Span;

/// How many stores back the one that prepares a test is looked for.
const FURTHEST_STORE: usize = 12;

pub fn run(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |mut statement, output| {
        let mut afterwards = None;
        if let Kind::Loop(repeated) = &mut statement.kind {
            keep_original(repeated, output);
            afterwards = move_into_test(repeated, output, arithmetic);
            if has_fixed_test(repeated) {
                let test = std::mem::replace(&mut repeated.condition, Condition::Always);
                let span = statement.span;
                statement = Kind::branch(test, vec![statement], Block::new()).at(span);
            }
        }
        output.push(without_test_if_sure(statement, output));
        output.extend(afterwards);
    });
}

/// The last store to `place`, if it could as well stand at the end of `block`.
fn last_store(block: &[Statement], place: Place) -> Option<(usize, Expr)> {
    let mut later: Vec<(Place, Expr)> = Vec::new();
    for (index, statement) in block.iter().enumerate().rev().take(FURTHEST_STORE) {
        let (target, value) = statement.kind.single_store()?;
        if target == place {
            let is_in_the_way =
                |(other, stored): &(Place, Expr)| value.mentions(*other) || stored.mentions(place);
            return (!later.iter().any(is_in_the_way)).then_some((index, value));
        }
        later.push((target, value));
    }
    None
}

/// Turns `t = a - 10; while t { …; t = a - 10 }` into `while a != 10 { t = a - 10; … }`. The old
/// loop left `t` at zero, so this returns the `t = 0` that must follow the new one.
fn move_into_test(
    repeated: &mut Loop,
    before: &mut Block,
    arithmetic: Arithmetic,
) -> Option<Statement> {
    let place = repeated.condition.non_zero_place()?;
    let (first, value) = last_store(before, place)?;
    let (again, _) = last_store(&repeated.body, place).filter(|(_, same)| *same == value)?;
    // A count that steps on is best left as it is, unless it is of a byte that has just been read.
    let follows_read =
        repeated.body[..again].last().is_some_and(|last| last.kind == Kind::Read(place));
    if value.mentions(place) && !follows_read {
        return None;
    }
    let test = Condition::NonZero(value);
    repeated.condition = match test.outcome(arithmetic) {
        Some(true) => Condition::Always,
        _ => Comparison::all_in(&test, arithmetic).map(|_| test)?,
    };
    before.remove(first);
    let store = repeated.body.remove(again);
    repeated.body.insert(0, store.kind.at(Span::NOWHERE));
    Some(Kind::Set { place, value: 0 }.at(Span::NOWHERE))
}

/// `t = a; a = 0; while t { a += 1; t -= 1; … }` moves `a` back as it counts. If nothing else in
/// the loop looks at `a`, it can be put back whole in front of the loop, and later passes see that
/// it never left. `None` if the loop is not of this form.
fn keep_original(repeated: &mut Loop, before: &mut Block) -> Option<()> {
    let counter = repeated.condition.non_zero_place()?;
    let is_copy = |statement: &Statement| {
        let (target, value) = statement.kind.single_store()?;
        value.as_place().filter(|_| target == counter)
    };
    let original = before.iter().rev().take(FURTHEST_STORE).find_map(is_copy)?;
    last_store(before, original).filter(|(_, value)| value.is_zero())?;
    let position = |place, amount| {
        repeated.body.iter().position(|statement| statement.kind == Kind::Add { place, amount })
    };
    let (count, restore) = (position(counter, -1)?, position(original, 1)?);
    // A body that is large, or that moves the pointer, is left alone.
    Footprint::of(&repeated.body)?;
    for (index, statement) in repeated.body.iter().enumerate() {
        let Footprint { used, written } = Footprint::of_one(statement)?;
        if index != count
            && index != restore
            && (used.contains(&original) || written.contains(&counter))
        {
            return None;
        }
    }
    repeated.body.remove(restore);
    before.push(Kind::copy(original, counter).at(Span::NOWHERE));
    Some(())
}

/// Whether the body leaves the test alone, so that a loop which is entered never ends.
fn has_fixed_test(repeated: &Loop) -> bool {
    let is_tested =
        |place: &Place| repeated.condition.operands().any(|value| value.mentions(*place));
    repeated.condition != Condition::Always
        && Footprint::of(&repeated.body).is_some_and(|body| !body.written.iter().any(is_tested))
}

/// Drops the `if` around an endless loop when a constant has just settled its test. `+[…]` is how
/// brainfuck says "for ever", so that 1 is not one of the author's numbers.
fn without_test_if_sure(mut statement: Statement, before: &[Statement]) -> Statement {
    if let Kind::If(branch) = &mut statement.kind
        && let [Statement { kind: Kind::Loop(only), .. }] = &branch.then[..]
        && only.condition == Condition::Always
        && let Some((_, value)) =
            branch.condition.non_zero_place().and_then(|place| last_store(before, place))
        && value.as_constant().is_some_and(|constant| constant != 0)
    {
        return branch.then.swap_remove(0);
    }
    statement
}
