//! Ctrl-C and its kin, put off until child processes and temporary files are gone.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts;

#[cfg(unix)]
const SIGNALS: &[i32] = &[consts::SIGINT, consts::SIGTERM, consts::SIGHUP, consts::SIGQUIT];
#[cfg(not(unix))]
const SIGNALS: &[i32] = &[consts::SIGINT, consts::SIGTERM];

/// The signal that has come, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on a signal is only noted. Whatever waits after this must ask [`is_interrupted`].
pub fn defer() -> io::Result<()> {
    for &signal in SIGNALS {
        // `nohup` has a hang-up ignored, and a handler would undo that. It leaves no terminal here.
        #[cfg(unix)]
        if signal == consts::SIGHUP && !io::IsTerminal::is_terminal(&io::stderr()) {
            continue;
        }
        signal_hook::flag::register_usize(signal, Arc::clone(&RECEIVED), signal as usize)?;
    }
    Ok(())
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
