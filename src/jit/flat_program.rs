//! The program as one list of operations, numbered as the interpreter's counters are: those of the
//! body, and then those of each routine.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::eval::Code;
use crate::ir::flat::Operation;
use crate::ir::{Arithmetic, Condition, Encoding, Kind, Loop, Program, Statement};

pub struct FlatProgram<'a> {
    pub operations: Vec<Operation<'a>>,
    pub arithmetic: Arithmetic,
    /// Whether a read takes a single byte. Any other input is left to the interpreter to decode.
    pub reads_bytes: bool,
    /// The operations of each routine, without the `Halt` that stands for its end.
    pub routines: Vec<Range<usize>>,
    code: &'a Code,
    /// Each loop, by the address of its condition. A `Test` borrows that condition, which is the
    /// only link from an operation back to its loop.
    loops: FxHashMap<*const Condition, &'a Loop>,
}

impl<'a> FlatProgram<'a> {
    pub fn new(program: &'a Program, code: &'a Code) -> Self {
        let mut operations = Code::flatten(&program.body).operations;
        let mut routines = Vec::new();
        for routine in &program.routines {
            let first = operations.len();
            operations.extend(Code::flatten(routine).operations);
            // The routine's jumps were counted from its own start.
            for operation in &mut operations[first..] {
                if let Operation::Jump(to)
                | Operation::Test { otherwise: to, .. }
                | Operation::Repeat { head: to, .. } = operation
                {
                    *to += first;
                }
            }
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

    /// The operations of the loop's body that starts at `start`, if one does. The last is the
    /// loop's `Repeat`.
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
