//! Compiles a program on registers.
//!
//! The program is cut into *pieces* that end at a jump or a print. One loop runs the piece whose
//! number is in a row of bits, which nested ifs take apart. Printing is long, so it is written once,
//! at the end of that loop, and a piece only asks for it. A loop that just counts stays a loop.

use super::Compiled;
use super::pen::{Allocator, Cell, Pen};
use super::register::{REGISTERS, Register, register};
use super::unicode::{Codec, Reader};
use crate::diagnostic::Diagnostic;
use crate::graph::{BasicBlock, Exit, Graph, Node};
use crate::ir::{Kind, Statement};
use crate::source::Span;

/// Unless it `reads`, a register starts with the graph's fixed input, or with 0.
pub fn compile(graph: &Graph, reads: bool) -> Compiled {
    let (pieces, first_pieces) = cut(&graph.blocks);
    let mut cells = Allocator::default();
    let reader = Reader::new(&mut cells);
    let bits = (0..pieces.len().next_power_of_two().ilog2()).map(|_| cells.cell()).collect();
    let [is_running, test] = cells.cells();
    let (wants_print, codec) = (cells.cells(), Codec::new(&mut cells));
    let machine = Machine {
        blocks: &graph.blocks,
        pieces,
        first_pieces,
        bits,
        is_running,
        test,
        wants_print,
        codec,
        registers: Register::allocate(cells, graph.start.arithmetic),
    };
    let mut pen = Pen::default();
    machine.registers.iter().for_each(|register| register.initialise(&mut pen));
    if reads {
        machine.read(&mut pen, &reader);
    }
    machine.statements(&mut pen, &graph.start.body);
    machine.run(&mut pen);
    let remarks = possible_failure(graph).map(|(span, cause)| lost_error(span, cause));
    Compiled { code: pen.finish(), remarks: remarks.into_iter().collect() }
}

pub fn lost_error(span: Span, cause: &str) -> Diagnostic {
    let message =
        "brainfuck has no run-time errors, so the result ends normally if the source fails";
    Diagnostic::warning(message).label(span, cause)
}

/// The first statement that may fail, and why.
fn possible_failure(graph: &Graph) -> Option<(Span, &str)> {
    let statements = || graph.blocks.iter().flat_map(|block| &block.statements);
    let mut may_leave_unicode = [false; REGISTERS];
    for statement in statements() {
        if let Kind::Add { place, .. } = statement.kind {
            may_leave_unicode[register(place)] = !graph.start.arithmetic.is_wrapping();
        }
    }
    let mut faults = statements().filter_map(|statement| match &statement.kind {
        Kind::Fail(fault) => Some((statement.span, fault.message.as_str())),
        _ => None,
    });
    let mut risky_prints = statements()
        .filter(|statement| printed(statement).is_some_and(|register| may_leave_unicode[register]))
        .map(|statement| (statement.span, "this fails if the value is negative or above U+10FFFF"));
    faults.next().or_else(|| risky_prints.next())
}

/// The register that a statement prints.
pub fn printed(statement: &Statement) -> Option<usize> {
    match &statement.kind {
        Kind::Print(_, value) => value.as_place().map(register),
        _ => None,
    }
}

struct Piece<'a> {
    statements: &'a [Statement],
    /// None if the next piece goes on with the same block.
    ends: Option<Node>,
}

/// The pieces, and the number of the first one of each block that has any.
fn cut(blocks: &[BasicBlock<Node>]) -> (Vec<Piece<'_>>, Vec<usize>) {
    let mut entries = vec![0; blocks.len()];
    entries[0] = 1;
    blocks.iter().flat_map(|block| block.exit.targets()).for_each(|target| entries[target] += 1);
    let mut needs_piece = vec![true; blocks.len()];
    for body in (0..blocks.len()).filter_map(|head| counting_body(blocks, head)) {
        needs_piece[body] = entries[body] > 1;
    }
    let (mut pieces, mut first_pieces) = (Vec::new(), Vec::new());
    for (node, block) in blocks.iter().enumerate() {
        first_pieces.push(pieces.len());
        if needs_piece[node] {
            let mut parts: Vec<_> = block
                .statements
                .split_inclusive(|statement| printed(statement).is_some())
                .collect();
            let last = parts.pop().unwrap_or_default();
            pieces.extend(parts.into_iter().map(|statements| Piece { statements, ends: None }));
            pieces.push(Piece { statements: last, ends: Some(node) });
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

struct Machine<'a> {
    blocks: &'a [BasicBlock<Node>],
    pieces: Vec<Piece<'a>>,
    first_pieces: Vec<usize>,
    /// The number of the next piece, lowest bit first. Choosing a piece clears them.
    bits: Vec<Cell>,
    is_running: Cell,
    test: Cell,
    wants_print: [Cell; REGISTERS],
    codec: Codec,
    registers: [Register; REGISTERS],
}

impl Machine<'_> {
    /// Loads the registers in a loop of two rounds, so that the decoder is written once.
    fn read(&self, pen: &mut Pen, reader: &Reader) {
        pen.times(REGISTERS as u8, self.test, |pen| {
            self.codec.read(pen, reader);
            let load = |index: usize| {
                move |pen: &mut Pen| self.registers[index].load(pen, self.codec.digits)
            };
            pen.if_else(self.test, load(0), load(1));
        });
    }

    fn run(&self, pen: &mut Pen) {
        pen.add(self.is_running, 1);
        pen.repeat(self.is_running, |pen| {
            self.choose(pen, 0, 0);
            for (register, is_wanted) in self.registers.iter().zip(self.wants_print) {
                pen.count_down(is_wanted, |pen| {
                    register.copy(pen, self.codec.digits, self.codec.is_invalid);
                    pen.add(self.test, 1);
                });
            }
            pen.count_down(self.test, |pen| {
                self.codec.print(pen, |pen| pen.clear(self.is_running))
            });
        });
    }

    /// Runs one of the pieces whose lowest `level` bits are those of `number`.
    fn choose(&self, pen: &mut Pen, level: usize, number: usize) {
        let with_bit = number + (1 << level);
        if with_bit >= self.pieces.len() {
            return self.piece(pen, number);
        }
        let bit = self.bits[level];
        let set = |pen: &mut Pen| {
            pen.add(bit, -1);
            self.choose(pen, level + 1, with_bit);
        };
        pen.if_else(bit, set, |pen| self.choose(pen, level + 1, number));
    }

    fn piece(&self, pen: &mut Pen, number: usize) {
        let Piece { statements, ends } = self.pieces[number];
        self.statements(pen, statements);
        let Some(node) = ends else { return self.change_next(pen, 0, number + 1) };
        match self.blocks[node].exit {
            Exit::Halt => pen.clear(self.is_running),
            Exit::Goto(edge) => self.change_next(pen, 0, self.first_pieces[edge.target]),
            Exit::Branch { place, zero, non_zero, .. } => {
                let (tested, zero) =
                    (&self.registers[register(place)], self.first_pieces[zero.target]);
                if let Some(body) = counting_body(self.blocks, node) {
                    pen.add(self.test, 1);
                    let check =
                        |pen: &mut Pen| tested.if_zero(pen, &mut |pen| pen.add(self.test, -1));
                    check(pen);
                    pen.repeat(self.test, |pen| {
                        self.statements(pen, &self.blocks[body].statements);
                        check(pen);
                    });
                    self.change_next(pen, 0, zero);
                } else {
                    let non_zero = self.first_pieces[non_zero.target];
                    self.change_next(pen, 0, non_zero);
                    tested.if_zero(pen, &mut |pen| self.change_next(pen, non_zero, zero));
                }
            }
        }
    }

    /// A failure needs no code: its block halts. Only a register that is still 0 is ever set.
    fn statements(&self, pen: &mut Pen, statements: &[Statement]) {
        for statement in statements {
            if let Kind::Add { place, amount } | Kind::Set { place, value: amount } = statement.kind
            {
                self.registers[register(place)].add(pen, amount);
            } else if let Some(register) = printed(statement) {
                pen.add(self.wants_print[register], 1);
            }
        }
    }

    fn change_next(&self, pen: &mut Pen, from: usize, to: usize) {
        for (level, bit) in self.bits.iter().enumerate() {
            pen.add(*bit, (to >> level & 1) as i64 - (from >> level & 1) as i64);
        }
    }
}
