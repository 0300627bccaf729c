//! `esox translate`.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use esox::Target;
use esox::internal::{Diagnostic, Scope, Task, print_text};

use super::failure::WrongCall;
use super::names;
use super::output::{Content, Destination};
use super::program::{ProgramArguments, Style};
use super::terminal::{self, Progress};

const EXAMPLES: &str = "\
Examples:
  esox translate hello.b -o hello.c
  esox translate hello.b --to python --readable
  esox translate multiply.b --to python --variables --names a,b,product
  esox translate hello.b --to '$+-?'
  esox translate -e ',[.,]' --from bf --to rust
  esox translate --text 'Hi!' --to brainfuck";

/// Translate a program to C, Rust, Python or another esolang
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("file", |file| file.required_unless_present("text")))]
pub struct Translate {
    /// The language to write [default: from the extension of OUT]
    #[arg(long, value_name = "TARGET", value_parser = names::target(), ignore_case = true)]
    to: Option<Target>,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    #[command(flatten)]
    style: Style,

    /// Let $+-? output use more than 26 labels, which its author's interpreter cannot run
    #[arg(long)]
    stacked_labels: bool,

    /// Between esolangs: keep the promise only for lines of input that match REGEX as a whole
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["input", "input_file", "text"])]
    for_inputs: Option<String>,

    /// brainfuck to brainfuck: write for any 8-bit interpreter, in place of minifying
    #[arg(long)]
    portable: bool,

    /// Read no program, and write a short one that prints TEXT
    #[arg(long, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["file", "code", "from", "input", "input_file"])]
    text: Option<OsString>,

    #[command(flatten)]
    program: ProgramArguments,
}

impl Translate {
    pub fn execute(self) -> Result<()> {
        let target = self.target()?;
        self.warn_of_other_extension(target);
        let destination = Destination::new(self.output.as_deref(), &self.program.files())?;
        let mut options = self.program.reading.options(&self.style)?;
        options.stacked_labels = self.stacked_labels;
        options.for_inputs.clone_from(&self.for_inputs);
        options.portable = self.portable;
        let translation = if let Some(text) = &self.text {
            let language = names::as_language(target).ok_or_else(|| {
                WrongCall("--text writes esolangs only; see `esox languages` for --to".into())
            })?;
            print_text(text.as_encoded_bytes(), language, &options)?
        } else {
            let task = names::as_language(target).map_or(Task::Compile, Task::Convert);
            let parsed = self.program.parse(&options, task)?;
            terminal::show(&parsed.warnings(Scope::Everything));
            let mut progress = Progress::new("running the program to find its output");
            parsed.translate(target, &mut |share| progress.update(Some(share)))?
        };
        terminal::show(&translation.reports);
        destination.write(translation.code.as_bytes(), Content::Text)
    }

    fn warn_of_other_extension(&self, target: Target) {
        let Some(path) = &self.output else { return };
        let Some(by_name) = names::by_extension(path).filter(|by_name| *by_name != target) else {
            return;
        };
        let [written, expected] = [target, by_name].map(names::title);
        let message =
            format!("{} is named as {expected}, but --to makes it {written}", path.display());
        terminal::tell(
            Diagnostic::warning(message).hint("leave out --to, or give -o another extension"),
        );
    }

    fn target(&self) -> Result<Target, WrongCall> {
        self.to.or_else(|| names::by_extension(self.output.as_ref()?)).ok_or_else(|| {
            let problem = match &self.output {
                Some(path) => format!("cannot tell the language to write from {}", path.display()),
                None => "there is no language to write".into(),
            };
            WrongCall(format!("{problem}; name it with --to: c, rust, python or an esolang"))
        })
    }
}
