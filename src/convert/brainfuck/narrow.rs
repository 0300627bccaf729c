//! Compiles `$+-?` for inputs on which each register fits one cell.
//!
//! Every state that those inputs lead to is visited first. If a register is only ever printed as
//! ASCII, and is never a multiple of 256 but 0 when it is tested, a wrapping byte can stand for it.
//! The result then needs neither UTF-8 nor long numbers.

use rustc_hash::FxHashSet;

use super::Compiled;
use super::machine::{lost_error, printed};
use super::pen::{Allocator, Cell, Pen};
use super::register::{REGISTERS, register};
use crate::convert::inputs::{Inputs, Pair};
use crate::diagnostic::Diagnostic;
use crate::graph::{Exit, Graph, Node};
use crate::ir::{self, Kind, Program, Statement};

/// A program with more states or a larger value than this is compiled the general way.
const MOST_STATES: usize = 1 << 21;
const LARGEST_VALUE: i64 = 1 << 16;

/// The cells of the two registers.
type Registers = [Cell; REGISTERS];

/// `program` and `graph` are two forms of one source. None if a byte is too small for a register.
pub fn compile(program: &Program, graph: &Graph, inputs: &Inputs) -> Option<Compiled> {
    let reached = survey(graph, &inputs.plain_starts()?)?;
    let mut pen = Pen::default();
    if ir::any(&program.body, &|kind| !is_plain_brainfuck(kind)) {
        let mut cells = Allocator::default();
        let registers = cells.cells();
        read(&mut pen, registers, inputs.shortest());
        dispatch(&mut pen, graph, registers, cells.cell());
    } else {
        // Only a line that can be short needs a spare cell between the two.
        let registers = [0, if inputs.shortest() < REGISTERS { 2 } else { 1 }];
        read(&mut pen, registers, inputs.shortest());
        write(&mut pen, &program.body, registers);
    }
    let note = format!("narrowed: the result is for a line{}", inputs.clause());
    let blocks = graph.blocks.iter().zip(reached).filter(|(_, is_reached)| *is_reached);
    let failure = blocks.flat_map(|(block, _)| &block.statements).find_map(|statement| {
        let Kind::Fail(fault) = &statement.kind else { return None };
        Some(lost_error(statement.span, &fault.message))
    });
    let remarks = [Diagnostic::note(note)].into_iter().chain(failure).collect();
    Some(Compiled { code: pen.finish(), remarks })
}

/// Which blocks can be reached from these `starts`, if bytes are enough on the way.
fn survey(graph: &Graph, starts: &[Pair]) -> Option<Vec<bool>> {
    let mut pending: Vec<(Node, [i64; REGISTERS])> =
        starts.iter().map(|pair| (0, pair.map(i64::from))).collect();
    let (mut seen, mut reached) = (FxHashSet::default(), vec![false; graph.blocks.len()]);
    while let Some((node, mut values)) = pending.pop() {
        if !seen.insert((node, values)) {
            continue;
        }
        if seen.len() > MOST_STATES || values.iter().any(|value| value.abs() > LARGEST_VALUE) {
            return None;
        }
        reached[node] = true;
        for statement in &graph.blocks[node].statements {
            if let Kind::Add { place, amount } = statement.kind {
                values[register(place)] += amount;
            } else if let Some(register) = printed(statement) {
                (0..0x80).contains(&values[register]).then_some(())?;
            }
        }
        match graph.blocks[node].exit {
            Exit::Halt => {}
            Exit::Goto(edge) => pending.push((edge.target, values)),
            Exit::Branch { place, zero, non_zero, .. } => {
                let value = values[register(place)];
                (value == 0 || value % 256 != 0).then_some(())?;
                pending.push((if value == 0 { zero.target } else { non_zero.target }, values));
            }
        }
    }
    Some(reached)
}

/// Loads the registers. The first `sure` characters are always there, and the line may end after.
fn read(pen: &mut Pen, registers: Registers, sure: usize) {
    let (always, maybe) = registers.split_at(sure);
    always.iter().for_each(|cell| pen.read(*cell));
    read_to_line_end(pen, maybe, registers[0] + 1);
}

fn read_to_line_end(pen: &mut Pen, cells: &[Cell], spare: Cell) {
    let Some((cell, later)) = cells.split_first() else { return };
    let [line_feed, carriage_return] = [b'\n', b'\r'].map(i64::from);
    pen.read(spare);
    pen.add(spare, -line_feed);
    // Each loop is an `if`, since its body empties the spare cell.
    pen.repeat(spare, |pen| {
        pen.add(spare, line_feed - carriage_return);
        pen.repeat(spare, |pen| {
            pen.add(spare, carriage_return);
            pen.drain(spare, &[*cell]);
            read_to_line_end(pen, later, spare);
        });
    });
}

/// Whether brainfuck has this statement too.
fn is_plain_brainfuck(kind: &Kind) -> bool {
    match kind {
        Kind::Loop(repeated) => repeated.condition.non_zero_place().is_some(),
        _ => matches!(kind, Kind::ReadCharacters(_) | Kind::Add { .. } | Kind::Print(..)),
    }
}

fn write(pen: &mut Pen, block: &[Statement], registers: Registers) {
    for statement in block {
        if let Kind::Add { place, amount } = statement.kind {
            pen.add(registers[register(place)], amount);
        } else if let Some(register) = printed(statement) {
            pen.print(registers[register]);
        } else if let Kind::Loop(repeated) = &statement.kind
            && let Some(place) = repeated.condition.non_zero_place()
        {
            pen.repeat(registers[register(place)], |pen| write(pen, &repeated.body, registers));
        }
    }
}

/// For any other jumps. Each block has a flag, and one loop runs the blocks whose flag is up.
fn dispatch(pen: &mut Pen, graph: &Graph, registers: Registers, is_running: Cell) {
    let flag = |node: Node| is_running + 1 + node as Cell;
    pen.add(flag(0), 1);
    pen.add(is_running, 1);
    pen.repeat(is_running, |pen| {
        for (node, block) in graph.blocks.iter().enumerate() {
            pen.count_down(flag(node), |pen| {
                write(pen, &block.statements, registers);
                match block.exit {
                    Exit::Halt => pen.add(is_running, -1),
                    Exit::Goto(edge) => pen.add(flag(edge.target), 1),
                    Exit::Branch { place, zero, non_zero, .. } => pen.if_else(
                        registers[register(place)],
                        |pen| pen.add(flag(non_zero.target), 1),
                        |pen| pen.add(flag(zero.target), 1),
                    ),
                }
            });
        }
    });
}
