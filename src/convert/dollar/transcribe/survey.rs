//! Visits every state that a program on a few cells can reach, on any input.
//!
//! - A *station* is the start, a test, a print or the end, together with where the pointer is and
//!   how much has been read.
//! - A *visit* is the values of the cells on one arrival at a station.
//! - A *way* is the straight code from one station to the next. A test has two, and a print has
//!   one.
//! - A *slot* is the number under which a cell's value is kept. Cells get them in the order of
//!   their first use.
//!
//! Take `,[.-]` for the inputs 1 and 2. The test of the loop is a station with three visits, on
//! which the cell holds 1, 2 and 0. Two of them take the way to the print, and one takes the way to
//! the end. So the survey tells exactly which way a test can go, what a print can see, and where a
//! value wraps.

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
/// The characters of input wait to be read in the first two slots. Cells have the others.
const INPUT_SLOTS: usize = 2;

/// The value in each slot. Zeros at the end are left out, so that equal states compare equal.
pub type Values = SmallVec<[u64; 6]>;
/// A set of slots, one bit each.
pub type SlotSet = u64;

/// The index of the station where every run begins.
pub const START: usize = 0;
/// The indices into [`Station::ways`] of a test. A comparison that holds counts as not zero.
pub const ON_ZERO: usize = 0;
pub const ON_NON_ZERO: usize = 1;
/// The index of the one way out of any other station.
pub const ONWARD: usize = 0;

/// What tells one station from another.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct StationSite {
    operation: usize,
    pointer: i64,
    /// How many characters have been read, counting no further than two.
    reads: usize,
}

#[derive(Clone, Copy)]
pub enum StationEvent<'a> {
    Start,
    /// A test for zero.
    Test,
    /// A test of some other kind, which only the optimiser writes.
    Comparison,
    Print(Span),
    /// A print of bytes that are always the same.
    Write(&'a [u8]),
    End,
}

pub struct Station<'a> {
    pub event: StationEvent<'a>,
    pub has_read: bool,
    /// The slots that the event looks at.
    pub looks_at: SlotSet,
    pub visits: IndexSet<Values, FxBuildHasher>,
    /// One for each visit, except at the end.
    pub departures: Vec<Departure>,
    /// None for a way that no visit takes.
    pub ways: [Option<Way>; 2],
}

/// How one visit leaves its station.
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
    pub uses: SlotSet,
    pub overwrites: SlotSet,
}

pub struct Survey<'a> {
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
            (_, surveyor) if surveyor.wants_more_input => attempt(INPUT_SLOTS),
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
    leftmost: i64,
    rightmost: i64,
    /// By their site, which for the start is none.
    stations: IndexMap<Option<StationSite>, Station<'a>, FxBuildHasher>,
    late_read: Option<Span>,
    steps: usize,
}

/// One visit to one station, both by their index.
#[derive(Clone, Copy)]
struct Arrival {
    station: usize,
    visit: usize,
}

/// What happens at a station on one visit.
struct Passing {
    /// The value that is tested or printed.
    shown: u64,
    way: usize,
}

/// One run, on its way from a station to the next.
struct Traveller {
    site: StationSite,
    values: Values,
    uses: SlotSet,
    overwrites: SlotSet,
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
            leftmost: 0,
            rightmost: 0,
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
            starts.push(self.arrive(None, StationEvent::Start, values, &mut pending).visit);
        }
        for _ in 0..MOST_VISITS {
            let Some(Arrival { station: from, visit }) = pending.pop_front() else {
                return Some(starts);
            };
            let (site, station) = self.stations.get_index(from)?;
            let (site, values) = (*site, station.visits[visit].clone());
            let mut traveller =
                Traveller { site: site.unwrap_or_default(), values, uses: 0, overwrites: 0 };
            let Passing { shown, way } = match site {
                Some(_) => self.pass_station(&mut traveller)?,
                None => Passing { shown: 0, way: ONWARD },
            };
            self.stations[from].looks_at |= std::mem::take(&mut traveller.uses);
            let event = self.travel(&mut traveller)?;
            let Traveller { site, values, uses, overwrites } = traveller;
            let Arrival { station, visit } = self.arrive(Some(site), event, values, &mut pending);
            let from = &mut self.stations[from];
            from.departures.push(Departure { shown, way, visit });
            let known = from.ways[way].get_or_insert(Way { station, uses, overwrites });
            (known.uses, known.overwrites) = (known.uses | uses, known.overwrites & overwrites);
        }
        None
    }

    /// Notes a visit. If it is new, it joins those that are `pending`.
    fn arrive(
        &mut self,
        site: Option<StationSite>,
        event: StationEvent<'a>,
        mut values: Values,
        pending: &mut VecDeque<Arrival>,
    ) -> Arrival {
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
        if matches!(event, StationEvent::End) {
            return Arrival { station: number, visit: 0 };
        }
        values.truncate(values.iter().rposition(|value| *value != 0).map_or(0, |last| last + 1));
        let (visit, is_new) = station.visits.insert_full(values);
        let arrival = Arrival { station: number, visit };
        if is_new {
            pending.push_back(arrival);
        }
        arrival
    }

    /// Does the test or the print.
    fn pass_station(&mut self, traveller: &mut Traveller) -> Option<Passing> {
        let operation = self.operations[traveller.site.operation];
        traveller.site.operation += 1;
        match operation {
            Operation::Test { condition, otherwise } => {
                let holds = self.holds(condition, traveller)?;
                if !holds {
                    traveller.site.operation = otherwise;
                }
                let (Condition::Zero(value) | Condition::NonZero(value)) = condition else {
                    return Some(Passing {
                        shown: 0,
                        way: if holds { ON_NON_ZERO } else { ON_ZERO },
                    });
                };
                let value = self.evaluate(value, traveller)?;
                Some(Passing { shown: value, way: if value == 0 { ON_ZERO } else { ON_NON_ZERO } })
            }
            Operation::Do(Statement { kind: Kind::Print(_, value), .. }) => {
                let lowest_byte = self.evaluate(value, traveller)? as u8;
                Some(Passing { shown: lowest_byte.into(), way: ONWARD })
            }
            Operation::Do(Statement { kind: Kind::Write(bytes), .. }) => {
                Some(Passing { shown: (*bytes.first()?).into(), way: ONWARD })
            }
            _ => None,
        }
    }

    /// Runs on to the next station. None if the survey has to be given up, here and in all the
    /// methods below.
    fn travel(&mut self, traveller: &mut Traveller) -> Option<StationEvent<'a>> {
        while self.steps < MOST_STEPS {
            self.steps += 1;
            let statement = match self.operations[traveller.site.operation] {
                Operation::Halt => return Some(StationEvent::End),
                Operation::Test {
                    condition: Condition::Zero(_) | Condition::NonZero(_), ..
                } => {
                    return Some(StationEvent::Test);
                }
                Operation::Test { .. } => return Some(StationEvent::Comparison),
                Operation::Jump(to) | Operation::Repeat { head: to, .. } => {
                    traveller.site.operation = to;
                    continue;
                }
                Operation::LeaveOnDetour | Operation::ReturnFromDetour => return None,
                Operation::Do(statement) => statement,
            };
            match &statement.kind {
                Kind::Print(Encoding::Byte, _) => return Some(StationEvent::Print(statement.span)),
                Kind::Write(bytes) => return Some(StationEvent::Write(bytes)),
                Kind::Move(distance) | Kind::Slide(distance) => {
                    traveller.site.pointer += i64::from(*distance);
                    self.reach(traveller.site.pointer)?;
                }
                Kind::Reach(_) => {}
                Kind::Read(place) => self.read(*place, statement.span, traveller)?,
                kind => {
                    // All values are worked out before any is stored.
                    let mut results: SmallVec<[(usize, u64); 4]> = smallvec![];
                    for (place, value) in kind.stores()? {
                        results.push((
                            self.slot(place, traveller)?,
                            self.evaluate(&value, traveller)?,
                        ));
                    }
                    results.into_iter().for_each(|(slot, value)| traveller.set(slot, value));
                }
            }
            traveller.site.operation += 1;
        }
        None
    }

    fn read(&mut self, place: Place, span: Span, traveller: &mut Traveller) -> Option<()> {
        let (waiting, mut character) = (traveller.site.reads, 0);
        if waiting == INPUT_SLOTS {
            self.late_read.get_or_insert(span);
        } else if waiting == self.characters {
            self.wants_more_input = true;
            return None;
        } else {
            traveller.note_use(waiting);
            character = traveller.get(waiting);
            traveller.set(waiting, 0);
            traveller.site.reads += 1;
        }
        let slot = self.slot(place, traveller)?;
        match (character, self.program.end_of_input) {
            (0, EndOfInput::Unchanged) => {}
            (0, EndOfInput::Max) => traveller.set(slot, self.program.arithmetic.unsigned(-1)),
            _ => traveller.set(slot, character),
        }
        Some(())
    }

    /// None if the tape may have passed its limit.
    fn reach(&mut self, position: i64) -> Option<()> {
        self.leftmost = self.leftmost.min(position);
        self.rightmost = self.rightmost.max(position);
        let limit = self.program.tape.as_ref()?.limit;
        (self.leftmost.abs_diff(self.rightmost) < limit).then_some(())
    }

    /// None if there are more cells than [`SlotSet`] has room for.
    fn slot(&mut self, place: Place, traveller: &Traveller) -> Option<usize> {
        let position = traveller.site.pointer + i64::from(place.offset()?);
        let index = self.positions.iter().position(|known| *known == position);
        let slot = INPUT_SLOTS + index.unwrap_or(self.positions.len());
        if index.is_none() {
            self.reach(position)?;
            self.positions.push(position);
        }
        (slot < SlotSet::BITS as usize).then_some(slot)
    }

    fn evaluate(&mut self, value: &Expr, traveller: &mut Traveller) -> Option<u64> {
        let (arithmetic, mut fits) = (self.program.arithmetic, true);
        let result = arithmetic.evaluate(value, &mut |place| {
            let slot = self.slot(place, traveller);
            fits &= slot.is_some();
            let Some(slot) = slot else { return 0 };
            traveller.note_use(slot);
            traveller.get(slot)
        });
        fits.then_some(result)
    }

    fn holds(&mut self, condition: &Condition, traveller: &mut Traveller) -> Option<bool> {
        Some(match condition {
            Condition::Always => true,
            Condition::Zero(value) => self.evaluate(value, traveller)? == 0,
            Condition::NonZero(value) => self.evaluate(value, traveller)? != 0,
            Condition::Less(left, right) => {
                self.evaluate(left, traveller)? < self.evaluate(right, traveller)?
            }
            Condition::All(tests) => tests
                .iter()
                .try_fold(true, |so_far, test| Some(so_far && self.holds(test, traveller)?))?,
            Condition::FlagIs(..) | Condition::FlagIsNot(..) => return None,
        })
    }
}
