//! Compiles and runs generated code, as child processes that leave nothing behind.

use std::env;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use esox::internal::Backend;
use tempfile::TempDir;

use super::failure::{FAILURE, QuietExit};
use super::interrupt;
use super::terminal::{self, Progress};
use super::toolchain::Tool;

/// A failed compiler's messages are cut to a screen.
const MOST_COMPILER_LINES: usize = 20;
/// The bounds on the time between two looks at whether a child has ended.
const SHORTEST_PAUSE: Duration = Duration::from_millis(1);
const LONGEST_PAUSE: Duration = Duration::from_millis(50);

/// Generated code in a temporary folder, which goes when this is dropped.
pub struct BuildFolder {
    backend: Backend,
    folder: TempDir,
    code: PathBuf,
}

impl BuildFolder {
    pub fn new(backend: Backend, code: &str) -> Result<Self> {
        interrupt::defer()?;
        let folder = TempDir::with_prefix("esox-")
            .context("cannot make a temporary folder; set $TMPDIR to a place for one")?;
        let path = folder.path().join(Tool::of(backend).file);
        fs::write(&path, code).with_context(|| format!("cannot write to {}", path.display()))?;
        Ok(Self { backend, folder, code: path })
    }

    /// Returns the path of the executable.
    pub fn compile(&self) -> Result<PathBuf> {
        self.run_compiler(&[], env::consts::EXE_EXTENSION)
    }

    /// The same for C that is made for a debugger. Only the program gets debugging information, so
    /// that `step` never lands in a helper.
    pub fn compile_for_debugger(&self) -> Result<PathBuf> {
        let helpers = self.run_compiler(&["-DHELPERS", "-g0", "-c"].map(OsStr::new), "o")?;
        let arguments = ["-O0".as_ref(), "-g".as_ref(), helpers.as_os_str()];
        self.run_compiler(&arguments, env::consts::EXE_EXTENSION)
    }

    /// Returns the path of what the compiler has made, which has this extension.
    fn run_compiler(&self, arguments: &[&OsStr], extension: &str) -> Result<PathBuf> {
        let tool = Tool::of(self.backend);
        let executable = self.code.with_extension(extension);
        let log_path = self.code.with_extension("log");
        let log = File::create(&log_path).context("cannot keep the compiler's messages")?;
        let mut command = tool.command()?;
        command.args(arguments).arg(&self.code).arg("-o").arg(&executable);
        command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
        // The compiler's own temporary files are then removed with the folder. It also gets a
        // process group of its own, so that its children can be ended with it.
        command.envs(["TMPDIR", "TMP"].map(|variable| (variable, self.folder.path())));
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);

        let name = command.get_program().display().to_string();
        let status = {
            let mut progress = Progress::new(format!("compiling with {name}"));
            wait(tool.start(&mut command)?, || progress.update(None))?
        };
        // A compiler for Windows adds its extension unasked, also when it runs elsewhere.
        let executable =
            if executable.is_file() { executable } else { executable.with_extension("exe") };
        if !status.success() || !executable.is_file() {
            let log = fs::read(log_path).unwrap_or_default();
            for line in String::from_utf8_lossy(&log).lines().take(MOST_COMPILER_LINES) {
                terminal::write(&format!("{line}\n"));
            }
            let Tool { role, variable, .. } = tool;
            bail!("the {role} `{name}` made no executable ({status}); ${variable} picks another");
        }
        Ok(executable)
    }

    /// Runs the program on esox's own standard streams, and fails if it does.
    pub fn run(&self) -> Result<()> {
        let child = if self.backend == Backend::Python {
            let tool = Tool::of(self.backend);
            tool.start(tool.command()?.arg(&self.code))?
        } else {
            Command::new(self.compile()?).spawn().context(
                "cannot start the compiled program; set $TMPDIR to a folder that allows it",
            )?
        };
        let status = wait(child, || {})?;
        match status.code() {
            Some(0) => Ok(()),
            Some(_) => bail!(QuietExit(FAILURE)),
            None => bail!("the program was ended from outside ({status})"),
        }
    }
}

/// Waits for `child`, calling `tick` now and then. An interrupt ends it.
fn wait(mut child: Child, mut tick: impl FnMut()) -> Result<ExitStatus> {
    let started = Instant::now();
    loop {
        if interrupt::is_interrupted() {
            // This finds no group unless the child leads one, as a compiler does.
            #[cfg(unix)]
            {
                use rustix::process::{Pid, Signal, kill_process_group};
                _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
            }
            _ = child.kill();
            child.wait()?;
            bail!(QuietExit(FAILURE));
        }
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        tick();
        // Looking less often as time passes adds little to a short run, and costs a long one little.
        let pause = started.elapsed() / 50;
        std::thread::sleep(pause.clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
    }
}
