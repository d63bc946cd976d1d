//! A script's text with its name, ready for any engine.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decode::decode;
use super::{Error, ErrorKind};
use crate::dialects::Dialect;
use crate::syntax::Source;

const MAX_SOURCE_BYTES: usize = 64 << 20;

/// Source text with the name that errors call it by. It is cheap to clone, and can be shared between threads.
///
/// ```
/// use hotloop::{Dialect, Engine, Script};
///
/// let script = Script::new("rules/discount.py", "rate = 1 / 0");
/// assert_eq!(script.dialect(), Some(Dialect::Python));
/// let error = Engine::new().run_script(&script).unwrap_err();
/// assert_eq!(error.location().unwrap().file(), script.name());
/// ```
#[derive(Clone, Debug)]
pub struct Script {
    pub(super) source: Arc<Source>,
    pub(super) path: Option<PathBuf>,
}

impl Script {
    /// A script from text in memory.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        Self { source: Arc::new(Source::new(name, text)), path: None }
    }

    /// Reads and decodes a file, as [`from_reader`](Self::from_reader) does.
    ///
    /// ```
    /// use hotloop::{ErrorKind, Script};
    ///
    /// assert_eq!(Script::from_file("no such file.py").unwrap_err().kind(), ErrorKind::Input);
    /// ```
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        Ok(Self { path: Some(path.to_owned()), ..Self::from_reader(name, file)? })
    }

    /// Reads and decodes bytes. They are UTF-8, unless they start with a byte-order mark or declare an encoding in a
    /// comment on one of the first two lines.
    ///
    /// ```
    /// let script = hotloop::Script::from_reader("old.py", &b"# coding: latin-1\nname = 'Zo\xeb'"[..])?;
    /// let mut engine = hotloop::Engine::new();
    /// engine.run_script(&script)?;
    /// assert_eq!(engine.get::<String>("name")?, "Zoë");
    /// # Ok::<(), hotloop::Error>(())
    /// ```
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, Error> {
        let (name, mut bytes) = (name.into(), Vec::new());
        reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| unreadable(&name, &error))?;
        if let Some(message) = size_error(&name, bytes.len()) {
            return Err(Error::new(ErrorKind::Syntax, message));
        }
        let text = decode(&name, &bytes)?;
        Ok(Self::new(name, &text))
    }

    /// The name that errors call it by.
    pub fn name(&self) -> &str {
        self.source.name()
    }

    /// The dialect that its `#!` line or its extension names. An engine runs every script in the engine's own dialect,
    /// so pass this to [`EngineBuilder::dialect`](crate::EngineBuilder::dialect).
    pub fn dialect(&self) -> Option<Dialect> {
        Dialect::detect(self.name(), self.source.text())
    }
}

pub(super) fn size_error(name: &str, bytes: usize) -> Option<String> {
    let limit = MAX_SOURCE_BYTES >> 20;
    (bytes > MAX_SOURCE_BYTES).then(|| format!("{name} is longer than {limit} MiB, the limit for a script"))
}

fn unreadable(name: &str, error: &io::Error) -> Error {
    Error::new(ErrorKind::Input, format!("cannot read {name}: {error}"))
}
