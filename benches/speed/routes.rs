//! The ways to run a program, and timing them.
//!
//! A *route* is one way from a source file to its output, such as translating to C, compiling that
//! and running it. A *peer* is a route through another tool than esox.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use wait_timeout::ChildExt;

use crate::programs::Program;
use crate::summary::Figure;

#[derive(Clone)]
pub struct Route {
    pub name: String,
    pub is_peer: bool,
    kind: RouteKind,
    command: Vec<String>,
}

/// What a route's command does: print code in some language, or run the program itself.
#[derive(Clone, Copy, PartialEq)]
enum RouteKind {
    C,
    Rust,
    Python,
    Run,
}

/// In seconds.
pub struct Times {
    pub translate: f64,
    pub compile: f64,
    /// The best run. For a peer that was stopped, the time limit as a lower bound.
    pub run: Figure,
}

impl Times {
    /// The run is infinitely long so far, so that the first real one is the best.
    fn before_running(translate: f64, compile: f64) -> Self {
        Self { translate, compile, run: Figure::exactly(f64::INFINITY) }
    }
}

impl RouteKind {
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
        let kind = RouteKind::named(name)?;
        let words = if kind == RouteKind::Run {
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
        Ok(Self { name: name.into(), is_peer: true, kind: RouteKind::named(kind)?, command })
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
        let (extension, variable, default_tool, optimising_flag) = match self.kind {
            RouteKind::Run => return Ok((command, Times::before_running(0.0, 0.0))),
            RouteKind::C => ("c", "CC", "cc", Some("-O2")),
            RouteKind::Rust => ("rs", "RUSTC", "rustc", Some("-O")),
            RouteKind::Python => ("py", "PYTHON", "python3", None),
        };
        let (code, translate) = timed(&mut command, None, None)?;
        let source = stem.with_extension(extension);
        fs::write(&source, code)?;
        let mut tool = Command::new(std::env::var(variable).unwrap_or(default_tool.into()));
        tool.arg(source);
        // Python is not compiled, so its tool is the command that runs the program.
        let Some(flag) = optimising_flag else {
            return Ok((tool, Times::before_running(translate, 0.0)));
        };
        let (_, compile) = timed(tool.args([flag, "-o"]).arg(stem), None, None)?;
        Ok((Command::new(stem), Times::before_running(translate, compile)))
    }
}

/// Times each route on `program`. They take turns, so that a slow spell of the machine hits all.
pub fn race(
    routes: &[&Route],
    program: &Program,
    repeats: u32,
    peer_limit: Option<Duration>,
) -> Result<Vec<Result<Times>>> {
    let folder = tempfile::tempdir()?;
    let prepare = |(index, route): (usize, &&Route)| {
        route.prepare(program, &folder.path().join(format!("program{index}")))
    };
    let mut runners: Vec<_> = routes.iter().enumerate().map(prepare).collect();
    for round in 0..repeats.max(1) {
        for (route, runner) in routes.iter().zip(&mut runners) {
            let Ok((command, times)) = runner else { continue };
            if times.run.is_lower_bound {
                continue;
            }
            match timed(command, program.input.as_deref(), peer_limit.filter(|_| route.is_peer)) {
                Ok((output, _)) if output != program.expected => {
                    *runner = Err(anyhow::anyhow!("wrong output"))
                }
                Ok((_, seconds)) => times.run = Figure::exactly(seconds.min(times.run.value)),
                Err(error) => match error.downcast() {
                    Ok(OverTheLimit(limit)) if round == 0 => {
                        times.run = Figure::at_least(limit.as_secs_f64())
                    }
                    // An earlier run ended in time, and stays the best.
                    Ok(OverTheLimit(_)) => {}
                    Err(error) => *runner = Err(error),
                },
            }
        }
    }
    Ok(runners.into_iter().map(|runner| runner.map(|(_, times)| times)).collect())
}

#[derive(Debug, thiserror::Error)]
#[error("stopped after {0:?}")]
struct OverTheLimit(Duration);

/// The command's output, and the seconds from its start to its end.
fn timed(
    command: &mut Command,
    input: Option<&Path>,
    limit: Option<Duration>,
) -> Result<(Vec<u8>, f64)> {
    command.stdin(input.map(File::open).transpose()?.map_or(Stdio::null(), Stdio::from));
    command.stdout(Stdio::piped()).stderr(Stdio::null());
    let start = Instant::now();
    let mut child = command
        .spawn()
        .with_context(|| format!("cannot start {}", command.get_program().display()))?;
    // The pipe is emptied all along, or a long output would block the command.
    let mut pipe = child.stdout.take().context("cannot read the output")?;
    let reader = thread::spawn(move || {
        let mut output = Vec::new();
        pipe.read_to_end(&mut output).map(|_| output)
    });
    if let Some(limit) = limit
        && child.wait_timeout(limit)?.is_none()
    {
        child.kill()?;
        child.wait()?;
        bail!(OverTheLimit(limit));
    }
    let status = child.wait()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(status.success(), "failed with {status}");
    Ok((reader.join().ok().context("cannot read the output")??, seconds))
}
