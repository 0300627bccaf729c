//! Finds and starts the compiler or the interpreter for a target. No shell is involved.

use std::env;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Child, Command};

use anyhow::{Context, Result, anyhow};
use esox::internal::Backend;

/// What compiles or runs a target.
pub struct Tool {
    /// What it is called in messages.
    pub role: &'static str,
    /// The environment variable that can name another.
    pub variable: &'static str,
    /// Without that variable, the first of these that is installed is used.
    defaults: &'static [&'static str],
    flags: &'static [&'static str],
    /// The name of the file that it is given.
    pub file: &'static str,
}

impl Tool {
    pub fn of(backend: Backend) -> Self {
        match backend {
            Backend::C => Self {
                role: "C compiler",
                variable: "CC",
                defaults: &["cc", "gcc", "clang"],
                flags: &["-O2"],
                file: "program.c",
            },
            Backend::Rust => Self {
                role: "Rust compiler",
                variable: "RUSTC",
                defaults: &["rustc"],
                flags: &["--edition=2021", "-O"],
                file: "program.rs",
            },
            Backend::Python => Self {
                role: "Python interpreter",
                variable: "PYTHON",
                // On Windows, `python3` is often a stub that only offers to install Python.
                defaults: if cfg!(windows) { &["py", "python"] } else { &["python3"] },
                flags: &[],
                file: "program.py",
            },
        }
    }

    /// The variable holds a path, or words such as `ccache gcc` with a shell's quotes.
    pub fn command(&self) -> Result<Command> {
        let setting = env::var_os(self.variable).unwrap_or_default();
        let words = if Path::new(&setting).is_file() {
            vec![setting]
        } else {
            let words = split_words(&setting.to_string_lossy(), cfg!(windows))
                .with_context(|| format!("${} has a quote that is not closed", self.variable))?;
            words.into_iter().map(Into::into).collect()
        };
        let default = || {
            let installed = self.defaults.iter().find(|name| is_installed(name));
            installed.unwrap_or(&self.defaults[0]).as_ref()
        };
        let mut command = Command::new(words.first().map_or_else(default, OsString::as_os_str));
        command.args(words.iter().skip(1)).args(self.flags);
        Ok(command)
    }

    pub fn start(&self, command: &mut Command) -> Result<Child> {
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

/// Splits as a shell does, but keeps the backslashes of a Windows path. Outside Windows, a
/// backslash still escapes a space, a quote or another backslash. Returns `None` if a quote is not
/// closed.
fn split_words(setting: &str, is_windows: bool) -> Option<Vec<String>> {
    // `shlex` would take any backslash for an escape, so those to be kept are hidden from it as
    // this character, which no environment variable can hold.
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
