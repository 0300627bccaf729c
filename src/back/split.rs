//! Splits deep and long programs into functions.
//!
//! CPython allows 20 nested loops in a function, clang 256 nested brackets, and gcc and rustc take
//! more than linear time in the size of a function. Equal pieces become one function.

use rustc_hash::FxHashMap;

use crate::ir::{Block, Condition, Encoding, Flag, Kind, Program, Statement, free_jump};
use crate::source::Span;

/// How much one function may hold.
#[derive(Clone, Copy)]
pub struct Limits {
    /// Loops and ifs, one inside another. At least 3.
    pub depth: usize,
    /// Statements at any depth, each store of an assignment counting as one.
    pub size: usize,
    /// Whether pieces that differ only in where they come from may share a function. Pieces that
    /// can fail never do, because their errors name a line and a column.
    pub share: bool,
}

/// A program in pieces. [`Kind::Call`] holds an index into `functions`, always an earlier one.
///
/// A function that breaks or continues its caller's loop sets [`Flag::Signal`] and returns.
pub struct Pieces {
    pub functions: Vec<Block>,
    pub main: Block,
}

/// Takes the statements out of `program`. Each routine that is ever called becomes a function too.
pub fn split(program: &mut Program, limits: Limits) -> Pieces {
    let body = std::mem::take(&mut program.body);
    let mut splitter = Splitter {
        limits,
        reads_can_fail: program.input_encoding == Encoding::Decimal,
        routines: program.routines.drain(..).map(Routine::Waiting).collect(),
        functions: Vec::new(),
        known: FxHashMap::default(),
    };
    let main = splitter.block(body).statements;
    Pieces { functions: splitter.functions, main }
}

/// Some statements with their measurements.
#[derive(Default)]
struct Piece {
    statements: Block,
    depth: usize,
    size: usize,
}

impl Piece {
    fn append(&mut self, mut other: Self) {
        self.statements.append(&mut other.statements);
        self.depth = self.depth.max(other.depth);
        self.size += other.size;
    }
}

enum Routine {
    Waiting(Block),
    Function(usize),
}

struct Splitter {
    limits: Limits,
    reads_can_fail: bool,
    routines: Vec<Routine>,
    functions: Vec<Block>,
    known: FxHashMap<Block, usize>,
}

impl Splitter {
    /// Works from the inside out, so that innermost loops, where the time goes, stay whole.
    fn block(&mut self, block: Block) -> Piece {
        let mut pieces: Vec<Piece> = Vec::new();
        for statement in block {
            let piece = self.statement(statement);
            self.gather(&mut pieces, piece);
        }
        while pieces.len() > 1 {
            for piece in std::mem::take(&mut pieces) {
                let call = self.outline(piece.statements);
                self.gather(&mut pieces, call);
            }
        }
        pieces.pop().unwrap_or_default()
    }

    fn gather(&self, pieces: &mut Vec<Piece>, piece: Piece) {
        match pieces.last_mut() {
            Some(last) if last.size + piece.size <= self.limits.size => last.append(piece),
            _ => pieces.push(piece),
        }
    }

    fn statement(&mut self, mut statement: Statement) -> Piece {
        let (mut depth, mut size) = (0, 1);
        if let Kind::Assign(stores) = &statement.kind {
            size = stores.len();
        }
        if let Kind::Call(index) = &mut statement.kind {
            *index = self.function_for(*index);
        }
        for block in statement.kind.blocks_mut() {
            let mut inner = self.block(std::mem::take(block));
            if inner.depth >= self.limits.depth || size + inner.size > self.limits.size {
                inner = self.outline(inner.statements);
            }
            *block = inner.statements;
            depth = depth.max(inner.depth + 1);
            size += inner.size;
        }
        Piece { statements: vec![statement], depth, size }
    }

    fn function_for(&mut self, routine: usize) -> usize {
        let function = match &mut self.routines[routine] {
            Routine::Function(function) => *function,
            Routine::Waiting(body) => {
                let body = std::mem::take(body);
                let body = self.block(body).statements;
                self.define(body)
            }
        };
        self.routines[routine] = Routine::Function(function);
        function
    }

    fn define(&mut self, mut body: Block) -> usize {
        let mut index = self.functions.len();
        if self.limits.share {
            forget_origins(&mut body, self.reads_can_fail);
            index = *self.known.entry(body.clone()).or_insert(index);
        }
        if index == self.functions.len() {
            self.functions.push(body);
        }
        index
    }

    /// Makes `body` a function, and returns what stands in its place.
    fn outline(&mut self, mut body: Block) -> Piece {
        let span = body.first().map_or(Span::NOWHERE, |first| first.span);
        let mut after = Block::new();
        for (signal, jump) in [(1, Kind::Break), (2, Kind::Continue)] {
            if free_jump(&body, &jump) {
                return_instead(&mut body, &jump, signal);
                let pass_on =
                    vec![Kind::SetFlag(Flag::Signal, 0).at(Span::NOWHERE), jump.at(Span::NOWHERE)];
                after.push(
                    Kind::branch(Condition::FlagIs(Flag::Signal, signal), pass_on, Block::new())
                        .at(Span::NOWHERE),
                );
            }
        }
        let index = self.define(body);
        // A function that is shared has no one place in the source.
        let span = if self.limits.share { Span::NOWHERE } else { span };
        let (depth, size) = (after.len().min(1), 1 + 3 * after.len());
        after.insert(0, Kind::Call(index).at(span));
        Piece { statements: after, depth, size }
    }
}

/// Replaces each `jump` that would leave `block` with a signal to the caller.
fn return_instead(block: &mut Block, jump: &Kind, signal: u32) {
    for mut statement in std::mem::take(block) {
        if statement.kind == *jump {
            block.push(Kind::SetFlag(Flag::Signal, signal).at(statement.span));
            statement.kind = Kind::Return;
        } else if !matches!(statement.kind, Kind::Loop(_)) {
            statement.kind.blocks_mut().for_each(|inner| return_instead(inner, jump, signal));
        }
        block.push(statement);
    }
}

fn forget_origins(block: &mut Block, reads_can_fail: bool) {
    for statement in block {
        match &mut statement.kind {
            Kind::Move(_)
            | Kind::Scan(_)
            | Kind::Reach(_)
            | Kind::Call(_)
            | Kind::Fail(_)
            | Kind::Print(Encoding::Character, _) => continue,
            Kind::Read(_) if reads_can_fail => continue,
            Kind::Loop(it) => it.end = Span::NOWHERE,
            _ => {}
        }
        statement.span = Span::NOWHERE;
        statement.kind.blocks_mut().for_each(|inner| forget_origins(inner, reads_can_fail));
    }
}
