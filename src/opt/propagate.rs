//! Drops what the [analysis](crate::analysis) shows to be decided.
//!
//! - A known cell becomes its constant: `[-]++.` prints 2.
//! - A loop or an arm that cannot run goes: the second loop of `[…][…]`.
//! - A loop that cannot have a second round becomes an `if`.
//! - The loops of a [`Crossing`] become one `if` with an `else`.
//!
//! While the walker runs, this takes a note on each statement. Then it rebuilds the program from those.

use rustc_hash::{FxHashMap, FxHashSet};

use super::push_branch;
use crate::analysis::{Course, Crossing, Domain, Facts, Observer, Value, Walker};
use crate::ir::{Arithmetic, Block, Condition, Expr, If, Kind, Place, Program, Statement};

/// Unbounded constants above this stay in their variables, so that folding them cannot overflow.
const LARGEST_UNBOUNDED: u64 = 1 << 31;

pub fn run(program: &mut Program) {
    rebuild(program, Goal::Optimise);
}

/// Turns loops into `if`s for code that people will read. It folds no value, and where it can, it
/// keeps even the tests that constants settle.
pub fn find_ifs(program: &mut Program) {
    rebuild(program, Goal::FindIfs);
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Optimise,
    FindIfs,
}

fn rebuild(program: &mut Program, goal: Goal) {
    let mut notebook = Notebook {
        arithmetic: program.arithmetic,
        goal,
        reached: FxHashSet::default(),
        by_address: FxHashMap::default(),
        blank: Note::default(),
    };
    Walker::run(program, 0, &mut notebook);
    program.blocks_mut().for_each(|body| *body = notebook.block(body));
}

/// What the walker has shown of each statement.
struct Notebook {
    arithmetic: Arithmetic,
    goal: Goal,
    reached: FxHashSet<*const Statement>,
    /// Most statements have the `blank` note, and are not listed here.
    by_address: FxHashMap<*const Statement, Note>,
    blank: Note,
}

#[derive(Default)]
struct Note {
    finding: Finding,
    /// `None` for a loop or a scan that is never entered.
    course: Option<Course>,
    /// Whether a loop's test holds after every round.
    test_always_holds: bool,
    /// The crossing that begins with this statement.
    crossing: Option<Box<Crossing>>,
}

#[derive(Default)]
enum Finding {
    #[default]
    Nothing,
    /// Both paths of a crossing come to the statement, so the facts of neither may be used.
    SeenTwice,
    /// The statement stores only what is there already.
    Needless,
    /// What a statement without a test comes to.
    Simpler(Kind),
    /// What the test of an `if`, or the first one of a loop or a scan, comes to.
    Outcome(bool),
    /// The test of an `if` is still open, but some of its parts are known.
    SimplerTest(Box<Condition>),
}

impl Observer<Value> for Notebook {
    fn statement(&mut self, statement: &Statement, before: &Facts<Value>) {
        if !self.reached.insert(statement) {
            // What is true on one path of a crossing need not be on the other.
            let note = self.by_address.entry(statement).or_default();
            // A loop that only one path enters goes only into that path's arm, where it is sure to be
            // entered. The optimiser's next run finds that anyway, but `find_ifs` would doubt it.
            let is_entered_by_one = self.goal == Goal::FindIfs
                && matches!(statement.kind, Kind::Loop(_))
                && matches!(
                    (&note.finding, examine(&statement.kind, before)),
                    (Finding::Outcome(first), Finding::Outcome(second)) if *first != second
                );
            note.finding =
                if is_entered_by_one { Finding::Outcome(true) } else { Finding::SeenTwice };
            note.crossing = None;
            return;
        }
        let finding = examine(&statement.kind, before);
        let is_wanted = self.goal == Goal::Optimise || matches!(finding, Finding::Outcome(_));
        if is_wanted && !matches!(finding, Finding::Nothing) {
            self.by_address.entry(statement).or_default().finding = finding;
        }
    }

    fn doubts(&self, _statement: &Statement) -> bool {
        self.goal == Goal::FindIfs
    }

    fn course(&mut self, statement: &Statement, course: Course, head: &Facts<Value>) {
        let note = self.by_address.entry(statement).or_default();
        let is_agreed = note.course.is_none_or(|earlier| earlier == course);
        note.course = Some(if is_agreed { course } else { Course::Repeats });
        note.test_always_holds =
            statement.kind.condition().is_some_and(|test| head.decide(test) == Some(true));
    }

    fn crossing(&mut self, first: &Statement, crossing: &Crossing) {
        let note = self.by_address.entry(first).or_default();
        if !matches!(note.finding, Finding::SeenTwice) {
            note.crossing = Some(Box::new(crossing.clone()));
        }
    }
}

fn constant_in(place: Place, facts: &Facts<Value>) -> Option<i64> {
    let is_safe =
        |value: &i64| facts.arithmetic().is_wrapping() || value.unsigned_abs() <= LARGEST_UNBOUNDED;
    facts.get(place).as_constant().filter(is_safe)
}

/// What `facts`, which hold in front of a statement, make of it.
fn examine(kind: &Kind, facts: &Facts<Value>) -> Finding {
    let arithmetic = facts.arithmetic();
    let simplify = |value: &Expr| {
        arithmetic.substitute(value, |place| constant_in(place, facts).map(Expr::constant))
    };
    let mut has_known_place = false;
    kind.each_place(&mut |place| has_known_place |= constant_in(place, facts).is_some());

    if let Some(test) = kind.loop_test(arithmetic) {
        return facts.decide(&test).map_or(Finding::Nothing, Finding::Outcome);
    }
    match kind {
        Kind::If(branch) => match (facts.decide(&branch.condition), &branch.condition) {
            (Some(outcome), _) => Finding::Outcome(outcome),
            (None, Condition::All(tests)) => {
                let open = tests.iter().filter(|test| facts.decide(test).is_none());
                Finding::SimplerTest(Box::new(Condition::all(open.map(|test| test.map(simplify)))))
            }
            (None, test) if has_known_place => Finding::SimplerTest(Box::new(test.map(simplify))),
            (None, _) => Finding::Nothing,
        },
        Kind::Print(encoding, value) if has_known_place || value.terms().is_empty() => {
            let value = simplify(value);
            let Some(constant) = value.as_constant() else {
                return Finding::Simpler(Kind::print(*encoding, value));
            };
            let mut bytes = Vec::new();
            match encoding.encode(constant, arithmetic, &mut bytes) {
                Ok(()) => Finding::Simpler(Kind::Write(bytes.into())),
                Err(fault) => Finding::Simpler(Kind::Fail(Box::new(fault))),
            }
        }
        _ if has_known_place && kind.is_store() => {
            let stores = kind.stores().into_iter().flatten();
            let may_change_place = |(place, value): &(Place, Expr)| {
                value.as_constant().is_none_or(|value| Some(value) != constant_in(*place, facts))
            };
            let simplified = stores.map(|(place, value)| (place, simplify(&value)));
            Kind::assign(simplified.filter(may_change_place))
                .map_or(Finding::Needless, Finding::Simpler)
        }
        _ => Finding::Nothing,
    }
}

/// What a loop or a scan does once it has been entered.
struct Entered {
    body: Block,
    /// Whether running `body` once is all that it does.
    is_once: bool,
}

/// The second half of the pass: rebuilding the program from the notes.
impl Notebook {
    /// `None` for a statement that cannot run.
    fn note(&self, statement: &Statement) -> Option<&Note> {
        let address = std::ptr::from_ref(statement);
        self.reached
            .contains(&address)
            .then(|| self.by_address.get(&address).unwrap_or(&self.blank))
    }

    fn block(&self, mut block: &[Statement]) -> Block {
        let mut output = Block::with_capacity(block.len());
        // A statement without a note cannot run, and nor can those after it.
        while let [first, rest @ ..] = block
            && let Some(note) = self.note(first)
        {
            block = rest;
            match &note.crossing {
                None => self.statement(first, note, &mut output),
                Some(crossing) => {
                    self.crossing(first, note, rest, crossing, &mut output);
                    block = &rest[crossing.takers.len()..];
                }
            }
        }
        output
    }

    fn statement(&self, statement: &Statement, note: &Note, output: &mut Block) {
        let span = statement.span;
        match (&statement.kind, &note.finding) {
            (_, Finding::Needless) => {}
            (_, Finding::Simpler(kind)) => output.push(kind.clone().at(span)),
            (Kind::If(branch), Finding::Outcome(outcome)) => {
                output.extend(self.block(if *outcome { &branch.then } else { &branch.otherwise }))
            }
            (Kind::If(branch), finding) => {
                let test =
                    if let Finding::SimplerTest(test) = finding { test } else { &branch.condition };
                let (then, otherwise) = (self.block(&branch.then), self.block(&branch.otherwise));
                push_branch(
                    If { condition: test.clone(), then, otherwise, ..**branch },
                    span,
                    output,
                );
            }
            (Kind::Loop(_) | Kind::Scan(_), _) => self.loop_or_scan(statement, note, output),
            _ => output.push(statement.clone()),
        }
    }

    fn loop_or_scan(&self, statement: &Statement, note: &Note, output: &mut Block) {
        let is_never_entered = note.course.is_none();
        if is_never_entered {
            return;
        }
        let Entered { body, is_once } = self.once_entered(statement, note);
        let is_surely_entered = matches!(note.finding, Finding::Outcome(true));
        let span = statement.span;
        match (&statement.kind, statement.kind.loop_test(self.arithmetic)) {
            _ if is_once && is_surely_entered => output.extend(body),
            (_, Some(test)) if is_once => {
                output.push(Kind::branch(test.into_owned(), body, Block::new()).at(span))
            }
            (Kind::Loop(repeated), Some(test)) => {
                let is_endless = is_surely_entered && note.test_always_holds;
                let test = if is_endless { Condition::Always } else { test.into_owned() };
                output.push(Kind::repeat(test, body, repeated.end).at(span));
            }
            _ => output.push(statement.clone()),
        }
    }

    fn once_entered(&self, statement: &Statement, note: &Note) -> Entered {
        let span = statement.span;
        let once = |body| Entered { body, is_once: true };
        match (&statement.kind, note.course) {
            (Kind::Loop(repeated), course) => match self.block(&repeated.body) {
                body if course != Some(Course::Repeats) => once(body),
                // A round that does nothing cannot change the test.
                body if body.is_empty() => once(vec![Kind::hang(span).at(span)]),
                body => Entered { body, is_once: false },
            },
            (_, Some(Course::Once(Some(distance)))) => once(vec![Kind::Move(distance).at(span)]),
            _ => Entered { body: Block::new(), is_once: false },
        }
    }

    /// Gives each of the two paths an arm, with the statements that it takes on the way to the other.
    fn crossing(
        &self,
        first: &Statement,
        note: &Note,
        rest: &[Statement],
        crossing: &Crossing,
        output: &mut Block,
    ) {
        let (mut then, mut otherwise) = (self.once_entered(first, note).body, Block::new());
        for (statement, takers) in rest.iter().zip(&crossing.takers) {
            let Some(note) = self.note(statement) else { break };
            if takers.entering {
                self.statement(statement, note, &mut then);
            }
            if takers.skipping {
                self.statement(statement, note, &mut otherwise);
            }
        }
        let test = first.kind.loop_test(self.arithmetic);
        output.extend(
            test.map(|test| Kind::branch(test.into_owned(), then, otherwise).at(first.span)),
        );
    }
}
