//! How a command's error becomes a message and an exit status.

use esox::internal::Diagnostic;

use super::terminal;

pub const SUCCESS: u8 = 0;
/// The exit status after a fault in the program, a refusal, or an I/O error.
pub const FAILURE: u8 = 1;
const WRONG_CALL: u8 = 2;

/// The command line asks for something that makes no sense.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WrongCall(pub String);

/// Ends esox with this status and no message, because all that there was to say has been said.
#[derive(Debug, thiserror::Error)]
#[error("exit status {0}")]
pub struct QuietExit(pub u8);

/// Prints `error` and returns the exit status that goes with it.
pub fn show(error: &anyhow::Error) -> u8 {
    if let Some(QuietExit(status)) = error.downcast_ref() {
        return *status;
    }
    match error.downcast_ref().map(esox::Error::reports) {
        Some(reports @ [_, ..]) => terminal::show(reports),
        _ => terminal::tell(Diagnostic::error(format!("{error:#}"))),
    }
    let is_bad_option = matches!(error.downcast_ref(), Some(esox::Error::BadOption(_)));
    if is_bad_option || error.is::<WrongCall>() { WRONG_CALL } else { FAILURE }
}
