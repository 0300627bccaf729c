//! The helpers that a program calls. A file holds no others.

use std::collections::BTreeSet;

use super::line::{Code, Line, Operand, Test};
use super::variables::action::Action;
use crate::ir::Encoding;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Helper {
    GetCell,
    SetCell,
    AddToCell,
    Move,
    AddAt,
    /// The tape of `--variables`, which is a list with an index.
    List,
    /// The check in `Move` or in `List` that the tape is within its limit.
    TapeLimit,
    PrintByte,
    PrintCharacter,
    /// The check in `PrintCharacter` that the value is a character.
    CharacterRange,
    ReadByte,
    ReadCharacters,
    Hang,
    Exit,
    Fail,
}

#[derive(Default)]
pub struct Helpers(BTreeSet<Helper>);

impl Helpers {
    pub fn contains(&self, helper: Helper) -> bool {
        self.0.contains(&helper)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds what `line` calls, and what that calls in turn.
    pub fn note(&mut self, line: &Line) {
        use Helper::*;
        let called: &[Helper] = match line.code {
            Code::Add(Operand::Cell, _) => &[AddToCell, GetCell, SetCell],
            Code::Set(Operand::Cell, _) => &[SetCell],
            Code::While(Test { operand: Operand::Cell, .. }) => &[GetCell],
            Code::Move(_) => &[Move],
            Code::AddAt { .. } => &[AddAt, Move, AddToCell, GetCell, SetCell],
            Code::Print(Encoding::Byte, ..) => &[PrintByte, GetCell],
            Code::Print(Encoding::Character, ..) => &[PrintCharacter],
            Code::Read => &[ReadByte, SetCell],
            Code::ReadCharacters(_) => &[ReadCharacters],
            Code::WithVariables(ref action) => match **action {
                Action::Read(_) => &[ReadByte],
                Action::Print(_) => &[PrintByte],
                Action::MakeTape => &[List],
                _ => &[],
            },
            Code::Hang => &[Hang],
            Code::Exit => &[Exit],
            _ => &[],
        };
        self.0.extend(called);
        if line.fault_at.is_some() {
            let check = match line.code {
                Code::Print(..) => CharacterRange,
                Code::Fail(_) => Fail,
                _ => TapeLimit,
            };
            self.0.extend([check, Fail]);
        }
    }
}
