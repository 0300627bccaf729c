//! Drops the stores to the target flag that no test can see.

use crate::ir::{Block, Condition, Kind};

/// Whether a test may still read the flag at the places that control can go to from here.
#[derive(Clone, Copy, Default)]
struct Live {
    next: bool,
    after_loop: bool,
    loop_start: bool,
}

pub fn drop_dead_stores(body: &mut Block) {
    let mut loops_with_tests = Vec::new();
    if has_test(body, &mut loops_with_tests) {
        sweep(body, Live::default(), &mut loops_with_tests);
    }
}

fn is_test(kind: &Kind) -> bool {
    matches!(kind.condition(), Some(Condition::FlagIs(..) | Condition::FlagIsNot(..)))
}

/// Also notes the answer for each loop, in the order in which the loops end.
fn has_test(block: &Block, loops: &mut Vec<bool>) -> bool {
    let mut found = false;
    for statement in block {
        let mut inside = is_test(&statement.kind);
        statement.kind.blocks().for_each(|inner| inside |= has_test(inner, loops));
        if let Kind::Loop(_) = statement.kind {
            loops.push(inside);
        }
        found |= inside;
    }
    found
}

/// Works backwards, and returns whether the flag is live where `block` starts.
fn sweep(block: &mut Block, mut live: Live, loops: &mut Vec<bool>) -> bool {
    let mut kept = Block::with_capacity(block.len());
    while let Some(mut statement) = block.pop() {
        let is_tested = is_test(&statement.kind);
        live.next = match &mut statement.kind {
            Kind::SetFlag(..) if !live.next => continue,
            Kind::SetFlag(..) | Kind::Halt | Kind::Fail(_) => false,
            Kind::Break => live.after_loop,
            Kind::Continue => live.loop_start,
            Kind::If(it) => {
                is_tested | sweep(&mut it.otherwise, live, loops) | sweep(&mut it.then, live, loops)
            }
            Kind::Loop(it) => {
                // Assuming that any test in the loop may be next saves going round it twice.
                let start = loops.pop().unwrap_or(true) || live.next;
                let inside = Live { next: start, after_loop: live.next, loop_start: start };
                sweep(&mut it.body, inside, loops);
                start
            }
            _ => live.next,
        };
        kept.push(statement);
    }
    block.extend(kept.into_iter().rev());
    live.next
}
