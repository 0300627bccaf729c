//! The options of every command that reads a program, and the reading itself.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use esox::internal::{Allowance, LANGUAGES, LARGEST_SOURCE, Parsed, Source, Task, USUAL_RING};
use esox::{CellBits, EndOfInput, Io, Language, Options, Overflow, TapeShape};

use super::failure::WrongCall;
use super::{memory, names};

/// One program, and how to read it.
#[derive(Args)]
pub struct ProgramArguments {
    /// The program's file, or - for standard input
    #[arg(required_unless_present = "code", conflicts_with = "code")]
    pub file: Option<PathBuf>,

    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the program")]
pub struct Reading {
    /// Take the program from the command line; needs --from
    #[arg(short = 'e', value_name = "CODE", allow_hyphen_values = true)]
    code: Option<OsString>,

    /// The program's language [default: from its extension]
    #[arg(long, value_name = "LANGUAGE", value_parser = names::language(), ignore_case = true)]
    from: Option<Language>,

    /// Fix the program's input; it then reads none
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<OsString>,

    /// Fix the program's input to the content of a file
    #[arg(long, value_name = "FILE", conflicts_with = "input")]
    input_file: Option<PathBuf>,

    /// brainfuck: the width of a cell
    #[arg(long, value_name = "N", default_value = "8", value_parser = cell_bits())]
    cell_bits: CellBits,

    /// brainfuck: what `,` stores at the end of input
    #[arg(long, value_name = "MODE", default_value = "zero", ignore_case = true)]
    #[arg(allow_negative_numbers = true)]
    eof: Eof,

    /// brainfuck: where the tape ends
    #[arg(long, value_name = "SHAPE", default_value = "both", ignore_case = true)]
    tape: Shape,

    /// brainfuck: the most cells that the tape may span [default: 134217728, and 30000 in a ring]
    #[arg(long, value_name = "CELLS", value_parser = clap::value_parser!(u64).range(1..))]
    tape_limit: Option<u64>,

    /// brainfuck: what `+` does on the greatest value, and `-` on 0
    #[arg(long, value_name = "RULE", default_value = "wrap", ignore_case = true)]
    overflow: OverflowRule,

    /// brainfuck: what `.` prints and `,` reads
    #[arg(long, value_name = "UNIT", default_value = "bytes", ignore_case = true)]
    io: IoUnit,

    /// brainfuck: the first `!` outside every loop ends the program, and the rest is its input
    #[arg(long)]
    bang: bool,
}

/// How far a program is optimised.
#[derive(Args, Default)]
pub struct Style {
    /// Keep the program's own steps, in place of optimising them
    #[arg(long, conflicts_with = "variables")]
    pub readable: bool,

    #[command(flatten)]
    pub variables: Variables,

    /// Run the start of the program ahead of time, for at most this many steps; 0 turns that off
    #[arg(long, value_name = "STEPS")]
    pub precompute: Option<u64>,
}

#[derive(Args, Default)]
pub struct Variables {
    /// Show what a brainfuck program computes, with variables in place of its tape
    #[arg(long)]
    variables: bool,

    /// What --variables calls cells 0, 1, 2 and so on [default: a,b,c,...]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', requires = "variables")]
    names: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Eof {
    #[value(alias = "0")]
    Zero,
    Unchanged,
    #[value(alias = "-1")]
    Max,
}

#[derive(Clone, Copy, ValueEnum)]
enum Shape {
    Both,
    Right,
    Circular,
}

#[derive(Clone, Copy, ValueEnum)]
enum OverflowRule {
    Wrap,
    Error,
}

#[derive(Clone, Copy, ValueEnum)]
enum IoUnit {
    Bytes,
    Unicode,
    Numbers,
}

fn cell_bits() -> impl TypedValueParser<Value = CellBits> {
    PossibleValuesParser::new(["8", "16", "32", "64"]).map(|bits| match bits.as_str() {
        "8" => CellBits::Eight,
        "16" => CellBits::Sixteen,
        "32" => CellBits::ThirtyTwo,
        _ => CellBits::SixtyFour,
    })
}

impl ProgramArguments {
    pub fn parse(&self, options: &Options, task: Task) -> Result<Parsed> {
        self.reading.parse(self.file.as_deref(), options, task)
    }

    /// The program's file, if it has one.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| !is_dash(path))
    }

    /// The files that are read, which no output may replace.
    pub fn files(&self) -> Vec<&Path> {
        self.file.iter().chain(&self.reading.input_file).map(PathBuf::as_path).collect()
    }
}

impl Reading {
    pub fn options(&self, style: &Style) -> Result<Options> {
        let mut options = Options::default();
        options.cell_bits = self.cell_bits;
        options.end_of_input = match self.eof {
            Eof::Zero => EndOfInput::Zero,
            Eof::Unchanged => EndOfInput::Unchanged,
            Eof::Max => EndOfInput::Max,
        };
        // On a ring, `--tape-limit` gives the size, and the limit keeps its default.
        let limit = self.tape_limit.unwrap_or(options.tape_limit);
        (options.tape, options.tape_limit) = match self.tape {
            Shape::Both => (TapeShape::Both, limit),
            Shape::Right => (TapeShape::Right, limit),
            Shape::Circular => {
                (TapeShape::Circular(self.tape_limit.unwrap_or(USUAL_RING)), options.tape_limit)
            }
        };
        options.overflow = match self.overflow {
            OverflowRule::Wrap => Overflow::Wrap,
            OverflowRule::Error => Overflow::Error,
        };
        options.io = match self.io {
            IoUnit::Bytes => Io::Bytes,
            IoUnit::Unicode => Io::Unicode,
            IoUnit::Numbers => Io::Numbers,
        };
        options.bang = self.bang;
        options.input = match &self.input_file {
            Some(path) => Some(read_input(path)?),
            None => self.input.clone().map(OsString::into_encoded_bytes),
        };
        options.readable = style.readable;
        options.variables = style.variables.variables;
        options.names = style.variables.names.clone();
        options.precompute = style.precompute;
        Ok(options)
    }

    /// Parses `file`, or else the code that was given with `-e`.
    pub fn parse(&self, file: Option<&Path>, options: &Options, task: Task) -> Result<Parsed> {
        let (name, bytes) = match file {
            Some(path) if is_dash(path) && self.input_file.as_deref().is_some_and(is_dash) => {
                bail!(WrongCall(
                    "the program and --input-file cannot both be standard input".into()
                ))
            }
            Some(path) if is_dash(path) => ("<stdin>".into(), read(path)?),
            Some(path) => (path.to_string_lossy(), read(path)?),
            None => ("<code>".into(), self.code.clone().unwrap_or_default().into_encoded_bytes()),
        };
        let by_extension = || names::as_language(names::by_extension(file?)?);
        let allowance = Some(Allowance { task, available: memory::available });
        match self.from.or_else(by_extension) {
            Some(language) => Ok(Parsed::within(allowance, &name, &bytes, language, options)?),
            None => Err(ask_for_language(&name, &bytes)),
        }
    }
}

pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads one byte past the limit at most, so that an endless file is refused like a large one.
fn read(path: &Path) -> Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), LARGEST_SOURCE as u64 + 1);
    let outcome = if is_dash(path) {
        io::stdin().take(most).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
    };
    let name = path.display();
    match outcome {
        Ok(_) => Ok(bytes),
        Err(_) if path.is_dir() => bail!("{name} is a folder; name a file in it"),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
            bail!("there is no file {name}; check the path")
        }
        Err(cause) => bail!("cannot read {name}: {cause}"),
    }
}

fn read_input(path: &Path) -> Result<Vec<u8>> {
    let input = read(path)?;
    if input.len() > LARGEST_SOURCE {
        let (name, limit) = (path.display(), LARGEST_SOURCE >> 20);
        bail!("{name} is larger than {limit} MiB; give it to the program on standard input");
    }
    Ok(input)
}

/// `+-` is a program in every language, so esox never guesses. It only names the likely ones.
fn ask_for_language(name: &str, bytes: &[u8]) -> anyhow::Error {
    let source = match Source::read(name, bytes) {
        Ok(source) => source,
        Err(error) => return anyhow!(error),
    };
    let likeness: Vec<usize> =
        LANGUAGES.iter().map(|language| language.rules.likeness(source.text())).collect();
    let greatest = likeness.iter().max();
    let mut likely = Vec::new();
    for (language, count) in LANGUAGES.iter().zip(&likeness) {
        if Some(count) == greatest {
            likely.push(language.names[0]);
        }
    }
    let likely = likely.join(", ");
    WrongCall(format!("cannot tell the language of {name}; name it with --from (likely: {likely})"))
        .into()
}
