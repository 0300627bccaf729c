//! Tests once that the cells which keep the pointer in step are as their author meant them to be.
//!
//! `[>-]>[>]<<` is an `if` only if the cells to its right are 1 and 0. Where the analysis names such
//! needs, the code is copied: `if the needs are met { code } else { code }`. In the first copy
//! `propagate` now knows where the pointer is. The second is right whatever the cells hold.
//!
//! The search goes from the outside in, so the test stands outside as many loops as possible.

use crate::analysis::{Region, Summaries, longest_region};
use crate::ir::{Arithmetic, Block, Condition, If, Kind, Program, Statement, any};

pub fn run(program: &mut Program) {
    if program.tape.is_some() {
        let arithmetic = program.arithmetic;
        let pass = Guesses { summaries: Summaries::new(arithmetic), arithmetic };
        program.body = pass.block(&program.body, false);
    }
}

struct Guesses {
    summaries: Summaries,
    arithmetic: Arithmetic,
}

impl Guesses {
    fn block(&self, mut block: &[Statement], is_in_loop: bool) -> Block {
        let mut output = Block::with_capacity(block.len());
        while let Some(first) = block.first() {
            let Region { length, needs } = longest_region(block, &self.summaries);
            let region;
            (region, block) = block.split_at(length.max(1));
            if length == 0 {
                output.push(self.inside(first, is_in_loop));
            } else if needs.is_empty() || !(is_in_loop || has_nested_loops(region)) {
                output.extend_from_slice(region);
            } else {
                let tests = needs
                    .iter()
                    .map(|need| Condition::equal(need.place, need.value, self.arithmetic));
                let guess = Kind::guess(Condition::all(tests), region.into(), region.into());
                output.push(guess.at(first.span));
            }
        }
        output
    }

    /// A copy of a statement that loses the pointer whatever is guessed, with guesses in its blocks.
    fn inside(&self, statement: &Statement, is_in_loop: bool) -> Statement {
        let kind = match &statement.kind {
            Kind::Loop(repeated) => Kind::repeat(
                repeated.condition.clone(),
                self.block(&repeated.body, true),
                repeated.end,
            ),
            Kind::If(branch) => {
                let If { condition, then, otherwise, .. } = &**branch;
                let [then, otherwise] = [then, otherwise].map(|arm| self.block(arm, is_in_loop));
                Kind::branch(condition.clone(), then, otherwise)
            }
            kind => kind.clone(),
        };
        kind.at(statement.span)
    }
}

/// Whether an `if` of the region may run more than once.
fn has_nested_loops(region: &[Statement]) -> bool {
    let is_loop = |kind: &Kind| matches!(kind, Kind::Loop(_) | Kind::Scan(_));
    region.iter().flat_map(|statement| statement.kind.blocks()).any(|inner| any(inner, &is_loop))
}
