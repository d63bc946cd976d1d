//! The command line: one file for each command, and a few that they share.
//!
//! Invariant: standard output carries only what was asked for. Errors, notes and progress go to standard error.

mod allocator;
mod arguments;
mod check;
mod compare;
mod console;
mod ctrl_c;
mod ending;
mod explain;
mod last_resort;
mod page;
mod repl;
mod run;
mod setup;
mod signals;
mod status;
mod stdin;
mod stdout;
mod stream;

pub use allocator::Allocator;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Command};
use status::{Outcome, Problem, SUCCESS, USAGE};

/// Returns the exit status.
pub fn main() -> i32 {
    last_resort::guard(dispatch)
}

fn dispatch() -> i32 {
    let Arguments { options, command, script } = Arguments::parse();
    let runs_once =
        command.as_ref().map_or(!script.is_empty(), |it| matches!(it, Command::Run { .. } | Command::Eval { .. }));
    let outcome = match command {
        _ if !runs_once && (options.dump.is_some() || options.stats || options.perf_map) => {
            Err(Problem::new(USAGE, "--dump, --stats and --perf-map go with run and eval only"))
        }
        None if script.is_empty() => repl::repl(&options),
        None => run::run_bare(&options, &script),
        Some(Command::Run { script }) => run::run(&options, &script),
        Some(Command::Eval { code }) => run::eval(&options, &code),
        Some(Command::Check { files }) => check::check(&options, &files),
        Some(Command::Compare(request)) => compare::compare(&options, &request),
        Some(Command::Explain(request)) => explain::explain(&options, &request),
        Some(Command::Repl) => repl::repl(&options),
        Some(Command::Completions { shell }) => completions(shell),
    };
    outcome.unwrap_or_else(|problem| problem.report())
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "hotloop", &mut script);
    console::print(&String::from_utf8_lossy(&script))?;
    Ok(SUCCESS)
}
