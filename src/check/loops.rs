//! Loops on a tape that cannot end, either at all or once the input has ended.
//!
//! One walk follows the pointer as an offset, and the cells whose values are known.

use std::collections::HashMap;

use super::{Findings, Mistake};
use crate::diagnostic::Diagnostic;
use crate::ir::{Arithmetic, Kind, Loop, Program, Statement};
use crate::options::EndOfInput;
use crate::source::Span;

/// Known values are forgotten past this many, which bounds the memory.
const MOST_KNOWN: usize = 4096;

/// Returns the loops that are always skipped, in order. They serve as comments.
pub(super) fn check(program: &Program, found: &mut Findings) -> Vec<Span> {
    let mut walk = Walk {
        arithmetic: program.arithmetic,
        end_of_input: program.end_of_input,
        found,
        skipped: Vec::new(),
        pointer: 0,
        known: HashMap::new(),
        rest_is_zero: true,
        drifts: 0,
        transfers: 0,
        writes: HashMap::new(),
    };
    walk.block(&program.body);
    walk.skipped
}

#[derive(Clone, Copy, PartialEq)]
enum Value {
    Known(i64),
    /// A byte that was read, plus `added`, in a cell that held `earlier`.
    Input {
        earlier: Option<i64>,
        added: i64,
    },
    Unknown,
}

struct Walk<'a> {
    arithmetic: Arithmetic,
    end_of_input: EndOfInput,
    found: &'a mut Findings,
    skipped: Vec<Span>,
    pointer: i64,
    known: HashMap<i64, Value>,
    /// Whether the cells that are not in `known` are still zero.
    rest_is_zero: bool,
    /// How many loops so far have left the pointer at an unknown place.
    drifts: usize,
    /// How many reads and prints there have been.
    transfers: usize,
    /// For the cell that each open loop tests, a count of the writes to it.
    writes: HashMap<i64, usize>,
}

/// What one round of a loop does to the cell where it started.
#[derive(Default)]
struct Round {
    step: i64,
    reads: usize,
    /// Whether an inner loop may change the cell too.
    is_uncertain: bool,
}

impl Walk<'_> {
    fn value(&self) -> Value {
        let otherwise = if self.rest_is_zero { Value::Known(0) } else { Value::Unknown };
        self.known.get(&self.pointer).copied().unwrap_or(otherwise)
    }

    fn write(&mut self, value: Value) {
        if self.known.len() > MOST_KNOWN {
            self.forget();
        }
        self.known.insert(self.pointer, value);
        self.writes.entry(self.pointer).and_modify(|count| *count += 1);
    }

    fn forget(&mut self) {
        (self.known, self.rest_is_zero) = (HashMap::new(), false);
    }

    fn block(&mut self, block: &[Statement]) -> Round {
        let (home, mut round) = (self.pointer, Round::default());
        for statement in block {
            let (is_home, value) = (self.pointer == home, self.value());
            match &statement.kind {
                Kind::Move(distance) => self.pointer += i64::from(*distance),
                Kind::Add { amount, .. } => {
                    let sum = |value: i64| self.arithmetic.reduce(value.wrapping_add(*amount));
                    round.step = if is_home { sum(round.step) } else { round.step };
                    self.write(match value {
                        Value::Known(value) => Value::Known(sum(value)),
                        Value::Input { earlier, added } => {
                            Value::Input { earlier, added: sum(added) }
                        }
                        Value::Unknown => Value::Unknown,
                    });
                }
                Kind::Read(_) => {
                    let earlier = if let Value::Known(value) = value { Some(value) } else { None };
                    self.write(Value::Input { earlier, added: 0 });
                    round.reads += usize::from(is_home);
                    self.transfers += 1;
                }
                Kind::Loop(it) if value == Value::Known(0) => {
                    self.skipped.push(statement.span.join(it.end))
                }
                Kind::Loop(it) => {
                    let before = (self.drifts, self.writes.get(&home).copied());
                    self.repeat(it, statement.span.join(it.end));
                    round.is_uncertain |= before != (self.drifts, self.writes.get(&home).copied());
                }
                _ => self.transfers += 1,
            }
        }
        round.is_uncertain |= self.pointer != home;
        round
    }

    fn repeat(&mut self, it: &Loop, span: Span) {
        let (home, entry, transfers) = (self.pointer, self.value(), self.transfers);
        let is_watched = self.writes.contains_key(&home);
        self.writes.entry(home).or_default();
        self.forget();
        let round = self.block(&it.body);
        let is_silent = transfers == self.transfers;
        let keeps_value = !round.is_uncertain && round.step == 0;
        match (entry, self.value()) {
            (_, Value::Input { earlier, added }) => {
                self.check_end_of_input(earlier, added, keeps_value, span)
            }
            _ if round.reads > 0 => {}
            (_, Value::Known(last)) if last != 0 && is_silent => self
                .never_ends(span, format!("every round leaves {last} in the cell that it tests")),
            // With an unknown value, this is how a program stops or prints for ever on purpose.
            (Value::Known(_) | Value::Input { .. }, _) if keeps_value => {
                self.never_ends(span, "it does not change the cell that it tests".into())
            }
            (Value::Unknown, _) if keeps_value && is_silent && !it.body.is_empty() => {
                self.never_ends(span, "it does not change the cell that it tests".into())
            }
            (Value::Known(start), _)
                if !round.is_uncertain && start.trailing_zeros() < round.step.trailing_zeros() =>
            {
                let step = round.step;
                self.never_ends(span, format!("steps of {step} from {start} always miss zero"))
            }
            _ => {}
        }
        self.drifts += usize::from(self.pointer != home);
        if !is_watched {
            self.writes.remove(&home);
        }
        self.forget();
        self.known.insert(self.pointer, Value::Known(0));
    }

    fn never_ends(&mut self, span: Span, reason: String) {
        self.found.add(Mistake::EndlessLoop, || {
            Diagnostic::warning("once it is entered, this loop never ends")
                .label(span, reason)
                .hint("a loop ends when the current cell is 0 at its `]`")
        });
    }

    /// For a loop that tests a byte it has just read, plus `added`.
    fn check_end_of_input(&mut self, earlier: Option<i64>, added: i64, keeps: bool, span: Span) {
        let ends_on = |stored: i64| self.arithmetic.reduce(stored.wrapping_add(added)) == 0;
        let modes = [
            (EndOfInput::Zero, "zero", Some(ends_on(0))),
            (EndOfInput::Max, "max", Some(ends_on(-1))),
            (EndOfInput::Unchanged, "unchanged", earlier.map(ends_on).or(keeps.then_some(false))),
        ];
        let current = modes.iter().find(|(mode, ..)| *mode == self.end_of_input);
        let fitting = modes.iter().find(|(.., ends)| *ends == Some(true));
        if let (Some((_, current, Some(false))), Some((_, fitting, _))) = (current, fitting) {
            self.found.add(Mistake::OtherEndOfInput, || {
                Diagnostic::warning(format!(
                    "with --eof {current}, this loop does not stop at the end of input"
                ))
                .at(span)
                .hint(format!("it looks written for --eof {fitting}"))
            });
        }
    }
}
