//! Why a translation gave no code.

use crate::report::Report;

/// Why there is no translation. It displays as `esox` prints it, source lines included.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source is not a program of its language, or is past one of the limits.
    #[error("{}", paragraphs(.0))]
    Invalid(Vec<Report>),
    /// The program is sound, but the target cannot express it.
    #[error("{}", paragraphs(.0))]
    Refused(Vec<Report>),
    /// One of the [`Options`](crate::Options) makes no sense.
    #[error("{0}")]
    BadOption(String),
    /// The fault lies in esox or in the system under it, not in the program.
    #[error("{0}")]
    Internal(String),
}

impl Error {
    /// What is wrong with the program, and where. Empty if the fault is not the program's.
    pub fn reports(&self) -> &[Report] {
        match self {
            Self::Invalid(reports) | Self::Refused(reports) => reports,
            Self::BadOption(_) | Self::Internal(_) => &[],
        }
    }

    pub(crate) fn template(cause: askama::Error) -> Self {
        Self::Internal(format!("a template failed to render: {cause}"))
    }
}

fn paragraphs(reports: &[Report]) -> String {
    reports.iter().map(Report::to_string).collect::<Vec<_>>().join("\n\n")
}
