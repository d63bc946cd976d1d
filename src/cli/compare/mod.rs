//! `hotloop compare`: times a script in the interpreter, with the JIT and in other implementations.
//!
//! Invariant: every run is a process of its own with the same arguments and input, so all are timed the same way and
//! none sees another's state.

mod input;
mod json;
mod process;
mod table;
mod verdict;

use std::env;
use std::ffi::{OsStr, OsString};
use std::time::Duration;

use clap::ValueEnum;
use hotloop::{Dialect, Script};
use indicatif::ProgressBar;

use super::arguments::{CompareRequest, Jit, Options};
use super::page::{Page, Section};
use super::status::{FAILURE, LIMIT, Outcome, Problem, SUCCESS, USAGE};
use super::{console, ctrl_c};
use input::Input;
use process::Run;
use verdict::{Comparison, Series, Verdict};

/// A script is run again until one of these is reached. The time is that of all contenders together.
const MAX_ROUNDS: usize = 10;
const ENOUGH_SECONDS: f64 = 1.0;
/// How often each mode is run before a difference between them is blamed on hotloop.
const ROUNDS_TO_BLAME: usize = 3;

const RUN: [&str; 2] = ["run", "--stats"];
const EXPLAIN: [&str; 2] = ["explain", "--json"];

/// One way of running a script.
struct Contender {
    name: String,
    /// What comes before the script and its arguments.
    command: Vec<OsString>,
    /// hotloop enforces its own time limit, and says where the script had got to.
    timeout: Option<Duration>,
}

struct Race<'a> {
    /// The interpreter, the JIT, then the others.
    contenders: Vec<Contender>,
    arguments: &'a [OsString],
    runs: Option<usize>,
    input: Input,
    progress: ProgressBar,
}

pub fn compare(options: &Options, request: &CompareRequest) -> Outcome {
    if options.jit == Jit::Off {
        return Err(Problem::new(
            USAGE,
            "compare always runs the interpreter; --jit chooses auto or eager to set beside it",
        ));
    }
    let (files, arguments) = split_words(&request.words);
    for file in files.iter().filter(|&file| file != "-") {
        Script::from_file(file)?;
    }
    let page = request.html.as_deref().map(Page::create).transpose()?;
    let mut contenders =
        vec![hotloop("interpreter", RUN, options, Jit::Off)?, hotloop("JIT", RUN, options, options.jit)?];
    for command in &request.against {
        contenders.push(other(command, options)?);
    }
    ctrl_c::catch();
    let runs = request.runs.map(|runs| runs as usize);
    let race = Race { contenders, arguments, runs, input: Input::record(), progress: ProgressBar::new_spinner() };
    let comparisons: Result<Vec<_>, _> = files.iter().map(|file| race.run(file)).collect();
    race.progress.finish_and_clear();
    let comparisons = comparisons?;
    console::print(&if request.json { json::render(&comparisons) } else { table::render(&comparisons) })?;
    if let Some(page) = page {
        let explainer = hotloop("explain", EXPLAIN, options, options.jit)?;
        let section = |(file, comparison): (&OsString, _)| {
            let explanation = serde_json::from_slice(&race.run_once(&explainer, file)?.stdout).unwrap_or_default();
            Ok(Section { explanation, comparison: Some(json::file(comparison)) })
        };
        page.write(&files.iter().zip(&comparisons).map(section).collect::<Result<Vec<_>, Problem>>()?)?;
    }
    Ok(comparisons.iter().map(conclude).fold(SUCCESS, |first, next| if first == SUCCESS { next } else { first }))
}

/// The scripts, and the arguments for each.
fn split_words(words: &[OsString]) -> (&[OsString], &[OsString]) {
    let more_files = words[1..].iter().take_while(|word| Dialect::detect(word, "").is_some()).count();
    let (files, rest) = words.split_at(1 + more_files);
    (files, if rest.first().is_some_and(|word| word == "--") { &rest[1..] } else { rest })
}

fn hotloop(name: &str, verb: [&str; 2], options: &Options, jit: Jit) -> Result<Contender, Problem> {
    let program = env::current_exe().map_err(|error| Problem::new(FAILURE, format!("cannot find hotloop: {error}")))?;
    let settings = [
        jit.to_possible_value().map(|mode| format!("--jit={}", mode.get_name())),
        options.dialect.map(|dialect| format!("--dialect={}", dialect.name())),
        options.timeout.map(|timeout| format!("--timeout={}", timeout.as_secs_f64())),
        options.max_memory.map(|bytes| format!("--max-memory={bytes}")),
    ];
    let mut command = vec![program.into(), verb[0].into(), verb[1].into()];
    command.extend(settings.into_iter().flatten().map(OsString::from).chain(["--".into()]));
    Ok(Contender { name: name.to_owned(), command, timeout: None })
}

fn other(command: &str, options: &Options) -> Result<Contender, Problem> {
    let words = shlex::split(command).filter(|words| !words.is_empty());
    let words = words.ok_or_else(|| Problem::new(USAGE, format!("--against '{command}' is not a command")))?;
    Ok(Contender {
        name: command.to_owned(),
        command: words.into_iter().map(OsString::from).collect(),
        timeout: options.timeout,
    })
}

impl Race<'_> {
    /// The contenders take turns, so that a change in the machine's load touches them alike.
    fn run(&self, file: &OsStr) -> Result<Comparison, Problem> {
        let series = self.contenders.iter().map(|contender| Series::new(&contender.name)).collect();
        let mut comparison = Comparison { file: file.to_string_lossy().into_owned(), series };
        for round in 1.. {
            let is_timing = round == 1 || self.wants_more_times(&comparison);
            if !is_timing && (round > ROUNDS_TO_BLAME || !matches!(comparison.verdict(), Verdict::Disagree(_))) {
                break;
            }
            for index in 0..if is_timing { self.contenders.len() } else { 2 } {
                let contender = &self.contenders[index];
                self.progress.set_message(format!("{}: {}, run {round}", comparison.file, contender.name));
                comparison.series[index].add(self.run_once(contender, file)?);
            }
        }
        Ok(comparison)
    }

    fn wants_more_times(&self, comparison: &Comparison) -> bool {
        let rounds = comparison.interpreter().seconds.len();
        let spent: f64 = comparison.series.iter().flat_map(|series| &series.seconds).sum();
        let has_failed = comparison.interpreter().first.has_failed();
        !has_failed && self.runs.map_or(rounds < MAX_ROUNDS && spent < ENOUGH_SECONDS, |runs| rounds < runs)
    }

    fn run_once(&self, contender: &Contender, file: &OsStr) -> Result<Run, Problem> {
        let mut command = std::process::Command::new(&contender.command[0]);
        command.args(&contender.command[1..]).arg(file).args(self.arguments);
        process::run(command, &self.input, contender.timeout, || self.progress.tick())
    }
}

/// Passes on the error of a script that failed, and gives the exit status.
fn conclude(comparison: &Comparison) -> i32 {
    let failed = comparison.series[..2].iter().map(|series| &series.first).find(|run| run.has_failed());
    if let Some(run) = failed {
        console::note(String::from_utf8_lossy(&run.stderr).trim_end());
    }
    match comparison.verdict() {
        Verdict::Disagree(_) => FAILURE,
        Verdict::CutShort => LIMIT,
        Verdict::Match | Verdict::NotRepeatable(_) => comparison.interpreter().first.status.unwrap_or(FAILURE),
    }
}
