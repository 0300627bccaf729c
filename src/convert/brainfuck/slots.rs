//! The source's tape, laid out on one that has 8-bit cells and a left end.
//!
//! Each source cell becomes a *slot* of neighbouring cells. For most programs that is one cell. It
//! has more only for what the program needs:
//!
//! - The further bytes of a wide cell, and two spare cells to count and test with.
//! - A *mark*, set in every slot from the second to the rightmost one reached, so that a scan can
//!   find both ends. Clearing the mark of one slot lets a scan find that one again.
//! - An *edge*, set in the leftmost few slots. A pointer that comes there shifts the data right,
//!   and so the tape grows to the left.
//! - A place in the *queue* of fixed input, which starts in the third slot.
//!
//! Cells are named relative to the slot that the source's pointer is on.

use super::pen::{Cell, Pen, TESTABLE};

/// How many slots have their edge set, and so how far a move may go left before it checks.
const EDGE_SLOTS: i64 = 16;

/// What a slot must have room for.
pub struct Needs<'a> {
    pub bytes: i64,
    pub spares: bool,
    /// How far left of its start the pointer can go, or none if the tape must grow that way.
    pub furthest_left: Option<i64>,
    pub queue: &'a [u8],
}

pub struct Slots {
    /// The cells in a slot.
    width: Cell,
    /// The lowest first. If there are several, they are testable.
    pub bytes: Vec<Cell>,
    /// Zero between statements.
    pub spares: [Cell; 2],
    mark: Option<Cell>,
    edge: Option<Cell>,
    /// A byte of input, and whether there is one.
    queue: [Cell; 2],
    /// The slots on each side of the pointer that are known to be marked and clear of the edge.
    pub ready: [i64; 2],
}

impl Slots {
    /// Lays out the tape, and leaves the pen at the slot where the source starts.
    pub fn new(pen: &mut Pen, needs: &Needs) -> Self {
        let mut width = 0;
        let mut take = |cells: Cell| {
            width += cells;
            width - cells
        };
        let (grows, has_queue) = (needs.furthest_left.is_none(), !needs.queue.is_empty());
        let bytes =
            (0..needs.bytes).map(|_| take(if needs.bytes > 1 { TESTABLE } else { 1 })).collect();
        let spares = [(); 2].map(|()| take((needs.spares || has_queue).into()));
        let mark = (grows || has_queue).then(|| take(1));
        let edge = grows.then(|| take(1));
        let queue = [(); 2].map(|()| take(has_queue.into()));
        let slots = Self { width, bytes, spares, mark, edge, queue, ready: [0; 2] };

        // The first slot is a wall for scans, and the second takes the queue's head as it leaves.
        let start = needs.furthest_left.unwrap_or(EDGE_SLOTS) + if mark.is_some() { 2 } else { 0 };
        for slot in 1..=start {
            mark.into_iter().for_each(|mark| pen.add(slot * width + mark, 1));
            edge.into_iter()
                .filter(|_| slot < start)
                .for_each(|edge| pen.add(slot * width + edge, 1));
        }
        for (slot, byte) in (2..).zip(needs.queue) {
            pen.add(slot * width + queue[0], (*byte).into());
            pen.add(slot * width + queue[1], 1);
        }
        pen.rebase(start * width);
        slots
    }

    /// Moves the source's pointer.
    pub fn step(&mut self, pen: &mut Pen, distance: i64) {
        self.prepare(pen, distance);
        pen.rebase(distance * self.width);
        self.ready = self.ready.map(|end| end - distance);
    }

    /// Makes the slots up to `distance` from the pointer ready for use.
    pub fn prepare(&mut self, pen: &mut Pen, distance: i64) {
        let Some(mark) = self.mark else { return };
        let right = &mut self.ready[1];
        while *right < distance && !pen.is_full() {
            *right += 1;
            pen.set(*right * self.width + mark, 1);
        }
        let Some(edge) = self.edge else { return };
        while self.ready[0] > distance && !pen.is_full() {
            self.ready[0] = distance.max(self.ready[0] - EDGE_SLOTS);
            pen.rebase(self.ready[0] * self.width);
            pen.repeat(edge, |pen| self.shift_right(pen, mark));
            pen.rebase(-self.ready[0] * self.width);
        }
    }

    /// Moves the data to the right of this slot, which has none, one slot on, and the pointer too.
    fn shift_right(&self, pen: &mut Pen, mark: Cell) {
        pen.add(mark, -1);
        pen.rebase(self.width);
        pen.scan(mark, self.width);
        pen.add(mark, 1);
        pen.rebase(-self.width);
        pen.repeat(mark, |pen| {
            self.bytes.iter().for_each(|byte| pen.drain(*byte, &[byte + self.width]));
            pen.rebase(-self.width);
        });
        pen.add(mark, 1);
        pen.rebase(self.width);
    }

    /// Brings the next byte of fixed input, and 1 if there is one, to the spare cells.
    pub fn dequeue(&self, pen: &mut Pen) {
        let (Some(mark), [_, is_queued]) = (self.mark, self.queue) else { return };
        let carry = |pen: &mut Pen, from: [Cell; 2], to: [Cell; 2], distance: Cell| {
            from.into_iter().zip(to).for_each(|(from, to)| pen.drain(from, &[to + distance]));
        };
        pen.add(mark, -1);
        pen.rebase(-self.width);
        pen.scan(mark, -self.width);
        // From the wall, move the whole queue one slot left, and come back along it.
        pen.rebase(2 * self.width);
        pen.repeat(is_queued, |pen| {
            carry(pen, self.queue, self.queue, -self.width);
            pen.rebase(self.width);
        });
        pen.rebase(-2 * self.width);
        pen.scan(is_queued, -self.width);
        pen.rebase(self.width);
        carry(pen, self.queue, self.spares, 0);
        pen.repeat(mark, |pen| {
            carry(pen, self.spares, self.spares, self.width);
            pen.rebase(self.width);
        });
        pen.add(mark, 1);
    }
}
