//! Makes variables of the cells, wherever the pointer is known.
//!
//! A program has up to three stretches:
//!
//! 1. At the start, each cell is a variable.
//! 2. The *walk* runs from the first statement that moves the pointer by an unknown distance to the
//!    last. The variables are put on the tape in front of it, and a [`Kind::Slide`] takes the
//!    pointer from cell 0 to where it then is.
//! 3. After the walk the pointer stands still, so the cells around it are variables again.

use std::collections::{BTreeMap, BTreeSet};

use super::{Footprint, moves_pointer};
use crate::ir::{self, Block, Kind, Place, Program, Statement};
use crate::source::Span;

/// More cells than this are a table, and belong on the tape.
const MOST_VARIABLES: usize = 500;

pub fn to_variables(program: &mut Program) {
    let body = std::mem::take(&mut program.body);
    program.body = Stretches { temporaries: 0 }.before_walk(body, 0, BTreeSet::new());
}

struct Stretches {
    /// How many variables have been made after walks.
    temporaries: u32,
}

impl Stretches {
    /// Makes variables of the cells of `block`, with which the program ends, up to its walk. In
    /// front of it, the pointer is on the cell `position`, and `cells` have become variables
    /// already.
    fn before_walk(
        &mut self,
        mut block: Block,
        mut position: i32,
        mut cells: BTreeSet<i32>,
    ) -> Block {
        // Nothing depends on where the pointer ends.
        while block.pop_if(|last| matches!(last.kind, Kind::Move(_))).is_some() {}
        let (mut output, mut rest) = (Block::new(), block.into_iter());
        while let Some(mut statement) = rest.next() {
            let as_variable = move |place: Place| {
                place.offset().map_or(place, |offset| Place::Local(position + offset))
            };
            if let Kind::Move(distance) = statement.kind {
                position += distance;
            } else if let Some(used) = cells_if_still(&statement, position)
                && cells.len() + used.difference(&cells).count() <= MOST_VARIABLES
            {
                cells.extend(used);
                ir::rename(std::slice::from_mut(&mut statement), &as_variable);
                output.push(statement);
            } else if rest.len() == 0 && matches!(&statement.kind, Kind::If(last) if last.is_guess)
            {
                // Each arm is an end of the program, and may have a walk of its own.
                statement.kind.each_read(&mut |place| {
                    cells.extend(place.offset().map(|offset| position + offset))
                });
                statement.kind.rename(&as_variable);
                for arm in statement.kind.blocks_mut() {
                    *arm = self.before_walk(std::mem::take(arm), position, cells.clone());
                }
                output.push(statement);
            } else {
                put_on_tape(&cells, position, &mut output);
                output.extend(self.walk(std::iter::once(statement).chain(rest).collect()));
                break;
            }
        }
        output
    }

    /// Leaves the cells on the tape up to the last statement of `block` that moves the pointer.
    fn walk(&mut self, mut block: Block) -> Block {
        let rest =
            block.split_off(block.iter().rposition(moves_pointer).map_or(0, |last| last + 1));
        put_moves_in_order(&mut block);
        block.extend(self.after_walk(rest));
        block
    }

    /// Takes each cell off the tape in front of the first statement that uses it.
    fn after_walk(&mut self, block: Block) -> Block {
        let [all_used, _] = ir::places(&block);
        if all_used.len() > MOST_VARIABLES {
            return block;
        }
        let (mut output, mut variables) = (Block::new(), BTreeMap::new());
        for mut statement in block {
            let [used, _] = ir::places(std::slice::from_ref(&statement));
            for cell in used {
                variables.entry(cell).or_insert_with(|| {
                    let variable = Place::Temporary(self.temporaries);
                    self.temporaries += 1;
                    output.push(Kind::copy(variable, cell).at(Span::NOWHERE));
                    variable
                });
            }
            ir::rename(std::slice::from_mut(&mut statement), &|cell| variables[&cell]);
            output.push(statement);
        }
        output
    }
}

/// The numbers of the cells that `statement` uses, unless it moves the pointer.
fn cells_if_still(statement: &Statement, position: i32) -> Option<BTreeSet<i32>> {
    (!moves_pointer(statement)).then(|| {
        let [used, _] = ir::places(std::slice::from_ref(statement));
        used.into_iter().filter_map(|place| Some(position + place.offset()?)).collect()
    })
}

/// Appends what starts the walk: a copy of each variable to its cell, and a slide to `position`.
fn put_on_tape(cells: &BTreeSet<i32>, position: i32, output: &mut Block) {
    // In `,[>,]` the first read belongs with the loop.
    let prepares_walk = |statement: &&Statement| match statement.kind {
        Kind::Read(place) | Kind::Add { place, .. } => place == Place::Local(position),
        _ => false,
    };
    let count = output.iter().rev().take_while(prepares_walk).count();
    let mut preparation = output.split_off(output.len() - count);
    ir::rename(&mut preparation, &|_| Place::Cell(0));

    let copies = cells.iter().map(|cell| Kind::copy(Place::Cell(*cell), Place::Local(*cell)));
    output.extend(copies.chain([Kind::Slide(position)]).map(|kind| kind.at(Span::NOWHERE)));
    output.append(&mut preparation);
}

/// Takes moves back to where they are in the source. The pass `offsets` has put each one off, so
/// that `>,` has become a read of the next cell and then a move, which would puzzle a reader.
fn put_moves_in_order(block: &mut Block) {
    for index in 0..block.len() {
        block[index].kind.blocks_mut().for_each(put_moves_in_order);
        let Statement { kind: Kind::Move(distance), span } = block[index] else { continue };
        let is_later = |statement: &&Statement| {
            statement.span.start > span.start && Footprint::of_one(statement).is_some()
        };
        let first = index - block[..index].iter().rev().take_while(is_later).count();
        ir::rename(&mut block[first..index], &|place| place.shifted(-distance));
        block[first..=index].rotate_right(1);
    }
}

/// Where nothing is left that moves the pointer, cells go by their numbers and no pointer is needed.
pub fn drop_idle_pointers(block: &mut Block) {
    let is_slide = |statement: &Statement| matches!(statement.kind, Kind::Slide(_));
    if let Some(index) = block.iter().position(is_slide) {
        if let Kind::Slide(position) = block[index].kind
            && !block[index + 1..].iter().any(moves_pointer)
        {
            block.remove(index);
            ir::rename(&mut block[index..], &|place| place.shifted(position));
        }
    } else if let Some(last) = block.last_mut() {
        last.kind.blocks_mut().for_each(drop_idle_pointers);
    }
}
