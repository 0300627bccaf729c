//! The interpreter's instruction set.

use crate::ir::{Condition, Encoding, Expr, Fault, Flag, Operator, Place, Side};

/// The instructions that hot loops are made of. Cells are named by their offset from the pointer.
#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Add {
        cell: i32,
        amount: i64,
    },
    Set {
        cell: i32,
        value: i64,
    },
    /// `cell += factor * from`.
    AddProduct {
        cell: i32,
        from: i32,
        factor: i32,
    },
    /// `cell += factor * from`, then `from = 0`.
    Drain {
        cell: i32,
        from: i32,
        factor: i32,
    },
    /// `cell = from + amount`.
    Copy {
        cell: i32,
        from: i32,
        amount: i32,
    },
    // Other values are worked out in an accumulator, which lasts for one statement.
    LoadConstant(i64),
    /// The accumulator becomes a cell plus `amount`.
    Load {
        from: i32,
        amount: i64,
    },
    /// Adds a multiple of a cell, or of a temporary, to the accumulator.
    LoadMore {
        from: i32,
        factor: i64,
    },
    RecallMore {
        from: u32,
        factor: i64,
    },
    /// The left operand is a temporary, and the right one the accumulator.
    Multiply(u32),
    Apply(Operator, u32),
    /// The left operand is the accumulator.
    ApplyConstant(Operator, i64),
    /// Stores the accumulator in a temporary, or in a cell.
    Keep(u32),
    Put(i32),
    JumpOnAccumulator {
        if_zero: bool,
        to: u32,
    },

    Move(i32),
    Slide(i32),
    Scan {
        stride: i32,
        until: i64,
    },
    Reach(Side),
    Jump {
        to: u32,
    },
    Call {
        to: u32,
    },
    Return,
    /// Slides the pointer, then tests a cell.
    JumpIfZero {
        slide: i32,
        cell: i32,
        to: u32,
    },
    JumpUnlessZero {
        slide: i32,
        cell: i32,
        to: u32,
    },
    /// Counts a visit to the operation with this number.
    Count(u32),
    /// An index into the code's actions.
    Act(u32),
}

/// Everything else, kept out of line so that instructions stay small.
#[derive(Clone, Debug)]
pub(super) enum Action {
    AddToVariable(u32, i64),
    CheckedAdd(Place, i64),
    Visit(i32),
    Store(Place, Expr),
    /// Jumps if the condition comes out as `when`.
    JumpIf {
        condition: Condition,
        when: bool,
        to: u32,
    },
    SetFlag(Flag, u32),
    Print(Encoding, Expr),
    Write(Box<[u8]>),
    Read(Place),
    ReadCharacters([Place; 2]),
    LeaveOnDetour,
    ReturnFromDetour,
    Halt,
    Hang,
    Pause,
    /// Tells the host that this operation is about to run.
    Probe(usize),
    Fail(Fault),
}
