//! Writes a *passage*: the code that takes the registers from one station to the next.
//!
//! It looks only at the values before and after, not at the statements between. If 48 becomes 50
//! and 49 becomes 51, the passage is `++`, however the source got there. So spare cells cost
//! nothing, and there is code for wrapping only if some value wraps.

use super::registers::RegisterValues;
use crate::convert::dollar::assembler::Assembler;
use crate::convert::dollar::sketch::{InputCase, Sketch, by_frequency};

/// Each value that does not follow the rule takes a label.
const MOST_EXCEPTIONS: usize = 128;
/// A key with more values than this makes a table, which is another route's business.
const MOST_KEYS: usize = 1 << 10;

/// A sketch whose goal is the registers at the next station.
type PassageSketch = Sketch<RegisterValues>;

/// One of the two registers, as they are named at the next station.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Current,
    Other,
}

impl Side {
    /// What this register is to hold at the next station.
    fn goal(self, case: &InputCase<RegisterValues>) -> i64 {
        match self {
            Self::Current => case.goal.current,
            Self::Other => case.goal.other,
        }
    }

    fn opposite(self) -> Self {
        match self {
            Self::Current => Self::Other,
            Self::Other => Self::Current,
        }
    }
}

/// The shortest code found that leaves the other register alone, whatever it holds.
pub fn with_one_register(mut passage: PassageSketch) -> Option<Assembler> {
    adjust(&mut passage, Side::Current)?;
    Some(passage.code)
}

/// The shortest code found that brings both registers to their goals.
pub fn with_both_registers(passage: PassageSketch) -> Option<Assembler> {
    let ways = [in_place(passage.clone()), crossed(passage.clone())].into_iter().flatten();
    let best =
        ways.chain(through_one_key(&passage)).min_by_key(|way| (!way.fits(), way.code.length()));
    Some(best?.code)
}

/// Each register comes to its own goal.
fn in_place(mut passage: PassageSketch) -> Option<PassageSketch> {
    adjust(&mut passage, Side::Current)?;
    if passage.cases.iter().any(|case| case.other != case.goal.other) {
        passage.switch();
        adjust(&mut passage, Side::Other)?;
        passage.switch();
    }
    Some(passage)
}

/// Each register comes to the goal of the other, and they change roles.
fn crossed(mut passage: PassageSketch) -> Option<PassageSketch> {
    adjust(&mut passage, Side::Other)?;
    passage.switch();
    adjust(&mut passage, Side::Current)?;
    Some(passage)
}

/// If one of the registers is to hold a constant, it is free to help work out the other.
fn through_one_key(passage: &PassageSketch) -> Vec<PassageSketch> {
    let is_constant = |side: &Side| passage.common(|case| side.goal(case)).is_some();
    let Some(constant) = [Side::Other, Side::Current].into_iter().find(is_constant) else {
        return Vec::new();
    };
    let mut freed = passage.sequel();
    let mut ways = if freed.free_a_register() { vec![freed] } else { passage.merges() };
    ways.retain(|way| way.cases.len() <= MOST_KEYS);
    for way in &mut ways {
        way.replace_key(|case| constant.opposite().goal(case));
        let lacking = constant.goal(&way.cases[0]) - way.cases[0].other;
        if constant == Side::Current {
            way.switch();
            way.add(lacking);
        } else {
            way.code.add_to_other(lacking);
        }
    }
    ways
}

/// Brings the current register to one `side` of the goal, without help from the other register.
///
/// Most values gain the same amount, and each of the others is an *exception*. It has a test, at
/// which the register is 0, and jumps from there into a row of additions. It lands where the rest
/// of that row comes to its own result. If 0 is to become 2 and every other value is to lose 1, the
/// code is `?a---A++`.
fn adjust(passage: &mut PassageSketch, side: Side) -> Option<()> {
    if !passage.tells(|case| case.current, |case| side.goal(case)) {
        return None;
    }
    if passage.common(|case| side.goal(case)).is_some()
        && passage.common(|case| case.current).is_none()
    {
        passage.clear();
    }
    let firsts: Vec<InputCase<RegisterValues>> = passage.rows().map(|row| row[0]).collect();
    let gain = |case: &InputCase<RegisterValues>| side.goal(case) - case.current;
    let usual = *by_frequency(firsts.iter().map(gain)).first()?;
    let exceptions: Vec<_> = firsts.iter().filter(|case| gain(case) != usual).collect();
    if exceptions.len() > MOST_EXCEPTIONS {
        return None;
    }

    let (code, mut counted, mut landings) = (&mut passage.code, 0, Vec::new());
    for case in exceptions {
        code.add(counted - case.current);
        counted = case.current;
        let label = code.new_label();
        code.jump_if_zero(label);
        landings.push((label, side.goal(case)));
    }
    let mut lacking = counted + usual;
    for (label, result) in landings {
        code.add(lacking - result);
        code.place(label);
        lacking = result;
    }
    code.add(lacking);
    passage.cases.iter_mut().for_each(|case| case.current = side.goal(case));
    Some(())
}
