//! Spells lines in the target language, and lines up their comments.

use askama::Template;

use super::Link;
use super::helpers::Helpers;
use super::line::{Code, Line, Operand};
use super::profile::Profile;
use crate::back::{Backend, quote};
use crate::ir::Encoding;
use crate::source::Span;

const INDENT: &str = "    ";
/// A statement that is wider than this, indentation aside, does not push other comments along.
const WIDEST_ALIGNED: usize = 40;

/// The functions that hold the program, and what they ask of the rest of the file.
pub struct Body {
    pub text: String,
    pub line_count: usize,
    pub helpers: Helpers,
    /// Each line that can fail, counted from 0, with its place in the source.
    pub faults: Vec<(usize, Span)>,
    pub links: Option<Vec<Link>>,
}

#[derive(Template)]
#[template(path = "readable/line.txt")]
struct Spelling<'a> {
    code: &'a Code<'a>,
    profile: &'a Profile,
}

impl Spelling<'_> {
    fn literal(&self, text: &str) -> String {
        quote::text_literal(self.profile.backend, text)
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

    fn unit(&self, encoding: &Encoding) -> &'static str {
        match encoding {
            Encoding::Byte => "byte",
            Encoding::Character => "character",
        }
    }
}

impl Body {
    pub fn new(keep_links: bool) -> Self {
        let (text, helpers, links) = (String::new(), Helpers::default(), keep_links.then(Vec::new));
        Self { text, line_count: 0, helpers, faults: Vec::new(), links }
    }

    pub fn append(&mut self, function: Vec<Line>, profile: &Profile) -> askama::Result<()> {
        let lines = spell(function, profile)?;
        let (marker, gap) = if profile.backend == Backend::Python { ("# ", 2) } else { ("// ", 1) };
        if self.line_count > 0 {
            self.write(&"\n".repeat(gap));
        }
        for paragraph in lines.split_inclusive(|(line, _)| line.is_blank()) {
            let aligned = paragraph
                .iter()
                .filter(|(line, code)| !line.comment.is_empty() && code.len() <= WIDEST_ALIGNED);
            let width = |(line, code): &(Line, String)| line.depth * INDENT.len() + code.len();
            let column = aligned.filter(|(_, code)| !code.is_empty()).map(width).max().unwrap_or(0);
            for (line, code) in paragraph {
                self.record(line);
                let mut text = INDENT.repeat(line.depth) + code;
                if !line.comment.is_empty() {
                    if !code.is_empty() {
                        text = format!("{text:column$}  ");
                    }
                    text = text + marker + &quote::comment(&line.comment);
                }
                self.write(text.trim_end());
                self.write("\n");
            }
        }
        Ok(())
    }

    fn write(&mut self, text: &str) {
        self.line_count += memchr::memchr_iter(b'\n', text.as_bytes()).count();
        self.text.push_str(text);
    }

    fn record(&mut self, line: &Line) {
        self.helpers.note(line);
        self.faults.extend(line.fault_at.map(|span| (self.line_count, span)));
        if let Some(links) = &mut self.links
            && !(line.spans.is_empty() && line.statements.is_empty())
        {
            let spans =
                line.spans.iter().copied().filter(|span| *span != Span::default()).collect();
            let (statements, idiom) = (line.statements.clone(), line.idiom);
            links.push(Link { line: self.line_count, spans, statements, idiom });
        }
    }
}

/// Each line with its code, without those that the target does not need and stray blank ones.
fn spell<'a>(
    function: Vec<Line<'a>>,
    profile: &Profile,
) -> askama::Result<Vec<(Line<'a>, String)>> {
    let mut lines: Vec<(Line, String)> = Vec::with_capacity(function.len());
    for line in function {
        let code = Spelling { code: &line.code, profile }.render()?.trim().to_owned();
        let previous = lines.last().map(|(previous, _)| previous);
        if line.is_blank() && previous.is_none_or(|it| it.is_blank() || it.code.opens_block()) {
            continue;
        }
        // Python has no line for the end of a block, so there a blank line may follow the block.
        let closes = matches!(line.code, Code::End | Code::Else | Code::ElseIf(_));
        if closes && previous.is_some_and(Line::is_blank) && (!code.is_empty() || line.depth == 0) {
            lines.pop();
        }
        if !code.is_empty() || matches!(line.code, Code::Nothing) {
            lines.push((line, code));
        }
    }
    Ok(lines)
}
