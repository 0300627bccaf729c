//! The program as one list of operations, numbered as the interpreter's counters are.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::eval::Code;
use crate::ir::flat::Operation;
use crate::ir::{Arithmetic, Condition, Encoding, Kind, Loop, Program, Statement};

pub struct Outline<'a> {
    pub operations: Vec<Operation<'a>>,
    pub arithmetic: Arithmetic,
    pub reads_bytes: bool,
    /// The operations of each routine, without the `Halt` that stands for its end.
    pub routines: Vec<Range<usize>>,
    code: &'a Code,
    /// Each loop, by the address of its condition.
    loops: FxHashMap<*const Condition, &'a Loop>,
}

impl<'a> Outline<'a> {
    pub fn new(program: &'a Program, code: &'a Code) -> Self {
        let (mut operations, mut routines) = (Code::flatten(&program.body).operations, Vec::new());
        for routine in &program.routines {
            let first = operations.len();
            operations.extend(Code::flatten(routine).operations.into_iter().map(
                |mut operation| {
                    if let Operation::Jump(to)
                    | Operation::Test { otherwise: to, .. }
                    | Operation::Repeat { head: to, .. } = &mut operation
                    {
                        *to += first;
                    }
                    operation
                },
            ));
            routines.push(first..operations.len() - 1);
        }
        let mut loops = FxHashMap::default();
        program.visit(&mut |statement| {
            if let Kind::Loop(repeated) = &statement.kind {
                loops.insert(&raw const repeated.condition, &**repeated);
            }
        });
        Self {
            operations,
            arithmetic: program.arithmetic,
            reads_bytes: program.input_encoding == Encoding::Byte,
            routines,
            code,
            loops,
        }
    }

    /// If a loop's body starts with this operation: all of them, the last being its `Repeat`.
    pub fn body_at(&self, start: usize) -> Option<Range<usize>> {
        let test = start.checked_sub(1)?;
        let Operation::Test { otherwise, .. } = self.operations[test] else { return None };
        matches!(self.operations[otherwise - 1], Operation::Repeat { head, .. } if head == test)
            .then_some(start..otherwise)
    }

    /// The loop whose body starts with this operation.
    pub fn loop_at(&self, start: usize) -> Option<&'a Loop> {
        let Operation::Test { condition, .. } = self.operations[start.checked_sub(1)?] else {
            return None;
        };
        self.loops.get(&(condition as *const Condition)).copied()
    }

    pub fn routine_called_at(&self, operation: usize) -> Option<usize> {
        match self.operations[operation] {
            Operation::Do(Statement { kind: Kind::Call(routine), .. }) => Some(*routine),
            _ => None,
        }
    }

    pub fn starts_block(&self, operation: usize) -> bool {
        self.code.is_counted(operation)
    }
}
