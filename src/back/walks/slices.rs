//! Does all the rounds of a sweep at once, by assigning to slices of Python's tape.
//!
//! A scan first finds where the sweep ends. `[[-]>>]` is then one assignment of zeros to
//! `t[start : p : 2]`, which CPython does without running any bytecode for each cell.

use indexmap::IndexSet;

use super::Walk;
use crate::back::syntax::Syntax;
use crate::ir::{Expr, Place};

/// The byte that is looked up, in the formula of a table.
pub const TABLE_INDEX: Place = Place::Local(0);

pub struct SliceSweep {
    pub stride: i32,
    /// What the cells at each offset become. All are worked out before the first is stored.
    pub stores: Vec<(i32, Slice)>,
}

pub enum Slice {
    Constant(String),
    /// The cells at this offset.
    Copy(i32),
    /// The cells at this offset, looked up in the table of this number.
    Translated(i32, usize),
    /// A formula over the cells at these offsets, which it knows by these names.
    Formula(String, Vec<(i32, String)>),
}

impl SliceSweep {
    /// `tables` gets a formula in [`TABLE_INDEX`] for each table of 256 bytes that is needed.
    pub fn of(walk: &Walk, syntax: &impl Syntax, tables: &mut IndexSet<String>) -> Option<Self> {
        let stores = walk
            .as_sweep()?
            .into_iter()
            .map(|(offset, value)| (offset, slice(value, syntax, tables)));
        Some(Self { stride: walk.stride, stores: stores.collect() })
    }
}

fn slice(mut value: Expr, syntax: &impl Syntax, tables: &mut IndexSet<String>) -> Slice {
    let mut offsets = Vec::new();
    value.each_place(&mut |place| offsets.extend(place.offset()));
    offsets.sort_unstable();
    offsets.dedup();
    match offsets[..] {
        [] => Slice::Constant(syntax.operand(&value)),
        [only] if value.as_place().is_some() => Slice::Copy(only),
        [only] if syntax.numbers().arithmetic.bits() == 8 => {
            value.rename(&|_| TABLE_INDEX);
            let (table, _) = tables.insert_full(syntax.operand(&value));
            Slice::Translated(only, table)
        }
        _ => {
            value.rename(&|place| place.offset().map_or(place, Place::Local));
            let named =
                offsets.into_iter().map(|offset| (offset, Place::Local(offset).local_name()));
            Slice::Formula(syntax.operand(&value), named.collect())
        }
    }
}
