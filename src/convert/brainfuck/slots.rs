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
//! With 16-bit cells, for example, a slot has eight cells: the low byte and the high byte, each
//! with the two zeros that make it testable, and the two spares. The source's `>` becomes eight of
//! them.
//!
//! Cells are named relative to the slot that the source's pointer is on.

use super::pen::{Cell, Pen, TESTABLE_WIDTH};

/// How many slots have their edge set, and so how far a move may go left before it checks.
const EDGE_SLOTS: i64 = 16;
/// With marks, two slots come before all others. The first is never marked, and so is a wall that
/// stops a scan to the left. The second takes the head of the queue as that leaves.
const RESERVED_SLOTS: i64 = 2;

/// What a slot must have room for.
pub struct SlotNeeds<'a> {
    /// The bytes in a cell of the source.
    pub bytes: i64,
    pub spares: bool,
    /// How far left of its start the pointer can go, or none if the tape must grow that way.
    pub furthest_left: Option<i64>,
    /// The fixed input.
    pub queue: &'a [u8],
}

/// A range of slots around the pointer that are known to be marked and clear of the edge. Code can
/// use those without a check. The ends are distances from the pointer.
#[derive(Clone, Copy)]
pub struct ReadySlots {
    left: i64,
    right: i64,
}

impl ReadySlots {
    pub const ONLY_CURRENT: Self = Self { left: 0, right: 0 };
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
    pub ready: ReadySlots,
}

impl Slots {
    /// Lays out the tape, and leaves the pen at the slot where the source starts.
    pub fn new(pen: &mut Pen, needs: &SlotNeeds) -> Self {
        let mut width = 0;
        let mut take = |cells: Cell| {
            width += cells;
            width - cells
        };
        let (grows, has_queue) = (needs.furthest_left.is_none(), !needs.queue.is_empty());
        let byte_width = if needs.bytes > 1 { TESTABLE_WIDTH } else { 1 };
        let bytes = (0..needs.bytes).map(|_| take(byte_width)).collect();
        // Cells that the program never uses take no room.
        let spare_width = Cell::from(needs.spares || has_queue);
        let spares = [take(spare_width), take(spare_width)];
        let mark = (grows || has_queue).then(|| take(1));
        let edge = grows.then(|| take(1));
        let queue = [take(has_queue.into()), take(has_queue.into())];
        let slots =
            Self { width, bytes, spares, mark, edge, queue, ready: ReadySlots::ONLY_CURRENT };

        let reserved = if mark.is_some() { RESERVED_SLOTS } else { 0 };
        let start = reserved + needs.furthest_left.unwrap_or(EDGE_SLOTS);
        for slot in 1..=start {
            if let Some(mark) = mark {
                pen.add(slot * width + mark, 1);
            }
            if let Some(edge) = edge
                && slot < start
            {
                pen.add(slot * width + edge, 1);
            }
        }
        let [queued_byte, is_queued] = queue;
        for (slot, byte) in (RESERVED_SLOTS..).zip(needs.queue) {
            pen.add(slot * width + queued_byte, (*byte).into());
            pen.add(slot * width + is_queued, 1);
        }
        pen.rebase(start * width);
        slots
    }

    /// Moves the source's pointer.
    pub fn move_pointer(&mut self, pen: &mut Pen, distance: i64) {
        self.prepare(pen, distance);
        pen.rebase(distance * self.width);
        self.ready.left -= distance;
        self.ready.right -= distance;
    }

    /// Makes the slots up to `distance` from the pointer ready for use.
    pub fn prepare(&mut self, pen: &mut Pen, distance: i64) {
        let Some(mark) = self.mark else { return };
        let right = &mut self.ready.right;
        while *right < distance && !pen.is_full() {
            *right += 1;
            pen.set(*right * self.width + mark, 1);
        }
        let Some(edge) = self.edge else { return };
        while self.ready.left > distance && !pen.is_full() {
            self.ready.left = distance.max(self.ready.left - EDGE_SLOTS);
            pen.rebase(self.ready.left * self.width);
            pen.repeat(edge, |pen| self.shift_right(pen, mark));
            pen.rebase(-self.ready.left * self.width);
        }
    }

    /// Makes room on the left. This slot has no data, and all the data to the right of it moves one
    /// slot further right. The pointer follows it, by one slot.
    fn shift_right(&self, pen: &mut Pen, mark: Cell) {
        // Unmark this slot, to find it again, and mark one more at the right end.
        pen.add(mark, -1);
        pen.rebase(self.width);
        pen.scan(mark, self.width);
        pen.add(mark, 1);
        // On the way back, move the bytes of each slot into its right neighbour.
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
        // Unmark this slot, to find it again, and go to the wall.
        pen.add(mark, -1);
        pen.rebase(-self.width);
        pen.scan(mark, -self.width);
        // From the wall, move the whole queue one slot left, and come back along it.
        pen.rebase(RESERVED_SLOTS * self.width);
        pen.repeat(is_queued, |pen| {
            carry(pen, self.queue, self.queue, -self.width);
            pen.rebase(self.width);
        });
        pen.rebase(-2 * self.width);
        pen.scan(is_queued, -self.width);
        pen.rebase(self.width);
        // The head is now in the second slot. Carry it along in the spares, as far as the unmarked
        // slot.
        carry(pen, self.queue, self.spares, 0);
        pen.repeat(mark, |pen| {
            carry(pen, self.spares, self.spares, self.width);
            pen.rebase(self.width);
        });
        pen.add(mark, 1);
    }
}
