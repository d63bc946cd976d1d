//! `hotloop run` and `hotloop eval`.

use std::ffi::OsString;
use std::fs::{self, File};
use std::mem::ManuallyDrop;
use std::path::Path;

use clap::CommandFactory;
use hotloop::tooling::{self, Listing, Stage};
use hotloop::{Engine, Script};
use serde_json::json;

use super::arguments::{Arguments, Dump, Options};
use super::last_resort::Watchdog;
use super::status::{Outcome, Problem, SUCCESS, USAGE, is_limit};
use super::{console, setup, signals};

/// What the line that `--stats` prints starts with. A JSON object follows.
pub const STATISTICS_PREFIX: &str = "hotloop statistics: ";

/// `words` are the script and its arguments.
pub fn run(options: &Options, words: &[OsString]) -> Outcome {
    let script = setup::read_script(&words[0])?;
    let argv = words.iter().map(|word| word.to_string_lossy().into_owned()).collect();
    execute(options, &script, argv, false)
}

/// As `run`, where the first word may also be a misspelt command.
pub fn run_bare(options: &Options, words: &[OsString]) -> Outcome {
    let word = words[0].to_string_lossy();
    if !word.contains(['.', '/']) && !Path::new(&words[0]).exists() {
        let grammar = Arguments::command();
        let mut names = grammar.get_subcommands().map(clap::Command::get_name);
        if let Some(name) = names.find(|name| strsim::damerau_levenshtein(name, &word) <= 1 + name.len() / 6) {
            return Err(Problem::new(USAGE, format!("there is no file or command '{word}'; did you mean '{name}'?")));
        }
    }
    run(options, words)
}

pub fn eval(options: &Options, code: &str) -> Outcome {
    execute(options, &Script::new("<eval>", code), vec!["-c".to_owned()], true)
}

fn execute(options: &Options, script: &Script, argv: Vec<String>, is_snippet: bool) -> Outcome {
    let mut builder = options.connected_builder(options.dialect_of(script))?.argv(argv);
    let (stage, listing) = match options.dump {
        None => (None, None),
        Some(Dump::Ast) => (Some(Stage::Ast), None),
        Some(Dump::Bytecode) => (Some(Stage::Bytecode), None),
        Some(Dump::Ir) => (None, Some(Listing::Ir)),
        Some(Dump::Clif) => (None, Some(Listing::Clif)),
        Some(Dump::Asm) => (None, Some(Listing::Assembly)),
    };
    if let Some(listing) = listing {
        builder = tooling::keep_listings(builder, listing);
    }
    if options.perf_map {
        builder = tooling::write_perf_map(builder, create_perf_map()?);
    }
    // The process is about to end, which frees the heap much faster.
    let mut engine = ManuallyDrop::new(builder.build());
    if let Some(stage) = stage {
        console::print(&tooling::dump(&mut engine, script, is_snippet, stage)?)?;
        return Ok(SUCCESS);
    }
    signals::aim_at(&mut engine);
    let last_words = options.stats.then(|| format!("{STATISTICS_PREFIX}{}", json!({ "reached_limit": true })));
    let watchdog = options.timeout.map(|timeout| Watchdog::start(timeout, last_words));
    let result = if is_snippet { tooling::echo(&mut engine, script) } else { engine.run_script(script).map(|()| None) };
    drop(watchdog);
    let reached_limit = result.as_ref().is_err_and(|error| is_limit(error.kind()));
    let printed = result.map_err(Problem::from).and_then(|value| match value {
        Some(value) => console::print(&(value + "\n")),
        None => Ok(()),
    });
    let status = printed.map_or_else(|problem| problem.report(), |()| SUCCESS);
    tooling::take_listings(&engine).iter().try_for_each(|listing| console::print(&format!("\n{listing}")))?;
    if options.stats {
        print_statistics(&engine, reached_limit);
    }
    Ok(status)
}

/// `perf` looks nowhere else. The folder is shared, so the file is made anew rather than written through a link.
fn create_perf_map() -> Result<File, Problem> {
    let path = format!("/tmp/perf-{}.map", std::process::id());
    // With this variable, which `perf record` sets, Cranelift would write its own nameless entries to the same file.
    // SAFETY: no engine exists yet, and the command's other threads never read the environment.
    unsafe { std::env::remove_var("PERF_BUILDID_DIR") };
    let _ = fs::remove_file(&path);
    File::create_new(&path).map_err(|error| Problem::new(USAGE, format!("cannot write {path}: {error}")))
}

fn print_statistics(engine: &Engine, reached_limit: bool) {
    let statistics = engine.statistics();
    let object = json!({
        "compile_seconds": statistics.compile_time.as_secs_f64(),
        "compilations": statistics.compilations,
        "osr_entries": statistics.osr_entries,
        "deopts": statistics.deopts,
        "invalidations": statistics.invalidations,
        "reached_limit": reached_limit,
        "read_clock": tooling::has_read_clock(engine),
    });
    console::note(&format!("{STATISTICS_PREFIX}{object}"));
}
