//! Differential tests against CPython 3.11, with one module for each topic.
//!
//! Most checks run a script from `scripts/` on both, with a seed as its argument, and compare what it prints. Without
//! that CPython they are reported as ignored, unless `CI` or `HOTLOOP_ORACLE` is set: then its absence is a failure.

mod codecs;
mod csv;
mod files;
mod json;
mod re;
mod runner;

use std::env;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Failed, Trial};
use runner::Oracle;

type Check = (&'static str, fn(&Oracle) -> Result<(), Failed>);

const TOPICS: &[(&str, &[Check])] = &[
    ("codecs", codecs::CHECKS),
    ("csv", csv::CHECKS),
    ("files", files::CHECKS),
    ("json", json::CHECKS),
    ("re", re::CHECKS),
];

fn main() -> ExitCode {
    let oracle = Oracle::find();
    if let Err(problem) = &oracle {
        eprintln!("nothing is compared with CPython: {problem}");
        if ["CI", "HOTLOOP_ORACLE"].iter().any(|name| env::var_os(name).is_some()) {
            return ExitCode::FAILURE;
        }
    }
    let checks = TOPICS.iter().flat_map(|&(topic, checks)| checks.iter().map(move |&check| (topic, check)));
    let trials = checks.map(|(topic, (name, check))| {
        let (is_missing, oracle) = (oracle.is_err(), oracle.clone());
        Trial::test(format!("{topic}::{name}"), move || check(&oracle?)).with_ignored_flag(is_missing)
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
