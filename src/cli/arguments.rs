//! The grammar of the command line, and its help.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use hotloop::Dialect;

const EXAMPLES: &str = "\
Examples:
  hotloop nbody.py 500000                        Run a script with an argument
  hotloop eval '2 ** 100'                        Print a value
  hotloop compare --against python3 nbody.py     Time the interpreter, the JIT and CPython
  hotloop explain nbody.py                       Show where the time goes, and why
  hotloop check *.py                             List what hotloop cannot run
  hotloop --timeout 2 --max-memory 256M job.py   Run under limits
  hotloop --dialect zing                         Open a prompt for another language

Exit status: 0 success, 1 error in the script, 2 wrong usage or unreadable file, 3 limit reached, 130 Ctrl-C";

const COMPARE_EXAMPLES: &str = "\
Examples:
  hotloop compare nbody.py 500000
  hotloop compare --against python3 --against pypy3 fib.py sieve.py
  hotloop compare --json solver.py < puzzle.txt
  hotloop compare count_lines.py -- other.py";

const EXPLAIN_EXAMPLES: &str = "\
Examples:
  hotloop explain nbody.py 500000
  hotloop explain --html report.html --timeout 10 solver.py";

/// Runs numeric Python, and five small languages, through a JIT compiler
#[derive(Parser)]
#[command(name = "hotloop", version, after_help = EXAMPLES)]
#[command(override_usage = "hotloop [OPTIONS] [FILE [ARGS]...]\n       hotloop COMMAND [OPTIONS] ...")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A script to run, then its arguments. Without one, open the prompt
    #[arg(value_name = "FILE", trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    pub script: Vec<OsString>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a script
    #[command(override_usage = "hotloop run [OPTIONS] FILE [ARGS]...")]
    #[command(after_help = "Examples:\n  hotloop run --jit off nbody.py 500000\n  echo 'print(6 * 7)' | hotloop run -")]
    Run {
        /// The script, or - for standard input, then its arguments
        #[arg(value_name = "FILE", required = true, trailing_var_arg = true, value_hint = ValueHint::FilePath)]
        script: Vec<OsString>,
    },
    /// Run a snippet and print the value of its last expression
    #[command(after_help = "Examples:\n  hotloop eval 'sum(range(10**8))'\n  hotloop eval --dialect zing '2 ^ 0.5'")]
    Eval {
        /// The snippet
        #[arg(allow_hyphen_values = true)]
        code: String,
    },
    /// Time the interpreter against the JIT and check that their outputs match
    #[command(override_usage = "hotloop compare [OPTIONS] FILE... [--] [ARGS]...", after_help = COMPARE_EXAMPLES)]
    Compare(CompareRequest),
    /// Run a script, then show line by line where its time went, what was compiled and what fell back
    #[command(override_usage = "hotloop explain [OPTIONS] FILE [ARGS]...", after_help = EXPLAIN_EXAMPLES)]
    Explain(ExplainRequest),
    /// Report syntax errors and unsupported features without running
    #[command(after_help = "Example:\n  hotloop check model.py helpers.py")]
    Check {
        /// The scripts, or - for standard input
        #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
        files: Vec<OsString>,
    },
    /// Open the interactive prompt
    Repl,
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  source <(hotloop completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct CompareRequest {
    /// Print one JSON object instead of a table
    #[arg(long)]
    pub json: bool,
    /// Also write a page with a chart, and what explain finds in one more run
    #[arg(long, value_name = "PAGE", value_hint = ValueHint::FilePath)]
    pub html: Option<PathBuf>,
    /// Also time COMMAND FILE ARGS and check its output. May be repeated
    #[arg(long, value_name = "COMMAND", value_hint = ValueHint::CommandString)]
    pub against: Vec<String>,
    /// Run each this many times [default: up to 10, while that takes under a second]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..))]
    pub runs: Option<u32>,
    /// The scripts, known by their extensions after the first, then the arguments for each
    #[arg(value_name = "FILE", required = true, trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    pub words: Vec<OsString>,
}

#[derive(Args)]
pub struct ExplainRequest {
    /// Print one JSON object instead, and send the script's output to standard error
    #[arg(long)]
    pub json: bool,
    /// Also write a page with the source as a heat map, and a timeline
    #[arg(long, value_name = "PAGE", value_hint = ValueHint::FilePath)]
    pub html: Option<PathBuf>,
    /// The script, or - for standard input, then its arguments
    #[arg(value_name = "FILE", required = true, trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    pub script: Vec<OsString>,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Engine options")]
pub struct Options {
    /// The language [default: by the #! line, then the extension, then python]
    #[arg(long, global = true, value_name = "NAME", value_parser = dialect_parser(), ignore_case = true)]
    pub dialect: Option<Dialect>,
    /// When to compile to machine code: never, once code is hot, or at once
    #[arg(long, global = true, value_name = "MODE", default_value = "auto")]
    pub jit: Jit,
    /// Stop the script after this long, such as 1.5
    #[arg(long, global = true, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
    /// Stop the script when its values take more than this, such as 256M
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size)]
    pub max_memory: Option<usize>,
    /// Print the script at this stage of its compilation
    #[arg(long, global = true, value_name = "STAGE")]
    pub dump: Option<Dump>,
    /// End with a line on standard error that counts what the JIT did
    #[arg(long, global = true)]
    pub stats: bool,
    /// Name compiled code for perf, in /tmp/perf-PID.map
    #[arg(long, global = true)]
    pub perf_map: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Jit {
    Off,
    Auto,
    Eager,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Dump {
    Ast,
    Bytecode,
    /// The optimised IR of everything that is compiled, after the script has run
    Ir,
    /// The same as Cranelift is given it
    Clif,
    /// The same as machine instructions
    Asm,
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name()))
        .try_map(|name| Dialect::from_name(&name).ok_or("unknown dialect"))
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds, such as 1.5")
}

/// `K`, `M` and `G` are powers of 1024, with or without `B` or `iB` after them.
fn parse_size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(10),
        "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        _ => None,
    };
    let bytes = number.trim().parse::<f64>().ok().zip(shift).map(|(number, shift)| number * f64::from(1 << shift));
    bytes.filter(|&bytes| bytes >= 1.0).map(|bytes| bytes as usize).ok_or("expected a size, such as 256M or 1.5G")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_grammar_is_consistent() {
        Arguments::command().debug_assert();
    }

    #[test]
    fn sizes() {
        let good = [("4096", 4096), ("64k", 64 << 10), ("256M", 256 << 20), ("1.5 GiB", 3 << 29), ("10MB", 10 << 20)];
        good.into_iter().for_each(|(text, bytes)| assert_eq!(parse_size(text), Ok(bytes)));
        ["", "M", "0", "-1M", "12X", "nan", "1e3"].into_iter().for_each(|text| assert!(parse_size(text).is_err()));
    }

    #[test]
    fn seconds() {
        assert_eq!(parse_seconds("1.5"), Ok(Duration::from_millis(1500)));
        assert_eq!(parse_seconds("2s"), Ok(Duration::from_secs(2)));
        ["", "0", "-1", "nan", "inf", "1e99", "soon"]
            .into_iter()
            .for_each(|text| assert!(parse_seconds(text).is_err()));
    }
}
