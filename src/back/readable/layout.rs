//! Spells lines in the target language, and lines up their comments.

use askama::Template;

use super::features::Features;
use super::helpers::Helpers;
use super::line::{Line, LineCode, Operand};
use super::variables::action::{Action, Quantity, SimpleValue, Update};
use super::{Link, Purpose};
use crate::back::runtime::noun_for;
use crate::back::{Backend, quote};
use crate::ir::Encoding;
use crate::source::{Source, Span};

const INDENT: &str = "    ";
/// A statement that is wider than this, indentation aside, does not push other comments along.
const WIDEST_ALIGNED: usize = 40;
/// A sum of a few 16-bit cells, each multiplied by less than this, fits C's `int`.
const LARGE_NUMBER: u64 = 4096;

/// The functions that hold the program, and what they ask of the rest of the file.
pub struct ProgramText<'a> {
    pub text: String,
    pub line_count: usize,
    pub helpers: Helpers,
    /// Only for the page.
    pub links: Vec<Link>,
    pub purpose: Purpose,
    source: &'a Source,
}

#[derive(Template)]
#[template(path = "readable/line.txt")]
struct Spelling<'a> {
    code: &'a LineCode<'a>,
    features: &'a Features,
    /// The line and the column to name, if the code can fail.
    fault_position: Option<String>,
    is_for_debugger: bool,
}

/// A line, with its code as the target spells it. That is empty for a comment or a blank line.
struct SpelledLine<'a> {
    line: Line<'a>,
    code: String,
}

/// Tells a C compiler which line of the source the next line of code is from.
#[derive(Template)]
#[template(source = "#line {{ row }} {{ file }}", ext = "c")]
struct LineMark {
    row: u32,
    file: String,
}

impl Spelling<'_> {
    fn literal(&self, text: &str) -> String {
        quote::text_literal(self.features.backend, text)
    }

    fn sign(&self, amount: &i64) -> char {
        if *amount < 0 { '-' } else { '+' }
    }

    /// What stands before a value to multiply it.
    fn times(&self, factor: &i64) -> String {
        match factor {
            1 => String::new(),
            -1 => "-".into(),
            _ => format!("{factor} * "),
        }
    }

    fn is_large(&self, number: &u64) -> bool {
        *number >= LARGE_NUMBER
    }

    fn noun(&self, encoding: &Encoding) -> &'static str {
        noun_for(*encoding)
    }
}

impl<'a> ProgramText<'a> {
    pub fn new(source: &'a Source, purpose: Purpose) -> Self {
        let (text, helpers) = (String::new(), Helpers::default());
        Self { text, line_count: 0, helpers, links: Vec::new(), purpose, source }
    }

    pub fn append(&mut self, function: Vec<Line>, features: &Features) -> askama::Result<()> {
        let lines = self.spell(function, features)?;
        let mut origin =
            lines.iter().find_map(|spelled| spelled.line.first_span()).unwrap_or_default();
        let is_python = features.backend == Backend::Python;
        let comment_marker = if is_python { "# " } else { "// " };
        if self.line_count > 0 {
            // Python's custom is two blank lines between functions.
            self.write(if is_python { "\n\n" } else { "\n" });
        }
        for paragraph in lines.split_inclusive(|spelled| spelled.line.is_blank()) {
            let column = comment_column(paragraph);
            for SpelledLine { line, code } in paragraph {
                if self.purpose == Purpose::Debugger && !code.is_empty() {
                    // A line that has no source is shown with the one before it.
                    origin = line.first_span().unwrap_or(origin);
                    self.write_line_mark(origin)?;
                }
                self.link(line);
                let mut text = INDENT.repeat(line.depth) + code;
                if !line.comment.is_empty() {
                    if !code.is_empty() || matches!(line.code, LineCode::Continued) {
                        text = format!("{text:column$}  ");
                    }
                    text = text + comment_marker + &quote::comment(&line.comment);
                }
                self.write(text.trim_end());
                self.write("\n");
            }
        }
        Ok(())
    }

    fn write_line_mark(&mut self, origin: Span) -> askama::Result<()> {
        let (row, _) = self.source.position(origin);
        let file = quote::text_literal(Backend::C, self.source.name());
        self.write(&LineMark { row, file }.render()?);
        self.write("\n");
        Ok(())
    }

    fn write(&mut self, text: &str) {
        self.line_count += memchr::memchr_iter(b'\n', text.as_bytes()).count();
        self.text.push_str(text);
    }

    fn link(&mut self, line: &Line) {
        if self.purpose == Purpose::Page && !(line.spans.is_empty() && line.statements.is_empty()) {
            let spans = line.spans.iter().copied().filter(|span| *span != Span::NOWHERE).collect();
            let (statements, idiom) = (line.statements.clone(), line.idiom);
            self.links.push(Link { line: self.line_count, spans, statements, idiom });
        }
    }

    /// Each line with its code, without those that the target does not need and stray blank ones.
    fn spell<'b>(
        &mut self,
        function: Vec<Line<'b>>,
        features: &Features,
    ) -> askama::Result<Vec<SpelledLine<'b>>> {
        let is_for_debugger = self.purpose == Purpose::Debugger;
        let mut lines: Vec<SpelledLine> = Vec::with_capacity(function.len());
        for line in function {
            self.helpers.note(&line);
            let position = line.fault_at.map(|span| self.source.position(span));
            let fault_position = position.map(|(row, column)| format!("{row}:{column}"));
            let spelling = Spelling { code: &line.code, features, fault_position, is_for_debugger };
            let code = spelling.render()?.trim().to_owned();
            let previous = lines.last().map(|previous| &previous.line);
            let is_at_start =
                previous.is_none_or(|above| above.is_blank() || above.code.opens_block());
            if line.is_blank() && is_at_start {
                continue;
            }
            // Python has no line for the end of a block, so there a blank line may follow the
            // block.
            let is_written_end = line.code.closes_block() && (!code.is_empty() || line.depth == 0);
            if is_written_end && previous.is_some_and(Line::is_blank) {
                lines.pop();
            }
            if !code.is_empty() || !line.comment.is_empty() || line.is_blank() {
                lines.push(SpelledLine { line, code });
            }
        }
        Ok(lines)
    }
}

/// The width to which the lines of a paragraph are padded, so that their comments line up.
fn comment_column(paragraph: &[SpelledLine]) -> usize {
    let is_aligned = |SpelledLine { line, code }: &&SpelledLine| {
        !line.comment.is_empty() && !code.is_empty() && code.len() <= WIDEST_ALIGNED
    };
    let width = |SpelledLine { line, code }: &SpelledLine| line.depth * INDENT.len() + code.len();
    paragraph.iter().filter(is_aligned).map(width).max().unwrap_or(0)
}
