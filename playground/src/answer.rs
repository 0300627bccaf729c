//! What the page is told.

use esox::internal::{Source, Span, span_and_hint};
use esox::{Error, Report, Severity};
use serde::Serialize;

/// Offsets count the bytes of the source that the page has sent.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Answer {
    Catalogue {
        targets: Vec<TargetEntry>,
    },
    Checked {
        problems: Vec<Problem>,
    },
    Translated {
        code: String,
        /// Each is a line of the code, counted from 0, and the start and end of some of its source.
        links: Vec<[usize; 3]>,
        problems: Vec<Problem>,
    },
    /// The run goes on. This is the only answer that another follows.
    Running {
        output: Output,
    },
    Ran {
        output: Output,
        problems: Vec<Problem>,
    },
    Recorded {
        page: String,
        /// The page's own offsets count from here.
        program_start: usize,
    },
    FoundCommand {
        offset: Option<usize>,
    },
    /// The program or the options are at fault.
    Refused {
        problems: Vec<Problem>,
    },
    /// esox is at fault.
    Failure {
        message: String,
    },
}

#[derive(Serialize)]
pub struct TargetEntry {
    pub name: &'static str,
    pub title: &'static str,
    pub extension: &'static str,
    /// The characters that its commands are made of, if it is an esolang.
    pub commands: Option<&'static str>,
}

/// The end of what a program has printed.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Output {
    pub text: String,
    pub earlier_bytes: u64,
}

#[derive(Serialize)]
pub struct Problem {
    severity: &'static str,
    message: String,
    hint: Option<String>,
    place: Option<[usize; 2]>,
}

/// Where the program starts in the editor's text. The library drops a byte order mark and a shebang
/// line, and its spans count from after those.
#[derive(Clone, Copy)]
pub struct ProgramStart(pub usize);

impl ProgramStart {
    pub fn of(text: &str) -> Self {
        let source = Source::read("", text.as_bytes()).ok();
        Self(source.and_then(|source| text.strip_suffix(source.text())).map_or(0, str::len))
    }

    pub fn place(self, span: Span) -> [usize; 2] {
        [span.start, span.end].map(|offset| self.0 + offset as usize)
    }

    pub fn problems(self, reports: &[Report]) -> Vec<Problem> {
        let problem = |report: &Report| {
            let (span, hint) = span_and_hint(report);
            let severity = match report.severity() {
                Severity::Error => "error",
                Severity::Warning => "warning",
                _ => "note",
            };
            let (message, hint) = (report.message().into(), hint.map(String::from));
            Problem { severity, message, hint, place: span.map(|span| self.place(span)) }
        };
        reports.iter().map(problem).collect()
    }

    pub fn refusal(self, error: &Error) -> Answer {
        let mut problems = self.problems(error.reports());
        if problems.is_empty() {
            let message = error.to_string();
            problems.push(Problem { severity: "error", message, hint: None, place: None });
        }
        Answer::Refused { problems }
    }
}
