//! Generates whole programs in every dialect, and checks that the JIT changes neither their output nor their errors.
//!
//! `docs/reliability.md` describes the environment variables that make a run longer.

mod grammar;
mod names;
mod plan;
mod run;
mod shrink;
mod tally;
mod worker;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use grammar::Grammar;
use hotloop::Dialect;
use libtest_mimic::{Arguments, Failed, Trial};
use names::Namer;
use plan::Plan;
use run::{INTERPRETED, Mode, Run};
use tally::Tally;
use worker::Worker;

const DEFAULT_COUNT: u64 = 100;
/// CPython has no rule for the sign that two NaNs give, so it cannot judge a program that mentions this.
const SHOWS_SIGNS_OF_NANS: &str = "nans = ";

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

fn check(dialect: Dialect) -> Result<(), Failed> {
    let (grammar, mut worker, mut namer) = (grammar_of(dialect)?, Worker::start()?, Namer::default());
    let (first, count) = (setting("SEED").unwrap_or(0), setting("COUNT").unwrap_or(DEFAULT_COUNT));
    let oracle = (dialect == Dialect::Python && setting("CPYTHON") == Some(1)).then_some(Mode::CPython);
    let (mut tally, mut failures) = (Tally::default(), 0);
    for seed in first..first + count {
        let (tree, Plan { modes, warm_up }) = (grammar.derive(seed), Plan::of(seed, setting("EVERY_MODE") == Some(1)));
        let template = grammar.render(&tree);
        let mut blanks = namer.choose(seed, &template, |kind, name| {
            INTERPRETED.run(&mut worker, dialect, &grammar.example(kind).replace(kind, name)).has_succeeded()
        });
        blanks.push(("$warm_up".to_owned(), warm_up.to_string()));
        let fill = |template: &str| blanks.iter().fold(template.to_owned(), |text, (from, to)| text.replace(from, to));
        let mut program = fill(&template);
        if setting("KEEP") == Some(1) {
            save(dialect, seed, &program)?;
        }
        let modes = modes.into_iter().chain(oracle.filter(|_| !program.contains(SHOWS_SIGNS_OF_NANS)));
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
            program = fill(&shrink::shrink(&grammar, tree, |template| retry(&fill(template)).is_some()));
            difference = retry(&program).unwrap_or(difference);
        }
        let path = save(dialect, seed, &program)?;
        println!("{}, in mode {}: {difference}\n", path.display(), mode.name());
        failures += 1;
        if Some(failures) == setting("FAILURES") {
            break;
        }
    }
    tally.print(dialect.name());
    match (failures, tally.undertested_mode()) {
        (0, None) => Ok(()),
        (0, Some(mode)) => Err(format!("under half of the programs reach compiled code in {mode}").into()),
        _ => Err(format!("{failures} programs failed").into()),
    }
}

/// The first mode in which a program goes wrong, and how.
fn compare(
    mut run: impl FnMut(Mode) -> Run,
    mut modes: impl Iterator<Item = Mode>,
    tally: &mut Tally,
) -> Option<(Mode, String)> {
    let expected = run(INTERPRETED);
    tally.add(INTERPRETED, &expected);
    if expected.is_too_costly() {
        return None;
    }
    if let Some(failure) = INTERPRETED.difference(&expected, &expected) {
        return Some((INTERPRETED, failure));
    }
    modes.find_map(|mode| {
        let actual = run(mode);
        tally.add(mode, &actual);
        Some((mode, mode.difference(&expected, &actual)?))
    })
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
