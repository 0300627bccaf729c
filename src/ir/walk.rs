//! Ways to look through statements.

use std::collections::BTreeSet;

use super::{Block, Condition, Expr, Kind, Place, Statement};
use crate::source::Span;

impl Kind {
    /// The blocks directly inside this statement.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let [first, second] = match self {
            Self::If(branch) => [Some(&branch.then), Some(&branch.otherwise)],
            Self::Loop(repeated) => [Some(&repeated.body), None],
            Self::Detour(body) => [Some(&**body), None],
            _ => [None, None],
        };
        first.into_iter().chain(second)
    }

    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        let [first, second] = match self {
            Self::If(branch) => [Some(&mut branch.then), Some(&mut branch.otherwise)],
            Self::Loop(repeated) => [Some(&mut repeated.body), None],
            Self::Detour(body) => [Some(&mut **body), None],
            _ => [None, None],
        };
        first.into_iter().chain(second)
    }

    pub fn condition(&self) -> Option<&Condition> {
        match self {
            Self::If(branch) => Some(&branch.condition),
            Self::Loop(repeated) => Some(&repeated.condition),
            _ => None,
        }
    }

    /// Reports each place that this statement may read, leaving aside the blocks in it.
    pub fn each_read(&self, report: &mut impl FnMut(Place)) {
        match self {
            // At the end of input, a read may keep the old value.
            Self::Read(place) => report(*place),
            Self::Add { place, .. } | Self::CheckedAdd { place, .. } | Self::Visit(place) => {
                report(*place)
            }
            Self::Assign(stores) => stores.iter().for_each(|(_, value)| value.each_place(report)),
            Self::Print(_, value) => value.each_place(report),
            Self::Scan(_) => report(Place::Cell(0)),
            _ => {
                if let Some(condition) = self.condition() {
                    condition.operands().for_each(|value| value.each_place(report));
                }
            }
        }
    }

    /// Reports each place that this statement may read or write, leaving aside the blocks in it.
    pub fn each_place(&self, report: &mut impl FnMut(Place)) {
        self.each_read(report);
        self.each_write(report);
    }

    /// Reports each place that this statement may write, leaving aside the blocks in it.
    pub fn each_write(&self, report: &mut impl FnMut(Place)) {
        match self {
            Self::Add { place, .. } | Self::Set { place, .. } | Self::Read(place) => report(*place),
            Self::CheckedAdd { place, .. } => report(*place),
            Self::Assign(stores) => stores.iter().for_each(|(place, _)| report(*place)),
            Self::ReadCharacters(places) => places.iter().for_each(|place| report(*place)),
            _ => {}
        }
    }

    /// Gives each place a new name, leaving aside the blocks. No two may get the same one.
    pub fn rename(&mut self, new_name: &impl Fn(Place) -> Place) {
        let rename_value = &mut |value: &mut Expr| value.rename(new_name);
        match self {
            Self::Add { place, .. } | Self::Set { place, .. } | Self::Read(place) => {
                *place = new_name(*place)
            }
            Self::CheckedAdd { place, .. } | Self::Visit(place) => *place = new_name(*place),
            Self::ReadCharacters(places) => *places = places.map(new_name),
            Self::Assign(stores) => {
                for (place, value) in stores {
                    *place = new_name(*place);
                    rename_value(value);
                }
            }
            Self::Print(_, value) => rename_value(value),
            Self::If(branch) => branch.condition.each_operand_mut(rename_value),
            Self::Loop(repeated) => repeated.condition.each_operand_mut(rename_value),
            // A scan has no name for its cell, which is always the one under the pointer.
            Self::Scan(_) | Self::Move(_) | Self::Slide(_) | Self::Reach(_) | Self::Detour(_) => {}
            Self::Break | Self::Continue | Self::Halt | Self::Fail(_) => {}
            Self::SetFlag(..) | Self::Write(_) | Self::Call(_) | Self::Return => {}
        }
    }
}

/// Calls `see` on every statement at any depth, in the order of the text.
pub fn visit<'a>(block: &'a [Statement], see: &mut impl FnMut(&'a Statement)) {
    for statement in block {
        see(statement);
        statement.kind.blocks().for_each(|inner| visit(inner, see));
    }
}

/// The places that `block` uses in any way, and those that it writes.
pub fn places(block: &[Statement]) -> [BTreeSet<Place>; 2] {
    let [mut used, mut written] = [BTreeSet::new(), BTreeSet::new()];
    visit(block, &mut |statement| {
        statement.kind.each_place(&mut |place| _ = used.insert(place));
        statement.kind.each_write(&mut |place| _ = written.insert(place));
    });
    [used, written]
}

/// Gives each place at any depth a new name. No two may get the same one.
pub fn rename(block: &mut [Statement], new_name: &impl Fn(Place) -> Place) {
    for statement in block {
        statement.kind.rename(new_name);
        statement.kind.blocks_mut().for_each(|inner| rename(inner, new_name));
    }
}

/// Whether a statement at any depth passes `test`.
pub fn any(block: &[Statement], test: &impl Fn(&Kind) -> bool) -> bool {
    block.iter().any(|statement| {
        test(&statement.kind) || statement.kind.blocks().any(|inner| any(inner, test))
    })
}

/// The number of statements at any depth.
pub fn size(block: &[Statement]) -> usize {
    let mut count = 0;
    visit(block, &mut |_| count += 1);
    count
}

/// Whether there are at most `most` statements at any depth. It looks at no more than that.
pub fn fits(block: &[Statement], most: usize) -> bool {
    fn room_after(block: &[Statement], mut room: usize) -> Option<usize> {
        for statement in block {
            room = room.checked_sub(1)?;
            for inner in statement.kind.blocks() {
                room = room_after(inner, room)?;
            }
        }
        Some(room)
    }
    room_after(block, most).is_some()
}

/// Whether `block` holds `jump`, a `Break` or a `Continue`, for a loop that lies outside it.
pub fn jumps_out_with(block: &[Statement], jump: &Kind) -> bool {
    block.iter().any(|statement| match &statement.kind {
        Kind::Loop(_) => false,
        kind => kind == jump || kind.blocks().any(|inner| jumps_out_with(inner, jump)),
    })
}

/// Marks every statement at any depth as coming from `span`.
pub fn set_spans(block: &mut [Statement], span: Span) {
    for statement in block {
        statement.span = span;
        if let Kind::Loop(repeated) = &mut statement.kind {
            repeated.end = span;
        }
        statement.kind.blocks_mut().for_each(|inner| set_spans(inner, span));
    }
}
