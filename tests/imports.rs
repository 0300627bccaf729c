//! Imports run one way: no top-level module of the library depends on itself through others.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// For each top-level module, those that it names.
type Imports = BTreeMap<String, BTreeSet<String>>;

/// The text without its comment lines, and without the items under `#[cfg(test)]`.
fn product_code(text: &str) -> String {
    let (mut code, mut is_in_test) = (String::new(), false);
    for line in text.lines() {
        if is_in_test {
            // rustfmt indents all of an item but its first and last lines.
            is_in_test = line.starts_with(' ') || !line.ends_with([';', '}']);
        } else if line == "#[cfg(test)]" {
            is_in_test = true;
        } else if !line.trim_start().starts_with("//") {
            code.extend([line, "\n"]);
        }
    }
    code
}

/// The modules that `code` declares with `mod name;`.
fn declared_modules(code: &str) -> impl Iterator<Item = &str> {
    let unindented = code.lines().filter(|line| !line.starts_with(' '));
    unindented.filter_map(|line| line.split_once("mod ")?.1.strip_suffix(';'))
}

/// The first name of each path from the crate's root, in a module `depth` levels below that.
fn names_from_root(code: &str, depth: usize) -> BTreeSet<String> {
    let code = code.replace(&"super::".repeat(depth), "crate::");
    let is_in_name = |character: &char| character.is_alphanumeric() || *character == '_';
    let first_name = |path: &str| path.chars().take_while(is_in_name).collect();
    code.split("crate::").skip(1).map(first_name).collect()
}

/// What the module at `path`, which has no extension, and the modules inside it import.
fn imports_of(path: &Path, depth: usize) -> BTreeSet<String> {
    let text = fs::read_to_string(path.with_extension("rs"))
        .or_else(|_| fs::read_to_string(path.join("mod.rs")))
        .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let code = product_code(&text);
    let inner = declared_modules(&code).flat_map(|name| imports_of(&path.join(name), depth + 1));
    inner.chain(names_from_root(&code, depth)).collect()
}

/// Each group of modules that all depend on each other.
fn circles(imports: &Imports) -> Vec<BTreeSet<&str>> {
    let mut graph = DiGraph::<&str, ()>::new();
    let nodes: BTreeMap<_, _> = imports.keys().map(|name| (name, graph.add_node(name))).collect();
    for (module, names) in imports {
        for name in names {
            let imported = nodes.get(name).unwrap_or_else(|| {
                panic!("{module} uses `crate::{name}`: start each path with one module's name")
            });
            graph.add_edge(nodes[module], *imported, ());
        }
    }
    let groups = kosaraju_scc(&graph).into_iter().filter(|group| group.len() > 1);
    groups.map(|group| group.into_iter().map(|node| graph[node]).collect()).collect()
}

fn library_imports() -> Imports {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = product_code(&fs::read_to_string(folder.join("lib.rs")).unwrap());
    declared_modules(&root).map(|name| (name.into(), imports_of(&folder.join(name), 1))).collect()
}

#[test]
fn no_modules_import_each_other() {
    let imports = library_imports();
    let circles = circles(&imports);
    assert!(circles.is_empty(), "{circles:?} import each other: {imports:#?}");
}

#[test]
fn a_circle_through_three_modules_is_found() {
    let mut imports = library_imports();
    imports.entry("source".into()).or_default().insert("diagnostic".into());
    assert_eq!(circles(&imports), [BTreeSet::from(["diagnostic", "ir", "source"])]);
}

#[test]
fn warnings_need_no_back_end_and_front_ends_no_interpreter() {
    let imports = library_imports();
    assert!(!imports["check"].contains("back"));
    assert!(!imports["front"].contains("eval"));
}
