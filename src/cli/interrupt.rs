//! Ctrl-C and the other signals that end a process.
//!
//! Such a signal would end esox at once, with temporary files left behind, and before `--dump`
//! could show anything. So at those times it is *deferred*: its handler only notes that it has
//! come. Whatever is waiting sees the note and gives up, and esox tidies up and then ends by the
//! same signal.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use std::{io, thread};

use anyhow::{Context, Result, bail};
use signal_hook::consts;

#[cfg(unix)]
const SIGNALS: &[i32] = &[consts::SIGINT, consts::SIGTERM, consts::SIGHUP, consts::SIGQUIT];
#[cfg(not(unix))]
const SIGNALS: &[i32] = &[consts::SIGINT, consts::SIGTERM];

/// The signal that has come, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static DEFERS_CTRL_C: AtomicBool = AtomicBool::new(false);
/// How often [`wait_for`] looks for a signal. It is long enough for a last write to get through.
const POLL_INTERVAL: Duration = Duration::from_millis(200);

/// From now on a signal is only noted. Whatever waits after this must ask [`is_interrupted`].
pub fn defer() -> io::Result<()> {
    SIGNALS.iter().copied().try_for_each(defer_signal)
}

/// A signal that esox was started to ignore, as by `nohup`, stays ignored.
fn defer_signal(signal: i32) -> io::Result<()> {
    if !is_ignored(signal) {
        signal_hook::flag::register_usize(signal, Arc::clone(&RECEIVED), signal as usize)?;
    }
    Ok(())
}

/// Whether esox was started to ignore this signal. Only Linux tells that to safe code, as a mask in
/// which bit 0 is signal 1. Elsewhere, a hang-up is taken to be ignored when there is no terminal,
/// which is how `nohup` leaves a program.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    match mask {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        #[cfg(unix)]
        None if signal == consts::SIGHUP => !io::IsTerminal::is_terminal(&io::stderr()),
        None => false,
    }
}

/// Defers Ctrl-C alone. Whatever may block after this must go through [`wait_for`].
pub fn defer_ctrl_c() -> io::Result<()> {
    defer_signal(consts::SIGINT)?;
    DEFERS_CTRL_C.store(true, Ordering::SeqCst);
    Ok(())
}

/// Does work that may block, and gives up on it after a deferred Ctrl-C.
///
/// A signal that is only noted does not wake a read or a write, so those get a thread of their own.
pub fn wait_for<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    if !DEFERS_CTRL_C.load(Ordering::SeqCst) {
        return Ok(work());
    }
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(work())).context("cannot start a thread")?;
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) if !is_interrupted() => {}
            Err(_) => bail!("interrupted"),
        }
    }
}

pub fn is_interrupted() -> bool {
    RECEIVED.load(Ordering::SeqCst) != 0
}

/// Ends as the signal would have ended esox, so that a calling shell stops too.
pub fn end_if_interrupted() {
    if is_interrupted() {
        _ = signal_hook::low_level::emulate_default_handler(RECEIVED.load(Ordering::SeqCst) as i32);
    }
}
