//! Errors, warnings and notes about a source.

use crate::ir::Fault;
use crate::source::{Span, Unreadable};

/// How serious a report is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The work could not be done.
    Error,
    /// The work was done, but the result may not be what was meant.
    Warning,
    /// Something to know about how the work was done.
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// Places in the source, each with a few words or none. The first is the main one.
    pub labels: Vec<(Span, String)>,
    pub hint: Option<String>,
}

impl From<Unreadable> for Diagnostic {
    fn from(reason: Unreadable) -> Self {
        Self::error(reason.to_string())
    }
}

impl Diagnostic {
    fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, message: message.into(), labels: Vec::new(), hint: None }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message)
    }

    pub fn fault(fault: &Fault, span: Span) -> Self {
        Self::error(&fault.message).at(span).hint(&fault.hint)
    }

    pub fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

/// A move along the tape, as a message puts it: "one cell to the right".
pub fn move_in_words(distance: i64) -> String {
    let side = if distance < 0 { "left" } else { "right" };
    match distance.unsigned_abs() {
        1 => format!("one cell to the {side}"),
        cells => format!("{cells} cells to the {side}"),
    }
}

/// The advice for a loop whose every round moves the pointer by `distance`.
pub fn advice_on_drift(distance: i64) -> String {
    let back = if distance < 0 { '>' } else { '<' };
    let count = distance.unsigned_abs();
    format!("to end each round on the cell where it began, the loop needs {count} more `{back}`")
}
