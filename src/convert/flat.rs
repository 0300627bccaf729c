//! Plain IR as a list of operations with jumps, so that a place in the program is one number.

use crate::ir::{Arithmetic, Condition, Kind, Place, Program, Statement};

#[derive(Clone, Copy)]
pub enum Operation<'a> {
    /// A statement with no block in it that goes on to the next, or fails.
    Do(&'a Statement),
    /// A loop that [only clears](clears_cell) the cell under the pointer.
    ClearCell,
    /// Goes on if the condition holds, and otherwise jumps.
    Test {
        condition: &'a Condition,
        otherwise: usize,
    },
    Jump(usize),
    Halt,
}

impl Operation<'_> {
    /// Where it can jump to.
    pub fn target(&self) -> Option<usize> {
        match self {
            Self::Test { condition: Condition::Always, .. } => None,
            Self::Jump(to) | Self::Test { otherwise: to, .. } => Some(*to),
            _ => None,
        }
    }
}

/// The program's operations. The last is a `Halt`.
pub fn flatten(program: &Program) -> Vec<Operation<'_>> {
    let mut flattener = Flattener {
        arithmetic: program.arithmetic,
        operations: Vec::new(),
        head: 0,
        breaks: Vec::new(),
    };
    flattener.block(&program.body);
    flattener.operations.push(Operation::Halt);
    flattener.operations
}

/// Whether this is `[-]`, or another odd step, which reaches zero from every value.
pub fn clears_cell(kind: &Kind, arithmetic: Arithmetic) -> bool {
    let Kind::Loop(it) = kind else { return false };
    it.condition.non_zero_place() == Some(Place::Cell(0))
        && matches!(it.body[..], [Statement { kind: Kind::Add { place: Place::Cell(0), amount }, .. }]
            if arithmetic.inverse(amount).is_some())
}

struct Flattener<'a> {
    arithmetic: Arithmetic,
    operations: Vec<Operation<'a>>,
    /// Where the innermost loop starts, and the jumps that leave it.
    head: usize,
    breaks: Vec<usize>,
}

impl<'a> Flattener<'a> {
    fn push(&mut self, operation: Operation<'a>) -> usize {
        self.operations.push(operation);
        self.operations.len() - 1
    }

    /// Makes the jump or test at `index` lead to the next operation.
    fn land(&mut self, index: usize) {
        let here = self.operations.len();
        if let Operation::Jump(to) | Operation::Test { otherwise: to, .. } =
            &mut self.operations[index]
        {
            *to = here;
        }
    }

    fn block(&mut self, block: &'a [Statement]) {
        for statement in block {
            match &statement.kind {
                kind if clears_cell(kind, self.arithmetic) => _ = self.push(Operation::ClearCell),
                Kind::If(it) => {
                    let mut skip =
                        self.push(Operation::Test { condition: &it.condition, otherwise: 0 });
                    self.block(&it.then);
                    if !it.otherwise.is_empty() {
                        let over = self.push(Operation::Jump(0));
                        self.land(std::mem::replace(&mut skip, over));
                        self.block(&it.otherwise);
                    }
                    self.land(skip);
                }
                Kind::Loop(it) => {
                    let head =
                        self.push(Operation::Test { condition: &it.condition, otherwise: 0 });
                    let outer_head = std::mem::replace(&mut self.head, head);
                    let outer_breaks = std::mem::replace(&mut self.breaks, vec![head]);
                    self.block(&it.body);
                    self.push(Operation::Jump(head));
                    self.head = outer_head;
                    for exit in std::mem::replace(&mut self.breaks, outer_breaks) {
                        self.land(exit);
                    }
                }
                Kind::Break => {
                    let exit = self.push(Operation::Jump(0));
                    self.breaks.push(exit);
                }
                Kind::Continue => _ = self.push(Operation::Jump(self.head)),
                Kind::Halt => _ = self.push(Operation::Halt),
                _ => _ = self.push(Operation::Do(statement)),
            }
        }
    }
}
