//! The optimiser.

use crate::ir::Program;

/// Takes plain IR to optimised IR. `precompute` is the budget in steps; `None` is the default.
pub fn optimise(program: Program, _precompute: Option<u64>) -> Program {
    program
}
