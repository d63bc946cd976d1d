//! Imports point one way, as `docs/architecture.md` says.

use std::fs;
use std::path::{Path, PathBuf};

/// Each folder below `api`, and the others that it may name. The command is a crate of its own.
const LAYERS: [(&str, &[&str]); 8] = [
    ("syntax", &[]),
    ("bytecode", &["syntax"]),
    ("runtime", &["model", "bytecode", "syntax"]),
    ("model", &["runtime", "bytecode", "syntax"]),
    ("interp", &["model", "runtime", "bytecode", "syntax"]),
    ("jit", &["interp", "model", "runtime", "bytecode", "syntax"]),
    ("stdlib", &["model", "runtime", "syntax"]),
    ("dialects", &["stdlib", "model", "runtime", "syntax"]),
];

/// The path and code of each file, without comments and unit tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("tests") {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|&line| line != "mod tests {");
            found
                .push((path, lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")));
        }
    }
    found
}

/// The first part of each path that starts at the crate's root. Every word of a `crate::{...}` counts.
fn roots_named(code: &str) -> impl Iterator<Item = &str> {
    code.split("crate::").skip(1).flat_map(|rest| {
        let words = rest.split(';').next().unwrap_or(rest).split(|c: char| !c.is_alphanumeric() && c != '_');
        words.filter(|word| !word.is_empty()).take(if rest.starts_with('{') { usize::MAX } else { 1 })
    })
}

#[test]
fn no_layer_names_one_above_it() {
    for (layer, allowed) in LAYERS {
        for (path, code) in sources(&Path::new("src").join(layer)) {
            for name in roots_named(&code).filter(|&name| name != layer) {
                assert!(allowed.contains(&name), "{} names crate::{name}", path.display());
            }
        }
    }
}

#[test]
fn only_the_code_generator_names_cranelift() {
    let users: Vec<_> = sources(Path::new("src")).into_iter().filter(|(_, code)| code.contains("cranelift_")).collect();
    assert!(!users.is_empty());
    for (path, _) in users {
        assert!(path.starts_with("src/jit/codegen"), "{} names Cranelift", path.display());
    }
}
