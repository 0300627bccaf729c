//! Runs the start of the program now, and leaves a program that resumes from there.
//!
//! The run ends at the first read, or when its steps are spent. What is left prints the output so
//! far, starts from the state reached, finishes the round of each loop that was under way, and
//! then goes on with that loop. If the run stops after `a` in `while x { a; b }; c`, the rest is
//! `b; while x { a; b }; c`.
//!
//! That copies parts of loops. Where the copies would be large, the run is repeated, and stopped in
//! front of the loop that is too costly to resume.
//!
//! The interpreter says where it stopped by a statement's *number*. Statements at all depths are
//! counted in the order of the text, so above, the loop is 0, `a` is 1, `b` is 2 and `c` is 3.

use num_traits::ToPrimitive;

use crate::eval::{Code, Machine, MemoryHost, Stop};
use crate::ir::{
    Block, Condition, Fault, Flag, Kind, Place, Program, Statement, Tape, jumps_out_with, size,
};
use crate::source::Span;

pub const DEFAULT_STEPS: u64 = 8_000_000;

/// The output and the tape that a run may leave in the program: a fixed number of bytes or cells,
/// or one for so many steps of the budget if that is more.
const STORED_AT_LEAST: usize = 1 << 15;
const STEPS_PER_STORED: u64 = 256;
/// The statements that resuming may copy.
const MOST_COPIED: usize = 400;
/// Each level of a nest is measured anew, so loops that are deeper than this count as costly too.
const DEEPEST_RESUMED: usize = 64;
/// The most bytes that one character takes in the output.
const LONGEST_CHARACTER: usize = 4;
/// A ring takes all its memory at once, so a larger one than this is not run.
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
    let Some(mut snapshot) = Snapshot::after_run(&code, program, steps, most_stored) else {
        return;
    };
    if program.ring_size().is_some() && snapshot.statement.is_some() {
        // A ring always starts blank, so only a run that ends is of use.
        return;
    }
    // A program that fills all the room for output or cells probably has no end. Little is then gained
    // by getting further, so no loop is worth copying.
    let is_full = snapshot.output.len() + LONGEST_CHARACTER > most_stored
        || snapshot.failed
        || !snapshot.fits(most_stored);
    let allowance = if is_full { 0 } else { MOST_COPIED };
    let costly_loop = first_costly_loop(&program.body, snapshot.statement, allowance);
    let open_call = snapshot.statement.filter(|_| snapshot.is_in_routine);
    if let Some(barrier) = costly_loop.or(open_call) {
        code.pause_at(barrier);
        let Some(earlier) = Snapshot::after_run(&code, program, steps, most_stored) else { return };
        snapshot = earlier;
    }
    if snapshot.fits(most_stored) && !snapshot.is_in_routine {
        snapshot.resume(program);
    }
}

/// The state in which a run ended.
struct Snapshot {
    /// The number of the statement that comes next, or `None` if the program has ended.
    statement: Option<usize>,
    /// Whether that statement is a call that is under way, which cannot be resumed.
    is_in_routine: bool,
    /// Whether that statement fails, or takes the tape past what may be stored.
    failed: bool,
    output: Vec<u8>,
    variables: Vec<i64>,
    jump_target: u32,
    tape: Tape,
    /// How many bytes of the program's fixed input have been read.
    input_read: usize,
}

impl Snapshot {
    /// Runs `code` from its start. `None` if no program could resume from where it stops.
    fn after_run(code: &Code, program: &Program, steps: u64, most_output: usize) -> Option<Self> {
        let (mut machine, mut host) = (Machine::new(code), MemoryHost::new(None, most_output));
        let stop = machine.run(&mut host, steps);
        let is_finished = stop == Stop::Finished;
        // A read that has failed has used up its word, and would not fail again.
        if matches!(&stop, Stop::Failed(fault, _) if *fault == Fault::not_a_number()) {
            return None;
        }
        let (mut statement, mut variables) = (None, Vec::new());
        if !is_finished {
            for value in machine.variables() {
                let value =
                    value.to_i64().filter(|value| value.unsigned_abs() <= LARGEST_UNBOUNDED)?;
                variables.push(program.arithmetic.reduce(value));
            }
            statement = Some(machine.outermost_call().or(machine.statement())?);
        }
        Some(Self {
            statement,
            is_in_routine: !is_finished && machine.outermost_call().is_some(),
            failed: matches!(stop, Stop::Failed(..)) && program.tape.is_some(),
            output: host.output,
            variables,
            jump_target: machine.flag(Flag::JumpTo),
            tape: machine.tape(),
            input_read: machine.fixed_input_read(),
        })
    }

    /// Whether the tape is short enough to store. The run limits how far the pointer goes, but stores
    /// to cells far from the pointer can make the tape longer than that.
    fn fits(&self, most_stored: usize) -> bool {
        self.statement.is_none() || self.tape.cells.len() <= 2 * most_stored
    }

    /// Replaces `program` with one that starts from this state.
    fn resume(self, program: &mut Program) {
        let mut start =
            Vec::from_iter((!self.output.is_empty()).then(|| Kind::Write(self.output.into())));
        let mut rest = Block::new();
        if let Some(statement) = self.statement {
            let variables =
                (0..).map(Place::Variable).zip(self.variables).filter(|(_, value)| *value != 0);
            start.extend(variables.map(|(place, value)| Kind::Set { place, value }));
            if self.jump_target != 0 {
                start.push(Kind::SetFlag(Flag::JumpTo, self.jump_target));
            }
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

/// Where in a block the statement with some number is.
struct Location {
    /// The index of the block's own statement that is the one, or that holds it.
    index: usize,
    /// Its number among the statements inside that one, or `None` if it is that one itself.
    inside: Option<usize>,
}

/// Finds the statement that has the number `wanted`, counted from the start of `block`.
fn locate(block: &[Statement], mut wanted: usize) -> Option<Location> {
    for (index, statement) in block.iter().enumerate() {
        let statements = size(std::slice::from_ref(statement));
        if wanted < statements {
            return Some(Location { index, inside: wanted.checked_sub(1) });
        }
        wanted -= statements;
    }
    None
}

/// The number of the outermost loop around `wanted` that resuming cannot afford, or cannot do.
/// `allowance` is how many statements it may copy.
fn first_costly_loop(
    mut block: &[Statement],
    wanted: Option<usize>,
    mut allowance: usize,
) -> Option<usize> {
    let wanted = wanted?;
    // The number of `wanted`, counted from the start of `block`.
    let mut in_block = wanted;
    let mut depth = 0;
    loop {
        let location = locate(block, in_block)?;
        let inside = location.inside?;
        let enclosing = wanted - inside - 1;
        if depth > DEEPEST_RESUMED {
            return Some(enclosing);
        }
        match &block[location.index].kind {
            Kind::Loop(repeated) => {
                let copied = size(&repeated.body);
                // The rest of a round is copied to in front of its loop, where a `continue` would
                // have no loop to go back to.
                if copied > allowance || jumps_out_with(&repeated.body, &Kind::Continue) {
                    return Some(enclosing);
                }
                allowance -= copied;
                (block, in_block) = (&repeated.body, inside);
            }
            Kind::If(branch) => match inside.checked_sub(size(&branch.then)) {
                None => (block, in_block) = (&branch.then, inside),
                Some(in_otherwise) => (block, in_block) = (&branch.otherwise, in_otherwise),
            },
            _ => return Some(enclosing),
        }
        depth += 1;
    }
}

/// What is left to do of `block`, from statement number `wanted` on.
fn rest_from(mut block: Block, wanted: usize) -> Block {
    let Some(location) = locate(&block, wanted) else { return Block::new() };
    let mut later = block.split_off(location.index);
    let Some(inside) = location.inside else { return later };
    let Statement { kind, span } = later.remove(0);
    let mut rest = match kind {
        Kind::If(branch) => match inside.checked_sub(size(&branch.then)) {
            None => rest_from(branch.then, inside),
            Some(in_otherwise) => rest_from(branch.otherwise, in_otherwise),
        },
        Kind::Loop(repeated) => {
            let (mut rest, end) = (rest_from(repeated.body.clone(), inside), repeated.end);
            let may_break = jumps_out_with(&rest, &Kind::Break);
            rest.push(Kind::Loop(repeated).at(span));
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
