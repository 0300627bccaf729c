//! Takes a program through the stages of the back end, and gathers all that a target's templates
//! are given. That is a *unit*, as in C's "translation unit": it becomes one file.

use indexmap::IndexSet;

use super::flatten::{Flattener, Role};
use super::lines::Function;
use super::locals::hold_cells;
use super::marks::Marking;
use super::needs::{Helper, Needs};
use super::quote::text_literal;
use super::runtime::{Runtime, RustNumber, Setting};
use super::search::{Search, cells_per_block};
use super::split::split;
use super::syntax::Syntax;
use super::walks::{BlockSweep, TABLE_INDEX};
use super::{Backend, Origin, header};
use crate::ir::{Block, Expr, Fault, Program, Tape};
use crate::options::{EndOfInput, TapeShape};

/// A program with more statements than this [is large](Unit::is_large).
const LARGE_PROGRAM: usize = 8000;
/// No tape can be longer, and every target can count this far.
const LONGEST_TAPE: u64 = i64::MAX as u64 / 2;
const NUMBERS_PER_LINE: usize = 20;

pub struct Unit<'a> {
    /// Comment lines that name the source and the options.
    pub header: Vec<String>,
    backend: Backend,
    source_name: &'a str,
    /// Without its statements.
    program: Program,
    needs: Needs,
    pub functions: Vec<Function>,
    pub main: Function,
    pub variables: Vec<&'static str>,
    pub flags: Vec<&'static str>,
    pub searches: Vec<Search>,
    pub wraps: bool,
    pub bits: u32,
    pub has_big_integers: bool,
    /// Whether the program is so large that inlining and unrolling would cost more time in the
    /// compiler than they are likely to save.
    pub is_large: bool,
    pub tape: TapeStart,
    pub faults: Faults,
}

/// The tape as it is when the program starts.
#[derive(Default)]
pub struct TapeStart {
    pub limit: u64,
    /// The number of cells, if it is a ring. That starts blank.
    pub ring: Option<u64>,
    pub ends_on_the_left: bool,
    pub margin: usize,
    /// The greatest offset of a cell.
    pub reach: usize,
    /// How many cells have been reached, and which of them the pointer is on.
    pub length: usize,
    pub pointer: usize,
    /// The values of the first cells, as lines of a list; the others are zero.
    pub rows: Vec<String>,
}

/// The arguments, a message and a hint, for each error that the tape can raise.
pub struct Faults {
    pub tape_limit: [String; 2],
    pub tape_memory: [String; 2],
    pub left_of_first_cell: [String; 2],
}

impl<'a> Unit<'a> {
    pub fn new<S: Syntax>(
        mut program: Program,
        syntax: &S,
        origin: Origin<'a>,
        marking: Marking,
    ) -> Self {
        let tape = program
            .tape
            .as_ref()
            .map(|tape| TapeStart::new(tape, &program, syntax))
            .unwrap_or_default();
        let is_large = program.size() > LARGE_PROGRAM;
        let mut pieces = split(&mut program, S::LIMITS);
        for function in pieces.functions.iter_mut().chain([&mut pieces.main]) {
            hold_cells(function, syntax);
        }
        let mut needs = Needs::of(&program, &pieces);
        let mut flatten = |role: Role, body: &Block, earlier: &[Function]| {
            Flattener::flatten(role, body, syntax, origin.source, marking, &mut needs, earlier)
        };
        let mut functions = Vec::with_capacity(pieces.functions.len());
        for (number, body) in (1..).zip(pieces.functions) {
            functions.push(flatten(Role::Part(number), &body, &functions));
        }
        let main = flatten(Role::Main, &pieces.main, &functions);

        let variable_name = |index: &u32| program.variables[*index as usize];
        let searches = needs.scans.iter().map(|scan| Search::new(*scan, program.arithmetic));
        let quoted =
            |fault: Fault| [fault.message, fault.hint].map(|text| text_literal(S::BACKEND, &text));
        Self {
            header: header::lines(origin),
            backend: S::BACKEND,
            source_name: origin.source.name(),
            functions,
            main,
            variables: needs.variables.iter().map(variable_name).collect(),
            flags: needs.flags.iter().map(|flag| flag.name()).collect(),
            searches: searches.filter(|search| !search.is_bare_loop()).collect(),
            needs,
            wraps: program.arithmetic.is_wrapping(),
            bits: program.arithmetic.bits(),
            is_large,
            has_big_integers: syntax.numbers().are_big,
            faults: Faults {
                tape_limit: quoted(Fault::tape_limit(tape.limit)),
                tape_memory: quoted(Fault::tape_memory()),
                left_of_first_cell: quoted(Fault::left_of_first_cell()),
            },
            tape,
            program,
        }
    }

    pub fn runtime(&self) -> Runtime<'_> {
        Runtime {
            backend: self.backend,
            setting: Setting::Optimised,
            services: &self.needs.services,
            program: &self.program,
            source_name: self.source_name,
            rust_number: RustNumber::default(),
        }
    }

    /// Whether a read is told the cell's value, which it gives back at the end of input.
    pub fn reads_keep_value(&self) -> bool {
        self.program.end_of_input == EndOfInput::Unchanged
    }

    pub fn needs(&self, helper: Helper) -> bool {
        self.needs.has(helper)
    }

    pub fn searches_by_blocks(&self) -> bool {
        self.searches.iter().any(|search| search.lanes.is_some())
    }

    pub fn cells_per_block(&self) -> u32 {
        cells_per_block(self.bits)
    }

    pub fn sweeps(&self) -> &IndexSet<BlockSweep> {
        &self.needs.sweeps
    }

    pub fn tables(&self) -> &IndexSet<String> {
        &self.needs.tables
    }

    /// The variable in the formulas of [`Self::tables`].
    pub fn table_index(&self) -> String {
        TABLE_INDEX.local_name()
    }

    /// A list is quicker to index, so Python's tape is a `bytearray` only where that pays.
    pub fn tape_is_bytes(&self) -> bool {
        self.bits == 8 && self.needs(Helper::Slices)
    }

    pub fn searches_for_marker(&self) -> bool {
        self.searches.iter().any(|search| search.wanted != 0)
    }

    /// The parts and then the main function, so that each follows those that it calls.
    pub fn all_functions(&self) -> impl Iterator<Item = &Function> {
        self.functions.iter().chain([&self.main])
    }
}

impl TapeStart {
    fn new(tape: &Tape, program: &Program, syntax: &impl Syntax) -> Self {
        let filled = tape.cells.iter().rposition(|cell| *cell != 0).map_or(0, |last| last + 1);
        let literal =
            |cell: &u64| syntax.operand(&Expr::constant(program.arithmetic.reduce(*cell as i64)));
        Self {
            limit: tape.limit.min(LONGEST_TAPE),
            ring: program.ring_size(),
            ends_on_the_left: tape.shape == TapeShape::Right,
            margin: program.margin(),
            reach: program.reach(),
            length: program.ring_size().map_or(tape.cells.len(), |size| size as usize),
            // `reach` in `templates/c/tape.c` works out the same middle of a ring.
            pointer: program.ring_size().map_or(tape.pointer, |size| size as usize / 2),
            rows: rows(&tape.cells[..filled], literal),
        }
    }
}

fn rows(values: &[u64], literal: impl Fn(&u64) -> String) -> Vec<String> {
    values
        .chunks(NUMBERS_PER_LINE)
        .map(|row| row.iter().map(&literal).collect::<Vec<_>>().join(", "))
        .collect()
}
