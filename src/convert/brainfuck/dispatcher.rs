//! Compiles a program with registers and jumps.
//!
//! brainfuck has no jumps, so the program is cut into numbered *pieces*, each of which ends at a
//! jump or a print. One loop, the *dispatcher*, runs a piece in each round, and that piece leaves
//! the number of the next in a row of cells, one bit each:
//!
//! ```text
//! while is_running:
//!     if bit 0: (if bit 1: piece 3, else: piece 1)
//!     else:     (if bit 1: piece 2, else: piece 0)
//!     if the piece asked for it: print a register
//! ```
//!
//! The code that prints a character is long, which is why it is written only once and a piece only
//! asks for it. A loop that only adds, such as `A?b-$+$aB`, stays a loop inside one piece.

use super::Compiled;
use super::pen::{Allocator, Cell, Pen};
use super::register::{REGISTERS, Register, register_index};
use super::unicode::{Codec, LineReader};
use crate::diagnostic::Diagnostic;
use crate::graph::{BasicBlock, Exit, Graph, Node};
use crate::ir::{Kind, Statement};
use crate::source::Span;

/// If the program `reads`, the registers start with the first two characters of input. Otherwise
/// they start with the graph's fixed input, or with 0.
pub fn compile(graph: &Graph, reads: bool) -> Compiled {
    let (pieces, first_pieces) = cut(&graph.blocks);
    let mut cells = Allocator::default();
    let reader = LineReader::new(&mut cells);
    let bits_in_a_number = pieces.len().next_power_of_two().ilog2();
    let next_piece = (0..bits_in_a_number).map(|_| cells.cell()).collect();
    let [is_running, flag] = cells.cells();
    let (wants_print, codec) = (cells.cells(), Codec::new(&mut cells));
    let dispatcher = Dispatcher {
        blocks: &graph.blocks,
        pieces,
        first_pieces,
        next_piece,
        is_running,
        flag,
        wants_print,
        codec,
        registers: Register::allocate(cells, graph.start.arithmetic),
    };
    let mut pen = Pen::default();
    dispatcher.registers.iter().for_each(|register| register.initialise(&mut pen));
    if reads {
        dispatcher.read(&mut pen, &reader);
    }
    dispatcher.run_statements(&mut pen, &graph.start.body);
    dispatcher.run(&mut pen);
    let remarks = possible_failure(graph).map(|(span, cause)| lost_error(span, cause));
    Compiled { code: pen.finish(), remarks: remarks.into_iter().collect() }
}

/// The warning for a statement that may fail, which the result cannot do.
pub fn lost_error(span: Span, cause: &str) -> Diagnostic {
    let message =
        "brainfuck has no run-time errors, so the result ends normally if the source fails";
    Diagnostic::warning(message).label(span, cause)
}

/// A statement that may fail, and why. An explicit failure is preferred to a print that may be out
/// of range.
fn possible_failure(graph: &Graph) -> Option<(Span, &str)> {
    let statements = || graph.blocks.iter().flat_map(|block| &block.statements);
    let mut may_leave_unicode = [false; REGISTERS];
    for statement in statements() {
        if let Kind::Add { place, .. } = statement.kind {
            may_leave_unicode[register_index(place)] = !graph.start.arithmetic.is_wrapping();
        }
    }
    let mut faults = statements().filter_map(|statement| match &statement.kind {
        Kind::Fail(fault) => Some((statement.span, fault.message.as_str())),
        _ => None,
    });
    let mut risky_prints = statements()
        .filter(|statement| {
            printed_register(statement).is_some_and(|register| may_leave_unicode[register])
        })
        .map(|statement| (statement.span, "this fails if the value is negative or above U+10FFFF"));
    faults.next().or_else(|| risky_prints.next())
}

/// The register that a statement prints.
pub fn printed_register(statement: &Statement) -> Option<usize> {
    match &statement.kind {
        Kind::Print(_, value) => value.as_place().map(register_index),
        _ => None,
    }
}

struct Piece<'a> {
    statements: &'a [Statement],
    /// The block whose exit follows these statements. None if the next piece goes on with the same
    /// block.
    ended_block: Option<Node>,
}

/// The pieces, and the number of the first one of each block that has any.
fn cut(blocks: &[BasicBlock<Node>]) -> (Vec<Piece<'_>>, Vec<usize>) {
    let mut ways_in = vec![0; blocks.len()];
    ways_in[0] = 1;
    blocks.iter().flat_map(|block| block.exit.targets()).for_each(|target| ways_in[target] += 1);
    let mut needs_piece = vec![true; blocks.len()];
    // The body of a counting loop is written inside its head's piece. It needs a piece of its own
    // only if something else leads to it.
    for body in (0..blocks.len()).filter_map(|head| counting_body(blocks, head)) {
        needs_piece[body] = ways_in[body] > 1;
    }
    let (mut pieces, mut first_pieces) = (Vec::new(), Vec::new());
    for (node, block) in blocks.iter().enumerate() {
        first_pieces.push(pieces.len());
        if needs_piece[node] {
            let mut parts: Vec<_> = block
                .statements
                .split_inclusive(|statement| printed_register(statement).is_some())
                .collect();
            let last = parts.pop().unwrap_or_default();
            pieces.extend(
                parts.into_iter().map(|statements| Piece { statements, ended_block: None }),
            );
            pieces.push(Piece { statements: last, ended_block: Some(node) });
        }
    }
    (pieces, first_pieces)
}

/// If `head` is the test of a loop that only adds, the block with the additions.
fn counting_body(blocks: &[BasicBlock<Node>], head: Node) -> Option<Node> {
    let Exit::Branch { non_zero, .. } = blocks[head].exit else { return None };
    let body = &blocks[non_zero.target];
    let only_adds =
        body.statements.iter().all(|statement| matches!(statement.kind, Kind::Add { .. }));
    let comes_back = matches!(body.exit, Exit::Goto(edge) if edge.target == head);
    (blocks[head].statements.is_empty() && only_adds && comes_back).then_some(non_zero.target)
}

struct Dispatcher<'a> {
    blocks: &'a [BasicBlock<Node>],
    pieces: Vec<Piece<'a>>,
    /// For each block, the number of its first piece.
    first_pieces: Vec<usize>,
    /// The bits of the number of the next piece, the lowest first. Choosing a piece clears them.
    next_piece: Vec<Cell>,
    is_running: Cell,
    /// A cell that serves briefly as a flag or a counter, and is zero between uses.
    flag: Cell,
    /// For each register, whether the piece that has just run asks to print it.
    wants_print: [Cell; REGISTERS],
    codec: Codec,
    registers: [Register; REGISTERS],
}

impl Dispatcher<'_> {
    /// Loads the registers in a loop of two rounds, so that the decoder is written once.
    fn read(&self, pen: &mut Pen, reader: &LineReader) {
        pen.times(REGISTERS as u8, self.flag, |pen| {
            self.codec.read(pen, reader);
            let load = |index: usize| {
                move |pen: &mut Pen| self.registers[index].load(pen, self.codec.digits)
            };
            // The counter is 1 in the first round, and 0 in the second.
            pen.if_else(self.flag, load(0), load(1));
        });
    }

    fn run(&self, pen: &mut Pen) {
        pen.add(self.is_running, 1);
        pen.repeat(self.is_running, |pen| {
            self.run_chosen_piece(pen, 0, 0);
            for (register, is_wanted) in self.registers.iter().zip(self.wants_print) {
                pen.count_down(is_wanted, |pen| {
                    register.copy(pen, self.codec.digits, self.codec.is_invalid);
                    pen.add(self.flag, 1);
                });
            }
            pen.count_down(self.flag, |pen| {
                self.codec.print(pen, |pen| pen.clear(self.is_running))
            });
        });
    }

    /// Runs one of the pieces whose lowest `level` bits are those of `number`.
    fn run_chosen_piece(&self, pen: &mut Pen, level: usize, number: usize) {
        let with_bit = number + (1 << level);
        if with_bit >= self.pieces.len() {
            return self.run_piece(pen, number);
        }
        let bit = self.next_piece[level];
        let set = |pen: &mut Pen| {
            pen.add(bit, -1);
            self.run_chosen_piece(pen, level + 1, with_bit);
        };
        pen.if_else(bit, set, |pen| self.run_chosen_piece(pen, level + 1, number));
    }

    fn run_piece(&self, pen: &mut Pen, number: usize) {
        let Piece { statements, ended_block } = self.pieces[number];
        self.run_statements(pen, statements);
        let Some(node) = ended_block else { return self.set_next_piece(pen, number + 1) };
        match self.blocks[node].exit {
            Exit::Halt => pen.clear(self.is_running),
            Exit::Goto(edge) => self.set_next_piece(pen, self.first_pieces[edge.target]),
            Exit::Branch { place, zero, non_zero, .. } => {
                let tested = &self.registers[register_index(place)];
                let on_zero = self.first_pieces[zero.target];
                if let Some(body) = counting_body(self.blocks, node) {
                    self.run_until_zero(pen, tested, &self.blocks[body].statements);
                    self.set_next_piece(pen, on_zero);
                } else {
                    let otherwise = self.first_pieces[non_zero.target];
                    self.set_next_piece(pen, otherwise);
                    tested.if_zero(pen, &mut |pen| self.change_next_piece(pen, otherwise, on_zero));
                }
            }
        }
    }

    /// A register is many cells, so the loop tests a flag that drops when all of them are zero.
    fn run_until_zero(&self, pen: &mut Pen, tested: &Register, body: &[Statement]) {
        let drop_flag_if_zero =
            |pen: &mut Pen| tested.if_zero(pen, &mut |pen| pen.add(self.flag, -1));
        pen.add(self.flag, 1);
        drop_flag_if_zero(pen);
        pen.repeat(self.flag, |pen| {
            self.run_statements(pen, body);
            drop_flag_if_zero(pen);
        });
    }

    /// A failure needs no code, because its block halts. To set a register is to add to it, because
    /// only one that is still 0 is ever set.
    fn run_statements(&self, pen: &mut Pen, statements: &[Statement]) {
        for statement in statements {
            if let Kind::Add { place, amount } | Kind::Set { place, value: amount } = statement.kind
            {
                self.registers[register_index(place)].add(pen, amount);
            } else if let Some(register) = printed_register(statement) {
                pen.add(self.wants_print[register], 1);
            }
        }
    }

    /// The bits must be clear.
    fn set_next_piece(&self, pen: &mut Pen, number: usize) {
        self.change_next_piece(pen, 0, number);
    }

    fn change_next_piece(&self, pen: &mut Pen, from: usize, to: usize) {
        for (level, cell) in self.next_piece.iter().enumerate() {
            let bit_of = |number: usize| ((number >> level) & 1) as i64;
            pen.add(*cell, bit_of(to) - bit_of(from));
        }
    }
}
