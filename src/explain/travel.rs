//! Follows the pointer over a PlusOrMinus 2 grid.
//!
//! The IR has no arrows, so the interpreter says only which commands ran. Between two of them, the
//! grid leaves the pointer one way to go.

use std::collections::HashSet;

use super::trace::{Event, MOST_STEPS, Step};
use crate::front::plusorminus2::{Grid, Heading, Pointer};
use crate::ir::{Condition, Kind, Statement};
use crate::source::Span;

pub struct Traveller<'a> {
    grid: &'a Grid,
    /// The cell that the pointer enters next.
    ahead: Pointer,
    /// The offset in the source of the cell that it is on.
    at: isize,
    /// A `-` is two statements. This is its cell, between the two.
    half_done: Option<Span>,
}

impl<'a> Traveller<'a> {
    pub fn new(grid: &'a Grid) -> Self {
        Self { grid, ahead: Pointer::START, at: 0, half_done: None }
    }

    /// Takes the pointer to `statement` and over it. The cells on the way are added to `steps`.
    pub fn visit(
        &mut self,
        statement: &Statement,
        is_zero: bool,
        step: &mut Step,
        steps: &mut Vec<Step>,
    ) {
        let span = statement.span;
        let is_command = match &statement.kind {
            Kind::Add { .. } => self.half_done.take() != Some(span),
            Kind::Print(..) => self.half_done.replace(span).is_none(),
            Kind::Fail(_) => true,
            kind => matches!(kind.condition(), Some(Condition::Zero(_) | Condition::NonZero(_))),
        };
        if is_command {
            self.travel(Some(span), is_zero, steps);
            while let Some((character, _)) = self.cell().filter(|(_, cell)| holds(span, *cell)) {
                self.enter(character, is_zero);
            }
            step.source = span;
        }
        (step.pointer, step.heading) = (self.at, Some(self.ahead.heading));
    }

    /// Adds a step for each cell up to `goal`, or else up to the edge or once round a loop.
    pub fn travel(&mut self, goal: Option<Span>, is_zero: bool, steps: &mut Vec<Step>) {
        let mut seen = HashSet::new();
        while let Some((character, cell)) = self.cell()
            && !goal.is_some_and(|goal| holds(goal, cell))
            && steps.len() <= MOST_STEPS
            && seen.insert(self.ahead)
        {
            self.enter(character, is_zero);
            steps.push(Step {
                event: Event::Travel,
                source: cell,
                pointer: self.at,
                heading: Some(self.ahead.heading),
                output_length: steps.last().map_or(0, |last| last.output_length),
                ..Step::default()
            });
        }
    }

    fn cell(&self) -> Option<(char, Span)> {
        self.grid.at(self.ahead)
    }

    fn enter(&mut self, character: char, is_zero: bool) {
        self.at = self.cell().map_or(self.at, |(_, cell)| cell.start as isize);
        let turn = Heading::of_arrow(character);
        let turn = turn.or((character == '|' && is_zero).then_some(Heading::Down));
        self.ahead = self.ahead.step(turn.unwrap_or(self.ahead.heading));
    }
}

fn holds(span: Span, cell: Span) -> bool {
    (span.start..span.end).contains(&cell.start)
}
