//! Runs the start of the program now, and leaves a program that resumes from there.
//!
//! The run ends at the first read, or when its steps are spent. What is left prints the output so
//! far, starts from the state reached, finishes the round of each loop that was under way, and
//! then goes on with that loop. That copies loops, so where the copies would be large, the run is
//! repeated, and stopped in front of the loop that is too costly to resume.

use num_traits::ToPrimitive;

use crate::eval::{Code, Machine, Memory, Stop};
use crate::ir::{Block, Condition, Fault, Flag, Kind, Place, Program, Statement, free_jump, size};
use crate::source::Span;

pub const DEFAULT_STEPS: u64 = 8_000_000;

/// The output and the tape that a run may leave in the program: a fixed number of bytes or cells,
/// or one for so many steps of the budget if that is more.
const STORED_AT_LEAST: usize = 1 << 15;
const STEPS_PER_STORED: u64 = 256;
/// The statements that resuming may copy.
const MOST_COPIED: usize = 400;
/// A ring takes all its memory at once.
const LARGEST_RING: u64 = 1 << 20;
/// Larger values are left for run time, where back ends can hold them.
const LARGEST_UNBOUNDED: u64 = 1 << 62;

pub fn run(program: &mut Program, steps: u64) {
    if steps == 0 || program.ring_size() > Some(LARGEST_RING) {
        return;
    }
    let most_stored =
        STORED_AT_LEAST.max((steps / STEPS_PER_STORED).try_into().unwrap_or(usize::MAX));
    let mut code = Code::compile(program);
    code.lower_tape_limit(most_stored as u64);
    let Some(mut point) = Point::reach(&code, program, steps, most_stored) else { return };
    if program.ring_size().is_some() && point.statement.is_some() {
        // A ring always starts blank, so only a run that ends is of use.
        return;
    }
    // Filling the allowance suggests that there is no end to it, and then a copy is of little use.
    let is_full = point.output.len() + 4 > most_stored || point.failed || !point.fits(most_stored);
    let allowance = if is_full { 0 } else { MOST_COPIED };
    let call = point.statement.filter(|_| point.is_in_routine);
    if let Some(barrier) = first_costly_loop(&program.body, point.statement, allowance).or(call) {
        code.pause_at(barrier);
        let Some(earlier) = Point::reach(&code, program, steps, most_stored) else { return };
        point = earlier;
    }
    if point.fits(most_stored) && !point.is_in_routine {
        point.resume(program);
    }
}

/// The state in which a run ended.
struct Point {
    /// The statement that comes next, counted in the order of the text; `None` after the last.
    statement: Option<usize>,
    /// Whether that statement is a call that is under way, which cannot be resumed.
    is_in_routine: bool,
    /// Whether that statement fails, or takes the tape past what may be stored.
    failed: bool,
    output: Vec<u8>,
    variables: Vec<i64>,
    target: u32,
    tape: crate::ir::Tape,
    input_read: usize,
}

impl Point {
    fn reach(code: &Code, program: &Program, steps: u64, most_output: usize) -> Option<Self> {
        let (mut machine, mut host) = (Machine::new(code), Memory::new(None, most_output));
        let stop = machine.run(&mut host, steps);
        let is_finished = stop == Stop::Finished;
        // A read that has failed has used up its word, and would not fail again.
        if matches!(&stop, Stop::Failed(fault, _) if *fault == Fault::not_a_number()) {
            return None;
        }
        let small = |value: &num_bigint::BigInt| {
            value.to_i64().filter(|value| value.unsigned_abs() <= LARGEST_UNBOUNDED)
        };
        let variables = machine
            .variables()
            .iter()
            .filter(|_| !is_finished)
            .map(small)
            .collect::<Option<Vec<_>>>()?;
        Some(Self {
            statement: if is_finished {
                None
            } else {
                Some(machine.outermost_call().or(machine.statement())?)
            },
            is_in_routine: !is_finished && machine.outermost_call().is_some(),
            failed: matches!(stop, Stop::Failed(..)) && program.tape.is_some(),
            output: host.output,
            variables: variables
                .into_iter()
                .map(|value| program.arithmetic.reduce(value))
                .collect(),
            target: machine.flag(Flag::Target),
            tape: machine.tape(),
            input_read: machine.fixed_input_read(),
        })
    }

    /// Cells far from the pointer can make the tape long without the pointer going there.
    fn fits(&self, most_stored: usize) -> bool {
        self.statement.is_none() || self.tape.cells.len() <= 2 * most_stored
    }

    fn resume(self, program: &mut Program) {
        let mut start =
            Vec::from_iter((!self.output.is_empty()).then(|| Kind::Write(self.output.into())));
        let mut rest = Block::new();
        if let Some(statement) = self.statement {
            let variables =
                (0..).map(Place::Variable).zip(self.variables).filter(|(_, value)| *value != 0);
            start.extend(variables.map(|(place, value)| Kind::Set { place, value }));
            start.extend((self.target != 0).then_some(Kind::SetFlag(Flag::Target, self.target)));
            rest = rest_from(std::mem::take(&mut program.body), statement);
            if let Some(tape) = &mut program.tape {
                (tape.cells, tape.pointer) = (self.tape.cells, self.tape.pointer);
            }
        }
        if rest.is_empty() {
            program.routines.clear();
        }
        if let Some(input) = &mut program.fixed_input {
            input.drain(..self.input_read);
        }
        program.body = start.into_iter().map(|kind| kind.at(Span::NOWHERE)).chain(rest).collect();
    }
}

/// Finds the statement of `block` that holds statement number `wanted`. Returns its position, and
/// the number of `wanted` within it, where 0 is that statement itself.
fn locate(block: &[Statement], mut wanted: usize) -> Option<(usize, usize)> {
    block.iter().enumerate().find_map(|(position, statement)| {
        match wanted.checked_sub(size(std::slice::from_ref(statement))) {
            None => Some((position, wanted)),
            Some(further) => {
                wanted = further;
                None
            }
        }
    })
}

/// The number of the outermost loop around `wanted` that resuming cannot afford, or cannot do.
fn first_costly_loop(
    mut block: &[Statement],
    wanted: Option<usize>,
    mut allowance: usize,
) -> Option<usize> {
    let (wanted, mut first) = (wanted?, 0);
    for depth in 0.. {
        let (position, within) = locate(block, wanted - first).filter(|(_, within)| *within > 0)?;
        first = wanted - within + 1;
        match &block[position].kind {
            // Each level is measured again, so very deep nests count as costly too.
            _ if depth > 64 => break,
            Kind::Loop(it)
                if size(&it.body) > allowance || free_jump(&it.body, &Kind::Continue) =>
            {
                break;
            }
            Kind::Loop(it) => (allowance, block) = (allowance - size(&it.body), &it.body),
            Kind::If(it) if within <= size(&it.then) => block = &it.then,
            Kind::If(it) => (first, block) = (first + size(&it.then), &it.otherwise),
            _ => break,
        }
    }
    Some(first - 1)
}

/// What is left to do of `block`, from statement number `wanted` on.
fn rest_from(mut block: Block, wanted: usize) -> Block {
    let Some((position, within)) = locate(&block, wanted) else { return Block::new() };
    let mut later = block.split_off(position);
    let Some(within) = within.checked_sub(1) else { return later };
    let Statement { kind, span } = later.remove(0);
    let mut rest = match kind {
        Kind::If(it) => match within.checked_sub(size(&it.then)) {
            None => rest_from(it.then, within),
            Some(within) => rest_from(it.otherwise, within),
        },
        Kind::Loop(it) => {
            let (mut rest, end) = (rest_from(it.body.clone(), within), it.end);
            let may_break = free_jump(&rest, &Kind::Break);
            rest.push(Kind::Loop(it).at(span));
            if may_break {
                // A loop of one round gives the break something to leave.
                rest.push(Kind::Break.at(span));
                rest = vec![Kind::repeat(Condition::Always, rest, end).at(span)];
            }
            rest
        }
        kind => vec![kind.at(span)],
    };
    rest.append(&mut later);
    rest
}
