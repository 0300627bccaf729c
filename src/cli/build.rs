//! `esox build`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use esox::internal::{Backend, Scope};

use super::failure::WrongCall;
use super::output::{Content, Destination};
use super::program::{Program, Style, is_dash};
use super::toolchain::Workshop;
use super::{names, terminal};

const EXAMPLES: &str = "\
Examples:
  esox build hello.b
  esox build hello.b -o greet --via rust
  esox build hello.b --debug && gdb ./hello
  CC=clang esox build hello.b";

/// Compile a program to an executable
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Build {
    /// The file to write [default: FILE without its extension, in the current folder]
    #[arg(short, long, value_name = "EXECUTABLE")]
    output: Option<PathBuf>,

    /// The language to go through, compiled with $CC or $RUSTC
    #[arg(long, value_name = "TARGET", default_value = "c", ignore_case = true)]
    #[arg(value_parser = names::backend(&[Backend::C, Backend::Rust]))]
    via: Backend,

    /// Compile readable C so that a debugger breaks and steps in the source
    #[arg(long)]
    debug: bool,

    #[command(flatten)]
    style: Style,

    #[command(flatten)]
    program: Program,
}

impl Build {
    pub fn execute(self) -> Result<()> {
        if self.debug && self.via != Backend::C {
            bail!(WrongCall("--debug goes through C; leave out --via".into()));
        } else if self.debug && self.program.path().is_none() {
            bail!(WrongCall(
                "--debug needs the program in a file, for the debugger to show".into()
            ));
        }
        let mut options = self.program.reading.options(&self.style)?;
        options.readable |= self.debug;
        let parsed = self.program.parse(&options)?;
        let path = self.output.clone().or_else(|| self.default_output()).ok_or_else(|| {
            WrongCall("the program has no file to name the executable after; give -o".into())
        })?;
        // A wrong path is refused before the work is done.
        Destination::new(Some(&path), &self.program.files())?;
        terminal::show(&parsed.warnings(Scope::Everything));
        let workshop = if self.debug {
            Workshop::new(self.via, &parsed.translate_for_debugger()?)?
        } else {
            Workshop::new(self.via, &parsed.translate(self.via.into(), &mut |_| {})?.code)?
        };
        let compiled =
            if self.debug { workshop.compile_for_debugger() } else { workshop.compile() };
        let executable = std::fs::read(compiled?).context("cannot read the executable")?;
        let path = self.with_extension_for(&executable, path);
        Destination::new(Some(&path), &self.program.files())?
            .write(&executable, Content::Executable)
    }

    fn default_output(&self) -> Option<PathBuf> {
        self.program.path()?.file_stem().map(PathBuf::from)
    }

    /// What the compiler has made says which system it is for. As gcc does, this adds `.exe` even to
    /// a name that was given, if that has no extension and is no device.
    fn with_extension_for(&self, executable: &[u8], path: PathBuf) -> PathBuf {
        let is_bare =
            path.extension().is_none() && !is_dash(&path) && (path.is_file() || !path.exists());
        let suffix = match executable {
            [b'M', b'Z', ..] if self.output.is_none() || is_bare => ".exe",
            [0, b'a', b's', b'm', ..] if self.output.is_none() => ".wasm",
            _ => "",
        };
        let mut name = path.into_os_string();
        name.push(suffix);
        name.into()
    }
}
