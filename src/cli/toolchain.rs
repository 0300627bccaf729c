//! Compilers and the programs that they make, as child processes. No shell is involved.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};
use esox::internal::Backend;
use tempfile::TempDir;

use super::failure::Exit;
use super::interrupt;
use super::terminal::{self, Progress};

/// A failed compiler's messages are cut to a screen.
const MOST_COMPILER_LINES: usize = 20;

/// What compiles or runs a target.
struct Tool {
    role: &'static str,
    variable: &'static str,
    /// The first of these that is installed is used.
    defaults: &'static [&'static str],
    flags: &'static [&'static str],
    file: &'static str,
}

impl Tool {
    fn of(backend: Backend) -> Self {
        // On Windows, `python3` is often a stub that only offers to install Python.
        let pythons: &[_] = if cfg!(windows) { &["py", "python"] } else { &["python3"] };
        let (role, variable, defaults, flags, file): (_, _, &[_], &[_], _) = match backend {
            Backend::C => ("C compiler", "CC", &["cc", "gcc", "clang"], &["-O2"], "program.c"),
            Backend::Rust => {
                ("Rust compiler", "RUSTC", &["rustc"], &["--edition=2021", "-O"], "program.rs")
            }
            Backend::Python => ("Python interpreter", "PYTHON", pythons, &[], "program.py"),
        };
        Self { role, variable, defaults, flags, file }
    }

    /// The variable holds a path, or words such as `ccache gcc` with a shell's quotes.
    fn command(&self) -> Result<Command> {
        let setting = env::var_os(self.variable).unwrap_or_default();
        let words = if Path::new(&setting).is_file() {
            vec![setting]
        } else {
            let words = split_words(&setting.to_string_lossy(), cfg!(windows))
                .with_context(|| format!("${} has a quote that is not closed", self.variable))?;
            words.into_iter().map(Into::into).collect()
        };
        let default = || {
            self.defaults
                .iter()
                .find(|name| is_installed(name))
                .unwrap_or(&self.defaults[0])
                .as_ref()
        };
        let mut command = Command::new(words.first().map_or_else(default, OsString::as_os_str));
        command.args(words.iter().skip(1)).args(self.flags);
        Ok(command)
    }

    fn start(&self, command: &mut Command) -> Result<Child> {
        command.spawn().map_err(|cause| {
            let (Self { role, variable, .. }, name) = (self, command.get_program().display());
            match cause.kind() {
                ErrorKind::NotFound => anyhow!(
                    "cannot find the {role} `{name}`; install it, or set ${variable} to another"
                ),
                _ => {
                    anyhow!("cannot start the {role} `{name}`: {cause}; set ${variable} to another")
                }
            }
        })
    }
}

fn is_installed(name: &str) -> bool {
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(&file).is_file())
}

/// Splits as a shell does, but keeps the backslashes of a Windows path. Elsewhere one still escapes
/// a space, a quote or another backslash.
fn split_words(setting: &str, is_windows: bool) -> Option<Vec<String>> {
    // No variable can hold this character, so it is free to stand for a backslash.
    const KEPT: char = '\0';
    let (mut hidden, mut characters) = (String::new(), setting.chars().peekable());
    while let Some(character) = characters.next() {
        let is_escaped = |next: &char| character == '\\' && !is_windows && " '\"\\".contains(*next);
        match characters.next_if(is_escaped) {
            Some(escaped) => hidden.extend([character, escaped]),
            None => hidden.push(if character == '\\' { KEPT } else { character }),
        }
    }
    Some(shlex::split(&hidden)?.iter().map(|word| word.replace(KEPT, "\\")).collect())
}

/// Generated code in a temporary folder, which goes when this is dropped.
pub struct Workshop {
    backend: Backend,
    folder: TempDir,
    code: PathBuf,
}

impl Workshop {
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

    /// Returns the path of what it has made, which has this extension.
    fn run_compiler(&self, arguments: &[&OsStr], extension: &str) -> Result<PathBuf> {
        let tool = Tool::of(self.backend);
        let executable = self.code.with_extension(extension);
        let log_path = self.code.with_extension("log");
        let log = File::create(&log_path).context("cannot keep the compiler's messages")?;
        let mut command = tool.command()?;
        command.args(arguments).arg(&self.code).arg("-o").arg(&executable);
        command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
        // The compiler's own temporary files go with the folder, and its children with its group.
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
                terminal::say(&format!("{line}\n"));
            }
            let Tool { role, variable, .. } = tool;
            bail!("the {role} `{name}` made no executable ({status}); ${variable} picks another");
        }
        Ok(executable)
    }

    /// Runs the program on esox's own standard streams, and passes its exit status on.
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
            Some(_) => bail!(Exit(1)),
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
            bail!(Exit(1));
        }
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        tick();
        // Looking less often as time passes adds little to a short run, and costs a long one little.
        let pause = started.elapsed() / 50;
        std::thread::sleep(pause.clamp(Duration::from_millis(1), Duration::from_millis(50)));
    }
}

#[cfg(test)]
mod tests {
    use super::split_words;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        for is_windows in [false, true] {
            let words = split_words(r"C:\mingw64\bin\gcc -m64", is_windows).unwrap();
            assert_eq!(words, [r"C:\mingw64\bin\gcc", "-m64"]);
        }
        let words = split_words(r#""C:\Program Files\cc" \\server\lib"#, true).unwrap();
        assert_eq!(words, [r"C:\Program Files\cc", r"\\server\lib"]);
    }

    #[test]
    fn elsewhere_a_backslash_still_escapes() {
        assert_eq!(split_words(r#"my\ cc -DX=\"1\""#, false).unwrap(), ["my cc", "-DX=\"1\""]);
    }
}
