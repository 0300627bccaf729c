//! What a language tells the rest of esox. Only the first two methods have no default.

use super::Language;
use super::census::{Census, count};
use super::notation::{AllElseIsComment, Notation};
use super::travel::Guide;
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::ir::Program;
use crate::options::Options;
use crate::source::Span;

pub trait Rules: Sync {
    /// The characters that commands are made of, leaving aside labels and jumps.
    fn commands(&self) -> &'static str;

    /// The program as plain IR, or the errors that keep it from running.
    fn lower(&self, text: &str, options: &Options) -> Result<Program, Vec<Diagnostic>>;

    /// The program's jumps as they are written, for a language that has jumps.
    fn jump_graph(&self, _text: &str, _options: &Options) -> Option<Graph> {
        None
    }

    /// Follows the commands that leave no statement behind, for a language that has such.
    fn guide<'a>(&self, _text: &'a str) -> Option<Box<dyn Guide + 'a>> {
        None
    }

    /// Tells comments from code.
    fn notation<'a>(&self, _text: &'a str) -> Box<dyn Notation + 'a> {
        Box::new(AllElseIsComment)
    }

    /// Whether the character can have an effect.
    fn is_code(&self, character: char) -> bool {
        self.commands().contains(character)
    }

    /// How many characters of `text` look like commands. The language with the most is a likely
    /// guess.
    fn likeness(&self, text: &str) -> usize {
        text.chars().filter(|character| self.commands().contains(*character)).count()
    }

    /// What the text is made of. The default takes each command for an addition and a print.
    fn census(&self, text: &str) -> Census {
        let commands = count(text, self.commands());
        Census { runs: commands, transfers: commands, ..Census::default() }
    }

    /// How many commands stand in the span of one statement. They are all equally long.
    fn commands_in_run(&self, run: Span) -> usize {
        run.range().len()
    }

    /// The commands in a stretch of the text, as they are shown on one line without its comments.
    fn without_comments(&self, code: &str) -> String {
        code.chars().filter(|character| self.commands().contains(*character)).collect()
    }

    /// The offset of the character that parts the program from its input, under [`Options::bang`].
    fn input_separator(&self, _text: &str) -> Option<usize> {
        None
    }

    /// For a language that is another with new words for its commands.
    fn respelling(&self) -> Option<Respelling> {
        None
    }
}

/// All that it takes to convert to and from a language that only respells another.
#[derive(Clone, Copy)]
pub struct Respelling {
    pub original: Language,
    /// Turns a program that has no errors into the original's commands.
    pub read: fn(&str) -> String,
    /// Turns the original's commands into a program.
    pub write: fn(&str) -> String,
}
