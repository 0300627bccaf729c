//! The transcribed route: keeps a program's tests, loops and prints, with its values in the
//! registers.
//!
//! 1. [`survey`] finds every state that the program can be in at a test or a print, which it calls
//!    a *station*.
//! 2. [`registers`] decides what the registers hold there.
//! 3. [`passage`] writes the code from each station to the next.
//! 4. This file puts the passages in order, with a `?` for each test.

mod passage;
mod registers;
mod survey;

use super::assembler::{Assembler, Label};
use super::sketch::{Allowance, InputCase, Sketch};
use super::warnings::stray_byte_warning;
use crate::convert::inputs::{ASCII, Pair};
use crate::diagnostic::Diagnostic;
use crate::ir::Program;
use crate::source::Span;
use registers::{RegisterValues, is_kept};
use survey::{Departure, ON_NON_ZERO, ON_ZERO, ONWARD, START, Station, StationEvent, Survey};

pub struct Transcript {
    pub code: Assembler,
    /// There if some input makes the program print a byte that a register would print differently.
    pub stray_byte: Option<Diagnostic>,
    /// A read that can come after both characters.
    pub late_read: Option<Span>,
}

/// None if `program`, which is on a tape, needs more than two registers or more than `labels`.
pub fn transcribe(program: &Program, pairs: &[Pair], labels: usize) -> Option<Transcript> {
    let survey = Survey::new(program, pairs)?;
    let stray_byte = match high_bytes(&survey.stations) {
        HighBytes::Never => None,
        HighBytes::ForSomeInputs(span) => {
            let message = "for some inputs, the program prints a byte of 128 or more";
            Some(stray_byte_warning(message).label(span, "printed here"))
        }
        HighBytes::OnPurpose => return None,
    };
    let registers = registers::assign(&survey.stations, program.arithmetic)?;
    let attempt = |has_one_register, is_frugal| {
        let allowance = Allowance { labels, is_frugal };
        let transcriber = Transcriber {
            survey: &survey,
            pairs,
            registers: &registers,
            has_one_register,
            allowance,
        };
        transcriber.write().filter(|code| code.own_labels() <= labels)
    };
    let with_both_registers =
        [false, true].into_iter().filter_map(|is_frugal| attempt(false, is_frugal));
    // A program that never needs the other register need not even clear it.
    let needs_only_one = registers.iter().flatten().all(|values| values.other == 0);
    let with_one_register = if needs_only_one { attempt(true, true) } else { None };
    let code = with_both_registers.chain(with_one_register).min_by_key(Assembler::length)?;
    Some(Transcript { code, stray_byte, late_read: survey.late_read })
}

/// Whether a program prints bytes of 128 or more. A register would print such a value as a
/// character of two bytes.
enum HighBytes {
    Never,
    /// This is the first print that some inputs take so high.
    ForSomeInputs(Span),
    /// It does so whatever the input. That is left to a route that knows the output, and so can
    /// read it as UTF-8.
    OnPurpose,
}

fn high_bytes(stations: &[Station]) -> HighBytes {
    let is_high = |departure: &Departure| departure.shown >= ASCII.end as u64;
    let mut high_prints = Vec::new();
    for station in stations {
        match station.event {
            StationEvent::Write(bytes) if !bytes.is_ascii() => return HighBytes::OnPurpose,
            StationEvent::Print(span) if station.departures.iter().any(is_high) => {
                if !station.has_read || station.departures.iter().all(is_high) {
                    return HighBytes::OnPurpose;
                }
                high_prints.push(span);
            }
            _ => {}
        }
    }
    high_prints.into_iter().min().map_or(HighBytes::Never, HighBytes::ForSomeInputs)
}

/// Where a way leads, past the tests that vanish.
#[derive(Clone, Copy)]
enum WayEnd {
    Station(usize),
    /// One of the shared labels.
    Ending(Label),
}

/// The code for one way out of a station, and where that leads.
struct Leg {
    code: Assembler,
    end: WayEnd,
}

/// One run of the program on a way.
struct Journey {
    /// What the registers held when it set out.
    registers: RegisterValues,
    /// Its visit to the station that it has come to.
    visit: usize,
}

struct Transcriber<'a> {
    survey: &'a Survey<'a>,
    pairs: &'a [Pair],
    /// For each station, what the registers hold at each visit.
    registers: &'a [Vec<RegisterValues>],
    /// Whether the other register is left as the input filled it.
    has_one_register: bool,
    allowance: Allowance,
}

impl Transcriber<'_> {
    /// `?x` jumps on zero, so the way for "not zero" follows its test, and the other comes later.
    fn write(&self) -> Option<Assembler> {
        let stations = &self.survey.stations;
        let mut code = Assembler::default();
        let labels: Vec<Label> = stations.iter().map(|_| code.new_label()).collect();
        let mut is_written = vec![false; stations.len()];
        // The legs that are still to be written, each after the label that it needs, if any.
        let mut pending = vec![(None, self.leg(START, ONWARD, &code)?)];
        // Whether a run can come to the end of the code so far.
        let mut runs_on = true;
        while let Some((label, leg)) = pending.pop() {
            if let Some(label) = label {
                code.place(label);
                runs_on = true;
            }
            code.append(&leg.code);
            let number = match leg.end {
                WayEnd::Station(number) if !is_written[number] => number,
                // The leg is empty, and its test has jumped straight to where it ends.
                _ if !runs_on => continue,
                WayEnd::Station(number) => {
                    code.jump(labels[number]);
                    runs_on = false;
                    continue;
                }
                WayEnd::Ending(label) => {
                    code.go_to_end(label);
                    runs_on = false;
                    continue;
                }
            };
            (is_written[number], runs_on) = (true, true);
            code.place(labels[number]);
            let way_on = match stations[number].event {
                StationEvent::Write(bytes) => {
                    code.print();
                    for pair in bytes.windows(2) {
                        code.add(i64::from(pair[1]) - i64::from(pair[0]));
                        code.print();
                    }
                    ONWARD
                }
                StationEvent::Print(_) => {
                    code.print();
                    ONWARD
                }
                _ => {
                    let on_zero = self.leg(number, ON_ZERO, &code)?;
                    let own_label = (on_zero.code.length() > 0).then(|| code.new_label());
                    code.jump_if_zero(own_label.unwrap_or(match on_zero.end {
                        WayEnd::Station(next) => labels[next],
                        WayEnd::Ending(label) => label,
                    }));
                    pending.push((own_label, on_zero));
                    ON_NON_ZERO
                }
            };
            pending.push((None, self.leg(number, way_on, &code)?));
        }
        Some(code)
    }

    /// The leg for one way out of a station. It may use the labels that the code `so_far` has left.
    fn leg(&self, from: usize, way: usize, so_far: &Assembler) -> Option<Leg> {
        let stations = &self.survey.stations;
        let ending = |label| Some(Leg { code: Assembler::default(), end: WayEnd::Ending(label) });
        let mut journeys = self.journeys(from, way);
        let mut to = stations[from].ways[way]?.station;
        for skipped in 0.. {
            let station = &stations[to];
            match station.event {
                StationEvent::End => return ending(Label::END),
                _ if is_kept(station) => break,
                // To pass more stations than there are, the way must go round in a circle.
                _ if skipped > stations.len() => return ending(Label::HANG),
                _ => {}
            }
            for journey in &mut journeys {
                journey.visit = station.departures[journey.visit].visit;
            }
            to = station.ways.iter().flatten().next()?.station;
        }
        let case = |Journey { registers, visit }| InputCase {
            current: registers.current,
            other: registers.other,
            goal: self.registers[to][visit],
        };
        let labels = self.allowance.labels.checked_sub(so_far.own_labels())?;
        let cases = journeys.into_iter().map(case).collect();
        let sketch = Sketch::new(cases, Allowance { labels, ..self.allowance });
        let code = match self.has_one_register {
            true => passage::with_one_register(sketch),
            false => passage::with_both_registers(sketch),
        };
        Some(Leg { code: code?, end: WayEnd::Station(to) })
    }

    /// The runs that take this way out of a station, as they come to the station at its end.
    fn journeys(&self, from: usize, way: usize) -> Vec<Journey> {
        let station = &self.survey.stations[from];
        let mut journeys = Vec::new();
        let mut set_out = |registers, visit: usize| {
            let departure = station.departures[visit];
            if departure.way == way {
                journeys.push(Journey { registers, visit: departure.visit });
            }
        };
        if matches!(station.event, StationEvent::Start) {
            for (pair, visit) in self.pairs.iter().zip(&self.survey.starts) {
                set_out(RegisterValues { current: pair[0].into(), other: pair[1].into() }, *visit);
            }
        } else {
            for (visit, mut registers) in self.registers[from].iter().copied().enumerate() {
                // The current register arrived with the first byte, and leaves with the last.
                if let StationEvent::Write([.., last]) = station.event {
                    registers.current = (*last).into();
                }
                set_out(registers, visit);
            }
        }
        journeys
    }
}
