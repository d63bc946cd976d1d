//! Names for a program's own attributes, keys, globals and functions, drawn from those that the engine uses itself. No
//! fact in the compiler may hang on one. They are read from the engine's source, so they cannot go stale.
//!
//! A grammar writes `$member1`, `$global2` and so on. Its rules `$member` and `$global` are small programs that run only
//! if the dialect lets a script use the name in that way.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs;
use std::hash::BuildHasher;
use std::path::Path;
use std::sync::LazyLock;

use fastrand::Rng;
use rustc_hash::FxBuildHasher;

/// Where names come from: the starts of paths under `src/`, and how a file is read. Each is drawn from as often as the
/// others, so a name that is close to the compiler comes up far more often than one from the library.
const SOURCES: [(&[&str], Harvest); 4] = [
    (&["jit/"], quoted_names),
    (&["jit/ir/", "jit/helpers"], identifiers),
    (&["bytecode/", "dialects/", "interp/", "model/", "runtime/"], quoted_names),
    (&[""], quoted_names),
];
const MEMBER: &str = "$member";
const GLOBAL: &str = "$global";

type Harvest = fn(&str) -> Vec<String>;

static POOLS: LazyLock<[BTreeSet<String>; SOURCES.len()]> = LazyLock::new(|| {
    let (root, mut files) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new());
    read_code(&root, &root, &mut files);
    SOURCES.map(|(starts, harvest)| {
        let chosen = files.iter().filter(|(path, _)| starts.iter().any(|start| path.starts_with(start)));
        let pool: BTreeSet<_> = chosen.flat_map(|(_, code)| harvest(code)).collect();
        assert!(pool.len() >= 50, "{starts:?} gave only {} names", pool.len());
        pool
    })
});

/// Remembers which names a dialect allows.
#[derive(Default)]
pub struct Namer {
    allowed: HashMap<(&'static str, &'static str), bool>,
}

impl Namer {
    /// A different name for each placeholder in the program. `try_out` runs the rule of a kind with a name in its place.
    pub fn choose(
        &mut self,
        seed: u64,
        program: &str,
        mut try_out: impl FnMut(&str, &str) -> bool,
    ) -> Vec<(String, String)> {
        let (mut rng, mut chosen) = (Rng::with_seed(!seed), Vec::new());
        let in_use: HashSet<_> = words(program).collect();
        for (kind, number) in [MEMBER, GLOBAL].into_iter().flat_map(|kind| (1..=9).map(move |number| (kind, number))) {
            let placeholder = format!("{kind}{number}");
            if !program.contains(&placeholder) {
                continue;
            }
            let name = std::iter::repeat_with(|| draw(&mut rng)).take(1000).find(|&name| {
                let is_taken = chosen.iter().any(|(_, other)| other == name) || kind == GLOBAL && in_use.contains(name);
                !is_taken && *self.allowed.entry((kind, name)).or_insert_with(|| try_out(kind, name))
            });
            chosen
                .push((placeholder, name.unwrap_or_else(|| panic!("the rule {kind} fails with any name")).to_owned()));
        }
        chosen
    }
}

/// The names compete by their hashes, so a seed nearly always keeps its names when the source gains or loses a few.
fn draw(rng: &mut Rng) -> &'static str {
    let (pool, ticket) = (&POOLS[rng.usize(..POOLS.len())], rng.u64(..));
    pool.iter().min_by_key(|name| Rng::with_seed(FxBuildHasher.hash_one(name) ^ ticket).u64(..)).expect("it has names")
}

/// Each Rust file's path from `root`, and its text without the lines of comment.
fn read_code(root: &Path, folder: &Path, files: &mut Vec<(String, String)>) {
    for entry in fs::read_dir(folder).expect("the source is there") {
        let path = entry.expect("the source is there").path();
        if path.is_dir() && !path.ends_with("tests") {
            read_code(root, &path, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).expect("the source is there");
            let code = text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("//")).collect();
            files.push((path.strip_prefix(root).expect("it is inside").to_string_lossy().into_owned(), code));
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| word.starts_with(|c: char| c > '9'))
}

/// Strings that are one name, perhaps with the marks that hide it from scripts.
fn quoted_names(code: &str) -> Vec<String> {
    let quoted = code.lines().flat_map(|line| line.split('"').skip(1).step_by(2));
    let bare = quoted.map(|text| text.trim_matches(['%', '<', '>', '.']));
    bare.filter(|&text| words(text).next() == Some(text)).map(str::to_owned).collect()
}

/// As a listing would spell them: `DictLen` and `DICT_LEN` are both `dict_len`.
fn identifiers(code: &str) -> Vec<String> {
    let snake_case = |word: &str| {
        let mut name = String::new();
        for (previous, letter) in std::iter::once('_').chain(word.chars()).zip(word.chars()) {
            if previous.is_ascii_lowercase() && letter.is_ascii_uppercase() {
                name.push('_');
            }
            name.push(letter.to_ascii_lowercase());
        }
        name
    };
    words(code).map(snake_case).collect()
}
