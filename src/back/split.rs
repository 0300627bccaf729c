//! Splits deep and long programs into functions.
//!
//! CPython allows 20 nested loops in a function, clang 256 nested brackets, and gcc and rustc take
//! more than linear time in the size of a function.
//!
//! To *outline* some statements is to move them into a function and leave a call in their place,
//! which is the opposite of inlining. A block that is too deep is outlined whole. One that is too
//! long is cut into stretches that fit, and each is outlined: with room for two statements,
//! `a; b; c; d` becomes `part_1(); part_2()`. A jump whose loop stays behind needs
//! [more care](escape).

use rustc_hash::FxHashMap;

use super::escape;
use crate::ir::{Block, Encoding, Kind, Program, Statement};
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
        shared: FxHashMap::default(),
    };
    let main = splitter.block(body).statements;
    Pieces { functions: splitter.functions, main }
}

/// Some statements, with their depth and size as [`Limits`] counts them.
#[derive(Default)]
struct MeasuredBlock {
    statements: Block,
    depth: usize,
    size: usize,
}

impl MeasuredBlock {
    fn append(&mut self, mut other: Self) {
        self.statements.append(&mut other.statements);
        self.depth = self.depth.max(other.depth);
        self.size += other.size;
    }
}

/// One of the program's routines. It becomes a function when the first call of it is met.
enum Routine {
    Waiting(Block),
    Function(usize),
}

struct Splitter {
    limits: Limits,
    reads_can_fail: bool,
    routines: Vec<Routine>,
    functions: Vec<Block>,
    /// The index of the function that has each body, if functions may be shared.
    shared: FxHashMap<Block, usize>,
}

impl Splitter {
    /// Works from the inside out, so that innermost loops, where the time goes, stay whole.
    fn block(&mut self, block: Block) -> MeasuredBlock {
        let mut pieces: Vec<MeasuredBlock> = Vec::new();
        for statement in block {
            let piece = self.statement(statement);
            self.gather(&mut pieces, piece);
        }
        // There may be so many calls that they have to be outlined in their turn.
        while pieces.len() > 1 {
            for piece in std::mem::take(&mut pieces) {
                let call = self.outline(piece.statements);
                self.gather(&mut pieces, call);
            }
        }
        pieces.pop().unwrap_or_default()
    }

    /// Adds `piece` to the last of `pieces` if there is room, and otherwise starts a new one.
    fn gather(&self, pieces: &mut Vec<MeasuredBlock>, piece: MeasuredBlock) {
        match pieces.last_mut() {
            Some(last) if last.size + piece.size <= self.limits.size => last.append(piece),
            _ => pieces.push(piece),
        }
    }

    fn statement(&mut self, mut statement: Statement) -> MeasuredBlock {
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
        MeasuredBlock { statements: vec![statement], depth, size }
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

    /// Returns the index of a function with this body, which is a new one unless it can be shared.
    fn define(&mut self, mut body: Block) -> usize {
        let mut index = self.functions.len();
        if self.limits.share {
            forget_spans(&mut body, self.reads_can_fail);
            index = *self.shared.entry(body.clone()).or_insert(index);
        }
        if index == self.functions.len() {
            self.functions.push(body);
        }
        index
    }

    /// Makes `body` a function, and returns what stands in its place.
    fn outline(&mut self, mut body: Block) -> MeasuredBlock {
        let span = match body.first() {
            Some(first) if !self.limits.share => first.span,
            // A function that is shared has no one place in the source.
            _ => Span::NOWHERE,
        };
        let relays = escape::reroute_jumps(&mut body);
        let depth = if relays.is_empty() { 0 } else { 1 };
        let size = 1 + escape::RELAY_SIZE * relays.len();
        let mut statements = vec![Kind::Call(self.define(body)).at(span)];
        statements.extend(relays);
        MeasuredBlock { statements, depth, size }
    }
}

/// Drops the spans, so that equal code from different places compares as equal. A statement that
/// can fail keeps its span, for its error to show.
fn forget_spans(block: &mut Block, reads_can_fail: bool) {
    for statement in block {
        match &mut statement.kind {
            Kind::Move(_)
            | Kind::Scan(_)
            | Kind::Reach(_)
            | Kind::Call(_)
            | Kind::Fail(_)
            | Kind::Print(Encoding::Character, _) => continue,
            Kind::Read(_) if reads_can_fail => continue,
            Kind::Loop(repeated) => repeated.end = Span::NOWHERE,
            _ => {}
        }
        statement.span = Span::NOWHERE;
        statement.kind.blocks_mut().for_each(|inner| forget_spans(inner, reads_can_fail));
    }
}
