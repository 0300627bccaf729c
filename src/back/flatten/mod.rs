//! Flattens a function into [lines](super::lines), choosing for each statement the kind of line
//! that writes it best.
//!
//! On the way it notes what the function has to be handed, and which helpers its lines call.

mod loops;
mod prints;
mod stores;

use self::prints::{FEWEST_IN_TABLE, fits_table};
use super::lines::{FlatLine, Function, LineKind, Site, Uses};
use super::marks::Marking;
use super::needs::{Helper, Needs};
use super::quote::text_literal;
use super::runtime::noun_for;
use super::search::Search;
use super::syntax::Syntax;
use crate::ir::{Block, Encoding, If, Kind, Place, SLACK, Scan, Side, Statement, schedule};
use crate::source::{Source, Span};

/// What a function is to the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It runs the whole program.
    Main,
    /// Splitting has made it. Parts are numbered from 1.
    Part(usize),
}

pub struct Flattener<'a, S> {
    syntax: &'a S,
    source: &'a Source,
    marking: Marking,
    /// The source of the lines that are being added.
    span: Span,
    needs: &'a mut Needs,
    /// The functions that this one may call.
    earlier: &'a [Function],
    role: Role,
    function: Function,
    depth: usize,
    /// Temporaries and marks are numbered through the function.
    next_local: u32,
    /// The locals for cells that are in scope.
    declared: Vec<Place>,
}

impl<'a, S: Syntax> Flattener<'a, S> {
    pub fn flatten(
        role: Role,
        body: &Block,
        syntax: &'a S,
        source: &'a Source,
        marking: Marking,
        needs: &'a mut Needs,
        earlier: &'a [Function],
    ) -> Function {
        let name = match role {
            Role::Main => "run".into(),
            Role::Part(number) => format!("part_{number}"),
        };
        let function = Function { name, uses: Uses::default(), lines: Vec::new() };
        let mut flattener = Self {
            syntax,
            source,
            marking,
            span: Span::NOWHERE,
            needs,
            earlier,
            role,
            function,
            depth: 0,
            next_local: 0,
            declared: Vec::new(),
        };
        flattener.block(body);
        flattener.function
    }

    fn push(&mut self, kind: LineKind) {
        let marked_span =
            (self.marking == Marking::On && !self.span.is_empty()).then_some(self.span);
        let line = FlatLine { depth: self.depth, kind, opens_empty_block: false, marked_span };
        self.function.lines.push(line);
    }

    /// Appends a line that changes the pointer, and the `Arrive` that follows it.
    fn push_move(&mut self, kind: LineKind) {
        self.depart();
        self.push(kind);
        self.push(LineKind::Arrive);
    }

    /// Takes back an `Arrive` that nothing has used. Of several moves in a row, only the last needs
    /// one.
    fn depart(&mut self) {
        let depth = self.depth;
        self.function
            .lines
            .pop_if(|last| matches!(last.kind, LineKind::Arrive) && last.depth == depth);
    }

    /// Whether a statement that can fail, and has this span, belongs to one of the program's
    /// routines.
    ///
    /// A routine stands for many places in the source, so its statements have no span, and an error
    /// in it is shown at the call. A routine always moves the pointer, and is never part of `run`.
    fn is_in_routine(&self, span: Span) -> bool {
        let has_source = span != Span::NOWHERE;
        !has_source && self.function.uses.pointer && self.role != Role::Main
    }

    /// Where the error is shown if the statement with this span fails.
    fn site(&mut self, span: Span) -> Site {
        if self.is_in_routine(span) {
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
        let (declared_outside, span_outside) = (self.declared.len(), self.span);
        for run in block.chunk_by(|left, right| fits_table(left) && fits_table(right)) {
            if run.len() >= FEWEST_IN_TABLE {
                self.print_by_table(run);
            } else {
                run.iter().for_each(|statement| self.statement(statement));
            }
        }
        self.declared.truncate(declared_outside);
        self.span = span_outside;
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
            // A site is left out: whether this function needs one depends on the span of the call.
            let called = self.earlier[*index].uses;
            uses.cells |= called.cells;
            uses.pointer |= called.pointer;
            uses.variables |= called.variables;
        }
    }

    fn statement(&mut self, Statement { kind, span }: &Statement) {
        self.note_uses(kind);
        self.span = *span;
        let syntax = self.syntax;
        let slide = |distance: i32| LineKind::Slide {
            operator: if distance < 0 { "-=" } else { "+=" },
            distance: distance.unsigned_abs(),
        };
        let literal = |text: &str| text_literal(S::BACKEND, text);
        match kind {
            Kind::Add { .. } | Kind::Set { .. } | Kind::Assign(_) => {
                let stores = kind.stores().unwrap_or_default();
                let arithmetic = syntax.numbers().arithmetic;
                for (place, value) in schedule(&stores, arithmetic, self.next_local) {
                    self.store(place, &value);
                }
            }
            Kind::Move(distance) if distance.abs() > SLACK => {
                let site = self.site(*span);
                self.push_move(LineKind::Leap(*distance, site));
            }
            Kind::Move(distance) => {
                self.push_move(slide(*distance));
                let site = self.site(*span);
                self.push_move(LineKind::Reach(Side::of(*distance), site));
            }
            Kind::Scan(scan) => self.scan(*scan, *span),
            Kind::Slide(distance) => self.push_move(slide(*distance)),
            Kind::Reach(side) => {
                let site = self.site(*span);
                self.push_move(LineKind::Reach(*side, site))
            }
            Kind::Detour(body) => {
                let mark = self.next_local;
                self.next_local += 1;
                self.push(LineKind::Mark(mark));
                body.iter().for_each(|statement| self.statement(statement));
                self.push_move(LineKind::ReturnToMark(mark));
            }
            Kind::Print(encoding, value) => {
                if *encoding == Encoding::Character {
                    self.note_big_read(value);
                }
                let site = encoding
                    .can_fail_to_print(syntax.numbers().arithmetic)
                    .then(|| self.site(*span));
                self.push(LineKind::Print {
                    noun: noun_for(*encoding),
                    value: syntax.operand(value),
                    site,
                });
            }
            Kind::Write(bytes) => self.print_text(bytes),
            Kind::Read(place) => {
                let encoding = syntax.numbers().input_encoding;
                let site = (encoding == Encoding::Decimal).then(|| self.site(*span));
                self.push(LineKind::Read {
                    noun: noun_for(encoding),
                    place: syntax.place(*place),
                    site,
                });
            }
            Kind::CheckedAdd { .. } | Kind::Visit(_) => {
                unreachable!("the optimiser spells these out")
            }
            Kind::ReadCharacters([first, second]) => {
                if syntax.numbers().are_big {
                    self.needs.add(Helper::BigSet);
                }
                self.push(LineKind::ReadCharacters(syntax.place(*first), syntax.place(*second)));
            }
            Kind::If(branch) => self.branch(branch),
            Kind::Loop(_) if kind.is_hang() => self.push(LineKind::Hang),
            Kind::Loop(repeated) => self.repeat(repeated),
            Kind::SetFlag(flag, value) => self.push(LineKind::Store {
                place: syntax.flag(*flag),
                operator: "=",
                value: value.to_string(),
            }),
            Kind::Call(index) => {
                let Function { name, uses, .. } = &self.earlier[*index];
                let call = LineKind::Call(name.clone(), *uses, uses.site.then(|| self.site(*span)));
                if uses.pointer { self.push_move(call) } else { self.push(call) }
            }
            Kind::Fail(fault) => {
                let (site, message, hint) =
                    (self.site(*span), literal(&fault.message), literal(&fault.hint));
                self.push(LineKind::Fail { site, message, hint })
            }
            Kind::Break => self.push(LineKind::Break),
            Kind::Continue => self.push(LineKind::Continue),
            Kind::Return => self.push(LineKind::Return),
            Kind::Halt => self.push(LineKind::Halt),
        }
    }

    fn scan(&mut self, scan: Scan, span: Span) {
        let search = Search::new(scan, self.syntax.numbers().arithmetic);
        // A scan outside all blocks runs once, so it does not decide what Python's tape is.
        if self.depth > 1 {
            self.needs.add(Helper::Slices);
        }
        let site = self.site(span);
        if search.is_bare_loop() {
            self.needs.add(Helper::Walk);
            self.push_move(LineKind::Stride(scan.stride));
            self.push_move(LineKind::Reach(Side::of(scan.stride), site));
        } else {
            self.push_move(LineKind::Scan(search, site));
        }
    }

    fn branch(&mut self, branch: &If) {
        branch.condition.operands().for_each(|value| self.note_big_read(value));
        let condition = self.syntax.condition(&branch.condition).unwrap_or_default();
        self.push(LineKind::If { condition, is_guess: branch.is_guess });
        self.block(&branch.then);
        if !branch.otherwise.is_empty() {
            if branch.is_guess {
                self.needs.add(Helper::Guess);
            }
            self.push(LineKind::Else { is_rare: branch.is_guess });
            self.block(&branch.otherwise);
        }
        self.push(LineKind::End);
    }
}
