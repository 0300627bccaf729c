//! Compiles `$+-?` for inputs on which each register fits one cell.
//!
//! A cell holds a register's value modulo 256. That is enough if two things always hold: a value
//! that is printed is ASCII, and a value that is tested is not 256, -256 or another number that
//! only looks like zero. To find out, every state that the inputs lead to is visited first.
//!
//! The result then needs neither UTF-8 nor long numbers. For two digits, the loop `A?b-$+$aB`
//! becomes `[->+<]`.

use rustc_hash::FxHashSet;

use super::Compiled;
use super::dispatcher::{lost_error, printed_register};
use super::pen::{Allocator, Cell, Pen};
use super::register::{REGISTERS, register_index};
use crate::convert::inputs::{ASCII, Inputs, Pair};
use crate::diagnostic::Diagnostic;
use crate::graph::{Exit, Graph, Node};
use crate::ir::{self, Kind, Program, Statement};

/// A program with more states or a larger value than this is compiled the general way.
const MOST_STATES: usize = 1 << 21;
const LARGEST_VALUE: i64 = 1 << 16;
/// How many different values a cell can hold.
const CELL_VALUES: i64 = 1 << u8::BITS;

/// The cells of the two registers.
type RegisterCells = [Cell; REGISTERS];

/// `program` and `graph` are two forms of one source. None if a byte is too small for a register.
pub fn compile(program: &Program, graph: &Graph, inputs: &Inputs) -> Option<Compiled> {
    let reached = reached_blocks(graph, &inputs.plain_starts()?)?;
    let mut pen = Pen::default();
    if ir::any(&program.body, &|kind| !exists_in_brainfuck(kind)) {
        let mut cells = Allocator::default();
        let registers = cells.cells();
        read(&mut pen, registers, inputs.shortest_line());
        write_with_flags(&mut pen, graph, registers, cells.cell());
    } else {
        // Only a line that can be short needs a spare cell between the two.
        let registers = [0, if inputs.shortest_line() < REGISTERS { 2 } else { 1 }];
        read(&mut pen, registers, inputs.shortest_line());
        write(&mut pen, &program.body, registers);
    }
    let note = format!("narrowed: the result is for a line{}", inputs.pattern_clause());
    let blocks = graph.blocks.iter().zip(reached).filter(|(_, is_reached)| *is_reached);
    let failure = blocks.flat_map(|(block, _)| &block.statements).find_map(|statement| {
        let Kind::Fail(fault) = &statement.kind else { return None };
        Some(lost_error(statement.span, &fault.message))
    });
    let remarks = [Diagnostic::note(note)].into_iter().chain(failure).collect();
    Some(Compiled { code: pen.finish(), remarks })
}

/// For each block, whether it can be reached from these `starts`. None if a byte is not enough
/// somewhere on the way, or if there are too many states to tell.
fn reached_blocks(graph: &Graph, starts: &[Pair]) -> Option<Vec<bool>> {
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
                values[register_index(place)] += amount;
            } else if let Some(register) = printed_register(statement)
                && !ASCII.contains(&values[register])
            {
                return None;
            }
        }
        match graph.blocks[node].exit {
            Exit::Halt => {}
            Exit::Goto(edge) => pending.push((edge.target, values)),
            Exit::Branch { place, zero, non_zero, .. } => {
                let value = values[register_index(place)];
                let only_looks_like_zero = value != 0 && value % CELL_VALUES == 0;
                if only_looks_like_zero {
                    return None;
                }
                pending.push((if value == 0 { zero.target } else { non_zero.target }, values));
            }
        }
    }
    Some(reached)
}

/// Loads the registers. The first `sure` characters are always there, and the line may end after.
fn read(pen: &mut Pen, registers: RegisterCells, sure: usize) {
    let (always, maybe) = registers.split_at(sure);
    always.iter().for_each(|cell| pen.read(*cell));
    read_to_line_end(pen, maybe, registers[0] + 1);
}

/// Reads a character into each of `cells`, and stops at a line end. A CR counts as one, since no
/// line of the inputs has it among its first two characters.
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

/// Whether [`write()`] can put this statement straight into brainfuck.
fn exists_in_brainfuck(kind: &Kind) -> bool {
    match kind {
        Kind::Loop(repeated) => repeated.condition.non_zero_place().is_some(),
        _ => matches!(kind, Kind::ReadCharacters(_) | Kind::Add { .. } | Kind::Print(..)),
    }
}

fn write(pen: &mut Pen, block: &[Statement], registers: RegisterCells) {
    for statement in block {
        if let Kind::Add { place, amount } = statement.kind {
            pen.add(registers[register_index(place)], amount);
        } else if let Some(register) = printed_register(statement) {
            pen.print(registers[register]);
        } else if let Kind::Loop(repeated) = &statement.kind
            && let Some(place) = repeated.condition.non_zero_place()
        {
            pen.repeat(registers[register_index(place)], |pen| {
                write(pen, &repeated.body, registers)
            });
        }
    }
}

/// For jumps that do not form plain loops. Each block has a flag, and one loop runs the blocks
/// whose flag is up. A block lowers its own flag, and raises that of the next.
fn write_with_flags(pen: &mut Pen, graph: &Graph, registers: RegisterCells, is_running: Cell) {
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
                        registers[register_index(place)],
                        |pen| pen.add(flag(non_zero.target), 1),
                        |pen| pen.add(flag(zero.target), 1),
                    ),
                }
            });
        }
    });
}
