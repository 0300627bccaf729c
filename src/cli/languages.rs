//! `esox languages`.

use anyhow::Result;
use esox::internal::targets;

use super::{names, output};

pub fn execute() -> Result<()> {
    let row = |title: &str, names: &str, extensions: &str, role: &str| {
        format!("{title:15}{names:20}{extensions:12}{role}\n")
    };
    let mut table = row("Language", "Names", "Extensions", "Use");
    for description in targets() {
        let role =
            if names::as_language(description.target).is_some() { "--from, --to" } else { "--to" };
        let extensions = format!(".{}", description.extensions.join(" ."));
        table += &row(description.title, &description.names.join(" "), &extensions, role);
    }
    output::print(table.as_bytes())
}
