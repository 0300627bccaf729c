//! Moves a value into the one statement that reads it: `t = a - 4; if t != 0` is `if a != 4`.
//!
//! The store that gives the value is its *definition*, and the statement that uses it is its
//! *reader*. The move is right if nothing else reads the value, and nothing between the two changes
//! what it is made of. The rest of this file is taste: a step stays if its author has commented on
//! it or named it, and the author's numbers are not added up ahead of time.

use std::collections::BTreeSet;

use super::copies::divides;
use super::{Comparison, Footprint, Hints};
use crate::analysis::Liveness;
use crate::ir::{self, Arithmetic, Block, Condition, Expr, Kind, Place, Program, Statement};
use crate::source::Span;

/// A value is moved past at most this many stores.
const FURTHEST_READER: usize = 12;
const MOST_TERMS: usize = 3;

pub fn run(program: &mut Program, results: &BTreeSet<Place>, hints: &Hints) {
    let Some(liveness) = Liveness::of(program, results) else { return };
    Inliner { arithmetic: program.arithmetic, liveness, hints }.block(&mut program.body);
}

struct Inliner<'a> {
    arithmetic: Arithmetic,
    liveness: Liveness,
    hints: &'a Hints,
}

/// A store whose value may move.
struct Definition {
    place: Place,
    value: Expr,
    /// Whether a comment lies between it and its reader.
    is_commented: bool,
}

/// What the reader becomes. For an `if` that is only its new test where possible, since its arms
/// may be too large to copy.
enum Rewrite {
    Whole(Kind),
    ZeroTest(Condition),
}

impl Inliner<'_> {
    /// Statements stay where they are until the end, because liveness knows them by their address.
    fn block(&self, block: &mut Block) {
        for statement in block.iter_mut() {
            statement.kind.blocks_mut().for_each(|inner| self.block(inner));
        }
        for index in 0..block.len() {
            if let Some((reader, rewrite)) = self.inlined(block, index) {
                let (from, to) = (block[index].span, block[reader].span);
                let are_neighbours = block[index + 1..reader].iter().all(is_placeholder);
                if to.is_empty() {
                    block[reader].span = from;
                } else if are_neighbours && !from.is_empty() && from.start <= to.start {
                    block[reader].span = from.join(to);
                }
                block[index].kind = placeholder();
                match (rewrite, &mut block[reader].kind) {
                    (Rewrite::ZeroTest(test), Kind::If(branch)) => branch.condition = test,
                    (Rewrite::ZeroTest(_), _) => {
                        unreachable!("only an `if` takes a value into its test")
                    }
                    (Rewrite::Whole(new), kind) => *kind = new,
                }
            }
        }
        block.retain(|statement| !is_placeholder(statement));
    }

    /// The position of the statement that reads the store at `index`, and what it becomes.
    fn inlined(&self, block: &[Statement], index: usize) -> Option<(usize, Rewrite)> {
        let (place, value) = block[index].kind.single_store()?;
        let position = first_reader(block, index, place, &value)?;
        let reader = &block[position];
        let nearby = &block[index.saturating_sub(FURTHEST_READER)..position];
        let mut meets_constant = false;
        reader.kind.each_read(&mut |other| {
            meets_constant |= other != place && holds_constant(other, nearby)
        });
        // `a = 6; b = 7; print a + b` must not end as `print 13`.
        if meets_constant && value.as_constant().is_some() {
            return None;
        }
        let is_commented = self.has_comment_between(&block[index], reader);
        let definition = Definition { place, value, is_commented };

        let is_last_read = self.liveness.last_reads(reader).contains(&place);
        let rewrite = match &reader.kind {
            Kind::If(branch) if is_last_read => {
                Rewrite::ZeroTest(self.test(&definition, &branch.condition)?)
            }
            Kind::If(_) => Rewrite::Whole(
                self.in_nested_tests(&definition, reader)
                    .or_else(|| self.in_test_and_arm(&definition, reader))?,
            ),
            _ if !is_last_read => return None,
            Kind::Print(encoding, printed) => {
                // Of several constants that one loop builds, the first is not torn from the rest.
                let is_torn = definition.value.as_constant().is_some() && position > index + 1;
                let is_step = definition.is_commented || self.is_named_value(&definition);
                if is_torn || is_step || divides(&definition.value) {
                    return None;
                }
                Rewrite::Whole(Kind::print(*encoding, self.short_sum(&definition, printed)?))
            }
            _ => {
                let (target, stored) = reader.kind.single_store()?;
                // A remainder stays beside its quotient.
                let is_torn = divides(&definition.value) && position > index + 1;
                if is_torn || !self.suits_store(&definition, target, &stored) {
                    return None;
                }
                let store = Kind::assign([(target, self.short_sum(&definition, &stored)?)]);
                Rewrite::Whole(store.unwrap_or_else(placeholder))
            }
        };
        Some((position, rewrite))
    }

    fn has_comment_between(&self, first: &Statement, second: &Statement) -> bool {
        let comments = &self.hints.comments;
        let next = comments.partition_point(|comment| comment.start < first.span.start);
        !first.span.is_empty()
            && comments.get(next).is_some_and(|comment| comment.start < second.span.start)
    }

    /// Whether `target = stored` still reads well with the value put in. A plain copy always does.
    fn suits_store(&self, definition: &Definition, target: Place, stored: &Expr) -> bool {
        let Definition { place, value, is_commented } = definition;
        let hides_division = divides(stored) || (divides(value) && stored.as_place().is_none());
        let hides_name = self.is_named_value(definition) && target != *place;
        value.as_place().is_some() || !(*is_commented || hides_division || hides_name)
    }

    /// Whether the store gives a new meaning to a cell with a name, as opposed to adjusting it.
    fn is_named_value(&self, Definition { place, value, .. }: &Definition) -> bool {
        let named_cells = 0..self.hints.named_cells;
        let is_named =
            |cell: i32| usize::try_from(cell).is_ok_and(|cell| named_cells.contains(&cell));
        matches!(place, Place::Local(cell) if is_named(*cell)) && !value.mentions(*place)
    }

    /// `reader` with the value put in, unless that makes too long a sum.
    fn short_sum(&self, definition: &Definition, reader: &Expr) -> Option<Expr> {
        Some(self.substitute(definition, reader)).filter(|value| value.terms().len() <= MOST_TERMS)
    }

    fn substitute(&self, Definition { place, value, .. }: &Definition, reader: &Expr) -> Expr {
        self.arithmetic.substitute(reader, |read| (read == *place).then(|| value.clone()))
    }

    /// `test` with the value put in. `None` unless it is still made of comparisons, so a constant
    /// never settles one of the author's tests.
    fn test(&self, definition: &Definition, test: &Condition) -> Option<Condition> {
        let test = test.map(|value| {
            let value = self.substitute(definition, value);
            // `2 - a` is zero when `a - 2` is, and other passes know only the second.
            let sign = value.terms().first().map_or(1, |first| first.coefficient.signum());
            self.arithmetic.scale(&value, sign)
        });
        Comparison::all_in(&test, self.arithmetic).map(|_| test)
    }

    /// The `if` with the value in its test and in those of the ifs inside it, if nothing else reads
    /// it. That turns `-[-[-[…]]]` into a chain of cases.
    fn in_nested_tests(&self, definition: &Definition, reader: &Statement) -> Option<Kind> {
        let is_part =
            |place: &Place| *place == definition.place || definition.value.mentions(*place);
        let changes_value = Footprint::of_one(reader)?.written.iter().any(is_part);
        let is_dead_after = self.liveness.dead_after_arms(reader).contains(&definition.place);
        let reads_outside_tests = ir::any(std::slice::from_ref(reader), &|kind| {
            !matches!(kind, Kind::If(_)) && reads(kind, definition.place)
        });
        let mut kind = reader.kind.clone();
        self.rewrite_tests(definition, &mut kind)?;
        (is_dead_after && !changes_value && !reads_outside_tests).then_some(kind)
    }

    /// `a -= 10; if a != 0 { a -= 38; … }` is `if a != 10 { a -= 10; a -= 38; … }`, and the two
    /// steps then become one.
    fn in_test_and_arm(&self, definition: &Definition, reader: &Statement) -> Option<Kind> {
        let (place, Kind::If(branch)) = (definition.place, &reader.kind) else { return None };
        Footprint::of_one(reader)?;
        let step = Kind::assign([(place, definition.value.clone())])?;
        let is_step = |kind: &Kind| match kind {
            Kind::Add { place: stepped, .. } => *stepped == place,
            Kind::Print(_, sum) => sum.as_offset_place() == Some(place) && sum.constant_part() != 0,
            _ => false,
        };
        let uses = |next: &Statement| {
            Footprint::of_one(next).is_none_or(|footprint| footprint.used.contains(&place))
        };
        let first_use = branch.then.iter().position(uses)?;
        let is_dead_after = self.liveness.dead_after_arms(reader).contains(&place);
        if !(is_step(&step) && is_step(&branch.then[first_use].kind) && is_dead_after)
            || branch.otherwise.iter().any(uses)
        {
            return None;
        }
        let mut moved = branch.clone();
        moved.condition = self.test(definition, &branch.condition)?;
        moved.then.insert(first_use, step.at(Span::NOWHERE));
        Some(Kind::If(moved))
    }

    fn rewrite_tests(&self, definition: &Definition, kind: &mut Kind) -> Option<()> {
        if let Kind::If(branch) = kind {
            branch.condition = self.test(definition, &branch.condition)?;
        }
        let mut inner = kind.blocks_mut().flatten();
        inner.try_for_each(|statement| self.rewrite_tests(definition, &mut statement.kind))
    }
}

/// Whether the last of these statements that stores to `place` stores a constant.
fn holds_constant(place: Place, statements: &[Statement]) -> bool {
    let plain =
        statements.iter().rev().take_while(|earlier| earlier.kind.blocks().next().is_none());
    let mut stores = plain.filter_map(|earlier| earlier.kind.single_store());
    stores
        .find(|(target, _)| *target == place)
        .is_some_and(|(_, value)| value.as_constant().is_some())
}

/// The next statement that reads `place`, if only stores that leave `value` alone lie in front of
/// it.
fn first_reader(block: &[Statement], index: usize, place: Place, value: &Expr) -> Option<usize> {
    for (position, statement) in block.iter().enumerate().skip(index + 1).take(FURTHEST_READER) {
        if reads(&statement.kind, place) {
            return Some(position);
        }
        let stores = statement.kind.stores()?;
        if stores.iter().any(|(target, _)| *target == place || value.mentions(*target)) {
            return None;
        }
    }
    None
}

fn reads(kind: &Kind, wanted: Place) -> bool {
    let mut found = false;
    kind.each_read(&mut |place| found |= place == wanted);
    found
}

/// An assignment of nothing. It stands where a statement has been taken out, so that the others
/// keep their addresses.
fn placeholder() -> Kind {
    Kind::Assign(Box::default())
}

fn is_placeholder(statement: &Statement) -> bool {
    statement.kind == placeholder()
}
