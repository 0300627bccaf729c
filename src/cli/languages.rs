//! `esox languages`.

use anyhow::Result;
use esox::internal::targets;

use super::{names, output};

pub fn execute() -> Result<()> {
    let row = |title: &str, names: &str, extensions: &str, role: &str| {
        format!("{title:15}{names:20}{extensions:12}{role}\n")
    };
    let mut table = row("Language", "Names", "Extensions", "Use");
    for it in targets() {
        let role = if names::as_language(it.target).is_some() { "--from, --to" } else { "--to" };
        let extensions = format!(".{}", it.extensions.join(" ."));
        table += &row(it.title, &it.names.join(" "), &extensions, role);
    }
    output::print(table.as_bytes())
}
