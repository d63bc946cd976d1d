//! Turns the options into a script and an engine for it.

use std::env;
use std::ffi::OsStr;
use std::io::{self, BufReader, IsTerminal};

use hotloop::{Dialect, Engine, EngineBuilder, Error, JitMode, Script, tooling};

use super::arguments::{Jit, Options};
use super::status::{Problem, USAGE};
use super::stdin::Stdin;
use super::stdout::{ByLine, Stdout};
use super::stream::Stream;

const BUFFER_SIZE: usize = 64 << 10;

pub fn read_script(file: &OsStr) -> Result<Script, Error> {
    if file == "-" { Script::from_reader("<stdin>", io::stdin()) } else { Script::from_file(file) }
}

impl Options {
    pub fn dialect_of(&self, script: &Script) -> Dialect {
        self.dialect.or_else(|| script.dialect()).unwrap_or_default()
    }

    /// An engine that may use files, but has no streams of its own yet.
    pub fn builder(&self, dialect: Dialect) -> Result<EngineBuilder, Problem> {
        let mode = match self.jit {
            Jit::Off => JitMode::Off,
            Jit::Auto => JitMode::Auto,
            Jit::Eager => JitMode::Eager,
        };
        let mut builder = tooling::allow_time_zone(Engine::builder().dialect(dialect).jit(mode).allow_files());
        if let Some(timeout) = self.timeout {
            builder = builder.timeout(timeout);
        }
        if let Some(bytes) = self.max_memory {
            builder = builder.max_memory(bytes);
        }
        let stress = env::var_os("HOTLOOP_STRESS").unwrap_or_default();
        // A run under stress has to be repeatable.
        if stress.is_empty() {
            builder = tooling::compile_in_background(builder);
        }
        let stress = stress.to_string_lossy().parse();
        Ok(tooling::stress(builder, stress.map_err(|why| Problem::new(USAGE, format!("HOTLOOP_STRESS: {why}")))?))
    }

    /// An engine on the process's streams. Its output is written by the line on a terminal, and otherwise in blocks.
    pub fn connected_builder(&self, dialect: Dialect) -> Result<EngineBuilder, Problem> {
        let builder = self.builder(dialect)?.stdin(BufReader::with_capacity(BUFFER_SIZE, Stdin));
        let builder = tooling::interactive(builder, io::stdin().is_terminal()).stderr(Stream::Error);
        Ok(if io::stdout().is_terminal() { builder.stdout(ByLine) } else { builder.stdout(Stdout) })
    }
}
