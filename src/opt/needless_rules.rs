//! Drops the rules of a strict dialect where a program is shown never to break them.
//!
//! Most programs never wrap a cell or leave the tape. Once that is proved, every later stage can
//! treat one as it does a program of the default dialect.

use rustc_hash::FxHashSet;

use crate::analysis::{Bounds, Extents, Facts, Interval, Observer, Value, Walker};
use crate::ir::{Arithmetic, Block, Kind, Program, Statement};
use crate::options::{Options, TapeShape};

/// Roughly how many statements are followed inside loops, round by round.
const FUEL: usize = 1_000_000;

/// Takes plain IR to plain IR.
pub fn run(program: &mut Program) {
    drop_tape_ends(program);
    drop_overflow_checks(program);
}

fn drop_tape_ends(program: &mut Program) {
    let ends_never_matter = match program.tape_shape() {
        TapeShape::Both => return,
        TapeShape::Right => {
            let extent = Extents::new([&program.body[..]]).of(&program.body);
            extent.visited.left == Some(0)
                || Travel::of(program).is_some_and(|travel| travel.leftmost == 0)
        }
        TapeShape::Circular(size) => Travel::of(program)
            .is_some_and(|travel| u64::from(travel.rightmost.abs_diff(travel.leftmost)) < size),
    };
    if let Some(tape) = program.tape.as_mut().filter(|_| ends_never_matter) {
        // A ring cannot run out of cells, so the tape that stands for it gets the usual limit.
        if tape.shape != TapeShape::Right {
            tape.limit = Options::default().tape_limit;
        }
        tape.shape = TapeShape::Both;
    }
}

/// How far the pointer goes on a tape without ends.
#[derive(Default)]
struct Travel {
    leftmost: i32,
    rightmost: i32,
    is_lost: bool,
}

impl Travel {
    /// `None` if the analysis loses the pointer.
    fn of(program: &Program) -> Option<Self> {
        let mut travel = Self::default();
        Walker::run(program, FUEL, &mut travel);
        (!travel.is_lost).then_some(travel)
    }
}

impl Observer<Value> for Travel {
    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        let Kind::Move(distance) = statement.kind else { return };
        match before.position().and_then(|position| position.checked_add(distance)) {
            Some(position) => {
                self.leftmost = self.leftmost.min(position);
                self.rightmost = self.rightmost.max(position);
            }
            None => self.is_lost = true,
        }
    }
}

/// The analysis does not know that the cells of a ring come round again, so a ring keeps its checks.
pub fn drop_overflow_checks(program: &mut Program) {
    if program.ring_size().is_some()
        || !program.any(&|kind| matches!(kind, Kind::CheckedAdd { .. }))
    {
        return;
    }
    let mut risks = Risks::default();
    Walker::run(program, FUEL, &mut risks);
    risks.uncheck_others(&mut program.body, program.arithmetic);
}

/// The additions that may overflow, by address.
#[derive(Default)]
struct Risks(FxHashSet<*const Statement>);

impl Observer<Interval> for Risks {
    fn statement(&mut self, statement: &Statement, before: &Facts<Interval>) {
        let Kind::CheckedAdd { place, amount } = statement.kind else { return };
        let sum =
            before.get(place).bounds(before.arithmetic()).plus(Bounds::exactly(amount.into()));
        if !sum.fits(before.arithmetic()) {
            self.0.insert(statement);
        }
    }
}

impl Risks {
    /// Takes the check off every addition that is not one of these.
    fn uncheck_others(&self, block: &mut Block, arithmetic: Arithmetic) {
        for statement in block {
            if let Kind::CheckedAdd { place, amount } = statement.kind
                && !self.0.contains(&std::ptr::from_ref(statement))
            {
                statement.kind = Kind::Add { place, amount: arithmetic.reduce(amount) };
            }
            statement.kind.blocks_mut().for_each(|inner| self.uncheck_others(inner, arithmetic));
        }
    }
}
