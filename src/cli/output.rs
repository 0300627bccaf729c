//! Writing results so that nothing is lost: a file is replaced whole, or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use same_file::Handle;

use super::failure::{QuietExit, SUCCESS};
use super::interrupt;
use super::program::is_dash;

/// The longest chain of symbolic links that is followed, which is as many as Linux follows.
const MOST_LINKS: usize = 40;

/// What kind of file is written, which decides its permissions.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Text,
    Executable,
}

/// Where a result goes: a path, or standard output.
pub struct Destination<'a>(Option<&'a Path>);

impl<'a> Destination<'a> {
    /// Refuses, before any work is done, a path that is a folder or one of the `sources`.
    pub fn new(path: Option<&'a Path>, sources: &[&Path]) -> Result<Self> {
        let Some(path) = path.filter(|path| !is_dash(path)) else { return Ok(Self(None)) };
        if path.is_dir() {
            bail!("{} is a folder; give -o the name of a file", path.display());
        }
        let is_same_file = |source: &&Path| {
            let source = if is_dash(source) { Handle::stdin().ok() } else { identity(source) };
            source.is_some() && source == identity(path)
        };
        if sources.iter().any(is_same_file) {
            bail!("writing {} would overwrite the source; give -o another name", path.display());
        }
        Ok(Self(Some(path)))
    }

    pub fn write(&self, bytes: &[u8], content: Content) -> Result<()> {
        let Some(path) = self.0 else { return print(bytes) };
        let outcome = match file_to_replace(path) {
            Ok(Some(file)) => replace(&file, bytes, content),
            Ok(None) => {
                File::options().append(true).open(path).and_then(|mut file| file.write_all(bytes))
            }
            Err(cause) => Err(cause),
        };
        outcome.map_err(|cause| write_error(cause, &path.to_string_lossy()))
    }
}

/// The identity of a regular file. Anything else is left unopened, since a named pipe would block.
fn identity(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

pub fn print(bytes: &[u8]) -> Result<()> {
    let mut output = io::stdout().lock();
    let outcome = output.write_all(bytes).and_then(|()| output.flush());
    outcome.map_err(|cause| write_error(cause, "standard output"))
}

/// A reader that has had enough, as in `| head`, is no error: esox then ends quietly.
pub fn write_error(cause: io::Error, name: &str) -> anyhow::Error {
    match cause.kind() {
        io::ErrorKind::BrokenPipe => QuietExit(SUCCESS).into(),
        _ => anyhow::Error::new(cause).context(format!("cannot write to {name}")),
    }
}

/// The file at the end of any symbolic links, which need not exist yet. `None` for what must be
/// written in place: a device, a pipe, or an open descriptor such as `/dev/stdout`.
fn file_to_replace(path: &Path) -> io::Result<Option<PathBuf>> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return Ok(None);
    }
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let folder = path.parent().unwrap_or(&path).canonicalize()?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// Writes a temporary file beside `path`, and renames it once it is whole.
fn replace(path: &Path, bytes: &[u8], content: Content) -> io::Result<()> {
    let earlier = fs::metadata(path).ok().map(|metadata| metadata.permissions());
    if earlier.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    interrupt::defer()?;
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(
        &mut options,
        if content == Content::Executable { 0o777 } else { 0o666 },
    );
    let mut temporary = tempfile::Builder::new()
        .prefix(".esox-")
        .make_in(path.parent().unwrap_or(path), |name| options.open(name))?;
    let file = temporary.as_file_mut();
    if let (Some(permissions), Content::Text) = (earlier, content) {
        file.set_permissions(permissions)?;
    }
    file.write_all(bytes)?;
    file.sync_all().or_else(|cause| if is_unsupported(&cause) { Ok(()) } else { Err(cause) })?;
    temporary.persist(path)?;
    Ok(())
}

/// Some file systems, such as a share on macOS, take a file but cannot be told to make it durable.
fn is_unsupported(cause: &io::Error) -> bool {
    #[cfg(unix)]
    {
        use rustix::io::Errno;
        if Errno::from_io_error(cause)
            .is_some_and(|code| [Errno::NOTSUP, Errno::NOTTY].contains(&code))
        {
            return true;
        }
    }
    matches!(cause.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
}
