//! Works out what a program prints, as far as that does not depend on its input.

use std::collections::HashMap;

use rustc_hash::FxHashMap;

use crate::analysis::{Domain, Facts, Observer, Value, Walker};
use crate::ir::{Encoding, Kind, Program, Statement, visit};
use crate::options::TapeShape;

/// Roughly how many statements are followed inside loops, round by round.
const FUEL: usize = 1_000_000;
/// The same if all that a program reads is known. Every print then has a note to gain.
const FUEL_WITH_KNOWN_INPUT: usize = 10_000_000;
/// How many values are remembered for one statement.
pub const MOST_VALUES: usize = 30;

pub struct Known {
    /// By the number of the statement, for those whose every value is known.
    pub printed: HashMap<usize, Printed>,
    /// The same for a program that starts by reading a line, if that line is empty.
    pub printed_without_input: HashMap<usize, Printed>,
    /// Whether some print is not among those, and so may fail.
    pub has_unknown_print: bool,
    /// Whether a move may fail.
    pub tape_may_overflow: bool,
}

/// What one statement prints. Every value is one that can be printed.
#[derive(Default)]
pub struct Printed {
    /// The first ones, in order. There are none if the statement cannot run.
    pub values: Vec<i64>,
    pub varies: bool,
    /// Whether a run may leave out some of `values`, or repeat them.
    pub is_unsure: bool,
}

impl Known {
    pub fn about(program: &Program) -> Self {
        if program.ring_size().is_some() {
            // The analysis does not know that a cell comes round again.
            return Self {
                printed: HashMap::new(),
                printed_without_input: HashMap::new(),
                has_unknown_print: true,
                tape_may_overflow: false,
            };
        }
        let sightings = Sightings::of(program, Value::Unknown);
        let width = u64::from(sightings.rightmost.abs_diff(sightings.leftmost)) + 1;
        let is_too_wide = program.tape.as_ref().is_some_and(|tape| width > tape.limit);
        let tape_may_overflow = sightings.moves_while_lost
            || is_too_wide
            || (program.tape_shape() == TapeShape::Right && sightings.leftmost < 0);
        let printed_without_input = match program.body.first().map(|first| &first.kind) {
            Some(Kind::ReadCharacters(_)) => Sightings::of(program, Value::Is(0)).numbered(program),
            _ => HashMap::new(),
        };
        let has_unknown_print = sightings.printed.values().any(Option::is_none);
        let printed = sightings.numbered(program);
        Self { printed, printed_without_input, has_unknown_print, tape_may_overflow }
    }
}

/// What a walk has seen of the prints and the moves.
struct Sightings {
    /// What `ReadCharacters` loads.
    character: Value,
    /// By the address of the statement; `None` once it has printed something unknown.
    printed: FxHashMap<*const Statement, Option<Printed>>,
    /// How far the pointer goes from where it starts, while its position is known.
    leftmost: i32,
    rightmost: i32,
    /// Whether it also moves when its position is not known.
    moves_while_lost: bool,
}

impl Sightings {
    fn of(program: &Program, character: Value) -> Self {
        let printed = FxHashMap::default();
        let mut sightings =
            Self { character, printed, leftmost: 0, rightmost: 0, moves_while_lost: false };
        let reads = |kind: &Kind| matches!(kind, Kind::Read(_) | Kind::ReadCharacters(_));
        let depends_on_input = program.fixed_input.is_none() && program.any(&reads);
        let fuel = if depends_on_input { FUEL } else { FUEL_WITH_KNOWN_INPUT };
        Walker::run(program, fuel, &mut sightings);
        sightings
    }

    fn numbered(mut self, program: &Program) -> HashMap<usize, Printed> {
        let (mut numbered, mut number) = (HashMap::new(), 0);
        visit(&program.body, &mut |statement| {
            if let Kind::Print(..) = statement.kind {
                let seen = self.printed.remove(&std::ptr::from_ref(statement));
                let printed = seen.unwrap_or_else(|| Some(Printed::default()));
                numbered.extend(printed.map(|printed| (number, printed)));
            }
            number += 1;
        });
        numbered
    }

    fn print(&mut self, statement: &Statement, value: Option<i64>, is_sure: bool) {
        let entry = self.printed.entry(statement).or_insert_with(|| Some(Printed::default()));
        let (Some(printed), Some(value)) = (entry.as_mut(), value) else { return *entry = None };
        printed.varies |= printed.values.first().is_some_and(|first| *first != value);
        // One value more than a note can hold shows that there are too many.
        if printed.values.len() <= MOST_VALUES {
            printed.values.push(value);
            printed.is_unsure |= !is_sure;
        }
    }
}

impl Observer<Value> for Sightings {
    fn refine(&mut self, statement: &Statement, mut after: Facts<Value>) -> Option<Facts<Value>> {
        match (&statement.kind, after.position()) {
            (Kind::Move(_), None) => self.moves_while_lost = true,
            (Kind::Move(_), Some(position)) => {
                self.leftmost = self.leftmost.min(position);
                self.rightmost = self.rightmost.max(position);
            }
            (Kind::ReadCharacters(places), _) => {
                places.iter().for_each(|place| after.set(*place, self.character))
            }
            (Kind::Print(encoding, value), _) => {
                let value = after.evaluate(value, None).as_constant().map(|value| match encoding {
                    Encoding::Byte => value & 0xFF,
                    Encoding::Character | Encoding::Decimal => {
                        after.arithmetic().unsigned(value) as i64
                    }
                });
                let fails = *encoding == Encoding::Character
                    && value.is_some_and(|value| !(0..=char::MAX as i64).contains(&value));
                self.print(statement, value.filter(|_| !fails), after.is_sure());
                return (!fails).then_some(after);
            }
            _ => {}
        }
        Some(after)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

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
    fn a_sequence_is_sure_only_if_the_input_has_no_say_in_it() {
        let is_sure = |text| {
            let printed = Vec::from_iter(about(text, Language::Brainfuck).printed.into_values());
            matches!(printed[..], [Printed { varies: true, is_unsure: false, .. }])
        };
        assert_eq!(["+++[.>,[-]<-]", ",[>+++[.-]<[-]]"].map(is_sure), [true; 2]);
        let unsure = ["+++[>+>+[<.>,]<<-]", ",[>+++[.-]<,]", "+++[>,[<.>[-]]<-]", "+++[.>,[]<-]"];
        assert_eq!(unsure.map(is_sure), [false; 4]);
    }

    #[test]
    fn a_value_that_cannot_be_printed_is_not_known() {
        assert!(printed("A?b-aB-", Language::Dollar).is_empty());
    }

    #[test]
    fn a_print_that_cannot_run_prints_nothing() {
        assert_eq!(printed("[.]+.", Language::Brainfuck), [vec![], vec![1]]);
    }

    #[test]
    fn the_tape_is_safe_only_while_the_pointer_is_known() {
        let overflows = |text| about(text, Language::Brainfuck).tape_may_overflow;
        assert_eq!(["<>>>", ",[>+<-]"].map(overflows), [false; 2]);
        assert_eq!(["<>>>>", ",[>,]", "+[>+]"].map(overflows), [true; 3]);
    }
}
