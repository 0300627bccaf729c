//! The interpreter's instruction set.
//!
//! The commonest stores have an instruction each. Any other wrapping value is worked out in the
//! *accumulator*, a single register, and parts of it that must wait are put aside in numbered
//! *temporaries*. Neither outlasts its statement. `cell[2] = cell[0] * cell[1]` becomes:
//!
//! ```text
//! Load { from: 0, amount: 0 }    accumulator = cell[0]
//! StoreTemporary(1)              temporary 1 = accumulator
//! Load { from: 1, amount: 0 }    accumulator = cell[1]
//! Multiply(1)                    accumulator *= temporary 1
//! StoreCell(2)                   cell[2] = accumulator
//! ```

use crate::ir::{Condition, Encoding, Expr, Fault, Flag, Operator, Place, Side};

/// The instructions that hot loops are made of. Cells are named by their offset from the pointer,
/// and `to` is the index of an instruction.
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

    /// The accumulator becomes a constant.
    LoadConstant(i64),
    /// The accumulator becomes a cell plus `amount`.
    Load {
        from: i32,
        amount: i64,
    },
    /// Adds a multiple of a cell to the accumulator.
    AccumulateCell {
        from: i32,
        factor: i64,
    },
    /// Adds a multiple of a temporary to the accumulator.
    AccumulateTemporary {
        from: u32,
        factor: i64,
    },
    /// Multiplies the accumulator by a temporary.
    Multiply(u32),
    /// The left operand is a temporary, and the right one is the accumulator, which gets the
    /// result.
    Apply(Operator, u32),
    /// The left operand is the accumulator, which gets the result.
    ApplyConstant(Operator, i64),
    /// Stores the accumulator in a temporary.
    StoreTemporary(u32),
    /// Stores the accumulator in a cell.
    StoreCell(i32),
    JumpOnAccumulator {
        if_zero: bool,
        to: u32,
    },

    // These four do what the IR's statements of the same names do.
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
    /// Slides the pointer, then tests a cell. Many loops end in a move and a test, and this saves
    /// them an instruction in each round.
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
    /// Does the [`Action`] with this index.
    Act(u32),
}

/// An instruction that is slow or rare. These are kept in a list of their own, because some are
/// large, and every [`Instruction`] takes as much room as the largest.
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
    /// Stands for a loop that does nothing for ever.
    Hang,
    /// Interrupts the machine; see [`Code::pause_at`](super::Code::pause_at).
    Pause,
    /// Tells the host that this operation is about to run.
    Probe(usize),
    Fail(Fault),
}
