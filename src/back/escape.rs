//! How a `break` or a `continue` gets out of a function that [`split`](super::split) has made.
//!
//! Splitting may move part of a loop's body into a function, and leave the loop in the caller. A
//! jump in that part can no longer reach its loop. We call it an *escape*, and make it in two
//! halves. The function notes in [`Flag::Leaving`] which jump it wants, and returns. After the call
//! stands a *relay*, an `if` that finds the note, clears it, and makes the jump:
//!
//! ```text
//! while a != 0            while a != 0            part_1:
//!   a -= 1                  part_1()                a -= 1
//!   if b == 0               if leaving == 1         if b == 0
//!     break                   leaving = 0             leaving = 1
//!   b -= 1                    break                   return
//!                                                   b -= 1
//! ```
//!
//! The relay's own jump may later be moved into a function too. It then becomes an escape like any
//! other, so a jump can cross any number of calls.

use crate::ir::{Block, Condition, Flag, Kind, Statement, jumps_out_with};
use crate::source::Span;

/// The number of statements in a relay: the `if`, and the two in its arm.
pub const RELAY_SIZE: usize = 3;

/// What [`Flag::Leaving`] holds while no escape is under way. Every flag starts at this value.
const NO_ESCAPE: u32 = 0;

/// A jump on its way to a caller's loop, with the value of [`Flag::Leaving`] that stands for it.
#[derive(Clone, Copy)]
enum Escape {
    Break = 1,
    Continue = 2,
}

impl Escape {
    fn jump(self) -> Kind {
        match self {
            Self::Break => Kind::Break,
            Self::Continue => Kind::Continue,
        }
    }

    /// Replaces each such jump that would leave `block` with a signal and a return.
    fn signal_instead(self, block: &mut Block) {
        let jump = self.jump();
        for mut statement in std::mem::take(block) {
            if statement.kind == jump {
                block.push(Kind::SetFlag(Flag::Leaving, self as u32).at(statement.span));
                statement.kind = Kind::Return;
            } else if !matches!(statement.kind, Kind::Loop(_)) {
                statement.kind.blocks_mut().for_each(|inner| self.signal_instead(inner));
            }
            block.push(statement);
        }
    }

    fn relay(self) -> Statement {
        let is_signalled = Condition::FlagIs(Flag::Leaving, self as u32);
        let clear = Kind::SetFlag(Flag::Leaving, NO_ESCAPE).at(Span::NOWHERE);
        let arm = vec![clear, self.jump().at(Span::NOWHERE)];
        Kind::branch(is_signalled, arm, Block::new()).at(Span::NOWHERE)
    }
}

/// Makes `body` fit to be a function, and returns the relays that must follow a call of it.
pub fn reroute_jumps(body: &mut Block) -> Block {
    let mut relays = Block::new();
    for escape in [Escape::Break, Escape::Continue] {
        if jumps_out_with(body, &escape.jump()) {
            escape.signal_instead(body);
            relays.push(escape.relay());
        }
    }
    relays
}

/// Whether this is a relay or a store to its flag, and so no statement of the program itself.
pub fn is_signal(kind: &Kind) -> bool {
    matches!(kind, Kind::SetFlag(Flag::Leaving, _))
        || matches!(kind.condition(), Some(Condition::FlagIs(Flag::Leaving, _)))
}
