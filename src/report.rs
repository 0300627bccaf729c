//! The one renderer of diagnostics.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{Source, Span, visible};

/// How many characters of a long line are shown before a place, of the place, and after it.
const BEFORE: usize = 40;
const MARKED: usize = 30;
const AFTER: usize = 25;

/// An error, a warning or a note. It displays with the source line, a caret and a hint.
#[derive(Clone, Debug)]
pub struct Report {
    severity: Severity,
    message: String,
    position: Option<(u32, u32)>,
    span: Option<Span>,
    hint: Option<String>,
    plain: String,
    coloured: String,
}

impl Report {
    /// How serious it is.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What it says, on one line, without the source or the hint.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line and the column that it is about, if any. Both count from 1, columns in characters.
    pub fn position(&self) -> Option<(u32, u32)> {
        self.position
    }

    /// The text that it displays as, with ANSI colours for a terminal.
    pub fn coloured(&self) -> &str {
        &self.coloured
    }

    pub(crate) fn all(diagnostics: &[Diagnostic], source: &Source) -> Vec<Self> {
        diagnostics.iter().map(|diagnostic| diagnostic.report(source)).collect()
    }

    pub(crate) fn without_source(diagnostic: &Diagnostic) -> Self {
        diagnostic.report(&Source::new("", ""))
    }
}

/// What an editor shows of a report beside its message: the stretch to underline, and the hint.
pub fn span_and_hint(report: &Report) -> (Option<Span>, Option<&str>) {
    (report.span, report.hint.as_deref())
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.plain)
    }
}

impl Diagnostic {
    /// This diagnostic with the lines of `source` that it points at.
    pub fn report(&self, source: &Source) -> Report {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let message = visible(&self.message);
        let span = self.labels.first().map(|(span, _)| *span);
        let position = span.map(|span| source.position(span));
        let mut group = Group::with_title(level.primary_title(&message));
        let name = visible(source.name());
        let mut headers = Vec::new();
        for (index, (span, label)) in self.labels.iter().enumerate() {
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let (line, column) = source.position(*span);
            let (text, marked) = excerpt(source.text(), *span);
            let column_in_excerpt = text[..marked.start].chars().count() as u32 + 1;
            headers.push(Header {
                rendered: format!("{name}:{line}:{column_in_excerpt}"),
                correct: format!("{name}:{line}:{column}"),
            });
            let label = (!label.is_empty()).then(|| visible(label));
            let snippet = Snippet::source(text).path(&name).line_start(line as usize);
            group = group.element(snippet.annotation(kind.span(marked).label(label)));
        }
        let hint = self.hint.as_deref().map(visible);
        let groups = [group.elements(hint.clone().map(|hint| Level::HELP.message(hint)))];
        let [plain, coloured] = [Renderer::plain(), Renderer::styled()].map(|renderer| {
            let renderer = renderer.term_width(4 * (BEFORE + MARKED + AFTER));
            correct_headers(&renderer.render(&groups), &headers)
        });
        Report { severity: self.severity, message, position, span, hint, plain, coloured }
    }
}

/// The `file:line:column` above an excerpt. The renderer counts the column from the start of the
/// excerpt, which is wrong if a long line has been cut.
struct Header {
    rendered: String,
    correct: String,
}

fn correct_headers(mut text: &str, headers: &[Header]) -> String {
    let mut corrected = String::new();
    for header in headers {
        if let Some((before, after)) = text.split_once(&header.rendered) {
            corrected.extend([before, &header.correct]);
            text = after;
        }
    }
    corrected + text
}

/// The line where `span` starts, cut to fit a screen, and the part of it to mark.
fn excerpt(text: &str, span: Span) -> (String, Range<usize>) {
    let start = (0..=span.range().start.min(text.len())).rfind(|at| text.is_char_boundary(*at));
    let (before, rest) = text.split_at(start.unwrap_or(0));
    let on_line = |character: &char| *character != '\n';

    let mut leading = before.chars().rev().take_while(on_line).fuse();
    let mut line: Vec<char> = leading.by_ref().take(BEFORE).collect();
    line.extend(leading.next().map(|_| '…'));
    let line = visible(&line.iter().rev().collect::<String>());

    let inside = rest.char_indices().take_while(|(at, _)| *at < span.range().len());
    let marked: String =
        inside.map(|(_, character)| character).take_while(on_line).take(MARKED).collect();

    let mut trailing = rest[marked.len()..].chars().take_while(on_line).fuse();
    let mut after: String = trailing.by_ref().take(AFTER).collect();
    after.extend(trailing.next().map(|_| '…'));

    let marked = visible(&marked);
    let range = line.len()..line.len() + marked.len();
    (line + &marked + &visible(&after), range)
}
