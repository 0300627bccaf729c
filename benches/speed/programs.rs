//! Finds the programs to time.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;

pub struct Program {
    pub name: String,
    pub file: PathBuf,
    pub input: Option<PathBuf>,
    pub expected: Vec<u8>,
    /// Options for esox.
    pub options: Vec<String>,
}

impl Program {
    pub fn cell_bits(&self) -> &str {
        let mut from_flag = self.options.iter().skip_while(|option| *option != "--cell-bits");
        from_flag.nth(1).map_or("8", |bits| bits)
    }
}

/// Each program in `folder` that has its expected output beside it.
pub fn find(folder: &Path) -> Result<Vec<Program>> {
    let list = fs::read_to_string(folder.join("cases.jsonl")).unwrap_or_default();
    let cases: Vec<Value> = list
        .lines()
        .map(serde_json::from_str)
        .collect::<Result<_, _>>()
        .context("cannot read cases.jsonl")?;
    let mut programs = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?
    {
        let file = entry?.path();
        let is_data =
            file.extension().is_none_or(|extension| extension == "in" || extension == "out");
        if is_data {
            continue;
        }
        let Ok(expected) = fs::read(file.with_extension("out")) else { continue };
        let case = cases
            .iter()
            .find(|case| case["file"].as_str().is_some_and(|name| file.ends_with(name)))
            .unwrap_or(&Value::Null);
        let input =
            case["stdin_file"].as_str().map_or(file.with_extension("in"), |name| folder.join(name));
        programs.push(Program {
            name: file.file_stem().unwrap_or_default().to_string_lossy().into(),
            input: input.exists().then_some(input),
            expected,
            options: serde_json::from_value(case["args"].clone()).unwrap_or_default(),
            file,
        });
    }
    programs.sort_by(|left, right| left.name.cmp(&right.name));
    Ok(programs)
}
