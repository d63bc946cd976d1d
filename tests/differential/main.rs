//! Generates whole programs in every dialect, and checks that the JIT changes neither their output nor their errors.
//!
//! `docs/reliability.md` describes the environment variables that make a run longer.

mod grammar;
mod run;
mod shrink;
mod worker;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use grammar::Grammar;
use hotloop::{Dialect, JitMode};
use libtest_mimic::{Arguments, Failed, Trial};
use run::{INTERPRETED, Mode, Run};
use worker::Worker;

const DEFAULT_COUNT: u64 = 100;

fn main() -> ExitCode {
    if worker::serve() {
        return ExitCode::SUCCESS;
    }
    let trials = Dialect::ALL.iter().map(|&dialect| Trial::test(dialect.name(), move || check(dialect)));
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

fn setting(name: &str) -> Option<u64> {
    let text = env::var(format!("DIFFERENTIAL_{name}")).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("DIFFERENTIAL_{name} must be a number")))
}

/// What a seed's program is run in, after the interpreter. Compiling is most of the cost, and stress multiplies it.
fn modes(seed: u64) -> [Mode; 3] {
    let (eager, early) = match seed % 8 {
        1 => ("deopt,gc", "early"),
        3 => ("", "early,deopt"),
        5 => ("", "early,gc"),
        _ => ("", "early"),
    };
    [(JitMode::Eager, eager), (JitMode::Auto, early), (JitMode::Auto, "")]
        .map(|(jit, stress)| Mode::Hotloop { jit, stress })
}

/// How many programs did each thing.
#[derive(Default)]
struct Tally {
    generated: u64,
    too_costly: u64,
    succeeded: u64,
    /// In each of the `modes`.
    compiled: [u64; 3],
    /// Through a guard that really failed.
    deoptimised: u64,
}

fn check(dialect: Dialect) -> Result<(), Failed> {
    let (grammar, mut worker) = (grammar_of(dialect)?, Worker::start()?);
    let (first, count) = (setting("SEED").unwrap_or(0), setting("COUNT").unwrap_or(DEFAULT_COUNT));
    let oracle = (dialect == Dialect::Python && setting("CPYTHON") == Some(1)).then_some(Mode::CPython);
    let (mut tally, mut failures) = (Tally::default(), 0);
    for seed in first..first + count {
        let tree = grammar.derive(seed);
        let mut program = grammar.render(&tree);
        if setting("KEEP") == Some(1) {
            save(dialect, seed, &program)?;
        }
        let modes = modes(seed).into_iter().chain(oracle);
        let Some((mode, mut difference)) = compare(|mode| mode.run(&mut worker, dialect, &program), modes, &mut tally)
        else {
            continue;
        };
        // One fault often fails many programs, and shrinking is slow.
        if failures == 0 && mode != INTERPRETED && setting("SHRINK") != Some(0) {
            let mut retry = |program: &str| {
                let expected = Some(INTERPRETED.run(&mut worker, dialect, program)).filter(Run::has_ended_well)?;
                mode.difference(&expected, &mode.run(&mut worker, dialect, program))
            };
            program = shrink::shrink(&grammar, tree, |program| retry(program).is_some());
            difference = retry(&program).unwrap_or(difference);
        }
        let path = save(dialect, seed, &program)?;
        println!("{}, in mode {}: {difference}\n", path.display(), mode.name());
        failures += 1;
        if Some(failures) == setting("FAILURES") {
            break;
        }
    }
    let Tally { generated, too_costly, succeeded, compiled: [eager, early, auto], deoptimised } = tally;
    println!(
        "{generated} {} programs: {eager} compiled in eager, {early} early, {auto} in auto, {deoptimised} deoptimised, \
         {succeeded} ended without an error, {too_costly} were too costly to compare",
        dialect.name(),
    );
    match failures {
        0 if count >= DEFAULT_COUNT && early.min(eager) < count / 2 => {
            Err("too few programs reach compiled code".into())
        }
        0 => Ok(()),
        _ => Err(format!("{failures} programs failed").into()),
    }
}

/// The first mode in which a program goes wrong, and how.
fn compare(
    mut run: impl FnMut(Mode) -> Run,
    modes: impl Iterator<Item = Mode>,
    tally: &mut Tally,
) -> Option<(Mode, String)> {
    tally.generated += 1;
    let expected = run(INTERPRETED);
    if expected.is_too_costly() {
        tally.too_costly += 1;
        return None;
    }
    tally.succeeded += u64::from(expected.has_succeeded());
    if let Some(failure) = INTERPRETED.difference(&expected, &expected) {
        return Some((INTERPRETED, failure));
    }
    let mut has_deoptimised = false;
    for (index, mode) in modes.enumerate() {
        let actual = run(mode);
        if let Some(difference) = mode.difference(&expected, &actual) {
            return Some((mode, difference));
        }
        if let Mode::Hotloop { stress, .. } = mode {
            tally.compiled[index] += u64::from(actual.has_compiled);
            has_deoptimised |= actual.has_deoptimised && !stress.contains("deopt");
        }
    }
    tally.deoptimised += u64::from(has_deoptimised);
    None
}

fn grammar_of(dialect: Dialect) -> std::io::Result<Grammar> {
    // Scriptling's grammar accepts Python's syntax, and gives some of it another meaning.
    let name = if dialect == Dialect::Scriptling { Dialect::Python } else { dialect }.name();
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/differential/grammars/{name}.txt"));
    Ok(Grammar::parse(&fs::read_to_string(path)?))
}

fn save(dialect: Dialect, seed: u64, program: &str) -> std::io::Result<PathBuf> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("seed_{seed}.{}", dialect.extensions()[0]));
    fs::write(&path, program).map(|()| path)
}
