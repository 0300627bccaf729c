//! `esox build`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use esox::internal::{Backend, Scope, Task};

use super::build_folder::BuildFolder;
use super::failure::WrongCall;
use super::output::{Content, Destination};
use super::program::{ProgramArguments, Style, is_dash};
use super::{names, terminal};

const EXAMPLES: &str = "\
Examples:
  esox build hello.b
  esox build hello.b -o greet --via rust
  esox build hello.b --debug && gdb ./hello
  CC=clang esox build hello.b";

/// The first bytes of an executable for Windows, and of a WebAssembly module.
const WINDOWS_MAGIC: &[u8] = b"MZ";
const WASM_MAGIC: &[u8] = b"\0asm";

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
    program: ProgramArguments,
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
        let parsed = self.program.parse(&options, Task::Compile)?;
        let path = self.output.clone().or_else(|| self.default_output()).ok_or_else(|| {
            WrongCall("the program has no file to name the executable after; give -o".into())
        })?;
        // A wrong path is refused before the work is done.
        Destination::new(Some(&path), &self.program.files())?;
        terminal::show(&parsed.warnings(Scope::Everything));
        let code = if self.debug {
            parsed.translate_for_debugger()?
        } else {
            parsed.translate(self.via.into(), &mut |_| {})?.code
        };
        let folder = BuildFolder::new(self.via, &code)?;
        // A large program's code would otherwise take up memory while the compiler runs.
        drop(code);
        let compiled = if self.debug { folder.compile_for_debugger() } else { folder.compile() };
        let executable = std::fs::read(compiled?).context("cannot read the executable")?;
        let path = self.with_extension_for(&executable, path);
        Destination::new(Some(&path), &self.program.files())?
            .write(&executable, Content::Executable)
    }

    fn default_output(&self) -> Option<PathBuf> {
        self.program.path()?.file_stem().map(PathBuf::from)
    }

    /// Adds the extension that the executable needs. Its first bytes tell which system it is for,
    /// since `$CC` may be a cross compiler. As gcc does, this adds `.exe` even to a name given with
    /// `-o`, if that has no extension and is not a device.
    fn with_extension_for(&self, executable: &[u8], path: PathBuf) -> PathBuf {
        let is_bare =
            path.extension().is_none() && !is_dash(&path) && (path.is_file() || !path.exists());
        let suffix = if executable.starts_with(WINDOWS_MAGIC) && (self.output.is_none() || is_bare)
        {
            ".exe"
        } else if executable.starts_with(WASM_MAGIC) && self.output.is_none() {
            ".wasm"
        } else {
            ""
        };
        let mut name = path.into_os_string();
        name.push(suffix);
        name.into()
    }
}
