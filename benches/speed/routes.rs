//! The ways to run a program, and timing them.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};

use crate::programs::Program;

#[derive(Clone)]
pub struct Route {
    pub name: String,
    pub is_peer: bool,
    kind: Kind,
    command: Vec<String>,
}

/// What a route's command does: print code in some language, or run the program itself.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    C,
    Rust,
    Python,
    Run,
}

/// In seconds.
#[derive(Default)]
pub struct Times {
    pub translate: f64,
    pub compile: f64,
    pub run: f64,
}

impl Kind {
    fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "c" => Self::C,
            "rust" => Self::Rust,
            "python" => Self::Python,
            "run" => Self::Run,
            _ => bail!("expected c, rust, python or run"),
        })
    }
}

impl Route {
    pub fn own(name: &str) -> Result<Self> {
        let kind = Kind::named(name)?;
        let words = if kind == Kind::Run {
            &["run", "{file}"][..]
        } else {
            &["translate", "{file}", "--to", name]
        };
        let command =
            [env!("CARGO_BIN_EXE_esox")].iter().chain(words).map(|word| word.to_string()).collect();
        Ok(Self { name: name.into(), is_peer: false, kind, command })
    }

    pub fn peer(text: &str) -> Result<Self> {
        let [name, kind, command] = text.splitn(3, ':').collect::<Vec<_>>()[..] else {
            bail!("expected NAME:KIND:COMMAND")
        };
        let command = shlex::split(command)
            .filter(|words| !words.is_empty())
            .context("cannot read the command")?;
        Ok(Self { name: name.into(), is_peer: true, kind: Kind::named(kind)?, command })
    }

    /// Translates and compiles, and returns the command that runs the result.
    fn prepare(&self, program: &Program, stem: &Path) -> Result<(Command, Times)> {
        let fill = |word: &String| {
            word.replace("{bits}", program.cell_bits())
                .replace("{file}", &program.file.to_string_lossy())
        };
        let mut command = Command::new(&self.command[0]);
        command
            .args(self.command[1..].iter().map(fill))
            .args(program.options.iter().filter(|_| !self.is_peer));
        let (extension, variable, usual, flag) = match self.kind {
            Kind::Run => return Ok((command, Times::default())),
            Kind::C => ("c", "CC", "cc", Some("-O2")),
            Kind::Rust => ("rs", "RUSTC", "rustc", Some("-O")),
            Kind::Python => ("py", "PYTHON", "python3", None),
        };
        let (code, translate) = timed(&mut command, None)?;
        let source = stem.with_extension(extension);
        fs::write(&source, code)?;
        let mut tool = Command::new(std::env::var(variable).unwrap_or(usual.into()));
        tool.arg(source);
        let Some(flag) = flag else { return Ok((tool, Times { translate, ..Times::default() })) };
        let (_, compile) = timed(tool.args([flag, "-o"]).arg(stem), None)?;
        Ok((Command::new(stem), Times { translate, compile, run: 0.0 }))
    }
}

/// Times each route on `program`. They take turns, so that a slow spell of the machine hits all.
pub fn race(routes: &[&Route], program: &Program, repeats: u32) -> Result<Vec<Result<Times>>> {
    let folder = tempfile::tempdir()?;
    let prepare = |(index, route): (usize, &&Route)| {
        route.prepare(program, &folder.path().join(format!("program{index}")))
    };
    let mut runners: Vec<_> = routes.iter().enumerate().map(prepare).collect();
    for round in 0..repeats.max(1) {
        for runner in &mut runners {
            let Ok((command, times)) = runner else { continue };
            match timed(command, program.input.as_deref()) {
                Ok((output, _)) if output != program.expected => {
                    *runner = Err(anyhow::anyhow!("wrong output"))
                }
                Ok((_, seconds)) => {
                    times.run = if round == 0 { seconds } else { seconds.min(times.run) }
                }
                Err(error) => *runner = Err(error),
            }
        }
    }
    Ok(runners.into_iter().map(|runner| runner.map(|(_, times)| times)).collect())
}

/// The command's output, and the seconds from its start to its end.
fn timed(command: &mut Command, input: Option<&Path>) -> Result<(Vec<u8>, f64)> {
    command.stdin(input.map(File::open).transpose()?.map_or(Stdio::null(), Stdio::from));
    let start = Instant::now();
    let done = command
        .output()
        .with_context(|| format!("cannot start {}", command.get_program().display()))?;
    ensure!(done.status.success(), "failed with {}", done.status);
    Ok((done.stdout, start.elapsed().as_secs_f64()))
}
