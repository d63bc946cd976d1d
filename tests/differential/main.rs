//! Generates whole programs in every dialect, and checks that the JIT changes neither their output nor their errors.
//!
//! `docs/reliability.md` describes the environment variables that make a run longer.

mod grammar;
mod runner;
mod shrink;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use grammar::Grammar;
use hotloop::Dialect;
use libtest_mimic::{Arguments, Failed, Trial};
use runner::{AUTO, AUTO_STRESSED, EAGER, EAGER_STRESSED, INTERPRETED, Mode};

const DEFAULT_COUNT: u64 = 20;

fn main() -> ExitCode {
    runner::work().unwrap_or_else(|| {
        let trials = Dialect::ALL.iter().map(|&dialect| Trial::test(dialect.name(), move || check(dialect)));
        libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
    })
}

fn setting(name: &str) -> Option<u64> {
    let text = env::var(format!("DIFFERENTIAL_{name}")).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("DIFFERENTIAL_{name} must be a number")))
}

/// How many programs did each thing.
#[derive(Default)]
struct Tally {
    too_costly: u64,
    succeeded: u64,
    compiled: u64,
    compiled_when_hot: u64,
    deoptimised: u64,
}

fn check(dialect: Dialect) -> Result<(), Failed> {
    let grammar = grammar_of(dialect)?;
    let (first, count) = (setting("SEED").unwrap_or(0), setting("COUNT").unwrap_or(DEFAULT_COUNT));
    let oracle = (dialect == Dialect::Python && setting("CPYTHON") == Some(1)).then_some(Mode::CPython);
    let (mut tally, mut failures) = (Tally::default(), 0);
    for seed in first..first + count {
        let tree = grammar.derive(seed);
        let mut program = grammar.render(&tree);
        if setting("KEEP") == Some(1) {
            save(dialect, seed, &program)?;
        }
        let Some((mode, mut difference)) = compare(dialect, &program, oracle, &mut tally) else { continue };
        // One fault often fails many programs, and shrinking is slow.
        if failures == 0 && mode != INTERPRETED && setting("SHRINK") != Some(0) {
            let retry = |program: &str| {
                let expected = Some(INTERPRETED.run(dialect, program)).filter(runner::Run::has_ended_well)?;
                mode.difference(&expected, &mode.run(dialect, program))
            };
            program = shrink::shrink(&grammar, tree, |program| retry(program).is_some());
            difference = retry(&program).unwrap_or(difference);
        }
        let path = save(dialect, seed, &program)?;
        println!("{}, in mode {}: {difference}\n", path.display(), mode.name());
        failures += 1;
    }
    let share = |part: u64| 100 * part / count.max(1);
    println!(
        "{count} {} programs: {}% reached compiled code ({}% in auto), {}% deoptimised without stress, \
         {}% ended without an error, {}% were too costly to compare",
        dialect.name(),
        share(tally.compiled),
        share(tally.compiled_when_hot),
        share(tally.deoptimised),
        share(tally.succeeded),
        share(tally.too_costly),
    );
    match failures {
        0 if count >= DEFAULT_COUNT && share(tally.compiled) < 50 => Err("too few programs reach compiled code".into()),
        0 => Ok(()),
        _ => Err(format!("{failures} programs failed").into()),
    }
}

/// The first mode in which the program goes wrong, and how.
fn compare(dialect: Dialect, program: &str, oracle: Option<Mode>, tally: &mut Tally) -> Option<(Mode, String)> {
    let expected = INTERPRETED.run(dialect, program);
    if expected.is_too_costly() {
        tally.too_costly += 1;
        return None;
    }
    tally.succeeded += u64::from(expected.has_succeeded());
    if let Some(failure) = INTERPRETED.difference(&expected, &expected) {
        return Some((INTERPRETED, failure));
    }
    let (auto, eager) = (AUTO.run(dialect, program), EAGER.run(dialect, program));
    tally.compiled += u64::from(eager.has_compiled);
    tally.deoptimised += u64::from(eager.has_deoptimised);
    tally.compiled_when_hot += u64::from(auto.has_compiled);
    // Collecting all the time is too slow for a program that runs long enough to get hot.
    let stressed = if auto.has_compiled { AUTO_STRESSED } else { EAGER_STRESSED };
    let others = [stressed].into_iter().chain(oracle).map(|mode| (mode, mode.run(dialect, program)));
    let mut runs = [(EAGER, eager), (AUTO, auto)].into_iter().chain(others);
    runs.find_map(|(mode, actual)| Some((mode, mode.difference(&expected, &actual)?)))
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
