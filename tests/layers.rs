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

/// Each function that is not `unsafe`, and whose result has a lifetime that none of its parameters has.
fn invented_lifetimes(code: &str) -> Vec<&str> {
    let signatures = code.match_indices("fn ").filter(|&(at, _)| !code[..at].ends_with("unsafe "));
    let signatures = signatures.filter_map(|(at, _)| code[at..].split(['{', ';']).next());
    let invents = |signature: &&str| {
        let Some(((name, parameters), result)) =
            signature.rsplit_once("->").and_then(|(start, result)| Some((start.split_once('(')?, result)))
        else {
            return false;
        };
        let lifetimes =
            name.split(['<', '>', ',', ':', ' ']).filter(|word| word.starts_with('\'') && *word != "'static");
        lifetimes.into_iter().any(|lifetime| result.contains(lifetime) && !parameters.contains(lifetime))
    };
    signatures.filter(invents).collect()
}

/// The dispatch loop works on raw pointers to the running frame, which it vouches for once, when it starts.
#[test]
fn no_safe_function_invents_a_lifetime() {
    assert_eq!(invented_lifetimes("pub fn get<'a>(self) -> &'a T {} fn first<'a>(all: &'a [T]) -> &'a T {}").len(), 1);
    for (path, code) in sources(Path::new("src")) {
        let is_exempt = path.starts_with("src/interp/dispatch") || path.ends_with("interp/registers.rs");
        if code.contains("unsafe ") && !is_exempt {
            assert_eq!(invented_lifetimes(&code), [""; 0], "in {}", path.display());
        }
    }
}

/// These are open to the interpreter and the JIT, whose `unsafe` code trusts them.
#[test]
fn the_libraries_leave_frames_and_sites_alone() {
    const MACHINE_STATE: [&str; 8] = [
        "runtime::frame",
        "frames.top",
        "frames.end",
        ".frame.site",
        ".frame.caller",
        "code.sites",
        "code.compiled",
        "new_code(",
    ];
    for (path, code) in ["model", "stdlib", "dialects", "api"].iter().flat_map(|it| sources(&Path::new("src").join(it)))
    {
        for part in MACHINE_STATE.into_iter().chain([".set(GeneratorState"]) {
            assert!(!code.contains(part), "{} uses `{part}`", path.display());
        }
    }
}
