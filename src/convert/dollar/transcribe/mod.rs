//! The transcribed route: keeps a program's tests, loops and prints, with its values in the registers.
//!
//! 1. [`survey`] finds every state that the program can be in at a test or a print.
//! 2. [`registers`] decides what the registers hold there.
//! 3. [`passage`] writes the code from each such station to the next.
//! 4. This file puts the passages in order, with a `?` for each test.

mod passage;
mod registers;
mod survey;

use super::assembler::{Assembler, Label};
use super::sketch::{Allowance, Case, Sketch};
use super::warnings::stray_byte_warning;
use crate::convert::inputs::Pair;
use crate::diagnostic::Diagnostic;
use crate::ir::Program;
use crate::source::Span;
use registers::{Registers, is_kept};
use survey::{Event, Station, Survey};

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
    let stray_byte = first_high_print(&survey.stations)?.map(|span| {
        stray_byte_warning("for some inputs, the program prints a byte of 128 or more")
            .label(span, "printed here")
    });
    let registers = registers::assign(&survey.stations, program.arithmetic)?;
    let has_one_value = registers.iter().flatten().all(|[_, other]| *other == 0);
    let attempts =
        [(false, false), (false, true)].into_iter().chain(has_one_value.then_some((true, true)));
    let codes = attempts.filter_map(|(has_one_register, is_frugal)| {
        let allowance = Allowance { labels, is_frugal };
        let writer =
            Writer { survey: &survey, pairs, registers: &registers, has_one_register, allowance };
        writer.write().filter(|code| code.own_labels() <= labels)
    });
    let code = codes.min_by_key(Assembler::length)?;
    Some(Transcript { code, stray_byte, late_read: survey.late_read })
}

/// A register prints the same as a cell only below 128. Finds the first print that input can take
/// past that. Gives none if the program means to print such bytes, which a route that knows the
/// output can read as UTF-8.
fn first_high_print(stations: &[Station]) -> Option<Option<Span>> {
    let mut high = Vec::new();
    for station in stations {
        let is_high = || station.departures.iter().map(|departure| departure.shown >= 0x80);
        match station.event {
            Event::Write(bytes) if !bytes.is_ascii() => return None,
            Event::Print(span) if is_high().any(|is_high| is_high) => {
                (station.has_read && !is_high().all(|is_high| is_high)).then_some(())?;
                high.push(span);
            }
            _ => {}
        }
    }
    Some(high.into_iter().min())
}

/// Where a way leads, past the tests that vanish.
#[derive(Clone, Copy)]
enum Destination {
    Station(usize),
    /// One of the shared labels.
    Ending(Label),
}

struct Writer<'a> {
    survey: &'a Survey<'a>,
    pairs: &'a [Pair],
    registers: &'a [Vec<Registers>],
    /// Whether the other register is left as the input filled it.
    has_one_register: bool,
    allowance: Allowance,
}

impl Writer<'_> {
    /// `?x` jumps on zero, so the way for "not zero" follows its test, and the other comes later.
    fn write(&self) -> Option<Assembler> {
        let stations = &self.survey.stations;
        let mut code = Assembler::default();
        let labels: Vec<Label> = stations.iter().map(|_| code.new_label()).collect();
        let mut is_written = vec![false; stations.len()];
        let mut pending = vec![(None, self.passage(0, 0, &code)?)];
        let mut runs_on = true;
        while let Some((label, (passage, destination))) = pending.pop() {
            label.into_iter().for_each(|label| code.place(label));
            runs_on |= label.is_some();
            code.append(&passage);
            let number = match destination {
                Destination::Station(number) if !is_written[number] => number,
                _ if !std::mem::take(&mut runs_on) => continue,
                Destination::Station(number) => {
                    code.jump(labels[number]);
                    continue;
                }
                Destination::Ending(label) => {
                    code.go_to_end(label);
                    continue;
                }
            };
            (is_written[number], runs_on) = (true, true);
            code.place(labels[number]);
            let mut way_on = 0;
            match stations[number].event {
                Event::Write(bytes) => {
                    code.print();
                    for pair in bytes.windows(2) {
                        code.add(i64::from(pair[1]) - i64::from(pair[0]));
                        code.print();
                    }
                }
                Event::Print(_) => code.print(),
                _ => {
                    let zero = self.passage(number, 0, &code)?;
                    let own_label = (zero.0.length() > 0).then(|| code.new_label());
                    code.jump_if_zero(own_label.unwrap_or(match zero.1 {
                        Destination::Station(next) => labels[next],
                        Destination::Ending(label) => label,
                    }));
                    pending.push((own_label, zero));
                    way_on = 1;
                }
            }
            pending.push((None, self.passage(number, way_on, &code)?));
        }
        Some(code)
    }

    /// The code for one way out of a station, to go after the code `so_far`.
    fn passage(
        &self,
        from: usize,
        way: usize,
        so_far: &Assembler,
    ) -> Option<(Assembler, Destination)> {
        let stations = &self.survey.stations;
        let mut travellers = self.leaving(from, way);
        let mut to = stations[from].ways[way]?.station;
        for skipped in 0.. {
            let station = &stations[to];
            match station.event {
                Event::End => return Some((Assembler::default(), Destination::Ending(Label::END))),
                _ if is_kept(station) => break,
                // Only a loop can hold more stations than there are.
                _ if skipped > stations.len() => {
                    return Some((Assembler::default(), Destination::Ending(Label::HANG)));
                }
                _ => {}
            }
            travellers.iter_mut().for_each(|(_, visit)| *visit = station.departures[*visit].visit);
            to = station.ways.iter().flatten().next()?.station;
        }
        let case = |([current, other], visit): (Registers, usize)| Case {
            current,
            other,
            goal: self.registers[to][visit],
        };
        let labels = self.allowance.labels.checked_sub(so_far.own_labels())?;
        let cases = travellers.into_iter().map(case).collect();
        let sketch = Sketch::new(cases, Allowance { labels, ..self.allowance });
        let code = match self.has_one_register {
            true => passage::with_one_register(sketch),
            false => passage::with_both_registers(sketch),
        };
        Some((code?, Destination::Station(to)))
    }

    /// The registers of each run that takes this way, and its visit to the station at its end.
    fn leaving(&self, from: usize, way: usize) -> Vec<(Registers, usize)> {
        let station = &self.survey.stations[from];
        let visits: Vec<(Registers, usize)> = match station.event {
            Event::Start => {
                let inputs = self.pairs.iter().map(|pair| pair.map(i64::from));
                inputs.zip(self.survey.starts.iter().copied()).collect()
            }
            Event::Write([.., last]) => self.registers[from]
                .iter()
                .map(|[_, other]| [(*last).into(), *other])
                .zip(0..)
                .collect(),
            _ => self.registers[from].iter().copied().zip(0..).collect(),
        };
        let departures = visits.into_iter().map(|(held, visit)| (held, station.departures[visit]));
        let taking = departures.filter(|(_, departure)| departure.way == way);
        taking.map(|(held, departure)| (held, departure.visit)).collect()
    }
}
