//! Does the rounds of a sweep a block of cells at a time, with the processor's vector instructions.
//!
//! A block holds the cells that several rounds write. Its new value is a sum of *terms*: each is a
//! block of the tape nearby, with a mask that keeps only the cells that the term is meant for.
//! For `cell[1] += cell[0]` at a stride of 2, the terms are the block itself, all of it, and the
//! block one cell to the left, every other cell of it. See `templates/*/sweep.*`.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Walk;
use crate::back::search::cells_per_block;
use crate::ir::Arithmetic;

/// With fewer rounds in a block, or more terms, one round at a time is as quick.
const FEWEST_ROUNDS: i32 = 4;
const MOST_TERMS: usize = 6;

#[derive(PartialEq, Eq, Hash)]
pub struct BlockSweep {
    /// How far the pointer moves from one block to the next.
    pub advance: i32,
    /// The offset of the block's first cell.
    pub start: i32,
    pub terms: Vec<BlockTerm>,
    /// What is added to each cell of the block.
    pub constants: Vec<u64>,
    /// The offset of a block that holds the cells which these rounds test, and a mask for those.
    pub tested_start: i32,
    pub tested: Vec<u64>,
}

#[derive(PartialEq, Eq, Hash)]
pub struct BlockTerm {
    /// The offset of the first cell of the block that it reads.
    pub start: i32,
    pub factor: u64,
    /// For each cell, all bits if the term applies to it, and otherwise none.
    pub mask: Vec<u64>,
}

impl BlockSweep {
    /// The offsets of all the cells that are read for one block.
    pub fn cells_read(&self) -> Range<i32> {
        let (mut first, mut last) = (self.tested_start, self.tested_start);
        for term in &self.terms {
            first = first.min(term.start);
            last = last.max(term.start);
        }
        first..last + self.tested.len() as i32
    }

    pub fn of(walk: &Walk, arithmetic: Arithmetic) -> Option<Self> {
        let stores: BTreeMap<i32, _> = walk.as_sweep()?.into_iter().collect();
        let (lowest, highest) = (*stores.keys().next()?, *stores.keys().last()?);
        let (cells, step) = (cells_per_block(arithmetic.bits()) as i32, walk.stride.abs());
        let rounds = cells / step;
        if rounds < FEWEST_ROUNDS || highest - lowest >= step {
            return None;
        }
        // A block starts with the first round's cells, or ends with them if the walk goes left.
        let start_around =
            |lowest, highest| if walk.stride > 0 { lowest } else { highest + 1 - cells };
        let is_in_a_round = |cell: i32, offset: i32| {
            walk.rounds_until(cell, offset).is_some_and(|round| (0..rounds).contains(&round))
        };
        let start = start_around(lowest, highest);
        let tested_start = start_around(0, 0);
        let all_bits = arithmetic.unsigned(-1);

        // Cells whose terms have the same start and the same factor share one term of the block.
        let mut masks = BTreeMap::<(i32, i64), Vec<u64>>::new();
        let mut constants = vec![0; cells as usize];
        for (lane, cell) in (start..start + cells).enumerate() {
            let mut add_term = |distance: i32, factor: i64| {
                masks.entry((start + distance, factor)).or_insert(vec![0; cells as usize])[lane] =
                    all_bits;
            };
            let Some((offset, value)) =
                stores.iter().find(|(offset, _)| is_in_a_round(cell, **offset))
            else {
                // No round stores to this cell, so it keeps its own value.
                add_term(0, 1);
                continue;
            };
            for term in value.terms() {
                add_term(term.place()?.offset()? - offset, term.coefficient);
            }
            constants[lane] = arithmetic.unsigned(value.constant_part());
        }
        let term = |((start, factor), mask)| BlockTerm {
            start,
            factor: arithmetic.unsigned(factor),
            mask,
        };
        let tested = (tested_start..tested_start + cells)
            .map(|cell| if is_in_a_round(cell, 0) { all_bits } else { 0 });
        (masks.len() <= MOST_TERMS).then(|| Self {
            advance: rounds * walk.stride,
            start,
            terms: masks.into_iter().map(term).collect(),
            constants,
            tested_start,
            tested: tested.collect(),
        })
    }
}
