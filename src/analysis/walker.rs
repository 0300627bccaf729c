//! Takes facts through a program, statement by statement.
//!
//! Simple statements and `if`s are here. Loops are in [`loops`](super::loops).

use super::facts::Flow;
use super::observer::Unobserved;
use super::{Course, Crossing, Domain, Facts, Observer, Summaries};
use crate::ir::{Encoding, Flag, Kind, Place, Program, Statement};
use crate::options::EndOfInput;

/// What is known after `block` has run from `facts`, or `None` if it cannot get to its end.
pub fn facts_after<D: Domain>(block: &[Statement], facts: Facts<D>) -> Flow<D> {
    Walker::new(&Summaries::new(facts.arithmetic()), &mut Unobserved).block(block, Some(facts))
}

/// The result of walking one statement, or one crossing.
pub(super) struct Advance<D> {
    pub after: Flow<D>,
    pub statements_walked: usize,
}

/// One walk through some code, with facts of the domain `D`, which the observer `O` is shown.
pub struct Walker<'a, D, O> {
    pub(super) summaries: &'a Summaries,
    pub(super) observer: &'a mut O,
    /// The program, if the walk began at its start.
    program: Option<&'a Program>,
    /// How much work may still go into following loops round by round. See [`Self::run`].
    pub(super) fuel: usize,
    /// Whether this point is in a round that is being followed in that way.
    pub(super) is_following: bool,
    /// How many loops are around this point.
    pub(super) depth: usize,
    /// Whether some way through the outermost of them has halted, failed or hung.
    pub(super) may_have_ended: bool,
    /// The facts at the breaks and the continues seen so far in the innermost loop.
    pub(super) breaks: Flow<D>,
    pub(super) continues: Flow<D>,
}

impl<'a, D: Domain, O: Observer<D>> Walker<'a, D, O> {
    /// Walks a whole program.
    ///
    /// `fuel` buys precision: while it lasts, loops are followed round by round, at about one unit
    /// a statement. After that each loop's body is walked once, so the time is always linear.
    pub fn run(program: &Program, fuel: usize, observer: &mut O) {
        Self::run_first(program, program.body.len(), fuel, observer);
    }

    /// The same for the first `count` statements of the program's body.
    pub fn run_first(program: &Program, count: usize, fuel: usize, observer: &mut O) {
        let summaries = Summaries::new(program.arithmetic);
        let mut walker =
            Walker { program: Some(program), fuel, ..Walker::new(&summaries, observer) };
        walker.block(&program.body[..count], Some(Facts::at_start(program)));
        // A routine has many callers, so nothing is known at its start.
        for routine in &program.routines {
            walker.block(routine, Some(Facts::all(D::UNKNOWN, program.arithmetic)));
        }
    }

    pub(super) fn new(summaries: &'a Summaries, observer: &'a mut O) -> Self {
        Self {
            summaries,
            observer,
            program: None,
            fuel: 0,
            is_following: false,
            depth: 0,
            may_have_ended: false,
            breaks: None,
            continues: None,
        }
    }

    pub(super) fn block(&mut self, mut block: &[Statement], mut flow: Flow<D>) -> Flow<D> {
        while !block.is_empty() {
            if self.is_cut_short() {
                return None;
            }
            let before = flow?;
            let was_sure = before.is_sure;
            let advance = self.advance(block, before);
            flow = advance.after;
            if let Some(after) = &mut flow {
                // The ways through the statement have all met again, unless one has left the block.
                let has_jumped = self.breaks.is_some() || self.continues.is_some();
                after.is_sure = was_sure && !has_jumped && !self.may_have_ended;
            }
            block = &block[advance.statements_walked..];
        }
        flow
    }

    /// Walks the first statement of `block`, or the whole crossing that begins with it.
    pub(super) fn advance(&mut self, block: &[Statement], mut facts: Facts<D>) -> Advance<D> {
        let first = &block[0];
        if self.observer.doubts(first)
            && let Some(doubted) = self.in_doubt(block, &facts)
        {
            facts = doubted;
        }
        let Some((crossing, starts)) = Crossing::find(block, &facts, self.summaries) else {
            return Advance { after: self.statement(first, facts), statements_walked: 1 };
        };
        self.observer.statement(first, &facts);
        let paths = [self.enter(first, starts.entering), Some(starts.skipping)];
        let rest = &block[1..crossing.length()];
        let [entering, skipping] = paths.map(|path| {
            rest.iter().try_fold(path?, |facts, statement| self.statement(statement, facts))
        });
        self.observer.crossing(first, &crossing);
        Advance { after: Facts::join(entering, skipping), statements_walked: crossing.length() }
    }

    /// The facts without what settles the test at the start of `block`. `None` if the facts are
    /// to stay as they are: see [`Observer::doubts`].
    fn in_doubt(&self, block: &[Statement], facts: &Facts<D>) -> Option<Facts<D>> {
        let test = block[0].kind.condition()?;
        let is_entered = facts.decide(test)?;
        let (mut doubted, mut tests_constants) = (facts.clone(), true);
        block[0].kind.each_read(&mut |place| {
            tests_constants &= facts.get(place).as_constant().is_some();
            doubted.set(place, D::UNKNOWN);
        });
        if !tests_constants {
            return None;
        }
        let Kind::Loop(repeated) = &block[0].kind else { return Some(doubted) };
        let summary = self.summaries.of(repeated);
        let is_harmless = if summary.shift() == Some(0) {
            let (course, head) = summary.course(repeated, doubted.clone().given(test, true)?);
            head.distance_from(facts).is_some()
                && summary.applies_to(&doubted)
                && (is_entered || course != Course::Repeats)
        } else {
            Crossing::find(block, &doubted, self.summaries).is_some()
        };
        is_harmless.then_some(doubted)
    }

    pub(super) fn statement(&mut self, statement: &Statement, mut facts: Facts<D>) -> Flow<D> {
        self.observer.statement(statement, &facts);
        self.spend(1);
        match &statement.kind {
            Kind::If(branch) => {
                self.spend(facts.copying_cost());
                let [then, otherwise] = facts.split(&branch.condition);
                let then = self.block(&branch.then, then);
                facts = Facts::join(then, self.block(&branch.otherwise, otherwise))?;
            }
            kind @ (Kind::Loop(_) | Kind::Scan(_)) => {
                let test = kind.loop_test(facts.arithmetic())?;
                let [entered, skipped] = facts.split(&test);
                let finished = entered.and_then(|facts| self.enter(statement, facts));
                facts = Facts::join(skipped, finished)?;
            }
            Kind::Break => {
                self.breaks = Facts::join(self.breaks.take(), Some(facts));
                return None;
            }
            Kind::Continue => {
                self.continues = Facts::join(self.continues.take(), Some(facts));
                return None;
            }
            Kind::Halt | Kind::Fail(_) | Kind::Return => {
                self.may_have_ended = true;
                return None;
            }
            Kind::Add { place, amount } => {
                facts.set(*place, facts.get(*place).plus(*amount, facts.arithmetic()))
            }
            // A run that gets past a checked addition has made an ordinary one.
            Kind::CheckedAdd { place, amount } => {
                let arithmetic = facts.arithmetic();
                facts.set(*place, facts.get(*place).plus(arithmetic.reduce(*amount), arithmetic))
            }
            Kind::Set { place, value } => facts.set(*place, D::constant(*value)),
            Kind::Assign(stores) => facts.assign(stores),
            Kind::Move(distance) | Kind::Slide(distance) => facts.move_by(*distance),
            Kind::Read(place) => self.read(*place, &mut facts),
            Kind::ReadCharacters(places) => {
                places.iter().for_each(|place| facts.set(*place, D::CHARACTER))
            }
            Kind::SetFlag(Flag::JumpTo, value) => facts.jump_target = Some(*value),
            Kind::SetFlag(..)
            | Kind::Print(..)
            | Kind::Write(_)
            | Kind::Reach(_)
            | Kind::Visit(_) => {}
            Kind::Detour(body) => {
                facts = self.block(body, Some(facts))?;
                facts.lose_pointer();
            }
            Kind::Call(_) => facts.forget_everything(),
        }
        let refined = self.observer.refine(statement, facts);
        self.may_have_ended |= refined.is_none();
        refined
    }

    /// The value read is known only if the input is a fixed list of bytes, and the facts say how
    /// many of those have been read.
    fn read(&self, place: Place, facts: &mut Facts<D>) {
        let program = self.program.filter(|program| program.input_encoding == Encoding::Byte);
        let input = program.and_then(|program| program.fixed_input.as_ref());
        let (Some(program), Some(input), Some(bytes_read)) = (program, input, facts.input_read)
        else {
            return facts.set(place, D::UNKNOWN);
        };
        let value = match (input.get(bytes_read), program.end_of_input) {
            (Some(byte), _) => D::constant(program.arithmetic.reduce((*byte).into())),
            (None, EndOfInput::Zero) => D::constant(0),
            (None, EndOfInput::Max) => D::constant(-1),
            (None, EndOfInput::Unchanged) => facts.get(place),
        };
        facts.set(place, value);
        facts.input_read = Some(input.len().min(bytes_read + 1));
    }

    /// Whether the fuel has run out in a round that is being followed. That round is abandoned, with
    /// all the loops in it. The outermost loop that was being followed then starts the round again
    /// from its summary, so that each body of a nest is walked just once more.
    pub(super) fn is_cut_short(&self) -> bool {
        self.is_following && self.fuel == 0
    }

    /// Only loops cost fuel: all else is walked once in any case.
    pub(super) fn spend(&mut self, fuel: usize) {
        if self.depth > 0 {
            self.fuel = self.fuel.saturating_sub(fuel);
        }
    }
}
