//! Takes facts through a program, statement by statement.

use super::facts::Flow;
use super::{Change, Course, Crossing, Domain, Facts, Summaries};
use crate::ir::{Encoding, Flag, Kind, Place, Program, Statement};
use crate::options::EndOfInput;

/// Is shown what the walker finds. Between them, the calls for a statement cover every state in
/// which it can run; one that cannot run is never shown.
///
/// Without fuel a statement is shown once, or in a [`Crossing`] once for each path.
pub trait Observer<D> {
    /// If not, the walker steps over loops by their summaries.
    const ENTERS_LOOPS: bool = true;
    /// Whether a loop that walks out onto blank tape keeps the facts that cells near it are zero.
    /// The optimiser has no need of them: its guesses test such cells at run time.
    const LOOKS_AHEAD: bool = false;

    fn statement(&mut self, _statement: &Statement, _before: &Facts<D>) {}

    /// Whether to take both ways at this test even if constants settle it, so that a program whose
    /// data are constants is seen as its author wrote it. The walker does so unless that would lose
    /// the pointer, or enter a loop that repeats and is known to be skipped, as a comment is.
    fn doubts(&self, _statement: &Statement) -> bool {
        false
    }

    /// Adds what only the observer knows to the facts after a statement, or returns `None` if no
    /// run gets past it. It is not called for the first statement of a crossing.
    fn refine(&mut self, _statement: &Statement, after: Facts<D>) -> Option<Facts<D>> {
        Some(after)
    }

    /// Called after the body of a loop has been walked by its summary, or for a scan. `head` holds
    /// at the test. Rounds that are followed one by one, on fuel, are not reported.
    fn course(&mut self, _statement: &Statement, _course: Course, _head: &Facts<D>) {}

    /// Called before a loop is walked by its summary, if that rests on no guess. `round` is what any
    /// one round changes on its way to the test.
    fn summary(&mut self, _statement: &Statement, _entered: &Facts<D>, _round: &Facts<Change>) {}

    /// Called after the two paths of a crossing have been walked. It begins with `first`.
    fn crossing(&mut self, _first: &Statement, _crossing: &Crossing) {}
}

/// The observer of a walk that is made only for its result.
pub(super) struct Skim;

impl<D> Observer<D> for Skim {
    const ENTERS_LOOPS: bool = false;
}

/// What is known after `block` has run from `facts`, or `None` if it cannot get to its end.
pub fn facts_after<D: Domain>(block: &[Statement], facts: Facts<D>) -> Flow<D> {
    Walker::new(&Summaries::new(facts.arithmetic()), &mut Skim).block(block, Some(facts))
}

pub struct Walker<'a, D, O> {
    pub(super) summaries: &'a Summaries,
    pub(super) observer: &'a mut O,
    /// The program, if the walk began at its start.
    program: Option<&'a Program>,
    pub(super) fuel: usize,
    /// Whether this point is in a round that is being followed, on fuel.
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
            let was_sure = flow.as_ref().filter(|_| !self.is_cut_short())?.is_sure;
            let length;
            (flow, length) = self.step(block, flow?);
            if let Some(after) = &mut flow {
                // The ways through the statement have all met again, unless one has left the block.
                let has_jumped = self.breaks.is_some() || self.continues.is_some();
                after.is_sure = was_sure && !has_jumped && !self.may_have_ended;
            }
            block = &block[length..];
        }
        flow
    }

    /// Walks the first statement of `block`, or a crossing, and says how many statements that was.
    pub(super) fn step(&mut self, block: &[Statement], facts: Facts<D>) -> (Flow<D>, usize) {
        let doubted = self.observer.doubts(&block[0]).then(|| self.in_doubt(block, &facts));
        let facts = doubted.flatten().unwrap_or(facts);
        let Some((crossing, [entering, skipping])) = Crossing::find(block, &facts, self.summaries)
        else {
            return (self.statement(&block[0], facts), 1);
        };
        self.observer.statement(&block[0], &facts);
        let paths = [self.enter(&block[0], entering), Some(skipping)];
        let rest = &block[1..crossing.length()];
        let [entering, skipping] = paths.map(|path| {
            rest.iter().try_fold(path?, |facts, statement| self.statement(statement, facts))
        });
        self.observer.crossing(&block[0], &crossing);
        (Facts::join(entering, skipping), crossing.length())
    }

    /// The facts without what settles the test at the start of `block`. See [`Observer::doubts`].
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
                self.spend(facts.cost());
                let [then, otherwise] = facts.split(&branch.condition);
                let then = self.block(&branch.then, then);
                facts = Facts::join(then, self.block(&branch.otherwise, otherwise))?;
            }
            kind @ (Kind::Loop(_) | Kind::Scan(_)) => {
                let test = kind.loop_test(facts.arithmetic())?;
                let [entered, skipped] = facts.split(&test);
                let left = entered.and_then(|facts| self.enter(statement, facts));
                facts = Facts::join(skipped, left)?;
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
            // Wherever it does not fail, it does the same.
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
            Kind::SetFlag(Flag::Target, value) => facts.flag = Some(*value),
            Kind::SetFlag(..)
            | Kind::Print(..)
            | Kind::Write(_)
            | Kind::Reach(_)
            | Kind::Visit(_) => {}
            Kind::Detour(body) => {
                facts = self.block(body, Some(facts))?;
                facts.lose_pointer();
            }
            Kind::Call(_) => {
                facts.lose_pointer();
                (facts.flag, facts.input_read) = (None, None);
            }
        }
        let refined = self.observer.refine(statement, facts);
        self.may_have_ended |= refined.is_none();
        refined
    }

    /// Only a fixed input of bytes is known.
    fn read(&self, place: Place, facts: &mut Facts<D>) {
        let (
            Some(
                program @ Program {
                    fixed_input: Some(input), input_encoding: Encoding::Byte, ..
                },
            ),
            Some(read),
        ) = (self.program, facts.input_read)
        else {
            return facts.set(place, D::UNKNOWN);
        };
        let value = match (input.get(read), program.end_of_input) {
            (Some(byte), _) => D::constant(program.arithmetic.reduce((*byte).into())),
            (None, EndOfInput::Zero) => D::constant(0),
            (None, EndOfInput::Max) => D::constant(-1),
            (None, EndOfInput::Unchanged) => facts.get(place),
        };
        facts.set(place, value);
        facts.input_read = Some(input.len().min(read + 1));
    }

    /// A round in which the fuel runs out is dropped. The outermost loop that is being followed
    /// then covers it by its summary, so that each loop of a nest need not.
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
