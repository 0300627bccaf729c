//! `esox check`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use esox::internal::{Scope, Task};

use super::failure::{self, FAILURE, QuietExit, SUCCESS};
use super::program::{Reading, Style};
use super::terminal;

const EXAMPLES: &str = "\
Examples:
  esox check hello.b
  esox check homework/*.dollar --deny-warnings";

/// Report errors and likely mistakes, without running anything
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// The programs' files, or - for standard input
    #[arg(value_name = "FILE", required_unless_present = "code", conflicts_with = "code")]
    files: Vec<PathBuf>,

    /// Exit with status 1 after a warning too
    #[arg(long)]
    deny_warnings: bool,

    #[command(flatten)]
    reading: Reading,
}

impl Check {
    pub fn execute(self) -> Result<()> {
        let options = self.reading.options(&Style::default())?;
        let check = |file| match self.reading.parse(file, &options, Task::Check) {
            Ok(parsed) => {
                let warnings = parsed.warnings(Scope::Everything);
                terminal::show(&warnings);
                if self.deny_warnings && !warnings.is_empty() { FAILURE } else { SUCCESS }
            }
            Err(error) => failure::show(&error),
        };
        let worst = self.files.iter().map(|file| check(Some(file))).max();
        // Without a file, the program is the one given with `-e`.
        match worst.unwrap_or_else(|| check(None)) {
            SUCCESS => Ok(()),
            status => bail!(QuietExit(status)),
        }
    }
}
