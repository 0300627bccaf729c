//! The IR as a list of operations with jumps, so that a place in the program is one number.
//!
//! ```text
//! while a != 0      0  Test a != 0, otherwise 6
//!   if b == 0       1  Test b == 0, otherwise 4
//!     break         2  Jump 6
//!   else            3  Jump 5
//!     a -= 1        4  Do a -= 1
//!                   5  Repeat, head 0
//!                   6  Halt
//! ```

use super::{Condition, If, Kind, Loop, Statement, size};
use crate::source::Span;

/// A flattened program. Its last operation is a `Halt`.
pub struct Flat<'a> {
    pub operations: Vec<Operation<'a>>,
    /// One for each operation.
    pub origins: Vec<Provenance>,
}

/// Jumps lead to an index into [`Flat::operations`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation<'a> {
    /// A statement that goes on to the next, or fails. It has a block only if it was kept whole.
    Do(&'a Statement),
    /// Goes on if the condition holds, and otherwise jumps.
    Test {
        condition: &'a Condition,
        otherwise: usize,
    },
    Jump(usize),
    /// The end of a loop's body: a jump back to `head`, which is the loop's `Test` of `condition`.
    /// To save the jump, test the condition here, and go to `head + 1` if it holds.
    Repeat {
        condition: &'a Condition,
        head: usize,
    },
    /// These two stand around the block of a [`Kind::Detour`].
    LeaveOnDetour,
    ReturnFromDetour,
    Halt,
}

/// Where an operation came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Provenance {
    pub span: Span,
    /// The statement that it is the start of, counted in the order of [`visit`](super::visit).
    /// A `Repeat` starts its loop again, and the last `Halt` counts as one more statement.
    pub statement: Option<u32>,
}

impl<'a> Flat<'a> {
    /// Flattens a program's body. What the caller `keeps_whole`, such as `[-]`, is a single `Do`.
    pub fn new(body: &'a [Statement], keeps_whole: impl Fn(&Kind) -> bool) -> Self {
        // No statement has more than two operations, so the lists never have to grow. Growing
        // would copy them, while room that stays unused is never touched.
        let most = 2 * size(body) + 1;
        let flat = Self { operations: Vec::with_capacity(most), origins: Vec::with_capacity(most) };
        let mut flattener =
            Flattener { flat, keeps_whole, statements: 0, head: 0, exits: Vec::new() };
        flattener.block(body);
        let end = Provenance { span: Span::NOWHERE, statement: Some(flattener.statements) };
        flattener.push(Operation::Halt, end);
        flattener.flat
    }

    /// Whether a jump leads to each operation, when every `Repeat` tests its condition itself.
    pub fn landings(&self) -> Vec<bool> {
        let mut is_landing = vec![false; self.operations.len()];
        for operation in &self.operations {
            match *operation {
                Operation::Jump(to) | Operation::Test { otherwise: to, .. } => {
                    is_landing[to] = true
                }
                Operation::Repeat { head, .. } => is_landing[head + 1] = true,
                _ => {}
            }
        }
        is_landing
    }
}

/// Where a jump forward leads until [`Flattener::land`] is called.
const NOT_YET_KNOWN: usize = usize::MAX;

struct Flattener<'a, KeepsWhole> {
    flat: Flat<'a>,
    keeps_whole: KeepsWhole,
    /// How many statements have been seen.
    statements: u32,
    /// The test of the innermost loop, where a `continue` goes.
    head: usize,
    /// The `break`s of that loop, which wait to be told where it ends.
    exits: Vec<usize>,
}

impl<'a, KeepsWhole: Fn(&Kind) -> bool> Flattener<'a, KeepsWhole> {
    fn push(&mut self, operation: Operation<'a>, origin: Provenance) -> usize {
        self.flat.operations.push(operation);
        self.flat.origins.push(origin);
        self.flat.operations.len() - 1
    }

    /// Makes the jump or test at `index` lead to the next operation.
    fn land(&mut self, index: usize) {
        let here = self.flat.operations.len();
        if let Operation::Jump(to) | Operation::Test { otherwise: to, .. } =
            &mut self.flat.operations[index]
        {
            *to = here;
        }
    }

    fn block(&mut self, block: &'a [Statement]) {
        for statement in block {
            let origin = Provenance { span: statement.span, statement: Some(self.statements) };
            self.statements += 1;
            match &statement.kind {
                kind if (self.keeps_whole)(kind) => {
                    self.statements += kind.blocks().map(|inner| size(inner) as u32).sum::<u32>();
                    self.push(Operation::Do(statement), origin);
                }
                Kind::If(branch) => self.branch(branch, origin),
                Kind::Loop(repeated) => self.repeat(repeated, origin),
                Kind::Detour(body) => {
                    self.push(Operation::LeaveOnDetour, origin);
                    self.block(body);
                    self.push(
                        Operation::ReturnFromDetour,
                        Provenance { statement: None, ..origin },
                    );
                }
                Kind::Break => {
                    let exit = self.push(Operation::Jump(NOT_YET_KNOWN), origin);
                    self.exits.push(exit);
                }
                Kind::Continue => _ = self.push(Operation::Jump(self.head), origin),
                Kind::Halt => _ = self.push(Operation::Halt, origin),
                _ => _ = self.push(Operation::Do(statement), origin),
            }
        }
    }

    fn branch(&mut self, If { condition, then, otherwise, .. }: &'a If, origin: Provenance) {
        let test = self.push(Operation::Test { condition, otherwise: NOT_YET_KNOWN }, origin);
        self.block(then);
        if otherwise.is_empty() {
            return self.land(test);
        }
        let over =
            self.push(Operation::Jump(NOT_YET_KNOWN), Provenance { statement: None, ..origin });
        self.land(test);
        self.block(otherwise);
        self.land(over);
    }

    fn repeat(&mut self, Loop { condition, body, end, .. }: &'a Loop, origin: Provenance) {
        let head = self.push(Operation::Test { condition, otherwise: NOT_YET_KNOWN }, origin);
        let outer_head = std::mem::replace(&mut self.head, head);
        let outer_exits = std::mem::take(&mut self.exits);
        self.block(body);
        let span = if end.is_empty() { origin.span } else { *end };
        self.push(Operation::Repeat { condition, head }, Provenance { span, ..origin });
        self.head = outer_head;
        self.land(head);
        for exit in std::mem::replace(&mut self.exits, outer_exits) {
            self.land(exit);
        }
    }
}
