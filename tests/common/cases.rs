//! Programs with their input and exact output, from the lists in `tests/data`.
//!
//! A list has one JSON object a line. `source`, `stdin` and `stdout` are each a string, or a list
//! of strings and `[string, count]` pairs: `[["+", 3], "."]` is `+++.`. Under a key that ends in
//! `_hex`, they are bytes in hexadecimal.

use std::fs;

use serde_json::Value;

use super::project;

pub struct Case {
    pub name: String,
    /// A name for the program's file, with its extension.
    pub file: String,
    pub source: Vec<u8>,
    /// Options for `esox`.
    pub arguments: Vec<String>,
    pub input: Vec<u8>,
    /// For an endless program, the start of its output.
    pub output: Vec<u8>,
    pub status: i32,
    pub is_endless: bool,
    /// Whether it ends in good time only when it is optimised.
    pub needs_optimiser: bool,
}

/// The documented programs in `examples/`.
pub fn examples() -> Vec<Case> {
    read("tests/data/examples.jsonl")
}

/// Corners of the languages, and mistakes that an optimiser or a back end could make.
pub fn traps() -> Vec<Case> {
    read("tests/data/traps.jsonl")
}

/// Other rules for brainfuck, shebang lines, and Ook!.
pub fn dialects() -> Vec<Case> {
    read("tests/data/dialects.jsonl")
}

fn read(list: &str) -> Vec<Case> {
    let text = fs::read_to_string(project(list)).unwrap();
    text.lines().map(|line| parse(&serde_json::from_str(line).unwrap())).collect()
}

fn parse(case: &Value) -> Case {
    let (file, source) = match case["file"].as_str() {
        Some(file) => (file.into(), fs::read(project("examples").join(file)).unwrap()),
        None => (format!("program{}", text(&case["extension"])), bytes(case, "source")),
    };
    Case {
        name: text(&case["name"]),
        file,
        source,
        arguments: case["args"].as_array().into_iter().flatten().map(text).collect(),
        input: bytes(case, "stdin"),
        output: bytes(case, "stdout"),
        status: case["status"].as_i64().unwrap_or(0) as i32,
        is_endless: case["endless"] == true,
        needs_optimiser: case["routes"].is_array(),
    }
}

fn bytes(case: &Value, key: &str) -> Vec<u8> {
    let Some(digits) = case[format!("{key}_hex")].as_str() else { return text(&case[key]).into() };
    let pairs = (0..digits.len()).step_by(2).map(|start| &digits[start..start + 2]);
    pairs.map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect()
}

fn text(value: &Value) -> String {
    match value {
        Value::Array(parts) => match &parts[..] {
            [part, Value::Number(count)] => text(part).repeat(count.as_u64().unwrap() as usize),
            _ => parts.iter().map(text).collect(),
        },
        _ => value.as_str().unwrap_or_default().into(),
    }
}
