//! Does the rounds of a sweep a block of cells at a time, with the processor's vector instructions.
//!
//! A block holds the cells that several rounds write. Its new value is a sum of *terms*: each is a
//! block of the tape nearby, with a mask that keeps only the cells that the term is meant for.
//! For `cell[1] += cell[0]` at a stride of 2, the terms are the block itself, all of it, and the
//! block one cell to the left, every other cell of it. See `templates/*/sweep.*`.

use std::collections::BTreeMap;

use super::Walk;
use crate::back::search::BLOCK_BYTES;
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
    pub start: i32,
    pub factor: u64,
    pub mask: Vec<u64>,
}

impl BlockSweep {
    /// The offset of the first cell that is read for one block, and how many are.
    pub fn cells_read(&self) -> (i32, i32) {
        let starts = self.terms.iter().map(|term| term.start);
        let (first, last) = starts
            .fold((self.tested_start, self.tested_start), |(first, last), start| {
                (first.min(start), last.max(start))
            });
        (first, last - first + self.tested.len() as i32)
    }

    pub fn of(walk: &Walk, arithmetic: Arithmetic) -> Option<Self> {
        let stores: BTreeMap<i32, _> = walk.as_sweep()?.into_iter().collect();
        let (lowest, highest) = (*stores.keys().next()?, *stores.keys().last()?);
        let (cells, step) = ((BLOCK_BYTES * 8 / arithmetic.bits()) as i32, walk.stride.abs());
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
        let (start, tested_start, all_bits) =
            (start_around(lowest, highest), start_around(0, 0), arithmetic.unsigned(-1));

        let (mut masks, mut constants) =
            (BTreeMap::<(i32, i64), Vec<u64>>::new(), vec![0; cells as usize]);
        for (lane, cell) in (start..start + cells).enumerate() {
            let mut add_term = |distance: i32, factor: i64| {
                masks.entry((start + distance, factor)).or_insert(vec![0; cells as usize])[lane] =
                    all_bits;
            };
            let Some((offset, value)) =
                stores.iter().find(|(offset, _)| is_in_a_round(cell, **offset))
            else {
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
