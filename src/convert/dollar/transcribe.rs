//! Keeps a program's shape, with its two cells or variables in the two registers.
//!
//! Putting `$` for `<` and `>`, and `A?b…aB` for `[…]`, overlooks three things:
//!
//! - `>>` is not `$$`. Each node of the graph knows where the pointer is.
//! - Input arrives first. A character waits in its register, and a read makes that register the
//!   cell's home. Until then, a cell that belongs there can hold only what is known in advance.
//! - Cells wrap. Where the [`Survey`] has seen that happen, the result tests for it.

use super::survey::{Facts, Site, Survey};
use super::{Draft, INPUT_LENGTH, INPUT_SHAPE, input_warnings, layout, stray_byte_warning};
use crate::convert::flat::flatten;
use crate::convert::jumps::{REGISTERS, RegisterProgram, edge};
use crate::diagnostic::Diagnostic;
use crate::graph::{BasicBlock, Exit, Graph};
use crate::ir::flat::Operation;
use crate::ir::{Arithmetic, Block, Encoding, Kind, Place, Program, Statement};
use crate::options::EndOfInput;
use crate::source::Span;

const ROUTE: &str = "transcribed: the result keeps the program's shape";
/// What [`Transcriber::wrap_by_counting`] takes at most.
const LABELS_FOR_COUNTING: usize = 7;

/// Transcribes a program on unbounded variables.
pub fn registers(program: &Program) -> Option<Draft> {
    let RegisterProgram { reads, mut blocks } =
        RegisterProgram::new(program).filter(|_| !program.arithmetic.is_wrapping())?;
    // The first block may be the head of a loop, so the clearing gets a block of its own.
    let clear = (0..REGISTERS).filter(|_| !reads).map(|register| set(register, 0)).collect();
    blocks.push(BasicBlock { statements: clear, exit: Exit::Goto(edge(0)) });
    Some(Draft::new(layout::write(&blocks, blocks.len() - 1), ROUTE, Vec::new()))
}

/// Transcribes a program on a tape, if it fits two cells.
pub fn cells(program: &Program) -> Option<Draft> {
    program.tape.as_ref()?;
    let operations = flatten(program);
    let survey = Survey::new(program, &operations)?;
    let mut warnings = check_prints(&survey, &operations)?;
    let mut route = ROUTE.to_owned();
    if survey.reads > 0 {
        warnings.extend(input_warnings(program.end_of_input, survey.late_read));
        route = format!("{route}, {INPUT_SHAPE}");
    }
    let attempts = [false, true].into_iter().filter_map(|is_crossed| {
        let transcriber =
            Transcriber { program, operations: &operations, survey: &survey, helpers: Vec::new() };
        Some(layout::write(&transcriber.graph(is_crossed)?.blocks, 0))
    });
    let best = attempts.min_by_key(|assembler| (assembler.labels(), assembler.length()))?;
    Some(Draft::new(best, &route, warnings))
}

/// A register prints the same as a cell only below 128. Warns of a print that input can take past
/// that. Gives none if the program means to print such bytes, which a route that knows the output
/// can read as UTF-8.
fn check_prints(survey: &Survey, operations: &[Operation]) -> Option<Vec<Diagnostic>> {
    let mut first: Option<Span> = None;
    for (site, facts) in &survey.facts {
        let bounds = facts.bounds[facts.cell];
        if let Operation::Do(Statement { kind: Kind::Print(..), span }) = operations[site.operation]
            && bounds.greatest >= 0x80
        {
            if site.reads == 0 || bounds.least >= 0x80 || bounds.greatest > 0xFF {
                return None;
            }
            first = Some(first.map_or(*span, |earlier| earlier.min(*span)));
        }
    }
    let message = "for some inputs, the program prints a byte of 128 or more";
    Some(
        first
            .into_iter()
            .map(|span| stray_byte_warning(message).label(span, "printed here"))
            .collect(),
    )
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    /// `is_crossed` says that the first cell lives in the second register, and the reverse.
    At { site: Site, is_crossed: bool },
    /// An index into the blocks that stand for a part of one operation.
    Helper(usize),
}

struct Transcriber<'a> {
    program: &'a Program,
    operations: &'a [Operation<'a>],
    survey: &'a Survey,
    helpers: Vec<Option<BasicBlock<State>>>,
}

impl Transcriber<'_> {
    fn graph(mut self, is_crossed: bool) -> Option<Graph> {
        let start = Site::default();
        let in_use = (0..self.survey.cells.len()).map(|cell| cell ^ usize::from(is_crossed));
        let clear = in_use.filter(|register| !self.is_waiting(*register, start));
        let clear = clear.map(|register| set(register, 0)).collect();
        let first = self.helper(goto(clear, State::At { site: start, is_crossed }));
        let declarations = Program::with_variables(Arithmetic::Unbounded, &[], Block::new());
        let mut fits = true;
        let graph = Graph::explore(declarations, first, |state| {
            let block = match state {
                State::At { site, is_crossed } => self.operation(site, is_crossed),
                State::Helper(index) => self.helpers[index].take(),
            };
            fits &= block.is_some();
            block.unwrap_or(BasicBlock { statements: Block::new(), exit: Exit::Halt })
        });
        fits.then_some(graph)
    }

    fn helper(&mut self, block: BasicBlock<State>) -> State {
        self.helpers.push(Some(block));
        State::Helper(self.helpers.len() - 1)
    }

    /// Whether `register` holds a character that may still be read.
    fn is_waiting(&self, register: usize, site: Site) -> bool {
        (site.reads..self.survey.reads).contains(&(register as u8))
    }

    /// Asked only for narrow cells: the survey gives up on a wide one that wraps.
    fn modulus(&self) -> i64 {
        1 << self.program.arithmetic.bits()
    }

    fn operation(&mut self, site: Site, is_crossed: bool) -> Option<BasicBlock<State>> {
        let at = |site| State::At { site, is_crossed };
        let operation = self.operations[site.operation];
        match operation {
            Operation::Halt => {
                return Some(BasicBlock { statements: Block::new(), exit: Exit::Halt });
            }
            Operation::Jump(to) | Operation::Repeat { head: to, .. } => {
                return Some(goto(Block::new(), at(site.at(to))));
            }
            Operation::Do(Statement { kind: Kind::Move(distance), .. }) => {
                let pointer = site.pointer + i64::from(*distance);
                return Some(goto(Block::new(), at(Site { pointer, ..site.next() })));
            }
            _ => {}
        }
        let facts = self.survey.facts.get(&site)?;
        let (register, bounds) = (facts.cell ^ usize::from(is_crossed), facts.bounds[facts.cell]);
        let (next, is_waiting) = (at(site.next()), self.is_waiting(register, site));
        let store = |value: i64| match bounds.constant() {
            Some(old) => vec![add(register, value - old as i64)],
            None => vec![set(register, value)],
        };
        Some(match operation {
            Operation::Test { otherwise, .. } if bounds.greatest == 0 => {
                goto(Block::new(), at(site.at(otherwise)))
            }
            Operation::Do(Statement { kind: Kind::Read(_), .. }) if site.reads < INPUT_LENGTH => {
                self.read(site, facts, is_crossed)?
            }
            Operation::Test { .. } if bounds.least > 0 => goto(Block::new(), next),
            Operation::Do(Statement { kind: Kind::Loop(_) | Kind::Add { .. }, .. })
                if is_waiting =>
            {
                goto(Block::new(), next)
            }
            _ if is_waiting => return None,
            Operation::Test { otherwise, .. } => {
                branch(Block::new(), register, at(site.at(otherwise)), next)
            }
            Operation::Do(Statement { kind: Kind::Read(_), .. }) => match self.program.end_of_input
            {
                EndOfInput::Zero => goto(store(0), next),
                EndOfInput::Unchanged => goto(Block::new(), next),
                EndOfInput::Max => goto(store(self.modulus() - 1), next),
            },
            Operation::Do(Statement { kind: Kind::Add { amount, .. }, .. }) => {
                self.addition(site, facts, register, *amount, next)
            }
            // The only loops that are kept whole clear their cell.
            Operation::Do(Statement { kind: Kind::Loop(_), .. }) => goto(store(0), next),
            _ => goto(
                vec![Kind::print(Encoding::Character, place(register)).at(Span::default())],
                next,
            ),
        })
    }

    /// Makes the register where the next character waits the home of the cell under the pointer.
    fn read(&mut self, site: Site, facts: &Facts, was_crossed: bool) -> Option<BasicBlock<State>> {
        let register = usize::from(site.reads);
        let after = |is_crossed| State::At {
            site: Site { reads: site.reads + 1, ..site.next() },
            is_crossed,
        };
        let known = |cell: usize| facts.bounds[cell].constant().map(|value| value as i64);
        let is_crossed = facts.cell != register;
        // If the cell moves out of a free register, the other cell takes that over.
        let moves_out = is_crossed != was_crossed && !self.is_waiting(1 - register, site);
        let mut handover = Block::new();
        if moves_out && self.survey.cells.len() == REGISTERS {
            handover.push(set(1 - register, known(1 - facts.cell)?));
        }
        let arrived = goto(handover, after(is_crossed));
        if self.program.end_of_input == EndOfInput::Zero {
            return Some(arrived);
        }
        let arrived = self.helper(arrived);
        let (value, onward) = match self.program.end_of_input {
            // The cell stays where it is, and the other one gets the register that was not needed.
            EndOfInput::Unchanged if moves_out => (known(1 - facts.cell)?, after(was_crossed)),
            EndOfInput::Unchanged => (known(facts.cell)?, arrived),
            _ => (self.modulus() - 1, arrived),
        };
        let missing =
            if value == 0 { onward } else { self.helper(goto(vec![add(register, value)], onward)) };
        Some(branch(Block::new(), register, missing, arrived))
    }

    fn addition(
        &mut self,
        site: Site,
        facts: &Facts,
        register: usize,
        amount: i64,
        next: State,
    ) -> BasicBlock<State> {
        if facts.wrapping.is_empty() {
            return goto(vec![add(register, amount)], next);
        }
        let (modulus, bounds) = (self.modulus(), facts.bounds[facts.cell]);
        let wrapped = amount - amount.signum() * modulus;
        if facts.wrapping.contains(&bounds.least) && facts.wrapping.contains(&bounds.greatest) {
            return goto(vec![add(register, wrapped)], next);
        }
        let spare = facts.bounds[1 - facts.cell].constant();
        match spare.filter(|_| !self.is_waiting(1 - register, site)) {
            Some(spare) if facts.wrapping.len() > LABELS_FOR_COUNTING => {
                let restore = self.helper(goto(vec![add(1 - register, spare as i64)], next));
                self.wrap_by_counting(register, amount.rem_euclid(modulus), modulus, restore)
            }
            _ => {
                let values: Vec<i64> = facts.wrapping.iter().map(|value| *value as i64).collect();
                self.wrap_by_testing(register, &values, [amount, wrapped], next)
            }
        }
    }

    /// Tests for each of the `values` that wrap, at one label each. A test that jumps leaves zero,
    /// and lands in a row of additions whose rest sums to the result for that value.
    fn wrap_by_testing(
        &mut self,
        register: usize,
        values: &[i64],
        [amount, wrapped]: [i64; 2],
        next: State,
    ) -> BasicBlock<State> {
        let (mut row, mut sum, mut landings) = (next, 0, Vec::new());
        for value in values {
            row = self.helper(goto(vec![add(register, value + wrapped - sum)], row));
            sum = value + wrapped;
            landings.push(row);
        }
        let subtracted = values.last().copied().unwrap_or(0);
        let mut block = goto(vec![add(register, subtracted + amount - sum)], row);
        for (index, landing) in landings.into_iter().enumerate().rev() {
            let before = index.checked_sub(1).map_or(0, |before| values[before]);
            let onward = self.helper(block);
            block = branch(vec![add(register, before - values[index])], register, landing, onward);
        }
        block
    }

    /// Takes the remainder with the help of the other register, which it leaves at zero. That one
    /// counts down beside the sum, starting again at the modulus, and is then taken from the modulus.
    fn wrap_by_counting(
        &mut self,
        sum: usize,
        amount: i64,
        modulus: i64,
        next: State,
    ) -> BasicBlock<State> {
        let (spare, first) = (1 - sum, self.helpers.len());
        let [counting, count, refill, counted, subtracting, subtract] =
            std::array::from_fn(|index| State::Helper(first + index));
        let blocks = [
            branch(Block::new(), sum, counted, count),
            branch(vec![add(sum, -1), add(spare, -1)], spare, refill, counting),
            goto(vec![add(spare, modulus)], counting),
            goto(vec![add(sum, modulus)], subtracting),
            branch(Block::new(), spare, next, subtract),
            goto(vec![add(spare, -1), add(sum, -1)], subtracting),
        ];
        self.helpers.extend(blocks.map(Some));
        goto(vec![add(sum, amount), set(spare, modulus)], counting)
    }
}

fn place(register: usize) -> Place {
    Place::Variable(register as u32)
}

fn add(register: usize, amount: i64) -> Statement {
    Kind::Add { place: place(register), amount }.at(Span::default())
}

fn set(register: usize, value: i64) -> Statement {
    Kind::Set { place: place(register), value }.at(Span::default())
}

fn goto(statements: Block, target: State) -> BasicBlock<State> {
    BasicBlock { statements, exit: Exit::Goto(edge(target)) }
}

fn branch(statements: Block, register: usize, zero: State, non_zero: State) -> BasicBlock<State> {
    let (place, span) = (place(register), Span::default());
    BasicBlock {
        statements,
        exit: Exit::Branch { place, span, zero: edge(zero), non_zero: edge(non_zero) },
    }
}
