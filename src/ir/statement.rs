//! Statements, and the places and conditions in them.

use super::{Arithmetic, Expr, Fault};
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
    /// A value held for a short while, as [`schedule`](super::schedule) and back ends need.
    Temporary(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    // Plain IR, as front ends write it.
    /// `+++` adds 3.
    Add {
        place: Place,
        amount: i64,
    },
    /// `[-]` sets 0.
    Set {
        place: Place,
        value: i64,
    },
    /// `<<` moves by -2. The tape grows to hold the pointer, or the program fails at the limit.
    Move(i32),
    /// `.` prints a byte, and a line end in `$+-?` prints a character.
    Print(Encoding, Box<Expr>),
    /// `,` reads a byte; the program says what the end of input does.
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
    Scan(i32),
    /// A `Move` without the check, which the tape's margin makes safe.
    Slide(i32),
    /// The check without the `Move`: grows the tape on one side to hold the pointer.
    Reach(Side),
    /// Runs a block, which does not jump out, and then puts the pointer back where it was.
    Detour(Box<Block>),

    // What splitting into functions adds.
    Call(usize),
    Return,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct If {
    pub condition: Condition,
    pub then: Block,
    pub otherwise: Block,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Loop {
    /// Tested before each round.
    pub condition: Condition,
    pub body: Block,
    /// The source of the way back: `]`, or a jump.
    pub end: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Always,
    Zero(Expr),
    NonZero(Expr),
    Less(Expr, Expr),
    FlagIs(Flag, u32),
    FlagIsNot(Flag, u32),
}

/// A small number that steers control flow and takes no part in arithmetic. Each starts at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Flag {
    /// Which piece of code a jump is on its way to.
    Target,
    /// Whether a function returned in order to break or continue its caller's loop.
    Signal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// The value's low byte.
    Byte,
    /// A code point, as UTF-8. A surrogate is U+FFFD, and what is outside Unicode is a fault.
    Character,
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
}

impl Side {
    pub fn of(distance: i32) -> Self {
        if distance < 0 { Self::Left } else { Self::Right }
    }
}

impl Flag {
    /// Its name in generated code.
    pub fn name(self) -> &'static str {
        match self {
            Self::Target => "jump_to",
            Self::Signal => "leaving",
        }
    }
}

impl Encoding {
    /// Appends what printing `value` writes.
    pub fn encode(self, value: i64, output: &mut Vec<u8>) -> Result<(), Fault> {
        match (self, value) {
            (Self::Byte, _) => output.push(value as u8),
            (Self::Character, ..0) => return Err(Fault::negative_character()),
            (Self::Character, 0x11_0000..) => return Err(Fault::beyond_unicode()),
            (Self::Character, _) => {
                let character = char::from_u32(value as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
                output.extend(character.encode_utf8(&mut [0; 4]).bytes());
            }
        }
        Ok(())
    }
}

impl Condition {
    pub fn zero(place: Place) -> Self {
        Self::Zero(place.into())
    }

    pub fn non_zero(place: Place) -> Self {
        Self::NonZero(place.into())
    }

    /// The place, if this asks only whether one place is not zero.
    pub fn non_zero_place(&self) -> Option<Place> {
        match self {
            Self::NonZero(value) => value.as_place(),
            _ => None,
        }
    }

    pub fn flag(&self) -> Option<Flag> {
        match self {
            Self::FlagIs(flag, _) | Self::FlagIsNot(flag, _) => Some(*flag),
            _ => None,
        }
    }

    /// The opposite test, where the IR has one.
    pub fn negated(&self) -> Option<Self> {
        match self {
            Self::Zero(value) => Some(Self::NonZero(value.clone())),
            Self::NonZero(value) => Some(Self::Zero(value.clone())),
            Self::FlagIs(flag, value) => Some(Self::FlagIsNot(*flag, *value)),
            Self::FlagIsNot(flag, value) => Some(Self::FlagIs(*flag, *value)),
            Self::Always | Self::Less(..) => None,
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        let operands = match self {
            Self::Zero(value) | Self::NonZero(value) => [Some(value), None],
            Self::Less(left, right) => [Some(left), Some(right)],
            Self::Always | Self::FlagIs(..) | Self::FlagIsNot(..) => [None, None],
        };
        operands.into_iter().flatten()
    }

    /// The same test on changed operands.
    pub fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Self {
        match self {
            Self::Zero(value) => Self::Zero(change(value)),
            Self::NonZero(value) => Self::NonZero(change(value)),
            Self::Less(left, right) => Self::Less(change(left), change(right)),
            other => other.clone(),
        }
    }

    /// The outcome, if it does not depend on the state.
    pub fn outcome(&self, arithmetic: Arithmetic) -> Option<bool> {
        match self {
            Self::Always => Some(true),
            Self::Zero(value) => Some(value.as_constant()? == 0),
            Self::NonZero(value) => Some(value.as_constant()? != 0),
            Self::Less(left, right) if left == right => Some(false),
            Self::Less(left, right) if arithmetic.is_wrapping() => {
                let [left, right] = [left, right].map(Expr::as_constant);
                let at_an_end = left == Some(-1) || right == Some(0);
                Some(!at_an_end && arithmetic.unsigned(left?) < arithmetic.unsigned(right?))
            }
            Self::Less(left, right) => Some(left.as_constant()? < right.as_constant()?),
            Self::FlagIs(..) | Self::FlagIsNot(..) => None,
        }
    }
}

impl Kind {
    pub fn at(self, span: Span) -> Statement {
        Statement { kind: self, span }
    }

    pub fn print(encoding: Encoding, value: impl Into<Expr>) -> Self {
        Self::Print(encoding, Box::new(value.into()))
    }

    pub fn branch(condition: Condition, then: Block, otherwise: Block) -> Self {
        Self::If(Box::new(If { condition, then, otherwise }))
    }

    pub fn repeat(condition: Condition, body: Block, end: Span) -> Self {
        Self::Loop(Box::new(Loop { condition, body, end }))
    }

    /// The loop that does nothing, for ever.
    pub fn hang(span: Span) -> Self {
        Self::repeat(Condition::Always, Block::new(), span)
    }

    pub fn is_hang(&self) -> bool {
        matches!(self, Self::Loop(it) if it.condition == Condition::Always && it.body.is_empty())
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

    pub fn is_store(&self) -> bool {
        matches!(self, Self::Add { .. } | Self::Set { .. } | Self::Assign(_))
    }

    pub fn is_input_or_output(&self) -> bool {
        matches!(self, Self::Print(..) | Self::Write(_) | Self::Read(_) | Self::ReadCharacters(_))
    }

    /// Whether this statement itself changes the pointer, leaving aside the blocks in it.
    pub fn moves_pointer(&self) -> bool {
        matches!(
            self,
            Self::Move(_) | Self::Slide(_) | Self::Scan(_) | Self::Reach(_) | Self::Detour(_)
        )
    }
}
