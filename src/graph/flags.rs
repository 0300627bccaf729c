//! Drops the stores to the flag `jump_to` that no test can see.
//!
//! [`emit`](super::emit) keeps every store of a target if any one jump to it passes a test. The
//! flag is *live* at a point if control can get from there to a test without passing another store.
//! A store after which the flag is not live can go.

use crate::ir::{Block, Condition, Kind};

/// Whether a test may still read the flag at the places that control can go to from here.
#[derive(Clone, Copy, Default)]
struct FlagLiveness {
    next: bool,
    after_loop: bool,
    loop_start: bool,
}

pub fn drop_dead_stores(body: &mut Block) {
    let mut loops_with_tests = Vec::new();
    if has_test(body, &mut loops_with_tests) {
        drop_in(body, FlagLiveness::default(), &mut loops_with_tests);
    }
}

fn is_test(kind: &Kind) -> bool {
    matches!(kind.condition(), Some(Condition::FlagIs(..) | Condition::FlagIsNot(..)))
}

/// Whether `block` tests the flag at any depth. The answer for each loop in it is pushed onto
/// `loops_with_tests`, in the order in which the loops end. A walk backward meets the loops in just
/// the opposite order, so it can pop them.
fn has_test(block: &Block, loops_with_tests: &mut Vec<bool>) -> bool {
    let mut found = false;
    for statement in block {
        let mut inside = is_test(&statement.kind);
        statement.kind.blocks().for_each(|inner| inside |= has_test(inner, loops_with_tests));
        if let Kind::Loop(_) = statement.kind {
            loops_with_tests.push(inside);
        }
        found |= inside;
    }
    found
}

/// Works backwards, and returns whether the flag is live where `block` starts.
fn drop_in(block: &mut Block, mut live: FlagLiveness, loops_with_tests: &mut Vec<bool>) -> bool {
    let mut kept = Block::with_capacity(block.len());
    while let Some(mut statement) = block.pop() {
        let is_tested = is_test(&statement.kind);
        live.next = match &mut statement.kind {
            Kind::SetFlag(..) if !live.next => continue,
            Kind::SetFlag(..) | Kind::Halt | Kind::Fail(_) => false,
            Kind::Break => live.after_loop,
            Kind::Continue => live.loop_start,
            Kind::If(branch) => {
                let in_otherwise = drop_in(&mut branch.otherwise, live, loops_with_tests);
                let in_then = drop_in(&mut branch.then, live, loops_with_tests);
                is_tested || in_then || in_otherwise
            }
            Kind::Loop(repeated) => {
                // Assuming that any test in the loop may be next saves going round it twice.
                let start = loops_with_tests.pop().unwrap_or(true) || live.next;
                let inside = FlagLiveness { next: start, after_loop: live.next, loop_start: start };
                drop_in(&mut repeated.body, inside, loops_with_tests);
                start
            }
            _ => live.next,
        };
        kept.push(statement);
    }
    block.extend(kept.into_iter().rev());
    live.next
}
