//! Visits every state that a program on a few cells can reach, on any input.
//!
//! A *station* is a test, a print or the end, together with where the pointer is and how much has
//! been read. A *visit* is the values of the cells on one arrival there. So the survey tells exactly
//! which way a test can go, what a print can see, and where a value wraps.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use crate::convert::inputs::Pair;
use crate::ir::flat::{Flat, Operation};
use crate::ir::{Condition, Encoding, Expr, Kind, Place, Program, Statement};
use crate::options::EndOfInput;
use crate::source::Span;

/// A program with more visits or steps than this is left to the other routes.
const MOST_VISITS: usize = 1 << 20;
const MOST_STEPS: usize = 1 << 23;
/// The characters of input wait to be read in the first two *slots*. Cells have the others.
const WAITING: usize = 2;

/// The value in each slot. Zeros at the end are left out, so that equal states compare equal.
pub type Values = SmallVec<[u64; 6]>;
/// A set of slots, one bit each.
pub type Slots = u64;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Site {
    operation: usize,
    pointer: i64,
    reads: usize,
}

#[derive(Clone, Copy)]
pub enum Event<'a> {
    Start,
    /// The way is 1 if the value is not zero.
    Test,
    /// A test of some other kind. The way is 1 if it holds.
    Comparison,
    Print(Span),
    Write(&'a [u8]),
    End,
}

pub struct Station<'a> {
    pub event: Event<'a>,
    pub has_read: bool,
    /// The slots that the event looks at.
    pub looks_at: Slots,
    pub visits: IndexSet<Values, FxBuildHasher>,
    /// One for each visit, except at the end.
    pub departures: Vec<Departure>,
    /// None for a way that no visit takes.
    pub ways: [Option<Way>; 2],
}

#[derive(Clone, Copy)]
pub struct Departure {
    /// The value that was tested or printed.
    pub shown: u64,
    pub way: usize,
    /// The visit that it leads to, at the station where that way ends.
    pub visit: usize,
}

/// The straight code from one station to the next.
#[derive(Clone, Copy)]
pub struct Way {
    pub station: usize,
    /// The slots whose values it can use, and those that it always overwrites.
    pub uses: Slots,
    pub overwrites: Slots,
}

pub struct Survey<'a> {
    /// The first is the start.
    pub stations: Vec<Station<'a>>,
    /// For each input, its visit to the start.
    pub starts: Vec<usize>,
    /// A read that can come after both characters.
    pub late_read: Option<Span>,
}

impl<'a> Survey<'a> {
    /// None if the program has too many states, or a pointer that moves by the data.
    pub fn new(program: &'a Program, pairs: &[Pair]) -> Option<Self> {
        let operations = Flat::new(&program.body, |_| false).operations;
        // A second character that is never read would only multiply the states.
        let attempt = |characters| {
            let mut surveyor = Surveyor::new(program, &operations, characters);
            (surveyor.survey(pairs), surveyor)
        };
        let (starts, surveyor) = match attempt(1) {
            (_, surveyor) if surveyor.wants_more_input => attempt(WAITING),
            done => done,
        };
        let stations = surveyor.stations.into_values().collect();
        Some(Self { stations, starts: starts?, late_read: surveyor.late_read })
    }
}

struct Surveyor<'a, 'b> {
    program: &'a Program,
    operations: &'b [Operation<'a>],
    /// How many characters are taken into account, and whether that was too few.
    characters: usize,
    wants_more_input: bool,
    /// The position on the tape of each slot after the waiting ones.
    positions: Vec<i64>,
    /// The leftmost and the rightmost position that the pointer has had.
    reached: [i64; 2],
    /// By their site, which for the start is none.
    stations: IndexMap<Option<Site>, Station<'a>, FxBuildHasher>,
    late_read: Option<Span>,
    steps: usize,
}

/// One run, on its way from a station to the next.
struct Traveller {
    site: Site,
    values: Values,
    uses: Slots,
    overwrites: Slots,
}

impl Traveller {
    fn get(&self, slot: usize) -> u64 {
        self.values.get(slot).copied().unwrap_or(0)
    }

    fn note_use(&mut self, slot: usize) {
        self.uses |= (1 << slot) & !self.overwrites;
    }

    fn set(&mut self, slot: usize, value: u64) {
        self.values.resize(self.values.len().max(slot + 1), 0);
        self.values[slot] = value;
        self.overwrites |= 1 << slot;
    }
}

impl<'a, 'b> Surveyor<'a, 'b> {
    fn new(program: &'a Program, operations: &'b [Operation<'a>], characters: usize) -> Self {
        Self {
            program,
            operations,
            characters,
            wants_more_input: false,
            positions: Vec::new(),
            reached: [0; 2],
            stations: IndexMap::default(),
            late_read: None,
            steps: 0,
        }
    }

    /// Returns each input's visit to the start.
    fn survey(&mut self, pairs: &[Pair]) -> Option<Vec<usize>> {
        // Visits are followed in the order of their arrival, which is that of their departures.
        let mut pending = VecDeque::new();
        let mut starts = Vec::new();
        for pair in pairs {
            let values = pair[..self.characters].iter().copied().map(u64::from).collect();
            starts.push(self.arrive(None, Event::Start, values, &mut pending).1);
        }
        for _ in 0..MOST_VISITS {
            let Some((from, visit)) = pending.pop_front() else { return Some(starts) };
            let (site, station) = self.stations.get_index(from)?;
            let (site, values) = (*site, station.visits[visit].clone());
            let mut run =
                Traveller { site: site.unwrap_or_default(), values, uses: 0, overwrites: 0 };
            let (shown, way) = if site.is_some() { self.pass_station(&mut run)? } else { (0, 0) };
            self.stations[from].looks_at |= std::mem::take(&mut run.uses);
            let event = self.travel(&mut run)?;
            let Traveller { site, values, uses, overwrites } = run;
            let (station, visit) = self.arrive(Some(site), event, values, &mut pending);
            let from = &mut self.stations[from];
            from.departures.push(Departure { shown, way, visit });
            let known = from.ways[way].get_or_insert(Way { station, uses, overwrites });
            (known.uses, known.overwrites) = (known.uses | uses, known.overwrites & overwrites);
        }
        None
    }

    /// Returns the station and the visit.
    fn arrive(
        &mut self,
        site: Option<Site>,
        event: Event<'a>,
        mut values: Values,
        pending: &mut VecDeque<(usize, usize)>,
    ) -> (usize, usize) {
        let entry = self.stations.entry(site);
        let number = entry.index();
        let station = entry.or_insert_with(|| Station {
            event,
            has_read: site.is_some_and(|site| site.reads > 0),
            looks_at: 0,
            visits: IndexSet::default(),
            departures: Vec::new(),
            ways: [None; 2],
        });
        if matches!(event, Event::End) {
            return (number, 0);
        }
        values.truncate(values.iter().rposition(|value| *value != 0).map_or(0, |last| last + 1));
        let (visit, is_new) = station.visits.insert_full(values);
        pending.extend(is_new.then_some((number, visit)));
        (number, visit)
    }

    /// Does the test or the print, and returns the value shown and the way taken.
    fn pass_station(&mut self, run: &mut Traveller) -> Option<(u64, usize)> {
        let operation = self.operations[run.site.operation];
        run.site.operation += 1;
        match operation {
            Operation::Test { condition, otherwise } => {
                let holds = self.holds(condition, run)?;
                if !holds {
                    run.site.operation = otherwise;
                }
                let (Condition::Zero(value) | Condition::NonZero(value)) = condition else {
                    return Some((0, usize::from(holds)));
                };
                let value = self.evaluate(value, run)?;
                Some((value, usize::from(value != 0)))
            }
            Operation::Do(Statement { kind: Kind::Print(_, value), .. }) => {
                Some((self.evaluate(value, run)? & 0xFF, 0))
            }
            Operation::Do(Statement { kind: Kind::Write(bytes), .. }) => {
                Some(((*bytes.first()?).into(), 0))
            }
            _ => None,
        }
    }

    /// Runs on to the next station.
    fn travel(&mut self, run: &mut Traveller) -> Option<Event<'a>> {
        while self.steps < MOST_STEPS {
            self.steps += 1;
            let statement = match self.operations[run.site.operation] {
                Operation::Halt => return Some(Event::End),
                Operation::Test {
                    condition: Condition::Zero(_) | Condition::NonZero(_), ..
                } => {
                    return Some(Event::Test);
                }
                Operation::Test { .. } => return Some(Event::Comparison),
                Operation::Jump(to) | Operation::Repeat { head: to, .. } => {
                    run.site.operation = to;
                    continue;
                }
                Operation::LeaveOnDetour | Operation::ReturnFromDetour => return None,
                Operation::Do(statement) => statement,
            };
            match &statement.kind {
                Kind::Print(Encoding::Byte, _) => return Some(Event::Print(statement.span)),
                Kind::Write(bytes) => return Some(Event::Write(bytes)),
                Kind::Move(distance) | Kind::Slide(distance) => {
                    run.site.pointer += i64::from(*distance);
                    self.reach(run.site.pointer)?;
                }
                Kind::Reach(_) => {}
                Kind::Read(place) => self.read(*place, statement.span, run)?,
                kind => {
                    let mut results: SmallVec<[(usize, u64); 4]> = smallvec![];
                    for (place, value) in kind.stores()? {
                        results.push((self.slot(place, run)?, self.evaluate(&value, run)?));
                    }
                    results.into_iter().for_each(|(slot, value)| run.set(slot, value));
                }
            }
            run.site.operation += 1;
        }
        None
    }

    fn read(&mut self, place: Place, span: Span, run: &mut Traveller) -> Option<()> {
        let (waiting, mut character) = (run.site.reads, 0);
        if waiting == WAITING {
            self.late_read.get_or_insert(span);
        } else if waiting == self.characters {
            self.wants_more_input = true;
            return None;
        } else {
            run.note_use(waiting);
            character = run.get(waiting);
            run.set(waiting, 0);
            run.site.reads += 1;
        }
        let slot = self.slot(place, run)?;
        match (character, self.program.end_of_input) {
            (0, EndOfInput::Unchanged) => {}
            (0, EndOfInput::Max) => run.set(slot, self.program.arithmetic.unsigned(-1)),
            _ => run.set(slot, character),
        }
        Some(())
    }

    /// None if the tape may have passed its limit.
    fn reach(&mut self, position: i64) -> Option<()> {
        self.reached = [self.reached[0].min(position), self.reached[1].max(position)];
        (self.reached[0].abs_diff(self.reached[1]) < self.program.tape.as_ref()?.limit)
            .then_some(())
    }

    /// None if there are more cells than [`Slots`] has room for.
    fn slot(&mut self, place: Place, run: &Traveller) -> Option<usize> {
        let position = run.site.pointer + i64::from(place.offset()?);
        let index = self.positions.iter().position(|known| *known == position);
        let slot = WAITING + index.unwrap_or(self.positions.len());
        if index.is_none() {
            self.reach(position)?;
            self.positions.push(position);
        }
        (slot < Slots::BITS as usize).then_some(slot)
    }

    fn evaluate(&mut self, value: &Expr, run: &mut Traveller) -> Option<u64> {
        let (arithmetic, mut fits) = (self.program.arithmetic, true);
        let result = arithmetic.evaluate(value, &mut |place| {
            let slot = self.slot(place, run);
            fits &= slot.is_some();
            slot.inspect(|slot| run.note_use(*slot)).map_or(0, |slot| run.get(slot))
        });
        fits.then_some(result)
    }

    fn holds(&mut self, condition: &Condition, run: &mut Traveller) -> Option<bool> {
        Some(match condition {
            Condition::Always => true,
            Condition::Zero(value) => self.evaluate(value, run)? == 0,
            Condition::NonZero(value) => self.evaluate(value, run)? != 0,
            Condition::Less(left, right) => {
                self.evaluate(left, run)? < self.evaluate(right, run)?
            }
            Condition::All(tests) => tests
                .iter()
                .try_fold(true, |so_far, test| Some(so_far && self.holds(test, run)?))?,
            Condition::FlagIs(..) | Condition::FlagIsNot(..) => return None,
        })
    }
}
