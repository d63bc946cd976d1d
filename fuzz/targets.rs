//! The fuzz targets. They share one binary, since each would link the whole engine, and `HOTLOOP_FUZZ` chooses one.
//!
//! A script may fail in any way that it likes. A finding is a panic, a crash, a hang or runaway memory.
#![no_main]

use std::sync::LazyLock;
use std::time::Duration;
use std::{env, io};

use hotloop::tooling::{self, Stage};
use hotloop::{Dialect, Engine, EngineBuilder, Error, JitMode, Script};

enum Target {
    FrontEnd(Dialect),
    Run,
}

static TARGET: LazyLock<Target> = LazyLock::new(|| match env::var("HOTLOOP_FUZZ").unwrap_or_default().as_str() {
    "run" => Target::Run,
    name => Target::FrontEnd(Dialect::from_name(name).expect("HOTLOOP_FUZZ must be a dialect or `run`")),
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let errors = match (Script::from_reader("input", bytes), &*TARGET) {
        (Err(error), _) => vec![error],
        (Ok(script), &Target::FrontEnd(dialect)) => compile(&script, dialect),
        (Ok(script), Target::Run) => run(&script, [JitMode::Eager, JitMode::Auto, JitMode::Off][bytes.len() % 3]),
    };
    for error in errors {
        assert!(!error.report().is_empty());
    }
});

fn sandbox(dialect: Dialect) -> EngineBuilder {
    Engine::builder().dialect(dialect).stdout(io::sink()).stderr(io::sink())
}

/// As a script and, if that is sound, as a snippet.
fn compile(script: &Script, dialect: Dialect) -> Vec<Error> {
    let mut engine = sandbox(dialect).jit(JitMode::Off).build();
    let mut errors = engine.check(script);
    if errors.is_empty() {
        errors.extend(tooling::dump(&mut engine, script, true, Stage::Bytecode).err());
    }
    errors
}

/// A `#!` line chooses the dialect.
fn run(script: &Script, mode: JitMode) -> Vec<Error> {
    let builder = sandbox(script.dialect().unwrap_or_default()).jit(mode).stdin(&b"1\n2\n1\n"[..]);
    let mut engine = builder.timeout(Duration::from_millis(50)).max_memory(16 << 20).build();
    engine.run_script(script).err().into_iter().collect()
}
