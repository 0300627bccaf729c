//! Statements, and the places in them.

use std::borrow::Cow;

use super::{Arithmetic, Condition, Expr, Fault, Flag};
use crate::source::Span;

pub type Block = Vec<Statement>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Statement {
    pub kind: Kind,
    /// For a loop or an if, the source of its test alone.
    pub span: Span,
}

/// Somewhere that holds a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    /// The cell this far to the right of the pointer.
    Cell(i32),
    /// An index into the program's variables.
    Variable(u32),
    /// A value held for a short while, as [`schedule`](super::schedule) and back ends need. In
    /// [lifted](mod@crate::lift) code, the variable for a cell whose number is not known.
    Temporary(u32),
    /// The cell at this offset, while a back end holds it in a local variable. In
    /// [lifted](mod@crate::lift) code, the variable for the cell with this number.
    Local(i32),
    /// Like `Local`, for a cell that is only added to. The variable may grow past the cell's width,
    /// and is cut to that width once, when it is stored back.
    Sum(i32),
}

/// What a statement does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    // Plain IR, as front ends write it.
    /// `+++` adds 3.
    Add {
        place: Place,
        amount: i64,
    },
    /// An `Add` where a cell may not wrap: it fails if the sum does not fit. The amount is not
    /// reduced, so 255 is not -1.
    CheckedAdd {
        place: Place,
        amount: i64,
    },
    /// `[-]` sets 0.
    Set {
        place: Place,
        value: i64,
    },
    /// `<<` moves by -2. At an end of the tape, [its shape](super::Tape::shape) says what happens.
    Move(i32),
    /// `.` prints a byte, and a line end in `$+-?` prints a character.
    Print(Encoding, Box<Expr>),
    /// `,` reads a value. The program says how that is written, and what the end of input does.
    Read(Place),
    /// Loads two places with the first two characters of the first line of input, or with 0.
    ReadCharacters([Place; 2]),
    /// `?+` adds if the register is zero.
    If(Box<If>),
    /// `[…]` runs while the cell is not zero.
    Loop(Box<Loop>),
    Break,
    Continue,
    /// Remembers where a jump is going, when `Break` and `Continue` cannot get there.
    SetFlag(Flag, u32),
    /// Ends the program normally.
    Halt,
    /// Ends the program with an error: a jump with no label.
    Fail(Box<Fault>),

    // What the optimiser adds.
    /// Stores to several places at once: every value is worked out before the first is stored.
    /// `[->+++<]` is `cell[1], cell[0] = cell[1] + 3 * cell[0], 0`.
    Assign(Box<[(Place, Expr)]>),
    /// Prints bytes that are known in advance.
    Write(Box<[u8]>),
    /// `[>>]` moves by 2 until the cell is zero. The tape then grows as it does for a `Move`.
    Scan(Scan),
    /// A `Move` without the check, which the tape's margin makes safe.
    Slide(i32),
    /// The check without the `Move`: grows the tape on one side to hold the pointer.
    Reach(Side),
    /// On a tape that grows only to the right, fails if this cell is left of the first.
    Visit(Place),
    /// Runs a block, which does not jump out, and then puts the pointer back where it was.
    Detour(Box<Block>),
    /// Runs one of the program's routines, or in a back end one of its functions.
    Call(usize),

    // What splitting into functions adds.
    /// Leaves the function that it is in.
    Return,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct If {
    pub condition: Condition,
    pub then: Block,
    pub otherwise: Block,
    /// Whether this is a *guess*: `then` is a faster or simpler form of `otherwise`, which is right
    /// only under a condition that nearly always holds.
    pub is_guess: bool,
}

/// A search along the tape. If no cell has the value, the program fails at the tape's limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scan {
    /// How far each step goes; below 0 it is to the left.
    pub stride: i32,
    /// The value that it stops on.
    pub until: i64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Loop {
    /// Tested before each round.
    pub condition: Condition,
    pub body: Block,
    /// The source of the way back: `]`, or a jump.
    pub end: Span,
    /// Whether a trial run saw it end after a few rounds, so that a quick start matters most.
    pub is_short: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// The value's low byte.
    Byte,
    /// A code point, as UTF-8. A surrogate is U+FFFD, and what is outside Unicode is a fault.
    Character,
    /// Decimal digits. A line end follows them in the output, and any white space in the input.
    Decimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Place {
    /// The same place if it is a variable, and otherwise the cell `distance` further right.
    pub fn shifted(self, distance: i32) -> Self {
        match self {
            Self::Cell(offset) => Self::Cell(offset + distance),
            other => other,
        }
    }

    /// The offset, if this is a cell of the tape.
    pub fn offset(self) -> Option<i32> {
        if let Self::Cell(offset) = self { Some(offset) } else { None }
    }

    /// Its name as a local variable in generated code: `t0`, `cell2`, or `cell_2` for offset -2.
    pub fn local_name(self) -> String {
        match self {
            Self::Temporary(number) | Self::Variable(number) => format!("t{number}"),
            Self::Cell(offset) | Self::Local(offset) => format!("cell{offset}").replace('-', "_"),
            Self::Sum(offset) => format!("sum{offset}").replace('-', "_"),
        }
    }
}

impl Side {
    pub fn of(distance: i32) -> Self {
        if distance < 0 { Self::Left } else { Self::Right }
    }
}

impl Encoding {
    /// Whether a cell or a variable can hold a value that cannot be printed. Every number of 16
    /// bits lies within Unicode.
    pub fn can_fail_to_print(self, arithmetic: Arithmetic) -> bool {
        self == Self::Character && arithmetic.bits() > 16
    }

    /// Appends what printing `value` writes.
    pub fn encode(
        self,
        value: i64,
        arithmetic: Arithmetic,
        output: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        let value: i128 =
            if arithmetic.is_wrapping() { arithmetic.unsigned(value).into() } else { value.into() };
        match (self, value) {
            (Self::Byte, _) => output.push(value as u8),
            (Self::Decimal, _) => output.extend(format!("{value}\n").bytes()),
            (Self::Character, ..0) => return Err(Fault::negative_character()),
            (Self::Character, 0x11_0000..) => return Err(Fault::beyond_unicode(arithmetic)),
            (Self::Character, _) => {
                let character = char::from_u32(value as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
                output.extend(character.encode_utf8(&mut [0; 4]).bytes());
            }
        }
        Ok(())
    }
}

impl Kind {
    pub fn at(self, span: Span) -> Statement {
        Statement { kind: self, span }
    }

    pub fn print(encoding: Encoding, value: impl Into<Expr>) -> Self {
        Self::Print(encoding, Box::new(value.into()))
    }

    pub fn copy(to: Place, from: Place) -> Self {
        Self::Assign([(to, from.into())].into())
    }

    pub fn branch(condition: Condition, then: Block, otherwise: Block) -> Self {
        Self::If(Box::new(If { condition, then, otherwise, is_guess: false }))
    }

    pub fn guess(condition: Condition, fast: Block, plain: Block) -> Self {
        Self::If(Box::new(If { condition, then: fast, otherwise: plain, is_guess: true }))
    }

    pub fn repeat(condition: Condition, body: Block, end: Span) -> Self {
        Self::Loop(Box::new(Loop { condition, body, end, is_short: false }))
    }

    /// The loop that does nothing, for ever.
    pub fn hang(span: Span) -> Self {
        Self::repeat(Condition::Always, Block::new(), span)
    }

    pub fn is_hang(&self) -> bool {
        matches!(self, Self::Loop(repeated) if repeated.condition == Condition::Always && repeated.body.is_empty())
    }

    /// What a loop or a scan tests before each round.
    pub fn loop_test(&self, arithmetic: Arithmetic) -> Option<Cow<'_, Condition>> {
        match self {
            Self::Loop(repeated) => Some(Cow::Borrowed(&repeated.condition)),
            Self::Scan(scan) => {
                Condition::equal(Place::Cell(0), scan.until, arithmetic).negated().map(Cow::Owned)
            }
            _ => None,
        }
    }

    /// Whether control never passes on to the next statement.
    pub fn diverts(&self) -> bool {
        matches!(self, Self::Break | Self::Continue | Self::Halt | Self::Fail(_) | Self::Return)
            || self.is_hang()
    }

    /// The simplest statement that makes these stores at once, or none if they change nothing.
    pub fn assign(stores: impl IntoIterator<Item = (Place, Expr)>) -> Option<Self> {
        let stores: Vec<_> =
            stores.into_iter().filter(|(place, value)| value.as_place() != Some(*place)).collect();
        match stores[..] {
            [] => None,
            [(place, ref value)] if value.terms().is_empty() => {
                Some(Self::Set { place, value: value.constant_part() })
            }
            [(place, ref value)] if value.as_offset_place() == Some(place) => {
                Some(Self::Add { place, amount: value.constant_part() })
            }
            _ => Some(Self::Assign(stores.into())),
        }
    }

    /// What an `Add`, a `Set` or an `Assign` stores, in one form.
    pub fn stores(&self) -> Option<Vec<(Place, Expr)>> {
        match self {
            Self::Add { place, amount } => {
                Some(vec![(*place, Expr::from(*place).with_constant(*amount))])
            }
            Self::Set { place, value } => Some(vec![(*place, Expr::constant(*value))]),
            Self::Assign(stores) => Some(stores.to_vec()),
            _ => None,
        }
    }

    /// The place and its new value, if this statement stores to just one.
    pub fn single_store(&self) -> Option<(Place, Expr)> {
        self.stores().filter(|stores| stores.len() == 1)?.pop()
    }

    pub fn is_store(&self) -> bool {
        matches!(self, Self::Add { .. } | Self::Set { .. } | Self::Assign(_))
    }

    pub fn is_input_or_output(&self) -> bool {
        matches!(self, Self::Print(..) | Self::Write(_) | Self::Read(_) | Self::ReadCharacters(_))
    }

    /// Whether this statement itself may change the pointer, leaving aside the blocks in it.
    pub fn moves_pointer(&self) -> bool {
        matches!(
            self,
            Self::Move(_)
                | Self::Slide(_)
                | Self::Scan(_)
                | Self::Reach(_)
                | Self::Detour(_)
                | Self::Call(_)
        )
    }
}
