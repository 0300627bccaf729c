use crate::ir::Program;
pub fn run(_: &mut Program) {}
