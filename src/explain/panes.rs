//! Cuts the source and the code into the pieces that the page can point at.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::trace::Trace;
use crate::back::readable::{Link, Listing};
use crate::back::{Backend, quote};
use crate::front::plusorminus2::{Grid, Heading, Pointer};
use crate::ir;
use crate::source::Span;

/// Past this many lines of code, the page has only those that ran: no browser shows a million.
const LINES_ALWAYS_SHOWN: usize = 5_000;
/// Helpers are longer than this only if they hold the table of places for a huge program.
const LONGEST_HELPERS: usize = 50_000;
const KEYWORDS: [&str; 12] = [
    "break", "continue", "def", "elif", "else", "fn", "for", "if", "let", "loop", "return", "while",
];

/// A stretch of source in which every character belongs to the same lines of code.
pub struct Segment {
    pub offset: usize,
    pub text: String,
    pub lines: Vec<usize>,
    /// How many bytes of the source it has, which its visible `text` does not tell.
    pub length: usize,
    /// Whether it is a command that runs, or a cell of a grid. Either may have no line of code.
    pub is_command: bool,
    /// The number of the source's line that starts with it, if one does.
    pub line_number: Option<usize>,
}

pub struct CodeLine<'a> {
    pub number: usize,
    /// How many lines before this one are not shown.
    pub left_out: usize,
    /// What stands before the keyword, the keyword if there is one, and the rest of the code.
    pub parts: [&'a str; 3],
    pub comment: &'a str,
}

/// The numbers of the lines of code that the page shows. It always has the last.
pub fn shown_lines(listing: &Listing, trace: &Trace) -> BTreeSet<usize> {
    let all = listing.program_lines.clone();
    let ran = trace.frames.iter().flat_map(|frame| frame.lines.clone());
    all.clone().take(LINES_ALWAYS_SHOWN).chain(ran).chain(all.last()).collect()
}

/// `text` with a stand-in for each character that would hide, or would rearrange its neighbours.
pub fn visible(text: &str) -> String {
    let show = |character: char| match character {
        '\n' | '\t' => character,
        '\0'..' ' => char::from_u32(0x2400 + u32::from(character)).unwrap_or(character),
        _ if quote::is_unprintable(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(show).collect()
}

pub fn segments(text: &str, listing: &Listing, trace: &Trace, grid: Option<&Grid>) -> Vec<Segment> {
    let spans =
        || listing.links.iter().flat_map(|link| link.spans.iter().map(|span| (*span, link.line)));
    let ran = trace.frames.iter().filter_map(|frame| frame.source);
    let commands: BTreeSet<Span> = ran.chain(grid.into_iter().flat_map(cells)).collect();
    let line_numbers = line_numbers(text, &commands);
    let mut cuts: Vec<usize> = line_numbers.keys().copied().chain([0, text.len()]).collect();
    for (span, _) in spans() {
        cuts.extend([span.start as usize, span.end as usize]);
        // A line end that is a command gets a mark, and so needs a segment of its own.
        cuts.extend(text[span.range()].ends_with('\n').then(|| span.end as usize - 1));
    }
    cuts.extend(commands.iter().flat_map(|span| [span.start as usize, span.end as usize]));
    cuts.sort_unstable();
    cuts.dedup();

    // The last segment is empty: it is the end of the file, which can be a command too.
    let ends = cuts.iter().skip(1).copied().chain([text.len()]);
    let segment = |(&offset, end): (&usize, usize)| Segment {
        offset,
        text: visible(&text[offset..end]),
        lines: Vec::new(),
        length: end - offset,
        is_command: commands.contains(&Span::new(offset, end)),
        line_number: line_numbers.get(&offset).copied(),
    };
    let mut segments: Vec<Segment> = cuts.iter().zip(ends).map(segment).collect();
    let lines_at_end = lines_at_end(text, listing);
    for (span, line) in spans() {
        let first = cuts.partition_point(|cut| *cut < span.start as usize);
        let takes_end = span.end as usize == text.len() && lines_at_end.contains(&line);
        let is_inside = |segment: &&mut Segment| segment.offset < span.end as usize || takes_end;
        for segment in segments[first..].iter_mut().take_while(is_inside) {
            if segment.lines.last() != Some(&line) {
                segment.lines.push(line);
            }
        }
    }
    segments
}

/// By the offset of each line's start. Far into a long source, only lines that ran have a number.
fn line_numbers(text: &str, commands: &BTreeSet<Span>) -> BTreeMap<usize, usize> {
    let (mut numbers, mut start) = (BTreeMap::new(), 0);
    for (line, number) in text.split_inclusive('\n').zip(1..) {
        let end = start + line.len();
        let mut on_line = commands.range(Span::new(start, start)..Span::new(end, end));
        if number <= LINES_ALWAYS_SHOWN || on_line.next().is_some() {
            numbers.insert(start, number);
        }
        start = end;
    }
    numbers
}

/// The lines of code that stand for the end of the file.
fn lines_at_end(text: &str, listing: &Listing) -> HashSet<usize> {
    let (mut numbers, mut number) = (HashSet::new(), 0);
    ir::visit(&listing.program.body, &mut |statement| {
        numbers.extend((statement.span == Span::new(text.len(), text.len())).then_some(number));
        number += 1;
    });
    let is_at_end = |link: &&Link| link.statements.iter().any(|number| numbers.contains(number));
    listing.links.iter().filter(is_at_end).map(|link| link.line).collect()
}

fn cells(grid: &Grid) -> Vec<Span> {
    let pointer = |index: usize| Pointer {
        column: (index % grid.width) as i32,
        row: (index / grid.width) as i32,
        heading: Heading::Right,
    };
    let cells = (0..grid.width * grid.height).filter_map(|index| grid.at(pointer(index)));
    cells.map(|(_, span)| span).collect()
}

/// The `shown` lines, and the text of the helpers unless that is too long.
pub fn code<'a>(
    listing: &'a Listing,
    shown: &BTreeSet<usize>,
    backend: Backend,
) -> (Vec<CodeLine<'a>>, Option<String>) {
    let marker = if backend == Backend::Python { "  # " } else { "  // " };
    let lines = listing.text.lines().enumerate();
    let mut expected = listing.program_lines.start;
    let program = lines.clone().filter(|(number, _)| shown.contains(number));
    let program = program.map(|(number, text)| {
        let left_out = number - std::mem::replace(&mut expected, number + 1);
        let (code, comment) = text.split_at(text.find(marker).unwrap_or(text.len()));
        let (before, rest) = code.split_at(code.find(char::is_alphabetic).unwrap_or(0));
        let word = rest.split([' ', ':', ';']).next().filter(|word| KEYWORDS.contains(word));
        let (keyword, rest) = rest.split_at(word.map_or(0, str::len));
        CodeLine { number, left_out, parts: [before, keyword, rest], comment }
    });
    let helpers: Vec<&str> = lines.skip(listing.program_lines.end).map(|(_, text)| text).collect();
    let helpers = Some(helpers.join("\n").trim().to_owned());
    (program.collect(), helpers.filter(|text| text.len() <= LONGEST_HELPERS))
}
