//! How far the pointer can stray, as far as the text of a program shows.

use std::collections::HashMap;

use crate::ir::{Kind, Loop, Statement};

/// Bounds on a position, relative to where the pointer was. `None` is no bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Range {
    pub left: Option<i64>,
    pub right: Option<i64>,
}

impl Range {
    const HERE: Self = Self::at(0);

    const fn at(position: i64) -> Self {
        Self { left: Some(position), right: Some(position) }
    }

    fn combine(self, other: Self, left: fn(i64, i64) -> i64, right: fn(i64, i64) -> i64) -> Self {
        Self {
            left: self.left.zip(other.left).map(|(one, two)| left(one, two)),
            right: self.right.zip(other.right).map(|(one, two)| right(one, two)),
        }
    }

    fn plus(self, other: Self) -> Self {
        self.combine(other, i64::saturating_add, i64::saturating_add)
    }

    fn covering(self, other: Self) -> Self {
        self.combine(other, i64::min, i64::max)
    }

    /// Where any number of such moves can end.
    fn repeated(self) -> Self {
        Self {
            left: self.left.filter(|left| *left >= 0).map(|_| 0),
            right: self.right.filter(|right| *right <= 0).map(|_| 0),
        }
    }
}

pub struct Extents {
    /// All that the program visits.
    pub whole: Range,
    /// All that a loop visits, for those that always end where they began.
    balanced: HashMap<*const Loop, Range>,
}

impl Extents {
    pub fn new(body: &[Statement]) -> Self {
        let mut extents = Self { whole: Range::HERE, balanced: HashMap::new() };
        extents.whole = extents.block(body).0;
        extents
    }

    /// The leftmost and the rightmost position in a loop, if it always ends where it began.
    pub fn of_balanced(&self, it: &Loop) -> Option<[i64; 2]> {
        let range = self.balanced.get(&std::ptr::from_ref(it))?;
        Some([range.left?, range.right?])
    }

    /// What a block visits, and where it ends.
    fn block(&mut self, block: &[Statement]) -> (Range, Range) {
        let (mut visited, mut end) = (Range::HERE, Range::HERE);
        for statement in block {
            match &statement.kind {
                Kind::Move(distance) => end = end.plus(Range::at((*distance).into())),
                Kind::Loop(it) => {
                    let (inside, drift) = self.block(&it.body);
                    if drift == Range::HERE {
                        self.balanced.insert(std::ptr::from_ref(&**it), inside);
                    }
                    end = end.plus(drift.repeated());
                    visited = visited.covering(end.plus(inside));
                }
                _ => {}
            }
            visited = visited.covering(end);
        }
        (visited, end)
    }
}
