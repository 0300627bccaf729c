//! How a command's error becomes a message and an exit status.

use esox::internal::Diagnostic;

use super::terminal;

/// The command line asks for something that makes no sense.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongCall(pub String);

/// All that there was to say has been said; only the exit status is left.
#[derive(Debug, thiserror::Error)]
#[error("exit status {0}")]
pub struct Exit(pub u8);

/// Prints `error` and returns the exit status that goes with it.
pub fn show(error: &anyhow::Error) -> u8 {
    if let Some(Exit(status)) = error.downcast_ref() {
        return *status;
    }
    match error.downcast_ref().map(esox::Error::reports) {
        Some(reports @ [_, ..]) => terminal::show(reports),
        _ => terminal::tell(Diagnostic::error(format!("{error:#}"))),
    }
    let is_bad_option = matches!(error.downcast_ref(), Some(esox::Error::BadOption(_)));
    if is_bad_option || error.is::<WrongCall>() { 2 } else { 1 }
}
