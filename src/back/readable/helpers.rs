//! The helpers that a program calls. A file holds no others.

use std::collections::BTreeSet;

use super::line::{Line, LineCode, Operand, SimpleTest};
use super::variables::action::Action;
use crate::back::runtime::{Service, Services};

/// A function or a type that readable code needs for its tape, beyond the runtime.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TapeHelper {
    GetCell,
    SetCell,
    AddToCell,
    Move,
    AddAt,
    /// The tape of `--variables`, which is a list with an index.
    List,
    /// The check in `Move` or in `List` that the tape is within its limit, and has a cell there.
    TapeLimit,
    /// An addition that fails if the sum does not fit a cell.
    CheckedSum,
}

#[derive(Default)]
pub struct Helpers {
    own: BTreeSet<TapeHelper>,
    pub services: Services,
}

impl Helpers {
    pub fn contains(&self, helper: TapeHelper) -> bool {
        self.own.contains(&helper)
    }

    pub fn is_empty(&self) -> bool {
        self.own.is_empty() && self.services.is_empty()
    }

    /// Adds what `line` calls, and what that calls in turn.
    pub fn note(&mut self, line: &Line) {
        use TapeHelper::{AddAt, AddToCell, CheckedSum, GetCell, List, Move, SetCell, TapeLimit};
        let (called, service): (&[TapeHelper], _) = match line.code {
            LineCode::Add(Operand::Cell, _) => (&[AddToCell, GetCell, SetCell], None),
            LineCode::CheckedAdd(_) => (&[CheckedSum, GetCell, SetCell], None),
            LineCode::Set(Operand::Cell, _) => (&[SetCell], None),
            LineCode::While(SimpleTest { operand: Operand::Cell, .. }) => (&[GetCell], None),
            LineCode::Move(_) => (&[Move], None),
            LineCode::AddAt { .. } => (&[AddAt, Move, AddToCell, GetCell, SetCell], None),
            LineCode::Print(encoding, ..) => (&[GetCell], Some(Service::printing(encoding))),
            LineCode::Read => (&[SetCell], Some(Service::Read)),
            LineCode::ReadCharacters(_) => (&[], Some(Service::ReadTwoCharacters)),
            LineCode::WithVariables(ref action) => match **action {
                Action::Read(_) => (&[], Some(Service::Read)),
                Action::Print(encoding, _) => (&[], Some(Service::printing(encoding))),
                Action::CheckedAdd(..) => (&[CheckedSum], None),
                Action::MakeTape => (&[List], None),
                Action::CheckTape => (&[TapeLimit], None),
                _ => (&[], None),
            },
            LineCode::Hang => (&[], Some(Service::Hang)),
            LineCode::Exit => (&[], Some(Service::Finish)),
            _ => (&[], None),
        };
        self.own.extend(called);
        self.services.extend(service);
        if line.fault_at.is_some() {
            self.services.insert(Service::Fail);
            self.own.extend(called.contains(&Move).then_some(TapeLimit));
            let is_character = service == Some(Service::PrintCharacter);
            self.services.extend(is_character.then_some(Service::CharacterRange));
        }
    }
}
