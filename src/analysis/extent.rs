//! How far the pointer can stray, as far as the text of a program shows.
//!
//! This looks only at moves, and never at what cells hold. The *extent* of `>>+<` is that it visits
//! positions 0 to 2 and ends on 1. `[>]` may have any number of rounds, so it has no bound on the
//! right, but it never goes left of 0.

use rustc_hash::FxHashMap;

use crate::ir::{Kind, Statement};

/// Bounds on a position, relative to where the pointer was. `None` is no bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Positions {
    pub left: Option<i64>,
    pub right: Option<i64>,
}

impl Positions {
    const HERE: Self = Self::at(0);
    const ANYWHERE: Self = Self { left: None, right: None };

    const fn at(position: i64) -> Self {
        Self { left: Some(position), right: Some(position) }
    }

    /// Combines the left bounds with one function, and the right bounds with another.
    fn combine(
        self,
        other: Self,
        on_left: fn(i64, i64) -> i64,
        on_right: fn(i64, i64) -> i64,
    ) -> Self {
        Self {
            left: self.left.zip(other.left).map(|(own, others)| on_left(own, others)),
            right: self.right.zip(other.right).map(|(own, others)| on_right(own, others)),
        }
    }

    fn plus(self, other: Self) -> Self {
        self.combine(other, i64::saturating_add, i64::saturating_add)
    }

    fn join(self, other: Self) -> Self {
        self.combine(other, i64::min, i64::max)
    }

    /// Where any number of such moves can end. A side that one move can go toward has no bound. On
    /// the other side the bound is 0, since there may be no move at all.
    fn repeated(self) -> Self {
        Self {
            left: self.left.filter(|left| *left >= 0).map(|_| 0),
            right: self.right.filter(|right| *right <= 0).map(|_| 0),
        }
    }
}

/// Where the pointer is during a block and at its end, relative to its start.
#[derive(Clone, Copy)]
pub struct Extent {
    pub visited: Positions,
    pub end: Positions,
}

impl Extent {
    const STILL: Self = Self { visited: Positions::HERE, end: Positions::HERE };

    /// How far the block moves the pointer, if that is always the same.
    pub fn distance(self) -> Option<i64> {
        self.end.left.filter(|_| self.end.left == self.end.right)
    }

    /// The leftmost and the rightmost position, if the block always ends where it began.
    pub fn if_balanced(self) -> Option<[i64; 2]> {
        self.distance().filter(|distance| *distance == 0)?;
        Some([self.visited.left?, self.visited.right?])
    }

    fn moving(end: Positions) -> Self {
        Self { visited: end.join(Positions::HERE), end }
    }

    fn repeated(self) -> Self {
        let end = self.end.repeated();
        Self { visited: end.plus(self.visited), end }
    }
}

/// The extent of every block of a program, by the address of its first statement.
pub struct Extents(FxHashMap<*const Statement, Extent>);

impl Extents {
    pub fn new<'a>(bodies: impl IntoIterator<Item = &'a [Statement]>) -> Self {
        let mut extents = Self(FxHashMap::default());
        for body in bodies {
            extents.measure(body);
        }
        extents
    }

    /// `block` must be one of the bodies that were measured, or a block in one.
    pub fn of(&self, block: &[Statement]) -> Extent {
        self.0.get(&block.as_ptr()).copied().unwrap_or(Extent::STILL)
    }

    fn measure(&mut self, block: &[Statement]) -> Extent {
        let mut whole = Extent::STILL;
        for statement in block {
            let next = self.measure_statement(&statement.kind);
            whole.visited = whole.visited.join(whole.end.plus(next.visited));
            whole.end = whole.end.plus(next.end);
        }
        // Most blocks keep the pointer still, and `of` says that of any block that is not listed.
        if whole.visited != Positions::HERE {
            self.0.insert(block.as_ptr(), whole);
        }
        whole
    }

    fn measure_statement(&mut self, kind: &Kind) -> Extent {
        let move_by = |distance: i32| Extent::moving(Positions::at(distance.into()));
        match kind {
            Kind::Move(distance) | Kind::Slide(distance) => move_by(*distance),
            Kind::Scan(scan) => move_by(scan.stride).repeated(),
            Kind::Loop(repeated) => self.measure(&repeated.body).repeated(),
            Kind::If(branch) => {
                let (then, otherwise) =
                    (self.measure(&branch.then), self.measure(&branch.otherwise));
                Extent {
                    visited: then.visited.join(otherwise.visited),
                    end: then.end.join(otherwise.end),
                }
            }
            Kind::Detour(body) => Extent { end: Positions::HERE, ..self.measure(body) },
            // A jump skips the moves that would have brought the pointer back.
            Kind::Break | Kind::Continue | Kind::Call(_) => Extent::moving(Positions::ANYWHERE),
            _ => Extent::STILL,
        }
    }
}
