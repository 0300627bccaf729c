//! Writes the code that takes the registers from one station to the next.
//!
//! It looks only at the values before and after, not at the statements between. So spare cells
//! cost nothing, and there is code for wrapping only if some value wraps.

use super::registers::Registers;
use crate::convert::dollar::assembler::Assembler;
use crate::convert::dollar::sketch::{Case, Sketch, by_frequency};

/// Each value that does not follow the rule takes a label.
const MOST_EXCEPTIONS: usize = 128;
/// A key with more values than this makes a table, which is another route's business.
const MOST_KEYS: usize = 1 << 10;

/// A sketch whose goal is the registers at the next station.
pub type Passage = Sketch<Registers>;

/// The shortest code found that leaves the other register alone, whatever it holds.
pub fn with_one_register(mut passage: Passage) -> Option<Assembler> {
    adjust(&mut passage, 0)?;
    Some(passage.code)
}

pub fn with_both_registers(passage: Passage) -> Option<Assembler> {
    let ways = [in_place(passage.clone()), crossed(passage.clone())].into_iter().flatten();
    let best =
        ways.chain(through_one_key(&passage)).min_by_key(|way| (!way.fits(), way.code.length()));
    Some(best?.code)
}

fn in_place(mut passage: Passage) -> Option<Passage> {
    adjust(&mut passage, 0)?;
    if passage.cases.iter().any(|case| case.other != case.goal[1]) {
        passage.switch();
        adjust(&mut passage, 1)?;
        passage.switch();
    }
    Some(passage)
}

fn crossed(mut passage: Passage) -> Option<Passage> {
    adjust(&mut passage, 1)?;
    passage.switch();
    adjust(&mut passage, 0)?;
    Some(passage)
}

/// If one of the registers is to hold a constant, it is free to help work out the other.
fn through_one_key(passage: &Passage) -> Vec<Passage> {
    let Some(constant) = (0..2).rfind(|side| passage.common(|case| case.goal[*side]).is_some())
    else {
        return Vec::new();
    };
    let mut freed = passage.sequel();
    let mut ways = if freed.free_a_register() { vec![freed] } else { passage.merges() };
    ways.retain(|way| way.cases.len() <= MOST_KEYS);
    for way in &mut ways {
        way.replace_key(|case| case.goal[1 - constant]);
        let lacking = way.cases[0].goal[constant] - way.cases[0].other;
        if constant == 0 {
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
/// Most values gain the same amount. Each of the others has a test, which leaves 0 and lands in a row
/// of additions whose rest comes to its own result.
fn adjust(passage: &mut Passage, side: usize) -> Option<()> {
    passage.tells(|case| case.current, |case| case.goal[side]).then_some(())?;
    if passage.common(|case| case.goal[side]).is_some()
        && passage.common(|case| case.current).is_none()
    {
        passage.clear();
    }
    let firsts: Vec<Case<Registers>> = passage.rows().map(|row| row[0]).collect();
    let gain = |case: &Case<Registers>| case.goal[side] - case.current;
    let usual = *by_frequency(firsts.iter().map(gain)).first()?;
    let exceptions: Vec<_> = firsts.iter().filter(|case| gain(case) != usual).collect();
    (exceptions.len() <= MOST_EXCEPTIONS).then_some(())?;

    let (code, mut counted, mut landings) = (&mut passage.code, 0, Vec::new());
    for case in exceptions {
        code.add(counted - case.current);
        counted = case.current;
        let label = code.new_label();
        code.jump_if_zero(label);
        landings.push((label, case.goal[side]));
    }
    let mut lacking = counted + usual;
    for (label, result) in landings {
        code.add(lacking - result);
        code.place(label);
        lacking = result;
    }
    code.add(lacking);
    passage.cases.iter_mut().for_each(|case| case.current = case.goal[side]);
    Some(())
}
