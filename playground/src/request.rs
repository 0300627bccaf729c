//! What the page asks for, and the library's options that this comes to.

use esox::internal::{Backend, Focus, LANGUAGES, Parsed, USUAL_RING, targets};
use esox::{CellBits, EndOfInput, Error, Io, Language, Options, Overflow, TapeShape, Target};
use serde::Deserialize;

/// Offsets count the bytes of [`Work::source`].
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Request {
    Catalogue,
    Check { work: Work },
    Translate { work: Work },
    Run { work: Work },
    Record { work: Work, focus: Place, breakpoints: Vec<usize> },
    FindCommand { work: Work, offset: usize },
}

/// The JSON form of a [`Focus`].
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Place {
    Command(usize),
    BreakpointAfter(usize),
}

impl From<Place> for Focus {
    fn from(place: Place) -> Self {
        match place {
            Place::Command(number) => Self::Command(number),
            Place::BreakpointAfter(number) => Self::BreakpointAfter(number),
        }
    }
}

/// All that a user has typed and chosen.
#[derive(Deserialize)]
pub struct Work {
    pub source: String,
    pub input: String,
    settings: Settings,
}

/// The fields of the page's form, which are named after the options of the command line. A box that
/// is not ticked is empty.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Settings {
    from: String,
    to: String,
    style: String,
    names: String,
    cell_bits: String,
    eof: String,
    tape: String,
    tape_limit: String,
    overflow: String,
    io: String,
    bang: String,
    fix_input: String,
    for_inputs: String,
    stacked_labels: String,
    portable: String,
}

impl Work {
    pub fn target(&self) -> Result<Target, Error> {
        let known = targets().map(|row| (row.names[0], row.target));
        choose("target", &self.settings.to, known)
    }

    /// The target, unless that is an esolang.
    pub fn backend(&self) -> Result<Option<Backend>, Error> {
        let target = self.target()?;
        let backends = [Backend::C, Backend::Rust, Backend::Python];
        Ok(backends.into_iter().find(|backend| Target::from(*backend) == target))
    }

    pub fn parse(&self, options: &Options) -> Result<Parsed, Error> {
        let known = LANGUAGES.iter().map(|row| (row.names[0], row));
        let row = choose("language", &self.settings.from, known)?;
        let name = format!("program.{}", row.extensions[0]);
        Parsed::new(&name, self.source.as_bytes(), row.language, options)
    }

    /// The options that say what the program means.
    pub fn dialect(&self) -> Result<Options, Error> {
        let settings = &self.settings;
        let mut options = Options::default();
        let widths = [
            ("8", CellBits::Eight),
            ("16", CellBits::Sixteen),
            ("32", CellBits::ThirtyTwo),
            ("64", CellBits::SixtyFour),
        ];
        options.cell_bits = choose("cell width", &settings.cell_bits, widths)?;
        let endings = [
            ("zero", EndOfInput::Zero),
            ("unchanged", EndOfInput::Unchanged),
            ("max", EndOfInput::Max),
        ];
        options.end_of_input = choose("end of input", &settings.eof, endings)?;
        let limit = tape_limit(&settings.tape_limit)?;
        let shapes = [
            ("both", TapeShape::Both),
            ("right", TapeShape::Right),
            ("circular", TapeShape::Circular(limit.unwrap_or(USUAL_RING))),
        ];
        options.tape = choose("tape", &settings.tape, shapes)?;
        if !matches!(options.tape, TapeShape::Circular(_)) {
            options.tape_limit = limit.unwrap_or(options.tape_limit);
        }
        let rules = [("wrap", Overflow::Wrap), ("error", Overflow::Error)];
        options.overflow = choose("overflow", &settings.overflow, rules)?;
        let units = [("bytes", Io::Bytes), ("unicode", Io::Unicode), ("numbers", Io::Numbers)];
        options.io = choose("unit of input and output", &settings.io, units)?;
        options.bang = !settings.bang.is_empty();
        Ok(options)
    }

    /// The dialect, and the style of the code.
    pub fn dialect_and_style(&self) -> Result<Options, Error> {
        let mut options = self.dialect()?;
        options.readable = self.settings.style == "readable";
        options.variables = self.settings.style == "variables";
        if options.variables && !self.settings.names.trim().is_empty() {
            options.names = self.settings.names.split(',').map(|name| name.trim().into()).collect();
        }
        Ok(options)
    }

    /// The options of the translation. The form keeps settings that are for other targets, and
    /// those are left out.
    pub fn translation_options(&self) -> Result<Options, Error> {
        let settings = &self.settings;
        let is_conversion = self.backend()?.is_none();
        let mut options = if is_conversion { self.dialect()? } else { self.dialect_and_style()? };
        if !settings.fix_input.is_empty() {
            options.input = Some(self.input.clone().into_bytes());
        }
        if is_conversion {
            let has_pattern = options.input.is_none() && !settings.for_inputs.is_empty();
            options.for_inputs = has_pattern.then(|| settings.for_inputs.clone());
            options.stacked_labels = !settings.stacked_labels.is_empty();
            let is_to_tape =
                matches!(self.target()?, Target::Esolang(Language::Brainfuck | Language::Ook));
            options.portable = is_to_tape && !settings.portable.is_empty();
        }
        Ok(options)
    }
}

fn choose<T>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T, Error> {
    let found = known.into_iter().find(|(known_name, _)| *known_name == name);
    found.map(|(_, value)| value).ok_or_else(|| Error::BadOption(format!("unknown {what}: {name}")))
}

fn tape_limit(text: &str) -> Result<Option<u64>, Error> {
    match text.trim().parse() {
        Ok(cells @ 1..) => Ok(Some(cells)),
        _ if text.trim().is_empty() => Ok(None),
        _ => Err(Error::BadOption(format!("the tape's size is a whole number from 1, not {text}"))),
    }
}
