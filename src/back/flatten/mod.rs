//! Flattens a function into lines, choosing for each statement the step that writes it best.

mod loops;
mod stores;

use super::Backend;
use super::dialect::Dialect;
use super::lines::{Function, Line, Site, Step, Uses};
use super::needs::{Helper, Needs};
use super::quote::{bytes_literal, text_literal};
use super::runtime::unit_of;
use super::search::Search;
use crate::ir::{Block, Encoding, Kind, Place, SLACK, Side, Statement, schedule};
use crate::source::{Source, Span};

/// C compilers need not take string literals of more than 4095 bytes.
const TEXT_PER_CALL: usize = 4000;
const TEXT_PER_LINE: usize = 72;
/// Compilers take far less time over a table than over as many calls.
const FEWEST_IN_TABLE: usize = 4;
const ENTRIES_PER_LINE: usize = 6;

/// The name of the function that runs the whole program.
pub const MAIN: &str = "run";

pub struct Flattener<'a, D> {
    dialect: &'a D,
    source: &'a Source,
    needs: &'a mut Needs,
    /// The functions that this one may call.
    earlier: &'a [Function],
    function: Function,
    depth: usize,
    /// Temporaries and marks are numbered through the function.
    locals: u32,
    /// The locals for cells that are in scope.
    declared: Vec<Place>,
}

impl<'a, D: Dialect> Flattener<'a, D> {
    pub fn flatten(
        name: String,
        body: &Block,
        dialect: &'a D,
        source: &'a Source,
        needs: &'a mut Needs,
        earlier: &'a [Function],
    ) -> Function {
        let function = Function { name, uses: Uses::default(), lines: Vec::new() };
        let mut flattener = Self {
            dialect,
            source,
            needs,
            earlier,
            function,
            depth: 0,
            locals: 0,
            declared: Vec::new(),
        };
        flattener.block(body);
        flattener.function
    }

    fn push(&mut self, step: Step) {
        self.function.lines.push(Line { depth: self.depth, step, opens_empty_block: false });
    }

    /// Appends a step that changes the pointer.
    fn push_move(&mut self, step: Step) {
        self.depart();
        self.push(step);
        self.push(Step::Arrive);
    }

    /// Of several moves in a row, only the last one arrives.
    fn depart(&mut self) {
        let depth = self.depth;
        self.function.lines.pop_if(|last| matches!(last.step, Step::Arrive) && last.depth == depth);
    }

    fn site(&mut self, span: Span) -> Site {
        // Only a tape can have routines, and their statements have no source of their own.
        if span == Span::NOWHERE && self.function.uses.pointer && self.function.name != MAIN {
            self.function.uses.site = true;
            return Site::OfCaller;
        }
        let (line, column) = self.source.position(span);
        Site::LineAndColumn(line, column)
    }

    fn block(&mut self, block: &[Statement]) {
        if let Some(head) = self.function.lines.iter_mut().rfind(|line| line.depth == self.depth) {
            head.opens_empty_block = block.is_empty();
        }
        self.depth += 1;
        let declared_outside = self.declared.len();
        let both_print = |left: &Statement, right: &Statement| {
            printed_cell(left).and(printed_cell(right)).is_some()
        };
        for run in block.chunk_by(both_print) {
            if run.len() < FEWEST_IN_TABLE {
                run.iter().for_each(|statement| self.statement(statement));
                continue;
            }
            self.note_uses(&run[0].kind);
            self.needs.add(Helper::Cells);
            let same = run
                .chunk_by(|left, right| left.kind == right.kind)
                .flat_map(|same| same.chunks(u8::MAX.into()));
            let entries: Vec<_> = same
                .filter_map(|same| {
                    printed_cell(&same[0]).map(|(cell, amount)| (cell, amount, same.len()))
                })
                .collect();
            self.push(Step::PrintCells(entries.chunks(ENTRIES_PER_LINE).map(Vec::from).collect()));
        }
        self.declared.truncate(declared_outside);
        self.depth -= 1;
    }

    fn note_uses(&mut self, kind: &Kind) {
        let uses = &mut self.function.uses;
        kind.each_place(&mut |place| match place {
            Place::Cell(_) => uses.cells = true,
            Place::Variable(_) => uses.variables = true,
            Place::Temporary(_) | Place::Local(_) | Place::Sum(_) => {}
        });
        uses.pointer |= kind.moves_pointer() && !matches!(kind, Kind::Call(_));
        uses.variables |= matches!(kind, Kind::SetFlag(..))
            || kind.condition().is_some_and(|condition| condition.flag().is_some());
        if let Kind::Call(index) = kind {
            let inner = self.earlier[*index].uses;
            *uses = Uses {
                cells: uses.cells || inner.cells,
                pointer: uses.pointer || inner.pointer,
                variables: uses.variables || inner.variables,
                site: uses.site,
            };
        }
    }

    fn statement(&mut self, Statement { kind, span }: &Statement) {
        self.note_uses(kind);
        let dialect = self.dialect;
        let slide = |distance: i32| Step::Slide {
            operator: if distance < 0 { "-=" } else { "+=" },
            distance: distance.unsigned_abs(),
        };
        let literal = |text: &str| text_literal(D::BACKEND, text);
        match kind {
            Kind::Add { .. } | Kind::Set { .. } | Kind::Assign(_) => {
                for (place, value) in schedule(
                    &kind.stores().unwrap_or_default(),
                    dialect.numbers().arithmetic,
                    self.locals,
                ) {
                    self.store(place, &value);
                }
            }
            Kind::Move(distance) if distance.abs() > SLACK => {
                let site = self.site(*span);
                self.push_move(Step::Leap(*distance, site));
            }
            Kind::Move(distance) => {
                self.push_move(slide(*distance));
                let site = self.site(*span);
                self.push_move(Step::Reach(Side::of(*distance), site));
            }
            Kind::Scan(scan) => {
                let search = Search::new(*scan, dialect.numbers().arithmetic);
                // A scan that runs once does not decide what Python's tape is.
                if self.depth > 1 {
                    self.needs.add(Helper::Slices);
                }
                if search.is_bare_loop() {
                    self.needs.add(Helper::Walk);
                    self.push_move(Step::Stride(scan.stride));
                    let site = self.site(*span);
                    self.push_move(Step::Reach(Side::of(scan.stride), site));
                } else {
                    let site = self.site(*span);
                    self.push_move(Step::Scan(search, site));
                }
            }
            Kind::Slide(distance) => self.push_move(slide(*distance)),
            Kind::Reach(side) => {
                let site = self.site(*span);
                self.push_move(Step::Reach(*side, site))
            }
            Kind::Detour(body) => {
                let mark = self.locals;
                self.locals += 1;
                self.push(Step::Mark(mark));
                body.iter().for_each(|statement| self.statement(statement));
                self.push_move(Step::ReturnToMark(mark));
            }
            Kind::Print(encoding, value) => {
                if *encoding == Encoding::Character {
                    self.note_big_read(value);
                }
                let site = encoding
                    .can_fail_to_print(dialect.numbers().arithmetic)
                    .then(|| self.site(*span));
                self.push(Step::Print {
                    unit: unit_of(*encoding),
                    value: dialect.operand(value),
                    site,
                });
            }
            Kind::Write(bytes) => bytes
                .chunks(TEXT_PER_CALL)
                .for_each(|text| self.push(Step::Write(text_lines(D::BACKEND, text)))),
            Kind::Read(place) => {
                let encoding = dialect.numbers().input_encoding;
                let site = (encoding == Encoding::Decimal).then(|| self.site(*span));
                self.push(Step::Read {
                    unit: unit_of(encoding),
                    place: dialect.place(*place),
                    site,
                });
            }
            Kind::CheckedAdd { .. } | Kind::Visit(_) => {
                unreachable!("the optimiser spells these out")
            }
            Kind::ReadCharacters([first, second]) => {
                if dialect.numbers().big {
                    self.needs.add(Helper::BigSet);
                }
                self.push(Step::ReadCharacters(dialect.place(*first), dialect.place(*second)));
            }
            Kind::If(it) => {
                it.condition.operands().for_each(|value| self.note_big_read(value));
                let condition = dialect.condition(&it.condition).unwrap_or_default();
                self.push(Step::If { condition, is_guess: it.is_guess });
                self.block(&it.then);
                if !it.otherwise.is_empty() {
                    if it.is_guess {
                        self.needs.add(Helper::Guess);
                    }
                    self.push(Step::Else { is_rare: it.is_guess });
                    self.block(&it.otherwise);
                }
                self.push(Step::End);
            }
            Kind::Loop(_) if kind.is_hang() => self.push(Step::Hang),
            Kind::Loop(it) => self.repeat(it),
            Kind::SetFlag(flag, value) => self.push(Step::Store {
                place: dialect.flag(*flag),
                operator: "=",
                value: value.to_string(),
            }),
            Kind::Call(index) => {
                let Function { name, uses, .. } = &self.earlier[*index];
                let call = Step::Call(name.clone(), *uses, uses.site.then(|| self.site(*span)));
                if uses.pointer { self.push_move(call) } else { self.push(call) }
            }
            Kind::Fail(fault) => {
                let (site, message, hint) =
                    (self.site(*span), literal(&fault.message), literal(&fault.hint));
                self.push(Step::Fail { site, message, hint })
            }
            Kind::Break => self.push(Step::Break),
            Kind::Continue => self.push(Step::Continue),
            Kind::Return => self.push(Step::Return),
            Kind::Halt => self.push(Step::Halt),
        }
    }
}

/// The offset and the amount, if this prints a cell plus a constant.
fn printed_cell(statement: &Statement) -> Option<(i32, u8)> {
    let Kind::Print(Encoding::Byte, value) = &statement.kind else { return None };
    let Place::Cell(offset) = value.as_offset_place()? else { return None };
    Some((offset, value.constant_part() as u8))
}

/// Literals for `text`, one for each of its lines, with long lines broken.
fn text_lines(backend: Backend, text: &[u8]) -> Vec<String> {
    let lines =
        text.split_inclusive(|byte| *byte == b'\n').flat_map(|line| line.chunks(TEXT_PER_LINE));
    lines.map(|line| bytes_literal(backend, line)).collect()
}
