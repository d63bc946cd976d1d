//! Imports point one way, as `docs/architecture.md` says.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// Each folder below `api`, and the others that it may name. The command is a crate of its own.
const LAYERS: [(&str, &[&str]); 8] = [
    ("syntax", &[]),
    ("bytecode", &["syntax"]),
    ("runtime", &["bytecode", "syntax"]),
    ("model", &["runtime", "bytecode", "syntax"]),
    ("interp", &["model", "runtime", "bytecode", "syntax"]),
    ("jit", &["interp", "model", "runtime", "bytecode", "syntax"]),
    ("stdlib", &["model", "runtime", "syntax"]),
    ("dialects", &["stdlib", "model", "runtime", "syntax"]),
];

/// All that `interp` and `jit` may use of the model.
const MODEL_ITEMS: [&str; 21] = [
    // Attributes: making a plan, and running one.
    "holder_of",
    "resolve",
    "run_load",
    "run_method_load",
    "run_store",
    "load_super_method",
    // Special methods and constructors that are inlined, and finishing an operation after one.
    "Special",
    "binary_methods",
    "binary_after_refusal",
    "compare_after_refusal",
    "plain_tuple_fields",
    "init_returned",
    "keeps_builtin_methods",
    "known_instance_check",
    // Exceptions.
    "raise",
    "exception_object",
    "pending_is",
    "leaked_from_generator",
    // Operations that have no custom rules.
    "class_of",
    "get_slice",
    "number::compare",
];

/// The folders that serve every dialect alike.
const ENGINE: [&str; 4] = ["bytecode", "runtime", "interp", "jit"];

/// The path and code of each file, without comments and unit tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("tests") {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with("tests.rs") {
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

fn sources_in(folders: &[&str]) -> impl Iterator<Item = (PathBuf, String)> {
    folders.iter().flat_map(|folder| sources(&Path::new("src").join(folder)))
}

/// What follows each `model::`, with the names of a `{...}` taken one by one.
fn model_items(code: &str) -> impl Iterator<Item = &str> {
    code.split("model::").skip(1).flat_map(|rest| {
        let is_in_path = |c: char| c.is_alphanumeric() || matches!(c, '_' | ':');
        let items = match rest.strip_prefix('{') {
            Some(list) => list.split('}').next(),
            None => rest.split(|c| !is_in_path(c)).next().map(|path| if path.is_empty() { "*" } else { path }),
        };
        items.unwrap().split(',').map(str::trim).filter(|&item| !item.is_empty() && item != "self")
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
fn the_interpreter_and_the_jit_use_only_the_listed_items_of_the_model() {
    let mut used = BTreeSet::new();
    for (path, code) in sources_in(&["interp", "jit"]) {
        assert!(!code.contains("model as") && !code.contains("self as"), "{} renames a module", path.display());
        for item in model_items(&code) {
            assert!(MODEL_ITEMS.contains(&item), "{} uses model::{item}", path.display());
            used.insert(item.to_owned());
        }
    }
    assert_eq!(used, MODEL_ITEMS.map(str::to_owned).into(), "the list has an item that nothing uses");
}

/// A method that the model adds to one of the core's types can be called without naming the model.
#[test]
fn the_core_calls_no_method_of_the_model() {
    let mut calls = Vec::new();
    for (_, code) in sources_in(&["model"]) {
        for block in ["\nimpl Vm {", "\nimpl Value {", "\nimpl Gc<"].iter().flat_map(|start| code.split(start).skip(1))
        {
            let methods = block.split("\n}").next().unwrap().split(" fn ").skip(1);
            calls.extend(methods.map(|method| format!(".{}(", method.split(['(', '<']).next().unwrap())));
        }
    }
    assert!(!calls.is_empty());
    for (path, code) in sources_in(&["runtime"]) {
        calls.iter().for_each(|call| assert!(!code.contains(call), "{} calls {call}", path.display()));
    }
}

#[test]
fn the_engine_names_no_dialect_and_no_special_method() {
    let folders = fs::read_dir("src/dialects").unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    let mut words: Vec<_> = folders.map(|path| path.file_name().unwrap().to_str().unwrap().to_owned()).collect();
    words.retain(|name| name != "common");
    words.push("lua".to_owned());
    for (path, code) in sources_in(&ENGINE) {
        assert!(!code.contains("\"__"), "{} spells a special method", path.display());
        for word in code.to_lowercase().split(|c: char| !c.is_alphanumeric()) {
            assert!(!words.iter().any(|name| name == word), "{} names {word}", path.display());
        }
    }
}

/// The engine carries labels and hybrids for a language, and compiles what the language asks of them.
#[test]
fn only_a_dialect_makes_a_hybrid_or_gives_a_label_meaning() {
    for usage in [".new_hybrid(", "HybridRules = ", ".label() ==", "Intrinsic::HasLabel(", "Intrinsic::SetLabel("] {
        let users: Vec<_> = sources(Path::new("src")).into_iter().filter(|(_, code)| code.contains(usage)).collect();
        assert!(!users.is_empty(), "nothing has `{usage}`");
        users
            .iter()
            .for_each(|(path, _)| assert!(path.starts_with("src/dialects"), "{} has `{usage}`", path.display()));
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
