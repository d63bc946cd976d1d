//! `hotloop check`.

use std::ffi::OsString;

use super::arguments::Options;
use super::status::{Outcome, SUCCESS, report};
use super::{console, setup};

/// Reports every problem of every file, and is silent if there is none.
pub fn check(options: &Options, files: &[OsString]) -> Outcome {
    let (mut status, mut count) = (SUCCESS, 0);
    for file in files {
        let problems = match setup::read_script(file) {
            Ok(script) => options.builder(options.dialect_of(&script))?.build().check(&script),
            Err(error) => vec![error],
        };
        for problem in &problems {
            status = status.max(report(problem));
            console::note("");
        }
        count += problems.len();
    }
    if count > 0 {
        console::note(&format!("{count} problem{} found", if count == 1 { "" } else { "s" }));
    }
    Ok(status)
}
