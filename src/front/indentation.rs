//! Finds, by a program's indentation, the loops whose `]` is missing.
//!
//! Counting brackets blames the outermost loop, because an inner one takes its `]`:
//!
//! ```text
//! ++[           counting blames this loop
//!   >++[        but the indentation ends this one, without a `]`,
//!     >+<-      after this line
//!   <-
//! ]
//! ```

use super::brainfuck::COMMANDS;
use crate::source::Span;

const TAB_WIDTH: usize = 4;

/// A loop that has no `]`.
pub struct OpenLoop {
    pub bracket: Span,
    /// Where its body ends, if the indentation shows that.
    pub last_command: Option<Span>,
}

/// A loop whose end has not been seen yet.
struct PendingLoop {
    bracket: Span,
    /// The indentation of the line with the bracket.
    indentation: usize,
    /// The last command on that line, or on the deeper ones that follow it.
    last_command: Span,
    body: BodyLayout,
}

/// How the lines of a loop's body stand, judged by the first of them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BodyLayout {
    /// No line has followed the bracket's own.
    Unseen,
    /// It is deeper than the bracket's line, so a line that comes back to that depth ends it.
    Indented,
    /// It goes on at the bracket's own depth, so a line at that depth does not end it.
    Flush,
}

/// The loops without a `]`, in the order of the text. `first` is the first `[` that counting leaves.
///
/// `None` if the indentation ends so many loops that a `]` is left over: it then means nothing.
pub fn open_loops(text: &str, first: Span) -> Option<Vec<OpenLoop>> {
    let mut reader = IndentationReader::default();
    let mut line_start = 0;
    for line in text.split_inclusive('\n') {
        let is_command = |(at, byte): &(usize, u8)| {
            *at >= first.range().start && COMMANDS.as_bytes().contains(byte)
        };
        reader.read_line((line_start..).zip(line.bytes()).filter(is_command), indentation(line))?;
        line_start += line.len();
    }
    while let Some(innermost) = reader.pending.last() {
        reader.give_up_innermost(innermost.body == BodyLayout::Indented);
    }
    reader.found.sort_by_key(|open| open.bracket);
    Some(reader.found)
}

fn indentation(line: &str) -> usize {
    let blanks = line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.map(|blank| if blank == b'\t' { TAB_WIDTH } else { 1 }).sum()
}

#[derive(Default)]
struct IndentationReader {
    /// The loops around the current line, the innermost last.
    pending: Vec<PendingLoop>,
    found: Vec<OpenLoop>,
}

impl IndentationReader {
    /// `commands` are those of the line, each with its offset. A line of prose has none, and its
    /// indentation is ignored. `None` if the line has a `]` for which no loop is left.
    fn read_line(
        &mut self,
        commands: impl Iterator<Item = (usize, u8)> + Clone,
        indentation: usize,
    ) -> Option<()> {
        let Some((last, _)) = commands.clone().last() else { return Some(()) };
        let last_command = Span::new(last, last + 1);
        let closes_a_loop = closes_a_loop(commands.clone().map(|(_, command)| command));
        while let Some(innermost) = self.pending.last() {
            let is_back =
                indentation == innermost.indentation && innermost.body == BodyLayout::Indented;
            if indentation < innermost.indentation || (is_back && !closes_a_loop) {
                self.give_up_innermost(true);
            } else {
                break;
            }
        }
        if let Some(innermost @ PendingLoop { body: BodyLayout::Unseen, .. }) =
            self.pending.last_mut()
        {
            let is_deeper = indentation > innermost.indentation;
            innermost.body = if is_deeper { BodyLayout::Indented } else { BodyLayout::Flush };
        }
        for (at, command) in commands {
            match command {
                b'[' => {
                    let (bracket, body) = (Span::new(at, at + 1), BodyLayout::Unseen);
                    self.pending.push(PendingLoop { bracket, indentation, last_command, body });
                }
                b']' => _ = self.pending.pop()?,
                _ => {}
            }
        }
        if let Some(innermost @ PendingLoop { body: BodyLayout::Indented, .. }) =
            self.pending.last_mut()
        {
            innermost.last_command = last_command;
        }
        Some(())
    }

    /// Takes the innermost pending loop for one whose `]` is missing.
    fn give_up_innermost(&mut self, has_known_end: bool) {
        let Some(PendingLoop { bracket, last_command, .. }) = self.pending.pop() else { return };
        self.found.push(OpenLoop { bracket, last_command: has_known_end.then_some(last_command) });
        // All that lies in the inner loop lies in the outer one too.
        if let Some(outer) = self.pending.last_mut() {
            outer.last_command = outer.last_command.max(last_command);
        }
    }
}

/// Whether a line has a `]` whose `[` is on an earlier one.
fn closes_a_loop(commands: impl Iterator<Item = u8>) -> bool {
    let mut depth = 0;
    for command in commands {
        depth += isize::from(command == b'[') - isize::from(command == b']');
        if depth < 0 {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use crate::front::brainfuck;
    use crate::source::Source;

    /// For each error, the line of its bracket, and the line after which the `]` is said to belong.
    fn lines_blamed(text: &str) -> Vec<Vec<u32>> {
        let source = Source::new("", text);
        let errors = brainfuck::lower(text, &Default::default()).unwrap_err().into_iter();
        errors
            .map(|error| error.labels.iter().map(|(span, _)| source.position(*span).0).collect())
            .collect()
    }

    #[test]
    fn the_loop_that_the_indentation_ends_is_blamed() {
        assert_eq!(lines_blamed("++[\n  >++[\n    >+<-\n  <-\n]"), [[2, 3]]);
        assert_eq!(lines_blamed("++[\n\t>++[\n\t\t>+<-\n]"), [[2, 3]]);
        assert_eq!(lines_blamed("++[\n  >[->+<\n  <-\n]"), [[2, 2]]);
        assert_eq!(lines_blamed("++[\n  >++[\n    >+<-\n  ]\n  <-\nwords\n>."), [[1, 5]]);
        assert_eq!(lines_blamed("++[\n  >+\nwords\n\n  <-\n"), [[1, 5]]);
        assert_eq!(lines_blamed("+[\n  +[\n    -\n>[\n  -\n<-]"), [[1, 3], [2, 3]]);
    }

    #[test]
    fn layout_that_says_nothing_gives_no_place() {
        assert_eq!(lines_blamed("++[>+[<-]"), [[1]]);
        assert_eq!(lines_blamed("++[\n>+[\n<-\n]"), [[1]]);
        // A picture: two loops seem to end early, but only one `]` is missing.
        assert_eq!(lines_blamed("    +[\n   +[+\n  +++++\n ++++++]"), [[1]]);
    }

    #[test]
    fn any_bracket_that_is_taken_from_an_indented_program_is_placed() {
        let program = "+[\n  >[\n    -\n  ]\n  >[\n    >[\n      .-\n    ]\n    <-\n  ]\n  <-\n]\n>[\n  -\n]\n.";
        let places = [[2, 3], [6, 7], [5, 9], [1, 11], [13, 14]];
        assert_eq!(program.matches(']').count(), places.len());
        for ((at, _), place) in program.match_indices(']').zip(places) {
            assert_eq!(lines_blamed(&[&program[..at], &program[at + 1..]].concat()), [place]);
        }
    }
}
