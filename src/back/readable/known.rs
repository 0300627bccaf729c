//! Works out what a program prints, as far as that does not depend on its input.
//!
//! It follows the program with values that are either known or not. Where a test is not known it
//! takes both ways, and keeps what they agree on when they meet again.

use std::collections::{BTreeMap, HashMap};

use crate::ir::{Atom, Condition, Encoding, Expr, Kind, Loop, Place, Program, Statement, visit};
use crate::options::EndOfInput;

/// Statements followed inside loops and ifs, and cells copied, before the analysis gives up.
const FUEL: usize = 500_000;
/// After this many rounds of one loop, only what stays the same from round to round is kept.
const MOST_ROUNDS: usize = 2_000;
/// How many values are remembered for one statement.
pub const MOST_VALUES: usize = 30;

pub struct Known {
    /// By the number of the statement, for those whose every value is known.
    pub printed: HashMap<usize, Printed>,
    /// The same for a program that starts by reading a line, if that line is empty.
    pub printed_without_input: HashMap<usize, Printed>,
    pub tape_may_overflow: bool,
}

/// What one statement prints. Every value is one that can be printed.
#[derive(Default)]
pub struct Printed {
    /// The first ones, in order.
    pub values: Vec<i64>,
    pub varies: bool,
}

impl Known {
    pub fn about(program: &Program) -> Self {
        let (printed, tape_may_overflow) = Analysis::run(program, None);
        let printed_without_input = match program.body.first().map(|first| &first.kind) {
            Some(Kind::ReadCharacters(_)) => Analysis::run(program, Some(0)).0,
            _ => HashMap::new(),
        };
        Self { printed, printed_without_input, tape_may_overflow }
    }
}

type Value = Option<i64>;

#[derive(Clone, Default, PartialEq)]
struct State {
    variables: Vec<Value>,
    flag: Option<u32>,
    /// How much of the fixed input has been read.
    read: Option<usize>,
    cells: BTreeMap<i64, Value>,
    pointer: i64,
    /// Whether the pointer could be anywhere. Until then, the cells that are not listed are zero.
    is_lost: bool,
}

impl State {
    fn get(&self, place: Place) -> Value {
        match place {
            Place::Variable(index) => self.variables[index as usize],
            _ => self.cell(self.pointer),
        }
    }

    fn cell(&self, position: i64) -> Value {
        self.cells.get(&position).copied().unwrap_or((!self.is_lost).then_some(0))
    }

    fn set(&mut self, place: Place, value: Value) {
        match place {
            Place::Variable(index) => self.variables[index as usize] = value,
            _ => _ = self.cells.insert(self.pointer, value),
        }
    }

    /// What holds whichever of the two states the program is in.
    fn join(&self, other: &Self) -> Self {
        fn agreed<T: PartialEq>(left: Option<T>, right: Option<T>) -> Option<T> {
            left.filter(|left| Some(left) == right.as_ref())
        }
        let is_aligned = self.pointer == other.pointer;
        let positions = self.cells.keys().chain(other.cells.keys()).filter(|_| is_aligned);
        let variables = self.variables.iter().zip(&other.variables);
        Self {
            variables: variables.map(|(left, right)| agreed(*left, *right)).collect(),
            flag: agreed(self.flag, other.flag),
            read: agreed(self.read, other.read),
            cells: positions.map(|at| (*at, agreed(self.cell(*at), other.cell(*at)))).collect(),
            pointer: self.pointer,
            is_lost: self.is_lost || other.is_lost || !is_aligned,
        }
    }

    /// Whether a loop's next round could tell nothing that this one did not.
    fn covers(&self, joined: &Self) -> bool {
        let knows = |(position, _): (&i64, _)| self.cell(*position) == joined.cell(*position);
        (&self.variables, self.flag, self.read, self.is_lost)
            == (&joined.variables, joined.flag, joined.read, joined.is_lost)
            && self.cells.iter().chain(&joined.cells).all(knows)
    }

    fn outcome(&self, condition: &Condition) -> Option<bool> {
        match condition {
            Condition::Always => Some(true),
            Condition::Zero(value) => Some(self.get(value.as_place()?)? == 0),
            Condition::NonZero(value) => Some(self.get(value.as_place()?)? != 0),
            Condition::FlagIs(_, value) => Some(self.flag? == *value),
            Condition::FlagIsNot(_, value) => Some(self.flag? != *value),
            Condition::Less(..) | Condition::All(_) => None,
        }
    }

    /// The state in which `condition` has come out as `outcome`.
    fn assuming(mut self, condition: &Condition, outcome: bool) -> Self {
        if let (Condition::Zero(value), true) | (Condition::NonZero(value), false) =
            (condition, outcome)
            && let Some(place) = value.as_place()
        {
            self.set(place, Some(0));
        }
        self
    }
}

/// The state at some point of the program, or `None` if control cannot get there.
type Flow = Option<State>;

fn merge(left: Flow, right: Flow) -> Flow {
    match (left, right) {
        (Some(left), Some(right)) => Some(left.join(&right)),
        (left, right) => left.or(right),
    }
}

#[derive(Default)]
struct Jumps {
    breaks: Flow,
    continues: Flow,
}

struct OutOfFuel;

struct Analysis<'a> {
    program: &'a Program,
    /// What `ReadCharacters` loads.
    character: Value,
    fuel: usize,
    /// By the address of the statement; `None` once it has printed something unknown.
    printed: HashMap<*const Statement, Option<Printed>>,
    reached: (i64, i64),
    moves_while_lost: bool,
}

impl<'a> Analysis<'a> {
    fn run(program: &'a Program, character: Value) -> (HashMap<usize, Printed>, bool) {
        let (printed, reached) = (HashMap::new(), (0, 0));
        let mut analysis =
            Self { program, character, fuel: FUEL, printed, reached, moves_while_lost: false };
        let all = |value| vec![value; program.variables.len()];
        let mut flow = Some(State {
            variables: all(Some(0)),
            flag: Some(0),
            read: Some(0),
            ..State::default()
        });
        for statement in &program.body {
            let Some(state) = flow else { break };
            flow =
                analysis.statement(statement, state, &mut Jumps::default()).unwrap_or_else(|_| {
                    visit(std::slice::from_ref(statement), &mut |it| analysis.give_up_on(it));
                    Some(State { variables: all(None), is_lost: true, ..State::default() })
                });
        }

        let (mut printed, mut number) = (HashMap::new(), 0);
        visit(&program.body, &mut |statement| {
            let values = analysis.printed.remove(&std::ptr::from_ref(statement)).flatten();
            printed.extend(values.map(|values| (number, values)));
            number += 1;
        });
        let width = analysis.reached.1.abs_diff(analysis.reached.0) + 1;
        let is_too_wide = program.tape.as_ref().is_some_and(|tape| width > tape.limit);
        (printed, analysis.moves_while_lost || is_too_wide)
    }

    fn give_up_on(&mut self, statement: &Statement) {
        match statement.kind {
            Kind::Print(..) => _ = self.printed.insert(statement, None),
            Kind::Move(_) => self.moves_while_lost = true,
            _ => {}
        }
    }

    fn spend(&mut self, fuel: usize) -> Result<(), OutOfFuel> {
        self.fuel = self.fuel.saturating_sub(fuel);
        if self.fuel == 0 { Err(OutOfFuel) } else { Ok(()) }
    }

    fn block(
        &mut self,
        block: &[Statement],
        mut state: State,
        jumps: &mut Jumps,
    ) -> Result<Flow, OutOfFuel> {
        self.spend(1 + block.len())?;
        for statement in block {
            let Some(next) = self.statement(statement, state, jumps)? else { return Ok(None) };
            state = next;
        }
        Ok(Some(state))
    }

    fn statement(
        &mut self,
        statement: &Statement,
        mut state: State,
        jumps: &mut Jumps,
    ) -> Result<Flow, OutOfFuel> {
        let reduce = |value| self.program.arithmetic.reduce(value);
        match &statement.kind {
            Kind::Add { place, amount } => {
                let sum = state.get(*place).and_then(|value| value.checked_add(*amount));
                state.set(*place, sum.map(reduce));
            }
            Kind::Set { place, value } => state.set(*place, Some(*value)),
            Kind::Move(distance) => {
                state.pointer += i64::from(*distance);
                self.reached =
                    (state.pointer.min(self.reached.0), state.pointer.max(self.reached.1));
                self.moves_while_lost |= state.is_lost;
            }
            Kind::Print(encoding, value) => {
                self.print(statement, *encoding, self.value(value, &state))
            }
            Kind::Read(place) => {
                let input = self.program.fixed_input.as_ref().zip(state.read);
                let value = input.and_then(|(input, read)| match input.get(read) {
                    Some(byte) => Some(reduce((*byte).into())),
                    None => match self.program.end_of_input {
                        EndOfInput::Zero => Some(0),
                        EndOfInput::Unchanged => state.get(*place),
                        EndOfInput::Max => Some(-1),
                    },
                });
                state.set(*place, value);
                state.read = input.map(|(input, read)| input.len().min(read + 1));
            }
            Kind::ReadCharacters(places) => {
                places.iter().for_each(|place| state.set(*place, self.character))
            }
            Kind::SetFlag(_, value) => state.flag = Some(*value),
            Kind::If(it) => {
                let mut flow = None;
                for (arm, outcome) in [(&it.then, true), (&it.otherwise, false)] {
                    if state.outcome(&it.condition) != Some(!outcome) {
                        let start = state.clone().assuming(&it.condition, outcome);
                        flow = merge(flow, self.block(arm, start, jumps)?);
                    }
                }
                return Ok(flow);
            }
            Kind::Loop(it) => return self.repeat(it, state),
            kind @ (Kind::Break | Kind::Continue) => {
                let goal =
                    if *kind == Kind::Break { &mut jumps.breaks } else { &mut jumps.continues };
                *goal = merge(goal.take(), Some(state));
                return Ok(None);
            }
            Kind::Halt | Kind::Fail(_) => return Ok(None),
            _ => return Err(OutOfFuel),
        }
        Ok(Some(state))
    }

    fn repeat(&mut self, it: &Loop, mut state: State) -> Result<Flow, OutOfFuel> {
        let mut jumps = Jumps::default();
        let round = |this: &mut Self, state, jumps: &mut Jumps| {
            Ok(merge(this.block(&it.body, state, jumps)?, jumps.continues.take()))
        };
        for _ in 0..MOST_ROUNDS {
            match state.outcome(&it.condition) {
                Some(false) => return Ok(merge(jumps.breaks, Some(state))),
                Some(true) if jumps.breaks.is_none() => match round(self, state, &mut jumps)? {
                    Some(next) => state = next,
                    None => return Ok(jumps.breaks),
                },
                _ => break,
            }
        }
        // The number of rounds is not known. Forget what a round changes, until it changes nothing.
        loop {
            self.spend(1 + state.cells.len())?;
            let next = round(self, state.clone(), &mut jumps)?;
            match next.map(|next| state.join(&next)) {
                Some(joined) if !state.covers(&joined) => state = joined,
                _ => break,
            }
        }
        let can_end = state.outcome(&it.condition) != Some(true);
        Ok(merge(jumps.breaks, can_end.then(|| state.assuming(&it.condition, false))))
    }

    /// Plain IR prints a place, or an operation on a place and a constant.
    fn value(&self, value: &Expr, state: &State) -> Value {
        let arithmetic = self.program.arithmetic;
        let known = arithmetic.rewrite(value, &|atom| match atom {
            Atom::Place(place) => state.get(*place).map(Expr::constant),
            Atom::Apply(..) => None,
        });
        Some(arithmetic.unsigned(known.as_constant()?) as i64)
    }

    fn print(&mut self, statement: &Statement, encoding: Encoding, value: Value) {
        let value = value.filter(|value| encoding.encode(*value, &mut Vec::new()).is_ok());
        let value =
            value.map(|value| if encoding == Encoding::Byte { value & 0xFF } else { value });
        let record = self.printed.entry(statement).or_insert_with(|| Some(Printed::default()));
        match (record.as_mut(), value) {
            (Some(printed), Some(value)) => {
                printed.varies |= printed.values.first().is_some_and(|first| *first != value);
                if printed.values.len() <= MOST_VALUES {
                    printed.values.push(value);
                }
            }
            _ => *record = None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::{Language, parse};
    use crate::options::Options;
    use crate::source::Source;

    fn about(text: &str, language: Language) -> Known {
        let options = Options { tape_limit: 4, ..Options::default() };
        Known::about(&parse(&Source::new("test", text), language, &options).unwrap())
    }

    fn printed(text: &str, language: Language) -> Vec<Vec<i64>> {
        let printed: BTreeMap<_, _> = about(text, language).printed.into_iter().collect();
        printed.into_values().map(|printed| printed.values).collect()
    }

    #[test]
    fn known_loops_are_followed() {
        assert_eq!(printed("+++[.>++<-]>.", Language::Brainfuck), [vec![3, 2, 1], vec![6]]);
    }

    #[test]
    fn a_loop_on_input_forgets_only_what_it_changes() {
        assert_eq!(printed(">>+++<<,[.>+<-].>.>.", Language::Brainfuck), [[0], [3]]);
        assert_eq!(printed("+>,[>]+.<.", Language::Brainfuck), [[1]]);
        assert_eq!(printed("A?b-aB++\n$", Language::Dollar), [[2]]);
    }

    #[test]
    fn a_value_that_cannot_be_printed_is_not_known() {
        assert!(printed("A?b-aB-", Language::Dollar).is_empty());
    }

    #[test]
    fn the_tape_is_safe_only_while_the_pointer_is_known() {
        let overflows = |text| about(text, Language::Brainfuck).tape_may_overflow;
        assert_eq!(["<>>>", ",[>+<-]"].map(overflows), [false; 2]);
        assert_eq!(["<>>>>", ",[>,]", "+[>+]"].map(overflows), [true; 3]);
    }
}
