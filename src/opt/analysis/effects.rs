//! What a block that keeps the pointer still reads and writes.

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::{Kind, Place, Statement};

/// Each statement is looked at once for every loop around it, up to this many.
const DEEPEST: usize = 10;

#[derive(Default)]
pub struct Effects {
    /// The places whose value at the start of the block may be read.
    pub reads: BTreeSet<Place>,
    writes: BTreeMap<Place, Write>,
    /// Whether a `break` or a `continue` can cut the block short.
    jumps: bool,
}

#[derive(Clone, Copy)]
struct Write {
    /// What the place holds at the end if it was written, where that is one constant.
    value: Option<i64>,
    always: bool,
}

impl Effects {
    /// `None` if the block may move the pointer, or is too deep to tell.
    pub fn of(block: &[Statement]) -> Option<Self> {
        Self::to_depth(block, DEEPEST)
    }

    /// Each place that may be written, and the constant that it then ends up with, if there is one.
    pub fn writes(&self) -> impl Iterator<Item = (Place, Option<i64>)> {
        self.writes.iter().map(|(place, write)| (*place, write.value.filter(|_| !self.jumps)))
    }

    fn to_depth(block: &[Statement], depth: usize) -> Option<Self> {
        let mut effects = Self::default();
        for Statement { kind, .. } in block {
            if kind.moves_pointer() {
                return None;
            }
            effects.jumps |= matches!(kind, Kind::Break | Kind::Continue);
            kind.each_read(&mut |place| effects.read(place));
            kind.each_write(&mut |place| effects.write(place, None));
            match kind {
                Kind::Set { place, value } => effects.write(*place, Some(*value)),
                Kind::Assign(stores) => stores
                    .iter()
                    .for_each(|(place, value)| effects.write(*place, value.as_constant())),
                _ => {}
            }
            let counter = kind.condition().and_then(|condition| condition.non_zero_place());
            let mut ends_zero = counter.is_some();
            for (index, inner) in kind.blocks().enumerate() {
                let inner = Self::to_depth(inner, depth.checked_sub(1)?)?;
                let last = counter.and_then(|counter| inner.writes.get(&counter));
                ends_zero &= match (kind, index) {
                    (Kind::Loop(_), _) => !inner.jumps,
                    (_, 0) => matches!(last, Some(Write { value: Some(0), always: true })),
                    _ => last.is_none_or(|write| write.value == Some(0)),
                };
                effects.perhaps(inner);
            }
            if let (true, Some(counter)) = (ends_zero, counter) {
                effects.write(counter, Some(0));
            }
        }
        Some(effects)
    }

    fn read(&mut self, place: Place) {
        if !self.writes.get(&place).is_some_and(|write| write.always) {
            self.reads.insert(place);
        }
    }

    fn write(&mut self, place: Place, value: Option<i64>) {
        self.writes.insert(place, Write { value, always: true });
    }

    /// Appends a block that may or may not run.
    fn perhaps(&mut self, inner: Self) {
        self.jumps |= inner.jumps;
        inner.reads.into_iter().for_each(|place| self.read(place));
        for (place, Write { value, .. }) in inner.writes {
            let write = self.writes.entry(place).or_insert(Write { value, always: false });
            write.value = write.value.filter(|earlier| Some(*earlier) == value);
        }
    }
}
