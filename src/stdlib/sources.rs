//! The library's Python sources: `python/a/b.py` is the module `a.b`, and `python/a/__init__.py` is `a`.
//!
//! A file `a/_part.py` is a *part*. The names in its `__all__` are members of `a`, and it is run when one is first asked
//! for, so a large package costs only what a script uses.

pub struct Source {
    pub module: &'static str,
    pub text: &'static str,
}

#[cfg(not(live_library))]
pub fn all() -> &'static [Source] {
    macro_rules! sources {
        ($($module:literal $path:literal)*) => { &[$(Source { module: $module, text: include_str!($path) }),*] };
    }
    include!(concat!(env!("OUT_DIR"), "/sources.rs"))
}

/// For work on the sources without rebuilding: see `docs/testing.md`.
#[cfg(live_library)]
pub fn all() -> &'static [Source] {
    mod listing {
        include!("listing.rs");
    }
    static SOURCES: std::sync::OnceLock<Vec<Source>> = std::sync::OnceLock::new();
    SOURCES.get_or_init(|| {
        let chosen = std::env::var("HOTLOOP_LIVE_LIBRARY").ok().filter(|folder| !folder.is_empty());
        let folder = chosen.unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/src/stdlib/python").into());
        let read = |(module, path): (String, _)| Source {
            module: module.leak(),
            text: std::fs::read_to_string(path).expect("a library source can be read").leak(),
        };
        listing::list(folder.as_ref()).into_iter().map(read).collect()
    })
}

pub fn find(module: &str) -> Option<&'static Source> {
    all().iter().find(|source| source.module == module)
}

pub fn parts(package: &str) -> impl Iterator<Item = &'static Source> {
    all().iter().filter(move |source| {
        source.module.rsplit_once('.').is_some_and(|(parent, child)| parent == package && child.starts_with('_'))
    })
}

impl Source {
    /// The names in `__all__`, read without running the source.
    pub fn exports(&self) -> impl Iterator<Item = &'static str> + use<> {
        let list = self.text.split_once("__all__ = [").and_then(|(_, rest)| rest.split_once(']'));
        list.map_or("", |(names, _)| names).split(['"', '\'']).skip(1).step_by(2)
    }
}
